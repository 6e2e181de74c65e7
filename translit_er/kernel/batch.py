"""The kernel's functions over whole columns."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import DTypeLike, NDArray

from translit_er.errors import InputError
from translit_er.kernel._native import ffi, lib
from translit_er.kernel.columns import Column, Picked, collect, in_parallel, joined, pointer, ranges
from translit_er.kernel.job import Job
from translit_er.kernel.linkage import parsed_names
from translit_er.kernel.model import Model, handle_of, status_text
from translit_er.kernel.scratch import borrowed_scratch

Names: TypeAlias = pa.Array | Picked | str

FEATURE_COUNT: int = lib.TER_FEATURES
SAMENESS_FEATURE_COUNT: int = lib.TER_SAMENESS_FEATURES
WEIGHT_FEATURE_COUNT: int = lib.TER_WEIGHT_FEATURES

SKELETON = np.dtype([("classes", np.uint32), ("chance", np.uint32)])
STEP = np.dtype([("letters", np.uint8, 2), ("cost", np.int32)], align=True)
WORD_PAIR = np.dtype(
    [
        ("evidence", np.int32),
        ("start", np.uint16, 2),
        ("stop", np.uint16, 2),
        ("script", np.uint8, 2),
        ("words", np.uint8, 2),
        ("initial", np.bool_),
    ],
    align=True,
)

_ROWS_PER_CALL = 4096
# These align whole names, in a time that grows with the product of their lengths.
_QUADRATIC = {lib.TER_DISTANCE_OF, lib.TER_EXPLANATION, lib.TER_STEPS}
_BYTE_PAIRS_PER_CALL = 4_000_000


@dataclass(frozen=True)
class Rows:
    """Any number of values for each row. A row with a null or over-long name has none."""

    values: NDArray[Any]
    counts: NDArray[np.int32]
    statuses: NDArray[np.uint8]

    @property
    def too_long(self) -> NDArray[np.intp]:
        return np.flatnonzero(self.statuses == lib.TER_TOO_LONG)

    @property
    def offsets(self) -> NDArray[np.int64]:
        return np.concatenate([[0], np.cumsum(self.counts, dtype=np.int64)])

    @property
    def row_of_value(self) -> NDArray[np.intp]:
        return np.repeat(np.arange(len(self.counts)), self.counts)

    def as_numbers(self) -> pa.Array:
        present = self.statuses == lib.TER_OK
        if present.all():
            return pa.array(self.values)
        numbers = np.zeros(len(present), self.values.dtype)
        numbers[present] = self.values
        return pa.array(numbers, mask=~present)

    def as_texts(self) -> pa.Array:
        return self.as_bytes(pa.large_string())

    def as_bytes(self, kind: pa.DataType) -> pa.Array:
        validity = np.packbits(self.statuses == lib.TER_OK, bitorder="little")
        buffers = [pa.py_buffer(part) for part in (validity, self.offsets, self.values)]
        return pa.Array.from_buffers(kind, len(self.counts), buffers)

    def as_lists(self) -> pa.Array:
        missing = pa.array(self.statuses != lib.TER_OK)
        return pa.LargeListArray.from_arrays(self.offsets, self.values, mask=missing)


def _sizes(names: Names) -> Any:
    if isinstance(names, str):
        return len(names.encode())
    if isinstance(names, Picked):
        return _sizes(names.values)[names.rows]
    return np.asarray(pc.binary_length(names).fill_null(0), np.int64)


def _calls(operation: int, names: tuple[Names, ...], count: int) -> list[tuple[int, int]]:
    """Ranges of rows, each so short that Ctrl-C need not wait."""
    if operation not in _QUADRATIC or count <= 1:
        return ranges(count, _ROWS_PER_CALL)
    work = np.cumsum(_sizes(names[0]) * _sizes(names[1]) + _BYTE_PAIRS_PER_CALL // _ROWS_PER_CALL)
    starts = np.flatnonzero(np.diff(work // _BYTE_PAIRS_PER_CALL, prepend=-1))
    return list(pairwise([*starts.tolist(), count]))


def _run(
    model: Model,
    operation: int,
    dtype: DTypeLike,
    names: tuple[Names, ...],
    threads: int | None,
    threshold: float = 0,
) -> Rows:
    lengths = [len(column) for column in names if not isinstance(column, str)] or [1]
    if min(lengths) != max(lengths):
        raise InputError(f"the columns differ in length: {lengths[0]} and {lengths[1]} rows")
    columns = [Column(column) for column in names]
    a, b, *_ = [*(column.pointer for column in columns), ffi.NULL]
    sizes, statuses = np.zeros(lengths[0], np.int32), np.zeros(lengths[0], np.uint8)
    by_row = pointer("int32_t", sizes), pointer("uint8_t", statuses)

    def run(rows: tuple[int, int]) -> NDArray[Any]:
        with borrowed_scratch() as scratch:
            task = handle_of(model), operation, threshold, a, b, *rows, scratch
            return collect(lambda out: lib.ter_batch(*task, out, *by_row), np.uint8)

    values = joined(in_parallel(run, _calls(operation, names, lengths[0]), threads))
    if (broken := np.flatnonzero(statuses == lib.TER_BAD_UTF8)).size:
        raise InputError(f"row {broken[0]}: {status_text(lib.TER_BAD_UTF8)}")
    return Rows(values.view(dtype), sizes // np.int32(np.dtype(dtype).itemsize), statuses)


def fold(model: Model, names: Names, *, threads: int | None = None) -> Rows:
    """Folded text, empty without letters. Words are parted by a space, a hyphen or one comma."""
    return _run(model, lib.TER_FOLDED, np.uint8, (names,), threads)


PLACEHOLDER = "?"  # the identity of every placeholder


def identities(model: Model, names: Names, *, threads: int | None = None) -> Rows:
    """Folded text, followed by whatever else bears on a score. Names that share it get the same scores."""
    return _run(model, lib.TER_IDENTITY, np.uint8, (names,), threads)


def parse(model: Model, names: pa.Array, *, threads: int | None = None) -> pa.Array:
    """Names that will be compared many times, parsed once. The result serves only this model and process."""
    return parsed_names(Job(model, threads=threads), names)


def script(model: Model, names: Names, *, threads: int | None = None) -> Rows:
    return _run(model, lib.TER_SCRIPT, np.uint8, (names,), threads)


def keys(model: Model, names: Names, *, threads: int | None = None) -> Rows:
    return _run(model, lib.TER_KEYS, np.int64, (names,), threads)


def skeleton(model: Model, words: Names, *, threads: int | None = None) -> Rows:
    """Each word's likeliest class string, four bits a class with the first lowest."""
    return _run(model, lib.TER_SKELETONS, SKELETON, (words,), threads)


