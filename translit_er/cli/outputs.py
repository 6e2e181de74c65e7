"""Writes a command's result to the file that the user named, or to standard output."""

from __future__ import annotations

import io
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from translit_er.cli.display import counted, harmless, progress_bar, use_utf8
from translit_er.errors import warn
from translit_er.io.layout import STANDARD_STREAM

if TYPE_CHECKING:
    import pyarrow as pa


def _for_a_terminal(table: pa.Table) -> str:
    from translit_er.io.write import write_csv

    write_csv(table, text := io.StringIO())
    return harmless(text.getvalue())


def _to_standard_output(table: pa.Table) -> None:
    from translit_er.io.write import write_csv

    use_utf8()
    if sys.stdout.isatty():
        sys.stdout.write(_for_a_terminal(table))
    else:
        write_csv(table, sys.stdout)
    # A failure must come before the summary.
    sys.stdout.flush()


def table_output(
    path: Path | None, inputs: Sequence[Path | None], for_spreadsheet: bool = False
) -> Callable[[pa.Table], None]:
    """Checks the destination now, and returns what writes the result there.

    CSV holds the values as they are, unless it is `for_spreadsheet`.
    """
    from translit_er.columns import formulas
    from translit_er.io import destination, write

    if path is None or (not path.suffix and destination.is_standard_output(path)):
        destination.check_not_an_input(path := STANDARD_STREAM, inputs)
    else:
        destination.check_destination(path, inputs)
    is_csv = write.format_of(path) in (".csv", ".tsv")

    def write_result(table: pa.Table) -> None:
        if is_csv and for_spreadsheet:
            table = formulas.without_formulas(table)
        if path == STANDARD_STREAM:
            _to_standard_output(table)
        elif is_csv and path.is_char_device():
            path.write_text(_for_a_terminal(table), encoding="utf-8")
        else:
            with progress_bar(f"writing {path}"):
                write.write_table(table, path)
        if is_csv and (count := formulas.count_formulas(table)):
            values = counted(count, "value")
            warn(f"a spreadsheet would run {values} of this CSV as a formula. In .xlsx, they stay text.")

    return write_result
