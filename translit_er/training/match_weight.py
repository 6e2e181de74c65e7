"""Fits the match weight: log2 of how much likelier two names are for one person than for two."""

import math
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from translit_er.kernel import batch, layout
from translit_er.kernel.columns import in_parallel, joined, ranges
from translit_er.kernel.index import Index, postings_of
from translit_er.kernel.model import Model
from translit_er.training.cases import some_of_each_script
from translit_er.training.examples import Names

_CANDIDATES = 40
_MOST_QUERIES = 40_000
_STRANGERS = 200_000
_NEWTON_STEPS = 25
_BEYOND_RARITY = 2  # bits: words count as common as they are where they are commonest


@dataclass(frozen=True)
class Sample:
    """Pairs of names. The `shares` of one person's pairs add up to 1, and so do those of two persons'."""

    left: pa.Array
    right: pa.Array
    is_same: NDArray[np.bool_]
    shares: NDArray[np.float64]


def sample_of_all_pairs(
    model: Model, names: pa.Array, persons: NDArray[np.integer], random: np.random.Generator
) -> Sample:
    """Blocking finds the rare strangers whose names are alike, and random pairs stand for the rest."""
    count = len(names)
    queries = np.sort(random.permutation(count)[:_MOST_QUERIES])
    index, asked = Index(model, postings_of(model, names, None)), names.take(queries)
    near = joined(
        in_parallel(lambda span: index.search(asked, span, _CANDIDATES), ranges(len(asked), 4096), None)
    )
    near = np.column_stack([queries[near[:, 0]], near[:, 1]])
    far = np.column_stack([random.choice(queries, _STRANGERS), random.integers(count, size=_STRANGERS)])
    far = far[~np.isin(far[:, 0] * count + far[:, 1], near[:, 0] * count + near[:, 1])]
    near, far = (rows[persons[rows[:, 0]] != persons[rows[:, 1]]] for rows in (near, far))

    order = np.lexsort((random.random(count), persons))
    same = np.column_stack([order[:-1], order[1:]])
    same = same[persons[same[:, 0]] == persons[same[:, 1]]]
    near_share = 1 / (len(queries) * count)
    shares = [1 / len(same), near_share, (1 - len(near) * near_share) / len(far)]
    rows, sizes = np.vstack([same, near, far]), [len(same), len(near), len(far)]
    return Sample(
        names.take(rows[:, 0]),
        names.take(rows[:, 1]),
        np.repeat([True, False, False], sizes),
        np.repeat(shares, sizes),
    )


def _fit(
    inputs: NDArray[np.float64], labels: NDArray[np.bool_], weights: NDArray[np.float64]
) -> NDArray[np.float64]:
    """Logistic regression, by Newton's method."""
    factors = np.zeros(inputs.shape[1])
    for _ in range(_NEWTON_STEPS):
        chances = 0.5 + 0.5 * np.tanh(inputs @ factors / 2)
        curvature = (inputs.T * (weights * chances * (1 - chances))) @ inputs + 1e-9 * np.eye(len(factors))
        factors += np.linalg.solve(curvature, inputs.T @ (weights * (labels - chances)))
    return factors


def learn_weight_network(model: Model, names: Names, random: np.random.Generator) -> bytes:
    """A straight line through the names that have something in common, and one weight for all the rest.

    No names weigh much more than their shared words are rare.
    """
    names = some_of_each_script(names, 1, random)
    sample = sample_of_all_pairs(model, names.text, names.group, random)
    features = batch.weight_features(model, sample.left, sample.right).values.astype(np.float64)
    is_alike = features[:, 0] > 0
    of_one, of_two = (sample.shares[~is_alike & (sample.is_same == label)].sum() for label in (True, False))
    least = math.log2(max(of_one, 1e-6) / of_two)

    # With even odds at 2 ** 15, the fit is best where decisions are made.
    prior_bits = 15
    weights = sample.shares * np.where(sample.is_same, 1, 2**prior_bits)
    inputs = np.column_stack([np.ones(len(features)), features])
    line = _fit(inputs[is_alike], sample.is_same[is_alike], weights[is_alike]) / math.log(2)
    line[0] += prior_bits
    # Hidden units are cut off at 0: the first adds what the line has over the least, and the second takes off
    # what it has over the rarity. Reference works have too few namesakes to show that bound.
    over_least, over_rarity = line - [least, 0, 0, 0], line - [_BEYOND_RARITY, 1, 0, 0]
    # The line was not fitted where nothing is shared. The third takes off what is left there.
    excess = max(min(float(np.median(inputs[~is_alike] @ line)), _BEYOND_RARITY) - least, 0)
    hidden = np.column_stack([over_least, over_rarity, [excess, -excess, 0, 0]])
    return layout.combiner([hidden.astype(np.float32), np.array([[least], [1], [-1], [-1]], np.float32)])
