"""The best right rows for each left row."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from translit_er.columns.arrow import is_text, plain
from translit_er.graph import Integers, places_in_runs, ranks_in_runs
from translit_er.kernel.forest import MISSING, Values
from translit_er.linkage.agreement import agreeing, confirmations
from translit_er.linkage.blocking import candidates_for_link
from translit_er.linkage.matches import Found, Matcher, Matches
from translit_er.linkage.names import DistinctNames
from translit_er.linkage.nodes import Nodes, nodes_of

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


def links_of_names(
    matcher: Matcher, left: DistinctNames, right: DistinctNames, values: Values, threshold: float, limit: int
) -> Found:
    """`values` are for both tables' rows, end to end."""
    candidates, size = candidates_for_link(len(right.texts)), len(left.name_of_row)
    matches = replace(matcher, threshold=threshold).between(left.texts, right.texts, candidates, widen=True)
    left_nodes = nodes_of(left.name_of_row, values.take(slice(size)))
    right_nodes = nodes_of(right.name_of_row, values.take(slice(size, None)))
    return Found.of([best_rows(matches, left_nodes, right_nodes, limit)], [matches.cut])


def with_columns(links: pa.Table, left: pa.Table, right: pa.Table) -> pa.Table:
    """Adds the linked rows' columns, with left_ or right_ before their headings.

    One that would hide a column of the links gets an underscore at its end, unless it only repeats that.
    """
    for hand, table in {"left": left, "right": right}.items():
        headings = [f"{hand}_{each}" for each in table.column_names]
        for heading, cells in zip(headings, table.columns, strict=True):
            cells = plain(cells).take(links[f"{hand}_row"])
            if (
                heading == f"{hand}_name"
                and is_text(cells.type)
                and cells.to_pylist() == links[heading].to_pylist()
            ):
                continue
            if heading in links.column_names:
                while heading in (*links.column_names, *headings):
                    heading += "_"
            links = links.append_column(heading, cells)
    return links
