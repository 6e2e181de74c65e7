"""What the commands share that take names or a file, and give a few ranked answers for each name."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from translit_er.cli import inputs
from translit_er.io.layout import Layout
from translit_er.io.places import Places
from translit_er.kernel.scalar import encoded

if TYPE_CHECKING:
    import pyarrow as pa

_TABLE_SUFFIX = re.compile(
    r"^-$|^/dev/|\.(csv|tsv|tab|txt|jsonl|ndjson|json|parquet|xlsx)(\.gz)?$", re.IGNORECASE
)

names_or_file = click.argument("arguments", nargs=-1, required=True, metavar="NAME... | FILE")


def _is_a_file(argument: str) -> bool:
    is_a_path = "." in argument or "/" in argument
    return bool(_TABLE_SUFFIX.search(argument)) or (is_a_path and os.access(argument, os.F_OK))


def file_among(arguments: tuple[str, ...], name: Sequence[str], layout: Layout) -> Path | None:
    if not name and layout == Layout() and not any(map(_is_a_file, arguments)):
        return None
    if len(arguments) > 1:
        raise click.UsageError("give either names or one file. A file's suffix or --name marks a file.")
    return Path(arguments[0])


def rows_and_names(
    arguments: tuple[str, ...],
    file: Path | None,
    name: Sequence[str],
    layout: Layout,
    added: Mapping[str, str],
) -> tuple[pa.Table, pa.Array, Places]:
    import pyarrow as pa

    if file is None:
        names = pa.array(map(encoded, arguments), pa.string())
        return pa.table({"name": names}), names, Places("those given", "name")
    found = inputs.names(file, layout, name, list(added))
    return found.table, found.names(), found.places


def with_answers(table: pa.Table, ranked: pa.Array, added: Mapping[str, str]) -> pa.Table:
    """A row for each answer, whose fields fill the `added` columns. A name with none keeps one row."""
    import pyarrow as pa
    import pyarrow.compute as pc

    has_answer = pc.greater(pc.list_value_length(ranked), 0).fill_null(False)
    ranked = pc.if_else(has_answer, ranked, pa.scalar([None], ranked.type))
    table, answers = table.take(pc.list_parent_indices(ranked)), ranked.flatten()
    for column, field in added.items():
        table = table.append_column(column, pc.struct_field(answers, field))
    return table
