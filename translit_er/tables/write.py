"""Writes a table in the format that its path's suffix names."""

import csv
import gzip
import io
import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any, BinaryIO, TextIO

import pyarrow as pa
import pyarrow.parquet

from translit_er.errors import InputError
from translit_er.files import replacing

_SUFFIXES = [".csv", ".csv.gz", ".tsv", ".tsv.gz", ".parquet"]
_ROWS_AT_ONCE = 65_536


def check_destination(path: Path, inputs: Sequence[Path]) -> None:
    """Finds what would stop the writing, before any work is done."""
    if path.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    if not path.parent.is_dir():
        raise InputError(f"cannot write {path}: there is no folder {path.parent}")
    if path.is_file() and any(each.exists() and path.samefile(each) for each in inputs):
        raise InputError(f"cannot write {path}: it is an input")


def format_of(path: Path) -> str:
    """Without a suffix, as in /dev/stdout, it is CSV."""
    for suffix in _SUFFIXES if path.suffix else []:
        if path.name.lower().endswith(suffix):
            return suffix
    if path.suffix:
        raise InputError(f"cannot write {path}: its suffix must be one of {', '.join(_SUFFIXES)}")
    return ".csv"


def _cells(column: pa.Array) -> list[Any]:
    if pa.types.is_nested(column.type):
        return [
            each if each is None else json.dumps(each, ensure_ascii=False, default=str)
            for each in column.to_pylist()
        ]
    try:
        return list(column.cast(pa.large_string()).to_pylist())
    except pa.ArrowException:
        return list(column.to_pylist())


def write_text(table: pa.Table, stream: TextIO, delimiter: str = ",") -> None:
    # The csv module quotes a carriage return only if it is part of the line ending.
    class Lines:
        def write(self, row: str) -> None:
            stream.write(row[:-2] + "\n")

    writer = csv.writer(Lines(), delimiter=delimiter, lineterminator="\r\n")
    writer.writerow(table.column_names)
    for rows in table.to_batches(_ROWS_AT_ONCE):
        writer.writerows(zip(*map(_cells, rows.columns), strict=True))


def _write_encoded(table: pa.Table, file: BinaryIO | gzip.GzipFile, delimiter: str) -> None:
    text = io.TextIOWrapper(file, "utf-8", newline="")
    write_text(table, text, delimiter)
    text.detach()


def write_table(table: pa.Table, path: Path) -> None:
    suffix = format_of(path)
    delimiter = "\t" if suffix.startswith(".tsv") else ","
    with replacing(path) as file:
        if suffix == ".parquet":
            pyarrow.parquet.write_table(table, file)
        elif suffix.endswith(".gz"):
            with gzip.GzipFile("", "wb", fileobj=file, mtime=0) as packed:
                _write_encoded(table, packed, delimiter)
        else:
            _write_encoded(table, file, delimiter)
