"""The kernel's clustering, and its rule for when must-agree values agree."""

from enum import IntEnum
from typing import Any, NamedTuple, Self

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from translit_er.graph import Integers
from translit_er.kernel._native import ffi, lib
from translit_er.kernel.columns import pointer
from translit_er.kernel.job import Job, numbers, viewed
from translit_er.kernel.linkage import (
    NodeSet,
    PairColumns,
    Pairs,
    columns_of,
    lent_column,
    lent_nodes,
    lent_pairs,
)
from translit_er.kernel.model import check
from translit_er.kernel.scratch import borrowed_scratch
from translit_er.kernel.values import MISSING as MISSING
from translit_er.kernel.values import Values as Values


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


def _unsigned(numbers: Integers) -> Any:
    return pointer("uint32_t", np.ascontiguousarray(numbers, np.uint32))


def _unscored(ends: Integers) -> PairColumns:
    return ends[:, 0], ends[:, 1], np.zeros(len(ends))


class Pools:
    """What each row's values allow. A row's pool can take in others, to stand for a person."""

    def __init__(self, values: Values) -> None:
        self._job = Job()
        if not (handle := lib.ter_pools_new(values.lent_to(self._job))):
            raise MemoryError
        self._handle = ffi.gc(handle, lib.ter_pools_free)

    def agree(self, a: int, b: int) -> bool:
        return bool(lib.ter_pools_agree(self._handle, a, b))

    def agree_in(self, pairs: Integers) -> NDArray[np.bool_]:
        agree = np.empty(len(pairs), np.bool_)
        lib.ter_pools_agree_pairs(self._handle, _unsigned(pairs), len(pairs), pointer("bool", agree))
        return agree

    def add(self, into: int, row: int) -> None:
        check(lib.ter_pools_add(self._handle, into, row))


class Known(NamedTuple):
    """Pairs of nodes that are one person already, and pairs that must never be.

    `aliases` numbers the unlike names of one person, such as a pen name, and is 0 elsewhere.
    """

    together: Integers
    apart: Integers
    aliases: Integers

    @classmethod
    def nothing(cls, nodes: NodeSet) -> Self:
        return cls(np.empty((0, 2), np.intp), np.empty((0, 2), np.intp), np.zeros(len(nodes.name), np.intp))


def _graph(job: Job, names: pa.Array, nodes: NodeSet, matches: Pairs, known: Known) -> Any:
    pairs = (lent_pairs(job, _unscored(ends)) for ends in (known.together, known.apart))
    facts = job.new("ter_known", [*pairs, job.lend(known.aliases, np.uint32)])
    given = lent_column(job, names), lent_nodes(job, nodes), lent_pairs(job, matches)
    return job.new("ter_graph", job.run(lib.ter_graph_of, *given, facts))


def heaviest_first(nodes: NodeSet, matches: Pairs, known: Known) -> PairColumns:
    job = Job()
    return columns_of(_graph(job, pa.array([], pa.string()), nodes, matches, known).edges)


class Forest:
    """Clusters of nodes, after a graph's edges were offered to them. More may be."""

    def __init__(self, job: Job, clustering: Any) -> None:
        self._job, self._clustering, self._handle = job, clustering, clustering.forest
        self._count: int = clustering.graph.nodes.values.count

    @classmethod
    def of(cls, job: Job, names: pa.Array, nodes: NodeSet, matches: Pairs, known: Known) -> Self:
        """`names` are best given as parsed."""
        return cls(job, job.run(lib.ter_cluster, _graph(job, names, nodes, matches, known)))

    @classmethod
    def unless_ambiguous(
        cls, job: Job, names: pa.Array, nodes: NodeSet, matches: Pairs, known: Known
    ) -> tuple[Self, PairColumns]:
        """Leaves each ambiguous node out, and gives the choices that it had, with that node on the left."""
        graph, choices = _graph(job, names, nodes, matches, known), ffi.new("ter_pairs *")
        return cls(job, job.run(lib.ter_cluster_unless_ambiguous, graph, choices)), columns_of(choices)

    def edges(self) -> tuple[PairColumns, NDArray[np.uint8]]:
        """The graph's, the heaviest first, with their outcomes."""
        edges = self._clustering.graph.edges
        return columns_of(edges), viewed(self._clustering.outcomes, edges.count, np.uint8).copy()

    def offer(self, edges: Integers, use: Use) -> NDArray[np.uint8]:
        """Each edge's outcome, in order."""
        outcomes = np.zeros(len(edges), np.uint8)
        with borrowed_scratch() as scratch:
            task = self._handle, _unsigned(edges), len(edges), use, scratch
            check(lib.ter_forest_offer(*task, pointer("uint8_t", outcomes)))
        return outcomes

    def offer_by_part(self, edges: Integers, part_of: Integers, use: Use) -> NDArray[np.uint8]:
        """The same on the job's threads. Neither an edge nor a cluster may connect two parts."""
        job, outcomes = self._job, np.zeros(len(edges), np.uint8)
        parts = job.lend(part_of, np.int32), self._count
        pairs = lent_pairs(job, _unscored(edges))
        job.run(
            lib.ter_offer_by_part, self._handle, pairs, ffi.NULL, *parts, use, pointer("uint8_t", outcomes)
        )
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


class RowPersons(NamedTuple):
    """A row's score is negative if it has no name."""

    forest: Forest
    ids: Integers
    canonical_rows: Integers
    scores: NDArray[np.float64]


def find_persons(job: Job, column: pa.Array, names: pa.Array, nodes: NodeSet, of_names: Pairs) -> RowPersons:
    given = lent_column(job, column), lent_column(job, names), lent_nodes(job, nodes)
    found = job.keep(job.run(lib.ter_find_persons, *given, lent_pairs(job, of_names)))
    return RowPersons(
        Forest(job, found.clustering),
        numbers(found.ids, len(column), np.int32),
        numbers(found.canonical_rows, len(column), np.uint32),
        viewed(found.scores, len(column), np.float64).copy(),
    )
