"""Writes an .xlsx workbook of one sheet, in which text is never a formula."""

import io
import math
import re
from datetime import date, datetime
from typing import Any, BinaryIO

import openpyxl
import pyarrow as pa
from openpyxl.cell import WriteOnlyCell

from translit_er.errors import InputError
from translit_er.io import cells
from translit_er.io.limits import MOST_COLUMNS, SHEET_CELL_LENGTH, SHEET_ROWS

_ROWS_AT_ONCE = 65_536
# What XML cannot hold or would change, and what would read as one of these escapes.
_UNFIT = r"\x00-\x08\x0b-\x1f\ufffe\uffff"
_TO_ESCAPE = re.compile(rf"[{_UNFIT}]|_(?=x[0-9A-Fa-f]{{4}}[_{_UNFIT}])")
# A spreadsheet keeps 15 digits, and its calendar is wrong before this day.
_LARGEST_EXACT = 10**15
_FIRST_DAY = "1900-03-01"
_MOMENT = re.compile(r"\d{4}-\d\d-\d\d(?: \d\d:\d\d:\d\d)?")
_SIGNS = ("=", "+", "-", "@", "#")


def _typed(column: pa.Array) -> list[Any]:
    """Values that a cell holds without loss keep their type, and the rest are text."""
    kind, texts = column.type, cells.for_csv(column)
    if pa.types.is_boolean(kind):
        return list(column.to_pylist())
    if pa.types.is_date(kind) or pa.types.is_timestamp(kind):
        parse = date.fromisoformat if pa.types.is_date(kind) else datetime.fromisoformat
        return [
            parse(text) if text and _MOMENT.fullmatch(text) and text >= _FIRST_DAY else text for text in texts
        ]
    if pa.types.is_floating(kind) or pa.types.is_integer(kind):
        numbers = texts if pa.types.is_integer(kind) else [text and float(text) for text in texts]
        return [
            str(each) if each and not (math.isfinite(each) and abs(each) < _LARGEST_EXACT) else each
            for each in numbers
        ]
    return texts


def _cell(sheet: Any, value: Any) -> Any:
    if not isinstance(value, str):
        return value
    text = _TO_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", value)
    if len(text) > SHEET_CELL_LENGTH:
        raise InputError(f"a cell of a sheet holds {SHEET_CELL_LENGTH:,} characters. Write CSV or Parquet.")
    if not text.startswith(_SIGNS):
        return text or None
    cell = WriteOnlyCell(sheet, text)
    # The prefix keeps it text when someone edits the cell.
    cell.data_type, cell.quotePrefix = "s", True
    return cell


def _check_fits(rows: int, columns: int) -> None:
    if rows >= SHEET_ROWS or columns > MOST_COLUMNS:
        raise InputError(
            f"a sheet holds {SHEET_ROWS - 1:,} rows of {MOST_COLUMNS:,} columns, and the result has"
            f" {rows:,} of {columns:,}. Write CSV or Parquet."
        )


def write_sheet(table: pa.Table, file: BinaryIO) -> None:
    _check_fits(*table.shape)
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("result")
    sheet.freeze_panes = "A2"
    try:
        sheet.append([_cell(sheet, heading) for heading in table.column_names])
        for rows in table.to_batches(_ROWS_AT_ONCE):
            for row in zip(*map(_typed, rows.columns), strict=True):
                sheet.append([_cell(sheet, value) for value in row])
    finally:
        sheet.close()
    # An archive that fails halfway complains again when it is collected.
    book.save(packed := io.BytesIO())
    file.write(packed.getbuffer())
