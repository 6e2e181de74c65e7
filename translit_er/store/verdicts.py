"""Applies reviewers' verdicts: "same" merges two persons, and "different" may split one."""

import json
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np
import pyarrow as pa

from translit_er.columns.arrow import column_of
from translit_er.columns.headings import matching
from translit_er.errors import AboutRows, InputError, warn
from translit_er.graph import Groups, Integers
from translit_er.kernel import scalar
from translit_er.kernel.forest import Known, Outcome, Use
from translit_er.linkage.cluster import cluster
from translit_er.linkage.matches import Matches
from translit_er.linkage.nodes import Nodes, agreeing
from translit_er.linkage.records.merging import forest_of
from translit_er.store.evidence import StoredEvidence
from translit_er.store.excerpt import Excerpt
from translit_er.store.moving import as_name, detach_parts
from translit_er.store.nodes import NameNodes
from translit_er.store.records import as_texts
from translit_er.store.references import Description, Reference, as_id, described, described_names, find_names
from translit_er.store.rows import Link, Name, Verdict
from translit_er.store.values import NO_VALUES

_WORDS = {"same": True, "different": False}
_SIDES = "left", "right"


@dataclass(frozen=True)
class Ruling:
    """A verdict as given. `shown` has the names that the reviewer saw, where a file tells."""

    names: tuple[Reference | Description, Reference | Description]
    same: bool
    shown: tuple[str | None, str | None] = (None, None)


def is_same(verdict: object) -> bool:
    if (word := str(verdict).strip().lower()) not in _WORDS:
        raise InputError(f'a verdict is "same" or "different", not "{verdict}"')
    return _WORDS[word]


def _values(cell: str | None, heading: str) -> dict[str, str]:
    try:
        values = json.loads(cell or NO_VALUES)
    except (ValueError, RecursionError):
        values = None
    if not isinstance(values, dict) or not all(isinstance(text, str) for text in values.values()):
        raise InputError(f'{heading} must be JSON with text values, such as {{"born":"1931"}}')
    return values


def _reference(cells: dict[str, str | None], side: str) -> Reference | Description:
    given, name = (cells.get(f"{side}_id") or "").strip(), cells.get(f"{side}_name")
    if name and not given:
        return Description(name, _values(cells.get(f"{side}_values"), f"{side}_values"))
    if as_id(given) is None:
        raise InputError(f"{side}_id must be a whole number, or be empty beside a {side}_name")
    return given


def read_rulings(table: pa.Table) -> list[Ruling]:
    """From a filled-in review, or any table of its kind. A row with no verdict is left for later."""
    remedy = " It needs the columns verdict, left_name and right_name, as a review has."
    known = (f"{side}_{field}" for side in _SIDES for field in ("id", "name", "values"))
    headings = ["verdict", *(each for each in known if matching(table.column_names, each))]
    headings += [f"{side}_name" for side in _SIDES if f"{side}_id" not in headings]
    texts = as_texts(
        pa.table({each: column_of(table, each, "the table of verdicts", remedy) for each in headings})
    )
    rulings = []
    for row, cells in enumerate(texts.to_pylist()):
        if (cells["verdict"] or "").strip():
            try:
                names = _reference(cells, "left"), _reference(cells, "right")
                same = is_same(cells["verdict"])
            except InputError as error:
                raise InputError(AboutRows([row], after=f": {error}")) from None
            rulings.append(Ruling(names, same, (cells.get("left_name"), cells.get("right_name"))))
    if len(table) and not rulings:
        warn('no row has "same" or "different" in the column "verdict"')
    return rulings


def _words(cell: str) -> list[str]:
    return unicodedata.normalize("NFC", cell).lstrip("'").split()


def _check_shown(name: Name, shown: str | None) -> None:
    """Ids from another store's review would join strangers. Spreadsheets trim spaces and apostrophes."""
    if shown and _words(shown) != _words(name.name or ""):
        raise InputError(
            f'the review has "{shown}" where the store has {described(name)}.'
            " It is from another store, or lost letters when it was saved."
        )


