"""Gives the new names of a run their persons."""

import json
from dataclasses import replace

import numpy as np
import pyarrow as pa

from translit_er.graph import Integers, components
from translit_er.linkage.agreement import EQUAL_PARTNERS, MISSING, Nodes, agreeing, nodes_of
from translit_er.linkage.extension import Known, Reason, extend
from translit_er.linkage.matches import Matches
from translit_er.linkage.names import distinct_names
from translit_er.store.excerpt import NOBODY, Excerpt
from translit_er.store.rows import Doubt, Link, Name
from translit_er.store.values import codes_of


def _oldest_twins(kind: Integers, person_ids: Integers) -> Integers:
    """Where stored twins are several persons, the first new one has to be matched, and leads the rest."""
    oldest, is_stored = np.searchsorted(kind, kind), person_ids != NOBODY
    is_divided = np.isin(kind, kind[is_stored & (person_ids != person_ids[oldest])])
    return oldest + is_divided * np.bincount(kind[is_stored], minlength=len(kind))[kind]


class _Names:
    """The excerpt's matchable names as nodes. Names that fold alike and have equal values are twins."""

    def __init__(self, excerpt: Excerpt, corrected: dict[int, str]) -> None:
        matcher = excerpt.matcher
        names = sorted((name for name in excerpt.names if name.spelling_id), key=lambda name: name.name_id)
        folded = distinct_names(
            matcher.model, pa.array([name.name for name in names], pa.large_string()), matcher.threads
        )
        values = [corrected.get(name.name_id, name.agree_values) for name in names]
        twins = nodes_of(folded.name_of_row, codes_of(values, json.loads(excerpt.settings.must_agree)))
        order = np.argsort(twins.node_of_row, kind="stable")
        kind = twins.node_of_row[order]

        self.texts = folded.texts
        self.rows: list[Name] = [names[at] for at in order.tolist()]
        self.nodes = Nodes(twins.name[kind], twins.values[kind], np.arange(len(names)))
        self.node_of = {name.name_id: node for node, name in enumerate(self.rows)}
        self.ids = np.array([name.name_id for name in self.rows], np.int64)
        self.person_ids = np.array([name.person_id for name in self.rows], np.int64)
        self.oldest_twin = _oldest_twins(kind, self.person_ids)

    def pairs(self, ids: list[tuple[int, int]]) -> Integers:
        return np.array([(self.node_of[a], self.node_of[b]) for a, b in ids], np.int64).reshape(-1, 2)

    def members(self) -> Integers:
        """Pairs that make up the stored persons, oldest names first, since those speak for a person."""
        stored = np.flatnonzero(self.person_ids != NOBODY)
        stored = stored[np.lexsort((self.ids[stored], self.person_ids[stored]))]
        persons = self.person_ids[stored]
        return np.column_stack([stored[np.searchsorted(persons, persons)], stored])

    def matches(self, of_spellings: Matches, new: Integers) -> Matches:
        """From matches of spellings to those of the `new` nodes with any node whose values agree."""
        spelling_ids = np.array([name.spelling_id for name in self.rows], np.int64)
        order = np.argsort(spelling_ids)
        left, right = (
            self.nodes.name[order[np.searchsorted(spelling_ids[order], ids)]]
            for ids in (of_spellings.left, of_spellings.right)
        )
        # Each way round and with itself, whichever of them the index found.
        found, itself = Matches(left, right, of_spellings.scores).unordered(), np.arange(len(self.texts))
        mirrored = replace(found, left=found.right, right=found.left)
        both = Matches.joined([found, mirrored, Matches(itself, itself, np.ones(len(itself)))])
        new_nodes = Nodes(self.nodes.name[new], self.nodes.values[new], new)
        found = agreeing(both.take(np.isin(both.left, new_nodes.name)), new_nodes, self.nodes, EQUAL_PARTNERS)
        return replace(found, left=new[found.left])


def open_ties(excerpt: Excerpt, person_ids: set[int]) -> list[Doubt]:
    """The doubts in which one of these persons fits two others."""
    return [
        doubt
        for doubt in excerpt.doubts
        if doubt.reason == Reason.FITS_TWO and excerpt.names[doubt.left_id].person_id in person_ids
    ]


def _tied_matches(excerpt: Excerpt, names: _Names, found: Matches) -> Matches:
    """The earlier matches of each person in question who fits two others, to be weighed with the new ones."""
    ties = open_ties(excerpt, set(names.person_ids[found.right].tolist()))
    left, right = names.pairs([(doubt.left_id, doubt.right_id) for doubt in ties]).T
    return Matches(left, right, np.array([doubt.score for doubt in ties]))


