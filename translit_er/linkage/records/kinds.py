"""Turns the columns that a user names as evidence into fields, and says what is wrong with any."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from translit_er.columns.headings import Headings, as_headings, shortened
from translit_er.errors import InputError, warn
from translit_er.graph import Integers
from translit_er.kernel.values import MISSING, means_unknown, placeholders_in
from translit_er.linkage import placeholders
from translit_er.linkage.alternatives import is_a_date
from translit_er.linkage.matches import Matcher
from translit_er.linkage.records.date_field import DateField
from translit_er.linkage.records.value_fields import (
    CategoryField,
    IdField,
    TextField,
    ValueField,
    country_of,
    is_phone_number,
    sex_of,
)
from translit_er.linkage.values import BySide, warn_of_placeholder

# Columns, or each column's kind. None is for a kind that is to be guessed.
Evidence: TypeAlias = Headings | Mapping[str, str | None]

KINDS: dict[str, type[ValueField]] = {
    each.kind: each for each in (DateField, IdField, CategoryField, TextField)
}

_VALUES_LOOKED_AT = 500
_MOST_CATEGORIES = 30
_ROWS_FOR_A_CATEGORY = 5
_FEWEST_FOR_UNIQUE = 50


def stated_kinds(evidence: Evidence | None, argument: str = "evidence") -> dict[str, str | None]:
    headings = as_headings(list(evidence) if isinstance(evidence, Mapping) else evidence, argument)
    kinds = dict(evidence) if isinstance(evidence, Mapping) else dict.fromkeys(headings)
    for heading, kind in kinds.items():
        if kind not in (None, *KINDS):
            raise InputError(f'the kind of the column "{heading}" is one of {", ".join(KINDS)}, not {kind!r}')
    return kinds


def guessed_kind(values: pa.Array) -> str:
    found = pc.value_counts(values.drop_null())
    found = found.take(pc.sort_indices(found.field("values")))
    rows = len(values) - values.null_count
    # Each row has the same chance to be looked at, in any order of the rows.
    places = np.searchsorted(
        np.cumsum(found.field("counts")), np.linspace(1, rows, min(rows, _VALUES_LOOKED_AT))
    )
    sample = found.field("values").take(np.minimum(places, len(found) - 1)).to_pylist()

    def most(holds: Callable[[str], object], share: float) -> bool:
        return sum(bool(holds(value)) for value in sample) > share * len(sample)

    # A postcode or a house number may look like a year, but not like a recent one.
    if most(lambda value: is_a_date(value) and not (len(value) == 4 and not "1500" < value < "2100"), 0.7):
        return DateField.kind
    if most(sex_of, 0.8) or most(country_of, 0.8):
        return CategoryField.kind
    if len(found) <= min(_MOST_CATEGORIES, rows / _ROWS_FOR_A_CATEGORY):
        return CategoryField.kind
    if most(lambda value: "@" in value or is_phone_number(value) or _is_a_code(value), 0.6):
        return IdField.kind
    return TextField.kind


def _is_a_code(value: str) -> bool:
    """An address has digits too, but also a word."""
    return any(map(str.isdecimal, value)) and not any(
        len(word) > 3 and word.isalpha() for word in value.split()
    )


@dataclass(frozen=True)
class ReadColumn:
    """`set_aside` has its placeholders, and `unread` the other values that the field could not take."""

    field: ValueField
    set_aside: set[str]
    unread: pa.Array

    @property
    def fault(self) -> str | None:
        """Why it tells nothing, if so."""
        keys, counts, rows = self.field.keys, self.field.counts, len(self.field.codes)
        if not keys:
            return "is empty"
        if len(keys) == 1 and counts[0] == rows >= _FEWEST_FOR_UNIQUE:
            return "has one value in every row"
        if len(keys) >= _FEWEST_FOR_UNIQUE and counts.max() == 1 and self.field.kind == IdField.kind:
            return "has another value in every row, as a row's own id has"
        return None

    def warn(self, given: BySide) -> None:
        """Of its faults, and of those among the `given` values. A store has warned of its earlier ones."""
        column, values = f'the column "{self.field.heading}"', pa.concat_arrays(list(given.values()))
        for value in sorted(self.set_aside.intersection(values.unique().to_pylist())):
            warn_of_placeholder(self.field.heading, value, given)
        unread = values.filter(pc.is_in(values, self.unread))
        if self.field.kind == DateField.kind and len(unread):
            example = shortened(pc.min(unread).as_py())
            if len(self.unread) > self.field.counts.sum():
                raise InputError(
                    f'{column} is said to hold dates, but most values are none, such as "{example}"'
                )
            warn(f'{column} has values that are no dates, such as "{example}". They count as no value.')
        if self.fault and len(values):
            warn(f"{column} {self.fault}, so it is not used as evidence")


def read_column(
    matcher: Matcher, heading: str, kind: str | None, by_side: BySide, name_of_row: Integers
) -> ReadColumn:
    """From its normalised values in each table. `name_of_row` is for the tables' rows, end to end."""
    names_of_rows = np.split(name_of_row, np.cumsum(list(map(len, by_side.values())))[:-1])
    found: set[str] = set().union(*map(placeholders_in, by_side.values(), names_of_rows))
    values = pa.concat_arrays(list(by_side.values()))
    # Evidence can do without a true value, so these need not be common.
    unknown = filter(means_unknown, values.unique().drop_null().to_pylist())
    values = placeholders.without(found.union(unknown), values)
    field = KINDS[kind or guessed_kind(values)](heading, values, matcher)
    return ReadColumn(field, found, values.filter(pa.array(field.codes == MISSING)).drop_null())
