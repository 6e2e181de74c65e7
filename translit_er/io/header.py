"""Finds the header among the first rows of a text file or a sheet."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice, zip_longest
from typing import Any, TypeAlias

from translit_er.columns.headings import loose, shortened
from translit_er.errors import InputError
from translit_er.io.layout import NO_HEADER, Layout

# Text, or a sheet's numbers and dates too. An empty cell is "".
Row: TypeAlias = list[Any]

ROWS_SEARCHED = 100
_LINES_OF_A_TITLE = 2


def filled(row: Row) -> int:
    return sum(bool(str(cell).strip()) for cell in row)


def _keys(row: Row) -> list[str]:
    return [key for cell in row if (key := loose(shortened(str(cell))))]


@lru_cache
def _loosely(headings: tuple[str, ...]) -> frozenset[str]:
    return frozenset(map(loose, headings))


def count_wanted(row: Row, layout: Layout) -> int:
    return len(_loosely(layout.wanted).intersection(_keys(row)))


def first_rows(rows: Iterator[Row], layout: Layout) -> list[Row]:
    return list(islice(rows, ROWS_SEARCHED + (layout.header_row or 0)))


def _follows_data(rows: Sequence[Row], place: int) -> bool:
    """A title or the details of an export are narrower than the table, or a blank row ends them."""
    width = filled(rows[place])
    if not place or filled(rows[place - 1]) < width:
        return False
    return width > 1 or place > _LINES_OF_A_TITLE


def _fullest(rows: Sequence[Row], layout: Layout) -> list[int]:
    """The places of the fullest rows with a wanted heading. pandas leaves the first heading empty."""
    widths = {place: filled(row[1:]) for place, row in enumerate(rows) if count_wanted(row, layout)}
    return [place for place, width in widths.items() if width == max(widths.values())]


def named_header(rows: Sequence[Row], layout: Layout) -> int | None:
    places = _fullest(rows, layout)
    return None if not places or _follows_data(rows, places[0]) else places[0]


def _first_full_row(rows: Sequence[Row]) -> int:
    places = [place for place, row in enumerate(rows) if filled(row)]
    widths = Counter(len(rows[place]) for place in places)
    width = max(widths, key=lambda each: (widths[each], each), default=0)
    full = [place for place in places if len(rows[place]) >= width and filled(rows[place]) >= min(width, 2)]
    return (full or places or [0])[0]


def header_place(rows: Sequence[Row], layout: Layout) -> int | None:
    """None if the user says that there is no header. Of a header in two rows, it is the lower."""
    if layout.header_row is not None:
        return None if layout.header_row == NO_HEADER else layout.header_row - 1
    if (place := named_header(rows, layout)) is None:
        place = _first_full_row(rows)
    beneath = rows[place + 1 : place + 2]
    return place + any(count_wanted(row, layout) > 1 and _keys(row) != _keys(rows[place]) for row in beneath)


def check_unrivalled(rows: Sequence[Row], place: int, source: str, layout: Layout) -> None:
    """The details of an export can look like a table of their own."""
    for other in _fullest(rows, layout):
        is_apart = other > place and not filled(rows[other - 1]) and filled(rows[other]) > 1
        if is_apart and _keys(rows[other]) != _keys(rows[place]):
            raise InputError(
                f"{source} could have its header in row {place + 1} or in row {other + 1}."
                f" Say which with {layout.prefix}header-row."
            )


def upper_row(rows: Sequence[Row], place: int) -> Row | None:
    """The upper row of a header in two. A heading that spans both rows stands there."""
    above = rows[place - 1] if place else []
    spans = (
        filled([upper]) > filled([lower]) for upper, lower in zip_longest(above, rows[place], fillvalue="")
    )
    return above if filled(above) > 1 and any(spans) else None


def headings_of(lower: Row, upper: Row) -> list[str]:
    return [str(own).strip() or str(above).strip() for own, above in zip_longest(lower, upper, fillvalue="")]
