"""Repeats Table 1 of Pouliquen (2008): Russian names looked up in a list of about 800 Latin ones.

The three cost tables are learned here from the training names. As in the paper, every Russian name
has its match in the list, and the best candidate counts if its similarity reaches 0.8.
"""

from collections.abc import Iterator
from pathlib import Path

import click
import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from benchmarks.data import data_argument, read_names
from translit_er.io.read import read_table
from translit_er.kernel import batch
from translit_er.kernel.columns import Picked
from translit_er.kernel.model import Model, shipped_model
from translit_er.kernel.scalar import DEFAULT_THRESHOLD
from translit_er.training import examples, pouliquen
from translit_er.training.pipeline import blank_like, name_pairs


def _test_pairs(task: Path) -> tuple[pa.Array, pa.Array]:
    """The Russian queries that the directory has a match for, and those matches."""
    queries = read_table(task / "truth_queries.csv").append_column(
        "russian", read_names(task / "queries.csv")
    )
    listed = read_table(task / "truth_directory.csv").append_column(
        "latin", read_names(task / "directory.csv")
    )
    pairs = queries.filter(np.asarray(queries["group"]) == "ru").join(listed, "person", join_type="inner")
    pairs = pairs.sort_by("person")
    return pairs["russian"].combine_chunks(), pairs["latin"].combine_chunks()


def _learner(data: Path, blank: Model) -> pouliquen.Learner:
    table = read_table(data / "train" / "names.csv.gz")
    table = table.filter([bool({"ru", "en"} & set(langs.split())) for langs in table["langs"].to_pylist()])
    names = examples.read_names(blank, table["person"].combine_chunks(), table["name"].combine_chunks())
    latin, cyrillic = batch.script(blank, pa.array(["a", "я"])).values.tolist()
    pairs = dict(name_pairs(names, latin, np.random.default_rng(0)))[latin, cyrillic]
    return pouliquen.Learner(pairs, (latin, cyrillic), blank)


def _similarities(data: Path, russian: Picked, latin: Picked) -> Iterator[tuple[str, NDArray[np.float64]]]:
    blank = blank_like(shipped_model())
    lengths = [
        np.array([len(name) for name in batch.fold(blank, side.values).as_texts().to_pylist()])[side.rows]
        for side in (russian, latin)
    ]
    learner = _learner(data, blank)
    letters, grams = (learner.iterate(learner.first_costs(), grow) for grow in (False, True))
    tables = {
        "one-to-one costs": letters,
        "n-grams": grams,
        "n-grams and name parts": learner.with_name_parts(grams),
    }
    for method, costs in tables.items():
        yield (
            method,
            1 - batch.distance(learner.model_with(costs), russian, latin).values / np.maximum(*lengths),
        )
    yield "sim", batch.sim(shipped_model(), russian, latin).values


@click.command(help=__doc__)
@data_argument
@click.option("--size", default=800, help="Latin names in the list.")
def main(data: Path, size: int) -> None:
    task = data / "dev" / "link"
    russian, latin = _test_pairs(task)
    matches = latin.to_pylist()
    listed = dict.fromkeys([*matches, *read_names(task / "directory.csv")[:size].to_pylist()])
    latin = pa.array(list(listed)[: max(size, len(matches))])
    rows, columns = np.divmod(np.arange(len(russian) * len(latin)), len(latin))

    print(f"{len(russian)} Russian names against {len(latin)} Latin ones")
    for method, similarities in _similarities(data, Picked(russian, rows), Picked(latin, columns)):
        matrix = similarities.reshape(len(russian), len(latin))
        claimed = matrix.max(axis=1) >= DEFAULT_THRESHOLD
        right = (claimed & (matrix.argmax(axis=1) == np.arange(len(russian)))).sum()
        precision, recall = right / claimed.sum(), right / len(russian)
        f_measure = 2 * precision * recall / (precision + recall)
        print(f"{method:24} precision {precision:.3f}  recall {recall:.3f}  F {f_measure:.3f}")


if __name__ == "__main__":
    main()
