"""Normalises must-agree values. The driver sees only a few examples of each column."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as sql
from pyspark.sql.types import StringType

from translit_er.engines.spark.frames import kept, schema
from translit_er.engines.spark.rows import Rows
from translit_er.kernel.forest import Values
from translit_er.linkage import values
from translit_er.linkage.alternatives import encoded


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

    frame = frame.withColumn(ours, sql.arrow_udf(normalise, "string")(ours))
    return frame, normalise(pa.array(examples, pa.string())).to_pylist()


def with_normalised_values(sides: dict[values.Side, Rows], agreed: dict[str, str]) -> list[Rows]:
    frames = {side: rows.named for side, rows in sides.items()}
    for ours, heading in agreed.items():
        examples = {}
        for side, frame in frames.items():
            frames[side], examples[side] = _normalised(frame, ours, values.Column(heading, side))
        values.warn_of_odd_values(heading, list(examples.values()))
    return [replace(rows, named=kept(frames[side])) if agreed else rows for side, rows in sides.items()]


def values_in(tables: Sequence[pa.Table], agreed: dict[str, str]) -> Values:
    """For the rows of a shard's tables, end to end."""
    columns = [pa.concat_arrays([table[ours].combine_chunks() for table in tables]) for ours in agreed]
    return encoded(columns, sum(map(len, tables)))
