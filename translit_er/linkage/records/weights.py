"""What each level of each field weighs, and how that is learned from a table with no labels."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from translit_er.errors import InputError
from translit_er.graph import Integers
from translit_er.kernel.forest import MISSING
from translit_er.linkage.cluster import log_odds
from translit_er.linkage.records.fields import UNSEEN_ROWS, Field, Floats, Levels

# The defaults count as so many pairs: of one person, of strangers, and at one level of the name.
_MATCHES_OF_DEFAULTS = 30
_STRANGERS_OF_DEFAULTS = 3000
_PAIRS_OF_A_CEILING = 30
_ROUNDS = 20


@dataclass(frozen=True)
class Comparisons:
    """For each field and each of some pairs of records: the level, and the chance of what they share."""

    levels: Levels
    chances: NDArray[np.float32]

    def take(self, pairs: Integers | NDArray[np.bool_]) -> "Comparisons":
        return Comparisons(self.levels[:, pairs], self.chances[:, pairs])


def compared(fields: Sequence[Field], left: Integers, right: Integers) -> Comparisons:
    found = Comparisons(
        np.empty((len(fields), len(left)), np.int8), np.empty((len(fields), len(left)), np.float32)
    )
    for at, field in enumerate(fields):
        found.levels[at], found.chances[at] = field.compare(left, right)
    return found


@dataclass(frozen=True)
class FieldWeights:
    """By level, as `Level` explains them."""

    heading: str
    kind: str
    shares: Floats
    spreads: Floats
    ceilings: Floats
    # What each level weighed on average where it was learned. It is only for people to read.
    usual_bits: Floats | None = None

    @staticmethod
    def default(field: Field) -> "FieldWeights":
        values = np.array([(level.share, level.spread, level.ceiling) for level in field.levels])
        return FieldWeights(field.heading, field.kind, *values.T)

    def of_strangers(
        self, levels: Levels, chances: NDArray[np.float32], prior: float
    ) -> tuple[Floats, Floats]:
        """The chance of these agreements by coincidence, and that of namesakes and relatives."""
        return np.minimum(self.spreads[levels] * chances, 1), (self.shares * prior / self.ceilings)[levels]


@dataclass(frozen=True)
class Weights:
    """`prior` has the odds that two rows are one person. The first field is the name."""

    prior: float
    fields: tuple[FieldWeights, ...]

    @property
    def kinds(self) -> dict[str, str]:
        return {each.heading: each.kind for each in self.fields[1:]}

    def of(self, fields: Sequence[Field]) -> "Weights":
        """Those of these fields, in their order."""
        own = {each.heading: each for each in self.fields[1:]}
        for field in fields[1:]:
            if self.kinds.get(field.heading) != field.kind:
                raise InputError(
                    f'the weights have no {field.kind} column "{field.heading}". Theirs: '
                    + (", ".join(f"{each.heading} ({each.kind})" for each in own.values()) or "none")
                )
        return Weights(self.prior, (self.fields[0], *(own[field.heading] for field in fields[1:])))

    def by_field(self, found: Comparisons) -> NDArray[np.float32]:
        """In bits. A missing value weighs nothing."""
        bits = np.zeros(found.levels.shape, np.float32)
        for at, (field, levels) in enumerate(zip(self.fields, found.levels, strict=True)):
            of_strangers = np.add(*field.of_strangers(levels, found.chances[at], self.prior))
            bits[at] = np.where(levels == MISSING, 0, np.log2(field.shares[levels] / of_strangers))
        return bits

    def log_odds(self, found: Comparisons) -> Floats:
        return np.asarray(self.by_field(found).sum(axis=0, dtype=np.float64) + math.log2(self.prior))


def bits_of(threshold: float) -> float:
    return float(log_odds(np.array(threshold)))


def probability(log_odds: Floats) -> Floats:
    return np.asarray(1 / (1 + np.exp2(-np.clip(log_odds, -1000, 1000))))


def _with_sampled_spreads(field: Field, levels: Levels, chances: NDArray[np.float32]) -> FieldWeights:
    """From random pairs, which are nearly all strangers."""
    default, is_known = FieldWeights.default(field), levels != MISSING
    sums = np.bincount(levels[is_known], 1 / chances[is_known], len(field.levels))
    spreads = (sums + _STRANGERS_OF_DEFAULTS * default.spreads) / (is_known.sum() + _STRANGERS_OF_DEFAULTS)
    # A level that no random pair reached is rare, but need not be as rare as that.
    spreads = np.maximum(spreads, np.minimum(default.spreads / 8, spreads[-1]))
    return replace(
        default, spreads=np.where([level.is_sampled for level in field.levels], spreads, default.spreads)
    )


def _refitted(
    weights: Weights, at: int, start: FieldWeights, found: Comparisons, matches: Floats, others: Floats
) -> FieldWeights:
    field, levels, size = weights.fields[at], found.levels[at], len(start.shares) + 1
    of_matches = np.bincount(levels - MISSING, matches, size)[1:]
    # One pair must not vouch for its own level.
    seen = np.maximum(of_matches - 1, 0)
    shares = (seen + _MATCHES_OF_DEFAULTS * start.shares) / (seen.sum() + _MATCHES_OF_DEFAULTS)
    if np.isinf(start.ceilings).all():
        return replace(field, shares=shares)
    by_chance, by_kinship = field.of_strangers(levels, found.chances[at], weights.prior)
    of_kin = np.bincount(levels - MISSING, others * by_kinship / (by_chance + by_kinship), size)[1:]
    trust = (of_matches + of_kin) / (of_matches + of_kin + _PAIRS_OF_A_CEILING)
    ceilings = ((of_matches + 1) / (of_kin + 1)) ** trust * start.ceilings ** (1 - trust)
    return replace(field, shares=shares, ceilings=ceilings)


def _with_usual_bits(field: FieldWeights, levels: Levels, bits: NDArray[np.float32]) -> FieldWeights:
    sums, counts = (np.bincount(levels - MISSING, each, len(field.shares) + 1)[1:] for each in (bits, None))
    return replace(field, usual_bits=sums / np.where(counts > 0, counts, np.nan))


def learn(
    fields: Sequence[Field],
    found: Comparisons,
    counts: Floats,
    strangers: Comparisons,
    sides: tuple[float, float],
) -> Weights:
    """By EM over the candidates, each of which stands for `counts` pairs of rows.

    Blocking does not bias it, since all that it leaves out are taken for strangers. There are as many pairs
    of rows as the product of `sides`. `strangers` are random pairs, compared in all fields but the name.
    """
    starts = (
        FieldWeights.default(fields[0]),
        *map(_with_sampled_spreads, fields[1:], strangers.levels, strangers.chances),
    )
    pairs = max(min(sides), 1) * (max(sides) + UNSEEN_ROWS)
    weights = Weights(max(min(sides), 1) / 2 / pairs, starts)
    for _ in range(_ROUNDS):
        chances = probability(weights.log_odds(found))
        matches, others = counts * chances, counts * (1 - chances)
        fitted = tuple(
            _refitted(weights, at, start, found, matches, others) for at, start in enumerate(starts)
        )
        weights = Weights(float(matches.sum() + 1) / pairs, fitted)
    return replace(
        weights, fields=tuple(map(_with_usual_bits, weights.fields, found.levels, weights.by_field(found)))
    )
