"""Rows with one name and the same must-agree values are one node."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from translit_er.graph import Integers
from translit_er.kernel import linkage
from translit_er.kernel.values import Values
from translit_er.linkage.matches import Matches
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


def nodes_of(name_of_row: Integers, values: Values) -> Nodes:
    node_of_row = linkage.node_of_rows(name_of_row, values)
    rows = np.flatnonzero(node_of_row != NO_NAME)
    row_counts = np.bincount(node_of_row[rows])
    examples = np.zeros(len(row_counts), np.intp)
    examples[node_of_row[rows]] = rows
    return Nodes(name_of_row[examples], values.take(examples), row_counts, node_of_row)


def agreeing(of_names: Matches, left: Nodes, right: Nodes, most: int = linkage.EQUAL_PARTNERS) -> Matches:
    """The matches of the nodes whose values agree. Of equally good partners, a left node gets only `most`."""
    return Matches(*linkage.agreeing(of_names, left, right, most))
