"""How `dedupe` grows with ten times the names, usual ones and awkward ones."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from benchmarks.data import first_words_and_rests, many_names, recombined
from benchmarks.processes import Process
from benchmarks.speed.resolving import MANY_NAMES, deduplicated
from benchmarks.speed.rows import Row

_MOST_TIME = 15
_MOST_MEMORY = 11
_SKEWED_NAMES = 100_000


def _compared(what: str, counts: list[int], run: Callable[[int], Process]) -> Iterator[Row]:
    for (fewer, small), (more, large) in pairwise((count, run(count)) for count in counts):
        peer = f"{fewer:,}, in {small.megabytes:,.0f} MB"
        yield Row(
            f"dedupe of {more:,} {what}",
            peer,
            large.seconds,
            small.seconds,
            _MOST_TIME,
            large.megabytes,
            _MOST_MEMORY * small.megabytes,
        )


def tenfold(data: Path, folder: Path) -> Iterator[Row]:
    names = recombined(many_names(data, MANY_NAMES), 10 * MANY_NAMES)
    yield from _compared(
        f"names (recombined past {MANY_NAMES:,})",
        [MANY_NAMES // 10, MANY_NAMES, len(names)],
        lambda count: deduplicated(names[:count], folder),
    )


def skewed(data: Path, folder: Path) -> Iterator[Row]:
    _, rests, scripts = first_words_and_rests(many_names(data, MANY_NAMES))
    families = pc.unique(rests.filter(scripts == np.bincount(scripts).argmax())).to_pylist()
    counts = [_SKEWED_NAMES // 10, _SKEWED_NAMES]
    yield from _compared(
        "copies of one name", counts, lambda count: deduplicated(pa.array(["Mohammed Ali"] * count), folder)
    )
    namesakes = pa.array([f"Mohammed {family}" for family in families])
    yield from _compared(
        "names with one given name", counts, lambda count: deduplicated(namesakes[:count], folder)
    )
