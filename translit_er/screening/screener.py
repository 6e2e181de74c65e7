"""From some customers to their alerts: match the names, weigh the evidence, and apply the decisions."""

import copy
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from importlib.metadata import version
from typing import Any, NamedTuple

import pyarrow as pa

from translit_er.columns.texts import column_as_text
from translit_er.errors import InputError, warn
from translit_er.kernel.identity import identity
from translit_er.linkage.matches import Matcher
from translit_er.linkage.records.date_field import DateField
from translit_er.screening import policy, reasons
from translit_er.screening.alerts import Alert
from translit_er.screening.cells import ids_of, usable, values_of
from translit_er.screening.decisions import Decisions, fingerprint
from translit_er.screening.directory import Directory, Match
from translit_er.screening.evidence import EvidenceColumn, Finding, kind_of
from translit_er.screening.listing import BORN, Listing


@dataclass(frozen=True)
class Customers:
    """`names` has each one's names. `evidence` has a heading and its cells for each column of the list's."""

    names: Sequence[Sequence[str]]
    ids: pa.ChunkedArray | None
    evidence: Sequence[tuple[str, pa.ChunkedArray]]
    date_order: str | None = None


class Screened(NamedTuple):
    """All alerts, cleared or not, and the rows that had no usable name or too many similar ones."""

    alerts: list[Alert]
    nameless: set[int]
    cut: set[int]


class _Scored(NamedTuple):
    match: Match
    score: float
    findings: Sequence[Finding]

    @property
    def place(self) -> tuple[int, float, str, str]:
        _, person, name = self.match.bearer
        return self.match.row, -self.score, person.id, name.source


def _kind(heading: str, stated: str | None, listings: Sequence[Listing]) -> str:
    having = [(each, each.headings[heading]) for each in listings if heading in each.headings]
    if not having:
        raise InputError(
            f'{listings[0].source} has nothing to compare with the column "{heading}".'
            f' Published lists give only birth dates. If it holds those, say "{heading}:date",'
            f' or {{"{heading}": "date"}} in Python.'
        )
    texts = [
        text
        for each, own in having
        for person in each.persons.values()
        for text in person.values.get(own, ())
    ]
    if not texts:
        warn(f'no listed person has a value in the column "{heading}", so it is not used as evidence')
    if stated or any(own == BORN for _, own in having):
        return stated or DateField.kind
    return kind_of(texts) if texts else "text"


class Screener:
    """Safe to use from many threads. The matcher's threshold is that of an alert."""

    def __init__(
        self,
        matcher: Matcher,
        listings: Sequence[Listing],
        evidence: Mapping[str, str | None],
        date_order: str | None,
        decisions: Decisions,
    ) -> None:
        self.matcher, self.decisions, self._date_order = matcher, decisions, date_order
        self._directory = Directory(matcher, listings)
        self.columns = [
            EvidenceColumn(heading, _kind(heading, kind, listings), replace(matcher, threads=1))
            for heading, kind in evidence.items()
        ]
        self._least = policy.least_bits(matcher.threshold) - sum(each.most_bits for each in self.columns)

    @property
    def settings(self) -> dict[str, Any]:
        """All but the customers that a result depends on."""
        return {
            "version": version("translit_er"),
            "model": identity(self.matcher.model),
            "threshold": self.matcher.threshold,
            "evidence": {each.heading: each.kind for each in self.columns},
            "lists": copy.deepcopy(self._directory.summaries),
            "decisions": len(self.decisions.all),
        }

    def screen(self, customers: Customers) -> Screened:
        rows_of: dict[str, list[int]] = {}
        for row, texts in enumerate(customers.names):
            for text in texts:
                rows_of.setdefault(text, []).append(row)
        rows_of = {text: rows_of[text] for text in usable(self.matcher, list(rows_of))}
        nameless = set(range(len(customers.names))).difference(*rows_of.values())
        matches, cut = self._directory.matches(rows_of, self._least) if rows_of else ([], set())
        scored = self._scored(customers, matches) if matches else []
        return Screened(self._alerts(customers, scored) if scored else [], nameless, cut)

    def _scored(self, customers: Customers, matches: Sequence[Match]) -> list[_Scored]:
        """Those that reach the threshold with their evidence, by customer and then by score."""
        rows, orders = [each.row for each in matches], (customers.date_order, self._date_order)
        by_column = [
            column.compare(
                values_of(cells.take(rows), heading, "the customers"),
                [each.bearer.values(column.heading) for each in matches],
                orders,
            )
            for column, (heading, cells) in zip(self.columns, customers.evidence, strict=True)
        ]
        scored = (
            _Scored(match, policy.score_of(match.bits + sum(each.bits for each in findings)), findings)
            for match, *findings in zip(matches, *by_column, strict=True)
        )
        return sorted(
            (each for each in scored if each.score >= self.matcher.threshold), key=lambda each: each.place
        )

    def _alerts(self, customers: Customers, scored: Sequence[_Scored]) -> list[Alert]:
        matches, alerts = [each.match for each in scored], []
        ids = [""] * len(matches)
        if customers.ids is not None:
            ids = ids_of(column_as_text(customers.ids.take([each.row for each in matches]), "id"))
        of_names, headings = (
            reasons.of_names(self.matcher.model, matches),
            [each for each, _ in customers.evidence],
        )
        for (match, score, findings), key, said in zip(scored, ids, of_names, strict=True):
            _, person, name = match.bearer
            mark = fingerprint(key, customers.names[match.row], [each.ours for each in findings], person)
            state, history = self.decisions.on(key, person.id, mark)
            text = " ".join([*said, *map(reasons.of_values, headings, findings), *history])
            listed = name.source, name.row, person.id, name.text
            alerts.append(Alert(match.row, key or None, match.text, *listed, score, text, mark, state))
        return alerts
