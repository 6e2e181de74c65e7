"""Refuses two columns of names that are out of step, from which `train` would learn nonsense."""

import math
import re
import zlib
from collections.abc import Sequence

import numpy as np

from translit_er.columns.labelled import NamePairs
from translit_er.errors import InputError
from translit_er.kernel import batch
from translit_er.kernel.lattice import LONGEST_WORD
from translit_er.kernel.model import shipped_model
from translit_er.training.joint import chance_probabilities
from translit_er.training.units import Unit, fitted_lattices, is_syllabic

# With fewer, or in a syllabary, sound pairs too can say little of each other.
_FEWEST_TO_JUDGE = 300
_MOST_WORDS = 3000
_STANDARD_DEVIATIONS = 3


def is_learnable(pairs: Sequence[Unit]) -> bool:
    """A sign test: by what most pairs teach, do the others fit better than with their partners swapped?"""
    sample = sorted(pairs, key=lambda pair: (zlib.crc32(" ".join(pair).encode()), pair))[:_MOST_WORDS]
    held_out, taught = sample[: len(sample) // 2], sample[len(sample) // 2 :]
    # A swap keeps the length, which would tell partners apart even in rows that are out of step.
    held_out.sort(key=lambda pair: len(pair[1]))
    swapped = [(latin, held_out[place - 1][1]) for place, (latin, _) in enumerate(held_out)]
    lattices = fitted_lattices(
        [*held_out, *swapped, *taught], np.repeat([0, 1], [2 * len(held_out), len(taught)])
    )
    true, false = (lattices.expect() / chance_probabilities(lattices))[: 2 * len(held_out)].reshape(2, -1)
    wins, losses = int((true > false).sum()), int((true < false).sum())
    return wins - losses > _STANDARD_DEVIATIONS * math.sqrt(wins + losses)


def _words_of_rows(labels: NamePairs) -> list[tuple[list[str], list[str]]]:
    """The folded words of the rows that have as many on each side."""
    first, second = (
        [
            re.findall("[^ ,-]+", name or "")
            for name in batch.fold(shipped_model(), side).as_texts().to_pylist()
        ]
        for side in labels.matches()
    )
    return [(a, b) for a, b in zip(first, second, strict=True) if len(a) == len(b)]


def check_rows(labels: NamePairs) -> None:
    """One column may have the family name first, so the words are paired in both orders."""
    rows = _words_of_rows(labels)
    for step in (1, -1):
        paired = {pair for a, b in rows for pair in zip(a, b[::step], strict=True)}
        pairs = sorted(pair for pair in paired if max(map(len, pair)) <= LONGEST_WORD)
        if len(pairs) < _FEWEST_TO_JUDGE or is_syllabic(pairs) or is_syllabic([(b, a) for a, b in pairs]):
            return
        if is_learnable(pairs):
            return
    raise InputError(
        f"the columns {' and '.join(labels.columns)} seem misaligned: some of their pairs say nothing of"
        " the others. Each row must hold two spellings of one name."
    )
