"""The one reader of users' files. It goes by a file's content, and by its suffix where that says nothing."""

import re
from codecs import BOM_UTF8
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from translit_er.columns.arrow import is_text
from translit_er.errors import InputError, warn
from translit_er.io.content import PARQUET, ZIP, read_content
from translit_er.io.decoding import Decoded, decode
from translit_er.io.delimited import read_delimited
from translit_er.io.layout import Layout, is_a_folder, label_of
from translit_er.io.limits import check_rows
from translit_er.io.other_formats import refuse_other_formats
from translit_er.io.places import PlacedTable, Places

USUAL_DELIMITERS = {".csv": ",", ".tsv": "\t", ".tab": "\t"}
_JSON_SUFFIXES = (".jsonl", ".ndjson", ".json")
_JSON_START = re.compile(rb'\s*\{\s*["}]')
_OPENING_FENCE = re.compile(rb"\s*(```\w* *)[\r\n]")
_END_OF_A_DOS_FILE = b"\x1a"
_UNSAID = Layout()


def suffix_of(path: Path) -> str:
    return Path(path.name.lower().removesuffix(".gz")).suffix


def has_a_header_row(path: Path) -> bool:
    return suffix_of(path) not in (".parquet", *_JSON_SUFFIXES)


def decoded(content: bytes, source: str, layout: Layout) -> Decoded:
    option = f"{layout.prefix}encoding"
    found = decode(content, source, layout.encoding, option)
    if found.guessed:
        warn(f"{source} is not UTF-8, and was read as {found.guessed}. {option} names another encoding.")
    return found


def as_utf8(content: bytes, source: str, layout: Layout) -> bytes:
    return decoded(content, source, layout).utf8


def read_lines(path: Path, layout: Layout = _UNSAID) -> list[str]:
    """Plain text, with its blank lines. Only a line feed ends a line, as for `wc`, if the file has any."""
    text = as_utf8(read_content(path), label_of(path), layout).decode()
    if not text.strip():
        raise InputError(f"{label_of(path)} is empty")
    end = "\n" if "\n" in text else "\r"
    return text.removesuffix(end).split(end)


def _unfenced(utf8: bytes) -> bytes:
    """Text that was copied from Markdown with its code fence. The lines keep their numbers."""
    if (fence := _OPENING_FENCE.match(utf8)) and (inside := utf8[fence.end(1) :].rstrip()).endswith(b"```"):
        return utf8[: fence.start(1)] + inside.removesuffix(b"```")
    return utf8


def is_json_lines(utf8: bytes, suffix: str) -> bool:
    return suffix in _JSON_SUFFIXES or bool(_JSON_START.match(utf8))


def without_marks(utf8: bytes) -> bytes:
    """Files that were joined end to end keep their byte-order marks."""
    return utf8.replace(b"\n" + BOM_UTF8, b"\n").removesuffix(_END_OF_A_DOS_FILE)


def _parsed(content: bytes, source: str, suffix: str, layout: Layout) -> PlacedTable:
    if content.startswith(ZIP):
        from translit_er.io.workbook import read_workbook

        return read_workbook(content, source, layout)
    if suffix == ".parquet" or (content.startswith(PARQUET) and content.endswith(PARQUET)):
        from translit_er.io.parquet import read_parquet

        return PlacedTable(read_parquet(content, source), Places(source))
    # Before decoding, which may fail on such a file, and after it, for UTF-16.
    refuse_other_formats(content, source)
    utf8 = _unfenced(without_marks(as_utf8(content, source, layout)))
    refuse_other_formats(utf8, source)
    if is_json_lines(utf8, suffix):
        from translit_er.io.json_lines import read_json_lines

        return read_json_lines(utf8, source)
    return read_delimited(utf8, source, layout, USUAL_DELIMITERS.get(suffix))


def _is_unused(heading: str, column: pa.ChunkedArray) -> bool:
    """Spreadsheets save a column that was once touched."""
    return not heading and is_text(column.type) and not pc.max(pc.binary_length(column)).as_py()


def parse_table(path: Path, content: bytes, layout: Layout) -> PlacedTable:
    table, places = _parsed(content, label_of(path), suffix_of(path), layout)
    check_rows(table, label_of(path))
    used = [at for at, each in enumerate(table.column_names) if not _is_unused(each, table[at])]
    return PlacedTable(table.select(used), places)


def read_placed(path: Path, layout: Layout = _UNSAID) -> PlacedTable:
    if is_a_folder(path):
        from translit_er.io.parts import read_parts

        return read_parts(path)
    return parse_table(path, read_content(path), layout)


def read_table(path: Path, layout: Layout = _UNSAID) -> pa.Table:
    return read_placed(path, layout).table
