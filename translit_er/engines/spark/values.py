"""Normalises must-agree values. The driver sees only a few examples of each column."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import reduce

import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as sql
from pyspark.sql.types import StringType

from translit_er.engines.spark.frames import join, kept, schema
from translit_er.engines.spark.rows import Rows
from translit_er.kernel.values import COMMONEST_VALUES, Values, encoded, meaning_of
from translit_er.linkage import placeholders, values

ROWS_OF = "rows_of_"


def _witnesses(frame: DataFrame, ours: str, column: values.Column) -> list[str]:
    def of_partition(batches: Iterator[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        found: list[str] = []
        for batch in batches:
            found += values.witnesses(pa.chunked_array([batch[0]]), column)
            found = values.witnesses(pa.chunked_array([found], pa.string()), column)
        yield pa.record_batch({"example": pa.array(found, pa.string())})

    return [
        row.example
        for row in frame.select(ours)
        .mapInArrow(of_partition, schema(example=StringType()))
        .distinct()
        .collect()
    ]


def _normalised(frame: DataFrame, ours: str, column: values.Column) -> tuple[DataFrame, list[str | None]]:
    """The frame with this column normalised, and examples of each kind of value in it."""
    examples = _witnesses(frame, ours, column)
    orders = values.settled_orders(examples, column)

    def normalise(some: pa.Array) -> pa.Array:
        return values.normalised(pa.chunked_array([some]), column, orders).cast(pa.string())

    frame = kept(frame.withColumn(ours, sql.arrow_udf(normalise, "string")(ours)))
    return frame, normalise(pa.array(examples, pa.string())).to_pylist()


def _placeholders(frame: DataFrame, ours: str) -> list[str]:
    filled = frame.where(sql.col(ours).isNotNull()).select(sql.col(ours).alias("example"), "name")
    counts = filled.groupBy("example").agg(sql.count_distinct("name").alias("size"))
    commonest = counts.orderBy(sql.desc("size"), "example").limit(COMMONEST_VALUES).collect()
    return placeholders.among({row["example"]: row["size"] for row in commonest})


def with_normalised_values(sides: dict[values.Side, Rows], agreed: dict[str, str]) -> list[Rows]:
    """Placeholders become null."""
    frames = {side: rows.named for side, rows in sides.items()}
    for ours, heading in agreed.items():
        examples = {}
        for side, frame in frames.items():
            frames[side], examples[side] = _normalised(frame, ours, values.Column(heading, side))
        if found := sorted({value for frame in frames.values() for value in _placeholders(frame, ours)}):
            for value in found:
                values.warn_of_placeholder(heading, value)
            for side, frame in frames.items():
                frames[side] = frame.withColumn(ours, sql.when(~sql.col(ours).isin(found), sql.col(ours)))
                examples[side] = [*_witnesses(frames[side], ours, values.Column(heading, side))]
        values.warn_of_odd_values(heading, list(examples.values()))
    return [replace(rows, named=frames[side]) for side, rows in sides.items()]


def _keys(some: pa.Array) -> pa.Array:
    distinct = some.dictionary_encode()
    keys = [meaning_of(value) for value in distinct.dictionary.to_pylist()]
    return pa.array(keys, pa.string()).take(distinct.indices)


def with_row_counts(sides: Sequence[Rows], agreed: Iterable[str]) -> tuple[list[Rows], list[int]]:
    """Adds rows_of_value0 and so on: how many rows of all sides share the value. Gives how many have any."""
    frames, totals = [rows.named for rows in sides], []
    for ours in agreed:
        frames = [kept(frame.withColumn("key", sql.arrow_udf(_keys, "string")(ours))) for frame in frames]
        keys = reduce(DataFrame.union, (frame.select("key") for frame in frames)).dropna()
        counts = kept(keys.groupBy("key").agg(sql.count("key").alias(ROWS_OF + ours)))
        totals.append(keys.count())
        # Rows without a value would all go to one task of the join.
        frames = [
            join(frame.dropna(subset="key"), counts, "key")
            .unionByName(frame.where(sql.col("key").isNull()).withColumn(ROWS_OF + ours, sql.lit(0)))
            .drop("key")
            for frame in frames
        ]
    return [replace(rows, named=frame) for rows, frame in zip(sides, frames, strict=True)], totals


def values_in(tables: Sequence[pa.Table], agreed: dict[str, str]) -> Values:
    """For the rows of a shard's tables, end to end."""
    columns = [pa.concat_arrays([table[ours].combine_chunks() for table in tables]) for ours in agreed]
    return encoded(columns, sum(map(len, tables)))
