"""Steps over DataFrames that bring nothing but counts to the driver.

No column's name goes into SQL text or a DDL string. How Spark parses those depends on the session's settings.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
import pyarrow as pa
from pyspark import StorageLevel
from pyspark.sql import Column, DataFrame, Window
from pyspark.sql import functions as sql
from pyspark.sql.types import DataType, StructField, StructType


def schema(**types: DataType) -> StructType:
    return StructType([StructField(*each) for each in types.items()])


def quotient(heading: str, divisor: int) -> Column:
    """Exact, where `/` would round to a double."""
    return sql.call_function("div", sql.col(heading), sql.lit(divisor))


def kept(frame: DataFrame) -> DataFrame:
    """Computes the frame now, once. Spark deletes the executors' copy when nothing refers to it."""
    if frame.sparkSession.sparkContext.getCheckpointDir():
        return frame.checkpoint()
    return frame.localCheckpoint(storageLevel=StorageLevel.DISK_ONLY)


def join(left: DataFrame, right: DataFrame, on: str, how: str = "inner") -> DataFrame:
    """Never a broadcast join, which would gather one side on the driver."""
    return left.join(right.hint("merge"), on, how)


def numbered(frame: DataFrame, group: Column, order: list[str], heading: str) -> tuple[DataFrame, int]:
    """Numbers the distinct values of `group` and `order` from 0 in sorted order, and counts them.

    Each group is sorted by one task. The column is_first marks one row of each number.
    """
    window = Window.partitionBy("group").orderBy(*order)
    added = {
        "place": sql.dense_rank().over(window),
        "is_first": sql.row_number().over(window) == sql.rank().over(window),
    }
    placed = kept(frame.withColumn("group", group).withColumns(added))
    groups = placed.groupBy("group").agg(sql.max("place").alias("size")).toArrow().sort_by("group")
    sizes = np.asarray(groups["size"], np.int64)
    starts = pa.table({"group": groups["group"], "start": np.cumsum(sizes) - sizes})
    placed = placed.join(sql.broadcast(frame.sparkSession.createDataFrame(starts)), "group")
    number = sql.col("start") + sql.col("place") - 1
    return placed.withColumn(heading, number).drop("group", "start", "place"), int(sizes.sum())


@dataclass(frozen=True)
class Shards:
    """Deals numbers out to `count` tasks, `run` consecutive ones at a time."""

    count: int
    run: int = 1

    @staticmethod
    def for_all_cores(frame: DataFrame, items: int, most: int) -> "Shards":
        """Each takes one run of at most `most` items."""
        cores = frame.sparkSession.sparkContext.defaultParallelism
        count = max(-(-items // most), min(cores, items), 1)
        return Shards(count, max(-(-items // count), 1))

    def address(self, frame: DataFrame, by: str) -> DataFrame:
        """Adds the column `to`: the shard of the number in the column `by`."""
        return frame.withColumn("to", quotient(by, self.run) % self.count)

    def exchange(
        self, work: Callable[..., Iterable[pa.RecordBatch]], result: StructType, *frames: DataFrame
    ) -> DataFrame:
        """Sends each row to the shard in its column `to`, and calls `work` on each shard that got any.

        `work` takes the shard's number and a table for each frame, and yields batches of the schema `result`.
        """

        def run(batches: Iterator[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
            shard, parts = None, []
            for batch in batches:
                shard = batch["to"][0].as_py()
                parts.append([column.drop_null() for column in batch.columns[1:]])
            if shard is not None:
                tables = [
                    pa.Table.from_struct_array(pa.chunked_array(each)) for each in zip(*parts, strict=True)
                ]
                yield from work(shard, *tables)

        packed = [
            frame.select(
                sql.col("to").cast("int"), sql.struct(*frame.drop("to").columns).alias(f"frame{place}")
            )
            for place, frame in enumerate(frames)
        ]
        rows = reduce(lambda a, b: a.unionByName(b, allowMissingColumns=True), packed)
        # By id, so that a task is one shard, whatever Spark's settings make of its size in bytes.
        return rows.repartitionById(self.count, "to").mapInArrow(run, result)


def batches_of(**columns: Any) -> list[pa.RecordBatch]:
    """Of a size that the JVM holds with ease."""
    return list(pa.table(columns).to_batches(max_chunksize=65536))
