"""`link` and `dedupe` as whole processes, beside RapidFuzz on names that are already romanised."""

import time
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa
from anyascii import anyascii
from rapidfuzz import fuzz, process

from benchmarks import processes
from benchmarks.data import many_names, read_names
from benchmarks.speed.rows import Row, median_of
from translit_er.io.write import write_table
from translit_er.kernel.columns import thread_count

MANY_NAMES = 650_000
ROUNDS = 3

_SAMPLED = 200  # all pairs are extrapolated from one row in this many
_ROWS_AT_ONCE = 650
_LEAST_GAIN = 1.7


def romanised(names: Iterable[str]) -> list[str]:
    return [anyascii(name).lower() for name in names]


def cdist_seconds(queries: list[str], directory: list[str]) -> float:
    start = time.perf_counter()
    process.cdist(queries, directory, scorer=fuzz.ratio, dtype=np.uint8, workers=thread_count(None))
    return time.perf_counter() - start


def deduplicated(names: pa.Array, folder: Path, *options: str) -> processes.Process:
    write_table(pa.table({"name": names}), file := folder / "names.parquet")
    return processes.command("dedupe", file, "-o", folder / "persons.parquet", *options)


def link(data: Path, folder: Path) -> Iterator[Row]:
    files = [data / "dev" / "link" / f"{side}.csv" for side in ("queries", "directory")]
    sides = [romanised(read_names(file).to_pylist()) for file in files]
    runs = (processes.command("link", *files, "-o", folder / "links.csv") for _ in range(ROUNDS))
    yield median_of(
        Row(
            "link on dev/link",
            "one RapidFuzz cdist pass",
            run.seconds,
            cdist_seconds(*sides),
            1,
            run.megabytes,
        )
        for run in runs
    )


def threads(data: Path, folder: Path) -> Iterator[Row]:
    def one_round() -> Row:
        two, one = (deduplicated(names, folder, "--threads", count) for count in "21")
        return Row(
            f"dedupe of {len(names):,} names on two threads",
            "one thread",
            two.seconds,
            one.seconds,
            1 / _LEAST_GAIN,
            two.megabytes,
        )

    names = many_names(data, MANY_NAMES // 10)
    yield median_of(one_round() for _ in range(ROUNDS))


def dedupe(data: Path, folder: Path) -> Iterator[Row]:
    """The peer runs before and after, since a shared machine changes its pace."""

    def sample_seconds() -> float:
        sample = texts[::_SAMPLED]
        return sum(
            cdist_seconds(sample[at : at + _ROWS_AT_ONCE], texts)
            for at in range(0, len(sample), _ROWS_AT_ONCE)
        )

    names = many_names(data, MANY_NAMES)
    texts = romanised(names.to_pylist())
    before, run, after = sample_seconds(), deduplicated(names, folder), sample_seconds()
    all_pairs = (before + after) / 2 * _SAMPLED / 2
    yield Row(
        f"dedupe of {len(names):,} names",
        "RapidFuzz over all pairs",
        run.seconds,
        all_pairs,
        0.15,
        run.megabytes,
        2000,
    )
