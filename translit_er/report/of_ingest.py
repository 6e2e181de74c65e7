"""The findings of an ingest."""

import math
from collections import Counter

import numpy as np

from translit_er.report import scores
from translit_er.report.findings import PAIRS_PER_REASON, Findings, Pair, Person, Reason, Variant
from translit_er.report.ranking import ranked
from translit_er.store.excerpt import Excerpt
from translit_er.store.ingest import Ingest
from translit_er.store.person_store import PersonStore
from translit_er.store.rows import Doubt, Name
from translit_er.store.weighing import StoreWeighing


def _runs_of(excerpt: Excerpt) -> dict[int, tuple[int, int]]:
    """For each name of the excerpt, the runs that wrote its first and its last row."""
    ids, runs = (name.name_id for name in excerpt.names), dict[int, tuple[int, int]]()
    for run_id, name_id in sorted(
        set(excerpt.transaction.lookup("records", ["run_id", "name_id"], "name_id", ids))
    ):
        runs[name_id] = runs.get(name_id, (run_id,))[0], run_id
    this = excerpt.settings.last_run_id + 1
    return runs | {
        each.name_id: (runs.get(each.name_id, (this,))[0], this) for each in excerpt.records.added()
    }


class _Persons:
    """Reads single persons from what the excerpt has loaded."""

    def __init__(self, excerpt: Excerpt, weighing: StoreWeighing | None) -> None:
        self._weighing = weighing
        self._excerpt, self.members = excerpt, excerpt.members()
        self._new_names = {name.name_id for name in excerpt.names.added()}
        self._runs = _runs_of(excerpt)
        self._best_links: dict[int, float] = {}
        self.weakest_links: dict[int, float] = {}
        for link in sorted(
            (link for link in excerpt.links if not link.by_verdict), key=lambda link: link.score
        ):
            self._best_links[link.name_id] = self._best_links[link.matched_id] = link.score
            self.weakest_links.setdefault(excerpt.names[link.name_id].person_id, link.score)

    def _variant(self, name: Name) -> Variant:
        score, is_new = self._best_links.get(name.name_id), name.name_id in self._new_names
        return Variant(
            name.name or "",
            name.agree_values,
            name.record_count,
            score,
            is_new,
            name.name_id,
            self._runs.get(name.name_id),
        )

    def person(self, person_id: int) -> Person:
        name = self._excerpt.persons[person_id].canonical_name or ""
        variants = list(map(self._variant, self.members[person_id]))
        return Person(person_id, name, variants, self.weakest_links.get(person_id))

    def pair(self, doubt: Doubt, is_from_earlier_run: bool) -> Pair:
        a, b = self._excerpt.names[doubt.left_id], self._excerpt.names[doubt.right_id]
        variants, owners = (
            (self._variant(a), self._variant(b)),
            (self.person(a.person_id), self.person(b.person_id)),
        )
        fields = self._weighing.by_field(a.name_id, b.name_id) if self._weighing else ()
        return Pair(variants, owners, doubt.score, Reason(doubt.reason), is_from_earlier_run, fields)


def _doubts(excerpt: Excerpt) -> list[tuple[Doubt, bool]]:
    """This run's weakest links, its strongest doubts, and then the earlier ones, which are marked."""
    strong = scores.lowest_strong(excerpt.matcher.threshold)
    weak = [
        Doubt(link.name_id, link.matched_id, link.score, Reason.WEAK_LINK)
        for link in sorted(excerpt.links.added(), key=lambda link: link.score)
        if link.score < strong
    ]
    new = {(doubt.left_id, doubt.right_id) for doubt in excerpt.doubts.added()}
    excerpt.doubts.load_all()
    still_open = [(doubt, (doubt.left_id, doubt.right_id) not in new) for doubt in excerpt.doubts]
    return [(doubt, False) for doubt in weak] + sorted(still_open, key=lambda each: (each[1], -each[0].score))


def _findings(work: Ingest, excerpt: Excerpt) -> Findings:
    counts: Counter[Reason] = Counter()
    shown = []
    for doubt, is_earlier in _doubts(excerpt):
        counts[Reason(doubt.reason)] += 1
        if counts[Reason(doubt.reason)] <= PAIRS_PER_REASON:
            shown.append((doubt, is_earlier))
    ends = excerpt.names.load(
        "name_id", (end for doubt, _ in shown for end in (doubt.left_id, doubt.right_id))
    )
    excerpt.load_persons(name.person_id for name in ends)

    persons = _Persons(excerpt, work.weighing)
    pairs = [persons.pair(*each) for each in shown]
    touched = sorted(each for each in work.touched_persons() if excerpt.persons[each].canonical_name)
    sizes = np.array([len(persons.members[each]) for each in touched], np.int64)
    weakest_links = np.array([persons.weakest_links.get(each, math.inf) for each in touched])
    bearers = [
        (name.name_id if work.weighing else name.spelling_id, name.person_id)
        for name in excerpt.names
        if name.spelling_id
    ]
    spellings, owners = np.array(bearers, np.int64).reshape(-1, 2).T
    return Findings(
        excerpt.matcher.model,
        excerpt.matcher.threshold,
        scores.histogram(work.compared, spellings, owners, excerpt.matcher.threshold),
        pairs,
        counts,
        ranked(np.array(touched, np.int64), sizes, weakest_links, pairs),
        persons.person,
        int(sizes.sum()),
        work.evidence.weights,
    )


class ReportingStore(PersonStore):
    """Its `ingest` also keeps the scores under the margin, and changes the store in the same way."""

    findings: Findings

    def _lowest_score(self) -> float:
        return scores.lowest_counted(self._threshold)

    def _observe(self, work: Ingest, excerpt: Excerpt) -> None:
        self.findings = _findings(work, excerpt)
