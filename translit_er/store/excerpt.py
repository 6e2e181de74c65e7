"""The persons that one run concerns, whole, with what keeps their ids and names in order."""

import json
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any

import pyarrow as pa

from translit_er.columns.aliases import own_name
from translit_er.graph import Groups
from translit_er.kernel import policy, scalar
from translit_er.kernel.forest import Values
from translit_er.kernel.linkage import blemishes
from translit_er.linkage.matches import Matcher
from translit_er.store import placeholders, signatures
from translit_er.store.backend import Transaction
from translit_er.store.placeholders import Placeholders
from translit_er.store.rows import (
    Doubt,
    Link,
    Name,
    Person,
    PersonId,
    Record,
    RecordColumn,
    Settings,
    Verdict,
)
from translit_er.store.sheet import Kind, Sheet
from translit_er.store.values import PersonValues, decoded

# The person of a name that has none yet.
NOBODY = 0


def spellings_in(names: Iterable[Name]) -> dict[int, str]:
    return {name.spelling_id: name.name for name in names if name.spelling_id and name.name}


class Excerpt:
    def __init__(self, transaction: Transaction, settings: Settings, matcher: Matcher) -> None:
        self.transaction, self.settings, self.matcher = transaction, settings, matcher

        def sheet(kind: type[Kind]) -> Sheet[Kind]:
            return Sheet(transaction, kind, settings.format)

        self.records, self.columns = sheet(Record), sheet(RecordColumn)
        self.names, self.links = sheet(Name), sheet(Link)
        self.persons, self.person_ids = sheet(Person), sheet(PersonId)
        self.doubts, self.verdicts = sheet(Doubt), sheet(Verdict)
        self.sheets: list[Sheet[Any]] = [
            *(self.records, self.columns, self.names, self.links),
            *(self.persons, self.person_ids, self.doubts, self.verdicts),
        ]
        self.counts: Counter[str] = Counter()
        self.new_placeholders: Placeholders = {}

    @cached_property
    def placeholders(self) -> Placeholders:
        return placeholders.recorded(self.transaction)

    def notice_placeholders(self) -> None:
        """Among the values of the names that were added."""
        known = self.placeholders
        self.new_placeholders = placeholders.noticed(
            self.transaction, self.settings, self.names.added(), known
        )
        self.placeholders = placeholders.merged(known, self.new_placeholders)

    def _load_whole(self, person_ids: set[int]) -> list[int]:
        self.persons.load("person_id", person_ids)
        self.person_ids.load("current_id", person_ids)
        name_ids = [name.name_id for name in self.names.load("person_id", person_ids)]
        self.links.load("name_id", name_ids)
        return name_ids

    def load_persons(self, person_ids: Iterable[int]) -> None:
        """These persons with all their doubts and verdicts, and the persons at the far ends of those."""
        near = set(person_ids) - {NOBODY}
        name_ids = self._load_whole(near)
        pairs: list[Doubt | Verdict] = []
        for column in ("left_id", "right_id"):
            pairs += [*self.doubts.load(column, name_ids), *self.verdicts.load(column, name_ids)]
        ends = {end for pair in pairs for end in (pair.left_id, pair.right_id)}
        self._load_whole({name.person_id for name in self.names.load("name_id", ends - set(name_ids))} - near)

    def erased_digests(self) -> set[str]:
        return {each for (each,) in self.transaction.fetch("SELECT digest FROM erased_records")}

    def keep_out(self, digests: set[str]) -> None:
        known = self.transaction.lookup("erased_records", ["digest"], "digest", digests)
        new = {(digest,) for digest in digests}.difference(known)
        self.transaction.insert("erased_records", {"digest": str}, sorted(new))

    def is_partial(self, name: Name) -> bool:
        """Whether it is a partial mention from a document. See store/parts.py."""
        return bool(self.settings.document) and self.settings.document in json.loads(name.agree_values)

    def new_name_id(self) -> int:
        self.settings.last_name_id += 1
        return self.settings.last_name_id

    def link(self, a: int, b: int, score: float) -> None:
        """Records that two names are one person by their score."""
        self.links.put(Link(max(a, b), min(a, b), score, False, self.settings.model))

    def judged_names(self) -> set[int]:
        return {end for verdict in self.verdicts for end in (verdict.left_id, verdict.right_id)}

    def members(self) -> dict[int, list[Name]]:
        """Each person's names, the oldest first."""
        members = defaultdict(list)
        for name in sorted(self.names, key=lambda name: name.name_id):
            members[name.person_id].append(name)
        return members

    def values(self, stored: Sequence[str]) -> Values:
        """These names' must-agree values, to be compared."""
        return decoded(stored, json.loads(self.settings.must_agree), self.placeholders)

    def person_values(self, names: Sequence[Name]) -> PersonValues:
        return PersonValues(names, self.values([name.agree_values for name in names]))

    def persons_of(self, pair: Doubt | Verdict) -> tuple[int, int]:
        low, high = sorted((self.names[pair.left_id].person_id, self.names[pair.right_id].person_id))
        return low, high

    def regroup(self, group_of: Callable[[Name], int]) -> None:
        """Makes each group of names one person, under the oldest id that was given to one of its names."""
        ids_of_name = defaultdict(list)
        for given in self.person_ids:
            ids_of_name[given.name_id].append(given)
        groups = defaultdict(list)
        for name in sorted(self.names, key=lambda name: name.name_id):
            groups[group_of(name)].append(name)
        for names in groups.values():
            ids = [given for name in names for given in ids_of_name.get(name.name_id, [])]
            if not ids:
                self.settings.last_person_id += 1
                ids = [self.person_ids.put(PersonId(self.settings.last_person_id, NOBODY, names[0].name_id))]
            survivor = min(given.person_id for given in ids)
            if survivor not in self.persons:
                self.persons.put(Person(survivor, None))
                self.counts["persons_added"] += 1
            for given in ids:
                if given.current_id == given.person_id != survivor:
                    kept, merged = self.persons[survivor], self.persons[given.person_id]
                    kept.chosen_name = kept.chosen_name or merged.chosen_name
                    self.persons.drop(merged)
                    self.counts["persons_merged"] += 1
                given.current_id = survivor
            for name in names:
                name.person_id = survivor

    def _link_around(self, name_ids: set[int]) -> None:
        """Drops these names' links. The closest neighbour takes over those that it matches too."""
        lost = [link for link in self.links if {link.name_id, link.matched_id} & name_ids]
        gaps = Groups()
        for link in lost:
            self.links.drop(link)
            if {link.name_id, link.matched_id} <= name_ids:
                gaps.join(link.name_id, link.matched_id)
        closest: dict[int, int] = {}
        for link in sorted(lost, key=lambda link: (-link.score, link.name_id, link.matched_id)):
            left, gone = sorted((link.name_id, link.matched_id), key=name_ids.__contains__)
            if left not in name_ids and (heir := closest.setdefault(gaps.of(gone), left)) != left:
                score = scalar.sim(
                    self.matcher.model, *(self.names[each].name or "" for each in (left, heir))
                )
                if score >= self.matcher.threshold:
                    self.link(left, heir, score)

    def remove_names(self, name_ids: set[int]) -> None:
        """Their persons stay together, and keep their ids while they have a name left."""
        for name_id in name_ids:
            self.names.drop(self.names[name_id])
        self.counts["names_removed"] += len(name_ids)
        self._link_around(name_ids)
        sheets: list[Sheet[Any]] = [self.doubts, self.verdicts]
        for sheet in sheets:
            for pair in sheet:
                if {pair.left_id, pair.right_id} & name_ids:
                    sheet.drop(pair)
        members = self.members()
        for given in self.person_ids:
            if given.current_id not in members:
                self.person_ids.drop(given)
            elif given.name_id in name_ids:
                given.name_id = members[given.current_id][0].name_id
        for person in self.persons:
            if person.person_id not in members:
                self.persons.drop(person)
                self.counts["persons_removed"] += 1

    def _close_doubts(self, members: dict[int, list[Name]]) -> None:
        """Keeps the strongest pair between two persons that could still be one.

        The pairs with one person on the left are one doubt, which keeps only its best choices.
        """
        in_doubt = {person for doubt in self.doubts for person in self.persons_of(doubt)}
        values = self.person_values([name for person in in_doubt for name in members[person]])
        pools = {person: values.pooled(members[person]) for person in in_doubt}
        rows = {person: sum(name.record_count for name in members[person]) for person in in_doubt}

        def rank(doubt: Doubt) -> tuple[float, int, int, int]:
            return -doubt.score, -rows[self.names[doubt.right_id].person_id], doubt.left_id, doubt.right_id

        settled = {self.persons_of(verdict) for verdict in self.verdicts}
        choices: Counter[int] = Counter()
        for doubt in sorted(self.doubts, key=rank):
            (a, b), asked = self.persons_of(doubt), self.names[doubt.left_id].person_id
            is_open = a != b and (a, b) not in settled and values.agree(pools[a], pools[b])
            if self.is_partial(self.names[doubt.left_id]):
                is_open &= all(map(self.is_partial, members[asked]))
            if is_open and choices[asked] < policy.MOST_CHOICES:
                choices[asked] += 1
                settled.add((a, b))
            else:
                self.doubts.drop(doubt)
        self.counts["doubts_added"] = len(
            {self.names[each.left_id].person_id for each in self.doubts.added()}
        )

    def _choose_canonical_names(self, members: dict[int, list[Name]]) -> None:
        """The most presentable spelling; of those the commonest, the one in office, the best linked."""
        texts = sorted({own_name(name.name) for name in self.names if name.name})
        blemish = dict(zip(texts, blemishes(pa.array(texts, pa.large_string())).tolist(), strict=True))
        links = Counter(end for link in self.links for end in (link.name_id, link.matched_id))
        for person in self.persons:
            uses: Counter[str] = Counter()
            linked: Counter[str] = Counter()
            # A placeholder is a name only for a person who has no other, and so is a part.
            own = members[person.person_id]
            own = [each for each in own if each.spelling_id] or own
            for name in [each for each in own if not self.is_partial(each)] or own:
                if name.name:
                    uses[own_name(name.name)] += name.record_count
                    linked[own_name(name.name)] += links[name.name_id]
            ranks = [
                (blemish[text], -count, text != person.canonical_name, -linked[text], text.isascii(), text)
                for text, count in uses.items()
            ]
            person.canonical_name = person.chosen_name or (min(ranks)[-1] if ranks else None)

    def settle(self) -> None:
        """Brings doubts and canonical names in line with the persons as they now are."""
        members = self.members()
        self._close_doubts(members)
        self._choose_canonical_names(members)

    def is_changed(self) -> bool:
        return any(sheet.is_changed() for sheet in self.sheets)

    def forget_the_latest_run(self) -> None:
        self.transaction.run("DELETE FROM journal")
        self.settings.undoable_run_id = None

    def save(self, run_id: int, undoable: bool) -> None:
        self.forget_the_latest_run()
        if undoable:
            self.settings.undoable_run_id = run_id
        for sheet in self.sheets:
            sheet.save(run_id, journal=undoable)
        self._unindex(spellings_in(self.names.dropped()))

    def _unindex(self, spellings: dict[int, str]) -> None:
        """Takes those of the spellings out of the index that no name has any more."""
        in_use = signatures.stored_spellings(self.transaction, spellings)
        if unused := {each: text for each, text in spellings.items() if each not in in_use}:
            signatures.remove(self.transaction, self.matcher, unused)

    def restore(self, run_id: int) -> None:
        """Takes back what `save` wrote."""
        saved = spellings_in(self.names.load("run_id", [run_id]))
        earlier = spellings_in(self.names.journalled())
        in_use = signatures.stored_spellings(self.transaction, earlier)
        signatures.add(
            self.transaction,
            self.matcher,
            {each: text for each, text in earlier.items() if each not in in_use},
        )
        for sheet in self.sheets:
            sheet.restore(run_id)
        self._unindex(saved)
        self.forget_the_latest_run()
