"""Reads a command's files. Arrow is imported late, so that `sim` and `--help` start quickly."""

from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from translit_er.cli.display import counted, progress_bar, say
from translit_er.headings import listing
from translit_er.tables.layout import STANDARD_STREAM, Layout, label_of

if TYPE_CHECKING:
    import pyarrow as pa

    from translit_er.labelled import NamedPersons, NamePairs
    from translit_er.tables.names import NameFile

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


def table(path: Path, layout: Layout, *wanted: str) -> pa.Table:
    from translit_er.tables.read import read_table

    with _reading(path):
        return read_table(path, replace(layout, wanted=wanted))


def lines(path: Path, layout: Layout) -> list[str]:
    from translit_er.tables.read import read_lines

    with _reading(path):
        return read_lines(path, layout)


def names(path: Path, layout: Layout, name: Sequence[str], added: Sequence[str] = ()) -> NameFile:
    from translit_er.tables.names import read_names

    with _reading(path):
        found = read_names(path, layout, name, added)
    if not name and len(found.name) > 1:
        say(f"{found.source}: joined each name from the columns {listing(found.name)}")
    return found


def full_names(path: Path, layout: Layout, name: Sequence[str], added: Sequence[str] = ()) -> NameFile:
    """For telling persons apart, which half a name cannot do."""
    found = names(path, layout, name, added)
    if not name:
        found.warn_of_single_words(f"{layout.prefix}name")
    return found


def labels(
    path: Path, layout: Layout, name: Sequence[str], person: str | None, pair: tuple[str, str] | None
) -> NamedPersons | NamePairs:
    """Says how it took the file, since the columns may be a guess."""
    from translit_er.labelled import NamedPersons, read_labels
    from translit_er.name_columns import usual_name
    from translit_er.tables.corpora import read_labelled
    from translit_er.tables.names import check_whole

    with _reading(path):
        rows = read_labelled(path, replace(layout, wanted=pair or (*name, person or "person", "name")))
    if not name and not pair:
        check_whole(rows, label_of(path), "--name")
    found = read_labels(rows, name or usual_name(rows.column_names), person, pair, label_of(path))
    kind = "person ids and names" if isinstance(found, NamedPersons) else "pairs of names"
    columns = " and ".join(found.columns)
    say(f"{label_of(path)}: {counted(len(rows), 'row')} of {kind}, in the columns {columns}")
    return found
