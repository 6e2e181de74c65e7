"""What a normalised must-agree value may mean, in the parts by which the kernel compares it.

Two values agree in the parts that both have, so a year agrees with each of its days.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from translit_er.columns.arrow import codes
from translit_er.kernel.forest import MISSING, VALUE_PARTS, Values
from translit_er.linkage import dates

# The text of every date. No value begins with a space.
DATE = " "

_DATE = re.compile(r"([12]\d|\?\?)(\d\d)(?:-(\d\d)(?:-(\d\d)(?: (\d\d:[\d:.]+))?)?)?")
_COMPACT_DATE = re.compile(r"(1[89]|20)(\d\d)(?:0000|(0[1-9]|1[0-2])(?:00|(0[1-9]|[12]\d|3[01])))()")


class Parts(NamedTuple):
    """An empty part fits any. The year is that within its century."""

    text: str
    year: str = ""
    century: str = ""
    month: str = ""
    day: str = ""
    time: str = ""


def parts_of(value: str) -> Parts:
    if date := _DATE.fullmatch(value) or _COMPACT_DATE.fullmatch(value):
        century, year, *rest = date.groups("")
        return Parts(DATE, year, "" if century == dates.UNKNOWN else century, *rest)
    if dates.is_far(value) and (far := dates.parse(value)):
        # A store may have it with the zeros of a timestamp's unit.
        value = far.by_order["ymd"]
    return Parts(value.casefold())


def alternatives_of(value: str) -> tuple[Parts, ...]:
    return (parts_of(value),)


def _bits(alternatives: Sequence[Parts]) -> float:
    return max(1, sum(map(bool, alternatives[0][1:])))


def _part_codes(parts: Sequence[str]) -> NDArray[np.int32]:
    """The empty text sorts first."""
    return np.asarray(codes(pa.array(["", *parts], pa.large_string()))[1:] + MISSING, np.int32)


def encoded(columns: Sequence[pa.Array], count: int) -> Values:
    """Numbers the values of normalised columns in sorted order. Those that mean the same get one code."""
    value_codes = np.empty((count, len(columns)), np.int32)
    meanings: list[tuple[Parts, ...]] = []
    for place, column in enumerate(columns):
        distinct = column.dictionary_encode()
        found = list(map(alternatives_of, distinct.dictionary.to_pylist()))
        keys = pa.array(["\0".join(map("\0".join, each)) for each in found], pa.large_string())
        _, examples, ranks = np.unique(codes(keys), return_index=True, return_inverse=True)
        rows = np.asarray(distinct.indices.fill_null(len(found)))
        value_codes[:, place] = np.append(ranks + len(meanings), MISSING)[rows]
        meanings += [found[at] for at in examples.tolist()]
    by_part = zip(*(parts for each in meanings for parts in each), strict=True)
    return Values(
        value_codes,
        np.cumsum([0, *map(len, meanings)]),
        np.array(list(map(_part_codes, by_part)), np.int32).T.reshape(-1, VALUE_PARTS).copy(),
        np.array([*map(_bits, meanings), 0], np.float64),
    )
