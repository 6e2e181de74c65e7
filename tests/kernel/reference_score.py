"""The name network's inputs: a row of features for each pair of words, and for each unpaired word."""

from translit_er.training.listings import Listing

from .reference_constants import MOST_SAMENESS, SCALE
from .reference_model import KnownPair, PlainModel, table_for
from .reference_networks import Features, in_order, scaled
from .reference_pairing import Pairing, WordPair, gap_of
from .reference_sameness import sameness
from .reference_text import Word

# In the order of csrc/model/inputs.h.
WORD_FEATURES = [
    *("known", "bearers", "rarity", "family", "omitted", "first", "last", "length", "background"),
    *("initial", "syllabic", "hyphenated", "joined", "alone", "cut", "comma", "left_overs"),
]
FEATURES = [
    *("pair", "spelling", "spelling_share", "usage", "shared_bearers", "identical", "crossed"),
    *("rival_word", "rival_initial", "total_evidence", "strongest", "weakest", "pairs", "all_identical"),
    *("same_script", "table_examples", "table_sharpness"),
    *("opening", "closing", "flaw", "slip_of_order", "slip_of_key", "by_origin", "origin_share"),
    *(f"{role}.{feature}" for role in ("first", "second") for feature in WORD_FEATURES),
    *("sameness", "least_sameness", "listed", "short_form", "shortened", "count", "given", "particle"),
    *("family_before", "family_after", "after_comma"),
]


def word_features(
    model: PlainModel, pairing: Pairing, role: str, side: int, places: range, word: Word, background: int = 0
) -> Features:
    name, words, facts = pairing.names[side], pairing.words[side], model.facts(word.text)
    features = {
        "known": word.text in model.words,
        "bearers": facts.bearers / 64,
        "rarity": facts.rarity / 64,
        "family": facts.family / 15,
        "omitted": facts.omitted / 15,
        "first": places.start == 0,
        "last": places.stop == len(words),
        "length": scaled(len(word.text), 16),
        "background": scaled(background / SCALE, 50),
        "initial": word.is_initial,
        "syllabic": word.syllabic,
        "hyphenated": word.hyphenated or (places.stop < len(words) and words[places.stop].hyphenated),
        "joined": len(places) > 1,
        "alone": len(places) == len(words),
        "cut": len(words) > len(name.words),
        "comma": name.comma > 0,
        "left_overs": scaled(len(pairing.unpaired(side)), 4),
    }
    return {f"{role}.{feature}": value for feature, value in features.items()}


def census_features(model: PlainModel, word: Word) -> Features:
    counted = model.counted(word.text)
    return {"count": counted.bearers / 128, "given": counted.given / 15}


def scaled_sameness(model: PlainModel, pairing: Pairing, pair: WordPair) -> float:
    return max(sameness(model, pairing, pair), -MOST_SAMENESS) / 6


def family_share(model: PlainModel, pairing: Pairing, side: int, place: int) -> float:
    """How often the word at this place is a family name, if there is one and it is paired."""
    given = pairing.pair_of(side, place) and model.counted(pairing.words[side][place].text).given
    return (15 - given) / 14 if given else 0


def name_features(model: PlainModel, pairing: Pairing) -> Features:
    left, right = (name.script for name in pairing.names)
    table, evidence = (
        table_for(model.joint, left, right),
        [pair.evidence / SCALE for pair in pairing.pairs],
    )
    return {
        "total_evidence": scaled(sum(evidence), 50),
        "strongest": scaled(max(evidence), 30),
        "weakest": scaled(min(evidence), 20),
        "pairs": scaled(len(evidence), 4),
        "all_identical": all(pair.is_identical for pair in pairing.pairs),
        "least_sameness": min(scaled_sameness(model, pairing, pair) for pair in pairing.pairs),
        "same_script": left == right,
        "table_examples": table.log_examples / 10,
        "table_sharpness": table.sharpness,
        "origin_share": sum(pair.by_origin for pair in pairing.pairs) / len(pairing.pairs),
    }


def pair_features(model: PlainModel, pairing: Pairing, pair: WordPair) -> Features:
    def precedes(other: WordPair, side: int) -> bool:
        return other.places[side].start < pair.places[side].start

    features = {
        "pair": 1,
        "spelling": scaled(pair.spelled.evidence / SCALE, 30),
        "spelling_share": min(max(pair.spelled.evidence, 0) / (min(pair.spelled.backgrounds) + 1), 1),
        "usage": scaled(pair.usage / SCALE, 20),
        "shared_bearers": (pair.known or KnownPair()).bearers / 64,
        "identical": pair.is_identical,
        "crossed": any(precedes(other, 0) != precedes(other, 1) for other in pairing.pairs),
        **{part: scaled(getattr(pair.spelled, part) / SCALE, 10) for part in ("opening", "closing", "flaw")},
        "slip_of_order": pair.slip == "order",
        "slip_of_key": pair.slip == "key",
        "by_origin": pair.by_origin,
        "sameness": scaled_sameness(model, pairing, pair),
        "listed": bool(pair.listings & (Listing.SPELLING | Listing.AMONG_MANY)),
        "short_form": Listing.SHORT_FORM in pair.listings,
        "shortened": bool(pair.shortening),
    }
    sides = [0, 1]
    if pair.ends[0].script == pair.ends[1].script:
        sides.sort(key=lambda side: -model.facts(pair.ends[side].text).bearers)
    for role, side in zip(("first", "second"), sides, strict=True):
        features |= word_features(
            model,
            pairing,
            role,
            side,
            pair.places[side],
            pair.ends[side],
            pair.spelled.backgrounds[side],
        )
    return features | census_features(model, pair.ends[sides[0]])


def unpaired_features(model: PlainModel, pairing: Pairing, side: int, place: int) -> Features:
    other, (before, after) = 1 - side, gap_of(pairing, side, place)
    rivals = {
        at: pairing.words[other][at]
        for at in pairing.unpaired(other)
        if gap_of(pairing, other, at)[0] is before or gap_of(pairing, other, at)[1] is after
    }
    features = word_features(
        model, pairing, "first", side, range(place, place + 1), pairing.words[side][place]
    )
    if rivals:
        at = min(rivals, key=lambda at: model.facts(rivals[at].text).omitted)
        features |= word_features(model, pairing, "second", other, range(at, at + 1), rivals[at])
    features |= census_features(model, pairing.words[side][place])
    start = sum(len(word.text) + 1 for word in pairing.words[side][:place])
    return features | {
        "family_before": family_share(model, pairing, side, place - 1),
        "family_after": family_share(model, pairing, side, place + 1),
        "after_comma": start < pairing.names[side].comma,
        "rival_word": any(not word.is_initial for word in rivals.values()),
        "rival_initial": any(word.is_initial for word in rivals.values()),
        "second.left_overs": scaled(len(pairing.unpaired(other)), 4),
        "second.alone": len(pairing.words[other]) == 1,
    }


def feature_rows(model: PlainModel, pairing: Pairing) -> list[Features]:
    if not pairing.pairs:
        return []
    rows = [pair_features(model, pairing, pair) for pair in pairing.pairs]
    rows += [unpaired_features(model, pairing, side, at) for side in (0, 1) for at in pairing.unpaired(side)]
    shared = name_features(model, pairing)
    return [in_order(FEATURES, shared | row) for row in rows]
