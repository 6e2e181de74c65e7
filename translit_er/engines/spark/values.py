"""Gives must-agree values their one spelling. The driver sees only a few examples of each column."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray
from pyspark.sql import DataFrame
from pyspark.sql import functions as sql
from pyspark.sql.types import StringType

from translit_er.engines.spark.frames import kept, schema
from translit_er.engines.spark.rows import Rows
from translit_er.linkage import values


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


def _spelled(frame: DataFrame, ours: str, column: values.Column) -> tuple[DataFrame, list[str | None]]:
    """The frame with this column spelled, and examples of each kind of value in it."""
    examples = _witnesses(frame, ours, column)
    orders = values.settled_orders(examples, column)

    def spell(some: pa.Array) -> pa.Array:
        return values.spelled(pa.chunked_array([some]), column, orders).cast(pa.string())

    frame = frame.withColumn(ours, sql.arrow_udf(spell, "string")(ours))
    return frame, spell(pa.array(examples, pa.string())).to_pylist()


def with_spelled_values(sides: dict[values.Side, Rows], agreed: dict[str, str]) -> list[Rows]:
    frames = {side: rows.named for side, rows in sides.items()}
    for ours, heading in agreed.items():
        examples = {}
        for side, frame in frames.items():
            frames[side], examples[side] = _spelled(frame, ours, values.Column(heading, side))
        values.warn_of_odd_values(heading, list(examples.values()))
    return [replace(rows, named=kept(frames[side])) if agreed else rows for side, rows in sides.items()]


def codes_in(tables: Sequence[pa.Table], agreed: dict[str, str]) -> list[NDArray[np.int32]]:
    """For the rows of a shard's tables, end to end."""
    return values.value_codes([table[ours].combine_chunks() for table in tables] for ours in agreed)
