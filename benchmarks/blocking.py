"""What blocking loses, and how much work it leaves to the scorer."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from benchmarks.data import read_names
from translit_er.columns.names import names_of
from translit_er.graph import Integers
from translit_er.io.read import read_table
from translit_er.kernel import batch
from translit_er.kernel.columns import Picked, in_parallel, joined, ranges
from translit_er.kernel.index import Index, postings_of
from translit_er.kernel.model import shipped_model
from translit_er.kernel.scalar import DEFAULT_THRESHOLD
from translit_er.linkage.blocking import CANDIDATES, Blocking, candidates_for_link
from translit_er.linkage.names import distinct_names

TASKS = ["link", "cross", "dedupe", "chinese", "records/historical", "records/febrl", "records/worldwide"]


class Measure(NamedTuple):
    kept: float
    candidates: float


def _read(
    names: Path, truth: Path, crowd: Callable[[int], pa.Array] | None = None
) -> tuple[pa.Array, pa.Table]:
    """The distinct names as the resolver sees them, and each own row's person and name."""
    table = read_table(names)
    own = names_of(table, "name" if "name" in table.column_names else ["given", "family"], names.name)
    column = pa.concat_arrays([own, crowd(len(own)).cast(own.type)]) if crowd else own
    distinct = distinct_names(shipped_model(), column, None)
    name_of_row = distinct.name_of_row[: len(own)]
    persons = pa.table({"person": read_names(truth, "person"), "name": name_of_row})
    return batch.parse(shipped_model(), distinct.texts), persons.filter(name_of_row >= 0)


def _numbered(left: Integers, right: Integers) -> Integers:
    return left.astype(np.int64) << 32 | right


def _scored_pairs(queries: pa.Array, asked: Integers, directory: pa.Array, candidates: int) -> Integers:
    """Without the second look that `link` gives a name with many matches."""
    model, blocking = shipped_model(), Blocking(len(directory), candidates)
    index, names = Index(model, postings_of(model, directory, None)), queries.take(asked)

    def search(rows: tuple[int, int]) -> Integers:
        return blocking.narrow(model, names, directory, blocking.find(index, names, rows)).table

    found = joined(in_parallel(search, ranges(len(names), 1024), None))
    return _numbered(asked[found[:, 0]], found[:, 1])


def measure_blocking(task: Path, crowd: Callable[[int], pa.Array] | None = None) -> Measure:
    """Of the true pairs of rows that reach the threshold, the share that gets a score.

    In one table, rows with equal names need no blocking and do not count. `crowd` takes the number of rows
    that are searched, and gives the names to add to them.
    """
    if is_dedupe := (task / "names.csv").exists():
        queries, query_persons = directory, listed_persons = _read(
            task / "names.csv", task / "truth.csv", crowd
        )
    else:
        queries, query_persons = _read(task / "queries.csv", task / "truth_queries.csv")
        directory, listed_persons = _read(task / "directory.csv", task / "truth_directory.csv", crowd)
    true = query_persons.join(listed_persons, "person", join_type="inner", right_suffix="_listed")
    left, right = np.asarray(true["name"]), np.asarray(true["name_listed"])
    scores = batch.sim(shipped_model(), Picked(queries, left), Picked(directory, right)).values
    accepted, asked = scores >= DEFAULT_THRESHOLD, np.unique(query_persons["name"])

    candidates = CANDIDATES if is_dedupe else candidates_for_link(len(directory))
    found = _scored_pairs(queries, asked, directory, candidates)
    kept = np.isin(_numbered(left, right), found)
    if is_dedupe:
        accepted &= left < right
        kept |= np.isin(_numbered(right, left), found)
    return Measure(float(kept[accepted].mean()), len(found) / len(asked))
