"""The rules by which pairs of words get their labels, where no source gives one."""

import numpy as np
from numpy.typing import NDArray

from translit_er.training.listings import Listing
from translit_er.training.word_features import WordFeatures

# In the features' scale. A known word this much rarer, some 300 times, is the other one mistyped.
_SLIP_RARITY = 8.2 / 6
_COMMON = 12 / 16  # four in a million
_LONG = 1  # six letters
_SEVERAL = 20 / 64  # six persons
_SELDOM_SHARED = 1.25  # by one in thirty of the rarer word's bearers
_ALIKE, _CLEARLY_ALIKE = 0.8, 1.1


def _is_known(features: WordFeatures, word: str) -> NDArray[np.bool_]:
    return (features.of_word(word, "listed") > 0) | (features.of_word(word, "borne") > 0)


def is_common(features: WordFeatures) -> NDArray[np.bool_]:
    """Of the commoner word."""
    return features.of_word("first", "count") >= _COMMON


def is_long_and_borne(features: WordFeatures) -> NDArray[np.bool_]:
    """Of the commoner word. The census lacks most of the world's names, so persons vouch for those."""
    return (features.of_word("first", "borne") > 0) & (features.of_word("first", "length") >= _LONG)


def look_mistyped(features: WordFeatures) -> NDArray[np.bool_]:
    """One edit makes a common word into an unknown one, or into one that is far rarer."""
    is_far_rarer = features["count_ratio"] >= _SLIP_RARITY
    is_unknown = ~_is_known(features, "second") & (
        is_common(features) | is_long_and_borne(features) & (features["first_letter"] > 0)
    )
    is_rare = (is_far_rarer & (features.of_word("second", "borne") == 0)) | is_unknown
    return np.asarray(
        is_rare & features.are_one_edit_apart & ~features.differ_in_sex & (features["pinyin"] == 0)
    )


def are_known_names(features: WordFeatures) -> NDArray[np.bool_]:
    are_known = _is_known(features, "first") & _is_known(features, "second")
    return (features["same_script"] > 0) & are_known & ~look_mistyped(features)


def are_vouched_for(features: WordFeatures) -> NDArray[np.bool_]:
    """By a list, where the spelling bears it out."""
    least = np.select(
        [features["same_script"] == 0, features.has_listing(Listing.SOUND)], [0.3, 0], _CLEARLY_ALIKE
    )
    is_spelling = features.are_listed & (features["share_of_fuller"] >= least) & (features["pinyin"] == 0)
    return np.asarray(is_spelling | features.has_listing(Listing.SHORT_FORM))


def are_unlike_and_seldom_shared(features: WordFeatures) -> NDArray[np.bool_]:
    """In one script. Such are the translations in reference works, and words that were paired by mistake."""
    is_seldom = (features["shared_bearers"] < _SEVERAL) | (features["unshared"] >= _SELDOM_SHARED)
    is_unlike = (
        (features["same_script"] > 0) & (features["share_of_fuller"] < _ALIKE) & (features["by_origin"] == 0)
    )
    return np.asarray(is_seldom & is_unlike & ~are_vouched_for(features) & ~look_mistyped(features))
