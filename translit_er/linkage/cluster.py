"""Merges nodes into persons along weighted edges, the heaviest first."""

import threading
from dataclasses import dataclass
from itertools import takewhile
from typing import TypeAlias

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from translit_er.graph import Integers, components
from translit_er.kernel import policy
from translit_er.kernel.columns import in_parallel, interruptibly, joined, ranges
from translit_er.kernel.forest import Forest, Outcome, Use
from translit_er.linkage.agreement import confirmations
from translit_er.linkage.matches import Matcher, Matches
from translit_er.linkage.nodes import Nodes

Mask: TypeAlias = NDArray[np.bool_]
Weights: TypeAlias = NDArray[np.float64]

_EDGES_AT_ONCE = 1024
_SUREST = 1 - 1e-9


@dataclass(frozen=True)
class Known:
    """Pairs of nodes that are one person already, pairs that must never be, and `Forest`'s aliases."""

    together: Integers
    apart: Integers
    aliases: Integers

    @staticmethod
    def nothing(nodes: Nodes) -> "Known":
        return Known(np.empty((0, 2), np.intp), np.empty((0, 2), np.intp), np.zeros(len(nodes), np.intp))


def log_odds(scores: NDArray[np.float64]) -> Weights:
    """In bits."""
    chances = np.clip(scores, 1 - _SUREST, _SUREST)
    return np.asarray(np.log2(chances / (1 - chances)))


def weights_of(matches: Matches, nodes: Nodes) -> Weights:
    """What the names and the must-agree values say for each match, in bits."""
    return np.asarray(log_odds(matches.scores) + policy.CONFIRMATION * confirmations(matches, nodes, nodes))


def heaviest_first(matches: Matches, weights: Weights, nodes: Nodes, known: Known) -> Integers:
    """Of equal edges, the one between more rows goes first. So a row without a birth date joins the namesake
    who has most rows, in whatever spellings.
    """
    has_equal_values = (nodes.values.codes[matches.left] == nodes.values.codes[matches.right]).all(axis=1)
    group = components(len(nodes), *np.vstack([matches.take(has_equal_values).ends, known.together]).T)
    rows = np.bincount(group, nodes.row_counts, len(nodes))[group]
    sizes = rows[matches.left] * rows[matches.right]
    return np.lexsort((matches.right, matches.left, -sizes, -matches.scores, -weights))


def _shares(edges: Integers, part_of: Integers) -> tuple[Integers, list[Integers]]:
    """The order that sorts the edges by part, and the sorted edges in shares of whole parts."""
    order = np.argsort(part_of[edges[:, 0]], kind="stable")
    part = part_of[edges[order, 0]]
    cuts = np.unique(np.searchsorted(part, part[::_EDGES_AT_ONCE]))
    return order, np.split(edges[order], cuts[1:])


def offer_by_part(matcher: Matcher, forest: Forest, edges: Integers, part_of: Integers, use: Use) -> Integers:
    """The edges' outcomes. Unconnected parts cannot affect each other, so threads take whole parts."""
    order, shares = interruptibly(lambda: _shares(edges, part_of))
    outcomes, is_over = np.zeros(len(edges), np.uint8), threading.Event()

    def offer(share: Integers) -> Integers:
        """In pieces, since one part may hold most of the edges."""
        pieces = takewhile(lambda _: not is_over.is_set(), ranges(len(share), _EDGES_AT_ONCE))
        return joined(forest.offer(share[first:stop], use) for first, stop in pieces)

    outcomes[order] = joined(in_parallel(offer, shares, matcher.threads, on_end=is_over.set))
    return outcomes


class Graph:
    """Nodes, and their matches as edges, the heaviest first. `names` are best given as parsed."""

    def __init__(
        self,
        matcher: Matcher,
        names: pa.Array,
        nodes: Nodes,
        matches: Matches,
        weights: Weights,
        known: Known,
    ) -> None:
        self._matcher, self._names, self.nodes, self.known = matcher, names, nodes, known
        order = heaviest_first(matches, weights, nodes, known)
        self.matches, self.weights = matches.take(order), weights[order]
        self.ends = self.matches.ends
        self._part_of = components(len(nodes), *np.vstack([self.ends, known.together, known.apart]).T)

    def forest(self, joined: Mask) -> Forest:
        """The known persons, joined further along these edges."""
        matcher, nodes, known = self._matcher, self.nodes, self.known
        given = matcher.model, matcher.threshold, self._names, nodes.name, nodes.values
        forest = Forest(*given, apart=known.apart, aliases=known.aliases)
        self.offer(forest, np.vstack([known.together, self.ends[joined]]), Use.FORCE)
        return forest

    def offer(self, forest: Forest, ends: Integers, use: Use) -> Integers:
        return offer_by_part(self._matcher, forest, ends, self._part_of, use)


@dataclass(frozen=True)
class Clustering:
    """A graph's persons, and what became of each of its edges."""

    graph: Graph
    forest: Forest
    outcomes: Integers

    @property
    def links(self) -> Matches:
        """The matches that joined persons."""
        return self.graph.matches.take(self.outcomes == Outcome.AGREED)

    def redone(self, dropped: Mask, offered: Mask) -> "Clustering":
        """Without the links among the `dropped` edges, and after merging along the `offered` ones."""
        forest = self.graph.forest((self.outcomes == Outcome.AGREED) & ~dropped)
        return Clustering(self.graph, forest, self.outcomes).after(offered, Use.MERGE)

    def after(self, offered: Mask, use: Use) -> "Clustering":
        """With these edges' new outcomes. The forest is changed in place."""
        outcomes = self.outcomes.copy()
        outcomes[offered] = self.graph.offer(self.forest, self.graph.ends[offered], use)
        return Clustering(self.graph, self.forest, outcomes)


def cluster(graph: Graph) -> Clustering:
    forest = graph.forest(np.zeros(len(graph.ends), np.bool_))
    return Clustering(graph, forest, graph.offer(forest, graph.ends, Use.MERGE))
