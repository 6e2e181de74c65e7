"""Removes names for good, with their records and every trace of them."""

import json
from itertools import compress, filterfalse

import pyarrow as pa

from translit_er.columns.aliases import names_in, without_own_name
from translit_er.kernel import batch, scalar
from translit_er.store.digests import identity_digest
from translit_er.store.excerpt import Excerpt
from translit_er.store.queries import similar_names, unknown_person
from translit_er.store.references import Reference, ambiguous, as_id, checked_text, unknown_name
from translit_er.store.rows import Name, Record

_SHOWN = ["name_id", "name", "person_id"]


def _folding_alike(excerpt: Excerpt, text: str, others: list[str]) -> list[bool]:
    texts = pa.array([text, *others], pa.large_string())
    first, *rest = batch.fold(excerpt.matcher.model, texts).as_texts().to_pylist()
    return [bool(first) and each == first for each in rest]


def _placeholders_like(excerpt: Excerpt, text: str) -> list[Name]:
    """They match nothing, so no search finds them."""
    query = "SELECT name_id, name FROM names WHERE name IS NOT NULL"
    spellings: dict[int, str] = dict(excerpt.transaction.fetch(query))
    alike = _folding_alike(excerpt, text, list(spellings.values()))
    return excerpt.names.load("name_id", compress(spellings, alike))


def _is_among(excerpt: Excerpt, text: str, field: str) -> bool:
    """Whether it equals the field, or its name or one of its aliases."""
    return any(scalar.sim(excerpt.matcher.model, text, each) == 1 for each in {field, *names_in(field)})


def _among(excerpt: Excerpt, text: str, names: list[Name]) -> list[Name]:
    """Those that are equal to the text, even if their marks differ or they are placeholders."""
    texts = [name.name or "" for name in names]
    alike = zip(names, texts, _folding_alike(excerpt, text, texts), strict=True)
    return [name for name, own, folds in alike if folds or _is_among(excerpt, text, own)]


def _names_like(excerpt: Excerpt, text: str) -> tuple[list[Name], list[Name]]:
    """A text means every spelling that folds like it, as long as they are one person's."""
    # No cap on the candidates, since a spelling that is missed would stay.
    found = similar_names(excerpt, text, max(excerpt.settings.last_spelling_id, 1))
    stored = [name for name, _ in found if _is_among(excerpt, text, name.name or "")]
    if scalar.sim(excerpt.matcher.model, text, text) == 0:
        stored = _placeholders_like(excerpt, text)
    persons = {name.person_id for name in stored}
    if len(persons) > 1:
        raise ambiguous(text, stored)
    stored += [
        name for name in _among(excerpt, text, excerpt.names.load("person_id", persons)) if name not in stored
    ]
    former = [name for name in excerpt.names.journalled() if not persons or name.person_id in persons]
    return stored, _among(excerpt, text, former)


def _names_meant(
    excerpt: Excerpt, name: Reference | None, person_id: int | None
) -> tuple[list[Name], list[Name]]:
    """Those in the store, and those that are kept for `undo`."""
    if name is None:
        given = excerpt.person_ids.load("person_id", [as_id(person_id) or 0])
        column, key = "person_id", given[0].current_id if given else as_id(person_id) or 0
    elif (name_id := as_id(name)) is not None:
        column, key = "name_id", name_id
    else:
        return _names_like(excerpt, checked_text(name))
    former = [each for each in excerpt.names.journalled() if getattr(each, column) == key]
    return excerpt.names.load(column, [key]), former


def _as_ingested(excerpt: Excerpt, record: Record, field: str | None) -> set[str | None]:
    """With documents, the store may have put a base form before the name, or in the place of its cell."""
    if not excerpt.settings.document:
        return {field}
    return {field, without_own_name(field or "") or field, *json.loads(record.data).values()}


def _keep_out(excerpt: Excerpt, names: list[Name], records: list[Record]) -> None:
    """Digests stay, so that no later ingest restores the records."""
    texts = {name.name_id: name.name for name in names}
    records = [record for record in records if record.name_id in texts]
    excerpt.keep_out(
        {record.digest for record in records}
        | {
            identity_digest(each.source, each.row_id, text)
            for each in records
            if each.row_id
            for text in _as_ingested(excerpt, each, texts[each.name_id])
        }
    )


def erase(excerpt: Excerpt, name: Reference | None, person_id: int | None) -> pa.Table:
    """Returns the erased names."""
    stored, former = _names_meant(excerpt, name, person_id)
    if not stored and not former:
        raise unknown_person(person_id) if name is None else unknown_name(name)
    name_ids = {each.name_id for each in stored}
    records = excerpt.records.load("name_id", name_ids)
    _keep_out(excerpt, stored + former, records + excerpt.records.journalled())
    excerpt.forget_the_latest_run()
    excerpt.settings.holds_erased_bytes = True

    excerpt.load_persons(each.person_id for each in stored)
    for record in records:
        excerpt.records.drop(record)
        excerpt.counts["rows_erased"] += 1
    for each in filterfalse(excerpt.is_partial, stored):
        excerpt.persons[each.person_id].chosen_name = None
    if stored:
        excerpt.remove_names(name_ids)
        excerpt.settle()
    gone = [each for each in former if each.name_id not in name_ids and each.name_id not in excerpt.names]
    excerpt.counts["names_removed"] += len(gone)
    return pa.table({field: [getattr(each, field) for each in stored + gone] for field in _SHOWN})


def may_hold_removed_bytes(excerpt: Excerpt) -> bool:
    """Whether rows were replaced or undone since the last erase. No name leads to their bytes any more."""
    runs = excerpt.transaction.fetch(
        "SELECT undone, summary FROM runs"
        " WHERE run_id > (SELECT coalesce(max(run_id), 0) FROM runs WHERE kind = 'erase')"
    )
    return any(undone or json.loads(summary).get("rows_changed") for undone, summary in runs)
