"""The best right rows for each left row."""

import numpy as np

from translit_er.graph import Integers, places_in_runs, ranks_in_runs
from translit_er.linkage.agreement import agreeing, confirmations
from translit_er.linkage.matches import Matches
from translit_er.linkage.nodes import Nodes


def _rows_of(nodes: Nodes, wanted: Integers, most: int) -> tuple[Integers, Integers]:
    """The first rows of each wanted node, each with the place in `wanted` that asked for it."""
    order = np.argsort(nodes.node_of_row, kind="stable")
    starts = np.searchsorted(nodes.node_of_row[order], np.arange(len(nodes.name) + 1))
    counts = np.minimum(np.diff(starts)[wanted], most)
    asked_by = np.repeat(np.arange(len(wanted)), counts)
    return order[starts[wanted][asked_by] + places_in_runs(counts)], asked_by


def best_rows(of_names: Matches, left: Nodes, right: Nodes, limit: int) -> Matches:
    """Turns matches of names into at most `limit` matches for each left row, best first.

    Equal scores go to the row whose must-agree values confirm it most, then by name, then to the earlier row.
    """
    matches = agreeing(of_names, left, right, limit, largest_first=False)
    right_rows, source = _rows_of(right, matches.right, limit)
    keys = matches.right, -confirmations(matches, left, right), -matches.scores, matches.left
    order = np.lexsort([key[source] for key in keys])
    order = order[ranks_in_runs(matches.left[source[order]]) < limit]
    best = Matches(matches.left[source[order]], right_rows[order], matches.scores[source[order]])

    left_rows, source = _rows_of(left, best.left, len(left.node_of_row))
    return Matches(left_rows, best.right[source], best.scores[source]).take(
        np.argsort(left_rows, kind="stable")
    )
