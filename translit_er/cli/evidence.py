"""The options for columns that serve as evidence."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from translit_er.cli import options
from translit_er.cli.display import say

if TYPE_CHECKING:
    from translit_er.io.names import NameFile
    from translit_er.linkage.records.weights import Weights
    from translit_er.linkage.resolver import Resolver

columns = click.option(
    "--evidence",
    multiple=True,
    metavar="COLUMN[:KIND]",
    help="Weigh this column too. KIND is date, id, category or text, and is guessed by default. Repeatable.",
)
weights = click.option("--weights", type=options.FILE, help="Use saved weights, and learn none.")
save_weights = click.option("--save-weights", type=options.FILE, help="A .json file for the learned weights.")


def kinds_of(given: Sequence[str], headings: Sequence[str]) -> dict[str, str | None]:
    """A heading may have a colon of its own."""
    from translit_er.columns.headings import matching

    found: dict[str, str | None] = {}
    for each in given:
        heading, colon, kind = each.rpartition(":")
        has_kind = colon and not matching(headings, each) and matching(headings, heading)
        found[heading if has_kind else each] = kind if has_kind else None
    return found


def of_file(given: Sequence[str], rows: NameFile, option: str = "--evidence") -> dict[str, str | None]:
    kinds = kinds_of(given, rows.table.column_names)
    return dict(zip(rows.headings(list(kinds), option), kinds.values(), strict=True))


def check_saved(path: Path | None, other_files: Sequence[Path | None]) -> None:
    from translit_er.io.destination import check_destination

    if path:
        check_destination(path, other_files)


def resolver(*arguments: Any, **settings: Any) -> Resolver:
    """One that says as what kind it took each column."""
    from translit_er.linkage.resolver import Resolver

    class Telling(Resolver):
        def _observe_weights(self, weights: Weights) -> None:
            kinds = ", ".join(f"{each.heading} ({each.kind})" for each in weights.fields[1:])
            say(f"evidence: {kinds or 'none but the name'}")

    return Telling(*arguments, **settings)
