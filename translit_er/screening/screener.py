"""The index of the listed persons, and the alerts that it gives for some customers."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from importlib.metadata import version
from typing import Any, NamedTuple

import pyarrow as pa

from translit_er.columns.headings import shortened
from translit_er.columns.texts import column_as_text
from translit_er.errors import InputError, warn
from translit_er.kernel.identity import identity
from translit_er.linkage.matches import Matcher
from translit_er.linkage.names import NO_NAME, distinct_names
from translit_er.linkage.records.date_field import DateField
from translit_er.linkage.scripts import count_lacking, warn_of_scripts
from translit_er.screening import policy, reasons
from translit_er.screening.cells import ids_of, values_of
from translit_er.screening.decisions import DIFFERENT, Decisions, fingerprint
from translit_er.screening.evidence import EvidenceColumn, Finding, kind_of
from translit_er.screening.listing import ALIAS, BORN, MAIN, WEAK, ListedName, Listing, Person
from translit_er.screening.search import Hit, NameSearch

_PREFERRED = {MAIN: 2, ALIAS: 1, WEAK: 0}


class Alert(NamedTuple):
    """Its fields are the columns of the result, but for the last three."""

    left_row: int
    left_id: str | None
    left_name: str
    right_list: str
    right_row: int
    right_id: str
    right_name: str
    score: float
    reasons: str
    fingerprint: str
    is_cleared: bool
    has_lapsed: bool
    is_confirmed: bool


_TYPES = {"left_row": pa.int64(), "right_row": pa.int64(), "score": pa.float64()}
SCHEMA = pa.schema([(heading, _TYPES.get(heading, pa.string())) for heading in Alert._fields[:-3]])
_NO_ALERTS = SCHEMA.empty_table()


def table_of(alerts: Sequence[Alert]) -> pa.Table:
    if not alerts:
        return _NO_ALERTS
    return pa.table(list(zip(*alerts, strict=True))[: len(SCHEMA)], schema=SCHEMA)


@dataclass(frozen=True)
class Customers:
    """`evidence` has a heading and its cells for each of the list's columns, and `ids` may be missing."""

    names: pa.Array
    ids: pa.ChunkedArray | None
    evidence: Sequence[tuple[str, pa.ChunkedArray]]
    date_order: str | None = None


class _Bearer(NamedTuple):
    listing: int
    person: Person
    name: ListedName


class _Match(NamedTuple):
    row: int
    bearer: _Bearer
    hit: Hit


class _Scored(NamedTuple):
    match: _Match
    score: float
    values: list[list[str]]
    findings: list[Finding]


