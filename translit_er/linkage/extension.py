"""Adds new names to known persons, and sets the doubtful cases aside instead of merging them."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
import pyarrow as pa

from translit_er.graph import Integers
from translit_er.kernel import policy
from translit_er.kernel.forest import Forest, Known, Outcome, Use, heaviest_first
from translit_er.linkage.cluster import Clustering, Mask, log_odds
from translit_er.linkage.matches import Matcher, Matches
from translit_er.linkage.nodes import Nodes


class Reason(StrEnum):
    NEAR_THRESHOLD = "near the threshold"
    FITS_TWO = "fits two persons"
    OTHERS_DISAGREE = "other names disagree"
    ONLY_A_PART = "only part of a name"
    CROWDED = "too many similar names"


@dataclass(frozen=True)
class Extension:
    """Each node's person, as its lowest node; the matches that joined persons; and those left open.

    A doubt is about its left node, and the right one is a choice for it.
    """

    labels: Integers
    links: Matches
    doubts: dict[Reason, Matches]


def _are_sure(matches: Matches, count: int, sure_from: float) -> Mask:
    """A match must not win only because an equally good one of its names falls within the margin."""
    is_near, weights = matches.scores < sure_from, log_odds(matches.scores)
    best_near = np.full(count, -np.inf)
    np.maximum.at(best_near, matches.ends[is_near], weights[is_near, None])
    return np.asarray(~is_near & (weights > best_near[matches.ends].max(axis=1) + policy.TIE))


def _vaguer_left(matches: Matches, nodes: Nodes) -> Matches:
    return matches.turned(nodes.bits[matches.left].sum(axis=1) > nodes.bits[matches.right].sum(axis=1))


def extend(
    matcher: Matcher, names: pa.Array, nodes: Nodes, matches: Matches, known: Known, sure_from: float
) -> Extension:
    """Merges along the matches that score at least `sure_from`. The weaker ones can only raise a doubt."""
    is_sure = _are_sure(matches, len(nodes), sure_from)
    forest, choices = Forest.unless_ambiguous(matcher.job(), names, nodes, matches.take(is_sure), known)
    clustering, labels = Clustering(nodes, forest), forest.labels()
    near = Matches(*heaviest_first(nodes, matches.take(~is_sure), known)).first_between_groups(labels)
    near = near.take(forest.offer(near.ends, Use.ASK) == Outcome.AGREED)
    refused = clustering.matches_with(Outcome.NAMES_DISAGREE)
    doubts = {
        Reason.FITS_TWO: Matches(*choices),
        Reason.OTHERS_DISAGREE: _vaguer_left(refused, nodes),
        Reason.NEAR_THRESHOLD: _vaguer_left(near, nodes),
    }
    return Extension(
        labels,
        clustering.links,
        {reason: found.first_between_groups(labels) for reason, found in doubts.items()},
    )
