"""Finds the nodes that fit two persons about equally, where those two cannot be one."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from translit_er.graph import Integers, components
from translit_er.kernel import policy
from translit_er.kernel.forest import Outcome, Use
from translit_er.linkage.cluster import Clustering, Graph, Mask, Weights, cluster, log_odds
from translit_er.linkage.matches import Matches

_NO_GROUP = -1
_ROUNDING = 1e-9


@dataclass(frozen=True)
class _Ties:
    """`clustering` is without the `loose` edges, and their outcomes there say which of them could join.

    For each node, `shares` has its best choice's share of the rows of the tied namesakes, whom values part.
    `has_other_ties` is for a tie between persons whom names or a verdict part.
    """

    clustering: Clustering
    loose: Mask
    shares: NDArray[np.float64]
    has_other_ties: Mask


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
    tried = set()
    for pair, rival, limit in zip(*rivals, strict=True):
        for start in pair:
            if group_of[start] != _NO_GROUP or (start, rival, limit) in tried:
                continue
            tried.add((start, rival, limit))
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


def _weighed(
    first: Clustering, without: Clustering, loose: Mask, group_of: Integers, limits: Weights
) -> _Ties:
    """Compares each group's best choice with those tied to it that lead to other persons."""
    graph, parts = first.graph, without.forest.labels()
    edges = np.repeat(np.flatnonzero(loose & (without.outcomes == Outcome.AGREED)), 2)
    near, far = graph.ends[edges[::2]].ravel(), graph.ends[edges[::2], ::-1].ravel()
    # A row whose values tell no more than the group's own may be with that person by chance.
    tells_more = (graph.nodes.bits[far] > graph.nodes.bits[near]).any(axis=1)
    rows = np.bincount(parts, graph.nodes.row_counts)[parts[far]] * tells_more
    by_values = tells_more & (first.outcomes[edges] == Outcome.VALUES_DISAGREE)
    columns = group_of[near], first.forest.labels()[far], graph.weights[edges], limits[edges], rows, by_values

    best: dict[int, tuple[int, float]] = {}
    rows_of: dict[int, dict[int, float]] = defaultdict(dict)
    other_ties = set()
    for group, person, weight, limit, count, is_namesake in zip(*(c.tolist() for c in columns), strict=True):
        best_person, best_weight = best.setdefault(group, (person, weight))
        if group == _NO_GROUP or best_weight > limit:
            continue
        if person == best_person or is_namesake:
            rows_of[group][person] = max(rows_of[group].get(person, 1), count)
        else:
            other_ties.add(group)
    shares = np.ones(len(group_of) + 1)
    for group, counts in rows_of.items():
        shares[group] = counts[best[group][0]] / sum(counts.values())
    return _Ties(without, loose, shares[group_of], np.isin(group_of, sorted(other_ties)))


def _ties(clustering: Clustering, offered: Mask, rivals: Mask) -> _Ties | None:
    """Forms the persons of the contested groups again without them, and sees which ones each could join.

    Only a refused edge among the `rivals` contests a group.
    """
    graph, labels, limits = clustering.graph, clustering.forest.labels(), _limits(clustering)
    left, right = graph.ends.T
    group_of = _contested_groups(clustering, rivals & (labels[left] != labels[right]), labels, limits)
    loose = offered & (group_of[left] != group_of[right])
    if not loose.any():
        return None
    again = offered & np.isin(labels, labels[group_of != _NO_GROUP])[graph.ends].any(axis=1)
    without = clustering.redone(again, again & ~loose).after(loose, Use.ASK)
    return _weighed(clustering, without, loose, group_of, limits)


def namesake_shares(clustering: Clustering) -> NDArray[np.float64]:
    """For each node, its person's share of the rows of the namesakes that fit it equally. Mostly 1."""
    rivals = clustering.outcomes == Outcome.VALUES_DISAGREE
    ties = _ties(clustering, np.ones_like(rivals), rivals) if rivals.any() else None
    return ties.shares if ties else np.ones(len(clustering.graph.nodes))


def cluster_unless_ambiguous(graph: Graph) -> tuple[Clustering, Matches]:
    """Leaves each ambiguous node out, and gives the choices that it had, with that node on the left.

    A node that leaned on a withheld edge may be ambiguous itself, so its person is formed again without that.
    """
    clustering, choices = cluster(graph), [graph.matches.take(np.empty(0, np.intp))]
    offered = allowed = np.ones(len(graph.ends), np.bool_)
    while ties := _ties(clustering, offered, offered):
        is_ambiguous = ties.has_other_ties | (ties.shares < policy.CLEAR_SHARE)
        withheld = ties.loose & is_ambiguous[graph.ends].any(axis=1)
        clustering = ties.clustering.after(ties.loose & ~withheld, Use.MERGE)
        could_join = withheld & (clustering.outcomes == Outcome.AGREED)
        clustering.outcomes[could_join] = Outcome.KEPT_APART
        found = graph.matches.take(could_join)
        # Where both ends are ambiguous, the question is about the one whose values tell less.
        surety = np.where(is_ambiguous, graph.nodes.bits.sum(axis=1), np.inf)
        choices.append(found.turned(surety[found.left] > surety[found.right]))

        persons, allowed = clustering.forest.labels()[graph.ends], allowed & ~withheld
        offered = allowed & np.isin(persons, persons[withheld]).any(axis=1)
        if not offered.any():
            break
        clustering = clustering.redone(offered, offered)
    return clustering, Matches.joined(choices)
