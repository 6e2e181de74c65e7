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
from translit_er.linkage.records.kinds import ReadColumn, read_column
from translit_er.linkage.records.name_field import NameField
from translit_er.linkage.records.request import EvidenceColumn
from translit_er.linkage.values import BySide


@dataclass(frozen=True)
class Records:
    """A row with neither a name nor a value has no node. `sides` has each record's table, from 0."""

    name: NameField
    others: Sequence[Field]
    nodes: Nodes
    sides: Integers
    table_sizes: Sequence[int]

    @property
    def fields(self) -> list[Field]:
        return [self.name, *self.others]


def read_columns(
    matcher: Matcher, values: Mapping[str, BySide], columns: Sequence[EvidenceColumn], names: DistinctNames
) -> list[ReadColumn]:
    """`values` are the normalised ones, and `names` are for the tables' rows, end to end."""
    return [
        read_column(matcher, each.heading, each.kind, values[each.heading], names.name_of_row)
        for each in columns
    ]


def records_of(
    matcher: Matcher,
    names: DistinctNames,
    columns: Sequence[ReadColumn],
    must_agree: Values,
    table_sizes: Sequence[int],
    owners: Integers | None = None,
) -> Records:
    """All are for the tables' rows, end to end. Equal rows of different `owners` stay different records."""
    name = NameField(names.texts, names.name_of_row, matcher)
    others = [each.field for each in columns if not each.fault]
    side_of_row = np.repeat(np.arange(len(table_sizes)), table_sizes)
    known = np.column_stack([field.codes for field in (name, *others)])
    keys = np.column_stack([known, must_agree.codes, side_of_row if owners is None else owners])
    rows = np.flatnonzero((known != MISSING).any(axis=1))
    rows = rows[np.lexsort(keys[rows].T[::-1])]
    is_new = np.diff(keys[rows], axis=0, prepend=MISSING - 1).any(axis=1)
    node_of_row, firsts = np.full(len(keys), MISSING), rows[is_new]
    node_of_row[rows] = np.cumsum(is_new) - 1
    nodes = Nodes(name.codes[firsts], must_agree.take(firsts), np.bincount(node_of_row[rows]), node_of_row)
    # Reading the values leaves Arrow with much free memory, which NumPy cannot use.
    pa.default_memory_pool().release_unused()
    of_records = [field.of_rows(firsts) for field in others]
    return Records(name.of_rows(firsts), of_records, nodes, side_of_row[firsts], table_sizes)
