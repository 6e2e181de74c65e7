"""Blocking for a directory that is not in memory, as in the store and in Spark's tasks."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa

from translit_er.graph import Integers
from translit_er.kernel.index import CANDIDATES as CANDIDATES
from translit_er.kernel.index import Bounds, Candidates, Index, bounds_of, narrow
from translit_er.kernel.index import candidates_for_link as candidates_for_link
from translit_er.kernel.model import Model


@dataclass(frozen=True)
class Blocking:
    """For scoring each name against about so many `candidates`, in a directory of `size` names."""

    size: int
    candidates: int

    @cached_property
    def bounds(self) -> Bounds:
        return bounds_of(self.size, self.candidates)

    @property
    def reach(self) -> int:
        return self.bounds.reach

    @property
    def takes_all(self) -> bool:
        return self.bounds.takes_all

    def find(
        self, index: Index, queries: pa.Array, rows: tuple[int, int], everyone: Integers | None = None
    ) -> Candidates:
        """For that range of the queries. `everyone` has the directory's rows, unless they count from 0."""
        if not self.takes_all:
            return index.candidates(queries, rows, self.reach, self.bounds.is_wide)
        right = np.arange(self.size) if everyone is None else everyone
        table = np.zeros((rows[1] - rows[0], len(right), 3), np.uint32)
        table[:, :, 0], table[:, :, 1] = np.arange(*rows)[:, None], right
        return Candidates(table.reshape(-1, 3), np.empty(0, np.intp))

    def narrow(self, model: Model, queries: pa.Array, directory: pa.Array, found: Candidates) -> Candidates:
        """Those worth a score. A name is also cut if its reach ends amid names that are close to it."""
        return narrow(model, self.bounds, queries, directory, found)
