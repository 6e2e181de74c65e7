"""Finds the nodes that fit two persons about equally, where those two cannot be one."""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from translit_er.graph import Integers, components
from translit_er.kernel import policy
from translit_er.kernel.forest import Outcome, Use
from translit_er.linkage.cluster import Clustering, Graph, Mask, Weights, cluster, log_odds
from translit_er.linkage.matches import Matches

_NO_GROUP = -1
_ROUNDING = 1e-9


@dataclass(frozen=True)
class _Ties:
    """`clustering` is without the `loose` edges, and their outcomes there say which of them could join."""

    clustering: Clustering
    loose: Mask
    is_ambiguous: Mask


def _limits(clustering: Clustering) -> Weights:
    """For each edge, the weight up to which another is not clearly better."""
    scores = clustering.graph.matches.scores
    of_namesakes = np.isin(clustering.outcomes, [Outcome.VALUES_DISAGREE, Outcome.KEPT_APART])
    slack = log_odds(scores + policy.NAMESAKE_TIE * of_namesakes) - log_odds(scores)
    return np.asarray(clustering.graph.weights + np.maximum(policy.TIE, slack + _ROUNDING))


def _contested_groups(clustering: Clustering, refused: Mask, labels: Integers, limits: Weights) -> Integers:
    """Numbers the groups of nodes that joined one person by an edge no clearer than a refused one."""
    graph = clustering.graph
    in_question = np.isin(labels, labels[graph.ends[refused]])
    known_person = components(len(labels), *graph.known.together.T)
    members: dict[int, list[int]] = defaultdict(list)
    for node in np.flatnonzero(in_question).tolist():
        members[int(known_person[node])].append(node)
    neighbours: dict[int, list[tuple[int, float]]] = defaultdict(list)
    links = (clustering.outcomes == Outcome.AGREED) & in_question[graph.ends[:, 0]]
    ends = known_person[graph.ends]
    for (a, b), weight in zip(ends[links].tolist(), graph.weights[links].tolist(), strict=True):
        neighbours[a].append((b, weight))
        neighbours[b].append((a, weight))

    group_of = np.full(len(labels), _NO_GROUP)
    rivals = ends[refused].tolist(), graph.weights[refused].tolist(), limits[refused].tolist()
    for pair, rival, limit in zip(*rivals, strict=True):
        for start in pair:
            if group_of[start] != _NO_GROUP:
                continue
            group, unvisited, is_tied = {start}, [start], False
            while unvisited:
                for other, weight in neighbours[unvisited.pop()]:
                    is_tied |= rival - policy.TIE <= weight <= limit
                    if weight > limit and other not in group:
                        group.add(other)
                        unvisited.append(other)
            if is_tied:
                nodes = [node for each in group for node in members[each]]
                if (group_of[nodes] == _NO_GROUP).all():
                    group_of[nodes] = start
    return group_of


def _ambiguous(graph: Graph, group_of: Integers, choices: Mask, labels: Integers, limits: Weights) -> Mask:
    """The nodes of each group whose best choice is tied with an edge to another person."""
    best: dict[int, tuple[int, float]] = {}
    tied = set()
    edges = graph.ends[choices], graph.weights[choices], limits[choices]
    for (a, b), weight, limit in zip(*edges, strict=True):
        for group, person in ((group_of[a], labels[b]), (group_of[b], labels[a])):
            best_person, best_weight = best.setdefault(group, (person, weight))
            if person != best_person and best_weight <= limit:
                tied.add(group)
    return np.isin(group_of, sorted(tied - {_NO_GROUP}))


def _ties(clustering: Clustering, offered: Mask) -> _Ties | None:
    """Forms the persons of the contested groups again without them, and sees which ones each could join."""
    graph, labels, limits = clustering.graph, clustering.forest.labels(), _limits(clustering)
    left, right = graph.ends.T
    group_of = _contested_groups(clustering, offered & (labels[left] != labels[right]), labels, limits)
    loose = offered & (group_of[left] != group_of[right])
    if not loose.any():
        return None
    again = offered & np.isin(labels, labels[group_of != _NO_GROUP])[graph.ends].any(axis=1)
    without = clustering.redone(again, again & ~loose).after(loose, Use.ASK)
    choices = loose & (without.outcomes == Outcome.AGREED)
    return _Ties(without, loose, _ambiguous(graph, group_of, choices, labels, limits))


def cluster_unless_ambiguous(graph: Graph) -> tuple[Clustering, Matches]:
    """Leaves each ambiguous node out, and gives the choices that it had, with that node on the left.

    A node that leaned on a withheld edge may be ambiguous itself, so its person is formed again without that.
    """
    clustering, choices = cluster(graph), [graph.matches.take(np.empty(0, np.intp))]
    offered = allowed = np.ones(len(graph.ends), np.bool_)
    while ties := _ties(clustering, offered):
        withheld = ties.loose & ties.is_ambiguous[graph.ends].any(axis=1)
        clustering = ties.clustering.after(ties.loose & ~withheld, Use.MERGE)
        could_join = withheld & (clustering.outcomes == Outcome.AGREED)
        clustering.outcomes[could_join] = Outcome.KEPT_APART
        found = graph.matches.take(could_join)
        left, right = np.where(ties.is_ambiguous[found.left], found.ends.T, found.ends.T[::-1])
        choices.append(replace(found, left=left, right=right))

        persons, allowed = clustering.forest.labels()[graph.ends], allowed & ~withheld
        offered = allowed & np.isin(persons, persons[withheld]).any(axis=1)
        if not offered.any():
            break
        clustering = clustering.redone(offered, offered)
    return clustering, Matches.joined(choices)
