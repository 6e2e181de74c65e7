"""Finds listed names as `link` does, whose score knows syllables, titles and fields with several names."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from translit_er.kernel import batch
from translit_er.kernel.columns import Picked, in_parallel, ranges
from translit_er.kernel.index import Index, postings_of
from translit_er.linkage.blocking import Blocking, candidates_for_link
from translit_er.linkage.matches import Found, Matcher
from translit_er.screening import policy

_NAMES_AT_ONCE = 512


class WholeMatch(NamedTuple):
    left: int
    right: int
    sim: float
    weight: float
    is_across_scripts: bool


class WholeNames:
    """Safe to use from many threads."""

    def __init__(self, matcher: Matcher, texts: pa.Array) -> None:
        self._matcher, size = replace(matcher, threshold=policy.LEAST_NAME_SIM), len(texts)
        self._parsed = matcher.parsed(texts)
        self._scripts = batch.script(matcher.model, texts, threads=matcher.threads).values
        self._index = Index(matcher.model, postings_of(matcher.model, self._parsed, matcher.threads))
        # The search by words finds most matches, so a few candidates do for all but a crowded name.
        self._usual = Blocking(size, max(math.isqrt(size) // 32, 4))
        self._wide = Blocking(size, candidates_for_link(size))

    def _among(self, blocking: Blocking, parsed: pa.Array) -> Found:
        return self._matcher.among(
            blocking, parsed, self._parsed, blocking.find(self._index, parsed, (0, len(parsed)))
        )

    def _of_some(self, texts: pa.Array, first: int) -> tuple[list[WholeMatch], list[int]]:
        model = self._matcher.model
        parsed = batch.parse(model, texts, threads=1)
        found = self._among(self._usual, parsed)
        if len(crowded := found.cut):
            more = self._among(self._wide, parsed.take(crowded)).renumbered(crowded)
            found = Found.of([found.take(~np.isin(found.left, crowded)), more], [more.cut])
        cut = (first + found.cut).tolist()
        if not len(found.left):
            return [], cut
        weights = batch.weight(
            model, Picked(parsed, found.left), Picked(self._parsed, found.right), threads=1
        ).values
        scripts = batch.script(model, Picked(texts, found.left), threads=1).values
        columns = (
            first + found.left,
            found.right,
            found.scores,
            weights,
            scripts != self._scripts[found.right],
        )
        return list(map(WholeMatch, *(each.tolist() for each in columns))), cut

    def find(self, texts: pa.Array) -> Iterator[tuple[list[WholeMatch], list[int]]]:
        """Some at a time: the matches, and the rows that had too many similar names to compare with all."""
        spans = ranges(len(texts), _NAMES_AT_ONCE)
        return in_parallel(
            lambda span: self._of_some(texts[slice(*span)], span[0]), spans, self._matcher.threads
        )
