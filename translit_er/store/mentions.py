"""Gives a run's partial mentions their persons, and the earlier ones that it makes clear."""

import json
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Sequence
from functools import cache

from translit_er.columns.aliases import own_name, written_name
from translit_er.errors import InputError, warn
from translit_er.graph import Groups
from translit_er.linkage.blocking import CANDIDATES
from translit_er.linkage.mentions.base_forms import base_forms, field_of
from translit_er.linkage.mentions.partial import Bearer, Context, Fits, Meaning, Part, meanings
from translit_er.linkage.mentions.words import Mention, Vocabulary
from translit_er.store.excerpt import NOBODY, Excerpt
from translit_er.store.parts import (
    ANY_DOCUMENT,
    bearer_of,
    in_document,
    is_full,
    names_with_words,
    split_off,
    vocabulary_of,
)
from translit_er.store.rows import Doubt, Name

_LATEST_ROWS = 500  # of a person, whose documents tell with whom the person is named


def document_column(excerpt: Excerpt, wanted: str | None) -> str:
    """The first ingest that names it fixes it."""
    settings = excerpt.settings
    if wanted is not None and settings.document not in ("", wanted):
        raise InputError(f'this store has its documents in the column "{settings.document}", not "{wanted}"')
    if wanted in json.loads(settings.must_agree):
        raise InputError(f'the column "{wanted}" cannot both hold the documents and have to agree')
    if wanted and not settings.document and excerpt.transaction.fetch("SELECT 1 FROM records LIMIT 1"):
        warn("the rows that the store has already get no documents. To resolve them too, start a new store.")
    settings.document = wanted or settings.document
    return settings.document


def with_base_forms(excerpt: Excerpt, texts: Sequence[str | None]) -> list[str | None]:
    def stored(asked: Collection[str]) -> list[str]:
        return [text for (text,) in excerpt.transaction.lookup("names", ["name"], "name", asked)]

    counts = Counter(own_name(text) for text in texts if text)
    bases = base_forms(vocabulary := Vocabulary(excerpt.matcher.model, counts), counts, stored)
    return [text and field_of(vocabulary, text, bases[own_name(text)]) for text in texts]


