"""Reads CSV in its dialects, and bare lists. Every column is text, so 007 stays 007 and Null stays a name."""

import csv
import io
import re
from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import chain, count
from typing import TYPE_CHECKING, Any

import pyarrow as pa

from translit_er.errors import InputError, warn
from translit_er.io.grid import Grid
from translit_er.io.header import Row, count_wanted, filled, first_rows, header_place, named_header
from translit_er.io.layout import NO_DELIMITER, NO_HEADER, Layout
from translit_er.io.limits import CELL_BYTES, MOST_ROW_BYTES, check_size, check_width, long_row
from translit_er.io.places import PlacedTable

if TYPE_CHECKING:
    from _csv import Reader

_DELIMITERS = [",", ";", "\t", "|"]
_DECLARED_DELIMITER = re.compile(rb'"?sep=([^"\r\n\x80-\xff])"?[,;\t]*(?:\r\n?|\n)', re.IGNORECASE)
# UTF-8 cannot hold this, so it splits no line.
_ABSENT = "\ud800"
_SAMPLE_BYTES = 1 << 18
# A name may have a comma and a space. Other delimiters, wide gaps or a comma beside digits show a table.
_SIGN_OF_COLUMNS = re.compile(r"\S *[;|\t]+ *\S|,[^\s,]|, \d|\d,|\S {3,}\S")
_HEADING_OF_NAMES = re.compile(r"(?:\w+[ _-]|full|person)?names?|(?:customer|client|person)s?", re.IGNORECASE)


@dataclass(frozen=True)
class _Dialect:
    delimiter: str
    is_quoted: bool = True
    skips_spaces: bool = False
    # Such as the line that declares the delimiter.
    lines_above: int = 0


@contextmanager
def _fields_up_to_the_limit() -> Iterator[None]:
    before = csv.field_size_limit(MOST_ROW_BYTES)
    try:
        yield
    finally:
        csv.field_size_limit(before)


def lines_of(utf8: bytes) -> Iterator[str]:
    """With their ends, which may be of any kind. A sample may stop within a character."""
    return io.TextIOWrapper(io.BytesIO(utf8), "utf-8", "ignore", newline="")


def _reader(lines: Iterable[str], dialect: _Dialect, strict: bool = True) -> "Reader":
    return csv.reader(
        lines,
        delimiter=dialect.delimiter or _ABSENT,
        quoting=csv.QUOTE_MINIMAL if dialect.is_quoted else csv.QUOTE_NONE,
        skipinitialspace=dialect.skips_spaces,
        strict=strict,
    )


class _Sample:
    """Tells a file's dialect and header from its first rows."""

    def __init__(self, utf8: bytes, layout: Layout) -> None:
        self._start, self._layout = utf8[:_SAMPLE_BYTES], layout

    def rows(self, delimiter: str, skips_spaces: bool = True) -> list[Row]:
        dialect = _Dialect(delimiter, skips_spaces=skips_spaces)
        return first_rows(_reader(lines_of(self._start), dialect, strict=False), self._layout)

    def _fit(self, delimiter: str, usual: str | None) -> tuple[bool, bool, bool, int]:
        rows = self.rows(delimiter)
        place = header_place(rows, self._layout) or 0
        header, *body = [row for row in rows[place:] if filled(row)] or [[]]
        is_even = len(header) > 1 and 2 * sum(len(row) == len(header) for row in body) >= len(body)
        return count_wanted(header, self._layout) > 0, is_even, is_even and delimiter == usual, len(header)

    def delimiter(self, usual: str | None) -> str:
        """A spreadsheet that parts values by semicolons puts no quotes around a lone column's commas."""
        fits = {each: self._fit(each, usual) for each in _DELIMITERS}
        best = max(fits, key=fits.__getitem__)
        if fits[best][-1] > 1:
            return best
        if not self.looks_like_columns():
            return NO_DELIMITER
        return max(_DELIMITERS, key=lambda each: self._start.count(each.encode()))

    def _lines(self) -> list[str]:
        return [row[0].strip() for row in self.rows(NO_DELIMITER) if filled(row)]

    def looks_like_columns(self) -> bool:
        lines = self._lines()
        return 2 * sum(bool(_SIGN_OF_COLUMNS.search(line)) for line in lines) > len(lines)

    def has_known_heading(self, delimiter: str) -> bool:
        is_wanted = named_header(self.rows(delimiter), self._layout) is not None
        return is_wanted or any(map(_HEADING_OF_NAMES.fullmatch, self._lines()[:1]))

    def skips_spaces(self, delimiter: str, place: int) -> bool:
        """Spaces after a delimiter belong to the values, unless the header has them too."""
        header = [cell for row in self.rows(delimiter, False)[place : place + 1] for cell in row[1:] if cell]
        return bool(header) and all(cell.startswith(" ") for cell in header)


def _has_sound_quotes(utf8: bytes, dialect: _Dialect, spans_lines: bool) -> bool:
    reader = _reader(lines_of(utf8), dialect)
    try:
        return b'"' not in utf8 or sum(1 for _ in reader) == reader.line_num or spans_lines
    except csv.Error:
        return False


def _swallows_rows(row: Row, dialect: _Dialect, breaks: int) -> bool:
    """Two stray quotes make one valid value of the rows between them."""
    broken = "".join(cell for cell in row if "\n" in cell or "\r" in cell)
    inside = broken.count(dialect.delimiter or _ABSENT)
    return '"' not in broken and inside == breaks * (len(row) - 1)


