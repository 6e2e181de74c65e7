"""The best right rows for each left row."""

from dataclasses import replace

import pyarrow as pa

from translit_er.columns.arrow import is_text, plain
from translit_er.kernel.linkage import best_rows
from translit_er.kernel.values import Values
from translit_er.linkage.blocking import candidates_for_link
from translit_er.linkage.matches import Found, Matcher
from translit_er.linkage.names import DistinctNames
from translit_er.linkage.nodes import nodes_of


def links_of_names(
    matcher: Matcher, left: DistinctNames, right: DistinctNames, values: Values, threshold: float, limit: int
) -> Found:
    """`values` are for both tables' rows, end to end."""
    candidates, size = candidates_for_link(len(right.texts)), len(left.name_of_row)
    matches = replace(matcher, threshold=threshold).between(left.texts, right.texts, candidates, widen=True)
    left_nodes = nodes_of(left.name_of_row, values.take(slice(size)))
    right_nodes = nodes_of(right.name_of_row, values.take(slice(size, None)))
    return Found(*best_rows(matches, left_nodes, right_nodes, limit), matches.cut)


def added_columns(links: pa.Table, left: pa.Table, right: pa.Table) -> dict[str, tuple[str, int]]:
    """The linked rows' columns, with left_ or right_ before their headings: each one's hand and place.

    One that would hide a column of the links gets an underscore at its end, unless it only repeats that.
    """
    added: dict[str, tuple[str, int]] = {}
    for hand, table in {"left": left, "right": right}.items():
        headings = [f"{hand}_{each}" for each in table.column_names]
        for place, heading in enumerate(headings):
            is_repeated = (
                heading == f"{hand}_name"
                and heading not in added
                and is_text(plain(table[place][:0]).type)
                and plain(table[place]).take(links[f"{hand}_row"]).to_pylist() == links[heading].to_pylist()
            )
            if not is_repeated and heading in (*links.column_names, *added):
                while heading in (*links.column_names, *added, *headings):
                    heading += "_"
            added[heading] = hand, place
    return added


def with_columns(links: pa.Table, left: pa.Table, right: pa.Table) -> pa.Table:
    for heading, (hand, place) in added_columns(links, left, right).items():
        if heading not in links.column_names:
            cells = plain((left if hand == "left" else right)[place])
            links = links.append_column(heading, cells.take(links[f"{hand}_row"]))
    return links
