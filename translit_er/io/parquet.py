"""Reads Parquet, and measures it first: its encodings can repeat one value without bound."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from typing import IO

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet

from translit_er.columns.periods import with_periods_as_text
from translit_er.errors import InputError, warn
from translit_er.io.limits import CELL_BYTES, check_size, check_width

_ROWS_AT_ONCE = 65_536
_FIRST_GREGORIAN_DAY = date(1582, 10, 15)
_MOST_MICROSECONDS_AS_NANOSECONDS = (2**63 - 1) // 1000 - 1


def _bytes_behind_dictionaries(values: pa.Array) -> int:
    kind = values.type
    if pa.types.is_dictionary(kind):
        return int(pc.sum(pc.binary_length(values.dictionary).take(values.indices)).as_py() or 0)
    if pa.types.is_struct(kind):
        return sum(map(_bytes_behind_dictionaries, values.flatten()))
    return _bytes_behind_dictionaries(values.values) if pa.types.is_nested(kind) else 0


def _check_size(content: bytes, source: str) -> None:
    metadata = pyarrow.parquet.read_metadata(pa.BufferReader(content))
    check_width(metadata.num_columns, source)
    groups = map(metadata.row_group, range(metadata.num_row_groups))
    chunks = [group.column(place) for group in groups for place in range(metadata.num_columns)]
    size = sum(max(each.total_uncompressed_size, each.num_values * CELL_BYTES) for each in chunks)
    check_size(size, source)

    texts = [each for each in chunks if each.physical_type == "BYTE_ARRAY"]
    # Arrow cannot read delta encodings as a dictionary.
    deltas = {each.path_in_schema for each in texts if any("DELTA" in kind for kind in each.encodings)}
    if paths := sorted({each.path_in_schema for each in texts if each.has_dictionary_page} - deltas):
        file = pyarrow.parquet.ParquetFile(pa.BufferReader(content), read_dictionary=paths)
        size = 0
        for batch in file.iter_batches(_ROWS_AT_ONCE, columns=paths):
            check_size(size := size + sum(map(_bytes_behind_dictionaries, batch.columns)), source)


def _times(values: pa.Array) -> Iterator[pa.Array]:
    """Dates and timestamps, at any depth."""
    if pa.types.is_timestamp(values.type) or pa.types.is_date(values.type):
        yield values
    elif pa.types.is_struct(values.type):
        for field in values.flatten():
            yield from _times(field)
    elif pa.types.is_nested(values.type):
        yield from _times(values.values)


def _times_in(column: pa.ChunkedArray) -> list[pa.Array]:
    return [each for chunk in column.chunks for each in _times(chunk)]


def _with_far_dates(content: bytes, source: str) -> pa.Table:
    """INT96 has nanoseconds in any year. Arrow's reach from 1677 to 2262, and then wrap around."""
    file = pyarrow.parquet.ParquetFile(pa.BufferReader(content))
    table = file.read()
    if all(each.physical_type != "INT96" for each in file.schema):
        return table
    coarse = pyarrow.parquet.ParquetFile(pa.BufferReader(content), coerce_int96_timestamp_unit="us")
    fields = [(at, each) for at, each in enumerate(coarse.schema_arrow) if each.type != table[at].type]
    for at, field in fields:
        column = coarse.reader.read_column(at)
        pairs = [
            (fine.cast(pa.int64()), rough.cast(pa.int64()))
            for fine, rough in zip(_times_in(table[at]), _times_in(column), strict=True)
            if fine.type != rough.type
        ]
        if any(
            (pc.max(pc.abs(rough)).as_py() or 0) > _MOST_MICROSECONDS_AS_NANOSECONDS for _, rough in pairs
        ):
            # The product wraps around just as the nanoseconds did.
            if any(pc.any(pc.not_equal(fine, pc.multiply(rough, 1000))).as_py() for fine, rough in pairs):
                warn(
                    f'the column "{field.name}" of {source} has times before 1677 or after 2262,'
                    " so its nanoseconds were cut to microseconds"
                )
            table = table.set_column(at, field, column)
    return table


def _warn_of_julian_dates(table: pa.Table, source: str) -> None:
    """Spark 2, and later ones in their LEGACY mode, count early days in the Julian calendar."""
    said = table.schema.metadata or {}
    is_legacy = b"org.apache.spark.legacyINT96" in said or b"org.apache.spark.legacyDateTime" in said
    if is_legacy or said.get(b"org.apache.spark.version", b"").startswith(b"2."):
        for heading, column in zip(table.column_names, table.columns, strict=True):
            days = (each.cast(pa.date32()) for each in _times_in(column))
            if any(pc.any(pc.less(each, _FIRST_GREGORIAN_DAY)).as_py() for each in days):
                warn(
                    f'the column "{heading}" of {source} has dates before {_FIRST_GREGORIAN_DAY}, which may'
                    " be some days off. Have Spark write them with its rebase modes set to CORRECTED."
                )


def writer_of(content: bytes) -> str:
    return pyarrow.parquet.read_metadata(pa.BufferReader(content)).created_by or ""


@contextmanager
def _reading(source: str) -> Iterator[None]:
    try:
        yield
    except (pa.ArrowException, OSError, ValueError, KeyError, TypeError) as error:
        if isinstance(error, MemoryError):
            raise
        raise InputError(f"cannot read {source} as Parquet: {error}") from error


def read_parquet(content: bytes, source: str) -> pa.Table:
    with _reading(source):
        _check_size(content, source)
        table = _with_far_dates(content, source)
        table.validate(full=True)
        _warn_of_julian_dates(table, source)
        table = with_periods_as_text(table)
    check_size(table.nbytes, source)
    return table


def stream_parquet(stream: IO[bytes], source: str) -> Iterator[pa.Table]:
    """In pieces, and at least one. INT96 times are cut to microseconds, which reach any year."""
    with _reading(source):
        file = pyarrow.parquet.ParquetFile(
            stream, coerce_int96_timestamp_unit="us", buffer_size=1 << 20, pre_buffer=False
        )
        check_width(file.metadata.num_columns, source)
        if not file.metadata.num_rows:
            yield file.schema_arrow.empty_table()
        for rows in file.iter_batches(_ROWS_AT_ONCE, use_threads=False):
            rows.validate(full=True)
            yield with_periods_as_text(pa.Table.from_batches([rows]))
