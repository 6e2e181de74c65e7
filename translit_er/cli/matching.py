"""The commands sim, link and dedupe."""

from pathlib import Path

import click

import translit_er as te
from translit_er.cli import options
from translit_er.cli.display import counted, progress_bar, say, show, table_output
from translit_er.cli.reading import read_names
from translit_er.cli.reporting import report_option, report_to


@click.command()
@click.argument("a")
@click.argument("b")
@click.option("--explain", is_flag=True, help="Show the paired words and aligned n-grams.")
@options.model
def sim(a: str, b: str, explain: bool, model: Path | None) -> None:
    """Score two names from 0 to 1. From 0.8 up they are a match."""
    show(str(te.explain(a, b, model=model) if explain else te.sim(a, b, model=model)))


@click.command()
@click.argument("left", type=options.FILE)
@click.argument("right", type=options.FILE)
@options.output
@options.name
@click.option("--right-name", metavar="COLUMN", help="The column of names in RIGHT, if it differs.")
@click.option("--limit", default=1, show_default=True, help="The most matches for one row of LEFT.")
@options.must_agree
@options.threshold
@options.model
@options.threads
def link(
    left: Path,
    right: Path,
    output: Path | None,
    name: str,
    right_name: str | None,
    limit: int,
    must_agree: tuple[str, ...],
    threshold: float,
    model: Path | None,
    threads: int | None,
) -> None:
    """Find each name of LEFT in RIGHT. Rows count from 0, and a row with no match is left out."""
    write = table_output(output, [left, right, model])
    queries = read_names(left, name, "--name", must_agree)
    directory = read_names(right, right_name or name, "--right-name", must_agree)
    with progress_bar() as progress:
        resolver = te.Resolver(threshold, model=model, threads=threads, progress=progress)
        links = resolver.link(queries, directory, name, limit, right_name=right_name, must_agree=must_agree)
    write(links)
    say(f"{len(links['left_row'].unique()):,} of {counted(len(queries), 'row')} matched")


@click.command()
@click.argument("file", type=options.FILE)
@options.output
@report_option
@options.name
@options.must_agree
@options.threshold
@options.model
@options.threads
def dedupe(
    file: Path,
    output: Path | None,
    report: Path | None,
    name: str,
    must_agree: tuple[str, ...],
    threshold: float,
    model: Path | None,
    threads: int | None,
) -> None:
    """Merge the rows of FILE into persons. Adds person_id, canonical_name and score."""
    write = table_output(output, [file, model])
    page = report_to(report, file, [output, model])
    table = read_names(file, name, "--name", must_agree)
    with progress_bar() as progress:
        resolver = page.resolver if page else te.Resolver
        persons = resolver(threshold, model=model, threads=threads, progress=progress).dedupe(
            table, name, must_agree
        )
    write(persons)
    say(f"{counted(len(persons), 'row')}, {counted(len(persons['person_id'].unique()), 'person')}")
    if page:
        page.write_of_dedupe()
