"""Learns the vectors of sketches, which let the kernel pass over unrelated words without aligning them.

The teacher is the model itself: words that it pairs in a match are drawn together, and others pushed apart.
"""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from translit_er.graph import Integers, places_in_runs, ranks_in_runs
from translit_er.kernel import batch, container, layout
from translit_er.kernel.container import Sections
from translit_er.kernel.model import Model
from translit_er.training.examples import Names
from translit_er.training.network import Floats

_BITS = 15
_PAIRS_PER_PERSON = 30
_TEACHING_SCORE = 0.6
_FEWEST_PAIRS = 100_000
_FEWEST_WORDS_PER_SCRIPT = 3000
_HELD_OUT = 0.1
# The cosine that parts strangers gives way to whichever of these it meets first.
_STRANGERS_TOLD = 0.9
_PAIRS_LOST = 0.01
# As a share of a usual sketch's square. It spares short words, whose sketches say least.
_SLACK = 0.1
# Of one name's sketches, that the other name has to make up. Nearly all matches have more than half.
_LEAST_SHARE = 0.47

_STEPS = 12_000
_BATCH = 512
_RATE = 0.1


@dataclass(frozen=True)
class _Features:
    """Each word's rows among the vectors."""

    rows: Integers
    offsets: Integers

    def of(self, words: Integers) -> tuple[Integers, Integers]:
        counts = self.offsets[words + 1] - self.offsets[words]
        return self.rows[np.repeat(self.offsets[words], counts) + places_in_runs(counts)], counts

    def sketches(self, vectors: Floats, words: Integers) -> Floats:
        rows, counts = self.of(words)
        return np.add.reduceat(vectors[rows], np.cumsum(counts) - counts)


def _matches(model: Model, names: Names, random: np.random.Generator) -> Integers:
    pairs = random.permutation(np.column_stack(names.variant_pairs()))
    pairs = pairs[np.argsort(names.person[pairs[:, 0]], kind="stable")]
    pairs = pairs[ranks_in_runs(names.person[pairs[:, 0]]) < _PAIRS_PER_PERSON]
    scores = batch.sim(model, *map(names.text.take, pairs.T), threshold=_TEACHING_SCORE).values
    return np.asarray(pairs[scores >= _TEACHING_SCORE])


def _paired_words(model: Model, names: Names, matches: Integers) -> tuple[pa.Array, Integers]:
    """Words, and the distinct pairs of them that the matches have. A rare pair counts as a common one."""
    texts = [pc.replace_substring_regex(names.folded.take(side), "[,-]", " ") for side in matches.T]
    paired = batch.word_pairs(model, *texts)
    is_taught = (paired.values["evidence"] > 0) & ~paired.values["initial"]
    rows, found = paired.row_of_value[is_taught], paired.values[is_taught]
    cuts = (
        zip(
            texts[side].take(rows).to_pylist(),
            found["start"][:, side].tolist(),
            found["stop"][:, side].tolist(),
            strict=True,
        )
        for side in (0, 1)
    )
    words = pa.array(
        [text[start:stop] for side in cuts for text, start, stop in side], pa.string()
    ).dictionary_encode()
    pairs = np.unique(np.asarray(words.indices).reshape(2, -1).T, axis=0)
    has_letters = batch.fold(model, words.dictionary).counts > 0
    return words.dictionary, pairs[(pairs[:, 0] != pairs[:, 1]) & has_letters[pairs].all(axis=1)]


def _sigmoid(values: Floats) -> Floats:
    return np.asarray(1 / (1 + np.exp(-values)))


def _slopes(sketches: Floats) -> Floats:
    """Of a loss that wants a cosine over 0.55 between a row and its match, and under 0.25 otherwise."""
    lengths = np.linalg.norm(sketches, axis=1, keepdims=True) + 1e-9
    directions = sketches / lengths
    left, right = np.split(directions, 2)
    cosines = left @ right.T
    pulls = 4 / len(left) * _sigmoid(20 * (cosines - 0.25))
    np.fill_diagonal(pulls, -_sigmoid(8 * (0.55 - cosines.diagonal())))
    slopes = np.vstack([pulls @ right, pulls.T @ left])
    return np.asarray((slopes - directions * (slopes * directions).sum(axis=1, keepdims=True)) / lengths)


def _fit(features: _Features, pairs: Integers, random: np.random.Generator) -> Floats:
    """By Adagrad. The other pairs of a batch are its strangers."""
    vectors = random.normal(0, 0.01, (2**_BITS, layout.SKETCH_SIZE)).astype(np.float32)
    squares = np.full(len(vectors), 1e-8, np.float32)
    for step in range(_STEPS):
        words = pairs[random.integers(len(pairs), size=_BATCH)].T.ravel()
        rows, counts = features.of(words)
        order = np.argsort(rows, kind="stable")
        starts = np.flatnonzero(np.diff(rows[order], prepend=-1) != 0)
        owners = np.repeat(np.arange(len(words)), counts)[order]
        gradients = np.add.reduceat(_slopes(features.sketches(vectors, words))[owners], starts)
        used = rows[order[starts]]
        squares[used] += (gradients * gradients).mean(axis=1)
        vectors[used] -= _RATE * (1 - step / _STEPS) * gradients / np.sqrt(squares[used])[:, None]
    return vectors


def _whole(vectors: Floats) -> Floats:
    most = layout.MOST_IN_SKETCH
    return np.asarray(np.clip(vectors * (most / np.quantile(abs(vectors), 0.9999)), -most, most).round())


def _limits(left: Floats, right: Floats) -> tuple[float, float]:
    """The least cosine and the slack, from the sketches of pairs in random order."""
    lengths = [np.linalg.norm(side, axis=1) + 1e-9 for side in (left, right)]
    slack = _SLACK * float(np.median(lengths[0] * lengths[1]))
    paired, strangers = (
        ((left * right[::way]).sum(axis=1) + slack) / lengths[0] / lengths[1][::way] for way in (1, -1)
    )
    return float(min(np.quantile(paired, _PAIRS_LOST), np.quantile(strangers, _STRANGERS_TOLD))), slack


def learn_sketches(model: Model, names: Names, random: np.random.Generator) -> Sections:
    """Nothing, where there are too few pairs of words to learn from and to check the result on."""
    words, pairs = _paired_words(model, names, _matches(model, names, random))
    if len(pairs) < _FEWEST_PAIRS:
        return {}
    found = batch.sketch_hashes(model, words)
    features = _Features((found.values >> (32 - _BITS)).astype(np.int16), found.offsets)
    checks, lessons = np.split(random.permutation(pairs), [int(_HELD_OUT * len(pairs))])
    vectors = _whole(_fit(features, lessons, random))
    least_cosine, slack = _limits(*(features.sketches(vectors, side) for side in checks.T))
    scripts = np.flatnonzero(
        np.bincount(batch.script(model, words).values) >= _FEWEST_WORDS_PER_SCRIPT
    ).tolist()
    return (
        {container.SKETCHES: layout.sketches(vectors, scripts, least_cosine, slack, _LEAST_SHARE)}
        if least_cosine > 0
        else {}
    )
