"""Learns the costs of `distance`, after Pouliquen (2008), sections 4 and 5.

Names of equal shape give the first costs. Then, until no new n-gram appears: align all pairs, keep
the close ones, grow n-grams out of their empty alignments, and turn the counts into costs.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from translit_er.graph import Integers
from translit_er.kernel import batch, container, layout
from translit_er.kernel.layout import COST_SCALE, LONGEST_GRAM, CostTable
from translit_er.kernel.model import Model, with_sections
from translit_er.training import FEWEST_BEARERS
from translit_er.training.vowels import find_vowels

Unit: TypeAlias = tuple[str, str]

# Under the paper's 0.9, since a name must be close before its costliest n-gram has been learned.
_CLOSE = 0.75
_CLOSE_FOR_NAME_PARTS = 0.5
_MOST_ROUNDS = 12
_SETTLED = 0.01
_MOST_LENGTH_DIFFERENCE = 3
_LONGEST_GROWN = 5
_FEWEST_USES = 3
# An n-gram is significant if at least this share of one side's occurrences align with the other side.
_LEAST_SHARE = 0.05
_SYLLABIC_RATIO = 1.08
_LENIENCE = 0.2
_CHEAPEST_OMISSION = 0.3
_MOST_NAME_PARTS = 3000


@dataclass(frozen=True)
class FoldedPairs:
    """Folded names with plain spaces: `sides[0][i]` and `sides[1][i]` are both names of `persons[i]`."""

    sides: tuple[Sequence[str], Sequence[str]]
    persons: Sequence[int]


@dataclass(frozen=True)
class _Steps:
    """The steps of many alignments, end to end. Starts and lengths have a column for each side."""

    pair: Integers
    starts: Integers
    lengths: Integers
    costs: Integers

    def take(self, wanted: NDArray[np.bool_]) -> "_Steps":
        return _Steps(self.pair[wanted], self.starts[wanted], self.lengths[wanted], self.costs[wanted])


def _shape(name: str) -> tuple[int, int]:
    return len(name), name.find(" ")


def _equal_shape_counts(lefts: Sequence[str], rights: Sequence[str]) -> Counter[Unit]:
    pairs = zip(lefts, rights, strict=True)
    return Counter(unit for a, b in pairs if _shape(a) == _shape(b) for unit in zip(a, b, strict=True))


def costs_from_counts(
    counts: Mapping[Unit, float], unexplained: Mapping[tuple[int, str], float]
) -> dict[Unit, float]:
    """Costs each unit by its count against that of the commonest spelling, which costs nothing.

    An n-gram's occurrences that are `unexplained` by any unit count as one more spelling. Omissions
    get no lenience and are never free: otherwise any two names would soon align at no cost.
    """
    commonest = defaultdict(float, unexplained)
    for unit, count in counts.items():
        for gram in enumerate(unit):
            commonest[gram] = max(commonest[gram], count)
    shares = {
        unit: count / min(commonest[gram] for gram in enumerate(unit) if gram[1])
        for unit, count in counts.items()
        if unit[0] != unit[1]
    }
    return {
        unit: 1 - share**_LENIENCE if all(unit) else max(1 - share, _CHEAPEST_OMISSION)
        for unit, share in shares.items()
    }


class Learner:
    """Learns the costs between two scripts, the lower on the left."""

    def __init__(self, pairs: FoldedPairs, scripts: tuple[int, int], blank: Model) -> None:
        if scripts[0] == scripts[1]:
            left, right = pairs.sides
            pairs = FoldedPairs(([*left, *right], [*right, *left]), [*pairs.persons, *pairs.persons])
        self._pairs, self._scripts, self._blank = pairs, scripts, blank
        self._columns = [pa.array(names, pa.string()) for names in pairs.sides]
        self._texts = ["".join(names) for names in pairs.sides]
        self._letters, self._offsets = zip(*map(layout.code_points, pairs.sides), strict=True)
        self._longer = np.maximum(*map(np.diff, self._offsets))

    def model_with(self, costs: dict[Unit, float]) -> Model:
        section = layout.cost_table(CostTable(costs))
        return with_sections(self._blank, {container.distance_table(*self._scripts): section})

    def first_costs(self) -> dict[Unit, float]:
        """Where one script needs far fewer letters, the other's vowels are set aside and cheap to omit."""
        sides = list(self._pairs.sides)
        counts, omissions = _equal_shape_counts(*sides), {}
        for side in (0, 1):
            if len(self._texts[side]) > _SYLLABIC_RATIO * len(self._texts[1 - side]):
                vowels = sorted(find_vowels(" ".join(sides[side]).split()))
                without_vowels = str.maketrans("", "", "".join(vowels))
                sides[side] = [name.translate(without_vowels) for name in sides[side]]
                counts += _equal_shape_counts(*sides)
                omissions = {("", vowel) if side else (vowel, ""): _CHEAPEST_OMISSION for vowel in vowels}
        # Most chance meetings in so rough an alignment are rare beside a letter's true spelling.
        commonest = Counter[str]()
        for (_, letter), count in counts.items():
            commonest[letter] = max(commonest[letter], count)
        return {
            unit: 1 - count / commonest[unit[1]] for unit, count in counts.items() if count > 1
        } | omissions

    def _close_steps(self, costs: dict[Unit, float]) -> tuple[_Steps, NDArray[np.bool_]]:
        """Where few pairs are close yet, the closer half is taken."""
        rows = batch.steps(self.model_with(costs), *self._columns, threads=1)
        lengths = rows.values["letters"].astype(np.int64)
        steps = _Steps(rows.row_of_value, np.cumsum(lengths, axis=0) - lengths, lengths, rows.values["cost"])
        similarities = 1 - np.bincount(steps.pair, steps.costs) / COST_SCALE / self._longer
        is_close = similarities >= min(_CLOSE, np.median(similarities))
        return steps.take(is_close[steps.pair]), is_close

    def _units(self, starts: Integers, lengths: Integers) -> tuple[list[Unit], Integers]:
        """The distinct units at these places, and which of them each place has."""
        left, right = (
            layout.slice_hashes(self._letters[side], starts[:, side], lengths[:, side]) for side in (0, 1)
        )
        _, first, kinds = np.unique(
            layout.hash_add(left * np.uint64(3), right), return_index=True, return_inverse=True
        )
        places = zip(starts[first].tolist(), (starts + lengths)[first].tolist(), strict=True)
        return [
            (self._texts[0][a:a_end], self._texts[1][b:b_end]) for (a, b), (a_end, b_end) in places
        ], kinds

    def _occurrences(self, is_close: NDArray[np.bool_], grams: Sequence[Unit]) -> Integers:
        """How often each unit's two n-grams occur in the close names."""
        found = np.zeros((len(grams), 2), np.int64)
        for side in (0, 1):
            wanted = layout.word_hashes([unit[side] for unit in grams])
            starts = np.flatnonzero(np.repeat(is_close, np.diff(self._offsets[side])))
            letters, hashes = np.pad(self._letters[side], (0, _LONGEST_GROWN)), layout.hash_start(len(starts))
            for place in range(_LONGEST_GROWN):
                hashes = layout.hash_add(hashes, letters[starts + place])
                ordered = np.sort(hashes)
                found[:, side] += np.searchsorted(ordered, wanted, "right") - np.searchsorted(ordered, wanted)
        return found

    def _merge_strengths(self, steps: _Steps, is_close: NDArray[np.bool_]) -> Integers:
        """For each step and the next, how often the two occur together, or 0 if they should stay apart."""
        lengths = steps.lengths[:-1] + steps.lengths[1:]
        is_empty = steps.lengths.min(axis=1) == 0
        is_costly_square = (lengths == 2).all(axis=1) & (steps.costs[:-1] > 0) & (steps.costs[1:] > 0)
        eligible = np.flatnonzero(
            (steps.pair[:-1] == steps.pair[1:])
            & (is_empty[:-1] | is_empty[1:] | is_costly_square)
            & (lengths.min(axis=1) > 0)
            & (lengths.max(axis=1) <= _LONGEST_GROWN)
            & (np.ptp(lengths, axis=1) <= _MOST_LENGTH_DIFFERENCE)
        )
        units, kinds = self._units(steps.starts[eligible], lengths[eligible])
        counts = np.bincount(kinds, minlength=len(units))
        is_significant = (counts >= _FEWEST_USES) & (
            counts >= _LEAST_SHARE * self._occurrences(is_close, units).min(axis=1)
        )
        strengths = np.zeros(len(lengths), np.int64)
        strengths[eligible] = (counts * is_significant)[kinds]
        return strengths

    def _grown(self, steps: _Steps, is_close: NDArray[np.bool_]) -> _Steps:
        """An empty alignment joins the step before it or after it, whichever gives the commoner n-gram."""
        strengths = self._merge_strengths(steps, is_close)
        # A run of empty alignments gives up one a round, or its ends would tear an n-gram in two.
        run = np.cumsum(steps.lengths[:-1].min(axis=1) > 0)
        strongest = np.zeros(len(run) + 1, np.int64)
        np.maximum.at(strongest, run, strengths)
        strengths = np.pad(strengths * (strengths == strongest[run]), 1)
        merges = np.flatnonzero((strengths[1:-1] > strengths[:-2]) & (strengths[1:-1] >= strengths[2:]))
        lengths, stays = steps.lengths.copy(), np.ones(len(steps.pair), bool)
        lengths[merges] += lengths[merges + 1]
        stays[merges + 1] = False
        return _Steps(steps.pair, steps.starts, lengths, steps.costs).take(stays)

    def _costs(self, steps: _Steps, is_close: NDArray[np.bool_]) -> dict[Unit, float]:
        units, kinds = self._units(steps.starts, steps.lengths)
        counts = dict(zip(units, np.bincount(kinds).tolist(), strict=True))
        unexplained = {
            gram: occurrences
            for unit, found in zip(units, self._occurrences(is_close, units).tolist(), strict=True)
            for gram, occurrences in zip(enumerate(unit), found, strict=True)
        }
        for unit, count in counts.items():
            for gram in enumerate(unit):
                unexplained[gram] -= count
        # A single letter that is part of a longer unit is explained there.
        unexplained = {gram: count for gram, count in unexplained.items() if len(gram[1]) > 1}
        return costs_from_counts({unit: count for unit, count in counts.items() if count > 1}, unexplained)

    def iterate(self, costs: dict[Unit, float], grow: bool = True) -> dict[Unit, float]:
        """Aligns and counts until the units settle. Without `grow`, they stay one letter to one."""
        seen = set(costs)
        for _ in range(_MOST_ROUNDS):
            steps, is_close = self._close_steps(costs)
            costs = self._costs(self._grown(steps, is_close) if grow else steps, is_close)
            if len(costs.keys() - seen) <= _SETTLED * len(costs):
                break
            seen.update(costs)
        return costs

    def _word_pairs(self, costs: dict[Unit, float]) -> Iterator[tuple[Unit, int]]:
        distances = batch.distance(self.model_with(costs), *self._columns, threads=1).values
        for row in np.flatnonzero(1 - distances / self._longer >= _CLOSE_FOR_NAME_PARTS).tolist():
            left, right = (names[row].split() for names in self._pairs.sides)
            if len(left) == len(right) > 1:
                yield from ((unit, self._pairs.persons[row]) for unit in zip(left, right, strict=True))

    def with_name_parts(self, costs: dict[Unit, float]) -> dict[Unit, float]:
        """Adds the word pairs that several persons bear, where that makes them cheaper."""
        bearers = Counter(unit for unit, _ in sorted(set(self._word_pairs(costs))))
        recurring = {unit: count for unit, count in bearers.most_common() if count >= FEWEST_BEARERS}
        parts = costs_from_counts(recurring, {})
        sides = (pa.array([unit[side] for unit in parts], pa.string()) for side in (0, 1))
        spelled = batch.distance(self.model_with(costs), *sides, threads=1).values
        cheaper = [
            (unit, cost)
            for (unit, cost), distance in zip(parts.items(), spelled, strict=True)
            if cost < distance and min(map(len, unit)) > 1 and max(map(len, unit)) <= LONGEST_GRAM
        ]
        return costs | dict(cheaper[:_MOST_NAME_PARTS])

    def learn(self) -> CostTable:
        return CostTable(self.with_name_parts(self.iterate(self.first_costs())))
