"""The kernel's index of blocking signatures."""

from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from translit_er.errors import InputError
from translit_er.kernel._native import ffi, lib
from translit_er.kernel.columns import Column, collect, in_parallel, interruptibly, joined, pointer, ranges
from translit_er.kernel.model import Model, handle_of

MOST_NAMES: int = 2**lib.TER_INDEX_ROW_BITS
POSTINGS_READ: int = lib.TER_INDEX_BUDGET
_NAMES_PER_CALL = 4096
_POSTINGS_PER_START = 16


def postings_of(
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


class Index:
    """Finds the names that share telling signatures with a name. It sorts the postings in place."""

    def __init__(self, model: Model, postings: NDArray[np.uint64]) -> None:
        self._model, self._postings = model, postings
        interruptibly(self._postings.sort)
        top_bits = max((len(self._postings) // _POSTINGS_PER_START).bit_length(), 1)
        lowest = np.arange(2**top_bits, dtype=np.uint64) << np.uint64(64 - top_bits)
        self._starts = np.append(np.searchsorted(self._postings, lowest), len(self._postings)).astype(
            np.int64
        )
        self._index = ffi.new(
            "ter_index *", [pointer("uint64_t", self._postings), pointer("int64_t", self._starts), top_bits]
        )

    def search(self, names: pa.Array, rows: tuple[int, int], limit: int) -> NDArray[np.uint32]:
        """Pairs of a row in that range of `names` and an indexed row, at most `limit` for each name."""
        column, model = Column(names), handle_of(self._model)
        pairs = collect(
            lambda out: lib.ter_index_search(model, self._index, column.pointer, *rows, limit, out), np.uint32
        )
        return pairs.reshape(-1, 2)


def keys_read(model: Model, sizes: NDArray[np.uint64], names: pa.Array) -> NDArray[np.uint64]:
    """The keys whose blocks a search for the names reads. An index of only those finds the same rows.

    `sizes` has an entry for each block: its key and its number of postings, 32 bits each.
    """
    index, column, is_read = Index(model, sizes), Column(names), np.zeros(len(sizes), np.bool_)
    lib.ter_index_plan(handle_of(model), index._index, column.pointer, len(names), pointer("bool", is_read))
    return index._postings[is_read] >> np.uint64(32)