def _kind(heading: str, stated: str | None, listings: Sequence[Listing]) -> str:
    having = [each for each in listings if heading in each.headings]
    if not having:
        raise InputError(
            f'{listings[0].source} has nothing to compare with the column "{heading}".'
            f' Published lists give only birth dates. If it holds those, say "{heading}:date",'
            f' or {{"{heading}": "date"}} in Python.'
        )
    texts = [
        text
        for each in having
        for person in each.persons.values()
        for text in person.values.get(each.headings[heading], ())
    ]
    if not texts:
        warn(f'no listed person has a value in the column "{heading}", so it is not used as evidence')
    is_born = any(each.headings[heading] == BORN for each in having)
    return stated or (DateField.kind if is_born else kind_of(texts) if texts else "text")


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
        self.matcher, self.decisions, self._listings, self._date_order = (
            matcher,
            decisions,
            listings,
            date_order,
        )
        bearers = [
            _Bearer(at, person, name)
            for at, listing in enumerate(listings)
            for person in listing.persons.values()
            for name in person.names
        ]
        texts = pa.array([each.name.text for each in bearers], pa.large_string())
        names = distinct_names(matcher.model, texts, matcher.threads)
        self._bearers: list[list[_Bearer]] = [[] for _ in range(len(names.texts))]
        for bearer, name in zip(bearers, names.name_of_row.tolist(), strict=True):
            if name != NO_NAME:
                self._bearers[name].append(bearer)
        self._counts = [self._count_names(at) for at in range(len(listings))]
        warn_of_scripts(count_lacking(matcher.model, names.texts, matcher.threads), "the list", stacklevel=3)
        self.columns = [
            EvidenceColumn(heading, _kind(heading, kind, listings), replace(matcher, threads=1))
            for heading, kind in evidence.items()
        ]
        self._search = NameSearch(matcher, names.texts)
        self._least = policy.least_bits(matcher.threshold) - sum(each.most_bits for each in self.columns)

    def _count_names(self, at: int) -> dict[str, int]:
        listing = self._listings[at]
        names = {
            (each.person.id, each.name.text) for some in self._bearers for each in some if each.listing == at
        }
        persons = {key for key, _ in names}
        if not persons:
            others = sum(listing.left_out.values())
            why = f": its {others:,} entries are of other kinds" if others else ""
            raise InputError(f"{listing.source} lists no person with a name{why}")
        if nameless := sorted(listing.persons.keys() - persons):
            warn(
                f"{listing.source} has no usable name for {len(nameless):,} of its persons, such as"
                f' "{shortened(nameless[0])}". They are not screened.'
            )
        return {"persons": len(persons), "names": len(names)}

    @property
    def settings(self) -> dict[str, Any]:
        """All but the customers that a result depends on."""
        lists = [
            {
                "layout": each.layout,
                "sha256": dict(each.digests),
                **counts,
                "left_out": dict(sorted((+each.left_out).items())),
            }
            for each, counts in zip(self._listings, self._counts, strict=True)
        ]
        return {
            "version": version("translit_er"),
            "model": identity(self.matcher.model),
            "threshold": self.matcher.threshold,
            "evidence": {each.heading: each.kind for each in self.columns},
            "lists": lists,
            "decisions": len(self.decisions.all),
        }

    def _best_names(self, hits: Mapping[tuple[int, int], Hit]) -> Iterator[tuple[int, _Bearer, Hit]]:
        """For each customer's name and listed person. Of equal names, the main one is shown."""
        best: dict[tuple[int, int, str], tuple[tuple[float, int, str], _Bearer, Hit]] = {}
        for (left, right), hit in hits.items():
            for bearer in self._bearers[right]:
                bits = hit.bits - policy.WEAK_ALIAS * (bearer.name.kind == WEAK)
                key, rank = (
                    (left, bearer.listing, bearer.person.id),
                    (bits, _PREFERRED[bearer.name.kind], bearer.name.text),
                )
                if bits >= self._least and (key not in best or rank > best[key][0]):
                    best[key] = rank, bearer, hit._replace(bits=bits)
        return ((left, bearer, hit) for (left, _, _), (_, bearer, hit) in best.items())

    def _matches(self, names: pa.Array, rows: Sequence[int]) -> tuple[list[_Match], list[int]]:
        rows_of: dict[str, list[int]] = {}
        texts = names.to_pylist()
        for row in rows:
            rows_of.setdefault(texts[row], []).append(row)
        hits, cut = self._search.find(pa.array(rows_of, pa.large_string()), self._least)
        groups = list(rows_of.values())
        matches = [
            _Match(row, bearer, hit) for left, bearer, hit in self._best_names(hits) for row in groups[left]
        ]
        return matches, [row for left in cut for row in groups[left]]

    def _listed_values(self, bearer: _Bearer, column: EvidenceColumn) -> list[str]:
        return bearer.person.values.get(self._listings[bearer.listing].headings.get(column.heading, ""), [])

    def alerts(self, customers: Customers, rows: Sequence[int]) -> tuple[list[Alert], list[int]]:
        """For those rows, which have usable names: all alerts, cleared or not, and the cut rows."""
        matches, cut = self._matches(customers.names, rows) if rows else ([], [])
        scored = self._scored(customers, matches) if matches else []
        return list(self._described(customers, scored)) if scored else [], cut

    def _scored(self, customers: Customers, matches: Sequence[_Match]) -> list[_Scored]:
        """Those that reach the threshold with their evidence, by customer and then by score."""
        places, orders = [each.row for each in matches], (customers.date_order, self._date_order)
        values = [
            values_of(cells.take(places), heading, "the customers") for heading, cells in customers.evidence
        ]
        findings = [
            column.compare(ours, [self._listed_values(each.bearer, column) for each in matches], orders)
            for column, ours in zip(self.columns, values, strict=True)
        ]
        scored = []
        for at, match in enumerate(matches):
            found = [each[at] for each in findings]
            score = policy.score_of(match.hit.bits + sum(each.bits for each in found))
            if score >= self.matcher.threshold:
                scored.append(_Scored(match, score, [each[at] for each in values], found))
        scored.sort(
            key=lambda each: (
                each.match.row,
                -each.score,
                each.match.bearer.person.id,
                each.match.bearer.name.source,
            )
        )
        return scored

    def _of_names(self, texts: Sequence[str], matches: Sequence[_Match]) -> Iterator[list[str]]:
        model, listed = self.matcher.model, [each.bearer.name.text for each in matches]
        whole = [at for at, each in enumerate(matches) if not each.hit.comparison]
        explained = reasons.explained(model, [texts[at] for at in whole], [listed[at] for at in whole])
        written = reasons.spellings(model, [*texts, *listed])
        for at, (_, (_, person, name), hit) in enumerate(matches):
            pairing = reasons.pairing_of(hit.comparison) if hit.comparison else next(explained)
            yield list(reasons.of_names(texts[at], name, person, pairing, written[at :: len(texts)]))

    def _described(self, customers: Customers, scored: Sequence[_Scored]) -> Iterator[Alert]:
        places = [each.match.row for each in scored]
        texts = customers.names.take(places).to_pylist()
        ids = (
            [""] * len(places)
            if customers.ids is None
            else ids_of(column_as_text(customers.ids.take(places), "id"))
        )
        of_names = self._of_names(texts, [each.match for each in scored])
        for (match, score, values, findings), text, key, said in zip(
            scored, texts, ids, of_names, strict=True
        ):
            _, person, name = match.bearer
            for (heading, _), column, ours, finding in zip(
                customers.evidence, self.columns, values, findings, strict=True
            ):
                said.append(
                    reasons.of_values(heading, ours, self._listed_values(match.bearer, column), finding)
                )
            mark = fingerprint(key, text, values, person)
            decision = self.decisions.on(mark) if key else None
            lapsed = None if decision else self.decisions.lapsed(key, person.id)
            said += (
                [f"{decision}."]
                if decision
                else [f"{lapsed}, but an entry has changed since."]
                if lapsed
                else []
            )
            is_cleared = bool(decision and decision.verdict == DIFFERENT)
            listed = name.source, name.row, person.id, name.text
            states = is_cleared, bool(lapsed), bool(decision) and not is_cleared
            yield Alert(match.row, key or None, text, *listed, score, " ".join(said), mark, *states)
