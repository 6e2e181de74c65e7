"""Chooses the pairs of names that get a score. The resolver, the store and Spark's tasks share it."""

import math
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from translit_er.graph import Integers
from translit_er.kernel.index import LOOKED_AT_FOR_EACH, POSTINGS_READ, Candidates, Index, shortlist
from translit_er.kernel.model import Model

CANDIDATES = 56
_MOSTLY = 0.75
_MOST_FOR_LINK = 4 * CANDIDATES


def candidates_for_link(size: int) -> int:
    """More in a larger directory. In `dedupe` a pair has two chances, since each name looks for the other."""
    return min(max(math.isqrt(size) // 6, CANDIDATES), _MOST_FOR_LINK)


@dataclass(frozen=True)
class Blocking:
    """For scoring each name against about so many `candidates`, in a directory of `size` names."""

    size: int
    candidates: int

    @property
    def reach(self) -> int:
        """How many of the directory's names are looked at for one name."""
        return min(LOOKED_AT_FOR_EACH * self.candidates, POSTINGS_READ)

    @property
    def takes_all(self) -> bool:
        return self.size <= self.reach

    def find(
        self, index: Index, queries: pa.Array, rows: tuple[int, int], everyone: Integers | None = None
    ) -> Candidates:
        """For that range of the queries. `everyone` has the directory's rows, unless they count from 0."""
        if not self.takes_all:
            return index.candidates(queries, rows, self.reach, wide=self.candidates > CANDIDATES)
        right = np.arange(self.size) if everyone is None else everyone
        table = np.zeros((rows[1] - rows[0], len(right), 3), np.uint32)
        table[:, :, 0], table[:, :, 1] = np.arange(*rows)[:, None], right
        return Candidates(table.reshape(-1, 3), np.empty(0, np.intp))

    def narrow(self, model: Model, queries: pa.Array, directory: pa.Array, found: Candidates) -> Candidates:
        """Those worth a score. A name is also cut if its reach ends amid names that are close to it."""
        if self.takes_all or self.candidates >= self.reach:
            return found
        is_listed, is_close = shortlist(model, queries, directory, found.table, self.candidates)
        names, counts = np.unique(found.table[is_close, 0], return_counts=True)
        return Candidates(found.table[is_listed], np.union1d(found.cut, names[counts > _MOSTLY * self.reach]))
