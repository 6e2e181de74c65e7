"""Spells a column's values for the formats that have fewer types than Arrow."""

import json
import math
from typing import Any

import pyarrow as pa

from translit_er.columns.arrow import is_json, is_text, plain, without_json_quotes
from translit_er.columns.zones import has_a_zone, local_times
from translit_er.errors import InputError


def _spelled(column: pa.Array, expression: str) -> list[str | None]:
    """DuckDB has a sound spelling for every type."""
    import duckdb

    from translit_er.columns.query_rows import leave_the_locale

    try:
        with duckdb.connect(config={"autoinstall_known_extensions": False}) as database:
            leave_the_locale(database)
            cells = database.from_arrow(pa.table({"cell": column})).project(f"{expression}::VARCHAR")
            return [cell for (cell,) in cells.fetchall()]
    except duckdb.Error as error:
        raise InputError(
            f"a column of {column.type} cannot be written as text. Write Parquet instead."
        ) from error


def _offset(seconds: int) -> str:
    """As databases spell it: +01, -03:30 or +00:53:28."""
    minutes, second = divmod(abs(seconds), 60)
    clock = f"{minutes // 60:02}:{minutes % 60:02}:{second:02}"
    return ("-" if seconds < 0 else "+") + clock.removesuffix(":00").removesuffix(":00")


def _in_own_zone(column: pa.Array) -> list[str | None]:
    """In UTC, a date of birth could be the day before. DuckDB would drop the seconds of an old offset."""
    local, offsets = local_times(column)
    return [
        text + _offset(offset) if text and text[-1].isdigit() else text
        for text, offset in zip(_spelled(local, "cell"), offsets.to_pylist(), strict=True)
    ]


def _is_simple(kind: pa.DataType) -> bool:
    return is_text(kind) or pa.types.is_integer(kind) or pa.types.is_null(kind) or kind == pa.float64()


def for_csv(column: pa.Array) -> list[Any]:
    """Text and numbers as they are, and all else as text."""
    column = without_json_quotes(column)
    if _is_simple(column.type):
        return list(column.to_pylist())
    if has_a_zone(plain(column[:0]).type):
        return _in_own_zone(plain(column))
    return _spelled(column, "to_json(cell)" if pa.types.is_nested(column.type) else "cell")


def _json_of(value: object) -> str:
    """JSON has no word for an infinite number, or for NaN."""
    if isinstance(value, float) and not math.isfinite(value):
        value = None if math.isnan(value) else str(value)
    return json.dumps(value, ensure_ascii=False)


def for_json(column: pa.Array) -> list[str]:
    if pa.types.is_floating(column.type) or _is_simple(column.type):
        return list(map(_json_of, column.to_pylist()))
    if has_a_zone(plain(column[:0]).type):
        return list(map(_json_of, _in_own_zone(plain(column))))
    texts = plain(column).to_pylist() if is_json(column.type) else _spelled(column, "to_json(cell)")
    # Within valid JSON, a line break is only white space.
    return [(text or "null").replace("\n", " ").replace("\r", " ") for text in texts]
