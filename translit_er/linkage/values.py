"""Normalises must-agree values, so that one value is one text, and warns of those that cannot agree."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import TypeAlias

import pyarrow as pa
import pyarrow.compute as pc

from translit_er.columns.arrow import column_of, plain
from translit_er.columns.headings import Headings, as_headings, shortened
from translit_er.columns.texts import column_as_text
from translit_er.columns.zones import has_a_zone, local_midnights
from translit_er.errors import AboutRows, InputError, warn
from translit_er.graph import Integers
from translit_er.kernel.values import (
    Orders,
    ParsedDate,
    Values,
    encoded,
    normal_forms,
    placeholders_in,
    read,
    settle_orders,
)
from translit_er.linkage import dates, placeholders
from translit_er.linkage.alternatives import DATE, is_a_date, parts_of

# One column's values in each table.
BySide: TypeAlias = Mapping["Side", pa.Array]

_NUMBER = re.compile(r"[+-]?\d{1,40}(?:\.\d{0,40})?")


@dataclass(frozen=True)
class Side:
    """What to call a table in messages, and the order of its dates if the user gave one."""

    role: str
    date_order: str | None
    argument: str = "date_order"
    # "left" or "right", in a link.
    hand: str = ""

    def __post_init__(self) -> None:
        if self.date_order not in (None, *dates.ORDERS):
            raise InputError(f"{self.argument} is one of {', '.join(dates.ORDERS)}, not {self.date_order!r}")


@dataclass(frozen=True)
class Column:
    heading: str
    side: Side
    use: str = "must_agree"

    def __str__(self) -> str:
        return f'the column "{self.heading}" of {self.side.role}'

    @property
    def option(self) -> str:
        return f"--{self.side.argument.replace('_', '-')} ({self.side.argument} in Python)"


def sides_of_link(kind: str, date_order: str | None, right_date_order: str | None) -> tuple[Side, Side]:
    left = Side(f"the left {kind}", date_order, hand="left")
    return left, Side(f"the right {kind}", right_date_order or date_order, "right_date_order", "right")


def _placed(message: str, value: str, columns: BySide | None) -> str:
    """With the first row that has the value, where the whole columns are at hand."""
    for side, values in (columns or {}).items():
        if (row := pc.index(values, value).as_py()) >= 0:
            return AboutRows([row], after=f": {message}", side=side.hand)
    return message


def _texts(values: pa.ChunkedArray, column: Column) -> pa.ChunkedArray:
    if pa.types.is_nested(values.type):
        raise InputError(f"{column} holds {values.type}, which {column.use} cannot compare")
    if pa.types.is_floating(plain(values[:0]).type):
        values = pc.if_else(pc.is_nan(plain(values)), None, plain(values))
    texts = column_as_text(values, column.heading)
    if has_a_zone(plain(values[:0]).type):
        # A date that gained a time zone would be the day before in UTC.
        midnights = pa.chunked_array([local_midnights(plain(values).combine_chunks())])
        return pc.coalesce(column_as_text(midnights, column.heading), texts)
    return texts


def witnesses(values: pa.ChunkedArray, column: Column) -> list[str]:
    """A few of the values, from which `settled_orders` learns all that it would from the whole column."""
    examples: dict[object, str] = {}
    for text in _texts(values, column).unique().drop_null().to_pylist():
        if isinstance(parsed := read(text), ParsedDate):
            meanings = list(parsed.by_order.values())
            kind: object = parsed.form, *parsed.by_order, *map(meanings.index, meanings)
        else:
            kind = parsed and _kind(parsed)
        examples[kind] = min(text, examples.get(kind, text))
    return sorted(examples.values())


def settled_orders(
    texts: Sequence[str] | pa.Array, column: Column, rows: pa.ChunkedArray | None = None
) -> Orders:
    """With the text of all `rows`, an error names the row."""
    order = column.side.date_order
    if isinstance(found := settle_orders(pa.array(texts, pa.large_string()), order), Orders):
        return found
    choices = " or ".join(f"{date} ({each})" for each, date in found.choices.items())
    cause = (
        f"is no date in the order {order}: see {column.option}"
        if order
        else f"could be {choices}. Say which with {column.option}."
    )
    columns = None if rows is None else {column.side: rows}
    raise InputError(_placed(f'{column} has "{found.text}", which {cause}', found.text, columns))


def normalised(values: pa.ChunkedArray, column: Column, orders: Orders | None = None) -> pa.Array:
    """Each value as its one text. Blank text and NaN are null. `orders` is for a part of a column."""
    texts = _texts(values, column)
    distinct = texts.unique()
    forms = normal_forms(distinct, orders or settled_orders(distinct, column, texts))
    return forms.take(pc.index_in(texts, distinct).combine_chunks())


def _kind(value: str) -> str:
    parts = parts_of(value)
    if parts.text != DATE and is_a_date(value):
        return "vague"
    if parts.month and "-" in value:
        return "date"
    return "year" if parts.century else "number" if _NUMBER.fullmatch(value) else "text"


def _examples(values: Iterable[str | None]) -> dict[str, str]:
    """A vague date is at home among dates and among years."""
    examples = {_kind(value): value for value in sorted(filter(None, values), reverse=True)}
    return {kind: value for kind, value in examples.items() if kind != "vague"}


def _warn_of(heading: str, usual: str, odd: str, columns: BySide | None) -> None:
    message = (
        f'the column "{heading}" has values such as {usual}, and "{shortened(odd)}" is not of their kind.'
        " Such a value agrees only with itself."
    )
    warn(_placed(message, odd, columns))


def _odd_one(examples: Mapping[str, str]) -> str | None:
    return examples.get("text") or examples.get("number")


def warn_of_unlike_values(
    heading: str, values: Iterable[str | None], others: Iterable[str | None], columns: BySide | None = None
) -> None:
    """Where one table's normalised values cannot agree with another's, and they alone do not show it."""
    ours, theirs = _examples(values), _examples(others)
    if "date" not in ours and (odd := _odd_one(ours)) and theirs:
        if "date" in theirs:
            _warn_of(heading, theirs["date"], odd, columns)
        elif (ours.keys() == {"text"} and "text" not in theirs) or (*ours, *theirs) == ("number", "year"):
            _warn_of(heading, min(theirs.values()), odd, columns)


def warn_of_odd_values(
    heading: str, sides: Sequence[Iterable[str | None]], columns: BySide | None = None
) -> None:
    """A value that is no date keeps its row apart from all that have one, and a user should know."""
    examples = [_examples(side) for side in sides]
    for ours in examples:
        if "date" in ours and (odd := _odd_one(ours)):
            _warn_of(heading, ours["date"], odd, columns)
        elif ours.keys() == {"year", "text"}:
            _warn_of(heading, ours["year"], ours["text"], columns)
    for ours, theirs in permutations(examples, 2):
        warn_of_unlike_values(heading, ours.values(), theirs.values(), columns)


def warn_of_placeholder(heading: str, value: str, columns: BySide | None = None) -> None:
    message = (
        f'the column "{heading}" has "{value}" for far more names than its other values.'
        " It is taken for a placeholder, and counts as no value."
    )
    warn(_placed(message, value, columns))


def normalised_columns(tables: Mapping[Side, pa.Table], must_agree: Headings | None) -> dict[str, BySide]:
    """For each must-agree column, its normalised values in each table."""
    return {
        heading: {
            side: normalised(column_of(table, heading, side.role), Column(heading, side))
            for side, table in tables.items()
        }
        for heading in as_headings(must_agree, "must_agree")
    }


def warn_of_column(heading: str, columns: BySide, set_aside: Collection[str]) -> None:
    """Of those placeholders that it has, and of odd values among the rest."""
    distinct = [set(values.unique().to_pylist()) for values in columns.values()]
    for value in sorted(set().union(*distinct).intersection(set_aside)):
        warn_of_placeholder(heading, value, columns)
    warn_of_odd_values(heading, [values.difference(set_aside) for values in distinct], columns)


def values_of(columns: Mapping[str, BySide], names_of_rows: Sequence[Integers]) -> Values:
    """For the tables' rows, end to end. A placeholder that one table shows is one in all of them."""
    joined = []
    for heading, by_side in columns.items():
        found: set[str] = set().union(*map(placeholders_in, by_side.values(), names_of_rows))
        warn_of_column(heading, by_side, found)
        joined.append(placeholders.without(found, pa.concat_arrays(list(by_side.values()))))
    return encoded(joined, sum(map(len, names_of_rows)))
