"""The benchmarks' workloads, and the judge. DATA is the folder that holds train/ and dev/."""

import importlib.util
import tempfile
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import click
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from translit_er.io.read import read_table
from translit_er.io.write import write_table
from translit_er.kernel import batch
from translit_er.kernel.model import shipped_model

data_argument = click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))


class Scores(NamedTuple):
    precision: float
    recall: float
    f1: float


def read_names(path: Path, column: str = "name") -> pa.Array:
    return read_table(path)[column].combine_chunks()


def many_names(data: Path, count: int) -> pa.Array:
    """The first distinct training names."""
    sources = [("names", "name"), ("aliases", "name"), ("pairs", "latin"), ("pairs", "name")]
    columns = [read_names(data / "train" / f"{file}.csv.gz", column) for file, column in sources]
    return pc.unique(pa.concat_arrays(columns))[:count]


def first_words_and_rests(names: pa.Array) -> tuple[pa.Array, pa.Array, np.ndarray]:
    """Of the names that have both, with their scripts."""
    names = names.filter(pc.match_substring_regex(names, r"^\S+ +\S"))
    parts = pc.split_pattern(names, " ", max_splits=1)
    return pc.list_element(parts, 0), pc.list_element(parts, 1), batch.script(shipped_model(), names).values


def recombined(names: pa.Array, count: int) -> pa.Array:
    """The names, and then distinct new ones: one's first word before the rest of another in its script."""
    firsts, rests, scripts = first_words_and_rests(names)
    random, by_script = np.random.default_rng(0), np.argsort(scripts, kind="stable")
    while len(names) < count:
        shuffled = (np.lexsort((random.random(len(scripts)), scripts)) for _ in range(4))
        made = [
            pc.binary_join_element_wise(firsts.take(by_script), rests.take(each), pa.scalar(" ", names.type))
            for each in shuffled
        ]
        names = pc.unique(pa.concat_arrays([names, *made]))
    return names[:count]


def many_pairs(data: Path, count: int) -> tuple[pa.Array, pa.Array]:
    """Half are two variants of a person, half are random."""
    table = read_table(data / "train" / "names.csv.gz")
    names, person = table["name"].combine_chunks(), np.asarray(table["person"])
    random = np.random.default_rng(0)
    _, starts, sizes = np.unique(person, return_index=True, return_counts=True)
    persons = random.choice(np.flatnonzero(sizes > 1), count // 2)
    first = random.integers(sizes[persons])
    second = (first + random.integers(1, sizes[persons])) % sizes[persons]
    variants = starts[persons] + np.array([first, second])
    rows = np.hstack([variants, random.integers(len(names), size=(2, count - count // 2))])
    left, right = rows[:, random.permutation(count)]
    return names.take(left), names.take(right)


@cache
def _judge(data: Path) -> Any:
    spec = importlib.util.spec_from_file_location("judge", data.resolve().parent / "judge.py")
    assert spec and spec.loader
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def _verdict(kind: str, data: Path, task: str, result: pa.Table, **options: bool) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        write_table(result, path := Path(folder) / "result.csv")
        return dict(getattr(_judge(data), kind)(data / "dev" / task, path, **options))


def _judged(kind: str, data: Path, task: str, result: pa.Table, **options: bool) -> dict[str, Scores]:
    return {group: Scores(*scores) for group, scores in _verdict(kind, data, task, result, **options).items()}


def judge_screen(data: Path, alerts: pa.Table) -> dict[str, float]:
    """The share of each group that has an alert on its own person, and for "clean" that has any."""
    return _verdict("screen", data, "screening", alerts.select(["left_row", "right_row"]))


def judge_link(data: Path, task: str, links: pa.Table, best_threshold: bool = False) -> dict[str, Scores]:
    """By group of queries, and their "mean". `links` has left_row, right_row and score."""
    return _judged("link", data, task, links, best_threshold=best_threshold)


def judge_dedupe(data: Path, persons: pa.Table, task: str = "dedupe") -> dict[str, Scores]:
    """The "b-cubed" and the "pairwise" scores."""
    return _judged("dedupe", data, task, persons)
