"""A field is a column that serves as evidence. Two of its values agree at one of a few levels."""

import itertools
import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from typing import ClassVar, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from translit_er.graph import Integers
from translit_er.kernel.columns import ranges
from translit_er.kernel.forest import MISSING

Floats: TypeAlias = NDArray[np.float64]
Levels: TypeAlias = NDArray[np.int8]

# A small table is taken for a sample of so many more rows, in which coincidences would show.
UNSEEN_ROWS = 1000
# A table's own counts outweigh what a value's form suggests once it has more rows than this.
_ROWS_OF_THE_FORM = 50
_RECORD_PAIRS_AT_ONCE, _VALUE_PAIRS_AT_ONCE = 400_000, 25_000


@dataclass(frozen=True)
class Level:
    """The defaults of a level, which hold until a table shows better.

    `share` is that of one person's pairs. A stranger reaches the level with `spread` times the chance that
    `compare` gives, such as the number of dates that are a slip away times the share of one date.
    Namesakes and relatives are commoner than chance, so a name alone gives at most the odds of `ceiling`.
    """

    label: str
    share: float
    spread: float = 1
    ceiling: float = math.inf
    is_sampled: bool = True


class Field(ABC):
    """`codes` numbers each record's value in sorted order, or is MISSING. The last level is no agreement."""

    kind: ClassVar[str]
    levels: ClassVar[tuple[Level, ...]]

    def __init__(self, heading: str, codes: Integers) -> None:
        self.heading, self.codes = heading, codes

    @abstractmethod
    def _compare(self, a: Integers, b: Integers) -> tuple[Levels, Floats]:
        """For pairs of values: the level, and the chance that a stranger has what they share."""

    def of_rows(self, rows: Integers) -> Self:
        """With only these rows as its records. The counts of its values stay."""
        some = copy(self)
        some.codes = self.codes[rows]
        return some

    def tokens(self) -> Iterator[Integers]:
        """For each record, what it may share with another of its person, or MISSING."""
        yield self.codes

    def compare(self, left: Integers, right: Integers) -> tuple[Levels, NDArray[np.float32]]:
        """For pairs of records. The level is MISSING where a value is."""
        levels, chances = np.full(len(left), MISSING, np.int8), np.ones(len(left), np.float32)
        for first, stop in ranges(len(left), _RECORD_PAIRS_AT_ONCE):
            a, b = (self.codes[each[first:stop]].astype(np.int64) for each in (left, right))
            rows = np.flatnonzero((a != MISSING) & (b != MISSING))
            pairs, places = np.unique((np.minimum(a, b) << 32 | np.maximum(a, b))[rows], return_inverse=True)
            found, chance = np.empty(len(pairs), np.int8), np.empty(len(pairs), np.float32)
            for some in itertools.starmap(slice, ranges(len(pairs), _VALUE_PAIRS_AT_ONCE)):
                found[some], chance[some] = self._compare(pairs[some] >> 32, pairs[some] & 0xFFFFFFFF)
            chance[found == len(self.levels) - 1] = 1
            levels[first + rows], chances[first + rows] = found[places], chance[places]
        return levels, chances


def chances_of(counts: Floats | Integers, by_form: Floats | float, total: float) -> Floats:
    """The chance that a stranger has each value. The two rows of a pair do not show that it is common."""
    chances = (np.maximum(counts - 2, 0) + _ROWS_OF_THE_FORM * by_form) / (total + _ROWS_OF_THE_FORM)
    return np.asarray(np.maximum(chances, 0.25 / (total + UNSEEN_ROWS)))


def first_of(*conditions: NDArray[np.bool_]) -> Levels:
    """The place of the first condition that holds, or their number."""
    return np.select(conditions, range(len(conditions)), len(conditions)).astype(np.int8)
