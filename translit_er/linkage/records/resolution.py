"""From records to persons or links: blocking, comparing, learning the weights, and deciding."""

from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa

from translit_er.graph import Integers
from translit_er.kernel.forest import MISSING, Forest, Pools
from translit_er.linkage import persons
from translit_er.linkage.blocking import candidates_for_link
from translit_er.linkage.cluster import Known, log_odds
from translit_er.linkage.link import ranked_rows
from translit_er.linkage.matches import Matcher, Matches
from translit_er.linkage.records.candidates import Pairs, candidates, ends_of, paired
from translit_er.linkage.records.merging import merge
from translit_er.linkage.records.table import Records
from translit_er.linkage.records.weights import Comparisons, Weights, compared, learn, probability

_RANDOM_PAIRS = 200_000


@dataclass(frozen=True)
class _Weighed:
    pairs: Pairs
    found: Comparisons
    weights: Weights


def _random_pairs(records: Records, sides: tuple[int, int]) -> tuple[Integers, Integers]:
    """Of rows. The records' order is fixed, so the seed gives the same pairs for the same rows."""
    random = np.random.default_rng(0)
    rows = [
        np.repeat(np.arange(len(records.nodes)), records.nodes.row_counts * (records.sides == side))
        for side in sides
    ]
    count = min(_RANDOM_PAIRS, len(rows[0]) * len(rows[1]) // 2)
    left, right = (each[random.integers(max(len(each), 1), size=count)] for each in rows)
    return left[left != right], right[left != right]


def _weighed(records: Records, pairs: Pairs, given: Weights | None, is_link: bool) -> _Weighed:
    """Without the pairs whose must-agree values differ."""
    pairs = pairs[Pools(records.nodes.values).agree_in(np.column_stack(ends_of(pairs)))]
    left, right = ends_of(pairs)
    found = compared(records.fields, left, right)
    if given:
        return _Weighed(pairs, found, given.of(records.fields))
    rows = records.nodes.row_counts.astype(np.float64)
    counts = np.where(left == right, rows[left] * (rows[left] - 1) / 2, rows[left] * rows[right])
    sizes = (
        (rows[records.sides == 0].sum(), rows[records.sides == 1].sum())
        if is_link
        else (rows.sum() / 2, rows.sum())
    )
    strangers = compared(records.others, *_random_pairs(records, (0, int(is_link))))
    return _Weighed(pairs, found, learn(records.fields, found, counts, strangers, sizes))


def _least(matcher: Matcher) -> float:
    return float(log_odds(np.array(matcher.threshold)))


@dataclass(frozen=True)
class RecordPersons:
    ids: Integers
    canonical_names: pa.Array
    scores: pa.Array
    weights: Weights


def dedupe_records(
    matcher: Matcher, records: Records, column: pa.Array, given: Weights | None
) -> RecordPersons:
    """`column` has the rows' names."""
    nodes, names = records.nodes, records.name.parsed
    repeated = np.flatnonzero(nodes.row_counts > 1)
    pairs = np.union1d(candidates(records.fields, matcher.within(names)), paired(repeated, repeated))
    weighed = _weighed(records, pairs, given, is_link=False)

    with_empty = pa.concat_arrays([names, matcher.parsed(pa.array([""]))])
    known = Known.nothing(nodes)
    forest = Forest(
        matcher.model,
        matcher.threshold,
        with_empty,
        nodes.name % len(with_empty),
        nodes.values,
        apart=known.apart,
        aliases=known.aliases,
    )
    merged = merge(records.fields, weighed.weights, weighed.pairs, weighed.found, forest, _least(matcher))

    # Equal rows that tell too little are no person, unless others tie them together.
    of_itself = np.full(len(nodes), np.inf)
    of_itself[repeated] = weighed.weights.log_odds(compared(records.fields, repeated, repeated))
    is_alone = np.isinf(merged.log_odds)
    is_parted = np.append(is_alone & (of_itself < _least(matcher)), False)[nodes.node_of_row]
    scores = np.append(probability(np.where(is_alone, of_itself, merged.log_odds)), 1)[nodes.node_of_row]
    ids = persons.person_ids(merged.labels, nodes)
    order = np.argsort(ids, kind="stable")
    ids[order] = np.cumsum((np.diff(ids[order], prepend=0) != 0) | is_parted[order])

    has_name = np.append(nodes.name != MISSING, False)[nodes.node_of_row]
    nothing = Matches(np.empty(0, np.intp), np.empty(0, np.intp), np.empty(0))
    canonical = persons.canonical_names(column, ids, merged.labels, nodes, nothing, has_name)
    return RecordPersons(
        ids,
        canonical,
        pa.array(np.where(is_parted, 1, scores), mask=nodes.node_of_row == MISSING),
        weighed.weights,
    )


def link_records(
    matcher: Matcher, records: Records, limit: int, given: Weights | None
) -> tuple[Matches, Weights]:
    """At most `limit` matches for each left row, best first. Rows count on from one table to the next."""
    ours, theirs = (np.setdiff1d(records.nodes.name[records.sides == side], MISSING) for side in (0, 1))
    names = records.name.parsed
    found = matcher.between(
        names.take(ours), names.take(theirs), candidates_for_link(len(theirs)), widen=True
    )
    of_names = Matches(ours[found.left], theirs[found.right], found.scores)
    weighed = _weighed(records, candidates(records.fields, of_names, records.sides), given, is_link=True)

    scores = weighed.weights.log_odds(weighed.found)
    matches = Matches(*ends_of(weighed.pairs), scores).at_least(_least(matcher))
    matches = matches.turned(records.sides[matches.left] == 1)
    links = ranked_rows(matches, np.zeros(len(matches.left)), records.nodes, records.nodes, limit)
    return replace(links, scores=probability(links.scores)), weighed.weights
