"""Adds new names to known persons, and sets the doubtful cases aside instead of merging them."""

from collections import defaultdict
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import TypeAlias

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from translit_er.graph import Integers, components
from translit_er.kernel.forest import Forest, Outcome, Use
from translit_er.linkage.agreement import Nodes, confirmations
from translit_er.linkage.cluster import offer_by_part, strongest_first
from translit_er.linkage.matches import Matcher, Matches

# Two matches fit equally if their log-odds are this close.
TIE = 0.5
# Between namesakes, whom values or a verdict keep apart, it is enough that the scores are this close.
NAMESAKE_TIE = 0.02
# In log-odds, a confirmation by a must-agree value outweighs any difference in score.
_CONFIRMATION = 100

_NO_SUSPECT = -1
_Mask: TypeAlias = NDArray[np.bool_]


class Reason(StrEnum):
    NEAR_THRESHOLD = "near the threshold"
    FITS_TWO = "fits two persons"
    OTHERS_DISAGREE = "other names disagree"


@dataclass(frozen=True)
class Known:
    """Pairs of nodes that are one person already, pairs that must never be, and `Forest`'s aliases."""

    together: Integers
    apart: Integers
    aliases: Integers


@dataclass(frozen=True)
class Extension:
    """Each node's person, as its lowest node; the matches that joined persons; and those left open.

    In a doubt of the kind FITS_TWO, the left node is the one that does.
    """

    labels: Integers
    links: Matches
    doubts: dict[Reason, Matches]


def _log_odds(scores: NDArray[np.float64]) -> NDArray[np.float64]:
    chances = np.minimum(scores, 1 - 1e-9)
    return np.asarray(np.log(chances / (1 - chances)))


def _are_sure(matches: Matches, count: int, sure_from: float) -> _Mask:
    """A match must not win only because an equally good one of its names falls within the margin."""
    is_near, strengths = matches.scores < sure_from, _log_odds(matches.scores)
    best_near = np.full(count, -np.inf)
    np.maximum.at(best_near, matches.ends[is_near], strengths[is_near, None])
    return np.asarray(~is_near & (strengths > best_near[matches.ends].max(axis=1) + TIE))


class _Graph:
    """Nodes with their sure matches, strongest first."""

    def __init__(self, matcher: Matcher, names: pa.Array, nodes: Nodes, known: Known, sure: Matches) -> None:
        self._matcher, self._names, self._nodes, self._known = matcher, names, nodes, known
        self.matches = strongest_first(sure, nodes)
        self.ends = self.matches.ends
        self.count = len(nodes.name)
        self.known_person = components(self.count, *known.together.T)
        self._part_of = components(self.count, *np.vstack([self.ends, known.together, known.apart]).T)
        self.strengths = self._strengths(self.matches.scores)

    def _strengths(self, scores: NDArray[np.float64]) -> NDArray[np.float64]:
        confirmed = confirmations(self.matches, self._nodes, self._nodes)
        return np.asarray(_log_odds(scores) + _CONFIRMATION * confirmed)

    def reaches(self, outcomes: Integers) -> NDArray[np.float64]:
        """For each match, the strength up to which another is no clearly better."""
        slack = np.where(outcomes == Outcome.KEPT_APART, NAMESAKE_TIE, 0)
        return np.maximum(self.strengths + TIE, self._strengths(self.matches.scores + slack))

    def forest(self, joined: _Mask) -> Forest:
        """The known persons, joined further along these matches."""
        forest = Forest(
            self._matcher.model, self._names, self._nodes.name, self._nodes.values, self._known.aliases
        )
        forest.keep_apart(self._known.apart)
        self.offer(forest, np.vstack([self._known.together, self.ends[joined]]), Use.FORCE)
        return forest

    def offer(self, forest: Forest, ends: Integers, use: Use) -> Integers:
        return offer_by_part(self._matcher, forest, ends, self._part_of, use)


def _suspects(
    graph: _Graph, offered: _Mask, outcomes: Integers, labels: Integers, reaches: NDArray[np.float64]
) -> Integers:
    """Numbers the groups of nodes that joined one person by a match no clearer than one to another."""
    persons = labels[graph.ends]
    refused = np.flatnonzero(offered & (persons[:, 0] != persons[:, 1]))
    in_question = np.isin(labels, persons[refused])
    members: dict[int, list[int]] = defaultdict(list)
    for node in np.flatnonzero(in_question).tolist():
        members[int(graph.known_person[node])].append(node)
    neighbours: dict[int, list[tuple[int, float]]] = defaultdict(list)
    joining = (outcomes == Outcome.AGREED) & in_question[graph.ends[:, 0]]
    ends = graph.known_person[graph.ends]
    for (a, b), strength in zip(ends[joining].tolist(), graph.strengths[joining].tolist(), strict=True):
        neighbours[a].append((b, strength))
        neighbours[b].append((a, strength))

    suspect_of = np.full(graph.count, _NO_SUSPECT)
    for pair, rival, reach in zip(
        ends[refused].tolist(), graph.strengths[refused], reaches[refused], strict=True
    ):
        for start in pair:
            if suspect_of[start] != _NO_SUSPECT:
                continue
            group, unvisited, is_tied = {start}, [start], False
            while unvisited:
                for other, strength in neighbours[unvisited.pop()]:
                    is_tied |= rival - TIE <= strength <= reach
                    if strength > reach and other not in group:
                        group.add(other)
                        unvisited.append(other)
            nodes = [node for each in group for node in members[each]]
            if is_tied and (suspect_of[nodes] == _NO_SUSPECT).all():
                suspect_of[nodes] = start
    return suspect_of


