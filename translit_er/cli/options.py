"""Options that mean the same in every command."""

from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any, TypeAlias

import click

from translit_er.io.layout import NO_DELIMITER, Layout
from translit_er.kernel.scalar import DEFAULT_THRESHOLD
from translit_er.linkage.dates import ORDERS

_Command: TypeAlias = Callable[..., None]

_LAST_HEADER_ROW = 1_000_000

# The readers and writers word their own errors.
FILE = click.Path(path_type=Path, readable=False)
DATE_ORDERS = click.Choice(ORDERS)

name = click.option(
    "--name",
    multiple=True,
    metavar="COLUMN",
    help="The column of names. Repeat it to join several.  [default: name, or given and family name]",
)
model = click.option("--model", type=FILE, help="A model of your own, from `train`.")
threads = click.option("--threads", type=int, help="How many threads to use.  [default: all cores]")
threshold = click.option(
    "--threshold", default=DEFAULT_THRESHOLD, show_default=True, help="The lowest score that is a match."
)
must_agree = click.option(
    "--must-agree",
    multiple=True,
    metavar="COLUMN",
    help="Keep two rows apart where both have a value in this column and the values differ. Repeatable.",
)
date_order = click.option("--date-order", type=DATE_ORDERS, help="How to read a date such as 02/03/1931.")
output = click.option(
    "-o",
    "--output",
    type=FILE,
    help="A .csv, .tsv, .jsonl, .parquet or .xlsx file.  [default: CSV on standard output]",
)
person = click.option(
    "--person", metavar="COLUMN", help="The column of person ids.  [default: person, person_id or id]"
)
pair = click.option(
    "--pair",
    nargs=2,
    metavar="COLUMN COLUMN",
    help="Two columns of names.  [default: the first two, without person ids]",
)


def database(required: bool) -> Callable[[_Command], _Command]:
    return click.option(
        "--db",
        required=required,
        envvar="TRANSLIT_ER_DB",
        show_envvar=True,
        metavar="FILE|URL",
        help="A DuckDB file or a postgresql:// URL.",
    )


def _delimiter(context: click.Context, option: click.Parameter, given: str | None) -> str | None:
    delimiter = given and {"tab": "\t", r"\t": "\t", "none": NO_DELIMITER}.get(given.lower(), given)
    if delimiter and (len(delimiter) > 1 or delimiter in '"\r\n'):
        raise click.BadParameter('give one character, "tab" or "none"')
    return delimiter


def _header_row(context: click.Context, option: click.Parameter, given: int | None) -> int | None:
    if given and not 0 < given <= _LAST_HEADER_ROW:
        raise click.BadParameter(f"give a row from 1 to {_LAST_HEADER_ROW:,}, or 0 if there is no header")
    return given


_LAYOUT: dict[str, dict[str, Any]] = {
    "encoding": {
        "metavar": "NAME",
        "help": "The encoding of a file that is not Unicode, such as windows-1251.",
    },
    "delimiter": {
        "metavar": "CHARACTER",
        "callback": _delimiter,
        "help": 'The character between values, or "tab", or "none" for one name a line.',
    },
    "header_row": {
        "type": int,
        "callback": _header_row,
        "metavar": "ROW",
        "help": "The header's row, from 1, or 0 if there is none.",
    },
    "sheet": {"metavar": "NAME", "help": "The sheet of a workbook."},
}


def _layout_options(side: str) -> Callable[[_Command], _Command]:
    """Adds the options that settle how a file is read, and passes them on as one argument."""
    prefix = f"--{side.replace('_', '-')}"

    def decorate(function: _Command) -> _Command:
        @wraps(function)
        def command(*places: Any, **arguments: Any) -> None:
            said = {field: arguments.pop(side + field) for field in _LAYOUT}
            function(*places, **arguments, **{f"{side}layout": Layout(**said, prefix=prefix)})

        decorated: _Command = command
        for field, settings in reversed(_LAYOUT.items()):
            flag = field.replace("_", "-")
            own: dict[str, Any] = {"help": f"As --{flag}, for RIGHT."} if side else {}
            decorated = click.option(prefix + flag, **settings | own)(decorated)
        return decorated

    return decorate


layout = _layout_options("")
right_layout = _layout_options("right_")
