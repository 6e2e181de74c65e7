"""The command mine."""

from pathlib import Path

import click

from translit_er.cli import inputs, options
from translit_er.cli.display import counted, progress_bar, say, say_step
from translit_er.cli.outputs import table_output
from translit_er.io.layout import Layout, label_of
from translit_er.mining import MIN_SCORE


@click.command()
@click.argument("files", nargs=-1, required=True, type=options.FILE, metavar="TABLE | TEXT TRANSLATION")
@click.option("--seeds", required=True, type=options.FILE, help="A table of about 14 names in both scripts.")
@options.output
@click.option(
    "--pair",
    nargs=2,
    metavar="COLUMN COLUMN",
    help="A table's two columns of text.  [default: the first two]",
)
@click.option(
    "--min-score",
    default=MIN_SCORE,
    show_default=True,
    help="The least evidence for a pair, in nats a letter.",
)
@options.layout
def mine(
    files: tuple[Path, ...],
    seeds: Path,
    output: Path | None,
    pair: tuple[str, str] | None,
    min_score: float,
    layout: Layout,
) -> None:
    """Find transliterated words in translated text. `train` reads the result.

    Give a table with a sentence or document and its translation in each row, or two plain text files that
    agree line by line.
    """
    from translit_er.mining.pipeline import mine_texts, seeds_of, texts_of

    if len(files) > (1 if pair else 2):
        raise click.UsageError("give one table, or two text files without --pair")
    write = table_output(output, [*files, seeds])
    if len(files) == 1:
        texts = texts_of(inputs.table(files[0], layout, *pair or ()), pair, label_of(files[0]))
    else:
        texts = [(label_of(path), inputs.lines(path, layout)) for path in files]
    known = seeds_of(inputs.table(seeds, layout), label_of(seeds))
    with progress_bar("mining"):
        pairs = mine_texts(texts, known, min_score, say_step)
    write(pairs)
    say(f"{counted(len(pairs), 'pair')} from {counted(len(texts[0][1]), 'passage')}")
