"""Users' rows as JSON objects of text, and back as a typed table.

Text lets the columns differ from run to run, and makes a row the same from CSV as from Parquet.
"""

import hashlib
import json
from collections.abc import Iterator, Sequence

import pyarrow as pa
import pyarrow.compute as pc

from translit_er.arrow import is_text, plain
from translit_er.store.rows import RecordColumn
from translit_er.texts import column_as_text, is_binary

_ROWS_AT_ONCE = 65_536
_DIGEST_BYTES = 16

to_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode


def as_texts(table: pa.Table) -> pa.Table:
    return pa.Table.from_arrays(
        list(map(column_as_text, table.columns, table.column_names)), table.column_names
    )


def encoded(texts: pa.Table, source: str) -> Iterator[tuple[str, str]]:
    """Each row's JSON, and a digest that ignores the order of the columns and those that are empty."""
    for rows in texts.to_batches(_ROWS_AT_ONCE):
        for values in zip(*(column.to_pylist() for column in rows.columns), strict=True):
            cells = {
                heading: value
                for heading, value in zip(texts.column_names, values, strict=True)
                if value is not None
            }
            content = to_json([source, sorted(cell for cell in cells.items() if cell[1])])
            yield to_json(cells), hashlib.blake2b(content.encode(), digest_size=_DIGEST_BYTES).hexdigest()


def type_stamp(column: pa.ChunkedArray) -> str:
    """The type to give the column back in, as a hexadecimal Arrow schema. Empty for text."""
    kind = plain(column[:0]).type
    if (
        is_text(kind)
        or isinstance(column.type, pa.UuidType)
        or pa.types.is_nested(kind)
        or pa.types.is_interval(kind)
    ):
        return ""
    return str(pa.schema([("", kind)]).serialize().to_pybytes().hex())


def common_stamp(stored: str, new: str) -> str:
    """Text where runs gave a column in different types. A column of nothing but nulls has no say."""
    typed = {stamp for stamp in (stored, new) if not stamp or not pa.types.is_null(_type_of(stamp))}
    return "" if len(typed) > 1 else min(typed, default=stored)


def _type_of(stamp: str) -> pa.DataType:
    return pa.ipc.read_schema(pa.py_buffer(bytes.fromhex(stamp))).types[0]


def _typed(texts: pa.ChunkedArray, stamp: str) -> pa.ChunkedArray:
    kind = _type_of(stamp)
    if is_binary(kind):
        return pa.chunked_array(
            [[None if text is None else bytes.fromhex(text) for text in texts.to_pylist()]], kind
        )
    if pa.types.is_null(kind):
        return pa.chunked_array([pa.nulls(len(texts))])
    if pa.types.is_duration(kind):
        return texts.cast(pa.int64()).cast(kind)
    if pa.types.is_time(kind):
        day = pc.binary_join_element_wise("1970-01-01", texts, " ")
        return day.cast(pa.timestamp(kind.unit)).cast(kind)
    try:
        return texts.cast(kind)
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        return texts


def decoded(data: Sequence[str], columns: Sequence[RecordColumn]) -> dict[str, pa.ChunkedArray]:
    schema = pa.schema([(column.heading, pa.string()) for column in columns])
    batches = [
        pa.RecordBatch.from_pylist([json.loads(row) for row in data[first : first + _ROWS_AT_ONCE]], schema)
        for first in range(0, len(data), _ROWS_AT_ONCE)
    ]
    texts = pa.Table.from_batches(batches, schema).columns
    return {
        column.heading: _typed(values, column.arrow_type) if column.arrow_type else values
        for column, values in zip(columns, texts, strict=True)
    }
