"""From weighed records to each row's person, or to its links."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from translit_er.columns.aliases import own_names
from translit_er.graph import Integers
from translit_er.kernel.forest import Known
from translit_er.kernel.linkage import canonical_rows, person_ids, ranked_rows
from translit_er.kernel.values import MISSING
from translit_er.linkage.matches import Found, Matcher, Matches
from translit_er.linkage.records.candidates import ends_of
from translit_er.linkage.records.merging import Merged, merge
from translit_er.linkage.records.weighing import Weighing
from translit_er.linkage.records.weights import bits_of, compared, probability


@dataclass(frozen=True)
class RecordPersons:
    """The columns that `dedupe` adds to the rows, and how they came about."""

    ids: Integers
    canonical_names: pa.Array
    scores: pa.Array
    weighing: Weighing
    merged: Merged


def persons_of_records(matcher: Matcher, weighing: Weighing, column: pa.Array) -> RecordPersons:
    """`column` has the rows' names."""
    nodes, least = weighing.records.nodes, bits_of(matcher.threshold)
    merged = merge(matcher, weighing, Known.nothing(nodes))

    # Equal rows that tell too little are no person, unless others tie them together.
    repeated, of_itself = np.flatnonzero(nodes.row_counts > 1), np.full(len(nodes), np.inf)
    of_itself[repeated] = weighing.weights.log_odds(compared(weighing.records.fields, repeated, repeated))
    is_alone = np.isinf(merged.log_odds)
    is_parted = np.append(is_alone & (of_itself < least), False)[nodes.node_of_row]
    scores = np.append(probability(np.where(is_alone, of_itself, merged.log_odds)), 1)[nodes.node_of_row]
    ids = person_ids(merged.labels, nodes)
    order = np.argsort(ids, kind="stable")
    ids[order] = np.cumsum((np.diff(ids[order], prepend=0) != 0) | is_parted[order])

    has_name = np.append(nodes.name != MISSING, False)[nodes.node_of_row]
    column = own_names(column)
    canonical = column.take(canonical_rows(column, nodes, ids, has_name))
    scored = pa.array(np.where(is_parted, 1, scores), mask=nodes.node_of_row == MISSING)
    return RecordPersons(ids, canonical, scored, weighing, merged)


def links_of_records(weighing: Weighing, threshold: float, limit: int) -> Found:
    """At most `limit` right rows for each left row, best first."""
    nodes, sides = weighing.records.nodes, weighing.records.sides
    scores = weighing.weights.log_odds(weighing.found)
    matches = Matches(*ends_of(weighing.pairs), scores).at_least(bits_of(threshold))
    matches = matches.turned(sides[matches.left] == 1)
    links = Matches(*ranked_rows(matches, nodes, nodes, limit))
    right = links.right - weighing.records.table_sizes[0]
    return Found(links.left, right, probability(links.scores), weighing.cut)