def sketch_hashes(model: Model, names: Names, *, threads: int | None = None) -> Rows:
    """The hashes that the sketches of a name's words sum over."""
    return _run(model, lib.TER_SKETCH_HASHES, np.uint32, (names,), threads)


def sim(model: Model, a: Names, b: Names, *, threads: int | None = None, threshold: float = 0) -> Rows:
    """A score under the threshold may come out lower, and sooner."""
    return _run(model, lib.TER_SIM, np.float64, (a, b), threads, threshold)


def sim_of_rows(
    model: Model, left: Picked, right: Picked, threshold: float, *, threads: int | None = None
) -> NDArray[np.float64]:
    """Scores each left name against its run of right ones. A score under the threshold may come out lower."""
    columns, scores = [Column(side.values) for side in (left, right)], np.empty(len(left))
    rows = [np.ascontiguousarray(side.rows, np.uint32) for side in (left, right)]

    def score(span: tuple[int, int]) -> None:
        some = slice(*span)
        pairs = *(each.pointer for each in columns), *(pointer("uint32_t", each[some]) for each in rows)
        with borrowed_scratch() as scratch:
            out = pointer("double", scores[some])
            lib.ter_sim_pairs(handle_of(model), *pairs, len(out), threshold, scratch, out)

    list(in_parallel(score, ranges(len(left), _ROWS_PER_CALL), threads))
    return scores


def weight(model: Model, a: Names, b: Names, *, threads: int | None = None) -> Rows:
    return _run(model, lib.TER_WEIGHT, np.float64, (a, b), threads)


def have_other_syllables(model: Model, a: Names, b: Names, *, threads: int | None = None) -> Rows:
    return _run(model, lib.TER_OTHER_SYLLABLES, np.bool_, (a, b), threads)


def distance(model: Model, a: Names, b: Names, *, threads: int | None = None) -> Rows:
    return _run(model, lib.TER_DISTANCE_OF, np.float64, (a, b), threads)


def explain(model: Model, a: Names, b: Names, *, threads: int | None = None) -> Rows:
    return _run(model, lib.TER_EXPLANATION, np.uint8, (a, b), threads)


def steps(model: Model, a: Names, b: Names, *, threads: int | None = None) -> Rows:
    """The alignment behind the distance, as STEP records."""
    return _run(model, lib.TER_STEPS, STEP, (a, b), threads)


def word_pairs(model: Model, a: Names, b: Names, *, threads: int | None = None) -> Rows:
    """The paired words and then the unpaired ones, as WORD_PAIR records."""
    return _run(model, lib.TER_WORD_PAIRS, WORD_PAIR, (a, b), threads)


def _feature_rows(model: Model, operation: int, width: int, names: tuple[Names, Names]) -> Rows:
    rows = _run(model, operation, np.float32, names, None)
    return Rows(rows.values.reshape(-1, width), rows.counts // np.int32(width), rows.statuses)


def features(model: Model, a: Names, b: Names) -> Rows:
    """The name network's inputs: a row for each pair of words and unpaired word, if the points count."""
    return _feature_rows(model, lib.TER_FEATURE_ROWS, FEATURE_COUNT, (a, b))


def sameness_features(model: Model, a: Names, b: Names) -> Rows:
    """The word network's inputs: a row for each pair of words."""
    return _feature_rows(model, lib.TER_SAMENESS_ROWS, SAMENESS_FEATURE_COUNT, (a, b))


def weight_features(model: Model, a: Names, b: Names) -> Rows:
    return _feature_rows(model, lib.TER_WEIGHT_ROW, WEIGHT_FEATURE_COUNT, (a, b))


def sameness_input(name: str) -> int:
    """The place of one of the word network's inputs, by its name in csrc/model/inputs.h."""
    return int(getattr(lib, f"TER_SAMENESS_{name.upper()}"))
