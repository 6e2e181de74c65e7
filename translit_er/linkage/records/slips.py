"""How near two short texts are, for many pairs at once."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from translit_er.graph import Integers
from translit_er.kernel.columns import joined, ranges

_LONGEST = 40
_PAIRS_AT_ONCE = 65_536

FAR = 3


@dataclass(frozen=True)
class Nearness:
    """`slips` is 1, 2 or FAR for texts that differ. `start` counts the letters that both begin with."""

    slips: NDArray[np.int8]
    start: Integers
    shorter: Integers


class Spellings:
    def __init__(self, texts: Sequence[str]) -> None:
        self.lengths = np.fromiter(map(len, texts), np.int64, len(texts))
        self._width = width = min(int(self.lengths.max(initial=0)), _LONGEST) + 1
        self._forward, self._backward = (
            np.array([text[::way][: width - 1] for text in texts], f"U{width}")
            .view(np.uint32)
            .reshape(-1, width)
            for way in (1, -1)
        )

    def _some(self, a: Integers, b: Integers) -> Integers:
        x, y, rows = self._forward[a], self._forward[b], np.arange(len(a))
        shorter, longer = np.sort([self.lengths[a], self.lengths[b]], axis=0)
        unlike, unlike_back = x != y, self._backward[a] != self._backward[b]
        unlike_count = unlike.sum(axis=1)
        unlike[:, -1] = unlike_back[:, -1] = True
        start = np.minimum(unlike.argmax(axis=1), shorter)
        rest = longer - start - np.minimum(unlike_back.argmax(axis=1), shorter - start)
        after = np.minimum(start + 1, self._width - 1)
        is_even = (shorter == longer) & (longer < self._width)
        is_swap = (
            is_even & (rest == 2) & (x[rows, start] == y[rows, after]) & (x[rows, after] == y[rows, start])
        )
        # After one letter more or less, the rest fits from the end.
        one_more = (longer == shorter + 1) & (longer < self._width)
        shifted = np.where((self.lengths[a] > self.lengths[b])[:, None], x, y)[:, 1:]
        behind = np.where((self.lengths[a] > self.lengths[b])[:, None], y, x)[:, :-1] != shifted
        lost_and_changed = np.cumsum(unlike[:, :-1], axis=1) - unlike[:, :-1]
        lost_and_changed += np.cumsum(behind[:, ::-1], axis=1)[:, ::-1]
        is_two = (rest == 2) | (is_even & (unlike_count == 2))
        is_two |= one_more & (lost_and_changed.min(axis=1, initial=FAR) <= 1)
        slips = np.select([(rest <= 1) | is_swap, is_two], [1, 2], FAR)
        return np.column_stack([slips, start, shorter])

    def nearness(self, a: Integers, b: Integers) -> Nearness:
        """A slip changes, adds or drops a letter, or swaps two. Not every two slips are found."""
        parts = (self._some(a[first:stop], b[first:stop]) for first, stop in ranges(len(a), _PAIRS_AT_ONCE))
        slips, start, shorter = joined(parts).reshape(-1, 3).T
        return Nearness(slips.astype(np.int8), start, shorter)
