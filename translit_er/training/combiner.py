"""Fits the combiner, on persons that the costs have not seen."""

from collections.abc import Sequence

import numpy as np

from translit_er.kernel import batch, container, layout
from translit_er.kernel.columns import joined, ranges
from translit_er.kernel.model import Model, with_sections
from translit_er.kernel.scalar import DEFAULT_THRESHOLD
from translit_er.training import cases, network
from translit_er.training.examples import Names

# A score of 0.8 means this chance of being one person, for a name that is looked up among this many
# persons and is there half of the time. The chance is over a half because false merges cost more.
_CHANCE_AT_THRESHOLD = 0.55
_DIRECTORY_PERSONS = 100_000

_LONE_WORD_WEIGHT = 0.25
_SLIP_WEIGHT = 0.1

_HIDDEN_WIDTHS = [48, 24]
_STEPS = 40_000
_PAIRS_AT_ONCE = 100_000


def plain_combiner() -> bytes:
    """Counts spelling evidence and charges for every word. It tells near misses from clear ones."""
    layer = np.zeros((1 + batch.FEATURE_COUNT, 1), np.float32)
    layer[:3, 0] = -4, 0.5, 5  # the bias, then the features "is a link" and "spelling"
    return layout.combiner([layer])


def _odds(chance: float) -> float:
    return chance / (1 - chance)


def _draw(model: Model, names: Names, random: np.random.Generator) -> list[cases.Pairs]:
    """Weighting the misses moves the fitted log-odds, so the calibration needs no step of its own."""
    crowding = 2 * _DIRECTORY_PERSONS / len(np.unique(names.person))
    miss_weight = crowding * _odds(_CHANCE_AT_THRESHOLD) / _odds(DEFAULT_THRESHOLD)
    lone_words = [pairs for place in (0, 1) for pairs in cases.word_pairs(model, names, place, random)]
    return [
        cases.weighted(cases.name_pairs(model, names, random), 1, miss_weight),
        cases.weighted(cases.origin_pairs(model, names, random), 1, miss_weight),
        *(cases.weighted(pairs, _LONE_WORD_WEIGHT, _LONE_WORD_WEIGHT) for pairs in lone_words),
        cases.weighted(cases.typing_slips(names, random), _SLIP_WEIGHT, 0),
    ]


def _with_features(model: Model, drawn: Sequence[cases.Pairs]) -> network.Cases:
    parts = []
    for pairs in drawn:
        for first, stop in ranges(len(pairs.left), _PAIRS_AT_ONCE):
            features = batch.features(model, pairs.left[first:stop], pairs.right[first:stop])
            parts.append((features.values.astype(np.float16), features.counts))
    sizes = joined(sizes for _, sizes in parts)
    labels, weights = joined(pairs.is_same for pairs in drawn), joined(pairs.counts for pairs in drawn)
    linked = sizes > 0
    return network.Cases(joined(rows for rows, _ in parts), sizes[linked], labels[linked], weights[linked])


def learn_combiner(model: Model, names: Names, random: np.random.Generator) -> bytes:
    drawn = _draw(with_sections(model, {container.COMBINER: plain_combiner()}), names, random)
    layers = network.random_layers([batch.FEATURE_COUNT, *_HIDDEN_WIDTHS, 1], random)
    network.fit(layers, _with_features(model, drawn), _STEPS, random)
    return layout.combiner(layers)
