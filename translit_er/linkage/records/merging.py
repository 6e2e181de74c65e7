"""Merges records into persons, round by round, by what whole persons have in common.

A row that lacks a birth date fits two namesakes, but must not join them. So two groups are weighed by the
pairs of their records that have each value, and not by their best pair.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa

from translit_er.graph import Integers, places_in_runs, ranks_in_runs
from translit_er.kernel.forest import MISSING, Forest, Known, Outcome, Use
from translit_er.linkage.cluster import Mask
from translit_er.linkage.extension import Reason
from translit_er.linkage.matches import Matcher, Matches
from translit_er.linkage.nodes import Nodes
from translit_er.linkage.records.candidates import Pairs, ends_of, paired
from translit_er.linkage.records.fields import Floats
from translit_er.linkage.records.weighing import Weighing
from translit_er.linkage.records.weights import Comparisons, bits_of, compared, probability

_SAMPLE = 5
_LARGE = 64
_MOST_RIVALS = 4
# Of the mean of a field's odds. Under 1, one stray record does not speak for its whole group.
_POWER = 0.5
_LEAST_CHOICE = 0.5
_BELOW_THRESHOLD = 8  # bits: a weaker pair brings no two groups together


@dataclass(frozen=True)
class Merged:
    """For each record, the lowest of its person, and the log-odds that it belongs there.

    The rest are pairs of records, with probabilities. `near` has all that came into question, by their own
    weight. `links` joined two groups, and `doubts` are the best pairs of those that stayed apart.
    """

    labels: Integers
    log_odds: Floats
    near: Matches
    links: Matches
    doubts: dict[Reason, Matches]


class _Weigher:
    def __init__(self, weighing: Weighing) -> None:
        self._fields, self._weights = weighing.records.fields, weighing.weights
        self._pairs, self._found = weighing.pairs, weighing.found
        self._filled = np.sum([field.codes != MISSING for field in self._fields], axis=0)

    def _comparisons(self, pairs: Pairs) -> Comparisons:
        places = np.minimum(np.searchsorted(self._pairs, pairs), len(self._pairs) - 1)
        found, is_new = self._found.take(places), self._pairs[places] != pairs
        more = compared(self._fields, *ends_of(pairs[is_new]))
        found.levels[:, is_new], found.chances[:, is_new] = more.levels, more.chances
        return found

    def of_groups(self, labels: Integers, best: Pairs) -> Floats:
        """The log-odds for the groups at the ends of these pairs, by that pair and their fullest records."""
        a, b = (labels[each] for each in ends_of(best))
        order = np.flatnonzero(np.isin(labels, np.append(a, b), kind="table"))
        order = order[np.lexsort((-self._filled[order], labels[order]))]
        sample = order[ranks_in_runs(labels[order]) < _SAMPLE]
        sizes = np.bincount(labels[sample], minlength=len(labels))
        starts = np.cumsum(sizes) - sizes
        counts = sizes[a] * sizes[b]
        owner = np.repeat(np.arange(len(a)), counts)
        down, across = np.divmod(places_in_runs(counts), sizes[b][owner])
        pairs = paired(sample[starts[a][owner] + down], sample[starts[b][owner] + across])
        is_other = pairs != best[owner]
        pairs, owner = np.append(best, pairs[is_other]), np.append(np.arange(len(a)), owner[is_other])
        found = self._comparisons(pairs)
        total = np.full(len(a), math.log2(self._weights.prior))
        for bits, levels in zip(self._weights.by_field(found), found.levels, strict=True):
            known = np.bincount(owner, levels != MISSING, len(a))
            odds = np.bincount(owner, np.exp2(_POWER * bits.astype(np.float64)) * (levels != MISSING), len(a))
            total += np.log2(np.where(known > 0, odds / np.maximum(known, 1), 1)) / _POWER
        return np.asarray(total)


def _best_of_each(keys: Integers, weights: Floats) -> Integers:
    """The place of the heaviest item with each key. Of equal ones, the first."""
    order = np.lexsort((-weights, keys))
    return np.asarray(order[np.diff(keys[order], prepend=MISSING) != 0])


def _are_leading(a: Integers, b: Integers, weights: Floats) -> Mask:
    """Whether an edge is among the heaviest of one of its groups. Weighing all would take quadratic time."""
    ends, edge = np.append(a, b), np.tile(np.arange(len(a)), 2)
    order = np.lexsort((-weights[edge], ends))
    return np.asarray(
        np.bincount(edge[order[ranks_in_runs(ends[order]) < _MOST_RIVALS]], minlength=len(a)) > 0
    )


def _chosen(a: Integers, b: Integers, weights: Floats, sizes: Integers) -> Integers:
    """The edges of one round, the heaviest first: each is the best of both its groups.

    So that a large person takes few rounds, it also takes in every small group whose best it is.
    """
    ends, others, edge = np.append(a, b), np.append(b, a), np.tile(np.arange(len(a)), 2)
    # In their own order, equal edges would form a chain of which only the first is mutual.
    order = np.lexsort((edge * 0x9E3779B1 % 2**32, -weights[edge], ends))
    best = order[np.diff(ends[order], prepend=MISSING) != 0]
    is_taken_in = (sizes[others[best]] >= _LARGE) & (2 * sizes[ends[best]] < sizes[others[best]])
    chosen = np.flatnonzero(np.bincount(edge[best], 1 + is_taken_in) >= 2)
    return np.asarray(chosen[np.argsort(-weights[chosen], kind="stable")])


def _matches(pairs: Pairs, log_odds: Floats) -> Matches:
    return Matches(*ends_of(pairs), probability(log_odds))


def _rivals(labels: Integers, near: Pairs, of_pairs: Floats, least: float) -> tuple[Floats, Matches]:
    """Each record's log-odds for its person against all others that it fits, and its best pair with each."""
    left, right = ends_of(near)
    record, other, weights = np.append(left, right), np.append(right, left), np.tile(of_pairs, 2)
    best = _best_of_each(record << 32 | labels[other], weights)
    record, other, weights = record[best], other[best], weights[best]
    is_own, odds = labels[other] == labels[record], np.exp2(np.minimum(weights, 200))
    own, others = (np.bincount(record, odds * wanted, len(labels)) for wanted in (is_own, ~is_own))
    against = np.where(
        others >= 2**least, np.log2(np.maximum(own, 1e-60) / np.maximum(others, 1e-60)), np.inf
    )
    return against, Matches(record, other, probability(weights))


