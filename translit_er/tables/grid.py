"""Makes a table of the rows of a text file or a sheet: finds the header, and checks each row against it."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any, TypeAlias

from translit_er.errors import InputError, warn
from translit_er.headings import loose, shortened
from translit_er.tables.layout import NO_HEADER, Layout

# Text, or a sheet's numbers and dates too. An empty cell is "".
Row: TypeAlias = list[Any]

_ROWS_SEARCHED = 100
_LINES_OF_A_TITLE = 2
_CELLS_AT_ONCE = 200_000


def filled(row: Row) -> int:
    return sum(bool(str(cell).strip()) for cell in row)


def has_wanted(row: Row, layout: Layout) -> bool:
    return not set(map(loose, layout.wanted)).isdisjoint(loose(shortened(str(cell))) for cell in row if cell)


def first_rows(rows: Iterator[Row], layout: Layout) -> list[Row]:
    return list(islice(rows, _ROWS_SEARCHED + (layout.header_row or 0)))


def _follows_data(rows: Sequence[Row], place: int) -> bool:
    """A title or the details of an export are narrower than the table, or a blank row ends them."""
    width = filled(rows[place])
    if not place or filled(rows[place - 1]) < width:
        return False
    return width > 1 or place > _LINES_OF_A_TITLE


def named_header(rows: Sequence[Row], layout: Layout) -> int | None:
    """The place of the fullest row with a wanted heading."""
    places = [place for place, row in enumerate(rows) if has_wanted(row, layout)]
    # pandas leaves the first heading empty.
    best = max(places, key=lambda place: filled(rows[place][1:]), default=None)
    return None if best is None or _follows_data(rows, best) else best


def _first_full_row(rows: Sequence[Row]) -> int:
    places = [place for place, row in enumerate(rows) if filled(row)]
    widths = Counter(len(rows[place]) for place in places)
    width = max(widths, key=lambda each: (widths[each], each), default=0)
    full = [place for place in places if len(rows[place]) >= width and filled(rows[place]) >= min(width, 2)]
    return (full or places or [0])[0]


def header_place(rows: Sequence[Row], layout: Layout) -> int | None:
    """None if the user says that there is no header."""
    if layout.header_row is not None:
        return None if layout.header_row == NO_HEADER else layout.header_row - 1
    named = named_header(rows, layout)
    return _first_full_row(rows) if named is None else named


class Grid:
    """The headings, and the rows beneath them that hold anything. It notes the rows that fall short."""

    def __init__(self, rows: Iterator[Row], place: int | None, source: str, layout: Layout) -> None:
        first = first_rows(rows, layout)
        if not any(map(filled, first)) and len(first) < _ROWS_SEARCHED:
            raise InputError(f"{source} is empty")
        self._source, self._prefix = source, layout.prefix
        self.last_row = 0 if place is None else place + 1
        self.short_rows: list[int] = []
        self._rows = chain(first[self.last_row :], rows)
        self._header: Row | None = None
        if place is None:
            width = max(1, *map(len, first))
            is_list = width == 1 and layout.list_heading
            self.headings = [layout.list_heading or ""] if is_list else [str(at + 1) for at in range(width)]
        elif place >= len(first) or not filled(first[place]):
            raise InputError(
                f"{source} has no header in row {place + 1}. Name its row with {self._prefix}header-row."
            )
        else:
            self._header = first[place]
            self.headings = [str(cell).strip() for cell in self._header]
            if layout.header_row is None and any(map(filled, first[:place])):
                warn(f"{source}: took row {place + 1} as the header, and skipped what stands above it")

    def _fitted(self, row: Row) -> Row:
        width = len(self.headings)
        if filled(row[width:]):
            raise InputError(
                f"{self._source}, row {self.last_row}, has {len(row)} values, and the header has {width}."
                f" Mend the row, or see {self._prefix}delimiter and {self._prefix}header-row."
            )
        if any(self.headings[len(row) :]):
            self.short_rows.append(self.last_row)
        return row[:width] + [""] * (width - len(row))

    def _kept(self) -> Iterator[Row]:
        width, header = len(self.headings), self._header
        for row in self._rows:
            self.last_row += 1
            # Programs write the empty value of a lone column as "", and a blank row as nothing.
            if not (row and str(row[0]).strip()) and not filled(row) and (width, row) != (1, [""]):
                continue
            if row == header:
                warn(f"{self._source}: skipped row {self.last_row}, which repeats the header")
                continue
            yield row if len(row) == width else self._fitted(row)

    def pieces(self) -> Iterator[Iterable[Sequence[Any]]]:
        """Some rows at a time, as columns."""
        rows = self._kept()
        while some := list(islice(rows, _CELLS_AT_ONCE // len(self.headings))):
            yield zip(*some, strict=True)
