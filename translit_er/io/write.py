"""Writes a table in the format that its path's suffix names."""

import csv
import gzip
import io
import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import BinaryIO, TextIO

import pyarrow as pa

from translit_er.errors import InputError
from translit_er.files import replacing
from translit_er.io import cells

_ROWS_AT_ONCE = 65_536


def write_csv(table: pa.Table, stream: TextIO, delimiter: str = ",") -> None:
    # The csv module quotes a carriage return only if it is part of the line ending.
    class Lines:
        def write(self, row: str) -> None:
            stream.write(row[:-2] + "\n")

    writer = csv.writer(Lines(), delimiter=delimiter, lineterminator="\r\n")
    writer.writerow(table.column_names)
    for rows in table.to_batches(_ROWS_AT_ONCE):
        writer.writerows(zip(*map(cells.for_csv, rows.columns), strict=True))


def _check_distinct(headings: Sequence[str], kind: str) -> None:
    if len(set(headings)) < len(headings):
        twice = next(each for each in headings if headings.count(each) > 1)
        raise InputError(f'{kind} cannot hold two columns named "{twice}". Rename one, or write CSV.')


def _write_json_lines(table: pa.Table, stream: TextIO) -> None:
    _check_distinct(table.column_names, "JSON Lines")
    keys = [json.dumps(heading, ensure_ascii=False) + ":" for heading in table.column_names]
    for rows in table.to_batches(_ROWS_AT_ONCE):
        for row in zip(*map(cells.for_json, rows.columns), strict=True):
            stream.write("{" + ",".join(map(str.__add__, keys, row)) + "}\n")


def _write_parquet(table: pa.Table, file: BinaryIO) -> None:
    import pyarrow.parquet

    _check_distinct(table.column_names, "Parquet")
    try:
        pyarrow.parquet.write_table(table, file)
    except (pa.ArrowNotImplementedError, pa.ArrowInvalid) as error:
        raise InputError(f"Parquet cannot hold the result: {error}. Write CSV instead.") from error


def _write_workbook(table: pa.Table, file: BinaryIO) -> None:
    from translit_er.io.sheet import write_sheet

    write_sheet(table, file)


_TEXT_WRITERS: dict[str, Callable[[pa.Table, TextIO], None]] = {
    ".csv": write_csv,
    ".tsv": partial(write_csv, delimiter="\t"),
    ".jsonl": _write_json_lines,
}
_BINARY_WRITERS = {".parquet": _write_parquet, ".xlsx": _write_workbook}
_SUFFIXES = [*_TEXT_WRITERS, *_BINARY_WRITERS]


def format_of(path: Path) -> str:
    """Without a suffix, as in /dev/fd/3, it is CSV."""
    name = path.name.lower()
    for suffix in _SUFFIXES:
        if name.endswith(suffix) or (suffix in _TEXT_WRITERS and name.endswith(f"{suffix}.gz")):
            return suffix
    if path.suffix:
        raise InputError(
            f"cannot write {path}: its suffix must be one of {', '.join(_SUFFIXES)}."
            " The first three may have .gz after them."
        )
    return ".csv"


@contextmanager
def _as_text(file: BinaryIO, is_packed: bool) -> Iterator[TextIO]:
    packed = gzip.GzipFile("", "wb", compresslevel=6, fileobj=file, mtime=0) if is_packed else None
    text = io.TextIOWrapper(packed or file, "utf-8", newline="")
    yield text
    text.detach()
    if packed:
        packed.close()


def write_table(table: pa.Table, path: Path) -> None:
    suffix = format_of(path)
    with replacing(path) as file:
        if suffix in _BINARY_WRITERS:
            _BINARY_WRITERS[suffix](table, file)
        else:
            with _as_text(file, path.suffix.lower() == ".gz") as text:
                _TEXT_WRITERS[suffix](table, text)
