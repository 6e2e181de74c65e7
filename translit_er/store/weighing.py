"""Gives the new names of a run their persons by evidence.

How common a value is comes from the whole store, so this reads all its names.
"""

import json
from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np
import pyarrow as pa

from translit_er.graph import Integers
from translit_er.kernel.forest import MISSING, Known
from translit_er.linkage.extension import Reason
from translit_er.linkage.matches import Found, Matches
from translit_er.linkage.names import distinct_names
from translit_er.linkage.records.candidates import Pairs, candidates, ends_of, paired
from translit_er.linkage.records.kinds import read_column
from translit_er.linkage.records.merging import Merged, merge
from translit_er.linkage.records.table import records_of
from translit_er.linkage.records.weighing import Weighing, weigh, weigh_within
from translit_er.linkage.records.weights import probability
from translit_er.linkage.values import BySide, Side
from translit_er.store.backend import listed
from translit_er.store.evidence import StoredEvidence
from translit_er.store.excerpt import NOBODY, Excerpt
from translit_er.store.linking import regroup_with_the_rest
from translit_er.store.rows import Doubt, Name, columns_of


def _all_names(excerpt: Excerpt) -> list[Name]:
    """As the run has left them, the oldest first."""
    stored = excerpt.transaction.fetch(f"SELECT {listed(columns_of(Name))} FROM names")
    names = {row[0]: Name(*row) for row in stored} | {name.name_id: name for name in excerpt.names}
    return [name for _, name in sorted(names.items())]


