"""Judges pairs, link, dedupe, the store, screening and blocking, and fails if a figure has fallen."""

import sys
from collections.abc import Iterator
from pathlib import Path

import click
import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

import translit_er as te
from benchmarks import records
from benchmarks.blocking import TASKS, measure_blocking
from benchmarks.data import Scores, data_argument, judge_dedupe, judge_link
from benchmarks.news import news_scores
from benchmarks.screening import screening_figures
from translit_er.io.read import read_table
from translit_er.kernel.scalar import DEFAULT_THRESHOLD

_SCREENINGS = "by name", "with dates"
# A little under the figures in docs/reference/accuracy.md, but never under those of a release.
FLOORS = {
    "link mean F1": 0.922,
    "link mean precision": 0.953,
    "link lv F1": 0.875,
    "link th F1": 0.885,
    "link zh F1": 0.855,
    "link ta F1": 0.895,
    "cross mean F1": 0.926,
    "chinese han F1": 0.98,
    "chinese pinyin F1": 0.98,
    "more mean F1": 0.82,
    # The languages that have at least 40 names.
    **{f"more {each} F1": 0.75 for each in ("am", "be", "gu", "kk", "ml", "mr", "pa", "te", "ur", "zh_yue")},
    "sanctions eu-cyrillic F1": 0.985,
    "sanctions eu-arabic F1": 0.93,
    "dedupe b-cubed F1": 0.961,
    "dedupe pairwise precision": 0.996,
    "historical pairwise F1": 0.95,
    "febrl pairwise F1": 0.995,
    "worldwide pairwise F1": 0.94,
    "news at once F1": 0.97,
    "news at once precision": 0.98,
    "news by name F1": 0.8,
    **{f"screening {each}, altered": 0.99 for each in _SCREENINGS},
    **{f"screening {each}, lowest group": 0.97 for each in _SCREENINGS},
    **{f"screening {each}, other lists": 0.99 for each in _SCREENINGS},
    "hard pairs right": 69,
    "everyday pairs right": 148,
    "variants family AUC": 0.855,
    "variants given AUC": 0.903,
    **{f"{task} blocking kept": 0.993 for task in TASKS},
}
_CANDIDATES = {f"{task} blocking candidates": 200 for task in TASKS}
CEILINGS = {
    **_CANDIDATES,
    "store's loss of b-cubed F1": 0.015,
    "news' loss of F1 by night": 0.015,
    "rosters merged in 1,000": 3,
    "loss of F1 by a column of noise": 0.005,
    "screening by name, false alerts": 0.008,
    "screening with dates, false alerts": 0.003,
}
# The shipped model misses these floors, and may fall no further than this. As with a strict xfail, one that
# holds must be taken off the list.
KNOWN_MISSES = {
    "link mean precision": 0.944,
    "link lv F1": 0.85,
    "more zh_yue F1": 0.4,
    "news by name F1": 0.765,
    "records/historical blocking kept": 0.991,
    "sanctions eu-arabic F1": 0.917,
    "screening by name, other lists": 0.989,
    "hard pairs right": 68,
}
BATCHES = 30


def _scores(task: str, groups: dict[str, Scores]) -> Iterator[tuple[str, float]]:
    for group, scores in groups.items():
        print(f"{task:11}{group:12} precision {scores[0]:.3f}  recall {scores[1]:.3f}  F1 {scores[2]:.3f}")
        yield f"{task} {group} F1", scores.f1
        yield f"{task} {group} precision", scores.precision


def _scored_pairs(path: Path) -> tuple[pa.Table, NDArray[np.float64], NDArray[np.bool_]]:
    """The pairs, their scores, and whether each should match."""
    pairs = read_table(path)
    return pairs, np.asarray(te.sim(pairs["a"], pairs["b"])), np.asarray(pairs["expect"]) == "match"


def _pairs_right(path: Path) -> int:
    pairs, scores, should_match = _scored_pairs(path)
    is_wrong = (scores >= DEFAULT_THRESHOLD) != should_match
    for pair, score in zip(pairs.filter(is_wrong).to_pylist(), scores[is_wrong], strict=True):
        print(f"wrong in {path.stem}: {pair['a']} | {pair['b']} | {pair['kind']} | {score:.2f}")
    return len(pairs) - int(is_wrong.sum())


