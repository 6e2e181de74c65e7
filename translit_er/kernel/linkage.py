"""The steps of the kernel's driver, which blocks, scores and clusters. csrc/linkage says what each does."""

from collections.abc import Iterator
from typing import Any, NamedTuple, Protocol, TypeAlias

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from translit_er.errors import InputError
from translit_er.graph import Integers
from translit_er.kernel._native import ffi, lib
from translit_er.kernel.columns import PARSED, Column, pointer
from translit_er.kernel.job import Job, numbers, viewed
from translit_er.kernel.model import status_text
from translit_er.kernel.values import Values

# Left ends, right ends and scores.
PairColumns: TypeAlias = tuple[Integers, Integers, NDArray[np.float64]]

EQUAL_PARTNERS: int = lib.TER_EQUAL_PARTNERS
NAMES_PER_WAVE: int = lib.TER_NAMES_PER_WAVE
_PAIR = np.dtype([("left", np.uint32), ("right", np.uint32), ("score", np.float64)])


class Pairs(Protocol):
    def __iter__(self) -> Iterator[NDArray[Any]]:
        """As in `PairColumns`."""


class NodeSet(Protocol):
    @property
    def name(self) -> Integers: ...
    @property
    def values(self) -> Values: ...
    @property
    def row_counts(self) -> Integers: ...
    @property
    def node_of_row(self) -> Integers: ...


def lent_column(job: Job, texts: pa.Array) -> Any:
    return job.keep(Column(texts)).pointer


def lent_pairs(job: Job, pairs: Pairs) -> list[Any]:
    """The fields of a `ter_pairs`."""
    left, right, scores = pairs
    items = np.empty(len(left), _PAIR)
    items["left"], items["right"], items["score"] = left, right, scores
    return [job.keep(pointer("ter_pair", items)), len(items)]


def lent_nodes(job: Job, nodes: NodeSet) -> Any:
    by_node = job.lend(nodes.name, np.uint32), job.lend(nodes.row_counts, np.uint32)
    by_row = len(nodes.node_of_row), job.lend(nodes.node_of_row, np.int32)
    return job.new("ter_node_set", [nodes.values.lent_to(job)[0], *by_node, *by_row])


def columns_of(pairs: Any) -> PairColumns:
    items = viewed(pairs.items, pairs.count, _PAIR)
    return items["left"].astype(np.int64), items["right"].astype(np.int64), items["score"].copy()


class Distinct(NamedTuple):
    """All but `name_of_row` are rows."""

    examples: NDArray[np.intp]
    name_of_row: NDArray[np.intp]
    too_long: NDArray[np.intp]
    placeholders: NDArray[np.intp]


def distinct_names(job: Job, column: pa.Array) -> Distinct:
    statuses = np.zeros(len(column), np.uint8)
    names = job.run(
        lib.ter_distinct_names, lent_column(job, column), len(column), pointer("uint8_t", statuses)
    )
    if (broken := np.flatnonzero(statuses == lib.TER_BAD_UTF8)).size:
        raise InputError(f"row {broken[0]}: {status_text(lib.TER_BAD_UTF8)}")
    return Distinct(
        numbers(names.examples, names.count, np.uint32),
        numbers(names.of_row, len(column), np.int32),
        np.flatnonzero(statuses == lib.TER_TOO_LONG),
        np.flatnonzero(statuses == lib.TER_PLACEHOLDER_ROW),
    )


def parsed_names(job: Job, names: pa.Array) -> pa.Array:
    if names.type == PARSED:
        return names
    column = Column(names)
    return job.texts(job.run(lib.ter_parsed_names, column.pointer, len(names)), len(names), PARSED)


def _found(matches: Any, count: int) -> tuple[PairColumns, Integers]:
    return columns_of(matches.pairs), np.flatnonzero(viewed(matches.is_cut, count, np.bool_))


def match_between(
    job: Job, queries: pa.Array, directory: pa.Array, candidates: int, widen: bool
) -> tuple[PairColumns, Integers]:
    """With the queries that were cut."""
    sides = lent_column(job, queries), len(queries), lent_column(job, directory), len(directory)
    return _found(job.run(lib.ter_match_between, *sides, candidates, widen), len(queries))


def match_within(job: Job, names: pa.Array, candidates: int, wave: int) -> tuple[PairColumns, Integers]:
    matches = job.run(lib.ter_match_within, lent_column(job, names), len(names), candidates, wave)
    return _found(matches, len(names))


def unordered(pairs: Pairs) -> PairColumns:
    job = Job()
    return columns_of(job.run(lib.ter_unordered, lent_pairs(job, pairs)))


def node_of_rows(name_of_row: Integers, values: Values) -> NDArray[np.intp]:
    job = Job()
    nodes = job.run(lib.ter_nodes_of, job.lend(name_of_row, np.int32), values.lent_to(job))
    return numbers(nodes.of_row, len(name_of_row), np.int32)


def _for_sides(function: Any, pairs: Pairs, left: NodeSet, right: NodeSet, *rest: int) -> PairColumns:
    job = Job()
    sides = lent_nodes(job, left), lent_nodes(job, right)
    return columns_of(job.run(function, lent_pairs(job, pairs), *sides, *rest))


def agreeing(of_names: Pairs, left: NodeSet, right: NodeSet, most: int) -> PairColumns:
    return _for_sides(lib.ter_agreeing, of_names, left, right, most, True)


def best_rows(of_names: Pairs, left: NodeSet, right: NodeSet, limit: int) -> PairColumns:
    return _for_sides(lib.ter_best_rows, of_names, left, right, limit)


def ranked_rows(of_nodes: Pairs, left: NodeSet, right: NodeSet, limit: int) -> PairColumns:
    return _for_sides(lib.ter_ranked_rows, of_nodes, left, right, limit, False)


def person_ids(labels: Integers, nodes: NodeSet) -> Integers:
    """Numbers persons from 1 in the order of their names. Rows without a name follow, each alone."""
    job = Job()
    ids = job.run(lib.ter_person_ids, lent_nodes(job, nodes), job.lend(labels, np.uint32))
    return numbers(ids, len(nodes.node_of_row), np.int32)


def canonical_rows(column: pa.Array, nodes: NodeSet, ids: Integers, has_name: NDArray[np.bool_]) -> Integers:
    """For each row, the one with its person's most presentable spelling; of those, the commonest."""
    job = Job()
    given = lent_column(job, column), lent_nodes(job, nodes), job.lend(ids, np.int32)
    rows = job.run(lib.ter_canonical_rows, *given, ffi.NULL, job.lend(has_name, np.bool_))
    return numbers(rows, len(column), np.uint32)


def blemishes(names: pa.Array) -> Integers:
    """A number for each name: the lower, the fitter it is to show."""
    column = Column(names)
    return np.array(
        [lib.ter_blemishes(lib.ter_column_text(column.pointer, row)) for row in range(len(names))], int
    )
