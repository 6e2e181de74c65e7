"""`search`: the persons who match a name, or who bear it as a part of theirs."""

import json
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pyarrow as pa

from translit_er.columns.headings import find_heading
from translit_er.errors import InputError
from translit_er.kernel import scalar
from translit_er.kernel.index import POSTINGS_READ
from translit_er.linkage.blocking import CANDIDATES
from translit_er.linkage.matches import Found
from translit_er.linkage.mentions.partial import Fit, Fits
from translit_er.linkage.mentions.words import Mention
from translit_er.linkage.records.weighing import for_names
from translit_er.linkage.values import Column, Side, normalised
from translit_er.store import signatures
from translit_er.store.evidence import StoredEvidence
from translit_er.store.excerpt import NOBODY, Excerpt
from translit_er.store.parts import bearer_of, names_with_words, vocabulary_of
from translit_er.store.queries import mentions_of, similar_names
from translit_er.store.rows import Name
from translit_er.store.values import PersonValues, decoded, values_of_rows
from translit_er.store.weighing import StoreWeighing

# One name is cheap to compare widely, and a miss in a search goes unnoticed.
_CANDIDATES = 10 * CANDIDATES
_MOST_ROW_IDS = 100
_SCHEMA = pa.schema(
    {
        "person_id": pa.int64(),
        "canonical_name": pa.string(),
        "name": pa.string(),
        "score": pa.float64(),
        "name_id": pa.int64(),
        "agree_values": pa.string(),
        "mentions": pa.int64(),
        "row_ids": pa.string(),
    }
)

Scored = list[tuple[Name, float]]


def _with_bearers(excerpt: Excerpt, part: str, matches: Scored) -> Scored:
    """Family names go before given names, and then the persons who are mentioned most."""
    names = names_with_words(excerpt, [part], POSTINGS_READ)
    fits = Fits(excerpt.matcher, vocabulary_of(excerpt, [part], names), [part], set(map(bearer_of, names)))[
        part
    ]
    bearers = [name for name in names if bearer_of(name) in fits]
    found = matches + [(name, scalar.sim(excerpt.matcher.model, part, name.name or "")) for name in bearers]
    mentions = mentions_of(excerpt, (name.person_id for name, _ in found))

    def rank(name: Name) -> tuple[int, int]:
        return fits.get(bearer_of(name), Fit.FAMILY_NAME) % 2, -mentions[name.person_id]

    return sorted(found, key=lambda each: (*rank(each[0]), -each[1]))


def _asked(excerpt: Excerpt, text: str, values: Mapping[str, object], known: list[str]) -> Name:
    """As a new name, which is never saved."""
    if not known:
        raise InputError("this store has no columns of evidence, and none that must agree, to search by")
    side, columns = Side("the search", None), {}
    for wanted, value in values.items():
        heading = find_heading(known, wanted, "the store's evidence")
        cell = pa.chunked_array([[None if value is None else str(value)]], pa.string())
        try:
            columns[heading] = normalised(cell, Column(heading, side))
        except InputError as error:
            raise InputError(f'"{value}" could be two dates. Write it as year, month and day.') from error
    settings = excerpt.settings
    return Name(
        settings.last_name_id + 1,
        text,
        values_of_rows(columns, 1)[0],
        settings.last_spelling_id + 1,
        NOBODY,
        1,
    )


def _by_evidence(excerpt: Excerpt, evidence: StoredEvidence, asked: Name) -> Scored:
    def search() -> Found:
        matcher, texts = for_names(excerpt.matcher), [asked.name or ""]
        found = signatures.look_up(excerpt.transaction, excerpt.settings, matcher, texts, _CANDIDATES)
        return found.renumbered(np.array([asked.spelling_id]))

    excerpt.names.put(asked)
    weighing = StoreWeighing(excerpt, replace(evidence, learned_from=None), {}, {})
    weighing.weigh(search)
    scores = weighing.scores_with(asked.name_id)
    likely = [name_id for name_id, score in scores.items() if score >= excerpt.matcher.threshold]
    return sorted(
        ((name, scores[name.name_id]) for name in excerpt.names.load("name_id", likely)),
        key=lambda each: -each[1],
    )


def _allowing(excerpt: Excerpt, asked: Name, found: Scored, headings: list[str]) -> Scored:
    """Those whose persons' values in these columns allow the asked ones."""
    names = excerpt.names.load("person_id", (name.person_id for name, _ in found))
    stored = decoded([each.agree_values for each in (asked, *names)], headings, excerpt.placeholders)
    values, members = PersonValues([asked, *names], stored), excerpt.members()
    persons = {name.person_id for name, _ in found}
    allowed = {person for person in persons if values.allows(values.pooled(members[person]), asked)}
    return [each for each in found if each[0].person_id in allowed]


def _row_ids(excerpt: Excerpt, person_id: int) -> str:
    """As JSON, the latest first."""
    rows = excerpt.transaction.fetch(
        f"SELECT row_id FROM records JOIN names USING (name_id) WHERE person_id = {person_id:d}"
        f" AND row_id IS NOT NULL ORDER BY record_id DESC LIMIT {_MOST_ROW_IDS:d}"
    )
    return json.dumps([row_id for (row_id,) in rows], ensure_ascii=False)


def search(excerpt: Excerpt, text: str, limit: int, values: Mapping[str, object]) -> pa.Table:
    evidence = StoredEvidence.of(excerpt.settings)
    known = list(dict.fromkeys([*json.loads(excerpt.settings.must_agree), *evidence.kinds]))
    asked = _asked(excerpt, text, values, known) if values else None
    is_partial = Mention.of(text).is_partial and scalar.sim(excerpt.matcher.model, text, text) > 0
    if asked and evidence.weights and not is_partial:
        found = _by_evidence(excerpt, evidence, asked)
    else:
        found = similar_names(excerpt, text, _CANDIDATES)
        found = _with_bearers(excerpt, text, found) if is_partial else found
    # One word is too little to weigh, so its bearers have to agree in the evidence too.
    agreeing = known if is_partial else json.loads(excerpt.settings.must_agree)
    best: dict[int, tuple[Name, float]] = {}
    for name, score in _allowing(excerpt, asked, found, agreeing) if asked else found:
        if len(best) < limit:
            best.setdefault(name.person_id, (name, score))
    excerpt.persons.load("person_id", best)
    mentions = mentions_of(excerpt, best)
    rows = [
        (
            each,
            excerpt.persons[each].canonical_name,
            name.name,
            score,
            name.name_id,
            name.agree_values,
            mentions[each],
            _row_ids(excerpt, each),
        )
        for each, (name, score) in best.items()
    ]
    return pa.Table.from_pylist([dict(zip(_SCHEMA.names, row, strict=True)) for row in rows], _SCHEMA)
