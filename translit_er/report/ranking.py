"""Which persons matter most, where a page cannot hold them all."""

import numpy as np
from numpy.typing import NDArray

from translit_er.graph import Integers
from translit_er.report.findings import Pair

# So many names of the weakest persons get in for each name of the largest.
_WEAK_PER_LARGE = 3


def _names_before(keys: Integers | NDArray[np.float64], sizes: Integers) -> Integers:
    """For each person, how many names those with lower keys have."""
    order = np.argsort(keys, kind="stable")
    before = np.empty_like(sizes)
    before[order] = np.cumsum(sizes[order]) - sizes[order]
    return before


def ranked(ids: Integers, sizes: Integers, weakest_links: NDArray[np.float64], pairs: list[Pair]) -> Integers:
    """The persons of the pairs, and then the weakest and the largest by turns. No link counts as infinite."""
    in_doubt = np.isin(ids, [person.person_id for pair in pairs for person in pair.persons])
    turns = np.minimum(_names_before(weakest_links, sizes), _WEAK_PER_LARGE * _names_before(-sizes, sizes))
    return ids[np.lexsort((turns, ~in_doubt))]