def _verdicts(excerpt: Excerpt, rulings: Sequence[Ruling]) -> list[Verdict]:
    given = (reference for ruling in rulings for reference in ruling.names)
    references = [each if isinstance(each, Description) else as_name(excerpt, each) for each in given]
    found = iter(described_names(excerpt, [each for each in references if isinstance(each, Description)]))
    names = find_names(
        excerpt, [next(found).name_id if isinstance(each, Description) else each for each in references]
    )
    verdicts: dict[tuple[int, int], Verdict] = {}
    for ruling, a, b in zip(rulings, names[::2], names[1::2], strict=True):
        for name, shown in zip((a, b), ruling.shown, strict=True):
            _check_shown(name, shown)
            if not name.spelling_id and name.agree_values == NO_VALUES:
                raise InputError(f"the name_id {name.name_id} stands for a row without a name")
        if a is b:
            raise InputError(f"a verdict needs two names, and both are {described(a)}")
        pair = min(a.name_id, b.name_id), max(a.name_id, b.name_id)
        if verdicts.setdefault(pair, Verdict(*pair, ruling.same)).same != ruling.same:
            raise InputError(f'{described(a)} and {described(b)} are given as both "same" and "different"')
    return list(verdicts.values())


def _check_consistent(excerpt: Excerpt) -> None:
    groups = Groups()
    for verdict in excerpt.verdicts:
        if verdict.same:
            groups.join(verdict.left_id, verdict.right_id)
    for verdict in excerpt.verdicts:
        if not verdict.same and groups.of(verdict.left_id) == groups.of(verdict.right_id):
            a, b = (described(excerpt.names[each]) for each in (verdict.left_id, verdict.right_id))
            raise InputError(
                f'the verdicts contradict each other: {a} and {b} are "different", and also the "same" by way'
                " of other names. Change one of them."
            )


def _verdict_link(excerpt: Excerpt, verdict: Verdict) -> Link:
    a, b = (excerpt.names[each].name or "" for each in (verdict.left_id, verdict.right_id))
    return Link(
        verdict.right_id,
        verdict.left_id,
        scalar.sim(excerpt.matcher.model, a, b),
        True,
        excerpt.settings.model,
    )


def _split(
    excerpt: Excerpt, members: list[Name], verdicts: list[Verdict], old: list[Link], groups: Groups
) -> None:
    """Clusters one person's names afresh: by "same" first, and then along the old links and other matches."""
    matcher = excerpt.matcher
    names = NameNodes(matcher, members, excerpt.values([name.agree_values for name in members]))
    scored = {(link.name_id, link.matched_id): link for link in old if not link.by_verdict}
    left, right = names.pairs(scored).T
    kept = Matches(left, right, np.array([link.score for link in scored.values()]))
    found = agreeing(matcher.within(names.parsed), names.nodes, names.nodes, len(members))
    matches = Matches.joined([kept, found]).unordered()
    forced = [_verdict_link(excerpt, verdict) for verdict in verdicts if verdict.same]
    apart = names.pairs((verdict.left_id, verdict.right_id) for verdict in verdicts if not verdict.same)
    known = Known(names.ends_of(forced), apart, names.parts(old) * bool(forced))
    clustering = cluster(matcher, names.parsed, names.nodes, matches, known)

    for link in old:
        excerpt.links.drop(link)
    links = list(forced)
    for a, b, score in names.by_id(clustering.links):
        key = max(a, b), min(a, b)
        links.append(scored.get(key) or Link(*key, score, False, excerpt.settings.model))
    for link in links:
        if groups.join(link.name_id, link.matched_id):
            excerpt.links.put(link)


