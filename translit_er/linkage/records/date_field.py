"""The field for dates. A mistyped date need not be one of the calendar, as 1853-81-01 is not."""

import re
from collections.abc import Iterator
from functools import cached_property

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from translit_er.graph import Integers
from translit_er.kernel.forest import Pools
from translit_er.kernel.values import MISSING, Values, encoded
from translit_er.linkage.alternatives import DATE, is_a_date, parts_of
from translit_er.linkage.records.fields import Floats, Level, Levels, first_of
from translit_er.linkage.records.slips import Spellings
from translit_er.linkage.records.value_fields import ValueField

_WHOLE = re.compile(r"(\d{4})-?(\d\d)-?(\d\d)(?: [\d:.]+)?")
_DAYS_FIRST = re.compile(r"(\d\d)[./-](\d\d)[./-](\d{4})")
_DAY = re.compile(r"\d{4}-\d\d-\d\d")


def _key(value: str) -> str:
    if (whole := _WHOLE.fullmatch(value)) and not (value.endswith("00") and parts_of(value).text == DATE):
        return whole.expand(r"\1-\2-\3")
    if is_a_date(value):
        return value
    return mistyped.expand(r"\3-\2-\1") if (mistyped := _DAYS_FIRST.fullmatch(value)) else ""


class DateField(ValueField):
    kind = "date"
    levels = (
        Level("equal", 0.84, is_sampled=False),
        Level("one allows the other", 0.05, 0.1),
        Level("day and month swapped", 0.01, is_sampled=False),
        Level("a slip", 0.06, 30),
        Level("two slips", 0.005, 300),
        Level("the same year", 0.005, 300),
        Level("different", 0.03),
    )

    def _keys(self, values: list[str]) -> list[str]:
        return list(map(_key, values))

    @cached_property
    def _meanings(self) -> Values:
        return encoded([pa.array(self.keys, pa.large_string())], len(self.keys))

    @cached_property
    def _is_a_day(self) -> NDArray[np.bool_]:
        return np.array([bool(_DAY.fullmatch(key)) for key in self.keys], np.bool_)

    @cached_property
    def _parts(self) -> Integers:
        """The year, month and day of each value, or MISSING."""
        parts = [key.split("-") if re.fullmatch(r"\d{4}(-\d\d){0,2}", key) else [] for key in self.keys]
        return np.array([[*map(int, each), *[MISSING] * (3 - len(each))] for each in parts]).reshape(-1, 3)

    def _by_form(self) -> Floats:
        bits = self._meanings.bits[self._meanings.codes[:, 0]]
        return np.asarray(2.0 ** -np.where(self._is_a_day, 14, bits))

    @cached_property
    def _comparers(self) -> tuple[Spellings, Pools]:
        return Spellings([key.replace("-", "") for key in self.keys]), Pools(self._meanings)

    def tokens(self) -> Iterator[Integers]:
        yield self.codes
        yield np.append(self._parts[:, 0], MISSING)[self.codes]

    def _compare(self, a: Integers, b: Integers) -> tuple[Levels, Floats]:
        (spellings, pools), x, y = self._comparers, self._parts[a], self._parts[b]
        slips, are_days = spellings.nearness(a, b).slips, self._is_a_day[a] & self._is_a_day[b]
        same_year = (x[:, 0] == y[:, 0]) & (x[:, 0] != MISSING)
        levels = first_of(
            a == b,
            pools.agree_in(np.column_stack([a, b])),
            are_days & same_year & (x[:, 1:] == y[:, :0:-1]).all(axis=1),
            are_days & (slips == 1),
            are_days & (slips == 2) & ~same_year,
            same_year,
        )
        # A year that few rows have alone is still that of many full dates.
        vaguest = np.maximum(*(np.where(self._is_a_day, 0, self._by_form())[each] for each in (a, b)))
        return levels, np.maximum(self._commoner(a, b), vaguest)
