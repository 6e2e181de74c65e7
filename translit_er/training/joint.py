"""The joint n-gram model P(a, b) of two scripts' words, trained by forward-backward EM.

Small units are learned first. Runs of them then become longer units, which carry context and the
ends of the word, and stay only where several words use them.
"""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from translit_er.kernel.lattice import LONGEST_WORD, Lattices
from translit_er.kernel.layout import CostTable

_SMALL_ROUNDS = 5
_LONG_ROUNDS = 3
_LONGEST_SMALL = 2.5
_LONGEST_GROWN = 3.0
_DISCOUNT = 1.5
_LEAST_SMALL_COUNT = 0.15
_SMALL_SHARE = 0.1
_UNITS_PER_PAIR = 0.6
_MOST_GROWN_UNITS = 60_000

# For a script without costs of its own: letters count as evenly spread, and only equal ones agree.
UNLEARNED_TABLE = CostTable(
    same=0.2, substitution=2.0, indel=3.5, unknown_letter=3.0, log_examples=9, sharpness=0.7
)


def _length_ratio(lattices: Lattices) -> float:
    """Right letters per left letter."""
    left, right = (float((np.diff(offsets) - 2) @ lattices.weights) for offsets in lattices.offsets)
    return right / left


def small_unit_sizes(lattices: Lattices) -> tuple[int, int]:
    ratio = _length_ratio(lattices)
    return max(round(_LONGEST_SMALL / ratio + 0.01), 1), max(round(_LONGEST_SMALL * ratio + 0.01), 1)


def chance_probabilities(lattices: Lattices) -> NDArray[np.float64]:
    """Each pair's probability if its letters were drawn one by one."""
    logs = np.zeros(len(lattices.weights))
    for letters, offsets in zip(lattices.letters, lattices.offsets, strict=True):
        counts = np.bincount(letters)
        logs += np.add.reduceat(np.log(counts[letters] / len(letters)), offsets[:-1])
    return np.exp(logs)


def _set_probabilities(lattices: Lattices, counts: NDArray[np.float64]) -> None:
    lattices.units["probability"] = counts / max(counts.sum(), 1e-9)
    lattices.prune()


def learn_small_units(
    lattices: Lattices, longest: tuple[int, int], least_count: float, insertions: bool = True
) -> None:
    """EM prefers few, long units. Paying for each of their letters takes that advantage away."""
    lattices.seed(longest)
    if not insertions:
        lattices.units["count"] *= lattices.units["length"][:, 0] > 0
    ratio = _length_ratio(lattices)
    letter_shares = np.array([min(ratio, 1), min(1 / ratio, 1)]) / 2
    for round_ in range(_SMALL_ROUNDS):
        counts = lattices.units["count"]
        _set_probabilities(lattices, np.where(counts >= least_count * round_ / _SMALL_ROUNDS / 10, counts, 0))
        lattices.units["probability"] **= np.maximum(lattices.units["length"] @ letter_shares, 1)
        lattices.expect()
    counts = lattices.units["count"]
    _set_probabilities(lattices, np.where(counts >= least_count, counts, 0))


def _learn_long_units(lattices: Lattices, longest: tuple[int, int]) -> None:
    """Weights each pair by its chance of being a transliteration at all."""
    weights, chance = lattices.weights.copy(), chance_probabilities(lattices)
    likelihood = lattices.expect()
    lattices.weights[:] = weights * likelihood / (likelihood + chance)
    small = dict(zip(lattices.units["key"].tolist(), lattices.units["probability"].tolist(), strict=True))
    most_grown = min(int(_UNITS_PER_PAIR * len(weights)) + 100, _MOST_GROWN_UNITS)

    lattices.grow(longest)
    for round_ in range(_LONG_ROUNDS + 1):
        if round_:
            lattices.expect()
        units = lattices.units
        counts = np.maximum(units["count"] - _DISCOUNT * units["grown"], 0)
        if round_:
            grown = np.flatnonzero(units["grown"])
            counts[grown[np.argsort(-counts[grown], kind="stable")[most_grown:]]] = 0
        # Long units would starve the small ones, which new words depend on.
        backoff = np.array([small.get(key, 0) for key in units["key"].tolist()])
        _set_probabilities(
            lattices, (1 - _SMALL_SHARE) * counts / max(counts.sum(), 1e-9) + _SMALL_SHARE * backoff
        )


