"""The commands of the person store."""

from __future__ import annotations

import json
from collections.abc import Callable, Sequence
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import translit_er as te
from translit_er.cli import evidence as evidence_options
from translit_er.cli import inputs, options
from translit_er.cli.display import counted, progress_bar, say, show
from translit_er.cli.outputs import table_output
from translit_er.cli.reporting import report_option, report_to
from translit_er.io.layout import Layout
from translit_er.io.places import Places
from translit_er.store import defaults

if TYPE_CHECKING:
    import pyarrow as pa

_dry_run = click.option("--dry-run", is_flag=True, help="Show what would happen, and change nothing.")
_json = click.option("--json", "as_json", is_flag=True, help="Print the summary as JSON on standard output.")
_person = click.option("--person-id", type=int, metavar="ID", help="A person's id, instead of NAME.")
_model = click.option("--model", type=options.FILE, help="A model for the store to use from now on.")


class _Location:
    def __init__(self, db: str, schema: str, wait: float) -> None:
        self._db, self._schema, self._wait = db, schema, wait
        self.file = None if "://" in db else Path(db)

    def open(self, kind: Callable[..., te.PersonStore] | None = None, **settings: Any) -> te.PersonStore:
        return (kind or te.PersonStore)(self._db, schema=self._schema, wait=self._wait, **settings)

    def output(self, path: Path | None, *inputs: Path | None) -> Callable[[pa.Table], None]:
        return table_output(path, [self.file, *inputs])


def _store_command(function: Callable[..., None]) -> click.Command:
    """Adds the options that say where the store is, and passes them on as the first argument."""

    @options.database(required=True)
    @click.option(
        "--schema", default=defaults.SCHEMA, show_default=True, help="The schema of the store's tables."
    )
    @click.option(
        "--wait",
        default=defaults.WAIT,
        show_default=True,
        metavar="SECONDS",
        help="How long to wait for another run.",
    )
    @wraps(function)
    def command(db: str, schema: str, wait: float, **arguments: Any) -> None:
        function(_Location(db, schema, wait), **arguments)

    return click.command()(command)


def _report(run: te.Run, as_json: bool) -> None:
    summary = run.summary
    if as_json:
        show(json.dumps(summary))
        return
    if "evidence" in summary:
        evidence_options.say_kinds(summary["evidence"])
    parts = ["re-indexed for another model"] if summary["reindexed"] else []
    if "upgraded_from_format" in summary:
        parts.append(f"store upgraded from format {summary['upgraded_from_format']}")
    for key, count in summary.items():
        things, _, fate = key.partition("_")
        if key == "undone_run_id":
            parts.append(f"run {count} undone")
        elif things in ("rows", "names", "persons", "doubts", "verdicts") and count:
            parts.append(f"{counted(count, things.removesuffix('s'))} {fate.replace('_', ' ')}")
    if summary["dry_run"]:
        lead = "dry run, nothing written"
    else:
        lead = f"run {summary['run_id']}" if summary["changed"] else "nothing changed"
    say(f"{lead}: {', '.join(parts)}" if parts else lead)


def _check_name_or_person(name: str | None, person_id: int | None) -> None:
    if (name is None) == (person_id is None):
        raise click.UsageError("give either NAME or --person-id")


@_store_command
@click.argument("file", type=options.FILE, required=False)
@click.option("--table", metavar="[SCHEMA.]NAME", help="A table of the store's database, instead of FILE.")
@click.option("--query", metavar="SQL", help="A query on the store's database, instead of FILE.")
@options.name
@click.option(
    "--id", "row_id", metavar="COLUMN", help="The rows' own ids. A row replaces the one with its id."
)
@click.option("--source", default="", metavar="LABEL", help="Keeps apart the rows and ids of several feeds.")
@evidence_options.aliases
@evidence_options.document
@options.must_agree
@evidence_options.columns
@evidence_options.weights
@evidence_options.save_weights
@options.date_order
@options.threshold
@click.option(
    "--margin", default=defaults.MARGIN, show_default=True, help="A score this near the threshold is a doubt."
)
@click.option("-o", "--output", type=options.FILE, help="A file for what became of each row.")
@report_option
@_dry_run
@_json
@_model
@options.threads
@options.layout
def ingest(
    location: _Location,
    file: Path | None,
    table: str | None,
    query: str | None,
    name: Sequence[str],
    row_id: str | None,
    source: str,
    aliases: Sequence[str],
    document: str | None,
    must_agree: Sequence[str],
    evidence: Sequence[str],
    weights: Path | None,
    save_weights: Path | None,
    date_order: str | None,
    threshold: float,
    margin: float,
    output: Path | None,
    report: Path | None,
    dry_run: bool,
    as_json: bool,
    model: Path | None,
    threads: int | None,
    layout: Layout,
) -> None:
    """Merge the rows of FILE into a store of persons. The first run creates the store."""
    from translit_er.store.batch import EXPORTED_COLUMNS

    if sum(each is not None for each in (file, table, query)) != 1:
        raise click.UsageError("give one of FILE, --table and --query")
    write = location.output(output, file, model, weights)
    evidence_options.check_saved(save_weights, [file, model, output, location.file])
    page = report_to(report, file, [output, model, location.file, weights, save_weights])
    kinds = evidence_options.kinds_of(evidence, None)
    rows, places = None, Places("the query" if query else f'the table "{table}"')
    if file:
        found = inputs.full_names(file, layout, name, EXPORTED_COLUMNS)
        rows, name, must_agree = found.table, found.name, found.headings(must_agree, "--must-agree")
        row_id, places = row_id and found.headings([row_id], "--id")[0], found.places
        kinds, aliases = evidence_options.of_file(evidence, found), found.headings(aliases, "--aliases")
        document = document and found.headings([document], "--document")[0]
    with (
        progress_bar() as progress,
        inputs.naming_places(places),
        location.open(
            page.store if page else None, threshold=threshold, model=model, threads=threads, progress=progress
        ) as store,
    ):
        run = store.ingest(
            rows,
            name or "name",
            must_agree,
            date_order=date_order,
            evidence=kinds,
            aliases=aliases,
            document=document,
            weights=weights,
            save_weights=save_weights,
            table=table,
            query=query,
            id=row_id,
            source=source,
            margin=margin,
            dry_run=dry_run,
        )
    _report(run, as_json)
    if output or (dry_run and not as_json):
        write(run.rows)
    if page:
        with progress_bar("writing the report"):
            page.write_of_ingest(run.summary)


