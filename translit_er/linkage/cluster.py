"""Merges matched nodes into persons, strongest match first."""

import threading
from itertools import takewhile

import numpy as np
import pyarrow as pa

from translit_er.graph import Integers, components
from translit_er.kernel.columns import in_parallel, interruptibly, joined, ranges
from translit_er.kernel.forest import Forest, Use
from translit_er.linkage.agreement import Nodes, confirmations
from translit_er.linkage.matches import Matcher, Matches

_EDGES_AT_ONCE = 1024


def strongest_first(matches: Matches, nodes: Nodes) -> Matches:
    """A match that must-agree values confirm goes before any that they do not, so that a row without a
    birth date cannot take the place of one with the right date.
    """
    return matches.take(
        np.lexsort((matches.right, matches.left, -matches.scores, -confirmations(matches, nodes, nodes)))
    )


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
        return joined(forest.offer(share[first:stop], use, matcher.threshold) for first, stop in pieces)

    outcomes[order] = joined(in_parallel(offer, shares, matcher.threads, on_end=is_over.set))
    return outcomes


def grow_forest(matcher: Matcher, names: pa.Array, nodes: Nodes, matches: Matches) -> tuple[Forest, Integers]:
    """The persons, and the matches' outcomes in the order of `strongest_first`."""
    forest = Forest(matcher.model, names, nodes.name, nodes.values)
    part_of = interruptibly(lambda: components(len(nodes.name), matches.left, matches.right))
    edges = interruptibly(lambda: strongest_first(matches, nodes).ends)
    return forest, offer_by_part(matcher, forest, edges, part_of, Use.MERGE)


def cluster(matcher: Matcher, names: pa.Array, nodes: Nodes, matches: Matches) -> Integers:
    """For each node, the lowest node of its person."""
    return grow_forest(matcher, names, nodes, matches)[0].labels()
