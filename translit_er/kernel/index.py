"""The kernel's index of blocking signatures."""

from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from translit_er.errors import InputError
from translit_er.kernel._native import ffi, lib
from translit_er.kernel.columns import Column, collect, in_parallel, joined, pointer, ranges
from translit_er.kernel.job import Job
from translit_er.kernel.model import Model, check, handle_of

MOST_NAMES: int = 2**lib.TER_INDEX_ROW_BITS
POSTINGS_READ: int = lib.TER_INDEX_BUDGET
_NAMES_PER_CALL = 4096
CANDIDATES: int = lib.TER_CANDIDATES
LOOKED_AT_FOR_EACH: int = lib.TER_LOOKED_AT_FOR_EACH


class Postings(NamedTuple):
    """What an index is made of: the entries of `entries_of`, and by row the outlines of `outlines_of`."""

    entries: NDArray[np.uint64]
    outlines: NDArray[np.uint64]


class Candidates(NamedTuple):
    """`table` has a name's row, an indexed row and their weight. Too many rows have the `cut` names' keys."""

    table: NDArray[np.uint32]
    cut: NDArray[np.intp]


class Bounds(NamedTuple):
    """A `ter_blocking`."""

    size: int
    candidates: int
    reach: int
    takes_all: bool
    is_wide: bool
    crowded: int


def bounds_of(size: int, candidates: int) -> Bounds:
    found = lib.ter_blocking_of(size, candidates)
    return Bounds(*(getattr(found, field) for field in Bounds._fields))


def candidates_for_link(size: int) -> int:
    return int(lib.ter_candidates_for_link(size))


def entries_of(
    model: Model, names: pa.Array, threads: int | None, rows: NDArray[np.uint64] | None = None
) -> NDArray[np.uint64]:
    """One for each signature of each name: its key (32 bits), its faintness (4) and the name's row (28).

    `rows` numbers the names otherwise than from 0.
    """
    if (count := len(names) if rows is None else int(rows.max(initial=0)) + 1) > MOST_NAMES:
        raise InputError(f"an index holds at most {MOST_NAMES:,} distinct names, not {count:,}")
    column = Column(names)

    def of_span(span: tuple[int, int]) -> NDArray[Any]:
        found = collect(
            lambda out: lib.ter_index_postings(handle_of(model), column.pointer, *span, out), np.uint64
        )
        if rows is not None:
            places = found & np.uint64(MOST_NAMES - 1)
            found ^= places ^ rows[places]
        return found

    return joined(in_parallel(of_span, ranges(len(names), _NAMES_PER_CALL), threads))


def outlines_of(model: Model, names: pa.Array, threads: int | None) -> NDArray[np.uint64]:
    """64 bits for each name, which are nearly the same for its other spellings."""
    column, outlines = Column(names), np.zeros(len(names), np.uint64)

    def fill(span: tuple[int, int]) -> None:
        lib.ter_index_outlines(handle_of(model), column.pointer, *span, pointer("uint64_t", outlines))

    list(in_parallel(fill, ranges(len(names), _NAMES_PER_CALL), threads))
    return outlines


def postings_of(model: Model, names: pa.Array, threads: int | None) -> Postings:
    return Postings(entries_of(model, names, threads), outlines_of(model, names, threads))


class Index:
    """Finds the names that share signatures with a name and look like it. It sorts the entries in place."""

    def __init__(self, model: Model, postings: Postings) -> None:
        self._model, (self._entries, self._outlines) = model, postings
        self._job = job = Job()
        given = pointer("uint64_t", self._entries), len(self._entries), pointer("uint64_t", self._outlines)
        self._index = job.new("ter_index", job.run(lib.ter_index_of, *given))

    def candidates(self, names: pa.Array, rows: tuple[int, int], limit: int, wide: bool) -> Candidates:
        """At most `limit` for each name in that range. Only a `wide` search takes those of little promise."""
        column, model, is_cut = Column(names), handle_of(self._model), np.zeros(rows[1] - rows[0], np.bool_)
        asked = model, self._index, column.pointer, *rows, limit, wide, pointer("bool", is_cut)
        table = collect(lambda out: lib.ter_index_search(*asked, out), np.uint32)
        return Candidates(table.reshape(-1, 3), rows[0] + np.flatnonzero(is_cut))

    def search(self, names: pa.Array, rows: tuple[int, int], limit: int) -> NDArray[np.uint32]:
        """The pairs of rows that a wide search finds."""
        return self.candidates(names, rows, limit, wide=True).table[:, :2]


def shortlist(
    model: Model, queries: pa.Array, directory: pa.Array, table: NDArray[np.uint32], wanted: int
) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """Which candidates are worth a score, and which of those are close. `table` is that of `Candidates`."""
    columns, standings = (Column(queries), Column(directory)), np.empty(len(table), np.uint8)
    asked = pointer("ter_candidate", np.ascontiguousarray(table)), len(table), wanted
    sides = (column.pointer for column in columns)
    check(lib.ter_shortlist(handle_of(model), *sides, *asked, pointer("uint8_t", standings)))
    return standings != lib.TER_PASSED_OVER, standings == lib.TER_CLOSE


def narrow(
    model: Model, bounds: Bounds, queries: pa.Array, directory: pa.Array, found: Candidates
) -> Candidates:
    if not len(table := found.table.copy()):
        return found
    columns, count, first = (
        (Column(queries), Column(directory)),
        ffi.new("size_t *", len(table)),
        table[:, 0].min(),
    )
    is_cut = np.zeros(table[:, 0].max() - first + 1, np.bool_)
    given = ffi.new("ter_blocking *", bounds), *(column.pointer for column in columns)
    check(
        lib.ter_narrow(
            handle_of(model), *given, pointer("ter_candidate", table), count, first, pointer("bool", is_cut)
        )
    )
    return Candidates(table[: count[0]], np.union1d(found.cut, first + np.flatnonzero(is_cut)))


def keys_read(model: Model, sizes: NDArray[np.uint64], names: pa.Array) -> NDArray[np.uint64]:
    """The keys whose blocks a search for the names reads. An index of only those finds the same rows.

    `sizes` has an entry for each block: its key and its number of postings, 32 bits each.
    """
    index, column = Index(model, Postings(sizes, np.empty(0, np.uint64))), Column(names)
    is_read = np.zeros(len(sizes), np.bool_)
    lib.ter_index_plan(handle_of(model), index._index, column.pointer, len(names), pointer("bool", is_read))
    return index._entries[is_read] >> np.uint64(32)
