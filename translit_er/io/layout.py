"""What a user may say of a file that does not speak for itself, and what a command looks for in it."""

import os
from dataclasses import dataclass
from pathlib import Path

STANDARD_STREAM = Path("-")
NO_DELIMITER = ""
NO_HEADER = 0


@dataclass(frozen=True)
class Layout:
    """None leaves a choice to the reader. Rows count from 1, as in a spreadsheet."""

    encoding: str | None = None
    delimiter: str | None = None
    header_row: int | None = None
    sheet: str | None = None
    # How the options for this file begin, for messages.
    prefix: str = "--"
    # A header has one of these headings, if the command knows of any.
    wanted: tuple[str, ...] = ()
    # The heading for a bare list of names, if the command can use one.
    list_heading: str | None = None
    # Whether a file's only column will do, whatever its heading.
    takes_a_lone_column: bool = False


def label_of(path: Path) -> str:
    return "standard input" if path == STANDARD_STREAM else str(path)


def is_a_folder(path: Path) -> bool:
    return path != STANDARD_STREAM and os.access(path, os.F_OK) and path.is_dir()