@_store_command
@click.argument("name", required=False)
@_person
@click.option(
    "--value",
    "values",
    type=(str, str),
    multiple=True,
    metavar="COLUMN VALUE",
    help="A value of an evidence or must-agree column. Repeatable.",
)
@click.option("--limit", default=defaults.SEARCH_LIMIT, show_default=True, help="The most persons to show.")
@options.threshold
@options.output
def search(
    location: _Location,
    name: str | None,
    person_id: int | None,
    values: Sequence[tuple[str, str]],
    limit: int,
    threshold: float,
    output: Path | None,
) -> None:
    """Find the stored persons who match NAME. --person-id shows one's names, and why they are linked."""
    _check_name_or_person(name, person_id)
    write = location.output(output)
    with location.open(threshold=threshold) as store:
        write(
            store.search(name or "", limit, values=dict(values))
            if person_id is None
            else store.person(person_id)
        )


@_store_command
@options.output
@click.option(
    "--verdicts", is_flag=True, help="Export the verdicts instead, as pairs for `train` and `evaluate`."
)
def export(location: _Location, output: Path | None, verdicts: bool) -> None:
    """Write every ingested row. Adds person_id and canonical_name."""
    write = location.output(output)
    with progress_bar("exporting"), location.open() as store:
        rows = store.training_pairs() if verdicts else store.export()
    write(rows)


@_store_command
@options.output
def review(location: _Location, output: Path | None) -> None:
    """List the doubtful pairs. Fill in the column `verdict` with "same" or "different" for `decide`."""
    write = table_output(output, [location.file], for_spreadsheet=True)
    with location.open() as store:
        doubts = store.review()
    write(doubts)
    say(counted(len(doubts), "doubtful pair"))


@_store_command
@click.argument("words", nargs=-1, metavar="FILE | same A B | different A B")
@_dry_run
@_json
@options.layout
def decide(location: _Location, words: tuple[str, ...], dry_run: bool, as_json: bool, layout: Layout) -> None:
    """Give verdicts. Name a file from `review` or a report, or give one on two names or name_ids."""
    if len(words) not in (1, 3) or words in (("same",), ("different",)):
        raise click.UsageError('give a file from review, or "same" or "different" and two names')
    verdict, places = (
        inputs.placed_table(Path(words[0]), layout, "verdict") if len(words) == 1 else (words[0], None)
    )
    with inputs.naming_places(places), location.open() as store:
        _report(store.decide(verdict, *words[1:], dry_run=dry_run), as_json)


@_store_command
@click.argument("person_id", type=int)
@click.argument("name", required=False)
@_dry_run
@_json
def rename(location: _Location, person_id: int, name: str | None, dry_run: bool, as_json: bool) -> None:
    """Set a person's canonical name for good. Without NAME, the store chooses it again."""
    with location.open() as store:
        _report(store.rename(person_id, name, dry_run=dry_run), as_json)


@_store_command
@_dry_run
@_json
def undo(location: _Location, dry_run: bool, as_json: bool) -> None:
    """Take back the latest ingest, decide or rename."""
    with location.open() as store:
        _report(store.undo(dry_run=dry_run), as_json)


@_store_command
@click.argument("name", required=False)
@_person
@_dry_run
@_json
def erase(location: _Location, name: str | None, person_id: int | None, dry_run: bool, as_json: bool) -> None:
    """Remove a name or a whole person, with their rows. NAME may be a name_id. This cannot be undone."""
    _check_name_or_person(name, person_id)
    with progress_bar("erasing"), location.open() as store:
        run = store.erase(name, person_id=person_id, dry_run=dry_run)
    _report(run, as_json)
    if dry_run and not as_json:
        location.output(None)(run.rows)


@_store_command
@click.option("--model", type=options.FILE, help="The model to move to.  [default: the package's own]")
@_json
@options.threads
def reindex(location: _Location, model: Path | None, as_json: bool, threads: int | None) -> None:
    """Move a store to another model. Its persons, ids and verdicts stay."""
    with progress_bar("indexing"), location.open(model=model, threads=threads) as store:
        run = store.reindex()
    _report(run, as_json)


COMMANDS = [ingest, search, export, review, decide, rename, undo, erase, reindex]
