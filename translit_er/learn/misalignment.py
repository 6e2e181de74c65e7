"""Refuses two columns of names that are out of step, from which `train` would learn nonsense."""

import re

from translit_er.errors import InputError
from translit_er.kernel import batch
from translit_er.kernel.lattice import LONGEST_WORD
from translit_er.kernel.model import shipped_model
from translit_er.labelled import NamePairs
from translit_er.learn.generator.alignment import is_syllabic
from translit_er.learn.generator.checks import is_learnable

# With fewer, or in a syllabary, sound pairs too can say little of each other.
_FEWEST_TO_JUDGE = 300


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
