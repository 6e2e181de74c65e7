"""Text that a spreadsheet would take for a formula in CSV, and text that a failed formula leaves."""

import pyarrow as pa
import pyarrow.compute as pc

from translit_er.columns.arrow import is_text, plain
from translit_er.kernel.values import is_spreadsheet_error

LIKE_A_FORMULA = r"^\s*[-=+@]|^[\t\r]"
# A negative number or a telephone number calls nothing.
_LIKE_A_CALL = r"^\s*(=.|[-+@].*(\pL *\(|[|!]))"


def are_errors(texts: pa.ChunkedArray) -> pa.ChunkedArray:
    suspects = texts.filter(pc.starts_with(texts, "#")).unique().to_pylist()
    return pc.is_in(texts, pa.array(list(filter(is_spreadsheet_error, suspects)), texts.type))


def count_formulas(table: pa.Table) -> int:
    """The cells and headings that a spreadsheet would compute."""
    columns = [pa.array(table.column_names, pa.string()), *map(plain, table.columns)]
    found = (pc.match_substring_regex(column, _LIKE_A_CALL) for column in columns if is_text(column.type))
    return sum(pc.sum(each).as_py() or 0 for each in found)


def without_formulas(table: pa.Table) -> pa.Table:
    """An apostrophe before any text that starts like a formula."""
    columns = [
        pc.replace_substring_regex(column, LIKE_A_FORMULA, r"'\0") if is_text(column.type) else column
        for column in table.columns
    ]
    return pa.Table.from_arrays(columns, table.column_names)
