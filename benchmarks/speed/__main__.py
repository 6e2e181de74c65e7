"""Times each kind of work beside its peer, and prints the ratios and our peak memory."""

import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import click

from benchmarks.data import data_argument
from benchmarks.speed import growth, jobs, nightly, pairs, postgres, resolving
from benchmarks.speed.rows import HEADING, Row

# Each takes the data and a folder to work in.
PARTS: dict[str, Callable[[Path, Path], Iterator[Row]]] = {
    "duckdb": pairs.in_duckdb,
    "start": pairs.first_score,
    "postgres": postgres.measure,
    "link": resolving.link,
    "threads": resolving.threads,
    "dedupe": resolving.dedupe,
    "sql": jobs.measure,
    "nightly": nightly.measure,
    "skew": growth.skewed,
    "growth": growth.tenfold,
}


@click.command(help=__doc__)
@data_argument
@click.option("--only", multiple=True, type=click.Choice(list(PARTS)), help="A part to run. Default: all.")
@click.option(
    "--keep",
    type=click.Path(file_okay=False, path_type=Path),
    help="A folder that keeps the loaded stores for next time.",
)
def main(data: Path, only: tuple[str, ...], keep: Path | None) -> None:
    print(HEADING)
    with tempfile.TemporaryDirectory() as temporary:
        (folder := keep or Path(temporary)).mkdir(exist_ok=True)
        for part in only or PARTS:
            for row in PARTS[part](data, folder):
                print(row, flush=True)


if __name__ == "__main__":
    main()
