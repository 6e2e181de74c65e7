"""Finds the pairs of distinct names that reach the threshold."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from numbers import Integral
from typing import Any, TypeVar

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from translit_er.errors import InputError
from translit_er.graph import Integers
from translit_er.kernel import batch, linkage
from translit_er.kernel.columns import Picked, in_parallel, joined, ranges
from translit_er.kernel.index import Candidates
from translit_er.kernel.job import Job
from translit_er.kernel.job import Progress as Progress
from translit_er.kernel.model import Model
from translit_er.linkage.blocking import CANDIDATES, Blocking

Part = TypeVar("Part")

_NAMES_AT_ONCE = 256
_PAIRS_AT_ONCE = 100_000
_PAIRS_PER_FETCH = 1_000_000
_NAMES_PER_WAVE = linkage.NAMES_PER_WAVE


def checked_threshold(threshold: float) -> float:
    if not 0 < threshold <= 1:
        raise InputError(f"the threshold must be above 0 and at most 1, not {threshold}")
    return threshold


def check_limit(limit: int) -> None:
    if not isinstance(limit, Integral) or limit < 1:
        raise InputError(f"the limit must be a whole number of at least 1, not {limit}")


def _spans(first: int, stop: int, blocking: Blocking) -> list[tuple[int, int]]:
    size = min(_NAMES_AT_ONCE, _PAIRS_AT_ONCE // blocking.reach)
    return [(first + low, first + high) for low, high in ranges(stop - first, size)]


@dataclass(frozen=True)
class Matches:
    left: Integers
    right: Integers
    scores: NDArray[np.float64]

    def __iter__(self) -> Iterator[NDArray[Any]]:
        return iter((self.left, self.right, self.scores))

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
        return Matches(*linkage.unordered(self))

    @staticmethod
    def none() -> "Matches":
        return Matches(np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0))

    @staticmethod
    def joined(parts: list["Matches"]) -> "Matches":
        return Matches(
            joined(part.left for part in parts),
            joined(part.right for part in parts),
            joined(part.scores for part in parts),
        )


@dataclass(frozen=True)
class Found(Matches):
    """`cut` has the left names that may have more matches than these, since a bound cut their candidates."""

    cut: Integers

    @staticmethod
    def of(parts: Iterable[Matches], cut: Iterable[Integers]) -> "Found":
        matches = Matches.joined(list(parts))
        return Found(matches.left, matches.right, matches.scores, joined(cut))

    @staticmethod
    def together(parts: list["Found"]) -> "Found":
        return Found.of(parts, (part.cut for part in parts))

    def renumbered(self, left: Integers) -> "Found":
        return replace(self, left=left[self.left], cut=left[self.cut])


@dataclass(frozen=True)
class Matcher:
    model: Model
    threshold: float
    threads: int | None
    progress: Progress | None

    def job(self, progress: Progress | None = None) -> Job:
        return Job(self.model, self.threshold, self.threads, progress)

    def parsed(self, names: pa.Array) -> pa.Array:
        return batch.parse(self.model, names, threads=self.threads)

    def reaching(
        self, queries: pa.Array, directory: pa.Array, left: Integers, right: Integers, threads: int | None = 1
    ) -> Matches:
        """Those of the pairs of a query and a directory's row that reach the threshold."""
        pairs = Picked(queries, left), Picked(directory, right)
        scores = batch.sim_of_rows(self.model, *pairs, self.threshold, threads=threads)
        return Matches(left.astype(np.int64), right, scores).take(scores >= self.threshold)

    def among(self, blocking: Blocking, queries: pa.Array, directory: pa.Array, found: Candidates) -> Found:
        """Scores what `blocking` has found, as far as it is worth a score."""
        table, cut = blocking.narrow(self.model, queries, directory, found)
        return Found.of([self.reaching(queries, directory, table[:, 0], table[:, 1])], [cut])

    def _reported(self, parts: Iterable[Part], spans: list[tuple[int, int]], total: int) -> Iterator[Part]:
        for (_, done), part in zip(spans, parts, strict=True):
            yield part
            if self.progress:
                self.progress(done, total)

    def between(self, queries: pa.Array, directory: pa.Array, candidates: int, widen: bool) -> Found:
        """With `widen`, a name that is cut or has many matches is scored against all that it can reach."""
        pairs, cut = linkage.match_between(self.job(self.progress), queries, directory, candidates, widen)
        return Found(*pairs, cut)

    def fetching(
        self,
        queries: pa.Array,
        blocking: Blocking,
        find: Callable[[tuple[int, int]], Candidates],
        fetch: Callable[[Integers], pa.Array],
    ) -> Found:
        """For a directory that is not in memory.

        `find` gives the candidates of a range of the queries, and `fetch` the names of the directory's rows.
        """

        def match(spans: list[tuple[int, int]]) -> Found:
            parts = list(in_parallel(find, spans, self.threads))
            rows = np.unique(joined(part.table[:, 1] for part in parts)).astype(np.int64)
            directory = self.parsed(fetch(rows))

            def score(part: Candidates) -> Found:
                part.table[:, 1] = np.searchsorted(rows, part.table[:, 1])
                return self.among(blocking, queries, directory, part)

            found = Found.together(list(in_parallel(score, parts, self.threads)))
            return replace(found, right=rows[found.right])

        waves = ranges(len(queries), _PAIRS_PER_FETCH // blocking.reach)
        parts = (match(_spans(*wave, blocking)) for wave in waves)
        return Found.together(list(self._reported(parts, waves, len(queries))))

    def within(self, names: pa.Array) -> Found:
        """Each pair once, and each name with itself. Crowded names still meet through their neighbours."""
        pairs, cut = linkage.match_within(self.job(self.progress), names, CANDIDATES, _NAMES_PER_WAVE)
        return Found(*pairs, cut)