class StoreWeighing:
    """`corrected` overrides names' values. `given` has the batch's normalised ones, for the warnings."""

    def __init__(
        self,
        excerpt: Excerpt,
        evidence: StoredEvidence,
        corrected: Mapping[int, str],
        given: Mapping[str, BySide],
    ) -> None:
        self._excerpt, self._evidence, matcher = excerpt, evidence, excerpt.matcher
        names = _all_names(excerpt)
        self._ids, self._spelling_ids, self._person_ids, counts = (
            np.array(
                [(each.name_id, each.spelling_id or 0, each.person_id, each.record_count) for each in names],
                np.int64,
            )
            .reshape(-1, 4)
            .T
        )
        rows = np.repeat(np.arange(len(names)), np.maximum(counts, 1))
        cells = [corrected.get(name.name_id, name.agree_values) for name in names]
        values = pa.Table.from_pylist(
            list(map(json.loads, cells)), pa.schema(dict.fromkeys(evidence.kinds, pa.large_string()))
        ).take(rows)
        distinct = distinct_names(
            matcher.model, pa.array([name.name for name in names], pa.large_string()), matcher.threads
        )
        of_rows = replace(distinct, name_of_row=distinct.name_of_row[rows])

        self._weights = evidence.weights_for(len(rows))
        known, side = self._weights.kinds if self._weights else {}, Side("the store", None)
        columns = [
            read_column(
                matcher,
                each,
                kind or known.get(each),
                {side: values[each].combine_chunks()},
                of_rows.name_of_row,
            )
            for each, kind in evidence.kinds.items()
        ]
        for column in columns:
            if column.field.heading in given:
                column.warn(given[column.field.heading])
        must_agree = excerpt.values(cells).take(rows)
        self.records = records_of(matcher, of_rows, columns, must_agree, [len(rows)], self._person_ids[rows])
        if any(known.get(field.heading) != field.kind for field in self.records.others):
            self._weights = None
        self._nodes = self.records.nodes.node_of_row[np.searchsorted(rows, np.arange(len(names)))]
        self._is_used = self._nodes != MISSING
        self._oldest = np.flatnonzero(self._is_used)[
            np.unique(self._nodes[self._is_used], return_index=True)[1]
        ]
        self._owners = self._person_ids[self._oldest]

    def _nodes_of(self, name_ids: Integers) -> Integers:
        return np.asarray(self._nodes[np.searchsorted(self._ids, name_ids)])

    def _stored_pairs(self, query: str) -> Integers:
        pairs = self._nodes_of(np.array(self._excerpt.transaction.fetch(query), np.int64).reshape(-1, 2))
        return np.asarray(pairs[(pairs != MISSING).all(axis=1)])

    def _of_names(self, spelling_ids: Integers) -> Integers:
        order = np.argsort(self._spelling_ids)
        nodes = self._nodes[order[np.searchsorted(self._spelling_ids[order], spelling_ids)]]
        return np.asarray(np.append(self.records.nodes.name, MISSING)[nodes])

    def _candidates(self, found: Found) -> Pairs:
        of_names = Matches(self._of_names(found.left), self._of_names(found.right), found.scores)
        of_names = of_names.take((of_names.ends != MISSING).all(axis=1))
        return candidates(self.records.fields, of_names, is_new=self._owners == NOBODY)

    def weigh(self, search: Callable[[], Found]) -> set[int]:
        """`search` matches the new names' spellings. Returns the spellings whose candidates were cut."""
        self.weighed: Weighing
        if self._weights:
            found = search()
            pairs, cut = self._candidates(found), self._of_names(found.cut)
        else:
            had_weights = bool(self._evidence.weights)
            whole = weigh_within(self._excerpt.matcher, self.records, None)
            self._evidence.weights = self._weights = whole.weights
            self._evidence.learned_from = self.records.table_sizes[0]
            is_new = (self._owners == NOBODY)[np.column_stack(ends_of(whole.pairs))].any(axis=1)
            # Better weights may join what the earlier ones left apart.
            pairs, cut = whole.pairs[is_new | had_weights], whole.cut
        # A name in doubt meets all its choices again, or it would join the first of them to grow.
        ties = self._stored_pairs("SELECT left_id, right_id FROM doubts")
        ties = ties[np.isin(ties, np.concatenate(ends_of(pairs))).any(axis=1)]
        self.weighed = weigh(self.records, np.union1d(pairs, paired(*ties.T)), self._weights, cut)
        return set(
            self._spelling_ids[
                np.isin(self._of_names(self._spelling_ids), cut) & (self._person_ids == NOBODY)
            ].tolist()
        )

    def _known(self) -> Known:
        stored = np.flatnonzero(self._owners != NOBODY)
        stored = stored[np.lexsort((self._oldest[stored], self._owners[stored]))]
        first = stored[np.searchsorted(self._owners[stored], self._owners[stored])]
        together = np.column_stack([first, stored])[first != stored]
        apart = self._stored_pairs("SELECT left_id, right_id FROM verdicts WHERE NOT same")
        return Known(together, apart, np.zeros(len(self._owners), np.intp))

    def _by_id(self, matches: Matches) -> Matches:
        return Matches(
            self._ids[self._oldest[matches.left]], self._ids[self._oldest[matches.right]], matches.scores
        )

    def link(self, margin: float) -> Matches:
        """Changes the excerpt. Returns the pairs of name_ids that came into question."""
        excerpt, threshold = self._excerpt, self._excerpt.matcher.threshold
        merged = merge(excerpt.matcher, self.weighed, self._known())
        doubts = {
            reason: found if reason == Reason.FITS_TWO else found.at_least(threshold - margin)
            for reason, found in merged.doubts.items()
        }
        concerned = [merged.links.ends, *(each.ends for each in doubts.values())]
        concerned_labels = merged.labels[np.vstack(concerned)]
        excerpt.load_persons(self._owners[np.isin(merged.labels, concerned_labels)].tolist())
        self._put_links(merged)
        for reason, found in doubts.items():
            by_id = self._by_id(found)
            for (a, b), score in zip(by_id.ends.tolist(), by_id.scores.tolist(), strict=True):
                if (b, a) not in excerpt.doubts:
                    excerpt.doubts.put(Doubt(a, b, score, reason.value))
        is_loaded = self._is_used & np.isin(self._ids, [name.name_id for name in excerpt.names])
        labels = merged.labels[self._nodes[is_loaded]]
        regroup_with_the_rest(excerpt, dict(zip(self._ids[is_loaded].tolist(), labels.tolist(), strict=True)))
        return self._by_id(merged.near)

    def _put_links(self, merged: Merged) -> None:
        """New names that fold alike and have equal values are one record."""
        new = np.flatnonzero(self._is_used & (self._person_ids == NOBODY))
        twins = Matches(self._ids[new], self._ids[self._oldest[self._nodes[new]]], np.ones(len(new)))
        links = Matches.joined([twins, self._by_id(merged.links)]).unordered()
        for (older, newer), score in zip(links.ends.tolist(), links.scores.tolist(), strict=True):
            self._excerpt.link(newer, older, score)

    def scores_with(self, name_id: int) -> dict[int, float]:
        """The probability of each candidate of a new name, by its name_id."""
        scores = probability(self.weighed.weights.log_odds(self.weighed.found))
        pairs = self._by_id(Matches(*ends_of(self.weighed.pairs), scores))
        pairs = pairs.turned(pairs.right == name_id)
        pairs = pairs.take((pairs.left == name_id) & (pairs.right != name_id))
        return dict(zip(pairs.right.tolist(), pairs.scores.tolist(), strict=True))

    def by_field(self, a: int, b: int) -> list[tuple[str, str | None, float]]:
        """What `Weighing.by_field` gives, for two name_ids."""
        ends = self._nodes_of(np.array([a, b])).tolist()
        return [] if MISSING in ends else self.weighed.by_field(*ends)
