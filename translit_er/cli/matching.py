"""The commands sim, link and dedupe."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import translit_er as te
from translit_er.cli import evidence as evidence_options
from translit_er.cli import inputs, options
from translit_er.cli.display import counted, progress_bar, say, show
from translit_er.cli.outputs import table_output
from translit_er.cli.reporting import report_option, report_to
from translit_er.cli.tables import Tables, table_options
from translit_er.io.layout import Layout

if TYPE_CHECKING:
    from translit_er.report.report import Report


def _resolver(page: Report | None, *arguments: Any, **settings: Any) -> Any:
    """One that says as what kind it took each column of evidence, and keeps what the page needs."""
    from translit_er.linkage.resolver import Deduplication, Linking, Resolver

    base: Any = page.resolver if page else Resolver

    class Telling(base):  # type: ignore[misc]
        def _observe(self, work: Deduplication | Linking) -> None:
            super()._observe(work)
            if work.weighing:
                evidence_options.say_kinds(work.weighing.weights.kinds)

    return Telling(*arguments, **settings)


def _write_report(page: Report | None, resolver: Any) -> None:
    if page:
        with progress_bar("writing the report"):
            page.write_of(resolver)


@click.command()
@click.argument("a")
@click.argument("b")
@click.option("--explain", is_flag=True, help="Show the paired words and aligned n-grams.")
@options.model
def sim(a: str, b: str, explain: bool, model: Path | None) -> None:
    """Score two names from 0 to 1. From 0.8 up they are a match."""
    show(str(te.explain(a, b, model=model) if explain else te.sim(a, b, model=model)))


@click.command()
@click.argument("left", type=options.FILE, required=False)
@click.argument("right", type=options.FILE, required=False)
@options.output
@table_options("LEFT", "RIGHT")
@click.option("--keep-columns", is_flag=True, help="Add the columns of both files to each link.")
@report_option
@options.name
@click.option("--right-name", multiple=True, metavar="COLUMN", help="As --name, for a RIGHT that differs.")
@evidence_options.aliases
@click.option("--right-aliases", multiple=True, metavar="COLUMN", help="As --aliases, for RIGHT.")
@click.option("--limit", default=1, show_default=True, help="The most matches for one row of LEFT.")
@options.must_agree
@click.option(
    "--right-must-agree", multiple=True, metavar="COLUMN", help="As --must-agree, for a RIGHT that differs."
)
@evidence_options.columns
@click.option(
    "--right-evidence", multiple=True, metavar="COLUMN", help="As --evidence, for a RIGHT that differs."
)
@evidence_options.weights
@evidence_options.save_weights
@options.date_order
@click.option(
    "--right-date-order", type=options.DATE_ORDERS, help="As --date-order, for a RIGHT that differs."
)
@options.threshold
@options.model
@options.threads
@options.layout
@options.right_layout
def link(
    left: Path | None,
    right: Path | None,
    output: Path | None,
    tables: Tables,
    keep_columns: bool,
    report: Path | None,
    name: tuple[str, ...],
    right_name: tuple[str, ...],
    aliases: tuple[str, ...],
    right_aliases: tuple[str, ...],
    limit: int,
    must_agree: tuple[str, ...],
    right_must_agree: tuple[str, ...],
    evidence: tuple[str, ...],
    right_evidence: tuple[str, ...],
    weights: Path | None,
    save_weights: Path | None,
    date_order: str | None,
    threshold: float,
    model: Path | None,
    threads: int | None,
    layout: Layout,
    right_layout: Layout,
    right_date_order: str | None,
) -> None:
    """Find each name of LEFT in RIGHT. Rows count from 0, and a row with no match is left out."""
    from translit_er.linkage.link import added_columns, with_columns

    left, right = tables.files([left, right], "LEFT", "RIGHT")
    if right_must_agree and len(right_must_agree) != len(must_agree):
        raise click.UsageError("give --right-must-agree once for each --must-agree, in the same order")
    if right_evidence and len(right_evidence) != len(evidence):
        raise click.UsageError("give --right-evidence once for each --evidence, in the same order")
    write = tables.output(output, [left, right, model, weights])
    evidence_options.check_saved(save_weights, [left, right, model, output, tables.file])
    page = report_to(report, left, [right, output, model, weights, save_weights, tables.file])
    with tables.transaction():
        queries = tables.names(tables.left, left, layout, name)
        directory = tables.names(tables.right, right, right_layout, right_name or name)
        agreeing = queries.headings(must_agree, "--must-agree")
        theirs = directory.headings(right_must_agree or must_agree, "--right-must-agree")
        columns = {ours: directory.table[each] for ours, each in zip(agreeing, theirs, strict=True)}
        kinds = evidence_options.of_file(evidence, queries)
        weighed = directory.headings(right_evidence or list(kinds), "--right-evidence")
        for ours, each in zip(kinds, weighed, strict=True):
            if ours in agreeing and theirs[agreeing.index(ours)] != each:
                raise click.UsageError(f'give the same column of RIGHT for "{ours}" in both its uses')
            columns[ours] = directory.table[each]
        # Longer than any heading of those, so that it differs from each.
        names_heading = "".join(columns) + "name"
        more_names = {
            f"{names_heading} {each}": directory.table[each]
            for each in directory.headings(right_aliases, "--right-aliases")
        }
        with progress_bar() as progress, inputs.naming_places(left=queries.places, right=directory.places):
            resolver = _resolver(page, threshold, model=model, threads=threads, progress=progress)
            links = resolver.link(
                queries.table,
                columns | more_names | {names_heading: directory.names()},
                queries.name,
                limit,
                right_name=names_heading,
                must_agree=agreeing,
                date_order=date_order,
                right_date_order=right_date_order,
                evidence=kinds,
                aliases=queries.headings(aliases, "--aliases"),
                right_aliases=list(more_names),
                weights=weights,
                save_weights=save_weights,
            )
        # A table's rows have no numbers of their own.
        if keep_columns or tables.left or tables.right:
            sides, both = {"left": tables.left, "right": tables.right}, (queries.table, directory.table)
            repeated = {
                heading: (sides[hand], place, links[f"{hand}_row"].to_numpy())
                for heading, (hand, place) in added_columns(links, *both).items()
            }
            write(with_columns(links, *both), repeated)
        else:
            write(links, {})
    say(f"{len(links['left_row'].unique()):,} of {counted(len(queries.table), 'row')} matched")
    _write_report(page, resolver)


@click.command()
@click.argument("file", type=options.FILE, required=False)
@options.output
@table_options("FILE")
@click.option("--golden", type=options.FILE, help="A second file, with one row for each person.")
@report_option
@options.name
@evidence_options.aliases
@evidence_options.document
@options.must_agree
@evidence_options.columns
@evidence_options.weights
@evidence_options.save_weights
@options.date_order
@options.threshold
@options.model
@options.threads
@options.layout
def dedupe(
    file: Path | None,
    output: Path | None,
    tables: Tables,
    golden: Path | None,
    report: Path | None,
    name: tuple[str, ...],
    aliases: tuple[str, ...],
    document: str | None,
    must_agree: tuple[str, ...],
    evidence: tuple[str, ...],
    weights: Path | None,
    save_weights: Path | None,
    date_order: str | None,
    threshold: float,
    model: Path | None,
    threads: int | None,
    layout: Layout,
) -> None:
    """Merge the rows of FILE into persons. Adds person_id, canonical_name and score."""
    import numpy as np

    from translit_er.linkage.golden import ROW_COUNT
    from translit_er.linkage.resolver import PERSON_COLUMNS

    [file] = tables.files([file], "FILE")
    write = tables.output(output, [file, model, weights])
    write_golden = table_output(golden, [file, model, weights, output, tables.file]) if golden else None
    evidence_options.check_saved(save_weights, [file, model, output, golden, tables.file])
    page = report_to(report, file, [output, model, golden, weights, save_weights, tables.file])
    with tables.transaction():
        rows = tables.names(tables.left, file, layout, name, [*PERSON_COLUMNS, *[ROW_COUNT] * bool(golden)])
        with progress_bar() as progress, inputs.naming_places(rows.places):
            resolver = _resolver(page, threshold, model=model, threads=threads, progress=progress)
            persons = resolver.dedupe(
                rows.table,
                rows.name,
                rows.headings(must_agree, "--must-agree"),
                date_order=date_order,
                evidence=evidence_options.of_file(evidence, rows),
                aliases=rows.headings(aliases, "--aliases"),
                document=document and rows.headings([document], "--document")[0],
                weights=weights,
                save_weights=save_weights,
            )
        in_order = np.arange(len(persons))
        write(persons, {each: (tables.left, at, in_order) for at, each in enumerate(rows.table.column_names)})
        if write_golden:
            write_golden(te.golden_records(persons))
    summary = f"{counted(len(persons), 'row')}, {counted(len(persons['person_id'].unique()), 'person')}"
    remarks = {
        "without a name": persons["score"].null_count,
        "in doubt between namesakes": int((persons["score"].to_numpy() < threshold).sum()),
    }
    say(
        ", ".join([summary, *(f"{counted(count, 'row')} {kind}" for kind, count in remarks.items() if count)])
    )
    _write_report(page, resolver)
