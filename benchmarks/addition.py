"""Takes a script out of the shipped model, adds it again from little data, and links its queries."""

import time
from collections.abc import Iterator
from pathlib import Path

import click
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

import translit_er as te
from benchmarks import mining
from benchmarks.data import Scores, data_argument, judge_link, many_pairs
from benchmarks.without_script import training_words, without_script
from translit_er.io.read import read_table
from translit_er.kernel import batch

PAIRS = 500
SAMPLES = 3
METHODS = ["em", "mdl"]


def name_pairs(data: Path, language: str) -> pa.Table:
    """Each training person's English name and that in the language, in the order of their ids."""
    names = read_table(data / "train" / "names.csv.gz")
    english, other = (
        names.filter(pc.match_substring_regex(names["langs"], f"(^| ){each}( |$)"))
        for each in ("en", language)
    )
    pairs = english.join(other, "person", join_type="inner", left_suffix="_en", right_suffix="_other")
    return pairs.sort_by([(each, "ascending") for each in ("person", "name_en", "name_other")]).select(
        ["name_en", "name_other"]
    )


def samples(pairs: pa.Table) -> Iterator[pa.Table]:
    for seed in range(SAMPLES):
        yield pairs.take(np.random.default_rng(seed).permutation(len(pairs))[:PAIRS])


def linked(data: Path, task: str, group: str | None, model: te.Model | None) -> Scores:
    """The judge's scores for one group of a task's queries, or their mean for all."""
    folder = data / "dev" / task
    groups = np.asarray(read_table(folder / "truth_queries.csv")["group"])
    rows = np.flatnonzero(groups == (group or groups))
    queries, directory = read_table(folder / "queries.csv").take(rows), read_table(folder / "directory.csv")
    links = te.Resolver(model=model).link(queries, directory)
    links = links.set_column(0, "left_row", pa.array(rows[np.asarray(links["left_row"])]))
    return judge_link(data, task, links)[group or "mean"]


def changes(base: te.Model, model: te.Model, a: pa.Array, b: pa.Array) -> str:
    """Among pairs of names that have no letter of the new script."""
    (script,) = set(model.scripts) - set(base.scripts)
    has_script = [pc.match_substring_regex(side, rf"\p{{{script}}}") for side in (a, b)]
    a, b = (side.filter(pc.invert(pc.or_(*has_script))) for side in (a, b))
    scores, distances = (
        int((measure(base, a, b).values != measure(model, a, b).values).sum())
        for measure in (batch.sim, batch.distance)
    )
    same_keys = batch.keys(base, a).as_lists().equals(batch.keys(model, a).as_lists())
    return f"{len(a):,} other pairs: {scores} scores, {distances} distances changed; same keys: {same_keys}"


def show(label: str, scores: Scores) -> None:
    print(
        f"{label:52} precision {scores.precision:.3f}  recall {scores.recall:.3f}  F1 {scores.f1:.3f}",
        flush=True,
    )


def added(label: str, pairs: pa.Table, base: te.Model, method: str) -> te.Model:
    start = time.process_time()
    model = te.train(pairs, base=base, method=method)
    print(f"{label}: added from {len(pairs):,} pairs in {time.process_time() - start:.1f} s of CPU")
    return model


@click.command(help=__doc__)
@data_argument
def main(data: Path) -> None:
    words, others = training_words(data), many_pairs(data, 20_000)
    base = without_script("Georgian", words)
    show("Georgian, shipped", linked(data, "link", "ka", None))
    show("Georgian, taken out", linked(data, "link", "ka", base))
    for number, pairs in enumerate(samples(name_pairs(data, "ka"))):
        for method in METHODS:
            label = f"Georgian, sample {number}, {method}"
            show(label, linked(data, "link", "ka", model := added(label, pairs, base, method)))
    print(changes(base, model, *others))

    base = without_script("Cyrillic", words)
    show("Russian, shipped", linked(data, "link", "ru", None))
    show("Russian, taken out", linked(data, "link", "ru", base))
    show("Russian, shipped, against seven other scripts", linked(data, "cross", None, None))
    pairs = te.mine(mining.bitext(data, "ru"), mining.seeds(data, "ru"))
    for method in METHODS:
        label = f"Russian, mined, {method}"
        show(label, linked(data, "link", "ru", model := added(label, pairs, base, method)))
        show(f"{label}, against seven other scripts", linked(data, "cross", None, model))
    print(changes(base, model, *others))


if __name__ == "__main__":
    main()