def _auc(true: NDArray[np.float64], false: NDArray[np.float64]) -> float:
    """The chance that a true pair scores above a false one. A tie counts as a half."""
    below, not_above = (np.searchsorted(np.sort(false), true, side) for side in ("left", "right"))
    return float((below + not_above).mean() / (2 * len(false)))


def _variant_aucs(path: Path) -> Iterator[tuple[str, float]]:
    pairs, scores, should_match = _scored_pairs(path)
    kinds = np.asarray(pairs["kind"])
    for kind in np.unique(kinds):
        of_kind = kinds == kind
        yield f"variants {kind} AUC", _auc(scores[of_kind & should_match], scores[of_kind & ~should_match])


def _merged_in_thousand(rosters: pa.Table) -> float:
    """The members of one chamber are all different persons."""
    persons = te.Resolver().dedupe(rosters, must_agree=["chamber"])
    return 1000 * (1 - len(persons.group_by(["chamber", "person_id"]).aggregate([])) / len(persons))


def _in_batches(names: pa.Table) -> pa.Table:
    """The persons that a store has after taking the rows over many nights."""
    with te.PersonStore(":memory:") as store:
        for rows in np.array_split(np.arange(len(names)), BATCHES):
            store.ingest(names.take(rows).append_column("row", pa.array(rows)))
        print(f"store     {len(store.review()):,} doubtful pairs")
        return store.export()


def _records(data: Path) -> Iterator[tuple[str, float]]:
    def pairwise(task: str, table: pa.Table) -> Scores:
        return judge_dedupe(data, records.at_once(table), f"records/{task}")["pairwise"]

    losses = []
    for task in records.TASKS:
        table = records.table_of(data, task)
        yield from _scores(task, {"pairwise": (scores := pairwise(task, table))})
        noise = np.random.default_rng(0).integers(50, size=len(table))
        losses.append(scores.f1 - pairwise(task, table.append_column("noise", pa.array(noise))).f1)
    yield "loss of F1 by a column of noise", max(losses)


def figures(data: Path) -> Iterator[tuple[str, float]]:
    dev, resolver = data / "dev", te.Resolver()
    for task in ("link", "cross", "more", "chinese", "sanctions"):
        links = resolver.link(
            read_table(dev / task / "queries.csv"), read_table(dev / task / "directory.csv")
        )
        yield from _scores(task, judge_link(data, task, links))
    names = read_table(dev / "dedupe" / "names.csv")
    at_once, in_batches = judge_dedupe(data, resolver.dedupe(names)), judge_dedupe(data, _in_batches(names))
    yield from _scores("dedupe", at_once)
    yield from _scores("store", in_batches)
    yield "store's loss of b-cubed F1", at_once["b-cubed"].f1 - in_batches["b-cubed"].f1
    yield from _records(data)
    news = dict(news_scores(data))
    yield from _scores("news", news)
    yield "news' loss of F1 by night", news["at once"].f1 - news["by night"].f1
    yield from screening_figures(data)
    for kind in ("hard", "everyday"):
        yield f"{kind} pairs right", _pairs_right(dev / f"{kind}_pairs.csv")
    yield from _variant_aucs(dev / "variants.csv")
    yield "rosters merged in 1,000", _merged_in_thousand(read_table(dev / "rosters.csv"))
    for task in TASKS:
        for measure, value in measure_blocking(dev / task)._asdict().items():
            yield f"{task} blocking {measure}", value


@click.command(help=__doc__)
@data_argument
def main(data: Path) -> None:
    measured, failed = dict(figures(data)), False
    for name, bound in (FLOORS | CEILINGS).items():
        holds = measured[name] >= bound if name in FLOORS else measured[name] <= bound
        verdict = "ok" if holds else "FAIL"
        if name in KNOWN_MISSES and measured[name] >= KNOWN_MISSES[name]:
            verdict = "XPASS" if holds else "xfail"
        failed |= verdict in ("FAIL", "XPASS")
        kind = "at least" if name in FLOORS else "at most"
        print(f"{verdict:5} {name}: {measured[name]:.4g} ({kind} {bound})")
    sys.exit(failed)


if __name__ == "__main__":
    main()
