"""Measures screening: hits and false alerts, time beside the peers, and memory as the customers grow."""

import compileall
import resource
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from statistics import median

import click
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

import translit_er as te
from benchmarks import processes
from benchmarks.data import data_argument, judge_screen
from benchmarks.planted import Population, planted
from translit_er.io.layout import Layout
from translit_er.io.read import read_table
from translit_er.screening.listing import ListColumns
from translit_er.screening.lists.read import read_lists

THRESHOLDS = 0.6, 0.7, 0.8, 0.85, 0.9, 0.95
PUBLISHED = {"OFAC": ["sdn.csv.gz", "alt.csv.gz"], "UN": ["UN_consolidated.xml.gz"], "UK": ["ConList.csv.gz"]}
PARTS = "thresholds", "published", "speed", "memory"
_PLANTED, _CLEAN = 300, 10_000
_CHECKED = 1000
_ROWS_AT_ONCE = 100_000
_ROUNDS = 2
# The first is the quickest, and the second finds the parts of names.
_PEERS_SCORERS = "ratio", "token_set_ratio"


def _task(data: Path) -> tuple[Path, Path]:
    return data / "dev" / "screening" / "customers.csv", data / "dev" / "screening" / "list.csv"


def _alerts(data: Path, evidence: Sequence[str], threshold: float) -> pa.Table:
    customers, listed = _task(data)
    return te.Watchlist(listed, id="id", evidence=evidence, threshold=threshold).screen(customers)


def _figures(shares: dict[str, float]) -> dict[str, float]:
    lowest = min(share for group, share in shares.items() if group not in ("clean", "other-list"))
    return {
        "other lists": shares["other-list"],
        "altered": shares["altered"],
        "lowest group": lowest,
        "false alerts": shares["clean"],
    }


def screening_figures(data: Path) -> Iterator[tuple[str, float]]:
    """At the default threshold."""
    for label, evidence in {"by name": [], "with dates": ["born"]}.items():
        figures = _figures(judge_screen(data, _alerts(data, evidence, 0.8)))
        yield from ((f"screening {label}, {name}", value) for name, value in figures.items())


def _show(label: str, figures: dict[str, float]) -> None:
    print(f"{label:26}", "  ".join(f"{name} {value:.4f}" for name, value in figures.items()), flush=True)


def measure_thresholds(data: Path) -> None:
    for label, evidence in {"by name": [], "with dates": ["born"]}.items():
        alerts = _alerts(data, evidence, min(THRESHOLDS))
        for threshold in THRESHOLDS:
            _show(
                f"{label} from {threshold}",
                _figures(judge_screen(data, alerts.filter(pc.field("score") >= threshold))),
            )


def measure_published(data: Path) -> None:
    clean = Population(data).draw(_CLEAN)
    for label, files in PUBLISHED.items():
        paths = [data / "lists" / each for each in files]
        customers = planted(read_lists(paths, ListColumns(), Layout())[0], _PLANTED)
        groups = np.asarray(customers["group"])
        for evidence in [], ["born"]:
            watchlist = te.Watchlist(paths, evidence=evidence)
            alerts = watchlist.screen(customers)
            own = alerts.filter(pc.equal(alerts["right_id"], customers["listed"].take(alerts["left_row"])))
            is_found = np.isin(np.arange(len(customers)), own["left_row"])
            found = {group: float(is_found[groups == group].mean()) for group in dict.fromkeys(groups)}
            false = len(watchlist.screen(clean)["left_row"].unique()) / len(clean)
            _show(f"{label} {'with dates' if evidence else 'by name'}", found | {"false alerts": false})


def _processor_seconds(*command: str | Path) -> float:
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run(command, check=True, capture_output=True)
    return float(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)


def _milliseconds(
    work: dict[str, Callable[[dict[str, str]], object]], rows: list[dict[str, str]]
) -> dict[str, float]:
    """The mean for a row. They take turns, so that a busy machine slows all alike."""
    seconds = dict.fromkeys(work, 0.0)
    for first in range(0, len(rows), 50):
        for label, each in work.items():
            start = time.process_time()
            for row in rows[first : first + 50]:
                each(row)
            seconds[label] += time.process_time() - start
    return {label: 1000 * total / len(rows) for label, total in seconds.items()}


