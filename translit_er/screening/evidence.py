"""What a column of evidence says of a customer and a listed person, by the levels that `link` uses.

Nothing is learned from the customers, so a customer gets the same answer alone as in any file.
"""

import re
from collections.abc import Iterable, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from translit_er.kernel.values import (
    MISSING,
    UNSETTLED,
    ParsedDate,
    bits_of,
    looks_like_placeholder,
    meaning_of,
    means_unknown,
    read,
)
from translit_er.linkage.alternatives import alternatives_of, is_a_date
from translit_er.linkage.matches import Matcher
from translit_er.linkage.records.date_field import DateField
from translit_er.linkage.records.kinds import KINDS, guessed_kind
from translit_er.linkage.records.value_fields import CategoryField, country_of, sex_of
from translit_er.linkage.values import Column, Side, normalised
from translit_er.screening import policy

DIFFERENT, NEAR, DOUBTFUL = "different", "near in years", "perhaps a placeholder"
_PLAIN_DATE = re.compile(r"[12][0-9]{3}(?:-(?!00)[01][0-9]-(?!00)[0-3][0-9])?")
_BITS_OF_A_DAY = bits_of(meaning_of("2000-01-02"))
# Outside these, a year is likely of another calendar.
_LIKELY_CENTURIES = "", "18", "19", "20"


class Finding(NamedTuple):
    """All values of either side as they were written, and the `best` two. Without a `level`, none compare."""

    ours: Sequence[str]
    theirs: Sequence[str]
    level: str | None = None
    bits: float = 0
    best: tuple[str, str] = "", ""


def _orders_of(text: str, order: str | None) -> list[str]:
    """A date such as 02/03/1961 stands for both days, unless the user says which comes first."""
    parsed = read(text) if len(text) > 4 and not text[:4].isdecimal() else None
    if not isinstance(parsed, ParsedDate):
        return [text]
    return [parsed.by_order[order]] if order in parsed.by_order else sorted(set(parsed.by_order.values()))


def _normalised(texts: Sequence[str]) -> pa.Array:
    return normalised(pa.chunked_array([texts], pa.large_string()), Column("", Side("", None)), UNSETTLED)


def kind_of(texts: Iterable[str]) -> str:
    return guessed_kind(_normalised(list(texts)))


def _are_near(a: str, b: str) -> bool:
    for x, y in product(alternatives_of(a), alternatives_of(b)):
        if not x.year or not y.year:
            return True
        gap = abs(int(x.year) - int(y.year))
        if x.century and y.century:
            gap = abs(int(x.century + x.year) - int(y.century + y.year))
        if gap <= policy.NEAR_YEARS:
            return True
    return False


def _of_dates(level: str, ours: str, theirs: str) -> tuple[str, float]:
    bits = policy.EVIDENCE[DateField.kind][level]
    if level != DIFFERENT:
        told = min(bits_of(meaning_of(each)) for each in (ours, theirs))
        return level, bits * min(told / _BITS_OF_A_DAY, 1)
    if not is_a_date(ours) or not is_a_date(theirs):
        return DOUBTFUL, 0
    if _are_near(ours, theirs):
        return NEAR, 0
    centuries = {parts.century for each in (ours, theirs) for parts in alternatives_of(each)[-1:]}
    is_doubtful = looks_like_placeholder(ours) or not centuries.issubset(_LIKELY_CENTURIES)
    return (DOUBTFUL, 0) if is_doubtful else (level, bits)


class EvidenceColumn:
    """`heading` is as the user named the column of the list."""

    def __init__(self, heading: str, kind: str, matcher: Matcher) -> None:
        self.heading, self.kind, self._matcher = heading, kind, matcher

    @property
    def most_bits(self) -> float:
        return max(policy.EVIDENCE[self.kind].values())

    def meanings(self, texts: Iterable[str], date_order: str | None) -> dict[str, list[str]]:
        """What each text may mean, normalised. One that stands for "not known" means nothing."""
        is_dates = self.kind == DateField.kind
        readings = {text: _orders_of(text, date_order) if is_dates else [text] for text in texts}
        # Most dates are in the normal form already, and one customer should not wait for Arrow.
        odd = [
            each
            for some in readings.values()
            for each in some
            if not (is_dates and _PLAIN_DATE.fullmatch(each))
        ]
        normal = dict(zip(odd, _normalised(odd).to_pylist(), strict=True)) if odd else {}
        found = {text: [normal.get(each, each) for each in some] for text, some in readings.items()}
        return {
            text: [self._key(each) for each in some if each and not means_unknown(each)]
            for text, some in found.items()
        }

    def _key(self, value: str) -> str:
        # The field would read a country's name only among other countries.
        return sex_of(value) or country_of(value) or value if self.kind == CategoryField.kind else value

    def _levels(self, pairs: Sequence[tuple[str, str]]) -> dict[tuple[str, str], tuple[str, float] | None]:
        if not pairs:
            return {}
        values = pa.array([value for pair in pairs for value in pair], pa.large_string())
        field, rows = KINDS[self.kind](self.heading, values, self._matcher), np.arange(0, len(values), 2)
        found: dict[tuple[str, str], tuple[str, float] | None] = dict.fromkeys(pairs)
        for pair, level in zip(pairs, field.compare(rows, rows + 1)[0].tolist(), strict=True):
            if level != MISSING:
                label = field.levels[level].label
                is_dates = self.kind == DateField.kind
                found[pair] = (
                    _of_dates(label, *pair) if is_dates else (label, policy.EVIDENCE[self.kind][label])
                )
        return found

    def compare(
        self, ours: Sequence[list[str]], theirs: Sequence[list[str]], orders: tuple[str | None, str | None]
    ) -> list[Finding]:
        """For pairs of a customer's values and a listed person's. `orders` are those of their dates."""
        both = [(a, b) for a, b in zip(ours, theirs, strict=True) if a and b]
        left, right = (
            self.meanings({text for pair in both for text in pair[at]}, orders[at]) for at in (0, 1)
        )
        texts = {pair for a, b in both for pair in product(a, b)}
        levels = self._levels(list({pair for x, y in texts for pair in product(left[x], right[y])}))
        findings = []
        for a, b in zip(ours, theirs, strict=True):
            found = [(levels[pair], x, y) for x, y in product(a, b) for pair in product(left[x], right[y])]
            compared = [Finding(a, b, *level, (x, y)) for level, x, y in found if level]
            best = max(compared, key=lambda each: (each.bits, each.level, each.best), default=Finding(a, b))
            # A value that could not be read might have agreed.
            findings.append(Finding(a, b) if best.bits < 0 and len(compared) < len(found) else best)
        return findings
