"""Users' rows as JSON objects of text, and back as a typed table.

Text lets the columns differ from run to run, and makes a row the same from CSV as from Parquet.
"""

import json
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal

import pyarrow as pa
import pyarrow.compute as pc

from translit_er.columns.arrow import is_text, plain
from translit_er.columns.texts import UNIT_DIGITS, column_as_text, duration_count, is_binary
from translit_er.store.rows import RecordColumn

_ROWS_AT_ONCE = 65_536

to_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode


def as_texts(table: pa.Table) -> pa.Table:
    return pa.Table.from_arrays(
        list(map(column_as_text, table.columns, table.column_names)), table.column_names
    )


def cells_of(texts: pa.Table) -> Iterator[dict[str, str]]:
    """Each row's texts by heading, without its NULLs."""
    headings = texts.column_names
    for rows in texts.to_batches(_ROWS_AT_ONCE):
        for values in zip(*(column.to_pylist() for column in rows.columns), strict=True):
            yield {heading: text for heading, text in zip(headings, values, strict=True) if text is not None}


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
    return _stamp(kind)


def _stamp(kind: pa.DataType) -> str:
    return str(pa.schema([("", kind)]).serialize().to_pybytes().hex())


def type_of(stamp: str) -> pa.DataType:
    return pa.ipc.read_schema(pa.py_buffer(bytes.fromhex(stamp))).types[0]


def _in_unit(kind: pa.DataType, unit: str) -> pa.DataType:
    if pa.types.is_timestamp(kind):
        return pa.timestamp(unit, kind.tz)
    if pa.types.is_duration(kind):
        return pa.duration(unit)
    return pa.time32(unit) if unit in ("s", "ms") else pa.time64(unit)


def _family(kind: pa.DataType) -> pa.DataType:
    """The same for types that differ only in their unit, or in the zone in which they show an instant."""
    if getattr(kind, "tz", None):
        return pa.timestamp("ns", "UTC")
    return _in_unit(kind, "ns") if hasattr(kind, "unit") else kind


def common_stamp(stored: str, new: str) -> str:
    """Text where runs gave a column in different types. A column of nothing but nulls has no say."""
    typed = {stamp for stamp in (stored, new) if not stamp or not pa.types.is_null(type_of(stamp))}
    if len(typed) < 2:
        return min(typed, default=stored)
    if "" in typed or _family(type_of(stored)) != _family(type_of(new)):
        return ""
    units = (getattr(type_of(stamp), "unit", None) for stamp in typed)
    finest = max(filter(None, units), key=UNIT_DIGITS.__getitem__, default=None)
    return _stamp(_in_unit(type_of(stored), finest)) if finest else stored


def _times(texts: pa.ChunkedArray, kind: pa.DataType) -> pa.ChunkedArray:
    if pa.types.is_duration(kind):
        counts = [text and Decimal(duration_count(text, kind.unit)) for text in texts.to_pylist()]
        return pa.chunked_array([counts], pa.decimal128(38, 0)).cast(pa.int64()).cast(kind)
    texts = pc.replace_substring_regex(texts, r"(?:\.0+|(\.\d*[1-9])0+)(Z?)$", r"\1\2")
    if pa.types.is_time(kind):
        day = pc.binary_join_element_wise("1970-01-01", texts, " ")
        return day.cast(pa.timestamp(kind.unit)).cast(kind)
    if kind.unit == "ns":
        # Older versions of Arrow let a parsed time wrap around, but check a cast.
        seconds = pc.replace_substring_regex(texts, r"\.\d+", "")
        seconds.cast(_in_unit(kind, "s")).cast(kind)
    return texts.cast(kind)


def _typed(texts: pa.ChunkedArray, stamp: str) -> pa.ChunkedArray:
    """The text stays where the type cannot hold every value."""
    kind = type_of(stamp)
    if is_binary(kind):
        return pa.chunked_array(
            [[None if text is None else bytes.fromhex(text) for text in texts.to_pylist()]], kind
        )
    if pa.types.is_null(kind):
        return pa.chunked_array([pa.nulls(len(texts))])
    # Nanoseconds reach only from 1677 to 2262.
    for each in [kind, _in_unit(kind, "us")] if getattr(kind, "unit", None) == "ns" else [kind]:
        with suppress(pa.ArrowInvalid, pa.ArrowNotImplementedError):
            return _times(texts, each) if hasattr(each, "unit") else texts.cast(each)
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
