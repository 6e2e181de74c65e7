"""Measures what `dedupe` costs on two Spark executors, and sizes a run of 100 million names from that."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from unittest import mock

import click
import numpy as np
import pyarrow as pa
from numpy.typing import NDArray
from pyspark.sql import DataFrame, SparkSession

import translit_er as te
from benchmarks.data import data_argument, many_names
from translit_er.columns.arrow import as_text
from translit_er.engines.spark import dedupe
from translit_er.engines.spark.blocking import index_of
from translit_er.engines.spark.components import lowest_nodes
from translit_er.engines.spark.frames import Shards, kept
from translit_er.engines.spark.matches import NAMES_PER_PAGE, NAMES_PER_SHARD, SMALL_DIRECTORY
from translit_er.engines.spark.parcels import parcel
from translit_er.kernel.index import POSTINGS_READ, entries_of, keys_read
from translit_er.kernel.model import shipped_model
from translit_er.linkage.blocking import CANDIDATES, Blocking

_LOOPBACK = "127.0.0.1"
_LARGE_RUN = 100_000_000
_BLOCK = 512
_SHIFT = np.uint64(32)


@contextmanager
def two_executors(settings: dict[str, str]) -> Iterator[SparkSession]:
    """Each is a process with one core and 1 GB. Nothing listens beyond this machine."""
    os.environ.update(SPARK_LOCAL_IP=_LOOPBACK, SPARK_LOCAL_HOSTNAME=_LOOPBACK, PYSPARK_PYTHON=sys.executable)
    private = {
        "spark.driver.host": _LOOPBACK,
        "spark.driver.bindAddress": _LOOPBACK,
        "spark.ui.enabled": "false",
    }
    quiet = {"spark.ui.showConsoleProgress": "false", "spark.log.level": "ERROR"}
    builder = SparkSession.builder.master("local-cluster[2,1,1024]")
    with builder.config(map=private | quiet | settings).getOrCreate() as spark:
        yield spark


def _processor_seconds() -> float:
    """Of this process and all below it, running or ended."""
    parents, ticks = {}, {}
    for stat in Path("/proc").glob("[0-9]*/stat"):
        with suppress(FileNotFoundError, ProcessLookupError):
            process, fields = int(stat.parent.name), stat.read_text().rpartition(")")[2].split()
            parents[process], ticks[process] = int(fields[1]), sum(map(int, fields[11:15]))
    ours = [os.getpid()]
    for process in ours:
        ours += [child for child, parent in parents.items() if parent == process]
    return sum(ticks[process] for process in ours) / os.sysconf("SC_CLK_TCK")


def _spent(spark: SparkSession) -> NDArray[np.float64]:
    """Processor seconds and bytes written to shuffles, so far."""
    context = spark.sparkContext._jsc.sc()
    context.listenerBus().waitUntilEmpty()
    executors = context.statusStore().executorList(False)
    written = sum(executors.apply(place).totalShuffleWrite() for place in range(executors.size()))
    return np.array([_processor_seconds(), written])


def _frame(spark: SparkSession, names: pa.Array) -> DataFrame:
    return kept(spark.createDataFrame(pa.table({"id": np.arange(len(names)), "name": names})))


def _dedupe_cost(spark: SparkSession, names: pa.Array) -> NDArray[np.float64]:
    frame, before = _frame(spark, names), _spent(spark)
    with mock.patch.object(dedupe, "lowest_nodes", wraps=lowest_nodes) as spy:
        persons = te.spark.dedupe(frame).toArrow().sort_by("id")
    seconds, written = cost = _spent(spark) - before
    start = time.process_time()
    local = te.Resolver(threads=1).dedupe(pa.table({"name": names}))
    local_seconds = time.process_time() - start
    is_same = persons.drop_columns("id").to_pydict() == local.to_pydict()
    edges = spy.call_args.args[0]
    [[largest]] = lowest_nodes(edges).groupBy("low").count().selectExpr("max(count) + 1").collect()
    print(
        f"{len(names):,} names: {seconds:.0f} processor seconds, locally {local_seconds:.0f};"
        f" {written / 1e6:.0f} MB shuffled; {edges.count():,} matches; largest component {largest:,} names;"
        f" {'the same' if is_same else 'OTHER'} persons",
        flush=True,
    )
    return cost


def _full_shard_cost(spark: SparkSession, names: pa.Array) -> NDArray[np.float64]:
    """For one name, where a shard's names all read full blocks and share hardly any, nor candidates.

    The blocks are made up, and come in as many parcels as in the large run.
    """
    senders, blocking = _LARGE_RUN // NAMES_PER_PAGE, Blocking(_LARGE_RUN, CANDIDATES)

    def send(_: int, table: pa.Table) -> Iterator[pa.RecordBatch]:
        texts, random = as_text(table["name"]).cast(pa.string()), np.random.default_rng(0)
        keys = np.unique(entries_of(shipped_model(), texts, 1) >> _SHIFT)
        read = keys_read(shipped_model(), keys << _SHIFT | np.uint64(_BLOCK), texts)
        spare = random.integers(2**32, size=len(texts) * POSTINGS_READ // _BLOCK - len(read), dtype=np.uint64)
        for sender, some in enumerate(np.array_split(np.union1d(read, spare), senders)):
            rows = np.sort(random.integers(_LARGE_RUN, size=(len(some), _BLOCK), dtype=np.uint64))
            postings = np.dstack(
                [some[:, None] << _SHIFT | rows, random.integers(2**64, size=rows.shape, dtype=np.uint64)]
            )
            wanted = texts.take(random.integers(len(texts), size=len(texts) * blocking.reach // senders))
            listed = pa.ListArray.from_arrays([0, len(wanted)], wanted)
            yield parcel(sender, 0, postings).append_column("texts", listed)

    def search(_: int, table: pa.Table, parcels: pa.Table) -> Iterator[pa.RecordBatch]:
        index, _ranks = index_of(shipped_model(), parcels)
        found = blocking.find(index, as_text(table["name"]), (0, len(table)))
        yield pa.record_batch({"pairs": [len(found.table)]})

    one = Shards(1)
    sample = names.take(np.random.default_rng(0).choice(len(names), NAMES_PER_SHARD, replace=False))
    frame, before = one.address(_frame(spark, sample), "id"), _spent(spark)
    parcels = one.exchange(send, "to bigint, sender bigint, content binary, texts array<string>", frame)
    one.exchange(search, "pairs bigint", frame, parcels).collect()
    return (_spent(spark) - before) / NAMES_PER_SHARD


def _per_name(what: str, cost: NDArray[np.float64]) -> None:
    print(f"{what}: {cost[0] * 1e3:.2f} ms and {cost[1] / 1e3:.1f} KB a name", flush=True)


@click.command(help=__doc__)
@data_argument
@click.option("--names", "count", default=200_000)
def main(data: Path, count: int) -> None:
    names = many_names(data, count)
    with two_executors({}) as spark:
        # The JVMs compile themselves during a first run.
        te.spark.dedupe(_frame(spark, names[: SMALL_DIRECTORY * 6 // 5])).count()
        full = _full_shard_cost(spark, names)
        _per_name("full blocks", full)
        measured = _dedupe_cost(spark, names) / len(names)
        _per_name("dedupe", measured)
    seconds, written = (measured + full) * _LARGE_RUN
    print(f"{_LARGE_RUN:,} names, estimated: {seconds / 3600:.0f} core hours, {written / 1e12:.1f} TB")


if __name__ == "__main__":
    main()
