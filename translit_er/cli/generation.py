"""The commands transliterate, adapt and train-generator."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

import translit_er as te
from translit_er.cli import inputs, options
from translit_er.cli.display import counted, progress_bar, say
from translit_er.cli.outputs import table_output
from translit_er.cli.ranked import file_among, names_or_file, rows_and_names, with_answers
from translit_er.errors import InputError
from translit_er.io.layout import Layout, label_of

if TYPE_CHECKING:
    import pyarrow as pa

    from translit_er.generate.learn.sideways import Trial

_ADDED_COLUMNS = {"spelling": "text", "spelling_score": "score"}

_to = click.option(
    "--to", required=True, metavar="LANGUAGE", help="The code of the language to write, or latin."
)
_from = click.option(
    "--from", "source", metavar="LANGUAGE", help="The names' language.  [default: by their letters]"
)
_model = click.option("--model", type=options.FILE, help="A generator from `train-generator` or `adapt`.")
_output = click.option(
    "-o", "--output", required=True, type=options.FILE, help="The generator file to write."
)


def _name_list(path: Path, layout: Layout, name: Sequence[str] = ()) -> pa.Array:
    names = inputs.names(path, replace(layout, takes_a_lone_column=True), name).names()
    if not len(names):
        raise InputError(f"{label_of(path)} is empty: it has a header and no names")
    return names


@click.command()
@names_or_file
@_to
@_from
@click.option("-n", type=int, help="The most spellings for one name.  [default: 3, or 1 for a file]")
@click.option("--origin", help="A country code, a label from `origin`, or general.  [default: the likeliest]")
@click.option(
    "--lexicon", type=options.FILE, help="A file of known names. A spelling close to one becomes it."
)
@_model
@options.output
@options.name
@options.layout
def transliterate(
    arguments: tuple[str, ...],
    to: str,
    source: str | None,
    n: int | None,
    origin: str | None,
    lexicon: Path | None,
    model: Path | None,
    output: Path | None,
    name: tuple[str, ...],
    layout: Layout,
) -> None:
    """Spell names in another script. Adds spelling and spelling_score.

    An argument is a FILE if it is - or looks like a file's path, or if --name is given.
    """
    file = file_among(arguments, name, layout)
    write = table_output(output, [file, lexicon, model])
    table, names, places = rows_and_names(arguments, file, name, layout, _ADDED_COLUMNS)
    known = lexicon and _name_list(lexicon, Layout(encoding=layout.encoding) if file else layout)
    n = (1 if file else 3) if n is None else n
    with progress_bar("spelling"), inputs.naming_places(places):
        ranked = te.transliterate(names, to, n=n, source=source, origin=origin, lexicon=known, model=model)
    result = with_answers(table, ranked, _ADDED_COLUMNS)
    write(result)
    say(f"{counted(len(table), 'name')}, {result['spelling'].null_count:,} without a spelling")


@click.command()
@click.argument("source_names", type=options.FILE)
@click.argument("target_names", type=options.FILE)
@_to
@_from
@_model
@_output
@options.name
@options.layout
def adapt(
    source_names: Path,
    target_names: Path,
    to: str,
    source: str | None,
    model: Path | None,
    output: Path,
    name: tuple[str, ...],
    layout: Layout,
) -> None:
    """Learn the spellings of one origin. Give a list of its names in each script, paired or not."""
    from translit_er.generate.learn.sideways import adapt_to_lists
    from translit_er.io.destination import check_destination

    check_destination(output, [source_names, target_names, model])
    trials: list[Trial] = []
    lists = _name_list(source_names, layout, name), _name_list(target_names, layout, name)
    with progress_bar("adapting"):
        adapt_to_lists(*lists, to, source, model, trials.append).save(output)
    kept = [trial for trial in trials if trial.is_kept]
    for trial in kept:
        say(f'{trial.source}: "{trial.target}" beside "{trial.usual}", from {counted(trial.votes, "word")}')
    say(f"{output}: kept {len(kept)} of {counted(len(trials), 'new transition')}")


@click.command("train-generator")
@click.argument("files", nargs=-1, required=True, type=options.FILE)
@click.option(
    "--language", required=True, metavar="CODE", help="What --to will call the side that is not Latin."
)
@_output
@options.name
@options.person
@options.pair
@options.layout
def train_generator(
    files: tuple[Path, ...],
    language: str,
    output: Path,
    name: tuple[str, ...],
    layout: Layout,
    person: str | None,
    pair: tuple[str, str] | None,
) -> None:
    """Learn to transliterate a language of your own. It reads the same files as train."""
    from translit_er.generate.learn.training import train_generator_on
    from translit_er.io.destination import check_destination

    check_destination(output, files)
    sources = [inputs.labels(path, layout, name, person, pair) for path in files]
    with progress_bar("training"):
        generator = train_generator_on(sources, language)
    generator.save(output)
    say(f"{output}: a generator between latin and {generator.languages[0]}")


COMMANDS = [transliterate, adapt, train_generator]
