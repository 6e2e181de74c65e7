"""What the kernel makes of pairs of single words, for the learners to choose by."""

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from translit_er.kernel import batch
from translit_er.kernel.model import Model


class WordFeatures:
    """The word network's inputs for each pair. They are all 0 where the kernel would not pair the words."""

    def __init__(self, model: Model, pairs: pa.Table) -> None:
        sides = (pairs[side].cast(pa.large_string()).combine_chunks() for side in "ab")
        found = batch.sameness_features(model, *sides)
        self.are_paired: NDArray[np.bool_] = found.counts == 1
        self.rows = np.zeros((len(pairs), batch.SAMENESS_FEATURE_COUNT), np.float16)
        self.rows[self.are_paired] = found.values[found.offsets[:-1][self.are_paired]]

    def __getitem__(self, name: str) -> NDArray[np.float16]:
        return self.rows[:, batch.sameness_input(name)]

    def of_word(self, word: str, name: str) -> NDArray[np.float16]:
        """`word` is "first" or "second". Within one script, the first is the commoner."""
        return self.rows[:, batch.sameness_input(f"{word}_word") + batch.sameness_input(name)]

    @property
    def differ_in_sex(self) -> NDArray[np.bool_]:
        return self["sex_conflict"] >= 0.4

    @property
    def are_listed(self) -> NDArray[np.bool_]:
        places = slice(batch.sameness_input("listings"), batch.sameness_input("sex_conflict"))
        return np.asarray(self.rows[:, places].any(axis=1))

    def has_listing(self, listing: int) -> NDArray[np.bool_]:
        return self.rows[:, batch.sameness_input("listings") + listing.bit_length() - 1] > 0

    @property
    def are_one_edit_apart(self) -> NDArray[np.bool_]:
        places = slice(batch.sameness_input("swap"), batch.sameness_input("first_letter"))
        return np.asarray(self.rows[:, places].any(axis=1))