def _aliases(excerpt: Excerpt, names: _Names) -> Integers:
    """Within each person that a verdict joined, numbers the parts that scores hold together."""
    joined = [excerpt.names[link.name_id].person_id for link in excerpt.links if link.by_verdict]
    scored = names.pairs([(link.name_id, link.matched_id) for link in excerpt.links if not link.by_verdict])
    return np.where(np.isin(names.person_ids, joined), components(len(names.rows), *scored.T) + 1, 0)


def _reconciled(nodes: Nodes, members: Integers, matches: Matches) -> Nodes:
    """A cluster holds one value a column, so the values that a verdict put in one person get one code.

    That spreads along the matches which those values confirm.
    """
    values = nodes.values.copy()
    for column in values.T:
        persons, filled = members[column[members[:, 1]] != MISSING].T
        _, first, person = np.unique(persons, return_index=True, return_inverse=True)
        mates = np.column_stack([filled[first[person]], filled])
        if (column[mates[:, 0]] != column[mates[:, 1]]).any():
            is_confirmed = (column[matches.left] == column[matches.right]) & (column[matches.left] != MISSING)
            column[:] = column[components(len(column), *np.vstack([mates, matches.ends[is_confirmed]]).T)]
    return replace(nodes, values=values)


def _mixes_values(names: _Names, labels: Integers) -> bool:
    """Whether a cluster has two values in a column that no stored person of it ties together."""
    stored = np.flatnonzero(names.person_ids != NOBODY)
    for column in names.nodes.values.T:
        filled = stored[column[stored] != MISSING]
        filled = filled[np.argsort(names.person_ids[filled], kind="stable")]
        mates = filled[np.searchsorted(names.person_ids[filled], names.person_ids[filled])]
        kinds, kind = np.unique(labels.astype(np.int64) << 32 | column + 1, return_inverse=True)
        tied = components(len(kinds), kind[filled], kind[mates])[kind]
        if len(np.unique(tied[column != MISSING])) > len(np.unique(labels[column != MISSING])):
            return True
    return False


def _by_id(names: _Names, matches: Matches) -> list[tuple[int, int, float]]:
    columns = names.ids[matches.left], names.ids[matches.right], matches.scores
    return list(zip(*(column.tolist() for column in columns), strict=True))


def link_new_names(
    excerpt: Excerpt, of_spellings: Matches, corrected: dict[int, str], sure_from: float
) -> None:
    """The excerpt has to hold the persons of all matched spellings. `corrected` overrides names' values."""
    names = _Names(excerpt, corrected)
    is_new, is_twin = names.person_ids == NOBODY, names.oldest_twin != np.arange(len(names.rows))
    twins = np.flatnonzero(is_new & is_twin)
    twinned = Matches(twins, names.oldest_twin[twins], np.ones(len(twins)))
    found = names.matches(of_spellings, np.flatnonzero(is_new & ~is_twin))
    matches = Matches.joined([found, _tied_matches(excerpt, names, found)]).unordered()
    apart = names.pairs([(each.left_id, each.right_id) for each in excerpt.verdicts if not each.same])
    members = names.members()
    known = Known(np.vstack([members, twinned.ends]), apart, _aliases(excerpt, names))
    nodes = _reconciled(names.nodes, members, Matches.joined([matches, twinned]))

    extension = extend(excerpt.matcher, names.texts, nodes, matches, known, sure_from)
    # Shared codes are meant for joining that one person, and must not join two others.
    if (nodes.values != names.nodes.values).any() and _mixes_values(names, extension.labels):
        extension = extend(excerpt.matcher, names.texts, names.nodes, matches, known, sure_from)

    for a, b, score in _by_id(names, Matches.joined([twinned, extension.links])):
        excerpt.links.put(Link(max(a, b), min(a, b), score, False, excerpt.settings.model))
    for reason, doubts in extension.doubts.items():
        for a, b, score in _by_id(names, doubts):
            if (b, a) not in excerpt.doubts:
                excerpt.doubts.put(Doubt(a, b, score, reason.value))
    group_of = dict(zip(names.ids.tolist(), names.ids[extension.labels].tolist(), strict=True))
    excerpt.regroup(lambda name: group_of.get(name.name_id, name.name_id))