def _rows(lines: Iterable[str], dialect: _Dialect, source: str, note: Callable[[int], Any]) -> Iterator[Row]:
    """Tells `note` in which line each row starts."""
    reader, line, has_warned = _reader(lines, dialect), dialect.lines_above + 1, False
    try:
        for row in reader:
            check_width(len(row), source)
            last = dialect.lines_above + reader.line_num
            if (breaks := last - line) and not has_warned and _swallows_rows(row, dialect, breaks):
                warn(f"{source}: lines {line} to {last} look like rows, but quotes make them one")
                has_warned = True
            note(line)
            line = last + 1
            yield row
    except csv.Error as error:
        if "field limit" in str(error):
            raise long_row(f"{source}, line {line}, has an unclosed quote or") from None
        raise InputError(
            f'{source}, line {line}, has a stray or unclosed quote. Inside quotes, write " as "".'
        ) from None


def _batch(headings: list[str], piece: Iterable[Sequence[Any]]) -> pa.RecordBatch:
    return pa.record_batch([pa.array(column, pa.string()) for column in piece], schema=_schema(headings))


def _schema(headings: list[str]) -> pa.Schema:
    return pa.schema([(heading, pa.string()) for heading in headings])


def _cut_off(source: str) -> InputError:
    return InputError(
        f"{source} seems cut off: its last row has fewer values than the header, and no line end"
    )


def _warn_of_short_rows(source: str, first: str, rows: int) -> None:
    others = f"and {rows - 1:,} more have" if rows > 1 else "has"
    warn(f"{source}: {first} {others} fewer values than the header. The last were taken as empty.")


def _table(utf8: bytes, dialect: _Dialect, place: int | None, source: str, layout: Layout) -> PlacedTable:
    lines = array("I")
    rows = Grid(_rows(lines_of(utf8), dialect, source, lines.append), place, source, layout, lines)
    check_size(max(map(utf8.count, b"\r\n")) * len(rows.headings) * CELL_BYTES, source)
    batches = [_batch(rows.headings, piece) for piece in rows.pieces()]
    if short := rows.short_rows:
        if short[-1] == rows.last_row and not utf8.endswith((b"\n", b"\r")):
            raise _cut_off(source)
        _warn_of_short_rows(source, rows.place(short[0]), len(short))
    return PlacedTable(pa.Table.from_batches(batches, _schema(rows.headings)), rows.places())


def _plan(utf8: bytes, layout: Layout, usual: str | None) -> tuple[bytes, _Dialect, int | None, Layout]:
    """The text without a line that declares its delimiter, its dialect, and the place of its header."""
    if declared := _DECLARED_DELIMITER.match(utf8):
        utf8 = utf8[declared.end() :]
        if layout.delimiter is None:
            layout = replace(layout, delimiter=declared[1].decode())
    sample = _Sample(utf8, layout)
    if layout.delimiter is None:
        delimiter = sample.delimiter(usual)
        may_be_list = (usual is None or layout.header_row == NO_HEADER) and not sample.looks_like_columns()
    else:
        delimiter, may_be_list = layout.delimiter, layout.delimiter == NO_DELIMITER
    may_be_list &= layout.list_heading is not None and layout.header_row in (None, NO_HEADER)
    if is_list := may_be_list and not (layout.header_row is None and sample.has_known_heading(delimiter)):
        dialect, place = _Dialect(NO_DELIMITER), None
    else:
        place = header_place(sample.rows(delimiter), layout)
        dialect = _Dialect(delimiter, skips_spaces=sample.skips_spaces(delimiter, place or 0))
    # Lists and tab-separated files are often written with no thought of quotes.
    if (may_be_list or delimiter == "\t") and not _has_sound_quotes(utf8, dialect, spans_lines=not is_list):
        dialect = replace(dialect, is_quoted=False)
    return utf8, replace(dialect, lines_above=int(bool(declared))), place, layout


def read_delimited(utf8: bytes, source: str, layout: Layout, usual: str | None) -> PlacedTable:
    """`usual` is the delimiter that the file's suffix suggests. With one, the file has to have a header."""
    with _fields_up_to_the_limit():
        utf8, dialect, place, layout = _plan(utf8, layout, usual)
        return _table(utf8, dialect, place, source, layout)


def stream_delimited(
    blocks: Iterator[bytes], source: str, layout: Layout, usual: str | None
) -> Iterator[PlacedTable]:
    """The same in pieces, from blocks of whole lines. The first block settles the dialect."""
    starts: dict[int, int] = {}
    numbers, last_line, short_rows, first_short = count(), "", 0, ""

    def lines(head: bytes) -> Iterator[str]:
        nonlocal last_line
        for line in chain.from_iterable(map(lines_of, chain([head], blocks))):
            yield (last_line := line)

    with _fields_up_to_the_limit():
        head, dialect, place, layout = _plan(next(blocks), layout, usual)
        found = _rows(lines(head), dialect, source, lambda line: starts.setdefault(next(numbers), line))
        rows = Grid(found, place, source, layout, starts)
        for piece in rows.pieces():
            if short := rows.short_rows:
                if short[-1] == rows.last_row and not last_line.endswith(("\n", "\r")):
                    raise _cut_off(source)
                short_rows, first_short = short_rows + len(short), first_short or rows.place(short[0])
            yield PlacedTable(pa.Table.from_batches([_batch(rows.headings, piece)]), rows.take_places())
            for row in [each for each in starts if each < rows.last_row]:
                del starts[row]
    if short_rows:
        _warn_of_short_rows(source, first_short, short_rows)


def read_unquoted(utf8: bytes, source: str) -> pa.Table:
    """Tab-separated values with a header in the first line, and no meaning for quotes."""
    with _fields_up_to_the_limit():
        return _table(utf8, _Dialect("\t", is_quoted=False), 0, source, Layout()).table
