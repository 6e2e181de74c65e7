"""The kernel's reading of must-agree values."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from translit_er.graph import Integers
from translit_er.kernel._native import ffi, lib
from translit_er.kernel.columns import Column, pointer
from translit_er.kernel.job import Job, numbers, viewed

MISSING = -1
VALUE_PARTS: int = lib.TER_VALUE_PARTS
COMMONEST_VALUES: int = lib.TER_COMMONEST_VALUES
_ORDERS = [str(ffi.string(each), "ascii") for each in lib.TER_ORDER_NAMES]


@dataclass(frozen=True)
class Values:
    """Must-agree values. `codes` has a number or MISSING for each row and column, as `ter_values` has.

    `bits` has for each code how much it tells to share that value, and a last 0 for MISSING.
    """

    codes: NDArray[np.int32]
    starts: Integers
    alternatives: NDArray[np.int32]
    bits: NDArray[np.float64]

    def take(self, rows: Integers | slice) -> Self:
        return replace(self, codes=self.codes[rows])

    def followed_by(self, other: Self) -> Self:
        """Both have to be taken from the same `Values`."""
        return replace(self, codes=np.vstack([self.codes, other.codes]))

    def lent_to(self, job: Job) -> Any:
        """As a `ter_values`."""
        alternatives = pointer("ter_alternative", np.ascontiguousarray(self.alternatives, np.int32))
        arrays = job.lend(self.codes, np.int32), job.lend(self.starts, np.uint32), job.keep(alternatives)
        return job.new(
            "ter_values", [*self.codes.shape, *arrays, job.lend(self.bits, np.float64), len(self.bits) - 1]
        )


class ParsedDate(NamedTuple):
    """A date under each order that fits it. Dates of one `form` are taken to share their order."""

    by_order: dict[str, str]
    form: int


class Orders(NamedTuple):
    """A column's `ter_date_orders`."""

    stated: int
    by_form: tuple[int, ...]


# Each date takes the first order that fits it.
UNSETTLED = Orders(lib.TER_ORDERS, (0,) * lib.TER_DATE_FORMS)


class UnclearDate(NamedTuple):
    text: str
    choices: dict[str, str]


def _text(text: str) -> list[Any]:
    """The fields of a `ter_text`. They hold its memory."""
    return [ffi.from_buffer(content := text.encode()), len(content)]


class _Reader(threading.local):
    def __init__(self) -> None:
        self.job = Job()
        self.pointer = self.job.new("ter_value_reader", [self.job.handle])

    def ask(self, function: Any, value: str, *results: Any) -> Any:
        result = function(self.pointer, _text(value), *results)
        try:
            self.job.check()
        except BaseException:
            _Reader.__init__(self)
            raise
        return result


_reader = _Reader()


def _string(text: Any) -> str:
    return str(ffi.buffer(text.bytes, text.size), "utf-8")


def _by_order(date: Any) -> dict[str, str]:
    meanings = (str(ffi.string(each), "ascii") for each in date.by_order)
    return {order: meaning for order, meaning in zip(_ORDERS, meanings, strict=True) if meaning}


def read(written: str) -> str | ParsedDate | None:
    """A date, or other text in its tidy form, or no value."""
    text, date = ffi.new("ter_text *"), ffi.new("ter_date *")
    kind = _reader.ask(lib.ter_value_read, written, text, date)
    if kind == lib.TER_DATE_VALUE:
        return ParsedDate(_by_order(date), date.form)
    return _string(text) if kind == lib.TER_PLAIN_VALUE else None


def is_spreadsheet_error(text: str) -> bool:
    return bool(lib.ter_is_spreadsheet_error(_text(text)))


def settle_orders(texts: pa.Array, stated: str | None) -> Orders | UnclearDate:
    column, unclear = Column(texts), ffi.new("ter_unclear_date *")
    order = _ORDERS.index(stated) if stated else lib.TER_ORDERS
    found = Job().run(lib.ter_settle_orders, column.pointer, len(texts), order, unclear)
    if unclear.is_found:
        return UnclearDate(texts[unclear.row].as_py(), _by_order(unclear.choices))
    return Orders(order, tuple(found.by_form))


def _column_of(job: Job, texts: Any) -> pa.Array:
    return job.texts(lib.ter_texts_column(texts), texts.count, pa.large_string())


def normal_forms(texts: pa.Array, orders: Orders) -> pa.Array:
    job, column = Job(), Column(texts)
    forms = job.run(lib.ter_normal_forms, column.pointer, len(texts), job.new("ter_date_orders", orders))
    return _column_of(job, ffi.addressof(forms))


def meaning_of(value: str) -> str:
    """The same for normalised values that mean the same. csrc/values/meaning.h tells how it is spelled."""
    return _string(_reader.ask(lib.ter_meaning_of, value))


def plain_meaning_of(value: str) -> str:
    return _string(_reader.ask(lib.ter_plain_meaning_of, value))


def bits_of(meaning: str) -> int:
    return int(lib.ter_bits_of(_text(meaning)))


def _bits(memory: Any, count: int) -> NDArray[np.float64]:
    return np.append(viewed(memory, count, np.float64), 0)


def encoded(columns: Sequence[pa.Array], count: int) -> Values:
    """Numbers the values of normalised columns in sorted order. Those that mean the same get one code."""
    job, held = Job(), list(map(Column, columns))
    found = job.run(lib.ter_encode_values, [each.pointer[0] for each in held], len(held), count)
    starts = numbers(found.starts, found.value_count + 1, np.uint32)
    return Values(
        viewed(found.codes, count * len(held), np.int32).reshape(count, len(held)).copy(),
        starts,
        viewed(found.alternatives, starts[-1] * VALUE_PARTS, np.int32).reshape(-1, VALUE_PARTS).copy(),
        _bits(found.bits, found.value_count),
    )


def needs_rarity(columns: int) -> bool:
    return bool(lib.ter_needs_rarity(columns))


def by_rarity(values: Values, row_counts: Integers, totals: Integers) -> Values:
    """With the bits that the two tables' counts give each value.

    `row_counts` has, for each row and column, how many rows have that value. `totals` has how many have any.
    """
    job, by_code = Job(), np.zeros(len(values.bits), np.int64)
    by_code[values.codes] = row_counts
    counts = job.lend(by_code, np.int64), job.lend(totals, np.int64)
    bits = job.run(lib.ter_bits_by_rarity, values.lent_to(job), *counts)
    return replace(values, bits=_bits(bits, len(values.bits) - 1))


def by_own_rarity(values: Values, name_of_row: Integers) -> Values:
    """For values that are all in memory."""
    job = Job()
    bits = job.run(lib.ter_bits_by_own_rarity, values.lent_to(job), job.lend(name_of_row, np.int32))
    return replace(values, bits=_bits(bits, len(values.bits) - 1))


def looks_like_placeholder(value: str) -> bool:
    return bool(_reader.ask(lib.ter_looks_like_placeholder, value))


def means_unknown(value: str) -> bool:
    """Whatever its count. A number or a short code may be a true value, and so may 1 January."""
    return bool(_reader.ask(lib.ter_means_unknown, value))


def least_names_of_placeholder(name_counts: list[int]) -> int:
    return int(lib.ter_least_names_of_placeholder(name_counts, len(name_counts)))


def placeholders_in(values: pa.Array, name_of_row: Integers) -> list[str]:
    job, column, found = Job(), Column(values), ffi.new("ter_texts *")
    job.run(lib.ter_find_placeholders, column.pointer, job.lend(name_of_row, np.int32), len(values), found)
    return list(_column_of(job, found).to_pylist())
