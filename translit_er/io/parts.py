"""Reads a folder of Parquet files as one table, as Spark, Hive and DuckDB write it."""

import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import accumulate
from pathlib import Path
from urllib.parse import unquote

import pyarrow as pa

from translit_er.columns.headings import listing
from translit_er.errors import InputError, warn
from translit_er.io.content import PARQUET, read_content
from translit_er.io.folders import files_in
from translit_er.io.limits import CELL_BYTES, check_rows, check_size, check_width
from translit_er.io.parquet import read_parquet, writer_of
from translit_er.io.places import PlacedTable, Places

_NO_VALUE = "__HIVE_DEFAULT_PARTITION__"
_WRITES_NULL = re.compile(r"DuckDB(?! version v(?:1\.[5-9]|1\.\d\d|[2-9]|\d\d))")


def read_part(folder: Path, path: Path) -> pa.Table:
    """With a column of text for each folder above it that is named like country=NO."""
    content = read_content(path) if path.is_file() else b""
    if not content.startswith(PARQUET):
        raise InputError(f"{path} is not Parquet. A folder is read only if all of its files are.")
    table = read_parquet(content, str(path))
    nulls = [_NO_VALUE, "NULL"] if _WRITES_NULL.match(writer_of(content)) else [_NO_VALUE]
    for name in path.relative_to(folder).parent.parts:
        try:
            heading, is_partition, value = (
                unquote(each.encode(), errors="strict") for each in name.partition("=")
            )
        except UnicodeError:
            raise InputError(f"the name of a folder above {path} is not valid UTF-8") from None
        if is_partition and heading not in table.column_names:
            cell = pa.scalar(None if value in nulls else value, pa.string())
            table = table.append_column(heading, pa.repeat(cell, len(table)))
    if len(set(table.column_names)) < table.num_columns:
        raise InputError(f"{path} has two columns of one name")
    return table


def _decoded(column: pa.ChunkedArray) -> pa.ChunkedArray:
    return column.cast(column.type.value_type) if pa.types.is_dictionary(column.type) else column


def _joined(pieces: Sequence[pa.ChunkedArray]) -> pa.ChunkedArray | None:
    """In the widest of their types. Nanoseconds reach fewer years, so each piece's own type is tried too."""
    if len({each.type for each in pieces}) > 1:
        pieces = list(map(_decoded, pieces))
    tables = [pa.table({"": each}) for each in pieces]
    with suppress(pa.ArrowException):
        # A cast alone would also make numbers of text.
        pa.unify_schemas([each.schema for each in tables], promote_options="permissive")
        with suppress(pa.ArrowException):
            return pa.concat_tables(tables, promote_options="permissive")[0]
        for kind in dict.fromkeys(each.type for each in pieces):
            with suppress(pa.ArrowException):
                return pa.concat_tables([each.cast(pa.schema({"": kind})) for each in tables])[0]
    return None


def _column(heading: str, parts: dict[Path, pa.Table]) -> pa.ChunkedArray:
    pieces = [
        part[heading] if heading in part.column_names else pa.chunked_array([pa.nulls(len(part))])
        for part in parts.values()
    ]
    if (joined := _joined(pieces)) is None:
        kinds = {str(piece.type): path for path, piece in zip(parts, pieces, strict=True)}
        found = " and ".join(f"{kind} in {path}" for kind, path in kinds.items() if kind != "null")
        raise InputError(f'the column "{heading}" holds {found}. Give it one type.')
    return joined


def read_parts(folder: Path) -> PlacedTable:
    source, parts, size = str(folder), {}, 0
    for path in files_in(folder):
        parts[path] = read_part(folder, path)
        check_size(size := size + parts[path].nbytes, source)
    if not parts:
        raise InputError(f"{folder} is a folder with no Parquet files")
    headings = list(dict.fromkeys(each for part in parts.values() for each in part.column_names))
    starts = [0, *accumulate(map(len, parts.values()))]
    check_width(len(headings), source)
    check_size(starts[-1] * len(headings) * CELL_BYTES, source)
    for path, part in parts.items():
        if len(part) and (missing := [each for each in headings if each not in part.column_names]):
            warn(f"{path} lacks columns that other files have. They were taken as empty: {listing(missing)}")
            break
    table = pa.table({heading: _column(heading, parts) for heading in headings})
    check_rows(table, source)
    return PlacedTable(table, Places(source, parts=list(zip(starts, map(str, parts), strict=False))))
