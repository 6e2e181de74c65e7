"""The kernel's clustering, and its rule for when must-agree values agree."""

from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Any, Self

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from translit_er.graph import Integers
from translit_er.kernel._native import ffi, lib
from translit_er.kernel.columns import Column, pointer
from translit_er.kernel.model import Model, check, handle_of
from translit_er.kernel.scratch import borrowed_scratch

MISSING = -1
VALUE_PARTS: int = lib.TER_VALUE_PARTS


class Use(IntEnum):
    MERGE = lib.TER_MERGE
    FORCE = lib.TER_FORCE
    ASK = lib.TER_ASK
    MERGE_BY_EVIDENCE = lib.TER_MERGE_BY_EVIDENCE


class Outcome(IntEnum):
    TOGETHER_ALREADY = lib.TER_TOGETHER_ALREADY
    AGREED = lib.TER_AGREED
    VALUES_DISAGREE = lib.TER_VALUES_DISAGREE
    KEPT_APART = lib.TER_KEPT_APART
    NAMES_DISAGREE = lib.TER_NAMES_DISAGREE


@dataclass(frozen=True)
class Values:
    """Must-agree values. `codes` has a number or MISSING for each row and column, as `ter_values` has.

    `bits` has for each code how much it tells to share that value, and a last 0 for MISSING.
    """

    codes: NDArray[np.int32]
    starts: Integers
    alternatives: NDArray[np.int32]
    bits: NDArray[np.float64]

    def take(self, rows: Integers | slice) -> Self:
        return replace(self, codes=self.codes[rows])

    def followed_by(self, other: Self) -> Self:
        """Both have to be taken from the same `Values`."""
        return replace(self, codes=np.vstack([self.codes, other.codes]))


def _unsigned(numbers: Integers) -> Any:
    return pointer("uint32_t", np.ascontiguousarray(numbers, np.uint32))


def _fields_of(values: Values) -> dict[str, Any]:
    """Those of a `ter_values`. They hold the memory that it points into."""
    return {
        "count": values.codes.shape[0],
        "columns": values.codes.shape[1],
        "codes": pointer("int32_t", np.ascontiguousarray(values.codes, np.int32)),
        "starts": _unsigned(values.starts),
        "alternatives": pointer("ter_alternative", np.ascontiguousarray(values.alternatives, np.int32)),
    }


def _owned(handle: Any, free: Any) -> Any:
    if handle == ffi.NULL:
        raise MemoryError
    return ffi.gc(handle, free)


class Pools:
    """What each row's values allow. A row's pool can take in others, to stand for a person."""

    def __init__(self, values: Values) -> None:
        self._fields = _fields_of(values)
        self._handle = _owned(lib.ter_pools_new(ffi.new("ter_values *", self._fields)), lib.ter_pools_free)

    def agree(self, a: int, b: int) -> bool:
        return bool(lib.ter_pools_agree(self._handle, a, b))

    def agree_in(self, pairs: Integers) -> NDArray[np.bool_]:
        agree = np.empty(len(pairs), np.bool_)
        lib.ter_pools_agree_pairs(self._handle, _unsigned(pairs), len(pairs), pointer("bool", agree))
        return agree

    def add(self, into: int, row: int) -> None:
        check(lib.ter_pools_add(self._handle, into, row))


class Forest:
    """Clusters of nodes. A node is one of the names with a row of the values.

    No cluster will hold both nodes of a pair in `apart`, unless by force. `aliases` numbers the unlike names
    of one person, such as a pen name, and is 0 elsewhere.
    """

    def __init__(
        self,
        model: Model,
        threshold: float,
        names: pa.Array,
        name_of: Integers,
        values: Values,
        *,
        apart: Integers,
        aliases: Integers,
    ) -> None:
        self._model, self._names, self._count = model, Column(names), len(name_of)
        both_ways = np.unique(np.vstack([apart, apart[:, ::-1]]), axis=0)
        self._fields = {
            "names": self._names.pointer,
            "name_of": _unsigned(name_of),
            "values": _fields_of(values),
            "alias": _unsigned(aliases),
            "apart": _unsigned(both_ways[:, 1]),
            "apart_starts": _unsigned(np.searchsorted(both_ways[:, 0], np.arange(self._count + 1))),
        }
        handle = lib.ter_forest_new(handle_of(model), ffi.new("ter_nodes *", self._fields), threshold)
        self._handle = _owned(handle, lib.ter_forest_free)

    def offer(self, edges: Integers, use: Use) -> NDArray[np.uint8]:
        """Each edge's outcome, in order. Threads may share a forest if nothing connects their edges."""
        outcomes = np.zeros(len(edges), np.uint8)
        with borrowed_scratch() as scratch:
            task = self._handle, _unsigned(edges), len(edges), use, scratch
            check(lib.ter_forest_offer(*task, pointer("uint8_t", outcomes)))
        return outcomes

    def values_agree(self, pairs: Integers) -> NDArray[np.bool_]:
        """For pairs of nodes, whether their clusters' values do."""
        agree = np.empty(len(pairs), np.bool_)
        lib.ter_forest_values_agree(self._handle, _unsigned(pairs), len(pairs), pointer("bool", agree))
        return agree

    def labels(self) -> Integers:
        """For each node, the lowest node of its cluster."""
        labels = np.empty(self._count, np.uint32)
        lib.ter_forest_labels(self._handle, pointer("uint32_t", labels))
        return labels.astype(np.intp)
