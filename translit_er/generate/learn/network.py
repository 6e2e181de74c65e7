"""Trains the network that rescores spellings, on the same alignments as the n-gram models."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from translit_er.generate.direction import Direction
from translit_er.generate.language import NO_ORIGIN, Language, Network, Run
from translit_er.kernel.generation import HIDDEN, LESSON, Scorer, Words, input_rows

_ROUNDS = 5
_FIRST_RATE = 0.015
_FIRST_SPREAD = 0.05
_LEAST_LETTER_USES = 20
_LEAST_RUN_USES = 4
# It has to work without an origin too.
_SHARE_WITHOUT_ORIGIN = 0.4
_LARGEST_STEP = 63
_MOST_LETTERS = 500


def _alphabet(language: Language, side: int) -> str:
    commonest = Counter(language.letter_counts(side)).most_common(_MOST_LETTERS)
    return "".join(sorted(letter for letter, count in commonest if count >= _LEAST_LETTER_USES))


def _paths(direction: Direction, words: Sequence[Sequence[Run]]) -> NDArray[np.int32]:
    steps = {
        direction.run_of(choice): [number] + [-1] * (len(choice.source) - 1)
        for number, choice in enumerate(direction.choices.listed)
    }
    return np.array([step for word in words for run in word for step in steps[run]], np.int32)


def _lessons(origins: NDArray[np.intp], random: np.random.Generator) -> NDArray[Any]:
    lessons = np.zeros(_ROUNDS * len(origins), LESSON)
    lessons["word"] = np.concatenate([random.permutation(len(origins)) for _ in range(_ROUNDS)])
    lessons["origin"] = origins[lessons["word"]] * (random.random(len(lessons)) > _SHARE_WITHOUT_ORIGIN)
    lessons["rate"] = np.linspace(_FIRST_RATE, 0, len(lessons))
    return lessons


def learn_network(
    language: Language, to: int, words: Sequence[Sequence[Run]], origins: Sequence[str]
) -> Network:
    """Each word is given as the runs that this direction chooses among, and has an origin or none."""
    uses = Counter(run for word in words for run in word)
    runs = sorted(run for run, count in uses.items() if count >= _LEAST_RUN_USES)
    direction = Direction(language, to, runs, credit=0)
    alphabets = _alphabet(language, 1 - to), _alphabet(language, to)
    names, origin_rows = np.unique([NO_ORIGIN, *origins], return_inverse=True)

    random = np.random.default_rng(0)
    inputs, outputs = (
        random.normal(0, _FIRST_SPREAD, (rows, HIDDEN)).astype(np.float32)
        for rows in (input_rows(alphabets, len(names)), len(runs) + 1)
    )
    texts = {run: language.text_of(run, 1 - to) for run in uses}
    sources = Words(["".join([texts[run] for run in word]) for word in words])
    lessons = _lessons(origin_rows[1:], random)
    Scorer(alphabets, inputs, outputs).learn(direction.choices, sources, _paths(direction, words), lessons)

    scale = float(max(np.abs(inputs).max(), np.abs(outputs).max())) / _LARGEST_STEP
    input_steps, output_steps = (np.round(each / scale).astype(np.int8) for each in (inputs, outputs))
    return Network(alphabets, runs, names.tolist(), input_steps, output_steps, scale)
