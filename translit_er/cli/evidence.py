"""The options for columns that serve as evidence, or hold aliases or documents."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from translit_er.cli import options
from translit_er.cli.display import say

if TYPE_CHECKING:
    from translit_er.io.names import NameFile

columns = click.option(
    "--evidence",
    multiple=True,
    metavar="COLUMN[:KIND]",
    help="Weigh this column too. KIND is date, id, category or text, and is guessed by default. Repeatable.",
)
aliases = click.option(
    "--aliases",
    multiple=True,
    metavar="COLUMN",
    help='More names of a row, with ";" or "|" between them. Repeatable.',
)
document = click.option(
    "--document",
    metavar="COLUMN",
    help='The text that each name is from. "Trump" then joins the full name there.',
)
weights = click.option("--weights", type=options.FILE, help="Use saved weights, and learn none.")
save_weights = click.option("--save-weights", type=options.FILE, help="A .json file for the learned weights.")


def kinds_of(given: Sequence[str], headings: Sequence[str] | None) -> dict[str, str | None]:
    """A heading may have a colon of its own. Those of a query are not known yet."""
    from translit_er.columns.headings import matching
    from translit_er.linkage.records.kinds import KINDS

    found: dict[str, str | None] = {}
    for each in given:
        heading, colon, kind = each.rpartition(":")
        has_kind = colon and (
            kind in KINDS
            if headings is None
            else not matching(headings, each) and matching(headings, heading)
        )
        found[heading if has_kind else each] = kind if has_kind else None
    return found


def of_file(given: Sequence[str], rows: NameFile, option: str = "--evidence") -> dict[str, str | None]:
    kinds = kinds_of(given, rows.table.column_names)
    return dict(zip(rows.headings(list(kinds), option), kinds.values(), strict=True))


def check_saved(path: Path | None, other_files: Sequence[Path | None]) -> None:
    from translit_er.io.destination import check_destination

    if path:
        check_destination(path, other_files)


def say_kinds(kinds: Mapping[str, str]) -> None:
    listed = ", ".join(f"{heading} ({kind})" for heading, kind in kinds.items())
    say(f"evidence: {listed or 'none but the name'}")
