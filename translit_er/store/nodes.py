"""Stored names as nodes for clustering."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa

from translit_er.graph import Integers, components
from translit_er.kernel.forest import Values
from translit_er.linkage.matches import Matcher, Matches
from translit_er.linkage.names import distinct_names
from translit_er.linkage.nodes import nodes_of
from translit_er.store.rows import Link, Name


class NameNodes:
    """Each name is a node. Those that fold alike and have equal values are twins, of one `kind`."""

    def __init__(self, matcher: Matcher, names: Sequence[Name], values: Values) -> None:
        texts = pa.array([name.name for name in names], pa.large_string())
        folded = distinct_names(matcher.model, texts, matcher.threads)
        twins = nodes_of(folded.name_of_row, values)
        order = np.argsort(twins.node_of_row, kind="stable")

        self.parsed = matcher.parsed(folded.texts)
        self.kind = twins.node_of_row[order]
        self.rows: list[Name] = [names[at] for at in order.tolist()]
        row_counts = np.array([name.record_count for name in self.rows], np.int64)
        self.nodes = replace(twins.take(self.kind), row_counts=row_counts)
        self.ids = np.array([name.name_id for name in self.rows], np.int64)
        self.person_ids = np.array([name.person_id for name in self.rows], np.int64)
        self._node_of = {name.name_id: node for node, name in enumerate(self.rows)}

    def has_both(self, ids: tuple[int, int]) -> bool:
        return ids[0] in self._node_of and ids[1] in self._node_of

    def pairs(self, ids: Iterable[tuple[int, int]]) -> Integers:
        return np.array([(self._node_of[a], self._node_of[b]) for a, b in ids], np.int64).reshape(-1, 2)

    def ends_of(self, links: Iterable[Link]) -> Integers:
        return self.pairs((link.name_id, link.matched_id) for link in links)

    def parts(self, links: Iterable[Link]) -> Integers:
        """Numbers from 1 the parts that links by score hold together: the aliases that verdicts joined."""
        return components(len(self.rows), *self.ends_of(link for link in links if not link.by_verdict).T) + 1

    def by_id(self, matches: Matches) -> list[tuple[int, int, float]]:
        columns = self.ids[matches.left], self.ids[matches.right], matches.scores
        return list(zip(*(column.tolist() for column in columns), strict=True))
