"""`must_agree`: two rows stay apart where both have a value and the values differ."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from translit_er.graph import Integers
from translit_er.linkage.matches import Matches
from translit_er.linkage.names import NO_NAME

MISSING = -1
EQUAL_PARTNERS = 8

# One name's nodes with their values, by the columns in which they have a value.
_Patterns: TypeAlias = dict[frozenset[int], list[tuple[int, list[int]]]]


@dataclass(frozen=True)
class Nodes:
    """The distinct combinations of a name and must-agree values, sorted. Rows without a name have none."""

    name: Integers
    values: NDArray[np.int32]
    node_of_row: Integers

    def first_of_each_name(self) -> Integers:
        """With the number of nodes at the end."""
        return np.searchsorted(self.name, np.arange(self.name.max(initial=NO_NAME) + 2))


def nodes_of(name_of_row: Integers, columns: Sequence[NDArray[np.int32]]) -> Nodes:
    keys = np.column_stack([name_of_row, *columns])
    rows = np.flatnonzero(name_of_row != NO_NAME)
    rows = rows[np.lexsort(keys[rows].T[::-1])]
    is_new = np.diff(keys[rows], axis=0, prepend=NO_NAME - 1).any(axis=1)
    node_of_row = np.full(len(name_of_row), NO_NAME)
    node_of_row[rows] = np.cumsum(is_new) - 1
    return Nodes(name_of_row[rows[is_new]], keys[rows[is_new], 1:].astype(np.int32), node_of_row)


def _by_pattern(nodes: Nodes, first: int, stop: int) -> _Patterns:
    patterns: _Patterns = {}
    for node, values in enumerate(nodes.values[first:stop].tolist(), first):
        filled = frozenset(column for column, value in enumerate(values) if value != MISSING)
        patterns.setdefault(filled, []).append((node, values))
    return patterns


def _agreeing_pairs(left: _Patterns, right: _Patterns, most: int) -> Iterator[tuple[int, int]]:
    """A hash join for each two patterns, on the columns that both have."""
    for (left_columns, lefts), (right_columns, rights) in product(left.items(), right.items()):
        shared = sorted(left_columns & right_columns)
        partners: dict[tuple[int, ...], list[int]] = {}
        for node, values in rights:
            partners.setdefault(tuple(values[column] for column in shared), []).append(node)
        for node, values in lefts:
            for partner in partners.get(tuple(values[column] for column in shared), [])[:most]:
                yield node, partner


def agreeing(matches: Matches, left: Nodes, right: Nodes, most: int) -> Matches:
    """Turns matches of names into matches of their nodes whose values agree.

    A common name has thousands of birth dates, which all agree with a missing one. Of such equally
    good partners a left node gets only the `most` first.
    """
    firsts = left.first_of_each_name(), right.first_of_each_name()
    is_single = (np.diff(firsts[0])[matches.left] == 1) & (np.diff(firsts[1])[matches.right] == 1)
    singles = Matches(firsts[0][matches.left], firsts[1][matches.right], matches.scores).take(is_single)
    a, b = left.values[singles.left], right.values[singles.right]
    singles = singles.take(((a == b) | (a == MISSING) | (b == MISSING)).all(axis=1))

    @cache
    def patterns(side: int, name: int) -> _Patterns:
        return _by_pattern((left, right)[side], *firsts[side][name : name + 2].tolist())

    others = np.flatnonzero(~is_single)
    found = [
        (*pair, match)
        for match, a_name, b_name in zip(
            others, matches.left[others].tolist(), matches.right[others].tolist(), strict=True
        )
        for pair in _agreeing_pairs(patterns(0, a_name), patterns(1, b_name), most)
    ]
    left_nodes, right_nodes, sources = np.array(found, np.intp).reshape(-1, 3).T
    return Matches.joined([singles, Matches(left_nodes, right_nodes, matches.scores[sources])])


def confirmations(matches: Matches, left: Nodes, right: Nodes) -> Integers:
    """For each match of nodes, how many parts of values both have."""
    return np.asarray(
        ((left.values[matches.left] != MISSING) & (right.values[matches.right] != MISSING)).sum(axis=1)
    )
