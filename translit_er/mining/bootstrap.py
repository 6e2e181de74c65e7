"""Trains on the seeds, accepts the matches that this finds, and repeats until none is new."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from translit_er.kernel.mining import Passages, mutual_best
from translit_er.mining.transducer import Letters, train_transducer

# Nats of evidence that a pair needs beyond the log of the number of pairs that its passage offers.
_MARGIN = 1.0


class Found(NamedTuple):
    """Two folded words, their evidence in nats a letter, and the number of passages that match them."""

    left: str
    right: str
    score: float
    passages: int


def one_to_one(pairs: Iterable[Found]) -> list[Found]:
    """The pairs that are the best of both their words, best first. A word's others are mostly inflected."""
    kept, lefts, rights = [], set(), set()
    for pair in sorted(pairs, key=lambda pair: (-pair.score, pair)):
        if pair.left not in lefts and pair.right not in rights:
            kept.append(pair)
        lefts.add(pair.left)
        rights.add(pair.right)
    return kept


class Miner:
    """Mines aligned passages, each a list of distinct folded words."""

    def __init__(
        self,
        left: Sequence[Sequence[str]],
        right: Sequence[Sequence[str]],
        seeds: Collection[tuple[str, str]],
    ) -> None:
        self._seeds, self._passages = seeds, (left, right)
        self._letters = [
            Letters({word for passage in passages for word in passage} | {seed[side] for seed in seeds})
            for side, passages in enumerate(self._passages)
        ]
        self._left, self._right = (
            Passages(passages, letters.alphabet)
            for passages, letters in zip(self._passages, self._letters, strict=True)
        )

    def _accepted(self, weights: NDArray[np.float64], min_score: float) -> list[Found]:
        left, right = self._left, self._right
        matches = mutual_best(weights, left, right)
        rivals = np.log(left.sizes[matches.passage] * right.sizes[matches.passage])
        found = Counter[tuple[str, str, float]]()
        for first, second, score, needed in zip(
            *(each.tolist() for each in (*matches[1:], rivals)), strict=True
        ):
            a, b = left.words[first], right.words[second]
            if score >= min_score and score * (len(a) + len(b)) / 2 >= needed + _MARGIN:
                found[a, b, score] += 1
        return one_to_one(Found(*pair, count) for pair, count in found.items())

    def mine(self, min_score: float, report: Callable[[str], None]) -> list[Found]:
        """What the last transducer accepts, best first. A seed is among it only if the text has it."""
        taught = set(self._seeds)
        while True:
            found = self._accepted(train_transducer(taught, *self._letters), min_score)
            report(f"{len(taught):,} pairs find {len(found):,}")
            new = {(pair.left, pair.right) for pair in found} - taught
            if not new:
                return found
            taught |= new
