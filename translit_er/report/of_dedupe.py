"""The findings of a dedupe."""

from collections import Counter
from functools import cache

import numpy as np
import pyarrow as pa

from translit_er.columns.arrow import as_text, codes
from translit_er.graph import Integers
from translit_er.kernel.linkage import blemishes
from translit_er.linkage.cluster import Clustering
from translit_er.linkage.doubts import near_misses, refusals
from translit_er.linkage.matches import Matcher, Matches
from translit_er.linkage.names import NO_NAME
from translit_er.linkage.records.resolution import RecordPersons
from translit_er.linkage.resolver import Deduplication
from translit_er.report import scores
from translit_er.report.findings import (
    PAIRS_PER_REASON,
    Findings,
    Pair,
    Person,
    Reason,
    Variant,
    most_doubtful,
)
from translit_er.report.ranking import ranked
from translit_er.store.batch import storable
from translit_er.store.values import values_of_rows


class _Persons:
    """Reads single persons from the result. Their variants are what an ingest would store as names."""

    def __init__(self, work: Deduplication, links: Matches) -> None:
        table, node_of_row = work.table, work.nodes.node_of_row
        self._names, self._values = work.names, values_of_rows(work.values, len(table))
        self._canonical, self._scores = as_text(table["canonical_name"]), table["score"].to_numpy()
        id_of_row, named = table["person_id"].to_numpy(), np.flatnonzero(table["score"].is_valid())

        self._id_of_row = id_of_row
        keys = np.column_stack(
            [id_of_row, codes(self._names.fill_null("")), codes(pa.array(self._values, pa.large_string()))]
        )
        rows = named[np.lexsort(keys[named].T[::-1])]
        starts = np.flatnonzero(np.diff(keys[rows], axis=0, prepend=-1).any(axis=1))
        self._row_of_variant, self._row_counts = rows[starts], np.diff(starts, append=len(rows))
        self.ids, self._firsts, self.sizes = np.unique(
            id_of_row[self._row_of_variant], return_index=True, return_counts=True
        )
        self.id_of_node = np.zeros(len(work.nodes.name), np.int64)
        # A partial mention has no node.
        self.id_of_node[node_of_row[node_of_row != NO_NAME]] = id_of_row[node_of_row != NO_NAME]
        self.weakest_links = np.full(len(self.ids), np.inf)
        np.minimum.at(
            self.weakest_links, np.searchsorted(self.ids, self.id_of_node[links.left]), links.scores
        )
        self._node_of_variant = node_of_row[self._row_of_variant]

    def _variant(self, at: int) -> Variant:
        row = self._row_of_variant[at]
        name = storable(self._names[row].as_py() or "")
        return Variant(name, self._values[row], int(self._row_counts[at]), float(self._scores[row]))

    def _variants_of(self, person_id: int) -> range:
        at = np.searchsorted(self.ids, person_id)
        return range(self._firsts[at], self._firsts[at] + self.sizes[at])

    def person(self, person_id: int) -> Person:
        variants, weakest = (
            self._variants_of(person_id),
            self.weakest_links[np.searchsorted(self.ids, person_id)],
        )
        name = storable(self._canonical[self._row_of_variant[variants[0]]].as_py() or "")
        return Person(
            person_id, name, list(map(self._variant, variants)), float(weakest) if weakest <= 1 else None
        )

    def pair_of_rows(self, rows: tuple[int, int], score: float, reason: Reason) -> Pair:
        a, b = (self.person(int(self._id_of_row[row])) for row in rows)
        written = [(storable(self._names[row].as_py()), self._values[row]) for row in rows]
        ours, theirs = (
            next(each for each in person.variants if (each.name, each.values) == wanted)
            for person, wanted in zip((a, b), written, strict=True)
        )
        return Pair((ours, theirs), (a, b), score, reason)

    def variant_of_node(self, node: int) -> Variant:
        """Of the spellings that fold alike, the most presentable."""
        alike = [at for at in self._variants_of(self.id_of_node[node]) if self._node_of_variant[at] == node]
        if len(alike) > 1:
            alike = [alike[np.argmin(blemishes(self._names.take(self._row_of_variant[alike])))]]
        return self._variant(alike[0])


def _doubts_of_names(clustering: Clustering, matcher: Matcher, compared: Matches) -> dict[Reason, Matches]:
    for_names, for_values = refusals(clustering)
    near = compared.at_least(scores.lowest_near(matcher.threshold))
    return {
        Reason.OTHERS_DISAGREE: for_names,
        Reason.VALUES_DISAGREE: for_values,
        Reason.NEAR_THRESHOLD: near_misses(matcher, clustering, near.take(near.scores < matcher.threshold)),
    }


def findings_of_dedupe(work: Deduplication, matcher: Matcher, of_names: Matches) -> Findings:
    """Without evidence, `of_names` has the pairs of names from the lowest score that is counted."""
    threshold, weighing = matcher.threshold, work.weighing
    ends: Integers
    if isinstance(work.persons, RecordPersons):
        merged = work.persons.merged
        links, compared, ends = merged.links, merged.near, np.arange(len(work.nodes))
        doubts = {Reason(reason): found for reason, found in merged.doubts.items()}
        doubts[Reason.NEAR_THRESHOLD] = doubts[Reason.NEAR_THRESHOLD].at_least(scores.lowest_near(threshold))
    else:
        links, compared, ends = work.persons.clustering.links, of_names, work.nodes.name
        doubts = _doubts_of_names(work.persons.clustering, matcher, of_names)
    doubts = {Reason.WEAK_LINK: links.take(links.scores < scores.lowest_strong(threshold)), **doubts}
    persons = _Persons(work, links)
    person = cache(persons.person)
    pairs = [
        Pair(
            (persons.variant_of_node(a), persons.variant_of_node(b)),
            (person(int(persons.id_of_node[a])), person(int(persons.id_of_node[b]))),
            score,
            reason,
            fields=weighing.by_field(a, b) if weighing else (),
        )
        for reason, a, b, score in most_doubtful(doubts)
    ]
    counts = Counter({reason: len(found.scores) for reason, found in doubts.items()})
    for a, b, score, cause in work.mentions.doubts if work.mentions else ():
        counts[Reason(cause)] += 1
        if counts[Reason(cause)] <= PAIRS_PER_REASON:
            pairs.append(persons.pair_of_rows((a, b), score, Reason(cause)))
    return Findings(
        matcher.model,
        threshold,
        scores.histogram(compared, ends, persons.id_of_node, threshold),
        pairs,
        counts,
        ranked(persons.ids, persons.sizes, persons.weakest_links, pairs),
        persons.person,
        int(persons.sizes.sum()),
        weighing.weights if weighing else None,
    )
