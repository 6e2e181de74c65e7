"""Hands Arrow string arrays to the kernel, range by range, on several threads."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
import pyarrow as pa
from numpy.typing import DTypeLike, NDArray

from translit_er.errors import InputError
from translit_er.kernel._native import ffi, lib
from translit_er.kernel.model import check

Item = TypeVar("Item")
Result = TypeVar("Result")

_WAIT_SECONDS = 0.1

# The type of a column from `batch.parse`, which the kernel takes wherever it takes one of text.
PARSED = pa.large_binary()


@dataclass(frozen=True)
class Picked:
    """Rows of an array, without a copy of their text."""

    values: pa.Array
    rows: NDArray[np.integer[Any]]

    def __len__(self) -> int:
        return len(self.rows)


class Column:
    """A `ter_column`, with the memory that it points into."""

    def __init__(self, source: pa.Array | Picked | str) -> None:
        self.pointer = ffi.new("ter_column *")
        self._picks = None
        if isinstance(source, Picked):
            self._picks = np.ascontiguousarray(source.rows, np.uint32)
            self.pointer.picks = pointer("uint32_t", self._picks)
            source = source.values
        elif isinstance(source, str):
            self.pointer.constant = True
            source = pa.array([source], pa.string())
        self._values = source
        validity, offsets, text = (buffer.address if buffer else 0 for buffer in source.buffers())
        self.pointer.validity = ffi.cast("uint8_t *", validity)
        self.pointer.offsets = ffi.cast("void *", offsets)
        self.pointer.text = ffi.cast("char *", text)
        self.pointer.start = source.offset
        self.pointer.large = {pa.string(): False, pa.large_string(): True, PARSED: True}[source.type]
        self.pointer.packed = source.type == PARSED


def pointer(c_type: str, array: NDArray[Any]) -> Any:
    return ffi.from_buffer(f"{c_type}[]", array)


def collect(produce: Callable[[Any], int], dtype: DTypeLike) -> NDArray[Any]:
    """What a kernel function appends to a `ter_output`."""
    output = ffi.new("ter_output *")
    try:
        check(produce(output))
        return np.frombuffer(ffi.buffer(output.data, output.size), np.uint8).copy().view(dtype)
    finally:
        lib.ter_output_free(output)


def thread_count(threads: int | None) -> int:
    """None means every core that this process may use."""
    if threads is None:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if threads < 1:
        raise InputError(f"threads must be at least 1, not {threads}")
    return threads


def ranges(count: int, size: int) -> list[tuple[int, int]]:
    """Covers `count` rows with at least one range."""
    return [(first, min(first + size, count)) for first in range(0, max(count, 1), size)]


def _awaited(future: Future[Result]) -> Result:
    """In short waits, since one that begins just after Ctrl-C would not be woken by it."""
    while not wait([future], _WAIT_SECONDS).done:
        pass
    return future.result()


def in_parallel(
    work: Callable[[Item], Result],
    items: Sequence[Item],
    threads: int | None,
) -> Iterator[Result]:
    """The results in order. The kernel runs without the GIL, and Ctrl-C drops the items not begun."""
    workers = min(thread_count(threads), len(items))
    if workers <= 1:
        yield from map(work, items)
        return
    pool = ThreadPoolExecutor(workers)
    try:
        futures = deque(pool.submit(work, item) for item in items)
        while futures:
            yield _awaited(futures.popleft())
    finally:
        pool.shutdown(cancel_futures=True)


def joined(parts: Iterable[NDArray[Any]]) -> NDArray[Any]:
    return np.concatenate(list(parts))
