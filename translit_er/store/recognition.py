"""Tells which rows of a batch the store has already, and which it has erased."""

import json
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from translit_er.errors import InputError
from translit_er.store import format_1
from translit_er.store.batch import Batch
from translit_er.store.digests import Cells, canonical_id, identity_digest, row_digest
from translit_er.store.excerpt import Excerpt
from translit_er.store.rows import Record


def _check_id_column(batch: Batch, stored: Iterable[Record]) -> None:
    """Ids from another column would replace strangers' rows."""
    for record in stored:
        its_id = json.loads(record.data).get(batch.id_column)
        if record.row_id and its_id is not None and canonical_id(its_id) != record.row_id:
            raise InputError(
                f'the store knows these rows by other ids than those in the column "{batch.id_column}".'
                " Name the same column as before, or give this feed a source's label of its own."
            )


def _format_1_rows(batch: Batch, row: int) -> list[Cells]:
    """The row as it is, and then as format 1 may have read it."""
    rows = [json.loads(batch.data[row])]
    if (former := batch.former_cells) and former[row] != rows[0]:
        rows.append(former[row])
    return [each for cells in rows for each in (cells, *format_1.misreadings(cells))]


def _claim(excerpt: Excerpt, found: list[Record | None], digests: Mapping[int, Sequence[str]]) -> None:
    """Gives each of these rows a record with one of its digests that no other row has."""
    taken = {record.record_id for record in found if record}
    free = defaultdict(list)
    for record in reversed(excerpt.records.load("digest", (d for each in digests.values() for d in each))):
        if record.record_id not in taken:
            free[record.digest].append(record)
    for row, its_digests in digests.items():
        found[row] = next((free[digest].pop() for digest in its_digests if free.get(digest)), None)


def stored_records(excerpt: Excerpt, batch: Batch) -> list[Record | None]:
    """Each row's record: the one with its id, or else one with its content."""
    with_id = excerpt.records.load("row_id", filter(None, batch.row_ids))
    by_id = {record.row_id: record for record in with_id if record.source == batch.source}
    found = [by_id.get(row_id) for row_id in batch.row_ids]
    _claim(excerpt, found, {row: [batch.digests[row]] for row, each in enumerate(found) if not each})
    if excerpt.settings.last_format_1_record_id:
        misread = {
            row: [row_digest(batch.source, cells) for cells in _format_1_rows(batch, row)[1:]]
            for row, each in enumerate(found)
            if not each
        }
        _claim(excerpt, found, misread)
    if batch.id_column is not None:
        rows = zip(found, batch.row_ids, batch.digests, strict=True)
        _check_id_column(batch, (old for old, *new in rows if old and [old.row_id, old.digest] != new))
    return found


def erased_rows(excerpt: Excerpt, batch: Batch, names: Sequence[str | None], rows: Iterable[int]) -> set[int]:
    """Those of the rows that were erased: as a whole, or as their id with their name."""
    if not (erased := excerpt.erased_digests()):
        return set()
    found, identities = set(), set()
    for row in rows:
        row_id = batch.row_ids[row]
        identity = {identity_digest(batch.source, row_id, names[row])} if row_id else set()
        digests = {batch.digests[row]} | identity
        if excerpt.settings.last_format_1_record_id:
            for cells in _format_1_rows(batch, row):
                digests |= format_1.erased_digests(batch.source, cells)
        if not erased.isdisjoint(digests):
            found.add(row)
            identities |= identity
    # A row that was erased without its id, or by format 1, now shows what its id is.
    excerpt.keep_out(identities)
    return found
