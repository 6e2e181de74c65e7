"""Rows with one name and the same must-agree values are one node."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from translit_er.graph import Integers
from translit_er.kernel.forest import Values
from translit_er.linkage.names import NO_NAME


@dataclass(frozen=True)
class Nodes:
    """Sorted by name and values. Rows without a name have no node."""

    name: Integers
    values: Values
    row_counts: Integers
    node_of_row: Integers

    def __len__(self) -> int:
        return len(self.name)

    @cached_property
    def bits(self) -> NDArray[np.float64]:
        """For each node and column, how much it tells to share its value."""
        return self.values.bits[self.values.codes]

    def take(self, nodes: Integers) -> "Nodes":
        """Each as a row of its own. They have to stay sorted."""
        return Nodes(self.name[nodes], self.values.take(nodes), self.row_counts[nodes], np.arange(len(nodes)))

    def first_of_each_name(self) -> Integers:
        """With the number of nodes at the end."""
        return np.searchsorted(self.name, np.arange(self.name.max(initial=NO_NAME) + 2))


def nodes_of(name_of_row: Integers, values: Values) -> Nodes:
    keys = np.column_stack([name_of_row, values.codes])
    rows = np.flatnonzero(name_of_row != NO_NAME)
    rows = rows[np.lexsort(keys[rows].T[::-1])]
    is_new = np.diff(keys[rows], axis=0, prepend=NO_NAME - 1).any(axis=1)
    node_of_row = np.full(len(name_of_row), NO_NAME)
    node_of_row[rows] = np.cumsum(is_new) - 1
    firsts = rows[is_new]
    return Nodes(name_of_row[firsts], values.take(firsts), np.bincount(node_of_row[rows]), node_of_row)
