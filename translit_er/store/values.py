"""A name's values in the columns that must agree or are evidence. They are stored normalised, as JSON."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa

from translit_er.kernel.forest import Pools
from translit_er.kernel.values import MISSING, Values, bits_of, encoded, meaning_of
from translit_er.linkage.values import warn_of_unlike_values
from translit_er.store.placeholders import Placeholders
from translit_er.store.records import to_json
from translit_er.store.rows import Name

NO_VALUES = "{}"


def values_of_rows(columns: Mapping[str, pa.Array], count: int) -> list[str]:
    """From the normalised columns of one table."""
    if not columns:
        return [NO_VALUES] * count
    rows = pa.table(dict(sorted(columns.items()))).to_pylist()
    return [to_json({heading: text for heading, text in row.items() if text is not None}) for row in rows]


def _cells(stored: str, set_aside: Placeholders) -> dict[str, str]:
    return {
        heading: text
        for heading, text in json.loads(stored).items()
        if text not in set_aside.get(heading, ())
    }


def decoded(stored: Sequence[str], must_agree: Sequence[str], set_aside: Placeholders) -> Values:
    parsed = {each: _cells(each, set_aside) for each in set(stored)}
    columns = [
        pa.array([parsed[each].get(heading) for each in stored], pa.string()) for heading in must_agree
    ]
    return encoded(columns, len(stored))


class PersonValues:
    """The values of some names, and as many empty pools in which to gather those of a person."""

    def __init__(self, names: Sequence[Name], values: Values) -> None:
        self._row_of = {name.name_id: row for row, name in enumerate(names)}
        self._pools = Pools(values.followed_by(replace(values, codes=np.full_like(values.codes, MISSING))))
        self._unused = iter(range(len(names), 2 * len(names)))

    def pooled(self, names: Iterable[Name]) -> int:
        pool = next(self._unused)
        for name in names:
            self.add(pool, name)
        return pool

    def add(self, pool: int, name: Name) -> None:
        self._pools.add(pool, self._row_of[name.name_id])

    def allows(self, pool: int, name: Name) -> bool:
        return self.agree(pool, self._row_of[name.name_id])

    def agree(self, pool: int, other: int) -> bool:
        return self._pools.agree(pool, other)


def _by_column(names: Iterable[Name], set_aside: Placeholders) -> dict[str, set[str]]:
    values: dict[str, set[str]] = {}
    for name in names:
        for heading, text in _cells(name.agree_values, set_aside).items():
            values.setdefault(heading, set()).add(text)
    return values


def fullest(names: Iterable[Name], set_aside: Placeholders) -> str:
    """For each column, the one of their values that tells most, as a name would have them."""
    return to_json(
        {
            heading: max(sorted(texts), key=lambda text: bits_of(meaning_of(text)))
            for heading, texts in _by_column(names, set_aside).items()
        }
    )


def warn_of_odd_new_values(
    new: Iterable[Name], stored: Iterable[Name], must_agree: Sequence[str], set_aside: Placeholders
) -> None:
    ours, theirs = _by_column(new, set_aside), _by_column(stored, set_aside)
    for heading in sorted(ours.keys() & theirs.keys() & set(must_agree)):
        warn_of_unlike_values(heading, ours[heading], theirs[heading])
