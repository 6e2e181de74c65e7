"""What a cell of a sheet means."""

import re
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from functools import cache
from typing import Any

from openpyxl.styles.numbers import is_date_format, is_timedelta_format

EXACT_IN_A_DOUBLE = 2**53

_ESCAPES = re.compile(r"(?:_x[0-9A-Fa-f]{4}_)+")
_LITERAL = r'\\.|"[^"]*"|[- ]'
# The format of a code, such as 000, "C"0000 or 000-00-0000.
_DIGIT_MASK = re.compile(rf"(?:{_LITERAL})*00(?:(?:{_LITERAL})*0)*")
_NO_PLACEHOLDER = re.compile(rf"{_LITERAL}|\[[^\]]*\]")

# What the built-in East Asian and Thai formats show (ECMA-376, 18.8.30). Six of those that are listed as
# times are dates in some locales, and a time that is over a day long is read as a date anyway.
_LOCAL_FORMATS = {
    **dict.fromkeys([*range(27, 32), 36, 50, 51, 54, 57, 58, *range(71, 75), 77, 81], "yyyy-mm-dd"),
    **dict.fromkeys([*range(32, 36), 52, 53, 55, 56, 75, 76, 78, 80], "hh:mm:ss"),
    79: "[h]:mm:ss",
}
_DAY_ZERO, _DAY_ZERO_OF_1904 = datetime(1899, 12, 30), datetime(1904, 1, 1)
# Excel takes 1900 for a leap year.
_LEAP_DAY = 60
_MILLISECONDS_A_DAY = 86_400_000
_MILLISECOND = timedelta(milliseconds=1)
_LAST_MILLISECOND = 999_000


@dataclass(frozen=True)
class Calendar:
    """How a workbook counts days. Excel has none before 1900. XlsxWriter counts those from a day later."""

    is_of_1904: bool = False
    is_by_excel: bool = False
    is_by_xlsxwriter: bool = False

    def moment(self, since: timedelta) -> datetime | str:
        if self.is_of_1904:
            return _DAY_ZERO_OF_1904 + since
        if since.days == _LEAP_DAY or (since.days == 0 and self.is_by_excel):
            day = "1900-02-29" if since.days else "1900-01-00"
            return f"{day} {(_DAY_ZERO + since).time()}".removesuffix(" 00:00:00")
        is_a_day_later = since.days < _LEAP_DAY and (since.days > 0 or self.is_by_xlsxwriter)
        return _DAY_ZERO + since + timedelta(days=is_a_day_later)


def _masked(number: int, mask: str) -> str:
    """The first place takes the digits that the mask has no room for."""
    pieces = re.findall(f"0|{_LITERAL}", mask)
    digits = list(str(number).zfill(pieces.count("0")))
    surplus = len(digits) - pieces.count("0") + 1
    places = iter(["".join(digits[:surplus]), *digits[surplus:]])
    return "".join(next(places) if each == "0" else each.removeprefix("\\").strip('"') for each in pieces)


def _unescaped(run: re.Match[str]) -> str:
    """Each escape is a unit of UTF-16, so two may make one character."""
    return bytes.fromhex(run[0].replace("_x", "").replace("_", "")).decode("utf-16-be", "replace")


@cache
def _shown_as(number_format: str) -> type | None:
    if not is_date_format(number_format):
        return None
    if is_timedelta_format(number_format):
        return timedelta
    return datetime if re.search("[yd]", _NO_PLACEHOLDER.sub("", number_format).lower()) else time


def _temporal(days: float, kind: type, calendar: Calendar) -> Any:
    """A number that no date stands for stays a number."""
    try:
        since = timedelta(milliseconds=round(days * _MILLISECONDS_A_DAY))
        if kind is timedelta:
            return since
        return (_DAY_ZERO + since).time() if kind is time and since.days == 0 else calendar.moment(since)
    except (OverflowError, ValueError):
        return days


def _rounded(moment: datetime | time) -> datetime | time:
    """Strict Open XML spells 09:30 as 09:29:59.9999997, and openpyxl cuts that off."""
    if isinstance(moment, time):
        return (datetime.combine(_DAY_ZERO, moment) + _MILLISECOND).time()
    return moment if moment > datetime.max - _MILLISECOND else moment + _MILLISECOND


def value_of(cell: Any, calendar: Calendar) -> Any:
    value = cell.value
    if isinstance(value, str):
        return _ESCAPES.sub(_unescaped, value) if "_x" in value else value
    number_format = _LOCAL_FORMATS.get(cell.style_array.numFmtId) or cell.number_format
    if isinstance(value, datetime | time) and value.microsecond == _LAST_MILLISECOND:
        return value if ".000" in number_format else _rounded(value)
    if isinstance(value, float) and value.is_integer() and abs(value) < EXACT_IN_A_DOUBLE:
        value = int(value)
    if type(value) in (int, float) and (kind := _shown_as(number_format)):
        return _temporal(value, kind, calendar)
    if type(value) is int and value >= 0 and _DIGIT_MASK.fullmatch(number_format):
        return _masked(value, number_format)
    return value
