"""The command screen."""

from __future__ import annotations

import gc
import json
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from translit_er.cli import evidence as evidence_options
from translit_er.cli import inputs, options
from translit_er.cli.display import counted, progress_bar, say, show
from translit_er.cli.reporting import report_to
from translit_er.cli.tables import Tables, table_options
from translit_er.io.layout import STANDARD_STREAM, Layout

if TYPE_CHECKING:
    from translit_er.io.names import NameFile
    from translit_er.io.places import PlacedTable


def _customers(
    path: Path | None, tables: Tables, layout: Layout, name: Sequence[str]
) -> tuple[NameFile, Iterator[PlacedTable]]:
    """The first piece, which settles the columns, and then all of them."""
    from translit_er.io.names import seeking_names, without_errors
    from translit_er.io.places import PlacedTable
    from translit_er.io.stream import read_pieces

    pieces = read_pieces(path, seeking_names(layout, name)) if path else tables.pieces(tables.left)
    first = inputs.full_names(path, layout, name, rows=next(pieces))
    rest = (PlacedTable(without_errors(table, first.name, places), places) for table, places in pieces)
    return first, chain([PlacedTable(first.table, first.places)], rest)


def _say_lists(summary: dict[str, Any]) -> None:
    from translit_er.screening.summary import description_of

    for each in summary["lists"]:
        say(description_of(each))
        for file, digest in each["sha256"].items():
            say(f"sha256 of {file}: {digest}")
    evidence_options.say_kinds(summary["evidence"])
    say(f"translit-er {summary['version']}, model {summary['model']}, threshold {summary['threshold']}")


def _say_counts(summary: dict[str, Any]) -> None:
    remarks = {
        "alerts_cleared": "more cleared",
        "alerts_confirmed": "confirmed",
        "alerts_reopened": "reopened by a change",
    }
    alerted = f"{summary['customers_alerted']:,} of {counted(summary['customers'], 'customer')}"
    parts = [f"{summary[key]:,} {remark}" for key, remark in remarks.items() if summary[key]]
    say(", ".join([f"{counted(summary['alerts'], 'alert')} on {alerted}", *parts]))


@click.command()
@click.argument("files", type=options.FILE, nargs=-1, metavar="CUSTOMERS LIST...")
@options.output
@table_options("CUSTOMERS", "a LIST")
@click.option(
    "--report", type=options.FILE, metavar="FILE", help="An .html page on which to review the alerts."
)
@click.option(
    "--json", "as_json", is_flag=True, help="Print the summary as JSON on standard output. It needs -o."
)
@options.name
@click.option("--right-name", multiple=True, metavar="COLUMN", help="As --name, for a plain LIST.")
@click.option(
    "--id", "left_id", metavar="COLUMN", help="The customers' own ids.  [default: id or customer_id]"
)
@click.option(
    "--right-id", metavar="COLUMN", help="In a plain LIST, rows with one id are one person.  [default: id]"
)
@evidence_options.aliases
@click.option(
    "--right-aliases",
    multiple=True,
    metavar="COLUMN",
    help="As --aliases, for a plain LIST.  [default: aliases]",
)
@evidence_options.columns
@click.option(
    "--right-evidence", multiple=True, metavar="COLUMN", help="As --evidence, for a LIST that differs."
)
@click.option(
    "--decisions",
    type=options.FILE,
    multiple=True,
    help="Reviewers' verdicts, which clear alerts. Repeatable.",
)
@options.date_order
@click.option(
    "--right-date-order", type=options.DATE_ORDERS, help="As --date-order, for a LIST that differs."
)
@options.threshold
@options.model
@options.threads
@options.layout
@options.right_layout
def screen(
    files: tuple[Path, ...],
    output: Path | None,
    tables: Tables,
    report: Path | None,
    as_json: bool,
    name: tuple[str, ...],
    right_name: tuple[str, ...],
    left_id: str | None,
    right_id: str | None,
    aliases: tuple[str, ...],
    right_aliases: tuple[str, ...],
    evidence: tuple[str, ...],
    right_evidence: tuple[str, ...],
    decisions: tuple[Path, ...],
    date_order: str | None,
    right_date_order: str | None,
    threshold: float,
    model: Path | None,
    threads: int | None,
    layout: Layout,
    right_layout: Layout,
) -> None:
    """Screen CUSTOMERS against watchlists, with one alert for a customer and a listed person.

    The lists of OFAC (sdn.csv with alt.csv), the UN, the UK and OpenSanctions are read as they are published.
    Any other LIST is a table of names. The options that speak of RIGHT are for the lists.
    """
    from translit_er.kernel.columns import thread_count
    from translit_er.kernel.model import chosen_model
    from translit_er.linkage.matches import Matcher, checked_threshold
    from translit_er.linkage.records.kinds import stated_kinds
    from translit_er.screening.listing import ListColumns
    from translit_er.screening.lists.read import read_lists, read_plain
    from translit_er.screening.run import CustomerColumns, ScreeningRun
    from translit_er.screening.screener import Screener
    from translit_er.screening.watchlist import read_decisions

    [customers] = tables.files([] if tables.left else files[:1], "CUSTOMERS")
    if not (lists := files[bool(customers) :]) and not tables.right:
        raise click.UsageError("Missing argument 'LIST...'. Give a file, or --right-table with --db.")
    read = [*files, *decisions]
    if read.count(STANDARD_STREAM) > 1:
        raise click.UsageError("only one file can be standard input")
    if as_json and not tables.has_output and output in (None, STANDARD_STREAM):
        raise click.UsageError("--json takes standard output, so name a file for the alerts with -o")
    if right_evidence and len(right_evidence) != len(evidence):
        raise click.UsageError("give --right-evidence once for each --evidence, in the same order")
    write = tables.output(output, [*read, model], for_spreadsheet=True)
    page = report_to(report, customers, [*read, output, model, tables.file])
    matcher = Matcher(chosen_model(model), checked_threshold(threshold), thread_count(threads), None)
    verdicts = read_decisions(decisions)
    with tables.transaction():
        listed = [tables.rows(tables.right)] if tables.right else []
        first, pieces = _customers(customers, tables, layout, name)
        ours = stated_kinds(evidence_options.of_file(evidence, first))
        theirs = dict(zip(right_evidence or ours, ours.values(), strict=False))
        with progress_bar("reading the lists"):
            columns = ListColumns(right_name, right_id, right_aliases, theirs, "--right-{}")
            listings = read_lists(lists, columns, right_layout)
            listings += [read_plain(None, each, None, columns, right_layout) for each in listed]
            screener = Screener(matcher, listings, theirs, right_date_order or date_order, verdicts)
        # The list stays to the end, and the collector need not go through it again and again.
        gc.freeze()
        _say_lists(screener.settings)
        run = ScreeningRun(
            screener,
            CustomerColumns(first.name, left_id, aliases, list(ours), date_order, "--{}"),
            first.source,
        )
        with progress_bar("screening"):
            for piece in pieces:
                run.add(*piece)
        write(alerts := run.finish(), {})
    _say_counts(run.summary)
    if page:
        page.write_of_screening(alerts, run.summary, verdicts)
    if as_json:
        show(json.dumps(run.summary))
