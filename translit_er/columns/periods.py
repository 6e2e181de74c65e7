"""pandas' periods and intervals in an Arrow table, where they are bare numbers."""

import json
import re
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa

_PERIOD, _INTERVAL = "pandas.period", "pandas.interval"
_FREQUENCY = re.compile(r"\d*([A-Za-z]+)(?:-(\w+))?")
# NumPy's unit for each frequency, under its old and its new name.
_UNITS = {
    **{each: each for each in ("Y", "M", "D", "h", "s", "ms", "us", "ns")},
    **{"A": "Y", "H": "h", "min": "m", "T": "m", "S": "s", "L": "ms", "U": "us", "N": "ns"},
}
_WEEKDAYS = "SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT"
_BRACKETS = {"left": "[)", "right": "(]", "both": "[]", "neither": "()"}


def _moment(unit: Any, number: int) -> str:
    return str(np.datetime64(number, unit)).replace("T", " ") + (":00" if unit == "h" else "")


def _quarter(number: int) -> str:
    return f"{1970 + number // 4}Q{number % 4 + 1}"


def _week(last_weekday: int, number: int) -> str:
    """Week 1 of those that end on a Sunday ends on 1970-01-04, which is day 3."""
    last = 7 * (number - 1) + 3 + last_weekday
    return f"{_moment('D', last - 6)}/{_moment('D', last)}"


def _interval(brackets: str, ends: dict[str, Any]) -> str:
    return f"{brackets[0]}{ends['left']}, {ends['right']}{brackets[1]}"


def _speller(field: pa.Field) -> Callable[[Any], str] | None:
    """Until pandas has told Arrow of its types, they show only in a field's metadata."""
    kind = field.type.value_type if pa.types.is_dictionary(field.type) else field.type
    metadata = field.metadata or {}
    name = getattr(kind, "extension_name", None) or metadata.get(b"ARROW:extension:name", b"").decode(
        "latin-1"
    )
    if name not in (_PERIOD, _INTERVAL):
        return None
    is_known = isinstance(kind, pa.ExtensionType)
    details = json.loads(
        kind.__arrow_ext_serialize__() if is_known else metadata[b"ARROW:extension:metadata"]
    )
    if name == _INTERVAL:
        return partial(_interval, _BRACKETS[details["closed"]])
    length, end = found.groups() if (found := _FREQUENCY.fullmatch(details["freq"])) else ("", "")
    if length == "W":
        return partial(_week, _WEEKDAYS.index(end))
    return _quarter if length == "Q" else partial(_moment, _UNITS[length]) if length in _UNITS else None


def _stored(values: pa.Array) -> list[Any]:
    values = values.dictionary_decode() if pa.types.is_dictionary(values.type) else values
    return list(getattr(values, "storage", values).to_pylist())


def with_periods_as_text(table: pa.Table) -> pa.Table:
    """As pandas prints them, but without it, since the command line does not import it."""
    for at, field in enumerate(table.schema):
        if spell := _speller(field):
            texts = [
                None if each is None else spell(each) for chunk in table[at].chunks for each in _stored(chunk)
            ]
            # The table's metadata would have pandas read the text as periods.
            table = table.set_column(at, field.name, pa.array(texts, pa.string())).replace_schema_metadata()
    return table