def _cut_links(
    excerpt: Excerpt, members: list[Name], verdicts: list[Verdict], old: list[Link], groups: Groups
) -> None:
    """With evidence or documents, equal names are no reason to merge. So a person parts at a weakest link."""
    matcher, node_of = excerpt.matcher, {name.name_id: node for node, name in enumerate(members)}

    def ends(pairs: Iterable[tuple[int, int]]) -> Integers:
        return np.array([(node_of[a], node_of[b]) for a, b in pairs], np.int64).reshape(-1, 2)

    def are_joined(pairs: Iterable[tuple[int, int]]) -> list[bool]:
        return list(forest.offer(ends(pairs), Use.MERGE_BY_EVIDENCE) == Outcome.AGREED)

    names = matcher.parsed(pa.array([name.name if name.spelling_id else "" for name in members]))
    each, values = np.arange(len(members)), excerpt.values([name.agree_values for name in members])
    same, apart = (
        ends((it.left_id, it.right_id) for it in verdicts if it.same == kind) for kind in (True, False)
    )
    forest = forest_of(
        matcher, names, Nodes(each, values, np.ones_like(each), each), Known(same, apart, 0 * each)
    )
    forced = [_verdict_link(excerpt, verdict) for verdict in verdicts if verdict.same]
    scored = sorted((link for link in old if not link.by_verdict), key=lambda link: -link.score)
    are_kept = are_joined((link.name_id, link.matched_id) for link in scored)
    for link in old:
        excerpt.links.drop(link)
    for link in [*forced, *compress(scored, are_kept)]:
        if groups.join(link.name_id, link.matched_id):
            excerpt.links.put(link)
    # The name that linked two parts may be gone.
    parts = Groups()
    for link in old:
        parts.join(link.name_id, link.matched_id)
    oldest = members[0].name_id
    loose = [(oldest, name.name_id) for name in members if parts.join(oldest, name.name_id)]
    for pair in compress(loose, are_joined(loose)):
        groups.join(*pair)


def decide(excerpt: Excerpt, rulings: Sequence[Ruling]) -> None:
    """A verdict replaces an earlier one on the same two names."""
    given = _verdicts(excerpt, rulings)
    excerpt.load_persons(person for verdict in given for person in excerpt.persons_of(verdict))
    for verdict in given:
        key = verdict.left_id, verdict.right_id
        is_known = key in excerpt.verdicts and excerpt.verdicts[key] == verdict
        excerpt.counts["verdicts_known" if is_known else "verdicts_added"] += 1
        excerpt.verdicts.put(verdict)
    detach_parts(excerpt, given)
    _check_consistent(excerpt)

    joined = Groups()
    for verdict in sorted(given, key=lambda verdict: (verdict.left_id, verdict.right_id)):
        if verdict.same and joined.join(*excerpt.persons_of(verdict)):
            excerpt.links.put(_verdict_link(excerpt, verdict))

    def whole_of(name_id: int) -> int:
        return joined.of(excerpt.names[name_id].person_id)

    names, links, verdicts = defaultdict(list), defaultdict(list), defaultdict(list)
    for name in sorted(excerpt.names, key=lambda name: name.name_id):
        names[whole_of(name.name_id)].append(name)
    for link in excerpt.links:
        links[whole_of(link.name_id)].append(link)
    for verdict in sorted(excerpt.verdicts, key=lambda verdict: (verdict.left_id, verdict.right_id)):
        if whole_of(verdict.left_id) == whole_of(verdict.right_id):
            verdicts[whole_of(verdict.left_id)].append(verdict)

    by_names = not StoredEvidence.of(excerpt.settings).kinds and not excerpt.settings.document
    groups, split = Groups(), _split if by_names else _cut_links
    for whole, members in names.items():
        if all(verdict.same for verdict in verdicts[whole]):
            for name in members:
                groups.join(members[0].name_id, name.name_id)
        else:
            split(excerpt, members, verdicts[whole], links[whole], groups)
    excerpt.regroup(lambda name: groups.of(name.name_id))
    excerpt.settle()
