"""Fits the combiner, on persons that the costs have not seen."""

from collections.abc import Sequence

import numpy as np

from translit_er.kernel import batch, container, layout
from translit_er.kernel.columns import joined, ranges
from translit_er.kernel.model import Model, model_from_sections, sections_of
from translit_er.kernel.scalar import DEFAULT_THRESHOLD
from translit_er.training import cases, network
from translit_er.training.examples import Names
from translit_er.training.population import Population

# A score of 0.8 means this chance of being one person, for a name that is looked up among this many
# persons and is there half of the time.
_CHANCE_AT_THRESHOLD = 0.5
_DIRECTORY_PERSONS = 100_000

_POPULATION_WEIGHT = 0.5
_SLIP_WEIGHT = 0.1

_HIDDEN_WIDTHS = [48, 24]
_STEPS = 30_000
_PAIRS_AT_ONCE = 100_000


def plain_combiner() -> bytes:
    """Counts spelling evidence and charges for every word. It tells near misses from clear ones."""
    layer = np.zeros((1 + batch.FEATURE_COUNT, 1), np.float32)
    layer[:3, 0] = -4, 0.5, 5  # the bias, then the features "is a pair" and "spelling"
    return layout.combiner([layer])


def _odds(chance: float) -> float:
    return chance / (1 - chance)


def _draw(
    model: Model, names: Names, crowd: Names, population: Population | None, random: np.random.Generator
) -> list[cases.Pairs]:
    """Weighting the misses moves the fitted log-odds, so the calibration needs no step of its own."""
    crowding = 2 * _DIRECTORY_PERSONS / len(np.unique(crowd.person))
    miss_weight = crowding * _odds(_CHANCE_AT_THRESHOLD) / _odds(DEFAULT_THRESHOLD)
    drawn = [
        cases.weighted(cases.name_pairs(model, names, crowd, random), 1, miss_weight),
        cases.weighted(cases.origin_pairs(model, names, crowd, random), 1, miss_weight),
        cases.weighted(cases.typing_slips(names, random), _SLIP_WEIGHT, 0),
    ]
    return drawn + (
        [cases.weighted(population.pairs(random), _POPULATION_WEIGHT, _POPULATION_WEIGHT)]
        if population
        else []
    )


def _with_features(model: Model, drawn: Sequence[cases.Pairs]) -> network.Cases:
    parts = []
    for pairs in drawn:
        for first, stop in ranges(len(pairs.left), _PAIRS_AT_ONCE):
            features = batch.features(model, pairs.left[first:stop], pairs.right[first:stop])
            parts.append((features.values.astype(np.float16), features.counts))
    sizes = joined(sizes for _, sizes in parts)
    labels, weights = joined(pairs.is_same for pairs in drawn), joined(pairs.counts for pairs in drawn)
    kept = sizes > 0
    standard = np.ones(kept.sum()), np.zeros(kept.sum())
    return network.Cases(
        joined(rows for rows, _ in parts), sizes[kept], labels[kept], weights[kept], *standard
    )


def learn_combiner(
    model: Model, names: Names, crowd: Names, population: Population | None, random: np.random.Generator
) -> bytes:
    # Near misses are told from clear ones by their spelling alone.
    sections = sections_of(model) | {container.COMBINER: plain_combiner()}
    plain = model_from_sections(
        {key: each for key, each in sections.items() if key != container.WORD_NETWORK}
    )
    layers = network.random_layers([batch.FEATURE_COUNT, *_HIDDEN_WIDTHS, 1], random)
    network.fit(layers, _with_features(model, _draw(plain, names, crowd, population, random)), _STEPS, random)
    return layout.combiner(layers)
