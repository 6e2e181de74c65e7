"""Removes names for good, with their records and every trace of them."""

import pyarrow as pa

from translit_er.errors import InputError
from translit_er.kernel import scalar
from translit_er.store.excerpt import Excerpt
from translit_er.store.queries import current_id, similar_names
from translit_er.store.references import Reference, ambiguous, as_id, checked_text, find_names
from translit_er.store.rows import Name

_SHOWN = ["name_id", "name", "person_id"]


def _names_meant(excerpt: Excerpt, reference: Reference) -> list[Name]:
    """A text means every spelling that folds like it, as long as they are one person's."""
    if as_id(reference) is not None:
        return find_names(excerpt, [reference])
    text = checked_text(reference)
    # No cap on the candidates, since a spelling that is missed would stay.
    found = similar_names(excerpt, text, max(excerpt.settings.last_spelling_id, 1))
    equal = [name for name, score in found if score == 1]
    if len({name.person_id for name in equal}) > 1:
        raise ambiguous(text, equal)
    return equal


def _bar(excerpt: Excerpt, digests: set[str]) -> None:
    """The records' digests stay, so that no repeated ingest restores them."""
    digests -= excerpt.erased_among(digests)
    excerpt.transaction.insert("erased_records", {"digest": str}, [(digest,) for digest in sorted(digests)])
    excerpt.settings.holds_erased_bytes = True


def _erase_from_the_journal(excerpt: Excerpt, text: str) -> pa.Table:
    """A name that the latest run replaced is still kept for `undo`."""
    model, entries = excerpt.matcher.model, excerpt.names.journal_entries()
    if not (names := [each for each in entries if scalar.sim(model, text, each["name"] or "") == 1]):
        raise InputError(f'the store has no name "{text}". Search for it to see how it is spelled there.')
    name_ids = {each["name_id"] for each in names}
    _bar(
        excerpt, {each["digest"] for each in excerpt.records.journal_entries() if each["name_id"] in name_ids}
    )
    excerpt.forget_the_latest_run()
    excerpt.counts["names_removed"] += len(names)
    return pa.Table.from_pylist(names).select(_SHOWN)


def erase(excerpt: Excerpt, name: Reference | None, person_id: int | None) -> pa.Table:
    """Returns the erased names."""
    if name is None:
        names = excerpt.names.load("person_id", [current_id(excerpt, person_id)])
    elif not (names := _names_meant(excerpt, name)):
        return _erase_from_the_journal(excerpt, checked_text(name))
    name_ids = {each.name_id for each in names}
    excerpt.load_persons([names[0].person_id])
    for record in excerpt.records.load("name_id", name_ids):
        excerpt.records.drop(record)
        excerpt.counts["rows_erased"] += 1
    excerpt.remove_names(name_ids)
    excerpt.settle()
    _bar(excerpt, {record.digest for record in excerpt.records.dropped()})
    return pa.table({field: [getattr(each, field) for each in names] for field in _SHOWN})
