"""Records with evidence: beside Splink, night by night, and at ten times the rows."""

import logging
import math
import re
import resource
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import click
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

import translit_er as te
from benchmarks.data import data_argument, judge_dedupe
from translit_er.columns.arrow import nulled
from translit_er.io.read import read_table

TASKS = "historical", "febrl", "worldwide"
_NIGHTS = 30
_SPLINK_THRESHOLD = 0.9
_LETTERS = "aeiou", "bcdfghjklmnprstvwz"


def table_of(data: Path, task: str) -> pa.Table:
    return read_table(data / "dev" / "records" / task / "names.csv")


def columns_of(table: pa.Table) -> dict[str, Any]:
    name = [each for each in table.column_names if each in ("name", "given", "family")]
    return {"name": name, "evidence": [each for each in table.column_names if each not in name]}


def at_once(table: pa.Table) -> pa.Table:
    return te.Resolver().dedupe(table, **columns_of(table)).select(["person_id"])


def by_night(table: pa.Table) -> pa.Table:
    order = np.random.default_rng(0).permutation(len(table))
    with TemporaryDirectory() as folder, te.PersonStore(Path(folder) / "persons.duckdb") as store:
        for rows in np.array_split(order, _NIGHTS):
            store.ingest(table.take(rows).append_column("row", pa.array(rows)), id="row", **columns_of(table))
        return store.export().sort_by("row").select(["person_id"])


def by_splink(table: pa.Table) -> pa.Table:
    """With its stock comparisons and term frequencies, and blocking rules as in its own example."""
    import splink.comparison_library as compare
    from splink import DuckDBAPI, Linker, SettingsCreator, block_on

    exact = (compare.ExactMatch(each) for each in ("place", "occupation", "sex"))
    start, family_start = "substr(given, 1, 3)", "substr(family, 1, 4)"
    settings = SettingsCreator(
        link_type="dedupe_only",
        comparisons=[
            compare.NameComparison("given"),
            compare.NameComparison("family"),
            compare.DateOfBirthComparison("born", input_is_string=True),
            compare.PostcodeComparison("postcode"),
            *(each.configure(term_frequency_adjustments=True) for each in exact),
        ],
        blocking_rules_to_generate_predictions=[
            block_on(start, family_start),
            *(block_on(each, "born") for each in ("given", "family", "place", "substr(postcode, 1, 3)")),
            *(block_on(each, "postcode") for each in ("given", "family")),
            block_on("substr(given, 1, 2)", "substr(family, 1, 2)", "substr(born, 1, 4)"),
        ],
    )
    rows = {each: nulled(pc.equal(table[each], ""), table[each]) for each in table.column_names}
    database = DuckDBAPI()
    linker = Linker(database.register(pa.table({"unique_id": np.arange(len(table)), **rows})), settings)
    sure: list[Any] = [block_on("given", "family", "born"), block_on("born", "postcode")]
    linker.training.estimate_probability_two_random_records_match(sure, recall=0.6)
    linker.training.estimate_u_using_random_sampling(max_pairs=5e6, seed=1)
    for rule in (block_on("given", "family"), block_on("born")):
        linker.training.estimate_parameters_using_expectation_maximisation(rule)
    pairs = linker.inference.predict(threshold_match_probability=_SPLINK_THRESHOLD)
    clusters = linker.clustering.cluster_pairwise_predictions_at_threshold(pairs, _SPLINK_THRESHOLD)
    return pa.table(clusters.as_duckdbpyrelation().order("unique_id").select("cluster_id AS person_id"))


def _ten_times(table: pa.Table) -> pa.Table:
    """Each copy has other letters in its family names and postcodes, and other years. Slips stay slips."""

    def copy(step: int) -> pa.Table:
        letters = {a: group[(at + step) % len(group)] for group in _LETTERS for at, a in enumerate(group)}
        rule = str.maketrans(letters)
        changes: dict[str, Callable[[str], str]] = {
            "family": lambda text: text.translate(rule),
            "postcode": lambda text: text.translate(rule),
            "born": lambda text: f"{abs(int(text[:4]) - 11 * step):04}{text[4:]}",
        }
        columns = table.to_pydict()
        changed = {
            each: [text and change(text) for text in columns[each]] for each, change in changes.items()
        }
        return pa.table(columns | changed)

    return pa.concat_tables(map(copy, range(10)))


def _timed(work: Callable[[pa.Table], pa.Table], table: pa.Table) -> tuple[pa.Table, float, float]:
    warnings.simplefilter("ignore", te.InputWarning)
    logging.disable(logging.WARNING)
    persons, usage = work(table), resource.getrusage(resource.RUSAGE_SELF)
    peak = re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())
    return persons, usage.ru_utime + usage.ru_stime, int(peak[1]) / 1024 if peak else math.nan


def _in_a_new_process(work: Callable[[pa.Table], pa.Table], table: pa.Table) -> tuple[pa.Table, float, float]:
    """The persons, the seconds of processor time, and the peak in MB."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(_timed, work, table).result()


@click.command(help=__doc__)
@data_argument
def main(data: Path) -> None:
    costs = {}
    for task, work in [("historical", by_splink), *product(TASKS, (at_once, by_night))]:
        persons, seconds, peak = _in_a_new_process(work, table_of(data, task))
        scores, costs[task, work] = (
            judge_dedupe(data, persons, f"records/{task}")["pairwise"],
            (seconds, peak),
        )
        figures = "precision {:.3f}  recall {:.3f}  F1 {:.3f}".format(*scores)
        print(f"{task:11}{work.__name__:10} {figures}  {seconds:.0f} s  {peak:.0f} MB", flush=True)
    ours, theirs = costs["historical", at_once], costs["historical", by_splink]
    print(f"ours over Splink's: time {ours[0] / theirs[0]:.2f}, memory {ours[1] / theirs[1]:.2f}", flush=True)
    _, seconds, peak = _in_a_new_process(at_once, _ten_times(table_of(data, "historical")))
    print(f"ten times the rows: {seconds / ours[0]:.1f} times the time, {peak:.0f} MB")


if __name__ == "__main__":
    main()
