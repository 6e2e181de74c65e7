"""Reads a command's files. Arrow is imported late, so that `sim` and `--help` start quickly."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from translit_er.cli.display import counted, progress_bar, say
from translit_er.columns.headings import listing
from translit_er.errors import AboutRows, InputError
from translit_er.io.layout import STANDARD_STREAM, Layout, label_of
from translit_er.io.places import PlacedTable, Places

if TYPE_CHECKING:
    import pyarrow as pa

    from translit_er.columns.labelled import NamedPersons, NamePairs
    from translit_er.io.names import NameFile

_HAS_READ_STANDARD_INPUT = f"{__name__}.standard_input"


def _reading(path: Path) -> AbstractContextManager[object]:
    if path == STANDARD_STREAM:
        seen = click.get_current_context().meta
        if seen.get(_HAS_READ_STANDARD_INPUT):
            raise click.UsageError("only one file can be standard input")
        seen[_HAS_READ_STANDARD_INPUT] = True
        if os.isatty(0):
            return nullcontext()
    return progress_bar(f"reading {label_of(path)}")


@contextmanager
def naming_places(places: Places | None = None, **sides: Places) -> Iterator[None]:
    """Within it, an error or a warning whose message is `AboutRows` names the rows' places in their file.

    `places` comes with what `names`, `full_names` and `placed_table` read. For rows from no file,
    `Places("the query")` counts from 1. Two tables are given as `left` and `right`.
    """

    def placed(problem: Exception) -> str | None:
        message = problem.args[0] if problem.args else None
        if isinstance(message, AboutRows) and (known := sides.get(message.side, places)):
            return message.before + known.of(message.rows) + message.after
        return None

    def show_placed(message: Warning | str, *rest: Any, **options: Any) -> None:
        show((isinstance(message, Warning) and placed(message)) or message, *rest, **options)

    show = warnings.showwarning
    try:
        warnings.showwarning = show_placed
        yield
    except InputError as error:
        if message := placed(error):
            raise InputError(message) from error
        raise
    finally:
        warnings.showwarning = show


def placed_table(path: Path, layout: Layout, *wanted: str) -> PlacedTable:
    from translit_er.io.read import read_placed

    with _reading(path):
        return read_placed(path, replace(layout, wanted=wanted))


def table(path: Path, layout: Layout, *wanted: str) -> pa.Table:
    return placed_table(path, layout, *wanted).table


def lines(path: Path, layout: Layout) -> list[str]:
    from translit_er.io.read import read_lines

    with _reading(path):
        return read_lines(path, layout)


def _told(found: NameFile, name: Sequence[str]) -> NameFile:
    if not name and len(found.name) > 1:
        say(f"{found.source}: joined each name from the columns {listing(found.name)}")
    return found


def names(path: Path, layout: Layout, name: Sequence[str], added: Sequence[str] = ()) -> NameFile:
    from translit_er.io.names import read_names

    with _reading(path):
        found = read_names(path, layout, name, added)
    return _told(found, name)


def full_names(
    path: Path | None,
    layout: Layout,
    name: Sequence[str],
    added: Sequence[str] = (),
    rows: PlacedTable | None = None,
) -> NameFile:
    """For telling persons apart, which half a name cannot do. The `rows` may have been read already."""
    from translit_er.io.names import name_file

    if rows is None:
        assert path
        found = names(path, layout, name, added)
    else:
        found = _told(name_file(path, rows, layout, name, added), name)
    if not name:
        found.warn_of_single_words(f"{layout.prefix}name")
    return found


def labels(
    path: Path, layout: Layout, name: Sequence[str], person: str | None, pair: tuple[str, str] | None
) -> NamedPersons | NamePairs:
    """Says how it took the file, since the columns may be a guess."""
    from translit_er.columns.labelled import NamedPersons, read_labels
    from translit_er.columns.names import usual_name
    from translit_er.io.corpora import read_labelled
    from translit_er.io.names import check_whole, without_errors

    with _reading(path):
        rows, places = read_labelled(
            path, replace(layout, wanted=pair or (*name, person or "person", "name"))
        )
    rows = without_errors(rows, rows.column_names, places)
    if not name and not pair:
        check_whole(rows, label_of(path), "--name")
    with naming_places(places):
        found = read_labels(rows, name or usual_name(rows.column_names), person, pair, label_of(path))
    kind = "person ids and names" if isinstance(found, NamedPersons) else "pairs of names"
    columns = " and ".join(found.columns)
    say(f"{label_of(path)}: {counted(len(rows), 'row')} of {kind}, in the columns {columns}")
    return found
