"""Finds the pairs of distinct names that reach the threshold."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from numbers import Integral
from typing import TypeAlias

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from translit_er.errors import InputError
from translit_er.graph import Integers, ranks_in_runs
from translit_er.kernel import batch
from translit_er.kernel.columns import Picked, in_parallel, joined, ranges
from translit_er.kernel.index import Index, postings_of
from translit_er.kernel.model import Model

# Takes the number of names done and their total.
Progress: TypeAlias = Callable[[int, int], None]

CANDIDATES = 160
CROWDED = 0.25
_NAMES_AT_ONCE = 256
_NAMES_PER_FETCH = 4096
_NAMES_PER_WAVE = 32_768


def checked_threshold(threshold: float) -> float:
    if not 0 < threshold <= 1:
        raise InputError(f"the threshold must be above 0 and at most 1, not {threshold}")
    return threshold


def check_limit(limit: int) -> None:
    if not isinstance(limit, Integral) or limit < 1:
        raise InputError(f"the limit must be a whole number of at least 1, not {limit}")


def _spans(first: int, stop: int) -> list[tuple[int, int]]:
    return [(first + low, first + high) for low, high in ranges(stop - first, _NAMES_AT_ONCE)]


@dataclass(frozen=True)
class Matches:
    left: Integers
    right: Integers
    scores: NDArray[np.float64]

    def take(self, rows: Integers | NDArray[np.bool_]) -> "Matches":
        return Matches(self.left[rows], self.right[rows], self.scores[rows])

    def at_least(self, score: float) -> "Matches":
        is_kept = self.scores >= score
        return self if is_kept.all() else self.take(is_kept)

    def first_between_groups(self, labels: Integers) -> "Matches":
        """The first match between each two different labels of the ends."""
        between = Matches(labels[self.left], labels[self.right], np.arange(len(self.left), dtype=float))
        return self.take(np.sort(between.unordered().scores.astype(np.intp)))

    @property
    def ends(self) -> Integers:
        return np.column_stack([self.left, self.right])

    def turned(self, wanted: NDArray[np.bool_]) -> "Matches":
        """With left and right exchanged in these matches."""
        left, right = np.where(wanted, self.ends.T[::-1], self.ends.T)
        return Matches(left, right, self.scores)

    def unordered(self) -> "Matches":
        """Each two different ends once, the lower on the left."""
        low, high = (extreme(self.left, self.right).astype(np.int64) for extreme in (np.minimum, np.maximum))
        first = np.unique(low << 32 | high, return_index=True)[1]
        return Matches(low, high, self.scores).take(first[low[first] < high[first]])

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

    def parsed(self, names: pa.Array) -> pa.Array:
        return batch.parse(self.model, names, threads=self.threads)

    def reaching(
        self, queries: pa.Array, directory: pa.Array, left: Integers, right: Integers, threads: int | None = 1
    ) -> Matches:
        """Those of the pairs of a query and a directory's row that reach the threshold."""
        pairs = Picked(queries, left), Picked(directory, right)
        scores = batch.sim_of_rows(self.model, *pairs, self.threshold, threads=threads)
        return Matches(left.astype(np.int64), right, scores).take(scores >= self.threshold)

    def _among(self, index: Index, queries: pa.Array, directory: pa.Array, candidates: int) -> Matches:
        return self.reaching(queries, directory, *index.search(queries, (0, len(queries)), candidates).T)

    def _reported(
        self, parts: Iterable[Matches], spans: list[tuple[int, int]], total: int
    ) -> Iterator[Matches]:
        for (_, done), part in zip(spans, parts, strict=True):
            yield part
            if self.progress:
                self.progress(done, total)

    def between(self, queries: pa.Array, directory: pa.Array, candidates: int, widen: bool) -> Matches:
        """With `widen`, a name that matches many of its candidates is looked up again among more."""
        directory = self.parsed(directory)
        index = Index(self.model, postings_of(self.model, directory, self.threads))

        def match(rows: tuple[int, int]) -> Matches:
            some = queries[rows[0] : rows[1]]
            found = self._among(index, some, directory, candidates)
            crowded = np.flatnonzero(np.bincount(found.left) > CROWDED * candidates)
            if widen and len(crowded):
                more = self._among(index, some.take(crowded), directory, len(directory))
                more = replace(more, left=crowded[more.left])
                found = Matches.joined([found.take(~np.isin(found.left, crowded)), more])
            return replace(found, left=found.left + rows[0])

        spans = _spans(0, len(queries))
        return Matches.joined(
            list(self._reported(in_parallel(match, spans, self.threads), spans, len(queries)))
        )

    def fetching(
        self, queries: pa.Array, index: Index, fetch: Callable[[Integers], pa.Array], candidates: int
    ) -> Matches:
        """For a directory that is not in memory. `fetch` gives the names of some of the index's rows."""
        parts = []
        for first, stop in ranges(len(queries), _NAMES_PER_FETCH):
            spans = _spans(first, stop)
            pairs = joined(
                in_parallel(lambda rows: index.search(queries, rows, candidates), spans, self.threads)
            )
            left, right = pairs.astype(np.int64).T
            rows, places = np.unique(right, return_inverse=True)
            found = self.reaching(queries, self.parsed(fetch(rows)), left, places, self.threads)
            parts.append(replace(found, right=rows[found.right]))
            if self.progress:
                self.progress(stop, len(queries))
        return Matches.joined(parts)

    def within(self, names: pa.Array) -> Matches:
        """Each pair once, and each name with itself. Crowded names still meet through their neighbours."""
        names = self.parsed(names)
        index = Index(self.model, postings_of(self.model, names, self.threads))
        itself = np.arange(len(names))
        # A name stands in for the candidates that it lacks.
        table = np.empty((len(names), CANDIDATES), np.uint32)

        def search(rows: tuple[int, int]) -> None:
            left, right = index.search(names, rows, CANDIDATES).T
            table[slice(*rows)] = itself[slice(*rows), None]
            table[left, ranks_in_runs(left)] = right

        def match(rows: tuple[int, int]) -> Matches:
            left, right = np.repeat(itself[slice(*rows)], CANDIDATES), table[slice(*rows)].ravel()
            # Most candidates are mutual, and the earlier name has scored those.
            is_new, earlier = right > left, np.flatnonzero(right < left)
            is_new[earlier] = (table[right[earlier]] != left[earlier, None].astype(np.uint32)).all(axis=1)
            return self.reaching(names, names, left[is_new], right[is_new]).unordered()

        parts: list[Matches] = []
        for first, stop in ranges(len(names), _NAMES_PER_WAVE):
            spans = _spans(first, stop)
            list(in_parallel(search, spans, self.threads))
            parts += self._reported(in_parallel(match, spans, self.threads), spans, len(names))
        return Matches.joined([*parts, Matches(itself, itself, np.ones(len(names)))])
