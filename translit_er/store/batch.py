"""The rows of one ingest, checked and in the form that the store keeps."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from translit_er.columns.aliases import with_aliases
from translit_er.columns.headings import Headings, check_free, find_heading, matching
from translit_er.columns.names import names_of
from translit_er.errors import AboutRows, InputError
from translit_er.kernel import batch
from translit_er.linkage.matches import Matcher
from translit_er.linkage.names import placeholder_rows
from translit_er.store import records
from translit_er.store.digests import canonical_id, row_digest

EXPORTED_COLUMNS = ["person_id", "canonical_name", "ingest_source"]
INPUT = "the input"


@dataclass(frozen=True)
class Batch:
    """`row_ids` are all None, or all text. `frame` is the pandas frame that the rows came from, if any."""

    table: pa.Table
    names: pa.Array
    source: str
    id_column: str | None
    row_ids: Sequence[str | None]
    data: Sequence[str]
    digests: Sequence[str]
    frame: Any = None
    known_headings: Sequence[str] = ()

    @cached_property
    def former_cells(self) -> list[dict[str, str]]:
        """A frame's rows as format 1 took them in: without the index, and a period as its number."""
        if self.frame is None:
            return []
        try:
            table = pa.Table.from_pandas(self.frame, preserve_index=False)
            texts = records.as_texts(table.rename_columns(_respelled(table, self.known_headings)))
        except (pa.ArrowException, InputError, ValueError, TypeError, OverflowError):
            # Then format 1 refused it.
            return []
        return list(records.cells_of(texts))


def _check_headings(headings: list[str]) -> None:
    check_free(headings, EXPORTED_COLUMNS, "the store's export")
    for heading, count in Counter(headings).items():
        if count > 1:
            raise InputError(f'the input has {count} columns named "{heading}"')
        if "\0" in heading:
            raise InputError(f"the name of the column {heading!r} holds a NUL")


def _row_ids(texts: pa.Table, heading: str) -> list[str]:
    ids = [canonical_id(text or "") for text in texts[heading].to_pylist()]
    first_row: dict[str, int] = {}
    for row, each in enumerate(ids):
        if not each or "\0" in each:
            raise InputError(AboutRows([row], after=f' has no usable id in the column "{heading}"'))
        if first_row.setdefault(each, row) != row:
            fault = f' have one id, "{each}", in the column "{heading}"'
            raise InputError(AboutRows([first_row[each], row], after=fault))
    return ids


def read_batch(
    table: pa.Table, name: Headings, aliases: Headings | None, row_id: str | None, source: str, given: Any
) -> Batch:
    """`given` is what the table was made from."""
    if not isinstance(source, str) or not source.isprintable():
        raise InputError(f"a source's label must be printable text, not {source!r}")
    names = with_aliases(names_of(table, name, INPUT), table, aliases, INPUT)
    _check_headings(table.column_names)
    return replace(_batch(table, names, row_id, source), frame=given if hasattr(given, "iterrows") else None)


def _respelled(table: pa.Table, known: Sequence[str]) -> list[str]:
    headings: list[str] = table.column_names
    for heading in known:
        if len(found := matching(headings, heading)) == 1 and found[0] not in known:
            headings[headings.index(found[0])] = heading
    return headings


def with_headings(batch: Batch, known: Sequence[str]) -> Batch:
    """A column keeps the heading that the store knows it by, however a later file types it."""
    headings = _respelled(batch.table, known)
    if headings == batch.table.column_names:
        return batch
    renamed = _batch(batch.table.rename_columns(headings), batch.names, batch.id_column, batch.source)
    return replace(renamed, frame=batch.frame, known_headings=known)


def _batch(table: pa.Table, names: pa.Array, row_id: str | None, source: str) -> Batch:
    row_id = None if row_id is None else find_heading(table.column_names, row_id, INPUT)
    texts = records.as_texts(table)
    row_ids = [None] * len(table) if row_id is None else _row_ids(texts, row_id)
    data, digests = [], []
    for cells in records.cells_of(texts):
        data.append(records.to_json(cells))
        digests.append(row_digest(source, cells))
    return Batch(table, names, source, row_id, row_ids, data, digests)


def storable(text: str) -> str:
    """PostgreSQL's text cannot hold a NUL. The record keeps it."""
    return text.replace("\0", "\N{REPLACEMENT CHARACTER}")


class Spellings(NamedTuple):
    """Each row's name, or None where it has no letters or is too long. A placeholder is no name to match."""

    texts: list[str | None]
    too_long: NDArray[np.intp]
    placeholders: NDArray[np.intp]

    def to_match(self) -> list[str | None]:
        rows = set(self.placeholders.tolist())
        return [None if row in rows else text for row, text in enumerate(self.texts)]


def spellings_of(names: pa.Array, matcher: Matcher) -> Spellings:
    found = batch.identities(matcher.model, names, threads=matcher.threads)
    texts = zip(names.to_pylist(), found.counts.tolist(), strict=True)
    return Spellings(
        [storable(text) if size else None for text, size in texts], found.too_long, placeholder_rows(found)
    )
