"""Finds the pairs of distinct names that reach the threshold."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from translit_er.graph import Integers
from translit_er.kernel import batch
from translit_er.kernel.columns import Picked, in_parallel, joined, ranges
from translit_er.kernel.index import Index
from translit_er.kernel.model import Model

# Takes the number of names done and their total.
Progress: TypeAlias = Callable[[int, int], None]

CANDIDATES = 100
_NAMES_AT_ONCE = 256


@dataclass(frozen=True)
class Matches:
    left: Integers
    right: Integers
    scores: NDArray[np.float64]

    def take(self, rows: Integers | NDArray[np.bool_]) -> "Matches":
        return Matches(self.left[rows], self.right[rows], self.scores[rows])

    @staticmethod
    def joined(parts: list["Matches"]) -> "Matches":
        return Matches(
            joined(part.left for part in parts),
            joined(part.right for part in parts),
            joined(part.scores for part in parts),
        )


@dataclass(frozen=True)
class Matcher:
    model: Model
    threshold: float
    threads: int | None
    progress: Progress | None

    def between(self, queries: pa.Array, directory: pa.Array, candidates: int = CANDIDATES) -> Matches:
        index = Index(self.model, directory, self.threads)

        def match(rows: tuple[int, int]) -> Matches:
            left, right = index.search(queries, rows, candidates).T
            pairs = Picked(queries, left), Picked(directory, right)
            scores = batch.sim(self.model, *pairs, threads=1, threshold=self.threshold).values
            return Matches(left, right, scores).take(scores >= self.threshold)

        parts, spans = [], ranges(len(queries), _NAMES_AT_ONCE)
        for (_, done), part in zip(spans, in_parallel(match, spans, self.threads), strict=True):
            parts.append(part)
            if self.progress:
                self.progress(done, len(queries))
        return Matches.joined(parts)

    def within(self, names: pa.Array) -> Matches:
        """Each pair once, the lower name on the left. Every name matches itself."""
        found = self.between(names, names)
        itself = np.arange(len(names))
        low, high = np.minimum(found.left, found.right), np.maximum(found.left, found.right)
        both = Matches.joined(
            [Matches(low, high, found.scores), Matches(itself, itself, np.ones(len(names)))]
        )
        return both.take(np.unique(both.left * len(names) + both.right, return_index=True)[1])
