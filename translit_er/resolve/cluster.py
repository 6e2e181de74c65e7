"""Merges matched nodes into persons, strongest match first."""

import numpy as np
import pyarrow as pa

from translit_er.graph import Integers, components
from translit_er.kernel.columns import in_parallel
from translit_er.kernel.forest import Forest
from translit_er.resolve.agreement import Nodes, confirmations
from translit_er.resolve.matches import Matcher, Matches

_EDGES_AT_ONCE = 4096


def cluster(matcher: Matcher, names: pa.Array, nodes: Nodes, matches: Matches) -> Integers:
    """For each node, the lowest node of its person.

    A match that must-agree values confirm goes before any that they do not, so that a row without a
    birth date cannot take the place of one with the right date.
    """
    part = components(len(nodes.name), matches.left, matches.right)[matches.left]
    order = np.lexsort(
        (matches.right, matches.left, -matches.scores, -confirmations(matches, nodes, nodes), part)
    )
    edges, part = np.column_stack([matches.left, matches.right])[order], part[order]

    # Unconnected parts cannot affect each other, so threads take whole parts.
    cuts = np.unique(np.searchsorted(part, part[::_EDGES_AT_ONCE]))
    forest = Forest(matcher.model, names, nodes.name, nodes.values)
    list(
        in_parallel(
            lambda some: forest.merge(some, matcher.threshold), np.split(edges, cuts[1:]), matcher.threads
        )
    )
    return forest.labels()