def _marginal_costs(probabilities: Mapping[tuple[str, str], float], side: int) -> dict[str, float]:
    totals: dict[str, float] = {}
    for unit, probability in probabilities.items():
        totals[unit[side]] = totals.get(unit[side], 0) + probability
    return {gram: -math.log(total) for gram, total in totals.items() if gram}


def as_costs(probabilities: Mapping[tuple[str, str], float], log_examples: float) -> CostTable:
    units = {unit: -math.log(probability) for unit, probability in probabilities.items()}
    backgrounds = _marginal_costs(probabilities, 0), _marginal_costs(probabilities, 1)
    left, right, both = (
        sum(cost * math.exp(-cost) for cost in each.values()) for each in (*backgrounds, units)
    )
    return CostTable(
        units,
        backgrounds,
        same=1.0,
        substitution=4.0,
        indel=5.0,
        unknown_letter=log_examples,
        log_examples=log_examples,
        # The share of a unit's information that its two sides have in common.
        sharpness=(left + right) / max(both, 1e-9) - 1,
    )


def mixed_tables(shares: Sequence[tuple[CostTable, float]]) -> CostTable:
    """Each table's probabilities by its share. It counts as learned from as many examples as the first."""
    probabilities: dict[tuple[str, str], float] = {}
    for table, share in shares:
        for unit, cost in table.units.items():
            probabilities[unit] = probabilities.get(unit, 0) + share * math.exp(-cost)
    return as_costs(probabilities, shares[0][0].log_examples)


def compose_tables(first: CostTable, second: CostTable) -> CostTable:
    """Costs between the right sides of two tables with one left side: P(a, b) = sum P(h, a) P(b | h)."""
    spellings: dict[str, list[tuple[str, float]]] = {}
    for (hub, gram), cost in second.units.items():
        spellings.setdefault(hub, []).append((gram, math.exp(-cost)))
    totals = {hub: sum(probability for _, probability in options) for hub, options in spellings.items()}

    probabilities = {("", gram): probability for gram, probability in spellings.pop("", [])}
    for (hub, a), cost in first.units.items():
        for b, probability in spellings.get(hub, []):
            probabilities[a, b] = probabilities.get((a, b), 0) + math.exp(-cost) * probability / totals[hub]
        if not hub:
            probabilities[a, ""] = probabilities.get((a, ""), 0) + math.exp(-cost)
    probabilities.pop(("", ""), None)
    kept = sorted(probabilities, key=lambda unit: -probabilities[unit])[
        : min(len(first.units), len(second.units))
    ]
    total = sum(probabilities[unit] for unit in kept)
    log_examples = min(first.log_examples, second.log_examples)
    return as_costs({unit: probabilities[unit] / total for unit in kept}, log_examples)


def learn_joint_table(weights: Mapping[tuple[str, str], float]) -> CostTable | None:
    """Learns from distinct word pairs. None if they have nothing to teach."""
    pairs = [pair for pair in sorted(weights) if max(map(len, pair)) <= LONGEST_WORD]
    if not pairs:
        return None
    lattices = Lattices(pairs, np.array([weights[pair] for pair in pairs]))
    ratio = _length_ratio(lattices)
    grown = max(round(_LONGEST_GROWN / ratio**0.5), 2), max(round(_LONGEST_GROWN * ratio**0.5), 2)
    learn_small_units(lattices, small_unit_sizes(lattices), _LEAST_SMALL_COUNT)
    _learn_long_units(lattices, grown)
    units = zip(lattices.grams(0), lattices.grams(1), strict=True)
    probabilities = dict(zip(units, lattices.units["probability"].tolist(), strict=True))
    return as_costs(probabilities, math.log(lattices.weights.sum() + 1)) if probabilities else None
