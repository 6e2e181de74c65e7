"""The best right rows for each left row."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from translit_er.graph import Integers, places_in_runs, ranks_in_runs
from translit_er.kernel.forest import MISSING, Values
from translit_er.linkage.agreement import agreeing, confirmations
from translit_er.linkage.matches import Matches
from translit_er.linkage.nodes import Nodes

# A table's own counts outweigh a value's form once it has more rows than this.
_ROWS_OF_THE_PRIOR = 10


def needs_rarity(columns: int) -> bool:
    """With one column, the fuller value wins anyway."""
    return columns > 1


def by_rarity(values: Values, row_counts: Integers, totals: Integers) -> Values:
    """With the bits that the two tables' counts give each value.

    `row_counts` has, for each row and column, how many rows have that value. `totals` has how many have any.
    """
    rows, columns = np.nonzero(values.codes != MISSING)
    codes = values.codes[rows, columns]
    by_form = 2.0 ** -values.bits[codes]
    # The two rows of a pair do not show that their value is common.
    others = np.maximum(row_counts[rows, columns] - 2, 0)
    chances = (others + _ROWS_OF_THE_PRIOR * by_form) / (totals[columns] + _ROWS_OF_THE_PRIOR)
    # A year that few rows have alone is still that of many full dates.
    is_date = (values.alternatives[values.starts[codes], 1:] != MISSING).any(axis=1)
    bits = values.bits.copy()
    bits[codes] = -np.log2(np.maximum(chances, by_form * is_date)).round(6)
    return replace(values, bits=bits)


def by_own_rarity(values: Values, is_counted: NDArray[np.bool_]) -> Values:
    """For values that are all in memory."""
    if not needs_rarity(values.codes.shape[1]):
        return values
    counted = values.codes[is_counted]
    counts = np.bincount(counted[counted != MISSING], minlength=len(values.bits))
    return by_rarity(values, counts[values.codes], (counted != MISSING).sum(axis=0))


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
    return ranked_rows(matches, confirmations(matches, left, right), left, right, limit)


def ranked_rows(
    matches: Matches, confirmed: NDArray[np.float64], left: Nodes, right: Nodes, limit: int
) -> Matches:
    """The same for matches of nodes."""
    right_rows, source = _rows_of(right, matches.right, limit)
    keys = matches.right, -confirmed, -matches.scores, matches.left
    order = np.lexsort([key[source] for key in keys])
    order = order[ranks_in_runs(matches.left[source[order]]) < limit]
    best = Matches(matches.left[source[order]], right_rows[order], matches.scores[source[order]])

    left_rows, source = _rows_of(left, best.left, len(left.node_of_row))
    return Matches(left_rows, best.right[source], best.scores[source]).take(
        np.argsort(left_rows, kind="stable")
    )
