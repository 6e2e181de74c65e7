"""A name's must-agree values: stored as JSON, each in its one spelling."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from translit_er.linkage.values import parts_of, value_codes, warn_of_unlike_values
from translit_er.store.records import to_json
from translit_er.store.rows import Name

NO_VALUES = "{}"

# By column. A person has values that disagree only where a verdict joined them.
Pooled: TypeAlias = dict[str, set[str]]


def values_of_rows(columns: Mapping[str, Sequence[pa.Array]], count: int) -> list[str]:
    """From the spelled columns of one table."""
    if not columns:
        return [NO_VALUES] * count
    rows = pa.table({heading: values for heading, (values,) in sorted(columns.items())}).to_pylist()
    return [to_json({heading: text for heading, text in row.items() if text is not None}) for row in rows]


def codes_of(values: Sequence[str], must_agree: Sequence[str]) -> list[NDArray[np.int32]]:
    parsed = {each: json.loads(each) for each in set(values)}
    return value_codes(
        [pa.array([parsed[each].get(heading) for each in values], pa.string())] for heading in must_agree
    )


def pooled(names: Iterable[Name]) -> Pooled:
    values: Pooled = {}
    for name in names:
        for heading, text in json.loads(name.agree_values).items():
            values.setdefault(heading, set()).add(text)
    return values


def merged(a: Pooled, b: Pooled) -> Pooled:
    return {heading: a.get(heading, set()) | b.get(heading, set()) for heading in a | b}


def fullest(values: Pooled) -> str:
    """One value for each column, as a name would have them."""
    return to_json({heading: max(sorted(texts), key=len) for heading, texts in values.items()})


def _by_part(texts: set[str]) -> list[set[str]]:
    return [set(filter(None, part)) for part in zip(*map(parts_of, texts), strict=True)]


def conflict(a: Pooled, b: Pooled) -> bool:
    return any(
        ours and theirs and ours.isdisjoint(theirs)
        for heading in a.keys() & b.keys()
        for ours, theirs in zip(_by_part(a[heading]), _by_part(b[heading]), strict=True)
    )


def warn_of_odd_new_values(new: Pooled, stored: Pooled) -> None:
    for heading in sorted(new.keys() & stored.keys()):
        warn_of_unlike_values(heading, new[heading], stored[heading])
