"""The findings of a dedupe."""

from dataclasses import replace
from functools import cache

import numpy as np
import pyarrow as pa

from translit_er.columns.arrow import as_text, codes
from translit_er.linkage.doubts import near_misses, refusals
from translit_er.linkage.matches import Found, Matches
from translit_er.linkage.names import NO_NAME
from translit_er.linkage.persons import blemishes
from translit_er.linkage.resolver import Deduplication, Resolver
from translit_er.report import scores
from translit_er.report.findings import PAIRS_PER_REASON, Findings, Pair, Person, Reason, Variant
from translit_er.report.ranking import ranked
from translit_er.store.batch import storable
from translit_er.store.values import values_of_rows


class _Persons:
    """Reads single persons from the result. Their variants are what an ingest would store as names."""

    def __init__(self, work: Deduplication, links: Matches) -> None:
        table, node_of_row = work.table, work.nodes.node_of_row
        self._names, self._values = work.names, values_of_rows(work.values, len(table))
        self._canonical, self._scores = as_text(table["canonical_name"]), table["score"].to_numpy()
        id_of_row, named = table["person_id"].to_numpy(), np.flatnonzero(node_of_row != NO_NAME)

        keys = np.column_stack(
            [id_of_row, codes(self._names), codes(pa.array(self._values, pa.large_string()))]
        )
        rows = named[np.lexsort(keys[named].T[::-1])]
        starts = np.flatnonzero(np.diff(keys[rows], axis=0, prepend=-1).any(axis=1))
        self._row_of_variant, self._row_counts = rows[starts], np.diff(starts, append=len(rows))
        self.ids, self._firsts, self.sizes = np.unique(
            id_of_row[self._row_of_variant], return_index=True, return_counts=True
        )
        self.id_of_node = np.zeros(len(work.nodes.name), np.int64)
        self.id_of_node[node_of_row[named]] = id_of_row[named]
        self.weakest_links = np.full(len(self.ids), np.inf)
        np.minimum.at(
            self.weakest_links, np.searchsorted(self.ids, self.id_of_node[links.left]), links.scores
        )
        self._node_of_variant = node_of_row[self._row_of_variant]

    def _variant(self, at: int) -> Variant:
        row = self._row_of_variant[at]
        name = storable(self._names[row].as_py())
        return Variant(name, self._values[row], int(self._row_counts[at]), float(self._scores[row]))

    def _variants_of(self, person_id: int) -> range:
        at = np.searchsorted(self.ids, person_id)
        return range(self._firsts[at], self._firsts[at] + self.sizes[at])

    def person(self, person_id: int) -> Person:
        variants, weakest = (
            self._variants_of(person_id),
            self.weakest_links[np.searchsorted(self.ids, person_id)],
        )
        name = storable(self._canonical[self._row_of_variant[variants[0]]].as_py())
        return Person(
            person_id, name, list(map(self._variant, variants)), float(weakest) if weakest <= 1 else None
        )

    def variant_of_node(self, node: int) -> Variant:
        """Of the spellings that fold alike, the most presentable."""
        alike = [at for at in self._variants_of(self.id_of_node[node]) if self._node_of_variant[at] == node]
        if len(alike) > 1:
            alike = [alike[np.argmin(blemishes(self._names.take(self._row_of_variant[alike])))]]
        return self._variant(alike[0])


def _most_doubtful(persons: _Persons, doubts: dict[Reason, Matches]) -> list[Pair]:
    """The weakest links, and the strongest of the pairs that stayed apart."""
    pairs, person = [], cache(persons.person)
    for reason, found in doubts.items():
        order = np.argsort(found.scores if reason == Reason.WEAK_LINK else -found.scores, kind="stable")
        shown = found.take(order[:PAIRS_PER_REASON])
        for (a, b), score in zip(shown.ends.tolist(), shown.scores.tolist(), strict=True):
            owners = person(int(persons.id_of_node[a])), person(int(persons.id_of_node[b]))
            pairs.append(
                Pair((persons.variant_of_node(a), persons.variant_of_node(b)), owners, score, reason)
            )
    return pairs


class ReportingResolver(Resolver):
    """Its `dedupe` also keeps the scores under the threshold, and gives the same result."""

    def _matches_within(self, names: pa.Array) -> Found:
        threshold = self._matcher.threshold
        self._compared = replace(self._matcher, threshold=scores.lowest_counted(threshold)).within(names)
        return Found.of([self._compared.at_least(threshold)], [self._compared.cut])

    def _observe(self, work: Deduplication) -> None:
        self._work = work

    def summary(self) -> dict[str, int]:
        table, node_of_row = self._work.table, self._work.nodes.node_of_row
        return {
            "rows_read": len(table),
            "rows_without_name": int((node_of_row == NO_NAME).sum()),
            "persons": len(table["person_id"].unique()),
        }

    def findings(self) -> Findings:
        work, threshold = self._work, self._matcher.threshold
        links, (for_names, for_values) = work.clustering.links, refusals(work.clustering)
        near = self._compared.at_least(scores.lowest_near(threshold))
        doubts = {
            Reason.WEAK_LINK: links.take(links.scores < scores.lowest_strong(threshold)),
            Reason.OTHERS_DISAGREE: for_names,
            Reason.VALUES_DISAGREE: for_values,
            Reason.NEAR_THRESHOLD: near_misses(
                self._matcher, work.clustering, near.take(near.scores < threshold)
            ),
        }
        persons = _Persons(work, links)
        pairs = _most_doubtful(persons, doubts)
        return Findings(
            self._matcher.model,
            threshold,
            scores.histogram(self._compared, work.nodes.name, persons.id_of_node, threshold),
            pairs,
            {reason: len(found.scores) for reason, found in doubts.items()},
            ranked(persons.ids, persons.sizes, persons.weakest_links, pairs),
            persons.person,
            int(persons.sizes.sum()),
        )
