"""The words of folded names by script, and the character n-grams of words."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from translit_er.graph import Integers, places_in_runs
from translit_er.kernel import batch
from translit_er.kernel.columns import ranges
from translit_er.kernel.layout import code_points, hash_add, hash_start, word_hashes
from translit_er.kernel.model import Model, about, shipped_model

LONGEST_GRAM = 5
EDGE = " "

_WORDS_AT_ONCE = 10_000


@dataclass(frozen=True)
class Words:
    """One script's distinct words, and for each use of one, the word's number and the name's row."""

    texts: list[str]
    word: Integers
    row: Integers


@cache
def script_names(model: Model | None = None) -> list[str]:
    return about(model or shipped_model(), "script_names")


def words_by_script(folded: pa.Array, model: Model | None = None) -> dict[str, Words]:
    """`model` is the one that folded the names, if not the shipped one."""
    split = pc.split_pattern_regex(folded, "[ ,-]")
    uses = pc.list_flatten(split).dictionary_encode()
    word, row = np.asarray(uses.indices), np.asarray(pc.list_parent_indices(split))
    scripts = batch.script(model or shipped_model(), uses.dictionary, threads=1).values
    found = {}
    for script in np.unique(scripts[scripts > 0]):
        is_wanted = scripts == script
        texts, used = uses.dictionary.filter(is_wanted).to_pylist(), is_wanted[word]
        found[script_names(model)[script]] = Words(texts, (np.cumsum(is_wanted) - 1)[word[used]], row[used])
    return found


class Spelled:
    """Words with an edge at both ends, end to end. A place is a letter or a closing edge."""

    def __init__(self, words: Sequence[str]) -> None:
        edged = [f"{EDGE}{word}{EDGE}" for word in words]
        self.text = "".join(edged)
        self._letters, offsets = code_points(edged)
        self.lengths = np.diff(offsets) - 1
        self.starts = np.cumsum(self.lengths) - self.lengths
        self.depth = places_in_runs(self.lengths) + 1
        self.place = np.repeat(offsets[:-1], self.lengths) + self.depth

    def hashes(self) -> NDArray[np.uint64]:
        """By size and place, the n-gram that ends there, or 0 if the word has none so long."""
        found = np.zeros((LONGEST_GRAM, len(self.place)), np.uint64)
        running = hash_start(len(self._letters))
        for before in range(LONGEST_GRAM):
            running = hash_add(running[: len(self._letters) - before], self._letters[before:])
            fits = self.depth >= before
            found[before, fits] = running[self.place[fits] - before]
            if before + 1 == len(self._letters):
                break
        return found


@dataclass(frozen=True)
class GramWeights:
    """One script's n-gram models, with a row for each n-gram and a column for each cluster.

    Back-off is folded into the weights. Summed over a word's n-grams, they give the log of how much
    likelier the word is in the cluster than as the script's letters drawn one by one.
    """

    grams: list[str]
    weights: NDArray[np.int8]

    @cached_property
    def _index(self) -> tuple[NDArray[np.uint64], NDArray[np.int8]]:
        hashes = word_hashes(self.grams)
        order = np.argsort(hashes)
        return hashes[order], self.weights[order]

    def _weigh_some(self, words: Sequence[str]) -> tuple[NDArray[np.int32], NDArray[np.bool_]]:
        (known, weights), spelled = self._index, Spelled(words)
        hashes = spelled.hashes()
        rows = np.minimum(np.searchsorted(known, hashes), len(known) - 1)
        is_known = known[rows] == hashes
        by_place = (weights[rows] * is_known[..., None]).sum(axis=0, dtype=np.int16)
        # The closing edge is always known.
        has_known_letter = np.add.reduceat(is_known[0], spelled.starts, dtype=np.int32) > 1
        sums = np.add.reduceat(by_place, spelled.starts, dtype=np.int32)
        return sums * has_known_letter[:, None], has_known_letter

    def weigh(self, words: Sequence[str]) -> tuple[NDArray[np.int32], NDArray[np.bool_]]:
        """Each word's sums, and whether any of its letters is known."""
        parts = [self._weigh_some(words[start:stop]) for start, stop in ranges(len(words), _WORDS_AT_ONCE)]
        sums, known = zip(*parts, strict=True)
        return np.concatenate(sums), np.concatenate(known)
