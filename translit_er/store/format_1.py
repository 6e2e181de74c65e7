"""Recognises a row that format 1 took in, which may have spelled its values otherwise.

The migration cannot mend these: an erased row left only its digest, and a misread value is gone.
"""

import re
from collections.abc import Iterator
from itertools import product

import numpy as np

from translit_er.columns.texts import DURATION, UNIT_DIGITS, duration_count
from translit_er.store.digests import Cells, canonical, literal_digest, row_digest

_MOMENT = re.compile(r"(\d{4}-\d\d-\d\d)? ?(\d\d:\d\d:\d\d)?(?:\.(\d{1,9}))?(Z?)", re.ASCII)
_NANOSECOND_DAYS = "1677-09-22", "2262-04-10"

# With more columns of times than this, they are tried in one unit together, not in every mixture.
_MOST_MIXED_COLUMNS = 3


def _moment(text: str) -> tuple[str, ...] | None:
    """Its day, time of day, fraction of a second and zone."""
    found = _MOMENT.fullmatch(canonical(text))
    return found.groups("") if found and (found[1] or found[2]) else None


def _in_unit(text: str, digits: int) -> str:
    """As a column of times with so many digits for a second's fraction gave it."""
    if not (moment := _moment(text)) or len(moment[2]) > digits:
        return text
    day, clock, fraction, zone = moment
    return f"{day} {clock or '00:00:00'}.{fraction.ljust(digits, '0')}".strip(" .") + zone


def _wrapped_around(text: str) -> str:
    """Parquet's INT96 was read as 64 bits of nanoseconds."""
    moment = _moment(text)
    if not moment or not moment[0] or _NANOSECOND_DAYS[0] <= moment[0] <= _NANOSECOND_DAYS[1]:
        return text
    day, clock, fraction, _ = moment
    try:
        seconds = int(np.datetime64(f"{day}T{clock or '00:00:00'}", "s").astype(np.int64))
    except ValueError:
        return text
    nanoseconds = (seconds * 10**9 + int(fraction.ljust(9, "0")) + 2**63) % 2**64 - 2**63
    return str(np.datetime64(nanoseconds, "ns")).replace("T", " ")


def misreadings(cells: Cells) -> Iterator[Cells]:
    if (wrapped := {heading: _wrapped_around(text) for heading, text in cells.items()}) != cells:
        yield wrapped
    if any(map(DURATION.fullmatch, cells.values())):
        for unit in UNIT_DIGITS:
            yield {heading: duration_count(text, unit) for heading, text in cells.items()}


def erased_digests(source: str, cells: Cells) -> set[str]:
    """What the row may have left behind. Format 1 took a digest of times as their unit spelled them."""
    times = {heading: text for heading, text in cells.items() if _moment(text)}
    by_unit = [[_in_unit(text, digits) for text in times.values()] for digits in UNIT_DIGITS.values()]
    spellings = {tuple(each) for each in (times.values(), map(canonical, times.values()), *by_unit)}
    if len(times) <= _MOST_MIXED_COLUMNS:
        spellings = set(product(*map(set, zip(*spellings, strict=True))))
    return {row_digest(source, cells)} | {
        literal_digest(source, {**cells, **dict(zip(times, each, strict=True))}) for each in spellings
    }
