"""What a normalised must-agree value may mean, in the parts by which the kernel compares it.

Two values agree in the parts that both have, so a year agrees with each of its days.
"""

import math
import re
from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from translit_er.columns.arrow import codes
from translit_er.kernel import policy
from translit_er.kernel.forest import MISSING, VALUE_PARTS, Values
from translit_er.linkage import dates, vague_dates

# The text of every date. No value begins with a space.
DATE = " "

_DATE = re.compile(r"([12]\d|\?\?)(\d\d)(?:-(\d\d)(?:-(\d\d)(?: (\d\d:[\d:.]+))?)?)?")
_COMPACT_DATE = re.compile(r"(1[89]|20)(\d\d)(?:0000|(0[1-9]|1[0-2])(?:00|(0[1-9]|[12]\d|3[01])))()")
_DIGIT = re.compile(r"\d")
# About how many years, centuries, months, days and times the persons of one table have.
_DATE_PART_RANGES = 64, 2, 12, 30, 1000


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
    parts = parts_of(value)
    if parts.text == DATE or not (patterns := vague_dates.allowed_by(value)):
        return (parts,)
    fields = (["" if number is None else f"{number:02}" for number in each] for each in patterns)
    return tuple(sorted(Parts(DATE, year, century, *rest) for century, year, *rest in fields))


def key_of(alternatives: Sequence[Parts]) -> str:
    """The same for values that mean the same."""
    return "\0".join(map("\0".join, alternatives))


def bits_of(alternatives: Sequence[Parts]) -> int:
    """How much it tells to share a value, by its form alone. It is whole, so that scores can break ties."""
    if (text := alternatives[0].text) != DATE:
        as_identifier = policy.BITS_OF_A_DIGIT * len(text) if _DIGIT.search(text) else 0
        return min(max(policy.BITS_OF_A_WORD, as_identifier), policy.MOST_BITS)
    chance = sum(1 / math.prod(compress(_DATE_PART_RANGES, each[1:])) for each in alternatives)
    return min(max(round(-math.log2(chance)), 0), policy.MOST_BITS)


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
        keys = pa.array(map(key_of, found), pa.large_string())
        _, examples, ranks = np.unique(codes(keys), return_index=True, return_inverse=True)
        rows = np.asarray(distinct.indices.fill_null(len(found)))
        value_codes[:, place] = np.append(ranks + len(meanings), MISSING)[rows]
        meanings += [found[at] for at in examples.tolist()]
    by_part = zip(*(parts for each in meanings for parts in each), strict=True)
    return Values(
        value_codes,
        np.cumsum([0, *map(len, meanings)]),
        np.array(list(map(_part_codes, by_part)), np.int32).T.reshape(-1, VALUE_PARTS).copy(),
        np.array([*map(bits_of, meanings), 0], np.float64),
    )
