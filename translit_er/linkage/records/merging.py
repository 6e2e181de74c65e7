"""Merges records into persons, round by round, by what whole persons have in common.

A row that lacks a birth date fits two namesakes, but must not join them. So two groups are weighed by the
pairs of their records that have each value, and not by their best pair.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from translit_er.graph import Integers, places_in_runs, ranks_in_runs
from translit_er.kernel.forest import MISSING, Forest, Outcome, Use
from translit_er.linkage.records.candidates import Pairs, ends_of, paired
from translit_er.linkage.records.fields import Field, Floats
from translit_er.linkage.records.weights import Comparisons, Weights, compared

_SAMPLE = 5
_LARGE = 64
_BELOW_THRESHOLD = 8  # bits: a weaker pair brings no two groups together


@dataclass(frozen=True)
class Merged:
    """For each record, the lowest of its person, and the log-odds that it belongs there."""

    labels: Integers
    log_odds: Floats


class _Weigher:
    def __init__(self, fields: Sequence[Field], weights: Weights, pairs: Pairs, found: Comparisons) -> None:
        self._fields, self._weights, self._pairs, self._found = fields, weights, pairs, found
        self._filled = np.sum([field.codes != MISSING for field in fields], axis=0)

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
            odds = np.bincount(owner, np.exp2(bits.astype(np.float64)) * (levels != MISSING), len(a))
            total += np.log2(np.where(known > 0, odds / np.maximum(known, 1), 1))
        return np.asarray(total)


def _best_of_each(keys: Integers, weights: Floats) -> Integers:
    """The place of the heaviest item with each key. Of equal ones, the first."""
    order = np.lexsort((-weights, keys))
    return np.asarray(order[np.diff(keys[order], prepend=MISSING) != 0])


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


def _without_ties(merged: Merged, edges: Pairs, of_pairs: Floats, least: float) -> Merged:
    """A record that fits another person about as well as its own is left alone."""
    labels, count = merged.labels, len(merged.labels)
    left, right = ends_of(edges[np.not_equal(*ends_of(edges))])
    record, person = np.concatenate([left, right]), labels[np.concatenate([right, left])]
    weights = np.tile(of_pairs[np.not_equal(*ends_of(edges))], 2)
    best = _best_of_each(record << 32 | person, weights)
    record, person = record[best], person[best]
    sizes = np.bincount(labels, minlength=count)
    is_own = person == labels[record]
    odds = np.exp2(np.minimum(weights[best], 200))
    own, others = (np.bincount(record, odds * wanted, count) for wanted in (is_own, ~is_own))
    against_rivals = np.log2(np.maximum(own, 1e-60) / np.maximum(others, 1e-60))
    is_tied = (against_rivals < least) & (others >= 2**least) & (sizes[labels] > 1)
    parts = np.where(is_tied, count + np.arange(count), labels)
    _, firsts, places = np.unique(parts, return_index=True, return_inverse=True)
    log_odds = np.minimum(merged.log_odds, np.where(others >= 2**least, against_rivals, np.inf))
    return Merged(firsts[places], np.where(np.bincount(places)[places] == 1, np.inf, log_odds))


def merge(
    fields: Sequence[Field], weights: Weights, pairs: Pairs, found: Comparisons, forest: Forest, least: float
) -> Merged:
    """`least` is the threshold's log-odds. The forest has a node for each record, and keeps all vetoes."""
    weigher, count = _Weigher(fields, weights, pairs, found), len(fields[0].codes)
    of_pairs = weights.log_odds(found)
    is_near = of_pairs >= least - _BELOW_THRESHOLD
    edges, of_pairs = pairs[is_near], of_pairs[is_near]
    near = edges, of_pairs
    labels: Integers = np.arange(count)
    joined_by = np.full(count, np.inf)
    of_groups, is_changed = of_pairs.copy(), np.zeros(count, np.bool_)
    while True:
        a, b = (labels[each] for each in ends_of(edges))
        kept = _best_of_each(paired(a, b), of_pairs)
        kept = kept[a[kept] != b[kept]]
        edges, of_pairs, of_groups, a, b = (each[kept] for each in (edges, of_pairs, of_groups, a, b))
        stale = np.flatnonzero(is_changed[a] | is_changed[b])
        if len(stale):
            of_groups[stale] = weigher.of_groups(labels, edges[stale])
        good = np.flatnonzero(of_groups >= least)
        if not len(good):
            return _without_ties(Merged(labels, joined_by), *near, least)

        chosen = good[_chosen(a[good], b[good], of_groups[good], np.bincount(labels))]
        outcomes = forest.offer(np.column_stack(ends_of(edges[chosen])), Use.MERGE_BY_EVIDENCE)
        of_groups[chosen[outcomes != Outcome.AGREED]] = -np.inf
        chosen = chosen[outcomes == Outcome.AGREED]
        for each in (a[chosen], b[chosen]):
            joined_by[each] = np.where(np.isinf(joined_by[each]), of_groups[chosen], joined_by[each])
        labels, is_changed = forest.labels(), np.zeros(count, np.bool_)
        is_changed[labels[a[chosen]]] = True
