"""A pandas frame as an Arrow table, with what Arrow would refuse, change or drop."""

import json
from datetime import date, datetime, time, timedelta
from typing import Any

import numpy as np
import pyarrow as pa

from translit_er.columns.headings import matching

# The columns that dedupe and a store's export add.
_RESERVED = ("person_id", "canonical_name", "score", "ingest_source")
# Among other values, Arrow would take one of these for a number, or a number for one of these.
_EXCLUSIVE = (datetime, date, time, timedelta, bool)


def _text(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, default=str) if isinstance(value, list) else str(value)


def _as_text(values: Any) -> Any:
    return values.astype(object).map(_text).astype(object).where(values.notna(), None)


def _is_mixed(values: Any) -> bool:
    types = set(map(type, values.dropna()))
    types = {bool if each is np.bool_ else each for each in types}
    kinds = {next((kind for kind in _EXCLUSIVE if issubclass(each, kind)), None) for each in types}
    if kinds == {datetime}:
        return len({each.tzinfo is None for each in values.dropna()}) > 1
    return len(kinds) > 1


def _for_arrow(values: Any) -> Any:
    """The series itself, or else its values as pandas prints them."""
    import pandas as pd

    if isinstance(values.dtype, pd.SparseDtype):
        return _for_arrow(values.sparse.to_dense())
    if isinstance(values.dtype, pd.CategoricalDtype):
        categories = pd.Series(values.cat.categories)
        if (usable := _for_arrow(categories)) is categories:
            return values
        return values.cat.rename_categories(list(usable)) if usable.is_unique else _as_text(values)
    if isinstance(values.dtype, pd.PeriodDtype | pd.IntervalDtype) or (
        values.dtype == object and _is_mixed(values)
    ):
        return _as_text(values)
    try:
        pa.array(values, from_pandas=True)
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError, TypeError, OverflowError):
        return _as_text(values)
    return values


def frame_as_table(frame: Any, index: bool) -> pa.Table:
    """Each named level of the index is a column, after the others, unless a column repeats it."""
    usable = frame.copy(deep=False)
    for at, (_, values) in enumerate(frame.items()):
        if (changed := _for_arrow(values)) is not values:
            usable.isetitem(at, changed)
    table = pa.Table.from_pandas(usable, preserve_index=False)
    for level, name in enumerate(frame.index.names):
        if name is None or not index:
            continue
        heading, values = str(name), frame.index.get_level_values(level).to_series().reset_index(drop=True)
        if any(
            str(each) == heading and values.equals(column.reset_index(drop=True))
            for each, column in frame.items()
        ):
            continue
        while matching([*table.column_names, *_RESERVED], heading):
            heading = f"index_{heading}"
        column = pa.array(_for_arrow(values), from_pandas=True)
        table = table.append_column(heading, column) if table.num_columns else pa.table({heading: column})
    return table
