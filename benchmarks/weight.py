"""Whether `weight` is calibrated on persons that the model has not seen: odds should double with each bit."""

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import click
import numpy as np
from numpy.typing import NDArray

import translit_er as te
from benchmarks.data import data_argument, read_names
from translit_er.kernel.model import shipped_model
from translit_er.training.match_weight import Sample, sample_of_all_pairs

EDGES = [-np.inf, *range(0, 28, 4), np.inf]
FEWEST_PAIRS = 10  # of each kind, for a band's ratio to mean anything


class Band(NamedTuple):
    label: str
    same: int
    different: int
    mean_weight: float
    observed: float | None


def bands(sample: Sample, weights: NDArray[np.float64]) -> Iterator[Band]:
    """`observed` is log2 of the band's share of one person's pairs over its share of two persons' pairs.

    The mean weight is that of one person's pairs.
    """
    for low, high in pairwise(EDGES):
        inside = (low <= weights) & (weights < high)
        same, different = inside & sample.is_same, inside & ~sample.is_same
        if not same.any():
            continue
        observed = None
        if min(same.sum(), different.sum()) >= FEWEST_PAIRS:
            observed = float(np.log2(sample.shares[same].sum() / sample.shares[different].sum()))
        mean_weight = float(weights[same].mean())
        yield Band(f"{low} to {high}", int(same.sum()), int(different.sum()), mean_weight, observed)


@click.command(help=__doc__)
@data_argument
def main(data: Path) -> None:
    task = data / "dev" / "dedupe"
    persons = np.asarray(read_names(task / "truth.csv", "person").dictionary_encode().indices)
    names = read_names(task / "names.csv")
    sample = sample_of_all_pairs(shipped_model(), names, persons, np.random.default_rng(0))
    found = list(bands(sample, np.asarray(te.weight(sample.left, sample.right))))
    print(f"{'weight':12}{'one person':>12}{'two persons':>13}{'mean weight':>13}{'observed':>10}")
    for band in found:
        observed = "too few" if band.observed is None else f"{band.observed:.1f}"
        print(f"{band.label:12}{band.same:12,}{band.different:13,}{band.mean_weight:13.1f}{observed:>10}")
    points = np.array([(band.mean_weight, band.observed) for band in found if band.observed is not None])
    slope, intercept = np.polyfit(points[:, 0], points[:, 1], 1)
    print(f"slope {slope:.2f}, intercept {intercept:.1f} bits; a calibrated weight has 1 and 0")


if __name__ == "__main__":
    main()
