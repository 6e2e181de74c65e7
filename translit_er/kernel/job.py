"""The kernel's jobs: work on whole tables, which heeds Ctrl-C and owns the memory of its results."""

from collections.abc import Callable
from types import TracebackType
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
from numpy.typing import DTypeLike, NDArray

from translit_er.kernel._native import ffi, lib
from translit_er.kernel.columns import pointer, thread_count
from translit_er.kernel.model import Model, check, handle_of

# Takes the number of names done and their total.
Progress: TypeAlias = Callable[[int, int], None]

_C_TYPES = {"bool": "bool", "float64": "double"}


class _Watcher:
    """Python heeds Ctrl-C whenever the kernel calls this. An error stops the job, and is raised after it."""

    def __init__(self, progress: Progress | None) -> None:
        self.progress, self.told = progress, (0, 0)
        self.error: BaseException | None = None


def _keep_error(_: type[BaseException], error: BaseException, trace: TracebackType) -> None:
    ffi.from_handle(trace.tb_frame.f_locals["context"]).error = error


@ffi.def_extern(error=False, onerror=_keep_error)  # type: ignore[untyped-decorator]
def ter_python_watcher(context: Any, done: int, total: int) -> bool:
    watcher = ffi.from_handle(context)
    if watcher.progress and done and (done, total) != watcher.told:
        watcher.told = done, total
        watcher.progress(done, total)
    return True


class Job:
    """Results, and what was lent for them, last as long as it does."""

    def __init__(
        self,
        model: Model | None = None,
        threshold: float = 0,
        threads: int | None = 1,
        progress: Progress | None = None,
    ) -> None:
        self._watcher = _Watcher(progress)
        context = ffi.new_handle(self._watcher)
        self._lent: list[object] = [model, context]
        settings = [handle_of(model) if model else ffi.NULL, threshold, thread_count(threads), 0]
        handle = lib.ter_job_new(ffi.new("ter_job_settings *", [*settings, lib.ter_python_watcher, context]))
        if not handle:
            raise MemoryError
        self.handle = ffi.gc(handle, lib.ter_job_free)

    def run(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """Calls a function that takes the job first."""
        result = function(self.handle, *arguments)
        self.check()
        return result

    def check(self) -> None:
        if error := self._watcher.error:
            self._watcher.error = None
            raise error
        check(lib.ter_job_status(self.handle))

    def keep(self, thing: Any) -> Any:
        self._lent.append(thing)
        return thing

    def lend(self, array: Any, dtype: DTypeLike) -> Any:
        name = np.dtype(dtype).name
        return self.keep(pointer(_C_TYPES.get(name, f"{name}_t"), np.ascontiguousarray(array, dtype)))

    def new(self, c_type: str, fields: Any) -> Any:
        return self.keep(ffi.new(f"{c_type} *", fields))

    def texts(self, column: Any, count: int, kind: pa.DataType) -> pa.Array:
        """A `ter_column` that the job built, without a copy."""
        if not count:
            return pa.array([], kind)
        size = ffi.cast("int64_t *", column.offsets)[count]
        parts = {column.validity: (count + 7) // 8, column.offsets: 8 * (count + 1), column.text: size}
        buffers = [
            pa.foreign_buffer(int(ffi.cast("uintptr_t", at)), size, self) for at, size in parts.items()
        ]
        return pa.Array.from_buffers(kind, count, buffers)


def viewed(memory: Any, count: int, dtype: DTypeLike) -> NDArray[Any]:
    """Valid only as long as the memory's job."""
    size = count * np.dtype(dtype).itemsize
    return np.frombuffer(ffi.buffer(memory, size), dtype) if size else np.empty(0, dtype)


def numbers(memory: Any, count: int, dtype: DTypeLike) -> NDArray[np.intp]:
    return viewed(memory, count, dtype).astype(np.intp)
