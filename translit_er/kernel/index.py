"""The kernel's index of blocking signatures."""

from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from translit_er.errors import InputError
from translit_er.kernel._native import ffi, lib
from translit_er.kernel.columns import Column, collect, in_parallel, joined, pointer, ranges
from translit_er.kernel.model import Model

_MOST_NAMES = 2**lib.TER_INDEX_ROW_BITS
_NAMES_PER_CALL = 4096
_POSTINGS_PER_START = 16


class Index:
    """Finds the names that share telling signatures with a name."""

    def __init__(self, model: Model, names: pa.Array, threads: int | None) -> None:
        if len(names) > _MOST_NAMES:
            raise InputError(f"an index holds at most {_MOST_NAMES:,} distinct names, not {len(names):,}")
        self._model, column = model, Column(names)

        def postings(rows: tuple[int, int]) -> NDArray[Any]:
            return collect(
                lambda out: lib.ter_index_postings(model._handle, column.pointer, *rows, out), np.uint64
            )

        self._postings = joined(in_parallel(postings, ranges(len(names), _NAMES_PER_CALL), threads))
        self._postings.sort()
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
        column, model = Column(names), self._model._handle
        pairs = collect(
            lambda out: lib.ter_index_search(model, self._index, column.pointer, *rows, limit, out), np.uint32
        )
        return pairs.reshape(-1, 2)
