"""Reads a date as people write it, into one form: 1931-03-02, 1931-03, 1931 or ??31-03-02."""

import calendar
import re
from collections.abc import Sequence
from datetime import UTC, datetime
from functools import cache
from typing import NamedTuple

ORDERS = ("dmy", "mdy", "ymd")
UNKNOWN = "??"

# Croatian is left out, since its month names are other months in Polish and Czech.
_LANGUAGES = (
    *("ar", "ar_SY", "be", "bg", "ca", "cs", "da", "de", "el", "es", "fa", "fi", "fr", "he", "hi", "hu"),
    *("hy", "id", "it", "ka", "kk", "lt", "lv", "nb", "nl", "pl", "pt", "ro", "ru", "sk", "sl", "sr"),
    *("sr_Latn", "sv", "tr", "uk"),
)
_ENGLISH = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
_WEEKDAYS = "monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"
_FILLERS = {
    *("st", "nd", "rd", "th", "of", "the", "de", "del", "er", "r", "г", "год", "года", "р", "року"),
    *_WEEKDAYS,
    *(day[:3] for day in _WEEKDAYS),
}
_UNITS = re.compile("[年月日년월일]")
_TOKEN = re.compile(r"\d+|[?x]{1,2}(?![^\W\d_])|[^\s\d,./-]+")
_TIME = re.compile(
    r"(?:,? |t)(\d\d?):(\d\d)(?::(\d\d)(?:\.(\d+))?)?(?: ?([ap])m)?"
    r"(?: ?(z|utc|gmt|[+-]\d\d(?::?\d\d){0,2}))?$"
)
_PLACEHOLDER = re.compile(r"[0?x]+")
_LONGEST = 60
# Outside `_YEARS`, as 9999-12-31 is, only this is taken for a date.
_FAR_DAY = re.compile(r"(?![12]|0000)\d{4}-\d\d-\d\d")
_YEARS = range(1000, 3000)
_LEAP_YEAR = 2000


class ParsedDate(NamedTuple):
    """A date under each order that fits it. Dates of one `form` are taken to share their order."""

    by_order: dict[str, str]
    form: str = ""


@cache
def _foreign_months() -> dict[str, int]:
    """From Unicode's CLDR, without the words that are another month somewhere."""
    from babel import Locale

    numbers: dict[str, set[int]] = {}
    for language in _LANGUAGES:
        for widths in Locale.parse(language).months.values():
            for number, word in (*widths["wide"].items(), *widths["abbreviated"].items()):
                numbers.setdefault(word.casefold().rstrip("."), set()).add(number)
    return {word: min(each) for word, each in numbers.items() if len(each) == 1}


def _month_named(word: str) -> str | None:
    english = (at for at, month in enumerate(_ENGLISH, 1) if word in (month, month[:3], month[:4]))
    number = next(english, None) or _foreign_months().get(word)
    return str(number) if number else None


def _normalised(year: str, month: str = "0", day: str = "0") -> str | None:
    if len(year) not in (2, 4) or not year.isdecimal() or len(month) > 2 or len(day) > 2:
        return None
    numbers = [0 if _PLACEHOLDER.fullmatch(each) else int(each) for each in (month, day)]
    has_century = len(year) == 4
    if (has_century and int(year) not in _YEARS) or numbers[0] > len(_ENGLISH):
        return None
    days = calendar.monthrange(int(year) if has_century else _LEAP_YEAR, numbers[0] or 1)[1]
    if numbers[1] > days or (numbers[1] and not numbers[0]) or not (has_century or numbers[1]):
        return None
    start = str(int(year)) if has_century else f"{UNKNOWN}{int(year):02}"
    return "-".join([start, *(f"{number:02}" for number in numbers if number)])


def _certain(date: str | None) -> ParsedDate | None:
    return ParsedDate(dict.fromkeys(ORDERS, date)) if date else None


def _with_month_name(word: str, numbers: Sequence[str]) -> ParsedDate | None:
    """A day goes before a year of two digits, as in 02-MAR-31."""
    numbers = sorted(numbers, key=lambda number: len(number) == 4)[::-1]
    if len(numbers) not in (1, 2) or not _normalised(numbers[0], "1", *numbers[1:]):
        return None
    month = _month_named(word)
    return _certain(month and _normalised(numbers[0], month, *numbers[1:]))


def _in_numbers(numbers: Sequence[str], separator: str) -> ParsedDate | None:
    if len(numbers) == 2:
        year, month = sorted(numbers, key=len, reverse=True)
        # 1931.5 is a number.
        is_date = separator != "." or (len(month) == 2 and month == numbers[0])
        return _certain(_normalised(year, month) if is_date else None)
    if len(numbers) != 3:
        return None
    a, b, c = numbers
    if len(a) == 4:
        return _certain(_normalised(a, b, c))
    found = zip(ORDERS, (_normalised(c, b, a), _normalised(c, a, b), _normalised(a, b, c)), strict=True)
    by_order = {order: date for order, date in found if date}
    return ParsedDate(by_order, f"{separator}{len(c)}") if by_order else None


def is_far(text: str) -> bool:
    return bool(_FAR_DAY.match(text))


def _day_in(text: str) -> ParsedDate | None:
    if _FAR_DAY.fullmatch(text):
        return _certain(text)
    tokens = [token for token in _TOKEN.findall(_UNITS.sub(" ", text)) if token not in _FILLERS]
    numbers = [token for token in tokens if token.isdecimal() or _PLACEHOLDER.fullmatch(token)]
    if words := [token for token in tokens if token not in numbers]:
        return None if words[1:] else _with_month_name(words[0], numbers)
    if _UNITS.search(text) or len(numbers) == 1:
        return _certain(_normalised(*numbers) if 0 < len(numbers) <= len(ORDERS) else None)
    separator = re.search("[./-]", text)
    return _in_numbers(numbers, separator[0] if separator else " ")


def _with_time(date: str, time: re.Match[str]) -> str | None:
    """Midnight is what a date gains on its way through another program. Other times go to UTC."""
    hour, minute, second, fraction, half, zone = (part or "" for part in time.groups())
    hours = int(hour) % 12 + 12 * (half == "p") if half else int(hour)
    clock, fraction = f"{hours:02}:{minute}:{second or '00'}", fraction.rstrip("0")
    if clock == "00:00:00" and not fraction:
        return date
    try:
        moment = datetime.fromisoformat(f"{date} {clock}{zone if zone.startswith(('+', '-')) else 'Z'}")
        in_utc = moment.astimezone(UTC).replace(tzinfo=None)
    except (ValueError, OverflowError):
        return None
    return f"{in_utc}.{fraction}".removesuffix(".").removesuffix(" 00:00:00")


def parse(text: str) -> ParsedDate | None:
    """None for what is no date. `text` has ASCII digits and single spaces."""
    if len(text) > _LONGEST or text.startswith("-"):
        return None
    text = text.casefold()
    time = _TIME.search(text)
    found = _day_in(text[: time.start()] if time else text)
    if not found or not time:
        return found
    by_order = {order: _with_time(date, time) for order, date in found.by_order.items()}
    timed = {order: moment for order, moment in by_order.items() if moment}
    return ParsedDate(timed, found.form) if timed else None