def forest_of(matcher: Matcher, parsed: pa.Array, nodes: Nodes, known: Known) -> Forest:
    """It keeps all vetoes. A node without a name takes the empty one."""
    names = pa.concat_arrays([parsed, matcher.parsed(pa.array([""]))])
    named = replace(nodes, name=nodes.name % len(names))
    return Forest.of(matcher.job(), names, named, Matches.none(), known)


def _rounds(
    weigher: _Weigher, forest: Forest, edges: Pairs, of_pairs: Floats, least: float
) -> tuple[Floats, Matches, Matches, Integers]:
    """The log-odds that first joined each group, the links, and the edges left with their outcomes."""
    labels, links = forest.labels(), [Matches.none()]
    joined_by = np.full(len(labels), np.inf)
    of_groups, outcomes = of_pairs.copy(), np.full(len(edges), Outcome.AGREED, np.uint8)
    is_changed = np.bincount(labels, minlength=len(labels)) > 1
    while True:
        a, b = (labels[each] for each in ends_of(edges))
        kept = _best_of_each(paired(a, b), of_pairs)
        kept = kept[a[kept] != b[kept]]
        edges, of_pairs, of_groups, outcomes = (each[kept] for each in (edges, of_pairs, of_groups, outcomes))
        a, b = a[kept], b[kept]
        stale = np.flatnonzero(is_changed[a] | is_changed[b])
        of_groups[stale], outcomes[stale] = -np.inf, Outcome.AGREED
        stale = stale[_are_leading(a, b, of_pairs)[stale]]
        if len(stale):
            of_groups[stale] = weigher.of_groups(labels, edges[stale])
        good = np.flatnonzero((of_groups >= least) & (outcomes == Outcome.AGREED))
        if not len(good):
            return joined_by, Matches.joined(links), _matches(edges, of_groups), outcomes

        chosen = good[_chosen(a[good], b[good], of_groups[good], np.bincount(labels))]
        outcomes[chosen] = forest.offer(np.column_stack(ends_of(edges[chosen])), Use.MERGE_BY_EVIDENCE)
        chosen = chosen[outcomes[chosen] == Outcome.AGREED]
        links.append(_matches(edges[chosen], of_groups[chosen]))
        for each in (a[chosen], b[chosen]):
            joined_by[each] = np.where(np.isinf(joined_by[each]), of_groups[chosen], joined_by[each])
        labels, is_changed = forest.labels(), np.zeros(len(labels), np.bool_)
        is_changed[labels[a[chosen]]] = True


def merge(matcher: Matcher, weighing: Weighing, known: Known) -> Merged:
    """A record that fits another person about as well as its own is left alone, unless it is known there."""
    least, forest = (
        bits_of(matcher.threshold),
        forest_of(matcher, weighing.records.name.parsed, weighing.records.nodes, known),
    )
    of_pairs = weighing.weights.log_odds(weighing.found)
    is_near = (of_pairs >= least - _BELOW_THRESHOLD) & np.not_equal(*ends_of(weighing.pairs))
    near, of_pairs = weighing.pairs[is_near], of_pairs[is_near]
    joined_by, links, left_open, outcomes = _rounds(_Weigher(weighing), forest, near, of_pairs, least)

    labels = forest.labels()
    against_rivals, choices = _rivals(labels, near, of_pairs, least)
    is_tied = (against_rivals < least) & (np.bincount(labels, minlength=len(labels))[labels] > 1)
    is_tied[known.together.ravel()] = False
    parts = np.where(is_tied, len(labels) + np.arange(len(labels)), labels)
    _, firsts, places = np.unique(parts, return_index=True, return_inverse=True)
    log_odds = np.where(np.bincount(places)[places] == 1, np.inf, np.minimum(joined_by, against_rivals))

    is_open = ~is_tied[left_open.ends].any(axis=1)
    is_weak = is_open & (outcomes == Outcome.AGREED)
    is_weak[is_weak] = forest.values_agree(left_open.ends[is_weak])
    doubts = {
        Reason.FITS_TWO: choices.take(is_tied[choices.left] & (choices.scores >= _LEAST_CHOICE)),
        Reason.OTHERS_DISAGREE: left_open.take(is_open & (outcomes == Outcome.NAMES_DISAGREE)),
        Reason.NEAR_THRESHOLD: left_open.take(is_weak),
    }
    kept_links = links.take(~is_tied[links.left] & ~is_tied[links.right])
    return Merged(firsts[places], log_odds, _matches(near, of_pairs), kept_links, doubts)
