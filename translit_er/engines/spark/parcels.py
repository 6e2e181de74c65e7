"""Arrays of numbers on their way between shards. Each is one binary value, which Spark only has to copy."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import DTypeLike, NDArray
from pyspark.sql.types import BinaryType, LongType

from translit_er.engines.spark.frames import schema
from translit_er.graph import Integers

PARCELS = schema(to=LongType(), sender=LongType(), content=BinaryType())


def _parcels(sender: int, to: Integers, cuts: Integers, values: NDArray[Any]) -> pa.RecordBatch:
    offsets = np.append(cuts, len(values)) * values.itemsize
    buffers = [None, pa.py_buffer(offsets), pa.py_buffer(values)]
    content = pa.Array.from_buffers(pa.large_binary(), len(to), buffers).cast(pa.binary())
    return pa.record_batch(
        {"to": to.astype(np.int64), "sender": np.full(len(to), sender), "content": content}
    )


def parcel(sender: int, to: int, values: NDArray[Any]) -> pa.RecordBatch:
    return _parcels(sender, np.array([to]), np.array([0]), values.ravel())


def dealt(sender: int, to: Integers, values: NDArray[Any]) -> pa.RecordBatch:
    """A parcel for each address. `to` has each value's, in rising order."""
    return _parcels(sender, *np.unique(to, return_index=True), values)


def opened(parcels: pa.Table, dtype: DTypeLike) -> Iterator[tuple[int, NDArray[Any]]]:
    """Each one's sender and values."""
    for sender, content in zip(parcels["sender"].to_pylist(), parcels["content"], strict=True):
        yield sender, np.frombuffer(content.as_buffer(), dtype)


def poured(parcels: pa.Table, dtype: DTypeLike) -> NDArray[Any]:
    """The values of all, end to end."""
    return np.concatenate([np.empty(0, dtype), *(values for _, values in opened(parcels, dtype))])
