"""Sorts the hub script's letters into classes.

Letters that other scripts do not tell apart share a class. Vowels have none, nor have other letters
that spellings often leave out or turn into vowels.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, groupby

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from translit_er.graph import places_in_runs
from translit_er.kernel import batch
from translit_er.kernel.model import Model
from translit_er.training.vowels import common_letters, find_vowels
from translit_er.training.words import ScriptPair, WeightedPairs

CLASS_NAMES = "123456789abcdef"

_RIVALS_PER_SCRIPT = 5000
_ENDING = 2
_MOST_WEAKNESS = 1 / 3
_LEAST_AFFINITY = 1.2


def _without_doubles(word: str) -> str:
    return "".join(letter for letter, _ in groupby(word))


def class_string(word: str, classes: Mapping[str, str]) -> str:
    return "".join(classes.get(letter, "") for letter in _without_doubles(word))


def _rival_spellings(tables: Mapping[ScriptPair, WeightedPairs], hub: int) -> Iterator[tuple[str, str]]:
    """Pairs of hub words that stand for one word, of the hub's script or another."""
    for (left, right), pairs in tables.items():
        ranked = sorted(pairs, key=lambda pair: (-pairs[pair], pair[::-1])) if left == hub else []
        commonest: dict[str, str] = {other: other for _, other in ranked} if right == hub else {}
        rivals = [(commonest.setdefault(other, word), word) for word, other in ranked]
        yield from [pair for pair in rivals if pair[0] != pair[1]][:_RIVALS_PER_SCRIPT]


def _confusions(
    blank: Model, rivals: Sequence[tuple[str, str]], letters: Sequence[str]
) -> NDArray[np.float64]:
    """How often two letters align, by the Levenshtein distance. Row and column 0 are no letter."""
    sides = [[_without_doubles(pair[side]) for pair in rivals] for side in (0, 1)]
    steps = batch.steps(blank, *(pa.array(words, pa.string()) for words in sides))
    number_of = {letter: number for number, letter in enumerate(letters, 1)}
    aligned = np.zeros((2, len(steps.values)), np.intp)
    for side, words in enumerate(sides):
        aligned[side, steps.values["letters"][:, side] > 0] = [
            number_of.get(each, 0) for each in "".join(words)
        ]
    # Endings vary with grammar, which says nothing of the letters.
    in_stem = places_in_runs(steps.counts) < np.repeat(steps.counts, steps.counts) - _ENDING
    counts = np.eye(len(letters) + 1)
    np.add.at(counts, tuple(aligned[:, in_stem]), 1)
    return counts + counts.T


def _merged(confusions: NDArray[np.float64], numbers: Sequence[int]) -> list[list[int]]:
    """Joins the two classes that are confused most beyond chance, until none are."""
    uses = confusions.sum(axis=1)

    def affinity(pair: tuple[list[int], list[int]]) -> float:
        return float(confusions[np.ix_(*pair)].sum() * uses.sum() / uses[pair[0]].sum() / uses[pair[1]].sum())

    classes = [[number] for number in numbers]
    while len(classes) > 1:
        closest = max(combinations(classes, 2), key=affinity)
        if len(classes) <= len(CLASS_NAMES) and affinity(closest) < _LEAST_AFFINITY:
            break
        classes = [each for each in classes if each not in closest] + [closest[0] + closest[1]]
    return classes


def learn_classes(
    tables: Mapping[ScriptPair, WeightedPairs], hub: int, words: Sequence[str], blank: Model
) -> dict[str, str]:
    """The class of each letter that has one."""
    letters = common_letters(words)
    # Each word also stands for itself, so that a few rivals cannot decide the classes.
    rivals = [
        *_rival_spellings(tables, hub),
        *((word, word) for word in words[:: len(words) // _RIVALS_PER_SCRIPT + 1]),
    ]
    confusions, vowels = _confusions(blank, rivals, letters), find_vowels(words)
    is_dropped = np.array([True, *(letter in vowels for letter in letters)])
    is_dropped |= confusions[:, is_dropped].sum(axis=1) > _MOST_WEAKNESS * confusions.sum(axis=1)
    kept = np.flatnonzero(~is_dropped).tolist()
    classes = zip(CLASS_NAMES, _merged(confusions, kept), strict=False)
    return {letters[number - 1]: name for name, numbers in classes for number in numbers}
