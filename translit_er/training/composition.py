"""Costs between a new script and another, from the costs that each has against a third, the bridge.

Every table here has the bridge on its left. Each table's bridge n-grams are spelled by the other table, in
as many units as that takes. The two need not cut words alike, and the larger one's contexts are kept.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

from translit_er.kernel.lattice import LONGEST_UNIT
from translit_er.kernel.layout import CostTable
from translit_er.training.joint import as_costs
from translit_er.training.prediction import Predictor

Units = dict[tuple[str, str], float]

_SPELLINGS = 6
_JOINT_BEAM = 4.0
_DISTANCE_SPELLINGS = 4
_DISTANCE_BEAM = 0.6
_LEAST_SAVING = 0.1
_MOST_JOINT_UNITS = 8000
# A script with thousands of letters needs a few units for each.
_UNITS_PER_LETTER = 4


def flipped(table: CostTable) -> CostTable:
    units = {(b, a): cost for (a, b), cost in table.units.items()}
    return replace(table, units=units, backgrounds=(table.backgrounds[1], table.backgrounds[0]))


def translated(table: CostTable, side: int, letters: Mapping[str, str]) -> CostTable:
    """The units with other letters on one side, where no two letters become one."""
    rule = str.maketrans(dict(letters))
    units = {
        (a, b.translate(rule)) if side else (a.translate(rule), b): cost
        for (a, b), cost in table.units.items()
    }
    return replace(table, units=units, backgrounds=({}, {}))


def likeliest(chances: Units, most: int, per_letter: int) -> Units:
    """Each letter keeps its likeliest units, however rare it is."""
    kept, uses = Units(), Counter[tuple[int, str]]()
    for unit in sorted(chances, key=chances.__getitem__, reverse=True):
        if not 0 < max(len(unit[0]), len(unit[1])) <= LONGEST_UNIT:
            continue
        letters = [gram for gram in enumerate(unit) if len(gram[1]) == 1]
        if len(kept) < most or any(uses[letter] < per_letter for letter in letters):
            kept[unit] = chances[unit]
            for letter in letters:
                uses[letter] += 1
    return kept


class _Respeller:
    """Replaces the bridge n-grams of other tables by their spellings under one table."""

    def __init__(self, table: CostTable) -> None:
        self._predictor = Predictor(table.units, _SPELLINGS, _JOINT_BEAM)
        self._known: dict[str, list[tuple[str, float]]] = {}

    def _chances(self, gram: str) -> list[tuple[str, float]]:
        if gram not in self._known:
            spellings = self._predictor.spellings(gram)
            total = sum(math.exp(-cost) for cost, _ in spellings)
            self._known[gram] = [(text, math.exp(-cost) / total) for cost, text in spellings]
        return self._known[gram]

    def respelled(self, table: CostTable) -> Iterator[tuple[str, str, float]]:
        for (gram, other), cost in table.units.items():
            share = math.exp(-cost)
            for text, chance in self._chances(gram):
                yield text, other, share * chance


class JointComposer:
    """P(a, b) sums P(bridge, b) P(a | bridge) over the bridge's n-grams, and likewise from the other side."""

    def __init__(self, table: CostTable) -> None:
        self._table, self._respeller = table, _Respeller(table)

    def __call__(
        self, other: CostTable, most: int = _MOST_JOINT_UNITS, per_letter: int = _UNITS_PER_LETTER
    ) -> CostTable:
        """The new script is on the result's left."""
        chances = defaultdict[tuple[str, str], float](float)
        for a, b, chance in self._respeller.respelled(other):
            chances[a, b] += chance
        for b, a, chance in _Respeller(other).respelled(self._table):
            chances[a, b] += chance
        kept = likeliest(chances, most, per_letter)
        total, log_examples = sum(kept.values()), min(self._table.log_examples, other.log_examples)
        return as_costs({unit: chance / total for unit, chance in kept.items()}, log_examples)


def _detours(first: CostTable, second: CostTable) -> Units:
    """Each unit of the second table, with its bridge n-gram spelled by the first."""
    predictor, costs = Predictor(first.units | {(" ", " "): 0}, _DISTANCE_SPELLINGS, _DISTANCE_BEAM), Units()
    for (gram, spelled), cost in second.units.items():
        # The longer units are whole name parts.
        for more, text in predictor.spellings(gram) if len(gram) <= LONGEST_UNIT else []:
            if cost + more < costs.get((text, spelled), 1):
                costs[text, spelled] = cost + more
    return costs


def _is_needless(a: str, b: str, costs: Units) -> bool:
    """Whether two shorter units align the same n-grams for hardly more."""
    most = costs[a, b] + _LEAST_SAVING
    return any(
        costs.get((a[:down], b[:across]), math.inf) + costs.get((a[down:], b[across:]), math.inf) <= most
        for down in range(len(a) + 1)
        for across in range(len(b) + 1)
        if 0 < down + across < len(a) + len(b)
    )


def compose_distances(new: CostTable, other: CostTable) -> CostTable:
    """The cheapest way over the bridge, where that is cheaper than an unlearned edit. `new` goes left."""
    costs = _detours(new, other) | {(" ", " "): 0}
    for (b, a), cost in _detours(other, new).items():
        costs[a, b] = min(cost, costs.get((a, b), cost))
    return CostTable(
        {
            (a, b): cost
            for (a, b), cost in costs.items()
            if a != b and max(len(a), len(b)) <= LONGEST_UNIT and not _is_needless(a, b, costs)
        }
    )
