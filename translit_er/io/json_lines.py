"""Reads JSON Lines. A column keeps its values' type, and is JSON text where no Arrow type would."""

import json
import math
from array import array
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

import pyarrow as pa

from translit_er.columns.headings import shortened
from translit_er.errors import InputError
from translit_er.io.delimited import lines_of
from translit_er.io.limits import MOST_ROW_BYTES, check_size, check_width, long_row
from translit_er.io.places import PlacedTable, Places

_BYTES_OF_A_REFERENCE = 8
_INT64 = range(-(2**63), 2**63)


class _Number(str):
    """A number as it was written."""

    def is_int64(self) -> bool:
        return self.lstrip("-").isdigit() and len(self) <= len(str(_INT64.start)) and int(self) in _INT64

    def is_double(self) -> bool:
        return math.isfinite(number := float(self)) and Decimal(repr(number)) == Decimal(self)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(values := dict(pairs)) < len(pairs):
        raise ValueError("a key occurs twice")
    return values


# Python writes NaN for a missing value, though JSON has no such word.
_DECODER = json.JSONDecoder(
    parse_int=_Number,
    parse_float=_Number,
    parse_constant=lambda word: None if word == "NaN" else word,
    object_pairs_hook=_object,
)


def _as_json(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ",".join(f"{_as_json(key)}:{_as_json(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ",".join(map(_as_json, value)) + "]"
    return value if isinstance(value, _Number) else json.dumps(value, ensure_ascii=False)


def _column(values: list[Any]) -> pa.Array:
    present = [value for value in values if value is not None]
    kinds = set(map(type, present))
    if kinds == {bool}:
        return pa.array(values, pa.bool_())
    if kinds == {_Number}:
        for fits, kind in ((_Number.is_int64, pa.int64()), (_Number.is_double, pa.float64())):
            if all(map(fits, present)):
                return pa.array(values, pa.string()).cast(kind)
    elif kinds <= {str}:
        return pa.array(values, pa.string())
    texts = pa.array([None if value is None else _as_json(value) for value in values], pa.string())
    return pa.ExtensionArray.from_storage(pa.json_(), texts)


def objects_of(utf8: bytes, source: str, first_line: int = 1) -> Iterator[tuple[int, dict[str, Any]]]:
    for number, line in enumerate(lines_of(utf8), first_line):
        if len(line) > MOST_ROW_BYTES:
            raise long_row(f"{source}, line {number}, has")
        if line.strip():
            try:
                row = _DECODER.decode(line)
            except ValueError as error:
                cause = error.msg if isinstance(error, json.JSONDecodeError) else error
                raise InputError(
                    f"{source}, line {number}, is not valid JSON Lines, one object a line: {cause}"
                ) from None
            if not isinstance(row, dict):
                raise InputError(
                    f"{source}, line {number}, is not JSON Lines of objects: {shortened(line.strip())}"
                )
            yield number, row


def _columns(utf8: bytes, source: str, first_line: int) -> tuple[dict[str, list[Any]], Sequence[int]]:
    """Each column up to its last value, and the line of each row."""
    columns: dict[str, list[Any]] = {}
    lines = array("I")
    for count, (line, row) in enumerate(objects_of(utf8, source, first_line), 1):
        lines.append(line)
        for key, value in row.items():
            column = columns.setdefault(key, [])
            column += [None] * (count - 1 - len(column))
            column.append(value)
        check_width(len(columns), source)
        check_size(count * len(columns) * _BYTES_OF_A_REFERENCE, source)
    return columns, lines


def read_json_lines(utf8: bytes, source: str, first_line: int = 1) -> PlacedTable:
    try:
        columns, lines = _columns(utf8, source, first_line)
        if not columns:
            raise InputError(f"{source} is empty")
        whole = {key: _column(each + [None] * (len(lines) - len(each))) for key, each in columns.items()}
        return PlacedTable(pa.table(whole), Places(source, "line", lines))
    except RecursionError:
        raise InputError(f"{source} has a value that is nested too deeply") from None
    except UnicodeEncodeError as error:
        raise InputError(f"{source} has half of a surrogate pair: {shortened(error.object)!r}") from None
