"""Reads a file of any length in pieces. One that fits in a piece is read as every other file is."""

import codecs
import gzip
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from pathlib import Path

import pyarrow as pa

from translit_er.errors import InputError
from translit_er.io.content import GZIP, PARQUET, ZIP, content_of, opened
from translit_er.io.decoding import wide_encoding_of
from translit_er.io.delimited import stream_delimited
from translit_er.io.folders import files_in
from translit_er.io.json_lines import read_json_lines
from translit_er.io.layout import Layout, is_a_folder, label_of
from translit_er.io.limits import MOST_ROW_BYTES, check_rows, long_row
from translit_er.io.other_formats import refuse_other_formats
from translit_er.io.places import PlacedTable, Places
from translit_er.io.read import (
    USUAL_DELIMITERS,
    decoded,
    is_json_lines,
    parse_table,
    suffix_of,
    without_marks,
)

BLOCK_BYTES = 2 << 20


def _whole_lines(chunks: Iterable[bytes], source: str) -> Iterator[bytes]:
    rest = b""
    for chunk in chunks:
        rest += chunk
        # A carriage return at the very end may have its line feed in the next chunk.
        if end := rest.rfind(b"\n") + 1 or rest.rfind(b"\r", 0, -1) + 1:
            yield rest[:end]
            rest = rest[end:]
        if len(rest) > MOST_ROW_BYTES:
            raise long_row(f"{source} has")
    if rest:
        yield rest


def _from_wide(chunks: Iterable[bytes], encoding: str, source: str) -> Iterator[bytes]:
    try:
        yield from map(str.encode, codecs.iterdecode(chunks, encoding))
    except UnicodeError as error:
        raise InputError(f"{source} is cut off or damaged: it is not all {encoding}") from error


def _as_utf8(start: bytes, chunks: Iterable[bytes], source: str, layout: Layout) -> Iterator[bytes]:
    """Blocks of whole lines. The first that is not UTF-8 settles the encoding of the rest."""
    if wide := wide_encoding_of(start):
        chunks, layout = _from_wide(chunks, wide, source), replace(layout, encoding=None)
    lines = 0
    for block in _whole_lines(chunks, source):
        found = decoded(block, f"the part of {source} after line {lines:,}" if lines else source, layout)
        layout, lines = replace(layout, encoding=found.guessed or layout.encoding), lines + block.count(b"\n")
        yield without_marks(found.utf8)


def _of_json_lines(blocks: Iterable[bytes], source: str) -> Iterator[PlacedTable]:
    """A key that a piece lacks is a column of nulls there."""
    line, keys = 1, dict[str, None]()
    for block in blocks:
        if block.strip():
            table, places = read_json_lines(block, source, line)
            keys |= dict.fromkeys(table.column_names)
            columns = {key: table[key] if key in table.column_names else pa.nulls(len(table)) for key in keys}
            yield PlacedTable(pa.table(columns), places)
        line += block.count(b"\n")


def _of_text(path: Path, blocks: Iterator[bytes], layout: Layout) -> Iterator[PlacedTable]:
    source, suffix, head = label_of(path), suffix_of(path), next(blocks)
    refuse_other_formats(head, source)
    if is_json_lines(head, suffix):
        return _of_json_lines(chain([head], blocks), source)
    return stream_delimited(chain([head], blocks), source, layout, USUAL_DELIMITERS.get(suffix))


def _numbered(tables: Iterable[pa.Table], source: str) -> Iterator[PlacedTable]:
    first = 1
    for table in tables:
        check_rows(table, source)
        yield PlacedTable(table, Places(source, numbers=range(first, first := first + len(table))))


def _of_file(path: Path, layout: Layout) -> Iterator[PlacedTable]:
    source = label_of(path)
    with opened(path) as stream:
        magic = stream.peek(len(PARQUET))
        if magic.startswith(PARQUET) and stream.seekable() and suffix_of(path) not in USUAL_DELIMITERS:
            from translit_er.io.parquet import stream_parquet

            yield from _numbered(stream_parquet(stream, source), source)
            return
        unpacked = gzip.GzipFile(fileobj=stream) if magic.startswith(GZIP) else stream
        rest = iter(partial(unpacked.read, BLOCK_BYTES), b"")
        first = list(islice(rest, 2))
        chunks = chain(first, rest)
        if len(first) < 2 or first[0].startswith((ZIP, PARQUET)):
            yield parse_table(path, content_of(chunks, source), layout)
            return
        content_of(first[:1], source)  # refuses other ways of packing
        refuse_other_formats(first[0], source)
        is_empty = True
        for piece in _of_text(path, _as_utf8(first[0], chunks, source, layout), layout):
            is_empty = False
            yield piece
        if is_empty:
            raise InputError(f"{source} has no rows")


def _of_folder(path: Path) -> Iterator[PlacedTable]:
    from translit_er.io.parts import read_part, read_parts

    if not (parts := list(files_in(path))):
        yield read_parts(path)
    yield from (PlacedTable(read_part(path, each), Places(str(each))) for each in parts)


def read_pieces(path: Path, layout: Layout) -> Iterator[PlacedTable]:
    """At least one. A workbook is one piece, and so is each file of a folder."""
    return _of_folder(path) if is_a_folder(path) else _of_file(path, layout)
