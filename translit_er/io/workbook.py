"""Reads a sheet of an .xlsx workbook. A column keeps its cells' type, and is text where they differ."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime, time
from itertools import chain
from typing import Any

import pyarrow as pa
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from translit_er.columns.headings import listing, matching
from translit_er.errors import Error, InputError, warn
from translit_er.io.cell_values import EXACT_IN_A_DOUBLE, Calendar, value_of
from translit_er.io.content import chunks_of
from translit_er.io.grid import Grid
from translit_er.io.header import Row, first_rows, header_place, named_header
from translit_er.io.layout import Layout
from translit_er.io.limits import MOST_ROW_BYTES, SHEET_ROWS, check_size, check_width, long_row
from translit_er.io.open_xml import open_workbook, start_of
from translit_er.io.places import PlacedTable

# About what a cell takes in a sheet's XML. The empty ones between two cells count too.
_CELL_BYTES = 32
_FORMULA_WITHOUT_VALUE = re.compile(rb'<c (?![^<>]*t="str")[^<>]*><f[^<]*</f>(?:<v ?/>|<v></v>)?</c>')
# pandas and Polars write through XlsxWriter, which gives every formula the result 0.
_BY_XLSXWRITER = re.compile(rb'rupBuild="4505".*fullCalcOnLoad="1"', re.DOTALL)
_BY_EXCEL = b'appName="xl"'
_FORMULA_WITH_ZERO = b"</f><v>0</v>"


def _check_parts(content: bytes, source: str, is_by_xlsxwriter: bool) -> None:
    """zipfile gives no more of a part than its stated size."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = [part for part in archive.infolist() if part.filename.endswith((".xml", ".rels"))]
        check_size(sum(part.file_size for part in archive.infolist()), source)
        if "[Content_Types].xml" not in archive.namelist():
            raise InputError(
                f"{source} is a zip archive, not an .xlsx workbook. Unpack it, or save it as .xlsx."
            )
        has_bare_formulas = False
        for part in parts:
            with archive.open(part) as stream:
                for chunk in chunks_of(stream):
                    if len(chunk) > MOST_ROW_BYTES and b"<" not in chunk:
                        raise long_row(f"{source} has")
                    has_bare_formulas |= b"</f>" in chunk and bool(_FORMULA_WITHOUT_VALUE.search(chunk))
                    has_bare_formulas |= is_by_xlsxwriter and _FORMULA_WITH_ZERO in chunk
    if has_bare_formulas:
        warn(f"{source} has formulas without results, which read as empty or 0. Open it and save it again.")


def _rows(sheet: Any, source: str, calendar: Calendar) -> Iterator[Row]:
    # Some programs state a wrong size, and rows would be lost.
    sheet.reset_dimensions()
    size = 0
    for number, cells in enumerate(sheet.iter_rows(), 1):
        if number > SHEET_ROWS:
            raise InputError(f"{source} has more rows than a sheet can have")
        check_width(len(cells), source)
        values = {cell.column: value_of(cell, calendar) for cell in cells if cell.value is not None}
        size += _CELL_BYTES * len(cells) + sum(len(each) for each in values.values() if isinstance(each, str))
        check_size(size, source)
        yield [values.get(column, "") for column in range(1, max(values, default=0) + 1)]


def _chosen_sheet(book: Any, source: str, layout: Layout, calendar: Calendar) -> Any:
    """The one that the user names, or the only visible one with a wanted heading, or with anything."""
    titles = [sheet.title for sheet in book.worksheets]
    if layout.sheet is not None:
        if not (found := matching(titles, layout.sheet)):
            raise InputError(f'{source} has no sheet "{layout.sheet}". Its sheets: {listing(titles)}.')
        return book[found[0]]
    visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    starts = {sheet.title: first_rows(_rows(sheet, source, calendar), layout) for sheet in visible}
    used = [title for title, rows in starts.items() if any(rows)]
    fitting = [title for title in used if named_header(starts[title], layout) is not None] or used
    if not fitting:
        raise InputError(f"{source} is empty")
    if fitting[1:]:
        raise InputError(
            f"{source} has several sheets: {listing(fitting)}. Choose one with {layout.prefix}sheet."
        )
    if used[1:]:
        warn(f'{source}: read the sheet "{fitting[0]}", and no other')
    return book[fitting[0]]


def _column(cells: Sequence[Any]) -> pa.Array:
    if all(cell.time() == time() for cell in cells if isinstance(cell, datetime)):
        cells = [cell.date() if isinstance(cell, datetime) else cell for cell in cells]
    else:
        cells = [datetime.combine(cell, time()) if type(cell) is date else cell for cell in cells]
    values = [None if cell == "" else cell for cell in cells]
    kinds = set(map(type, values)) - {type(None)}
    is_exact = all(abs(value) < EXACT_IN_A_DOUBLE for value in values if type(value) is int)
    if kinds and str not in kinds and is_exact and (len(kinds) == 1 or kinds == {int, float}):
        return pa.array(values)
    return pa.array(map(str, cells), pa.string())


def _table(rest: Iterator[Row], source: str, layout: Layout) -> PlacedTable:
    first = first_rows(rest, layout)
    width = max(map(len, first), default=0)
    first = [row + [""] * (width - len(row)) if row else row for row in first]
    rows = Grid(chain(first, rest), header_place(first, layout), source, layout)
    columns: list[list[Any]] = [[] for _ in rows.headings]
    for piece in rows.pieces():
        check_size((len(columns[0]) + 1) * width * _CELL_BYTES, source)
        for column, cells in zip(columns, piece, strict=True):
            column += cells
    return PlacedTable(pa.Table.from_arrays(list(map(_column, columns)), rows.headings), rows.places())


@contextmanager
def _clear_errors(source: str) -> Iterator[None]:
    """openpyxl has no error of its own for a damaged file, and warns of each feature that it passes over."""
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")
            yield
    except (Error, MemoryError, Warning):
        raise
    except Exception as error:
        raise InputError(f"cannot read {source} as an .xlsx workbook: {error}") from error


def read_workbook(content: bytes, source: str, layout: Layout) -> PlacedTable:
    with _clear_errors(source):
        start = start_of(content, "xl/workbook.xml")
        is_by_xlsxwriter = bool(_BY_XLSXWRITER.search(start))
        _check_parts(content, source, is_by_xlsxwriter)
        book = open_workbook(content)
        is_by_excel = _BY_EXCEL in start and not is_by_xlsxwriter
        calendar = Calendar(book.epoch == CALENDAR_MAC_1904, is_by_excel, is_by_xlsxwriter)
        return _table(_rows(_chosen_sheet(book, source, layout, calendar), source, calendar), source, layout)
