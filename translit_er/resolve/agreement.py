"""`must_agree`: two rows stay apart where both have a value and the values differ."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from translit_er.arrow import is_text, plain
from translit_er.errors import InputError
from translit_er.graph import Integers
from translit_er.resolve.matches import Matches
from translit_er.resolve.names import NO_NAME

MISSING = -1


def _comparable(columns: Sequence[pa.ChunkedArray]) -> pa.ChunkedArray:
    """The columns end to end, in one type. Blank text and NaN are missing values."""
    tables = [pa.table({"value": plain(column)}) for column in columns]
    try:
        values = pa.concat_tables(tables, promote_options="permissive")["value"]
    except pa.ArrowTypeError:
        # A date in one file meets its ISO text in another.
        values = pa.chunked_array(
            [chunk for table in tables for chunk in table["value"].cast(pa.large_string()).chunks]
        )
    if is_text(values.type):
        values = pc.utf8_trim_whitespace(values)
        return pc.if_else(pc.equal(values, ""), None, values)
    return pc.if_else(pc.is_nan(values), None, values) if pa.types.is_floating(values.type) else values


def value_codes(name: str, columns: Sequence[pa.ChunkedArray]) -> NDArray[np.int32]:
    """Numbers the values of the columns, end to end, in sorted order."""
    try:
        values = _comparable(columns)
        if values.null_count == len(values):
            return np.full(len(values), MISSING, np.int32)
        ranks = np.asarray(pc.rank(values, tiebreaker="dense"), np.int32)
    except pa.ArrowException as error:
        kinds = " and ".join(dict.fromkeys(str(column.type) for column in columns))
        raise InputError(f'the column "{name}" holds {kinds}, which must_agree cannot compare') from error
    return np.where(np.asarray(values.is_valid()), ranks, np.int32(MISSING))


@dataclass(frozen=True)
class Nodes:
    """The distinct combinations of a name and must-agree values, sorted. Rows without a name have none."""

    name: Integers
    values: NDArray[np.int32]
    node_of_row: Integers

    def first_of_each_name(self) -> Integers:
        """With the number of nodes at the end."""
        return np.searchsorted(self.name, np.arange(self.name.max(initial=NO_NAME) + 2))


def nodes_of(name_of_row: Integers, codes: Sequence[NDArray[np.int32]]) -> Nodes:
    keys = np.column_stack([name_of_row, *codes])
    rows = np.flatnonzero(name_of_row != NO_NAME)
    rows = rows[np.lexsort(keys[rows].T[::-1])]
    is_new = np.diff(keys[rows], axis=0, prepend=NO_NAME - 1).any(axis=1)
    node_of_row = np.full(len(name_of_row), NO_NAME)
    node_of_row[rows] = np.cumsum(is_new) - 1
    return Nodes(name_of_row[rows[is_new]], keys[rows[is_new], 1:].astype(np.int32), node_of_row)


def _tree(nodes: Nodes, first: int, stop: int) -> dict[int, Any]:
    """Nested by the value in each column, with a node at each leaf."""
    root: dict[int, Any] = {}
    for node, (*path, last) in enumerate(nodes.values[first:stop].tolist(), first):
        branch = root
        for value in path:
            branch = branch.setdefault(value, {})
        branch[last] = node
    return root


def _agreeing_leaves(left: Any, right: Any) -> Iterator[tuple[int, int]]:
    if isinstance(left, int):
        yield left, right
        return
    for value, branch in left.items():
        for other in right if value == MISSING else (value, MISSING):
            if other in right:
                yield from _agreeing_leaves(branch, right[other])


def agreeing(matches: Matches, left: Nodes, right: Nodes) -> Matches:
    """Turns matches of names into matches of their nodes whose values agree."""
    firsts = left.first_of_each_name(), right.first_of_each_name()
    is_single = (np.diff(firsts[0])[matches.left] == 1) & (np.diff(firsts[1])[matches.right] == 1)
    singles = Matches(firsts[0][matches.left], firsts[1][matches.right], matches.scores).take(is_single)
    a, b = left.values[singles.left], right.values[singles.right]
    singles = singles.take(((a == b) | (a == MISSING) | (b == MISSING)).all(axis=1))

    # A common name has thousands of birth dates: trees avoid trying each against each.
    @cache
    def tree(side: int, name: int) -> dict[int, Any]:
        return _tree((left, right)[side], *firsts[side][name : name + 2].tolist())

    others = np.flatnonzero(~is_single)
    found = [
        (*pair, match)
        for match, a_name, b_name in zip(
            others, matches.left[others].tolist(), matches.right[others].tolist(), strict=True
        )
        for pair in _agreeing_leaves(tree(0, a_name), tree(1, b_name))
    ]
    left_nodes, right_nodes, sources = np.array(found, np.intp).reshape(-1, 3).T
    return Matches.joined([singles, Matches(left_nodes, right_nodes, matches.scores[sources])])


def confirmations(matches: Matches, left: Nodes, right: Nodes) -> Integers:
    """For each match of nodes, the number of columns in which both have a value."""
    return np.asarray(
        ((left.values[matches.left] != MISSING) & (right.values[matches.right] != MISSING)).sum(axis=1)
    )