def measure_check(data: Path) -> None:
    """Each customer is asked for once, in the order of the file."""
    from rapidfuzz import fuzz, process, utils

    customers, listed = _task(data)
    watchlist = te.Watchlist(listed, id="id", evidence=["born"])
    names = list(map(utils.default_process, read_table(listed)["name"].to_pylist()))
    scorers = {
        "its default scorer": fuzz.WRatio,
        "token_sort_ratio": fuzz.token_sort_ratio,
        "ratio": fuzz.ratio,
    }

    def extracting(scorer: Callable[..., float]) -> Callable[[dict[str, str]], object]:
        return lambda row: process.extractOne(utils.default_process(row["name"]), names, scorer=scorer)

    work = {"check": lambda row: watchlist.check(row["name"], born=row["born"])}
    times = _milliseconds(
        work | {label: extracting(each) for label, each in scorers.items()},
        read_table(customers)[:_CHECKED].to_pylist(),
    )
    for label in scorers:
        ours, theirs = times["check"], times[label]
        print(f"check {ours:.2f} ms, extractOne with {label} {theirs:.2f} ms: ratio {ours / theirs:.2f}")


def measure_screen(data: Path, peer: Path, folder: Path) -> None:
    """Whole processes on one thread, with their start and their reading."""
    files, alerts = _task(data), folder / "alerts.csv"
    # As an installation does, and as the peer has it.
    compileall.compile_dir(Path(te.__file__).parent, quiet=1)
    options = "--right-id", "id", "--evidence", "born", "--threads", "1"
    command = sys.executable, "-m", "translit_er", "screen", *files, *options, "-o", alerts
    for scorer in _PEERS_SCORERS:
        ours = [_processor_seconds(*command) for _ in range(_ROUNDS)]
        theirs = _processor_seconds(peer, Path(__file__).with_name("logic_v2.py"), *files, alerts, scorer)
        _show(f"logic-v2 by {scorer}", _figures(judge_screen(data, read_table(alerts))))
        seconds = median([*ours, *(_processor_seconds(*command) for _ in range(_ROUNDS))])
        print(f"screen {seconds:.1f} s, logic-v2 {theirs:.1f} s: ratio {seconds / theirs:.3f}", flush=True)


def measure_memory(data: Path, most: int, folder: Path) -> None:
    path, population = folder / "customers.csv", Population(data)
    for count in sorted({most // 100, most // 10, most}):
        with pyarrow.csv.CSVWriter(path, population.draw(1).schema) as writer:
            for first in range(0, count, _ROWS_AT_ONCE):
                writer.write_table(population.draw(min(_ROWS_AT_ONCE, count - first), first))
        run = processes.command(
            "screen", path, _task(data)[1], "--evidence", "born", "-o", folder / "alerts.csv"
        )
        file = f"{count:,} customers in {path.stat().st_size / 2**20:.0f} MB"
        print(f"{file}: {run.seconds:.0f} s, {run.megabytes:.0f} MB of memory", flush=True)


@click.command(help=__doc__)
@data_argument
@click.option("--only", multiple=True, type=click.Choice(PARTS))
@click.option("--peer", type=click.Path(exists=True, path_type=Path), help="A Python that has nomenklatura.")
@click.option("--customers", default=1_000_000, show_default=True, help="The most, for the memory.")
def main(data: Path, only: Sequence[str], peer: Path | None, customers: int) -> None:
    warnings.simplefilter("ignore", te.InputWarning)
    parts = only or PARTS
    with tempfile.TemporaryDirectory() as folder:
        if "thresholds" in parts:
            measure_thresholds(data)
        if "published" in parts:
            measure_published(data)
        if "speed" in parts:
            measure_check(data)
            if peer:
                measure_screen(data, peer.absolute(), Path(folder))
        if "memory" in parts:
            measure_memory(data, customers, Path(folder))


if __name__ == "__main__":
    main()
