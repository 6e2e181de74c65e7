"""What a cell of a sheet means."""

import re
from datetime import date, datetime, time, timedelta
from typing import Any

EXACT_IN_A_DOUBLE = 2**53

_ESCAPE = re.compile(r"_x(00[01][0-9A-F]|005F|FFF[EF])_", re.IGNORECASE)
_LITERAL = r'\\.|"[^"]*"|[- ]'
# The format of a code, such as 000, "C"0000 or 000-00-0000.
_DIGIT_MASK = re.compile(rf"(?:{_LITERAL})*00(?:(?:{_LITERAL})*0)*")
_DAY_ZERO = date(1899, 12, 30)
_AFTER_DAY_ZERO = datetime(1899, 12, 31)


def _masked(number: int, mask: str) -> str:
    """The first place takes the digits that the mask has no room for."""
    pieces = re.findall(f"0|{_LITERAL}", mask)
    digits = list(str(number).zfill(pieces.count("0")))
    surplus = len(digits) - pieces.count("0") + 1
    places = iter(["".join(digits[:surplus]), *digits[surplus:]])
    return "".join(next(places) if each == "0" else each.removeprefix("\\").strip('"') for each in pieces)


def value_of(cell: Any, is_by_xlsxwriter: bool) -> Any:
    """Excel has no dates before 1900. XlsxWriter counts them from a day later than other programs do."""
    value = cell.value
    if isinstance(value, str):
        return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), value) if "_x" in value else value
    if isinstance(value, time) and "yy" in cell.number_format.lower():
        value = datetime.combine(_DAY_ZERO, value)
    if isinstance(value, datetime):
        return value + timedelta(days=is_by_xlsxwriter and value < _AFTER_DAY_ZERO)
    if isinstance(value, float) and value.is_integer() and abs(value) < EXACT_IN_A_DOUBLE:
        value = int(value)
    if type(value) is int and value >= 0 and _DIGIT_MASK.fullmatch(cell.number_format):
        return _masked(value, cell.number_format)
    return value
