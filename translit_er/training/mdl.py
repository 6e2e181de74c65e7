"""Joint models trained by minimum description length, after Nouri, Pivovarova and Yangarber (2013).

A unit of the 1×1 model has at most one letter a side. One of the 2×2 model has up to two symbols, of
which a word's edge is one. A unit is in a model only if it saves more than its entry in the codebook costs.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import TypeAlias

import numpy as np

from translit_er.kernel.lattice import LONGEST_WORD, Lattices
from translit_er.kernel.layout import CostTable
from translit_er.training.joint import as_costs, chance_probabilities, learn_small_units

Unit: TypeAlias = tuple[str, str]


@dataclass(frozen=True)
class Codebook:
    """How often the alignments use each unit, and the length of the whole description in nats."""

    counts: dict[Unit, float]
    length: float

    def probabilities(self, smaller: "Codebook | None" = None) -> dict[Unit, float]:
        """The code counts each unit once more than it is used.

        Those extra counts go to the units of a `smaller` model, if one is given. New words need them
        where a letter was only ever seen within longer units.
        """
        extra = smaller.probabilities() if smaller else dict.fromkeys(self.counts, 1 / len(self.counts))
        total = sum(self.counts.values()) + len(self.counts)
        return {
            unit: (self.counts.get(unit, 0) + len(self.counts) * extra.get(unit, 0)) / total
            for unit in self.counts | extra
        }


def _compress(lattices: Lattices, longest: int) -> Codebook:
    length = lattices.compress(longest)
    lattices.units["probability"] = lattices.units["count"] / lattices.units["count"].sum()
    lattices.prune()
    counts: dict[Unit, float] = {}
    for a, b, count in zip(
        lattices.grams(0), lattices.grams(1), lattices.units["count"].tolist(), strict=True
    ):
        counts[a, b] = counts.get((a, b), 0) + count
    return Codebook(counts, length)


def _aligned_by_em(pairs: Sequence[Unit]) -> Lattices:
    lattices = Lattices(pairs, np.ones(len(pairs)))
    learn_small_units(lattices, (1, 1), least_count=0)
    return lattices


def learn_codebooks(pairs: Iterable[Unit]) -> tuple[Codebook, Codebook]:
    """The 1×1 and the 2×2 model of at least one pair. EM gives the search its start.

    A pair that is shorter to describe as two unrelated words is no transliteration, and is left out.
    """
    distinct = sorted(set(pairs))
    lattices = _aligned_by_em(distinct)
    is_related = lattices.expect() > chance_probabilities(lattices)
    if is_related.any():
        lattices = _aligned_by_em(list(compress(distinct, is_related)))
    return _compress(lattices, 1), _compress(lattices, 2)


def learn_joint_table(weights: Mapping[Unit, float]) -> CostTable | None:
    """The 2×2 model. Each distinct pair is described once, whatever its weight."""
    pairs = [pair for pair in weights if max(map(len, pair)) <= LONGEST_WORD]
    if not pairs:
        return None
    small, large = learn_codebooks(pairs)
    return as_costs(large.probabilities(small), math.log(len(pairs) + 1))
