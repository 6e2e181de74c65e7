"""The cells of a list or of customers as text, whatever their type."""

import pyarrow as pa

from translit_er.columns.aliases import lists_of
from translit_er.columns.arrow import is_text, plain, without_json_quotes
from translit_er.linkage.values import Column, Side, normalised


def ids_of(texts: pa.ChunkedArray) -> list[str]:
    return [(each or "").strip() for each in texts.to_pylist()]


def values_of(column: pa.ChunkedArray, heading: str, source: str) -> list[list[str]]:
    """Each row's values. A text may hold several, with ";" or "|" between them."""
    column = plain(without_json_quotes(column))
    if pa.types.is_list(column.type) or pa.types.is_large_list(column.type):
        return [[str(each) for each in cell or () if each is not None] for cell in column.to_pylist()]
    if is_text(column.type):
        return lists_of(column.combine_chunks(), heading)
    texts = normalised(column, Column(heading, Side(source, None), "evidence"), {})
    return [[each] if each else [] for each in texts.to_pylist()]
