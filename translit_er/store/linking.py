"""Gives the new names of a run their persons."""

from collections import defaultdict
from dataclasses import replace
from itertools import product

import numpy as np

from translit_er.graph import Integers
from translit_er.kernel.forest import Known
from translit_er.linkage.extension import Reason, extend
from translit_er.linkage.matches import Matches
from translit_er.linkage.nodes import agreeing
from translit_er.store.excerpt import NOBODY, Excerpt, spellings_in
from translit_er.store.nodes import NameNodes
from translit_er.store.rows import Doubt, Name


def _oldest_twins(names: NameNodes) -> Integers:
    """Where stored twins are several persons, the first new one has to be matched, and leads the rest."""
    kind, person_ids = names.kind, names.person_ids
    oldest, is_stored = np.searchsorted(kind, kind), person_ids != NOBODY
    is_divided = np.isin(kind, kind[is_stored & (person_ids != person_ids[oldest])])
    return oldest + is_divided * np.bincount(kind[is_stored], minlength=len(kind))[kind]


def _members(names: NameNodes) -> Integers:
    """Pairs that make up the stored persons, oldest names first, since those speak for a person."""
    stored = np.flatnonzero(names.person_ids != NOBODY)
    stored = stored[np.lexsort((names.ids[stored], names.person_ids[stored]))]
    persons = names.person_ids[stored]
    return np.column_stack([stored[np.searchsorted(persons, persons)], stored])


def _matches(names: NameNodes, of_spellings: Matches, new: Integers) -> Matches:
    """From matches of spellings to those of the `new` nodes with any node whose values agree."""
    spelling_ids = np.array([name.spelling_id for name in names.rows], np.int64)
    order = np.argsort(spelling_ids)
    left, right = (
        names.nodes.name[order[np.searchsorted(spelling_ids[order], ids)]]
        for ids in (of_spellings.left, of_spellings.right)
    )
    # Each way round and with itself, whichever of them the index found.
    found, itself = Matches(left, right, of_spellings.scores).unordered(), np.arange(len(names.parsed))
    mirrored = replace(found, left=found.right, right=found.left)
    both = Matches.joined([found, mirrored, Matches(itself, itself, np.ones(len(itself)))])
    new_nodes = names.nodes.take(new)
    found = agreeing(both.take(np.isin(both.left, new_nodes.name)), new_nodes, names.nodes)
    return replace(found, left=new[found.left])


def open_ties(excerpt: Excerpt, person_ids: set[int]) -> list[Doubt]:
    """The doubts in which one of these persons fits two others."""
    return [
        doubt
        for doubt in excerpt.doubts
        if doubt.reason == Reason.FITS_TWO and excerpt.names[doubt.left_id].person_id in person_ids
    ]


def _tied_matches(excerpt: Excerpt, names: NameNodes, found: Matches) -> Matches:
    """The earlier matches of each person in question who fits two others, to be weighed with the new ones."""
    ties = open_ties(excerpt, set(names.person_ids[found.right].tolist()))
    ties = [doubt for doubt in ties if names.has_both((doubt.left_id, doubt.right_id))]
    left, right = names.pairs((doubt.left_id, doubt.right_id) for doubt in ties).T
    return Matches(left, right, np.array([doubt.score for doubt in ties]))


def _aliases(excerpt: Excerpt, names: NameNodes) -> Integers:
    links = [link for link in excerpt.links if names.has_both((link.name_id, link.matched_id))]
    joined = [excerpt.names[link.name_id].person_id for link in links if link.by_verdict]
    return np.where(np.isin(names.person_ids, joined), names.parts(links), 0)


def regroup_with_the_rest(excerpt: Excerpt, group_of: dict[int, int]) -> None:
    """`group_of` has some name_ids, and no negative group. Each other name stays with its person."""
    of_person = {excerpt.names[name_id].person_id: group for name_id, group in group_of.items()}
    for name in excerpt.names:
        if name.name_id not in group_of:
            alone = -name.name_id
            group_of[name.name_id] = (
                alone if name.person_id == NOBODY else of_person.setdefault(name.person_id, alone)
            )
    excerpt.regroup(lambda name: group_of[name.name_id])


def link_new_names(
    excerpt: Excerpt, of_spellings: Matches, corrected: dict[int, str], sure_from: float
) -> None:
    """The excerpt has to hold the persons of all matched spellings. `corrected` overrides names' values."""
    everyone = sorted(excerpt.names, key=lambda name: name.name_id)
    matchable = [name for name in everyone if name.spelling_id and not excerpt.is_partial(name)]
    ids = list(spellings_in(matchable))
    of_spellings = of_spellings.take(np.isin(of_spellings.left, ids) & np.isin(of_spellings.right, ids))
    values = excerpt.values([corrected.get(name.name_id, name.agree_values) for name in matchable])
    names = NameNodes(excerpt.matcher, matchable, values)
    oldest_twin = _oldest_twins(names)
    is_new, is_twin = names.person_ids == NOBODY, oldest_twin != np.arange(len(names.rows))
    twins = np.flatnonzero(is_new & is_twin)
    twinned = Matches(twins, oldest_twin[twins], np.ones(len(twins)))
    found = _matches(names, of_spellings, np.flatnonzero(is_new & ~is_twin))
    matches = Matches.joined([found, _tied_matches(excerpt, names, found)]).unordered()
    verdicts = ((each.left_id, each.right_id) for each in excerpt.verdicts if not each.same)
    apart = names.pairs(filter(names.has_both, verdicts))
    known = Known(np.vstack([_members(names), twinned.ends]), apart, _aliases(excerpt, names))
    extension = extend(excerpt.matcher, names.parsed, names.nodes, matches, known, sure_from)

    for a, b, score in names.by_id(Matches.joined([twinned, extension.links])):
        excerpt.link(a, b, score)
    for reason, doubts in extension.doubts.items():
        for a, b, score in names.by_id(doubts):
            if (b, a) not in excerpt.doubts:
                excerpt.doubts.put(Doubt(a, b, score, reason.value))
    group_of = dict(zip(names.ids.tolist(), names.ids[extension.labels].tolist(), strict=True))
    regroup_with_the_rest(excerpt, group_of)


def doubt_crowded_persons(excerpt: Excerpt, best_of_cut: Matches, first_new_person: int) -> None:
    """A new person may be a stored one, if a bound cut the candidates of one of their spellings.

    `best_of_cut` has each such spelling with its best stored candidate, whose person the excerpt holds.
    """
    names: dict[int | None, list[Name]] = defaultdict(list)
    for name in sorted(excerpt.names, key=lambda name: name.name_id):
        names[name.spelling_id].append(name)
    for (left, right), score in zip(best_of_cut.ends.tolist(), best_of_cut.scores.tolist(), strict=True):
        for new, stored in product(names[left], names[right][:1]):
            pair = new.name_id, stored.name_id
            if (
                new.person_id >= first_new_person
                and pair not in excerpt.doubts
                and pair[::-1] not in excerpt.doubts
            ):
                excerpt.doubts.put(Doubt(*pair, score, Reason.CROWDED.value))
