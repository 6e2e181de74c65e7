"""Notices a value that stands for "not known", such as 1900-01-01.

Counts alone cannot tell one from a sex, a country or a chamber, and looks alone not from a true birthday.
So a placeholder has to look like one, and be far commoner than the column's other values.
"""

import re
from collections.abc import Collection, Mapping
from functools import cache
from importlib import resources

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from translit_er.columns.arrow import nulled
from translit_er.graph import Integers
from translit_er.kernel import policy
from translit_er.linkage import dates
from translit_er.linkage.alternatives import parts_of
from translit_er.linkage.names import NO_NAME

# The values that are weighed. A column with fewer is one of categories.
COMMONEST = 10
# Its ordinary values begin at the latest after so many.
_MOST_PLACEHOLDERS = 5
_FIRST_DAY = "1900-01-01"
_ONE_CHARACTER = re.compile(r"(\w)(?:\W?\1){2,}")


@cache
def _listed() -> set[str]:
    text = (resources.files("translit_er") / "data" / "placeholder_values.txt").read_text(encoding="utf-8")
    return {line for line in text.splitlines() if not line.startswith("#")}


def looks_like_one(value: str) -> bool:
    parts = parts_of(value)
    is_turn_of_year = (parts.month, parts.day) in (("01", "01"), ("12", "31"))
    is_made_up = value.casefold() in _listed() or dates.is_far(value) or _ONE_CHARACTER.fullmatch(value)
    return is_turn_of_year or bool(is_made_up)


def means_unknown(value: str) -> bool:
    """Whatever its count. A number or a short code may be a true value, and so may 1 January."""
    is_a_word = value.casefold() in _listed() and not value.isdecimal() and len(value) != 2
    return is_a_word or value == _FIRST_DAY or dates.is_far(value)


def among(name_counts: Mapping[str, int]) -> list[str]:
    """From a column's COMMONEST values, each with the number of distinct names that have it."""
    if len(name_counts) < COMMONEST:
        return []
    ordinary = sorted(name_counts.values(), reverse=True)[_MOST_PLACEHOLDERS]
    least = max(policy.PLACEHOLDER_NAMES, policy.PLACEHOLDER_EXCESS * ordinary)
    return sorted(value for value, count in name_counts.items() if count >= least and looks_like_one(value))


def in_column(values: pa.Array, name_of_row: Integers) -> list[str]:
    distinct = values.dictionary_encode()
    rows = np.flatnonzero(np.asarray(values.is_valid()) & (name_of_row != NO_NAME))
    pairs = np.unique(np.asarray(distinct.indices.take(rows), np.int64) << 32 | name_of_row[rows])
    counts = np.bincount(pairs >> 32)
    commonest = np.argsort(-counts)[: min(COMMONEST, np.count_nonzero(counts))]
    texts = distinct.dictionary.take(commonest).to_pylist()
    return among(dict(zip(texts, counts[commonest].tolist(), strict=True)))


def without(placeholders: Collection[str], values: pa.Array) -> pa.Array:
    if not placeholders:
        return values
    return nulled(pc.is_in(values, pa.array(list(placeholders), values.type)), values)
