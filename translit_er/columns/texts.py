"""Any Arrow column as text, in a spelling that stores rely on: to change it takes a migration."""

import json
import re
from decimal import Decimal
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from translit_er.columns.arrow import plain, without_json_quotes
from translit_er.errors import InputError

# How Arrow spells DuckDB's infinite dates and times.
_INFINITY = rf"^<value out of range: (-?)(?:{2**31 - 1}|{2**63 - 1})>$"

# How many digits of a second each of Arrow's units has, from the coarsest.
UNIT_DIGITS = {"s": 0, "ms": 3, "us": 6, "ns": 9}

DURATION = re.compile(r"PT(-?[0-9]+(?:\.[0-9]+)?)S")


def duration_text(count: int, unit: str) -> str:
    return f"PT{Decimal(count).scaleb(-UNIT_DIGITS[unit]).normalize():f}S"


def duration_count(text: str, unit: str) -> str:
    """The bare number of the unit, which is how format 1 of the store spells a duration. Other text stays."""
    found = DURATION.fullmatch(text)
    return f"{Decimal(found[1]).scaleb(UNIT_DIGITS[unit]):f}" if found else text


def is_binary(kind: pa.DataType) -> bool:
    tests = pa.types.is_binary, pa.types.is_large_binary, pa.types.is_fixed_size_binary
    return any(test(kind) for test in tests)


def _spelled(value: Any) -> str:
    if isinstance(value, list | dict):
        return json.dumps(value, ensure_ascii=False, default=_spelled)
    if isinstance(value, pa.MonthDayNano):
        return f"P{value.months}M{value.days}DT{Decimal(value.nanoseconds).scaleb(-9).normalize():f}S"
    return value.hex() if isinstance(value, bytes) else str(value)


def _time_as_text(column: pa.ChunkedArray) -> pa.ChunkedArray:
    """In UTC, since Arrow drops the seconds of an old zone's offset, and a session's zone may change."""
    if pa.types.is_duration(column.type):
        counts, unit = column.cast(pa.int64()).to_pylist(), column.type.unit
        texts = [None if count is None else duration_text(count, unit) for count in counts]
        return pa.chunked_array([texts], pa.large_string())
    if pa.types.is_timestamp(column.type) and column.type.tz:
        # With a zone, Arrow would also wrap an infinite time around.
        texts = _time_as_text(column.cast(pa.timestamp(column.type.unit)))
        return pc.replace_substring_regex(texts, r"\d$", r"\0Z")
    return pc.replace_substring_regex(column.cast(pa.large_string()), _INFINITY, r"\1infinity")


def _as_text(column: pa.ChunkedArray) -> pa.ChunkedArray:
    if not isinstance(column.type, pa.UuidType):
        column = plain(without_json_quotes(column))
        if (
            not is_binary(column.type)
            and not pa.types.is_nested(column.type)
            and not pa.types.is_interval(column.type)
        ):
            column.validate(full=True)
            return (
                _time_as_text(column) if pa.types.is_temporal(column.type) else column.cast(pa.large_string())
            )
    return pa.chunked_array(
        [[None if value is None else _spelled(value) for value in column.to_pylist()]], pa.large_string()
    )


def column_as_text(column: pa.ChunkedArray, heading: str) -> pa.ChunkedArray:
    try:
        return _as_text(column)
    except (pa.ArrowException, ValueError, OverflowError) as error:
        raise InputError(f'cannot read the column "{heading}", which holds {column.type}: {error}') from error
