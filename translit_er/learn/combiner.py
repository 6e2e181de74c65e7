"""Fits the combiner, on persons that the costs have not seen and the near misses that blocking finds."""

import numpy as np
import pyarrow.compute as pc

from translit_er.graph import Integers, ranks_in_runs
from translit_er.kernel import batch, container, layout
from translit_er.kernel.columns import Picked, in_parallel, joined, ranges
from translit_er.kernel.index import Index
from translit_er.kernel.model import Model, with_sections
from translit_er.kernel.scalar import DEFAULT_THRESHOLD
from translit_er.learn import network
from translit_er.learn.examples import Names

# A score of 0.8 means this chance of being one person, for a name that is looked up among this many
# persons and is there half of the time. The chance is over a half because false merges cost more.
_CHANCE_AT_THRESHOLD = 0.55
_DIRECTORY_PERSONS = 100_000

_HIDDEN_WIDTHS = [48, 24]
_STEPS = 40_000
_QUERIES_PER_SCRIPT = 2
_CANDIDATES = 40
_CLEAR_MISS = 0.02
_KEPT_CLEAR_MISSES = 0.05


def _some_of_each_script(names: Names, most: int, random: np.random.Generator) -> Names:
    """Keeps persons with many spellings from drowning out the rest."""
    kinds = names.person * 256 + names.script
    rows = np.lexsort((random.random(len(names)), kinds))
    return names.take(rows[ranks_in_runs(kinds[rows]) < most])


def _candidate_pairs(model: Model, queries: Names, directory: Names) -> tuple[Integers, Integers]:
    """Leaves out equal names, which always score 1, and namesakes, which may be one person."""
    index = Index(model, directory.text, None)
    found = in_parallel(
        lambda rows: index.search(queries.text, rows, _CANDIDATES), ranges(len(queries), 4096), None
    )
    left, right = joined(found).T
    is_known = (queries.person[left] == directory.person[right]) | (
        queries.group[left] != directory.group[right]
    )
    wanted = is_known & np.asarray(pc.not_equal(queries.folded.take(left), directory.folded.take(right)))
    return left[wanted], right[wanted]


def _draw_cases(model: Model, names: Names, random: np.random.Generator) -> network.Cases:
    """Most candidates are clear misses by the model's combiner, and a sample stands for them."""
    queries, directory = (_some_of_each_script(names, most, random) for most in (_QUERIES_PER_SCRIPT, 1))
    left, right = _candidate_pairs(model, queries, directory)
    labels = queries.person[left] == directory.person[right]
    scores = batch.sim(model, Picked(queries.text, left), Picked(directory.text, right)).values
    shares = np.where(labels | (scores > _CLEAR_MISS), 1, _KEPT_CLEAR_MISSES)
    kept = np.flatnonzero((random.random(len(labels)) < shares) & (scores > 0))

    parts = [
        (rows.values.astype(np.float16), rows.counts)
        for first, stop in ranges(len(kept), 100_000)
        for rows in [
            batch.clues(
                model,
                Picked(queries.text, left[kept[first:stop]]),
                Picked(directory.text, right[kept[first:stop]]),
            )
        ]
    ]
    crowding = 2 * _DIRECTORY_PERSONS / len(np.unique(names.person))
    odds_at_threshold = _CHANCE_AT_THRESHOLD / (1 - _CHANCE_AT_THRESHOLD)
    # Weighting the misses moves the fitted log-odds, so the calibration needs no step of its own.
    miss_weight = crowding * odds_at_threshold / (DEFAULT_THRESHOLD / (1 - DEFAULT_THRESHOLD))
    weights = np.where(labels, 1, miss_weight / shares)[kept].astype(np.float32)
    return network.Cases(
        joined(rows for rows, _ in parts), joined(sizes for _, sizes in parts), labels[kept], weights
    )


def plain_combiner() -> bytes:
    """Counts spelling evidence and charges for every word. It tells near misses from clear ones."""
    layer = np.zeros((1 + batch.CLUE_COUNT, 1), np.float32)
    layer[:3, 0] = -4, 0.5, 5  # the bias, then the clues "is a link" and "spelling"
    return layout.combiner([layer])


def learn_combiner(model: Model, names: Names, random: np.random.Generator) -> bytes:
    cases = _draw_cases(with_sections(model, {container.COMBINER: plain_combiner()}), names, random)
    layers = network.random_layers([batch.CLUE_COUNT, *_HIDDEN_WIDTHS, 1], random)
    network.fit(layers, cases, _STEPS, random)
    return layout.combiner(layers)
