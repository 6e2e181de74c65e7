"""The rows of a text file or a sheet, each checked against the header."""

from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import Any

from translit_er.errors import InputError, warn
from translit_er.io import header
from translit_er.io.header import Row, filled
from translit_er.io.layout import Layout
from translit_er.io.places import Places

_CELLS_AT_ONCE = 200_000


class Grid:
    """The headings, and the rows beneath them that hold anything. It notes the rows that fall short.

    For a text file, `lines` has the line in which each row starts, once `rows` has given that row.
    """

    def __init__(
        self,
        rows: Iterator[Row],
        place: int | None,
        source: str,
        layout: Layout,
        lines: Sequence[int] | Mapping[int, int] | None = None,
    ) -> None:
        first = header.first_rows(rows, layout)
        if not any(map(filled, first)) and len(first) < header.ROWS_SEARCHED:
            raise InputError(f"{source} is empty")
        self._source, self._prefix = source, layout.prefix
        self._unit, self._lines = "row" if lines is None else "line", lines
        self._kept_rows = array("I")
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
            upper = header.upper_row(first, place)
            self.headings = header.headings_of(self._header, upper or [])
            if layout.header_row is None:
                header.check_unrivalled(first, place, source, layout)
                taken = f"rows {place} and {place + 1}" if upper else f"row {place + 1}"
                if any(map(filled, first[: place - bool(upper)])):
                    warn(f"{source}: took {taken} as the header, and skipped what stands above it")
                elif upper:
                    warn(f"{source}: took {taken} as the header")

    def _number(self, row: int) -> int:
        return row if self._lines is None else self._lines[row - 1]

    def place(self, row: int) -> str:
        return f"{self._unit} {self._number(row)}"

    def places(self) -> Places:
        """Of the rows that `pieces` gave."""
        return Places(self._source, self._unit, array("I", map(self._number, self._kept_rows)))

    def take_places(self) -> Places:
        """The same, for a file of any length: it forgets those rows."""
        places = self.places()
        del self._kept_rows[:], self.short_rows[:]
        return places

    def _fitted(self, row: Row) -> Row:
        width = len(self.headings)
        if filled(row[width:]):
            raise InputError(
                f"{self._source}, {self.place(self.last_row)}, has {len(row)} values,"
                f" and the header has {width}."
                f" Mend the row, add a heading, or see {self._prefix}delimiter and {self._prefix}header-row."
            )
        if any(self.headings[len(row) :]):
            self.short_rows.append(self.last_row)
        return row[:width] + [""] * (width - len(row))

    def _kept(self) -> Iterator[Row]:
        width = len(self.headings)
        for row in self._rows:
            self.last_row += 1
            # Programs write the empty value of a lone column as "", and a blank row as nothing.
            if not (row and str(row[0]).strip()) and not filled(row) and (width, row) != (1, [""]):
                continue
            if row == self._header:
                warn(f"{self._source}: skipped {self.place(self.last_row)}, which repeats the header")
                continue
            self._kept_rows.append(self.last_row)
            yield row if len(row) == width else self._fitted(row)

    def pieces(self) -> Iterator[Iterable[Sequence[Any]]]:
        """Some rows at a time, as columns."""
        rows = self._kept()
        while some := list(islice(rows, _CELLS_AT_ONCE // len(self.headings))):
            yield zip(*some, strict=True)
