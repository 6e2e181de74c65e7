"""The kernel's clustering."""

from enum import IntEnum

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from translit_er.graph import Integers, components
from translit_er.kernel._native import ffi, lib
from translit_er.kernel.columns import Column, pointer
from translit_er.kernel.model import Model, check, handle_of
from translit_er.kernel.scratch import borrowed_scratch


class Use(IntEnum):
    MERGE = lib.TER_MERGE
    FORCE = lib.TER_FORCE
    ASK = lib.TER_ASK


class Outcome(IntEnum):
    TOGETHER_ALREADY = lib.TER_TOGETHER_ALREADY
    AGREED = lib.TER_AGREED
    KEPT_APART = lib.TER_KEPT_APART
    NAMES_DISAGREE = lib.TER_NAMES_DISAGREE


class Forest:
    """Clusters of nodes. A node is a name and its codes in the must-agree columns, -1 for none.

    `aliases` numbers the unlike names of one person, such as a pen name, and is 0 elsewhere.
    """

    def __init__(
        self,
        model: Model,
        names: pa.Array,
        name_of: Integers,
        values: NDArray[np.int32],
        aliases: Integers | None = None,
    ) -> None:
        self._model, self._names = model, Column(names)
        count = len(name_of)
        self._parent = np.arange(count, dtype=np.uint32)
        self._arrays = {
            "name_of": pointer("uint32_t", name_of.astype(np.uint32)),
            "values": pointer("int32_t", np.array(values, np.int32, order="C")),
            "parent": pointer("uint32_t", self._parent),
            "next": pointer("uint32_t", self._parent.copy()),
            "fullest": pointer("uint32_t", self._parent.copy()),
            "refused": pointer("uint32_t", self._parent.copy()),
            "alias": pointer("uint32_t", (np.zeros(count) if aliases is None else aliases).astype(np.uint32)),
            "size": pointer("uint32_t", np.ones(count, np.uint32)),
        }
        self._nodes = ffi.new("ter_nodes *", {"value_columns": values.shape[1], **self._arrays})

    def keep_apart(self, pairs: Integers) -> None:
        """No cluster will hold both nodes of one of these pairs, unless by force."""
        if len(pairs):
            both_ways = np.unique(np.vstack([pairs, pairs[:, ::-1]]), axis=0)
            starts = np.searchsorted(both_ways[:, 0], np.arange(len(self._parent) + 1))
            for field, values in {"apart": both_ways[:, 1], "apart_starts": starts}.items():
                self._arrays[field] = pointer("uint32_t", values.astype(np.uint32))
                setattr(self._nodes, field, self._arrays[field])

    def offer(self, edges: Integers, use: Use, threshold: float) -> NDArray[np.uint8]:
        """Each edge's outcome, in order. Threads may share a forest if nothing connects their edges."""
        ends = pointer("uint32_t", np.ascontiguousarray(edges, np.uint32))
        outcomes = np.zeros(len(edges), np.uint8)
        graph = handle_of(self._model), self._names.pointer, self._nodes, ends, len(edges)
        with borrowed_scratch() as scratch:
            check(lib.ter_cluster(*graph, use, threshold, scratch, pointer("uint8_t", outcomes)))
        return outcomes

    def labels(self) -> Integers:
        """For each node, the lowest node of its cluster."""
        return components(len(self._parent), np.arange(len(self._parent)), self._parent)