class Attachment:
    """The excerpt has the run's full names with their persons, and its partial ones with none."""

    def __init__(self, excerpt: Excerpt, documents: set[str], new_names: Collection[Name]) -> None:
        self._excerpt = excerpt
        excerpt.names.load("name_id", (each.name_id for each in excerpt.records.load("document", documents)))
        self._records = [record for record in excerpt.records if record.document in documents]
        self._load_bearers(new_names)
        self._reopen_parts()
        names = sorted((name for name in excerpt.names if name.spelling_id), key=lambda name: name.name_id)
        self._full = {bearer_of(name): name for name in names[::-1] if is_full(name)}
        named = {name.person_id for name in names if not excerpt.is_partial(name)}
        partial = [name for name in names if excerpt.is_partial(name) and name.record_count]
        self._open = [name for name in partial if name.person_id not in named]
        self._settled = [name for name in partial if name.person_id in named]
        members, self._values = excerpt.members(), excerpt.person_values(list(excerpt.names))
        self._pool_of = cache(lambda person: self._values.pooled(members[person]))

    def _load_bearers(self, new_names: Collection[Name]) -> None:
        """Those whom a new part may mean, and the earlier parts that a new full name may explain."""
        excerpt, asked = self._excerpt, set[str]()
        for name in new_names:
            mention = Mention.of(
                written_name(name.name or "") if excerpt.is_partial(name) else own_name(name.name or "")
            )
            asked.update([mention.text] if mention.is_partial else mention.words[mention.family_place :][:1])
        found = names_with_words(excerpt, asked, CANDIDATES)
        fits = Fits(excerpt.matcher, vocabulary_of(excerpt, asked, found), asked, set(map(bearer_of, found)))
        persons = {bearer.person for text in asked for bearer in fits[text]}
        excerpt.load_persons(persons | {name.person_id for name in excerpt.names})
        # The far ends of their doubts have come along, and may have other choices.
        excerpt.load_persons(name.person_id for name in excerpt.names if excerpt.is_partial(name))

    def _reopen_parts(self) -> None:
        """A part that nobody bore gets its document back, since this run may have brought a bearer there."""
        excerpt, members = self._excerpt, self._excerpt.members()
        for record in self._records:
            name = excerpt.names[record.name_id]
            own = members[name.person_id]
            if (
                not excerpt.is_partial(name)
                or self._document_of(name)
                or not all(map(excerpt.is_partial, own))
            ):
                continue
            values = in_document(
                name.agree_values, excerpt.settings.document, record.document or ANY_DOCUMENT
            )
            if sum(each.record_count for each in own) > 1:
                name = split_off(excerpt, record)
                name.person_id = NOBODY
                excerpt.counts["names_added"] += 1
            name.agree_values = values

    def _document_of(self, name: Name) -> str:
        return str(json.loads(name.agree_values)[self._excerpt.settings.document])

    def _context(self) -> Context:
        excerpt, members = self._excerpt, self._excerpt.members()
        in_documents: dict[Hashable, set[Bearer]] = defaultdict(set)
        of_this_run: dict[int, set[Hashable]] = defaultdict(set)
        for record in self._records:
            if (bearer := bearer_of(excerpt.names[record.name_id])) in self._full:
                in_documents[record.document].add(bearer)
                of_this_run[bearer.person].add(record.document)
        called, mentions = Counter[tuple[str, int]](), Counter[int]()
        for name in self._settled:
            called[written_name(name.name or ""), name.person_id] += name.record_count
        for name in excerpt.names:
            mentions[name.person_id] += name.record_count * (not excerpt.is_partial(name))
        apart = {excerpt.persons_of(verdict) for verdict in excerpt.verdicts if not verdict.same}

        @cache
        def documents_of(person: int) -> set[Hashable]:
            ids = ", ".join(f"{name.name_id:d}" for name in members[person] if not excerpt.is_partial(name))
            latest = excerpt.transaction.fetch(
                f"SELECT document FROM records WHERE name_id IN ({ids}) AND document IS NOT NULL"
                f" ORDER BY record_id DESC LIMIT {_LATEST_ROWS:d}"
            )
            return of_this_run[person].union(document for (document,) in latest)

        def allows(place: int, person: int) -> bool:
            name = self._open[place]
            return tuple(sorted((name.person_id, person))) not in apart and self._values.allows(
                self._pool_of(person), name
            )

        return Context(in_documents, self._full.keys(), mentions, called, documents_of, allows)

    def _doubt(self, name: Name, meaning: Meaning) -> None:
        for bearer, share in meaning.choices:
            if (pair := (name.name_id, self._full[bearer].name_id)) not in self._excerpt.doubts:
                self._excerpt.doubts.put(
                    Doubt(*pair, share * self._excerpt.matcher.threshold, meaning.reason.value)
                )

    def run(self) -> None:
        excerpt, heading = self._excerpt, self._excerpt.settings.document
        parts = [Part(written_name(name.name or ""), self._document_of(name)) for name in self._open]
        vocabulary = vocabulary_of(excerpt, (), [*self._full.values(), *self._open, *self._settled])
        found = meanings(excerpt.matcher, vocabulary, parts, self._context())

        def group(name: Name) -> int:
            return groups.of(
                name.person_id if name.person_id != NOBODY else excerpt.settings.last_person_id + name.name_id
            )

        groups, moved, namesakes = Groups(), dict[int, int](), dict[tuple[str, str], Name]()
        shared = {(name.name, name.agree_values, group(name)): name for name in (*self._settled, *self._open)}
        attached, judged = set[int](), {excerpt.names[each].person_id for each in excerpt.judged_names()}
        for name, meaning in zip(self._open, found, strict=True):
            anywhere, other = in_document(name.agree_values, heading, ANY_DOCUMENT), None
            if group(name) in attached:
                continue
            if meaning.bearer and self._values.allows(pool := self._pool_of(meaning.bearer.person), name):
                self._values.add(pool, name)
                other = self._full[meaning.bearer]
            elif meaning.stem and name.person_id not in judged:
                other = namesakes.setdefault((meaning.stem, anywhere), name)
            if not other:
                self._doubt(name, meaning)
                continue
            if name.person_id == NOBODY:
                name.agree_values = anywhere
                if (twin := shared.setdefault((name.name, anywhere, group(other)), name)) is not name:
                    twin.record_count += name.record_count
                    moved[name.name_id] = twin.name_id
                    continue
            if groups.join(group(name), group(other)):
                excerpt.link(name.name_id, other.name_id, meaning.score or 1)
            if meaning.bearer:
                attached.add(group(name))
        for record in excerpt.records:
            record.name_id = moved.get(record.name_id, record.name_id)
        for name_id in moved:
            excerpt.names.drop(excerpt.names[name_id])
        excerpt.counts["names_added"] -= len(moved)
        group_of = {name.name_id: group(name) for name in excerpt.names}
        excerpt.regroup(lambda name: group_of[name.name_id])
