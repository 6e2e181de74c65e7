"""How large a file may be. A table is held in memory, and a few packed bytes can stand for gigabytes."""

import pyarrow as pa
import pyarrow.compute as pc

from translit_er.columns.arrow import is_text
from translit_er.columns.texts import is_binary
from translit_er.errors import InputError

MOST_BYTES = 2 << 30
MOST_ROW_BYTES = 4 << 20
MOST_COLUMNS = 16_384
SHEET_ROWS = 1_048_576
SHEET_CELL_LENGTH = 32_767
# What Arrow spends on an empty cell.
CELL_BYTES = 4


def check_size(size: int, source: str) -> None:
    if size > MOST_BYTES:
        raise InputError(f"{source} is over the limit of {MOST_BYTES >> 30} GiB, unpacked. Split it.")


def long_row(who_has: str) -> InputError:
    return InputError(f"{who_has} a row over the limit of {MOST_ROW_BYTES >> 20} MiB")


def check_width(columns: int, source: str) -> None:
    if columns > MOST_COLUMNS:
        raise InputError(f"{source} is over the limit of {MOST_COLUMNS:,} columns")


def check_rows(table: pa.Table, source: str) -> None:
    sizes = pa.scalar(0, pa.int64())
    for column in table.columns:
        if is_text(column.type) or is_binary(column.type):
            sizes = pc.add(sizes, pc.binary_length(column).fill_null(0))
    if (pc.max(sizes).as_py() or 0) > MOST_ROW_BYTES:
        raise long_row(f"{source} has")
