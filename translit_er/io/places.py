"""Where a table's rows stand in its file, for messages."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

from translit_er.errors import numbered

if TYPE_CHECKING:
    import pyarrow as pa


@dataclass(frozen=True)
class Places:
    """`numbers` has the line, or other `unit`, in which each row starts. Without it, rows count from 1.

    A table from several files has each one's first row and name in `parts`.
    """

    source: str
    unit: str = "row"
    numbers: Sequence[int] | None = None
    parts: Sequence[tuple[int, str]] = ()

    def _place(self, row: int) -> tuple[str, int]:
        if self.parts:
            first, source = self.parts[bisect_right(self.parts, row, key=lambda part: part[0]) - 1]
            return source, row - first + 1
        return self.source, row + 1 if self.numbers is None else self.numbers[row]

    def of(self, rows: Sequence[int]) -> str:
        """Such as "lines 2 and 4 of people.csv"."""
        by_source = groupby(map(self._place, rows), key=lambda place: place[0])
        return " and ".join(
            f"{numbered(self.unit, [number for _, number in places])} of {source}"
            for source, places in by_source
        )


class PlacedTable(NamedTuple):
    table: pa.Table
    places: Places
