"""The command origin."""

from pathlib import Path

import click

import translit_er as te
from translit_er.cli import inputs, options
from translit_er.cli.display import counted, progress_bar, say
from translit_er.cli.outputs import table_output
from translit_er.cli.ranked import file_among, names_or_file, rows_and_names, with_answers
from translit_er.io.layout import Layout

_ADDED_COLUMNS = {"origin": "label", "origin_score": "score"}


@click.command()
@names_or_file
@options.output
@options.name
@click.option("-n", type=int, help="The most origins for one name.  [default: 3, or 1 for a file]")
@options.layout
def origin(
    arguments: tuple[str, ...], output: Path | None, name: tuple[str, ...], n: int | None, layout: Layout
) -> None:
    """Tell where the spelling of a name comes from. Adds origin and origin_score.

    This is not a person's nationality or ethnicity. An argument is a FILE if it is - or looks like a
    file's path, or if --name is given.
    """
    file = file_among(arguments, name, layout)
    write = table_output(output, [file])
    table, names, places = rows_and_names(arguments, file, name, layout, _ADDED_COLUMNS)
    with progress_bar("classifying"), inputs.naming_places(places):
        ranked = te.origin(names, n=(1 if file else 3) if n is None else n)
    result = with_answers(table, ranked, _ADDED_COLUMNS)
    write(result)
    say(f"{counted(len(table), 'name')}, {result['origin'].null_count:,} without an origin")
