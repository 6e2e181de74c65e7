"""Notices two texts whose passages do not correspond."""

import zlib
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from translit_er.errors import InputError

_WINDOW = 50
_SHIFTS = [sign * size for size in range(1, 11) for sign in (1, -1)]
# Unrelated lengths reach this correlation in about one window in a hundred million.
_CLEAR_AGREEMENT = 0.7
_CLEAR_LEAD = 0.4


def _correlation(a: NDArray[np.float64], b: NDArray[np.float64]) -> float:
    return float(np.corrcoef(a, b)[0, 1]) if np.ptp(a) and np.ptp(b) else 0


def check_for_slips(left: Sequence[str], right: Sequence[str]) -> None:
    """A passage is about as long as its translation, so a lost line shows in the lengths after it."""
    a, b = (np.log1p([len(text) for text in side]) for side in (left, right))
    for start in range(0, len(a) - _WINDOW + 1, _WINDOW // 2):
        rows = np.arange(start, start + _WINDOW)
        needed = max(_correlation(a[rows], b[rows]) + _CLEAR_LEAD, _CLEAR_AGREEMENT)
        for shift in _SHIFTS if needed < 1 else []:
            inside = rows[(rows + shift >= 0) & (rows + shift < len(b))]
            if _correlation(a[inside], b[inside + shift]) > needed:
                direction = "later" if shift > 0 else "earlier"
                raise InputError(
                    f"the texts are misaligned: around passage {start + _WINDOW // 2:,}, their lengths show"
                    f" that the second has each one {abs(shift)} {direction}. Look for a lost or split line."
                )


def mismatched(left: Sequence[list[str]], right: Sequence[list[str]]) -> list[list[str]]:
    """The right passages, each moved to another left one, whatever the order of the rows."""
    texts = [" ".join([*a, "", *b]) for a, b in zip(left, right, strict=True)]
    order = sorted(range(len(texts)), key=lambda row: (zlib.crc32(texts[row].encode()), texts[row]))
    source = dict(zip(order, np.roll(order, len(order) // 2).tolist(), strict=True))
    return [right[source[row]] for row in range(len(texts))]
