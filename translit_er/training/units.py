"""Cuts word pairs into units, by the lattice that also learns the matching costs."""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from translit_er.kernel.lattice import Lattices
from translit_er.training.joint import chance_probabilities, learn_small_units, small_unit_sizes

Unit: TypeAlias = tuple[str, str]

_LEAST_UNIT_COUNT = 0.15
# Under this many native letters for a Latin one, a native letter is a syllable.
_SYLLABIC_RATIO = 0.6
_FEWEST_DOUBLE_USES = 20


def is_syllabic(pairs: Sequence[Unit]) -> bool:
    return sum(len(native) for _, native in pairs) < _SYLLABIC_RATIO * sum(len(latin) for latin, _ in pairs)


def run_starts(units: Sequence[Unit]) -> list[int]:
    """Where the runs start, and the last one ends, if a silent letter goes with the letters before it."""
    spoken = [place for place, (_, native) in enumerate(units) if native]
    return [0, *spoken[1:], len(units)]


def _joined(units: Sequence[Unit]) -> list[Unit]:
    runs = (units[start:stop] for start, stop in pairwise(run_starts(units)))
    return [("".join(latin for latin, _ in run), "".join(native for _, native in run)) for run in runs]


def _settled(units: list[Unit]) -> list[Unit]:
    """Of a doubled letter that is written once, the first is the spoken one. The lattice sees a tie."""
    for place in range(len(units) - 1, 0, -1):
        if units[place - 1] == (units[place][0], ""):
            units[place - 1], units[place] = units[place], units[place - 1]
    return units


def _without_swallowing(words: list[list[Unit]]) -> list[list[Unit]]:
    """One letter is seldom two syllables, as x is. It is rather a sign that the two words differ."""
    counts = Counter(unit for word in words for unit in word)
    suspect = {unit for unit, count in counts.items() if len(unit[1]) > 1 and count < _FEWEST_DOUBLE_USES}
    return [word if suspect.isdisjoint(word) else [] for word in words]


def fitted_lattices(pairs: Sequence[Unit], weights: NDArray[Any]) -> Lattices:
    lattices = Lattices(pairs, weights)
    longest = small_unit_sizes(lattices)
    learn_small_units(lattices, (longest[0], max(longest[1], 2)), _LEAST_UNIT_COUNT, insertions=False)
    return lattices


def align(pairs: Sequence[Unit]) -> list[list[Unit]]:
    """A unit for each Latin letter, or for each syllable. A pair no likelier than chance gets none."""
    lattices = fitted_lattices(pairs, np.ones(len(pairs)))
    is_sound = lattices.expect() > chance_probabilities(lattices)
    lengths, aligned = lattices.spread().tolist(), []
    for (latin, native), start, sound in zip(pairs, lattices.offsets[0].tolist(), is_sound, strict=False):
        ends = list(accumulate(lengths[start + 1 : start + 1 + len(latin)], initial=0))
        units = [(letter, native[a:b]) for letter, (a, b) in zip(latin, pairwise(ends), strict=True)]
        aligned.append(units if sound and ends[-1] == len(native) else [])
    if is_syllabic(pairs):
        return _without_swallowing([word and _joined(word) for word in aligned])
    return list(map(_settled, aligned))
