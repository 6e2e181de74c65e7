"""Measures blocking in tables ten times as large, and judges `dedupe` among all the training names."""

from pathlib import Path

import click
import numpy as np
import pyarrow as pa

import translit_er as te
from benchmarks.blocking import TASKS, measure_blocking
from benchmarks.data import data_argument, judge_dedupe, many_names, read_names, recombined

_TIMES = 10
_MOST_NAMES = 1_000_000


def _blocking(data: Path) -> None:
    names = recombined(many_names(data, _MOST_NAMES), _MOST_NAMES)
    names = names.take(np.random.default_rng(0).permutation(len(names)))
    for task in TASKS:
        alone = measure_blocking(data / "dev" / task)
        crowded = measure_blocking(data / "dev" / task, lambda rows: names[: (_TIMES - 1) * rows])
        print(
            f"{task:19} blocking keeps {alone.kept:.2%} with {alone.candidates:.0f} candidates,"
            f" and in the crowd {crowded.kept:.2%} with {crowded.candidates:.0f}",
            flush=True,
        )


@click.command(help=__doc__)
@data_argument
def main(data: Path) -> None:
    _blocking(data)
    own, crowd = (
        read_names(data / "dev" / "dedupe" / "names.csv"),
        read_names(data / "train" / "names.csv.gz"),
    )
    persons = te.Resolver().dedupe(pa.table({"name": pa.concat_arrays([own, crowd])}))
    for measure, scores in judge_dedupe(data, persons[: len(own)]).items():
        print(
            "among {:,} more, {}: precision {:.3f}  recall {:.3f}  F1 {:.3f}".format(
                len(crowd), measure, *scores
            )
        )


if __name__ == "__main__":
    main()
