"""Reduces rows to records: the distinct ones, in an order that does not depend on the rows' order."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from translit_er.graph import Integers
from translit_er.kernel.forest import MISSING, Values
from translit_er.linkage.matches import Matcher
from translit_er.linkage.names import DistinctNames
from translit_er.linkage.nodes import Nodes
from translit_er.linkage.records.fields import Field
from translit_er.linkage.records.kinds import (
    KINDS,
    guessed_kind,
    is_of_use,
    read_values,
)
from translit_er.linkage.records.name_field import NameField
from translit_er.linkage.records.request import EvidenceColumn
from translit_er.linkage.values import Side


@dataclass(frozen=True)
class Records:
    """A row with neither a name nor a value has no node. `sides` has each record's table, from 0."""

    name: NameField
    others: Sequence[Field]
    nodes: Nodes
    sides: Integers

    @property
    def fields(self) -> list[Field]:
        return [self.name, *self.others]


def records_of(
    matcher: Matcher,
    tables: Mapping[Side, pa.Table],
    names: DistinctNames,
    columns: Sequence[EvidenceColumn],
    must_agree: Values,
) -> Records:
    """`names` and `must_agree` are for the tables' rows, end to end."""
    sizes = list(map(len, tables.values()))
    name, others = NameField(names.texts, names.name_of_row, matcher), list[Field]()
    for column in columns:
        values = read_values(tables, column.headings, np.split(names.name_of_row, np.cumsum(sizes)[:-1]))
        field = KINDS[column.kind or guessed_kind(values)](column.headings[0], values, matcher)
        if is_of_use(field, values, sum(sizes)):
            others.append(field)

    side_of_row = np.repeat(np.arange(len(sizes)), sizes)
    known = np.column_stack([field.codes for field in (name, *others)])
    keys, rows = (
        np.column_stack([known, must_agree.codes, side_of_row]),
        np.flatnonzero((known != MISSING).any(axis=1)),
    )
    rows = rows[np.lexsort(keys[rows].T[::-1])]
    is_new = np.diff(keys[rows], axis=0, prepend=MISSING - 1).any(axis=1)
    node_of_row, firsts = np.full(len(keys), MISSING), rows[is_new]
    node_of_row[rows] = np.cumsum(is_new) - 1
    nodes = Nodes(name.codes[firsts], must_agree.take(firsts), np.bincount(node_of_row[rows]), node_of_row)
    return Records(
        name.of_rows(firsts), [field.of_rows(firsts) for field in others], nodes, side_of_row[firsts]
    )
