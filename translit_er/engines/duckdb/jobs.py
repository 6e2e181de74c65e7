"""What the macros call where the extension is not loaded, and for evidence: the resolver."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from translit_er.kernel.model import Model
from translit_er.linkage.records.kinds import KINDS
from translit_er.linkage.resolver import PERSON_COLUMNS, Resolver


class _AsInSql(Resolver):
    """The extension does not look for inflected names, and both routes must give the same persons."""

    _notices_inflection = False


@dataclass(frozen=True)
class _Request:
    resolver: Resolver
    must_agree: list[str]
    evidence: dict[str, str | None]
    weighed: list[str]
    date_order: str | None

    @staticmethod
    def of(model: Model, *arguments: pa.ChunkedArray) -> "_Request":
        threshold, must_agree, evidence, date_order, threads = (each[0].as_py() for each in arguments)
        split = (each.rpartition(":") for each in evidence)
        kinds = [
            (a, kind) if colon and kind in KINDS else (a + colon + kind, None) for a, colon, kind in split
        ]
        resolver = _AsInSql(threshold, model=model, threads=threads)
        return _Request(resolver, must_agree, dict(kinds), [each for each, _ in kinds], date_order or None)

    @property
    def name(self) -> str:
        """Longer than any other heading."""
        return "".join([*self.must_agree, *self.weighed, "name"])

    def table(self, rows: pa.ChunkedArray) -> pa.Table:
        numbered, headings = pc.list_flatten(rows), [self.name, *self.must_agree, *self.weighed]
        cells = pc.list_flatten(pc.struct_field(numbered, "cells"))
        starts = np.argsort(pc.struct_field(numbered, "place").to_numpy()) * len(headings)
        return pa.table({heading: cells.take(starts + at) for at, heading in enumerate(headings)})


def _result(found: pa.Table) -> pa.Array:
    columns = [pa.array(np.arange(len(found))), *(each.combine_chunks() for each in found.columns)]
    items = pa.StructArray.from_arrays(columns, ["place", *found.column_names])
    remarks = pa.array([[]], pa.list_(pa.string()))
    return pa.StructArray.from_arrays(
        [pa.ListArray.from_arrays([0, len(items)], items), remarks], ["found", "remarks"]
    )


def dedupe(model: Model, rows: pa.ChunkedArray, *options: pa.ChunkedArray) -> pa.Array:
    asked = _Request.of(model, *options)
    persons = asked.resolver.dedupe(
        asked.table(rows), asked.name, asked.must_agree, date_order=asked.date_order, evidence=asked.evidence
    )
    return _result(persons.select(PERSON_COLUMNS))


def link(
    model: Model,
    left: pa.ChunkedArray,
    right: pa.ChunkedArray,
    limit: pa.ChunkedArray,
    *options: pa.ChunkedArray,
) -> pa.Array:
    asked = _Request.of(model, *options)
    links = asked.resolver.link(
        asked.table(left),
        asked.table(right),
        asked.name,
        limit[0].as_py(),
        must_agree=asked.must_agree,
        date_order=asked.date_order,
        evidence=asked.evidence,
    )
    return _result(links.select(["left_row", "right_row", "score"]))
