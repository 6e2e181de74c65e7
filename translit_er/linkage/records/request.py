"""The arguments about evidence, checked before any work is done."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import pyarrow as pa

from translit_er.columns.headings import Headings, as_headings, find_heading
from translit_er.errors import InputError
from translit_er.files import StrPath
from translit_er.linkage.records.kinds import Evidence, stated_kinds
from translit_er.linkage.records.weights import Weights
from translit_er.linkage.records.weights_file import load_weights, save_weights
from translit_er.linkage.values import BySide, Column, Side, normalised


@dataclass(frozen=True)
class EvidenceColumn:
    """Its heading in each table, and its kind unless that is to be guessed."""

    headings: Sequence[str]
    kind: str | None

    @property
    def heading(self) -> str:
        return self.headings[0]

    def normalised(self, tables: Mapping[Side, pa.Table]) -> BySide:
        return {
            side: normalised(table[heading], Column(heading, side, "evidence"))
            for (side, table), heading in zip(tables.items(), self.headings, strict=True)
        }


def _columns(
    tables: Mapping[Side, pa.Table], evidence: Evidence | None, right: Headings | None, saved: Weights | None
) -> list[EvidenceColumn]:
    """Saved weights settle the kinds that are not stated."""
    known = saved.kinds if saved else {}
    kinds = stated_kinds(evidence)
    theirs = as_headings(right, "right_evidence") or list(kinds)
    if len(theirs) != len(kinds):
        raise InputError("right_evidence needs one column for each of evidence, in the same order")
    columns: dict[str, EvidenceColumn] = {}
    for (ours, kind), other in zip(kinds.items(), theirs, strict=True):
        headings = [
            find_heading(table.column_names, wanted, side.role)
            for (side, table), wanted in zip(tables.items(), (ours, other), strict=False)
        ]
        if headings[0] in columns:
            raise InputError(f'the column "{headings[0]}" is given twice as evidence')
        columns[headings[0]] = EvidenceColumn(headings, kind or known.get(headings[0]))
    return list(columns.values())


@dataclass(frozen=True)
class Request:
    columns: Sequence[EvidenceColumn]
    weights: Weights | None
    destination: StrPath | None

    @staticmethod
    def of(
        tables: Mapping[Side, pa.Table],
        evidence: Evidence | None,
        right_evidence: Headings | None,
        source: StrPath | None,
        destination: StrPath | None,
    ) -> "Request":
        saved = None if source is None else load_weights(source)
        columns = _columns(tables, evidence, right_evidence, saved)
        return Request(columns, saved, destination)

    def check_needs_none(self) -> None:
        """For a run that has no evidence."""
        if self.weights or self.destination is not None:
            raise InputError("weights are those of evidence, and no column is given as evidence")

    def save(self, weights: Weights) -> None:
        if self.destination is not None:
            save_weights(weights, self.destination)
