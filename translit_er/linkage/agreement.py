"""`must_agree`: turns matches of names into matches of the nodes whose values agree.

The kernel says whether values agree. The join here only spares it the pairs of namesakes that cannot.
"""

from collections.abc import Iterator
from functools import cache
from itertools import chain, product
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from translit_er.graph import places_in_runs
from translit_er.kernel.forest import MISSING, VALUE_PARTS, Pools
from translit_er.linkage.matches import Matches
from translit_er.linkage.nodes import Nodes

EQUAL_PARTNERS = 8

_Key: TypeAlias = tuple[int, ...]
# One name's nodes with the parts of each thing that their values may mean, by the parts that it has.
_Patterns: TypeAlias = dict[frozenset[int], list[tuple[int, _Key]]]


class _Side:
    """The left or right nodes, arranged for joining name by name."""

    def __init__(self, nodes: Nodes, largest_first: bool) -> None:
        self._row_counts = nodes.row_counts.tolist() if largest_first else [0] * len(nodes)
        self._values, self.firsts = nodes.values, nodes.first_of_each_name()
        self._alternatives, self.patterns = cache(self._alternatives_of), cache(self._patterns_of)
        self.partners = cache(self._partners_of)

    def _alternatives_of(self, code: int) -> list[list[int]]:
        if code == MISSING:
            return [[MISSING] * VALUE_PARTS]
        return list(self._values.alternatives[slice(*self._values.starts[code : code + 2])].tolist())

    def _patterns_of(self, name: int) -> _Patterns:
        first, stop = self.firsts[name : name + 2].tolist()
        patterns: _Patterns = {}
        for node, codes in enumerate(self._values.codes[first:stop].tolist(), first):
            for chosen in product(*map(self._alternatives, codes)):
                parts = tuple(chain(*chosen))
                filled = frozenset(at for at, part in enumerate(parts) if part != MISSING)
                patterns.setdefault(filled, []).append((node, parts))
        return patterns

    def _partners_of(self, name: int, pattern: frozenset[int], shared: _Key) -> dict[_Key, list[int]]:
        partners: dict[_Key, list[int]] = {}
        for node, parts in sorted(self.patterns(name)[pattern], key=lambda each: -self._row_counts[each[0]]):
            found = partners.setdefault(tuple(parts[at] for at in shared), [])
            if node not in found[-1:]:
                found.append(node)
        return partners


def _candidates(left: _Side, right: _Side, a: int, b: int, most: int) -> Iterator[tuple[int, int]]:
    """A hash join for each two patterns of the names a and b, on the parts that both have."""
    for (ours, nodes), theirs in product(left.patterns(a).items(), right.patterns(b)):
        shared = tuple(sorted(ours & theirs))
        partners = right.partners(b, theirs, shared)
        for node, parts in nodes:
            for partner in partners.get(tuple(parts[at] for at in shared), [])[:most]:
                yield node, partner


def _all_pairs(matches: Matches, left: _Side, right: _Side) -> Matches:
    ours, theirs = np.diff(left.firsts)[matches.left], np.diff(right.firsts)[matches.right]
    source = np.repeat(np.arange(len(ours)), ours * theirs)
    a, b = np.divmod(places_in_runs(ours * theirs), theirs[source])
    each = matches.take(source)
    return Matches(left.firsts[each.left] + a, right.firsts[each.right] + b, each.scores)


def agreeing(
    matches: Matches, left: Nodes, right: Nodes, most: int, *, largest_first: bool = True
) -> Matches:
    """A common name has thousands of birth dates, which all agree with a missing one. Of such equally
    good partners a left node gets only the `most` that have most rows, or else the first.
    """
    theirs = _Side(right, largest_first)
    ours = theirs if left is right else _Side(left, largest_first)
    is_few = np.diff(theirs.firsts)[matches.right] <= min(most, EQUAL_PARTNERS)
    others = np.flatnonzero(~is_few)
    found = [
        (*pair, match)
        for match, (a, b) in zip(others.tolist(), matches.take(others).ends.tolist(), strict=True)
        for pair in dict.fromkeys(_candidates(ours, theirs, a, b, most))
    ]
    left_nodes, right_nodes, sources = np.array(found, np.intp).reshape(-1, 3).T
    pairs = Matches.joined(
        [
            _all_pairs(matches.take(is_few), ours, theirs),
            Matches(left_nodes, right_nodes, matches.scores[sources]),
        ]
    )
    pools = Pools(left.values.followed_by(right.values))
    return pairs.take(pools.agree_in(np.column_stack([pairs.left, pairs.right + len(left)])))


def confirmations(matches: Matches, left: Nodes, right: Nodes) -> NDArray[np.float64]:
    """For each match of nodes, how much their values confirm it, in bits. The vaguer of two values counts."""
    return np.asarray(np.minimum(left.bits[matches.left], right.bits[matches.right]).sum(axis=1))