def _torn(
    graph: _Graph, suspect_of: Integers, open_to: _Mask, labels: Integers, reaches: NDArray[np.float64]
) -> list[int]:
    """The suspects whose best match, of those open to them, is tied with one to another person."""
    best: dict[int, tuple[int, float]] = {}
    torn = set()
    for (a, b), strength, reach in zip(
        graph.ends[open_to], graph.strengths[open_to], reaches[open_to], strict=True
    ):
        for suspect, person in ((suspect_of[a], labels[b]), (suspect_of[b], labels[a])):
            best_person, best_strength = best.setdefault(suspect, (person, strength))
            if person != best_person and best_strength <= reach:
                torn.add(suspect)
    return sorted(torn - {_NO_SUSPECT})


def _merge_round(graph: _Graph, outcomes: Integers, offered: _Mask) -> tuple[Forest, _Mask, Matches]:
    """Sets these matches' outcomes. Returns the clusters, the withheld matches, and the ties among those."""
    forest = graph.forest((outcomes == Outcome.AGREED) & ~offered)
    outcomes[offered] = graph.offer(forest, graph.ends[offered], Use.MERGE)
    labels, reaches = forest.labels(), graph.reaches(outcomes)
    suspect_of = _suspects(graph, offered, outcomes, labels, reaches)
    leaves_suspect = offered & (suspect_of[graph.ends[:, 0]] != suspect_of[graph.ends[:, 1]])
    if not leaves_suspect.any():
        return forest, leaves_suspect, graph.matches.take(leaves_suspect)

    # Form the suspects' persons again without them, and see which ones each could join.
    again = offered & np.isin(labels, labels[suspect_of != _NO_SUSPECT])[graph.ends].any(axis=1)
    forest = graph.forest((outcomes == Outcome.AGREED) & ~again)
    for some, use in ((again & ~leaves_suspect, Use.MERGE), (leaves_suspect, Use.ASK)):
        outcomes[some] = graph.offer(forest, graph.ends[some], use)
    open_to = leaves_suspect & (outcomes == Outcome.AGREED)
    is_torn = np.isin(suspect_of, _torn(graph, suspect_of, open_to, labels, reaches))

    withheld = leaves_suspect & is_torn[graph.ends].any(axis=1)
    released = leaves_suspect & ~withheld
    outcomes[released] = graph.offer(forest, graph.ends[released], Use.MERGE)
    outcomes[withheld & open_to] = Outcome.KEPT_APART
    ties = graph.matches.take(withheld & open_to)
    left, right = np.where(is_torn[ties.left], ties.ends.T, ties.ends.T[::-1])
    return forest, withheld, replace(ties, left=left, right=right)


def _merge_unless_torn(graph: _Graph) -> tuple[Forest, Integers, Matches]:
    """The clusters, each match's outcome, and the matches withheld because one end fits two persons.

    A node that leaned on a withheld match may be torn itself, so its person is formed again without that.
    """
    outcomes = np.full(len(graph.ends), Outcome.KEPT_APART, np.uint8)
    offered = allowed = np.ones(len(graph.ends), np.bool_)
    ties = []
    while True:
        forest, withheld, found = _merge_round(graph, outcomes, offered)
        ties.append(found)
        persons, allowed = forest.labels()[graph.ends], allowed & ~withheld
        offered = allowed & np.isin(persons, persons[withheld]).any(axis=1)
        if not offered.any():
            return forest, outcomes, Matches.joined(ties)


def extend(
    matcher: Matcher, names: pa.Array, nodes: Nodes, matches: Matches, known: Known, sure_from: float
) -> Extension:
    """Merges along the matches that score at least `sure_from`. The weaker ones can only raise a doubt."""
    is_sure = _are_sure(matches, len(nodes.name), sure_from)
    graph = _Graph(matcher, names, nodes, known, matches.take(is_sure))
    forest, outcomes, ties = _merge_unless_torn(graph)
    labels = forest.labels()
    near = strongest_first(matches.take(~is_sure), nodes).first_between_groups(labels)
    doubts = {
        Reason.FITS_TWO: ties,
        Reason.OTHERS_DISAGREE: graph.matches.take(outcomes == Outcome.NAMES_DISAGREE),
        Reason.NEAR_THRESHOLD: near.take(
            forest.offer(near.ends, Use.ASK, matcher.threshold) == Outcome.AGREED
        ),
    }
    return Extension(
        labels,
        graph.matches.take(outcomes == Outcome.AGREED),
        {reason: found.first_between_groups(labels) for reason, found in doubts.items()},
    )
