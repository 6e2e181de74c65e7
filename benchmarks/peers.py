"""The accuracy of romanising and fuzzy matching, with each group judged at its own best threshold.

Each peer also gets "Family, Given" turned round, and the better of the written and the sorted word order.
"""

import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TypeAlias

import click
import numpy as np
import pyarrow as pa
from anyascii import anyascii
from numpy.typing import NDArray
from rapidfuzz import fuzz, process
from uroman import Uroman

from benchmarks.data import data_argument, judge_dedupe, judge_link, read_names
from translit_er.graph import components
from translit_er.io.read import read_table

Romaniser: TypeAlias = Callable[[str], str]

_ROWS_AT_ONCE = 2000
_CUTOFFS = range(70, 100, 2)


def _romanisers() -> dict[str, Romaniser]:
    uroman = Uroman()
    return {"anyascii": anyascii, "uroman": lambda word: anyascii(uroman.romanize_string(word))}


def _orders(names: list[str], romanise: Romaniser) -> list[list[str]]:
    turned = (" ".join(name.split(",", 1)[::-1]) for name in names)
    spaced = (" ".join(map(romanise, re.split(r"[\s·・]+", name))) for name in turned)
    words = [re.findall(r"[a-z0-9]+", re.sub("['`]", "", name.lower())) for name in spaced]
    return [[" ".join(order(each)) for each in words] for order in (list, sorted)]


def _ratios(left: list[list[str]], right: list[list[str]], rows: slice, cutoff: int = 0) -> NDArray[np.uint8]:
    by_order = [
        process.cdist(a[rows], b, scorer=fuzz.ratio, dtype=np.uint8, workers=-1, score_cutoff=cutoff)
        for a, b in zip(left, right, strict=True)
    ]
    return np.asarray(np.maximum(*by_order))


def _slices(count: int) -> list[slice]:
    return [slice(first, first + _ROWS_AT_ONCE) for first in range(0, count, _ROWS_AT_ONCE)]


def _link(data: Path, task: str, romanise: Romaniser) -> str:
    left, right = (
        _orders(read_names(data / "dev" / task / f"{side}.csv").to_pylist(), romanise)
        for side in ("queries", "directory")
    )
    found = [
        (each.argmax(axis=1), each.max(axis=1))
        for each in (_ratios(left, right, rows) for rows in _slices(len(left[0])))
    ]
    best, scores = map(np.concatenate, zip(*found, strict=True))
    links = pa.table({"left_row": np.arange(len(best)), "right_row": best, "score": scores})
    return "  ".join(
        f"{group} {each.f1:.3f}" for group, each in judge_link(data, task, links, best_threshold=True).items()
    )


def _dedupe(data: Path, romanise: Romaniser) -> str:
    """Connected components."""
    names = _orders(read_names(data / "dev" / "dedupe" / "names.csv").to_pylist(), romanise)
    edges = []
    for rows in _slices(count := len(names[0])):
        left, right = np.nonzero(ratios := _ratios(names, names, rows, _CUTOFFS[0]))
        edges.append(np.column_stack([left + rows.start, right, ratios[left, right]]))
    left, right, scores = np.vstack(edges).T
    persons = (components(count, left[scores >= cutoff], right[scores >= cutoff]) for cutoff in _CUTOFFS)
    best = max(judge_dedupe(data, pa.table({"person_id": ids}))["b-cubed"].f1 for ids in persons)
    return f"b-cubed {best:.3f}"


def _hard_pairs(data: Path, romanise: Romaniser) -> str:
    table = read_table(data / "dev" / "hard_pairs.csv")
    scores = _ratios(
        _orders(table["a"].to_pylist(), romanise), _orders(table["b"].to_pylist(), romanise), slice(None)
    ).diagonal()
    is_match = np.array(table["expect"].to_pylist()) == "match"
    return f"{max(((scores >= cutoff) == is_match).sum() for cutoff in range(101))} of {len(table)}"


@click.command(help=__doc__)
@data_argument
def main(data: Path) -> None:
    for peer, romaniser in _romanisers().items():
        romanise = cache(romaniser)
        for task in ("link", "cross", "sanctions"):
            print(f"{peer} {task}: {_link(data, task, romanise)}", flush=True)
        print(f"{peer} dedupe: {_dedupe(data, romanise)}")
        print(f"{peer} hard pairs: {_hard_pairs(data, romanise)}", flush=True)


if __name__ == "__main__":
    main()
