"""The dates that a vague one allows: circa 1975, Between 1959 and 1965, dd/mm/1980, --02-20, or several."""

import re
from collections.abc import Iterator
from itertools import product
from typing import TypeAlias

from translit_er.kernel import policy
from translit_er.linkage import dates

# A century, a year within it, a month and a day. None fits any.
Pattern: TypeAlias = tuple[int | None, ...]
# The start of such a pattern, as far as it is known.
_Start: TypeAlias = tuple[int, ...]

_RANGES = (10, 29), (0, 99), (1, 12), (1, 31)
_LONGEST = 400
# Two years with only a dash between them may be a code, unless they are near each other.
_WIDEST_BARE_RANGE = 20
_LEAP_YEAR = "2000"

_SEPARATORS = re.compile(r" ?(?:[;|]|\bor\b) ?"), re.compile(" ?, ?")
_ABOUT = r"circa|approx|approximately|about|abt|around|est|um|vers|hacia|ок|около|ca(?=[. ])|c(?=\.)|~"
_CIRCA = re.compile(rf"(?:{_ABOUT})\.? ?(.+)")
_OPEN_END = re.compile(r"(?:(before|bef|until)|after|aft)\.? (.+)")
_RANGE = re.compile(r"(?:(?:between|bet\.?|from) )?(.+?)(?: (?:and|to|-) | ?\.\. ?|(?<=\d-\d\d)/)(.+)")
_BARE_RANGE = re.compile(r"(1[5-9]\d\d|20\d\d)[-/](\d{4}|\d\d)")
_COMPACT = re.compile(r"((?:1[89]|20)\d\d)(\d\d)(\d\d)")
_MASK = re.compile("[a-z?]|0000")
_YEAR = r"[12]\d{3}|(?:1[89]|20)(?:\d[x?]|xx|\?\?|\d0s)|yyyy|xxxx|uuuu|0000|\?{4}"
_FIELD = r"\d\d?|dd|mmm?|xx|uu|\?\??"
_YEAR_FIRST = re.compile(rf"({_YEAR})(?:[./-]({_FIELD})(?:[./-]({_FIELD}))?)?")
_YEAR_LAST = re.compile(rf"(?:({_FIELD})[./ -])?({_FIELD})[./ -]({_YEAR})")
_NO_YEAR = re.compile(r"--(\d\d)-?(\d\d)")
_DAY_AND_MONTH = re.compile(r"\d\d?(?:st|nd|rd|th|\.)? [^\W\d]{3,}\.?|[^\W\d]{3,}\.? \d\d?(?:st|nd|rd|th)?")
# A quick first test, which most identifiers fail.
_MAY_BE_VAGUE = re.compile(rf"(?<!\d)(?:{_YEAR}|{_COMPACT.pattern})(?!\d)|^--|^(?:{_DAY_AND_MONTH.pattern})$")


def _read(text: str) -> list[Pattern]:
    """A plain date, in each order that fits it. A time does not count."""
    parsed = dates.parse(compact.expand(r"\1-\2-\3") if (compact := _COMPACT.fullmatch(text)) else text)
    found = []
    for date in sorted(set(parsed.by_order.values())) if parsed and not dates.is_far(text) else []:
        fields = date[:2], date[2:4], date[5:7], date[8:10]
        found.append(tuple(int(field) if field.isdecimal() else None for field in fields))
    return found


def _with_masks(year: str, month: str | None, day: str | None) -> list[Pattern]:
    rest = [int(field) or None if field and field.isdecimal() else None for field in (month, day)]
    is_out_of_range = any(
        number and number > last for number, (_, last) in zip(rest, _RANGES[2:], strict=True)
    )
    if is_out_of_range or month == "dd" or day in ("mm", "mmm"):
        return []
    if year[0] not in "12":
        return [(None, None, *rest)] if any(rest) else []
    if not year[2].isdecimal():
        return [(int(year[:2]), None, *rest)]
    years = [int(year[2:])] if year.isdecimal() else range(10 * int(year[2]), 10 * int(year[2]) + 10)
    return [(int(year[:2]), each, *rest) for each in years]


def _one_date(text: str) -> list[Pattern]:
    """Plain, or with some of its parts left open."""
    if found := _read(text):
        return found
    is_masked = _MASK.search(text)
    if is_masked and (fields := _YEAR_FIRST.fullmatch(text)):
        return _with_masks(*fields.groups())
    if is_masked and (fields := _YEAR_LAST.fullmatch(text)):
        first, second, year = fields.groups()
        return _with_masks(year, second, first) + (_with_masks(year, first, second) if first else [])
    if fields := _NO_YEAR.fullmatch(text):
        return _with_masks("yyyy", *fields.groups())
    if _DAY_AND_MONTH.fullmatch(text):
        return [(None, None, *each[2:]) for each in _read(f"{text} {_LEAP_YEAR}")]
    return []


def _starts(text: str) -> list[_Start]:
    """Those of a date that may end a range, the earliest first. It needs a year."""
    known = (each[: (*each, None).index(None)] for each in _one_date(text))
    return sorted(tuple(part or 0 for part in start) for start in known if len(start) > 1)


def _covering(first: _Start, last: _Start, start: _Start = ()) -> Iterator[Pattern]:
    """The fewest patterns from the beginning of `first` to the end of `last`. An empty end is open."""
    if not first and not last:
        yield *start, *[None] * (len(_RANGES) - len(start))
        return
    low, high = (
        end[0] if end else limit for end, limit in zip((first, last), _RANGES[len(start)], strict=True)
    )
    for part in range(low, high + 1):
        yield from _covering(first[1:] * (part == low), last[1:] * (part == high), (*start, part))


def _ends(text: str) -> tuple[_Start, _Start] | None:
    if years := _BARE_RANGE.fullmatch(text):
        first, last = int(years[1]), int(years[1][: 4 - len(years[2])] + years[2])
        is_range = 0 < last - first <= (_WIDEST_BARE_RANGE if len(years[2]) == 4 else 1)
        return (divmod(first, 100), divmod(last, 100)) if is_range else None
    if ends := _RANGE.fullmatch(text):
        return next(product(_starts(ends[1]), _starts(ends[2])[::-1]), None)
    if (end := _OPEN_END.fullmatch(text)) and (starts := _starts(end[2])):
        return ((), starts[-1]) if end[1] else (starts[0], ())
    return None


def _year_of(start: _Start, shift: int) -> _Start:
    return divmod(100 * start[0] + start[1] + shift, 100) if start else ()


def _allowed(text: str) -> list[Pattern]:
    if circa := _CIRCA.fullmatch(text):
        starts = _starts(circa[1])
        ends = (starts[0], starts[-1]) if starts else _ends(circa[1])
        ends = ends and (_year_of(ends[0], -policy.CIRCA_YEARS), _year_of(ends[1], policy.CIRCA_YEARS))
    elif found := _one_date(text):
        return found
    else:
        ends = _ends(text)
    return list(_covering(*ends)) if ends else []


def allowed_by(text: str) -> list[Pattern]:
    """Nothing for a text of which any piece is no date. `text` has ASCII digits and single spaces."""
    if len(text) > _LONGEST or text.isdecimal() or not _MAY_BE_VAGUE.search(text := text.casefold()):
        return []
    for separator in _SEPARATORS:
        pieces = [_allowed(piece) for piece in separator.split(text) if piece]
        if all(pieces):
            return list(dict.fromkeys(pattern for piece in pieces for pattern in piece))
    return []
