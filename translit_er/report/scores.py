"""Which scores a page looks at, and their histogram."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from translit_er.graph import Integers, places_in_runs
from translit_er.linkage.matches import Matches

# Above a half, the kernel can give up early on most pairs.
_LOWEST = 0.55
_NEAR = 0.1
_BIN = 0.01


def lowest_counted(threshold: float) -> float:
    return _LOWEST if threshold >= 0.6 else round(0.75 * threshold, 2) or threshold


def lowest_near(threshold: float) -> float:
    return max(threshold - _NEAR, lowest_counted(threshold))


def lowest_strong(threshold: float) -> float:
    """A link under this score is weak."""
    return (threshold + 1) / 2


@dataclass(frozen=True)
class Histogram:
    """Pairs of spellings by score. A bin includes its lower edge, and the threshold is an edge."""

    edges: list[float]
    together: list[int]
    apart: list[int]


def _share_a_person(pairs: Matches, spellings: Integers, persons: Integers) -> NDArray[np.bool_]:
    """Namesakes give one spelling several persons."""
    members = np.unique(spellings.astype(np.int64) << 32 | persons)
    first, stop = (np.searchsorted(members, (pairs.left + step) << 32) for step in (0, 1))
    pair = np.repeat(np.arange(len(first)), stop - first)
    of_left = members[first[pair] + places_in_runs(stop - first)] & 0xFFFF_FFFF
    is_shared = np.isin(pairs.right[pair] << 32 | of_left, members)
    return np.bincount(pair[is_shared], minlength=len(first)) > 0


def histogram_of(scores: NDArray[np.float64], is_together: NDArray[np.bool_], threshold: float) -> Histogram:
    lowest = lowest_counted(threshold)
    steps = (threshold + _BIN * np.r_[-100:0, 1:101]).round(9)
    is_inner = (steps > lowest + _BIN / 2) & (steps < 1 - _BIN / 2)
    edges = sorted({lowest, threshold, 1.0, *steps[is_inner].tolist()})
    together, apart = (np.histogram(scores[some], edges)[0].tolist() for some in (is_together, ~is_together))
    return Histogram(edges, together, apart)


def histogram(compared: Matches, spellings: Integers, persons: Integers, threshold: float) -> Histogram:
    """`spellings` and `persons` say, side by side, who bears which spelling."""
    pairs = compared.unordered()
    return histogram_of(pairs.scores, _share_a_person(pairs, spellings, persons), threshold)
