"""The cells of a list or of customers as text, whatever their type."""

from collections.abc import Sequence
from itertools import compress

import pyarrow as pa

from translit_er.columns.aliases import lists_of
from translit_er.columns.arrow import is_text, plain, without_json_quotes
from translit_er.columns.headings import loose
from translit_er.kernel import batch
from translit_er.kernel.values import UNSETTLED
from translit_er.linkage.matches import Matcher
from translit_er.linkage.names import placeholder_rows
from translit_er.linkage.values import Column, Side, normalised

_HEADINGS_OF_ALIASES = "alias", "aliases", "aka", "akas", "a.k.a.", "alsoknownas", "othernames"


def usable(matcher: Matcher, texts: Sequence[str]) -> list[str]:
    """Those that are names: not over-long, letterless or placeholders."""
    identities = batch.identities(matcher.model, pa.array(texts, pa.large_string()), threads=matcher.threads)
    is_usable = identities.counts > 0
    if (identities.counts == len(batch.PLACEHOLDER)).any():
        is_usable[placeholder_rows(identities)] = False
    return list(compress(texts, is_usable.tolist()))


def aliases_of(table: pa.Table, headings: Sequence[str], source: str) -> list[list[str]]:
    """Each row's other names, from these columns, or else from any whose heading says so."""
    headings = headings or [each for each in table.column_names if loose(each) in _HEADINGS_OF_ALIASES]
    rows: list[list[str]] = [[] for _ in range(len(table))]
    for heading in headings:
        cells = lists_of(table[heading].combine_chunks(), f'the column "{heading}" of {source}')
        for row, texts in zip(rows, cells, strict=True):
            row += texts
    return rows


def ids_of(texts: pa.ChunkedArray) -> list[str]:
    return [(each or "").strip() for each in texts.to_pylist()]


def values_of(column: pa.ChunkedArray, heading: str, source: str) -> list[list[str]]:
    """Each row's values. A text may hold several, with ";" or "|" between them."""
    column = plain(without_json_quotes(column))
    if pa.types.is_list(column.type) or pa.types.is_large_list(column.type):
        return [[str(each) for each in cell or () if each is not None] for cell in column.to_pylist()]
    if is_text(column.type):
        return lists_of(column.combine_chunks(), heading)
    texts = normalised(column, Column(heading, Side(source, None), "evidence"), UNSETTLED)
    return [[each] if each else [] for each in texts.to_pylist()]
