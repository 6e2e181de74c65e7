"""The kernel's clustering."""

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from translit_er.graph import Integers, components
from translit_er.kernel._native import ffi, lib
from translit_er.kernel.columns import Column, pointer
from translit_er.kernel.model import Model, check


class Forest:
    """Clusters of nodes. A node is a name and its codes in the must-agree columns, -1 for none."""

    def __init__(self, model: Model, names: pa.Array, name_of: Integers, values: NDArray[np.int32]) -> None:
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
            "size": pointer("uint32_t", np.ones(count, np.uint32)),
        }
        self._nodes = ffi.new("ter_nodes *", {"value_columns": values.shape[1], **self._arrays})

    def merge(self, edges: Integers, threshold: float) -> None:
        """Tries the edges in order. Threads may share a forest if their edges are not connected."""
        ends = pointer("uint32_t", np.ascontiguousarray(edges, np.uint32))
        check(
            lib.ter_cluster(
                self._model._handle, self._names.pointer, self._nodes, ends, len(edges), threshold
            )
        )

    def labels(self) -> Integers:
        """For each node, the lowest node of its cluster."""
        return components(len(self._parent), np.arange(len(self._parent)), self._parent)
