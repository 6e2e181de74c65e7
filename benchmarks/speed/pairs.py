"""Single pairs: the SQL functions in DuckDB on one thread, and the first score of a process."""

import json
import re
from collections.abc import Iterator
from pathlib import Path

import pyarrow as pa

from benchmarks import processes
from benchmarks.data import many_pairs
from benchmarks.speed.rows import Row, median_of
from translit_er.io.write import write_table
from translit_er.kernel import batch
from translit_er.kernel.model import shipped_model

PAIRS = 1_000_000
TARGETS = {"translit_distance": 1, "translit_match": 1, "translit_sim": 2}
ROUNDS = 5

_LONGEST_START = 0.3
# Ours goes first and runs once, so nothing is left over from an earlier pass.
_QUERIES = """
import json, sys, time, translit_er as te
connection = te.duckdb.connect()
connection.execute("SET threads = 1; SET enable_progress_bar = false")
connection.execute("CREATE TABLE pairs AS FROM read_parquet(?)", [sys.argv[1]])
def seconds(function):
    start = time.perf_counter()
    connection.execute(f"SELECT sum({function}(a, b)::DOUBLE) FROM pairs").fetchall()
    return time.perf_counter() - start
print(json.dumps([seconds(sys.argv[2]), seconds("levenshtein")]))
"""


def _without_repeats(pairs: pa.Table) -> pa.Table:
    """The pairs that share no word with an earlier one, and so gain nothing from a cache of words."""
    sides = (
        batch.fold(shipped_model(), side.combine_chunks()).as_texts().to_pylist() for side in pairs.columns
    )
    seen: set[str] = set()
    rows = []
    for row, names in enumerate(zip(*sides, strict=True)):
        if seen.isdisjoint(words := re.split("[ ,-]", " ".join(names))):
            seen.update(words)
            rows.append(row)
    return pairs.take(rows)


def _round(file: Path, function: str, label: str, most: float | None) -> Row:
    process = processes.python("-c", _QUERIES, file, function)
    ours, theirs = json.loads(process.output)
    return Row(f"{function}, {label}", "DuckDB's levenshtein", ours, theirs, most, process.megabytes)


def in_duckdb(data: Path, folder: Path) -> Iterator[Row]:
    pairs = pa.table(list(many_pairs(data, PAIRS)), ["a", "b"])
    for table in (pairs, _without_repeats(pairs)):
        write_table(table, file := folder / "pairs.parquet")
        label = f"{len(table):,} pairs" + ("" if table is pairs else ", no word twice")
        for function, most in TARGETS.items():
            yield median_of(
                _round(file, function, label, most if table is pairs else None) for _ in range(ROUNDS)
            )


def first_score(_data: Path, _folder: Path) -> Iterator[Row]:
    runs = (
        processes.python("-c", "import translit_er as te; te.sim('Ελύτης', 'Elytis')") for _ in range(ROUNDS)
    )
    yield median_of(
        Row(
            "start Python, import and score a pair",
            "the limit",
            run.seconds,
            _LONGEST_START,
            1,
            run.megabytes,
        )
        for run in runs
    )
