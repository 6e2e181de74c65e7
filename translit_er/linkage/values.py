"""Normalises must-agree values, so that one value is one text, and warns of those that cannot agree."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import permutations
from typing import TypeAlias

import pyarrow as pa
import pyarrow.compute as pc

from translit_er.columns.arrow import column_of, nulled, plain
from translit_er.columns.formulas import are_errors
from translit_er.columns.headings import Headings, as_headings, shortened
from translit_er.columns.texts import column_as_text
from translit_er.columns.zones import has_a_zone, local_midnights
from translit_er.errors import AboutRows, InputError, warn
from translit_er.graph import Integers
from translit_er.kernel.forest import Values
from translit_er.linkage import dates, placeholders, vague_dates
from translit_er.linkage.alternatives import DATE, encoded, parts_of

# For each form of date, the orders that it may have in one column.
Orders: TypeAlias = Mapping[str, set[str]]
# One column's values in each table.
BySide: TypeAlias = Mapping["Side", pa.Array]

_NUMBER = re.compile(r"[+-]?\d{1,40}(?:\.\d{0,40})?")
# Only as programs write it, since 12E4 may be a code.
_EXPONENT = re.compile(r"-?\d(?:\.\d{1,40}e[+-]?|e[+-])\d\d?", re.IGNORECASE)
_MONTH_AND_YEAR = re.compile(r"(?:0[1-9]|1[0-2])\.(?:1[89]|20)\d\d")
_YEAR_LAST = re.compile(r"(?<![\d./-])\d\d?([./-])\d\d?\1\d{4}\b")
_NO_DATE = re.compile(r"0000-00-00(?: 00:00:00)?|00[./]00[./]0000")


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


def _tidy(text: str) -> str:
    if not text.isascii():
        letters = (each for each in unicodedata.normalize("NFKC", text) if unicodedata.category(each) != "Cf")
        text = "".join(str(int(each)) if each.isdecimal() else each for each in letters)
        text = re.sub("[\u2010-\u2015\u2212]", "-", text)
    return " ".join(text.replace("\0", " ").split())


def _as_number(text: str) -> str | None:
    """1867.0 and 01867 are what 1867 becomes in other programs."""
    if (_NUMBER.fullmatch(text) and not _MONTH_AND_YEAR.fullmatch(text)) or _EXPONENT.fullmatch(text):
        digits = f"{Decimal(text):f}"
        return digits.rstrip("0").rstrip(".") if "." in digits else digits
    return None


def _parsed(text: str) -> str | dates.ParsedDate | None:
    if not (text := _tidy(text)) or _NO_DATE.fullmatch(text):
        return None
    return _as_number(text) or dates.parse(text) or text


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
    return nulled(are_errors(texts), texts)


def _distinct(texts: pa.ChunkedArray) -> list[str]:
    return list(texts.unique().drop_null().to_pylist())


def _is_ambiguous(by_order: Mapping[str, str]) -> bool:
    return len(set(by_order.values())) > 1


def _witnesses(found: Mapping[str, str | dates.ParsedDate | None]) -> list[str]:
    examples: dict[object, str] = {}
    for text, parsed in found.items():
        if isinstance(parsed, dates.ParsedDate):
            normal_forms = list(parsed.by_order.values())
            kind: object = parsed.form, *parsed.by_order, *map(normal_forms.index, normal_forms)
        else:
            kind = parsed and _kind(parsed)
        examples[kind] = min(text, examples.get(kind, text))
    return sorted(examples.values())


def witnesses(values: pa.ChunkedArray, column: Column) -> list[str]:
    """A few of the values, from which `settled_orders` learns all that it would from the whole column."""
    return _witnesses({text: _parsed(text) for text in _distinct(_texts(values, column))})


def _orders_of_form(
    found: Mapping[str, dates.ParsedDate], column: Column, rows: pa.ChunkedArray | None
) -> set[str]:
    """What the user says, or else what all dates of the form allow. With points, the day goes first."""
    unclear = {text: each.by_order for text, each in found.items() if _is_ambiguous(each.by_order)}
    common = set(dates.ORDERS).intersection(*(each.by_order for each in found.values()))

    def refusal(text: str, cause: str) -> InputError:
        columns = None if rows is None else {column.side: rows}
        return InputError(_placed(f'{column} has "{text}", which {cause}', text, columns))

    if not unclear:
        return common or set(dates.ORDERS)
    if order := column.side.date_order:
        # In a column of several orders, a date that fits one order keeps it.
        misfits = [text for text in (found if common else unclear) if order not in found[text].by_order]
        if misfits:
            raise refusal(min(misfits), f"is no date in the order {order}: see {column.option}")
        return {order}
    if "dmy" in common and next(iter(found.values())).form.startswith("."):
        return {"dmy"}
    for text, by_order in sorted(unclear.items()):
        choices = {order: date for order, date in by_order.items() if order in common or not common}
        if _is_ambiguous(choices):
            listed = " or ".join(f"{date} ({order})" for order, date in choices.items())
            raise refusal(text, f"could be {listed}. Say which with {column.option}.")
    return common


def settled_orders(texts: Iterable[str], column: Column, rows: pa.ChunkedArray | None = None) -> Orders:
    """With the text of all `rows`, an error names the row."""
    by_form: dict[str, dict[str, dates.ParsedDate]] = {}
    for text in texts:
        if isinstance(parsed := _parsed(text), dates.ParsedDate):
            by_form.setdefault(parsed.form, {})[text] = parsed
    return {form: _orders_of_form(found, column, rows) for form, found in by_form.items()}


def _in_order(vague: str, column: Column, orders: Orders) -> str:
    """A vague date keeps its text, but for the dates in it whose order of day and month is settled."""

    def settled(date: re.Match[str]) -> str:
        if not (parsed := dates.parse(date[0])):
            return date[0]
        order = column.side.date_order or ("dmy" if "." in date[0] else None)
        allowed = {order} if order else orders.get(parsed.form, dates.ORDERS)
        meanings = {meaning for each, meaning in parsed.by_order.items() if each in allowed}
        return min(meanings) if len(meanings) == 1 and _is_ambiguous(parsed.by_order) else date[0]

    return (
        _YEAR_LAST.sub(settled, vague)
        if _YEAR_LAST.search(vague) and vague_dates.allowed_by(vague)
        else vague
    )


def _chosen(parsed: str | dates.ParsedDate | None, column: Column, orders: Orders) -> str | None:
    if not isinstance(parsed, dates.ParsedDate):
        return parsed and _in_order(parsed, column, orders)
    by_order = parsed.by_order
    return by_order[min(by_order.keys() & orders.get(parsed.form, set()) or by_order)]


def normalised(values: pa.ChunkedArray, column: Column, orders: Orders | None = None) -> pa.Array:
    """Each value as its one text. Blank text and NaN are null. `orders` is for a part of a column."""
    texts = _texts(values, column)
    found = {text: _parsed(text) for text in _distinct(texts)}
    if orders is None:
        orders = settled_orders(_witnesses(found), column, texts)
    normal_forms = pa.array([_chosen(parsed, column, orders) for parsed in found.values()], pa.large_string())
    return normal_forms.take(pc.index_in(texts, pa.array(found, pa.large_string())).combine_chunks())


def _kind(value: str) -> str:
    parts = parts_of(value)
    if parts.text != DATE and vague_dates.allowed_by(value):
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
        found: set[str] = set().union(*map(placeholders.in_column, by_side.values(), names_of_rows))
        warn_of_column(heading, by_side, found)
        joined.append(placeholders.without(found, pa.concat_arrays(list(by_side.values()))))
    return encoded(joined, sum(map(len, names_of_rows)))
