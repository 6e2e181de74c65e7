"""What blocking loses, and how much work it leaves to the scorer."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from benchmarks.data import read_names
from translit_er.graph import Integers
from translit_er.kernel import batch
from translit_er.kernel.columns import Picked, in_parallel, joined, ranges
from translit_er.kernel.index import Index, postings_of
from translit_er.kernel.model import shipped_model
from translit_er.kernel.scalar import DEFAULT_THRESHOLD
from translit_er.linkage.matches import CANDIDATES
from translit_er.linkage.names import distinct_names


class Blocking(NamedTuple):
    kept: float
    candidates: float


def _read(names: Path, truth: Path) -> tuple[pa.Array, pa.Table]:
    """The distinct names as the resolver sees them, and their persons."""
    distinct = distinct_names(shipped_model(), read_names(names), None)
    persons = pa.table({"person": read_names(truth, "person"), "name": distinct.name_of_row})
    return distinct.texts, persons.filter(distinct.name_of_row >= 0)


def _numbered(left: Integers, right: Integers) -> Integers:
    return left.astype(np.int64) << 32 | right


def measure_blocking(task: Path) -> Blocking:
    """Scoring every pair would accept just those true pairs that reach the threshold, so all are scored."""
    model, is_dedupe = shipped_model(), (task / "names.csv").exists()
    if is_dedupe:
        queries, query_persons = directory, listed_persons = _read(task / "names.csv", task / "truth.csv")
    else:
        queries, query_persons = _read(task / "queries.csv", task / "truth_queries.csv")
        directory, listed_persons = _read(task / "directory.csv", task / "truth_directory.csv")
    true = query_persons.join(listed_persons, "person", join_type="inner", right_suffix="_listed")
    left, right = np.asarray(true["name"]), np.asarray(true["name_listed"])
    accepted = batch.sim(model, Picked(queries, left), Picked(directory, right)).values >= DEFAULT_THRESHOLD

    index, spans = Index(model, postings_of(model, directory, None)), ranges(len(queries), 4096)
    found = joined(in_parallel(lambda rows: index.search(queries, rows, CANDIDATES), spans, None))
    kept = np.isin(_numbered(left, right), _numbered(*found.T))
    if is_dedupe:
        accepted &= left < right
        kept |= np.isin(_numbered(right, left), _numbered(*found.T))
    return Blocking(float(kept[accepted].mean()), len(found) / len(queries))
