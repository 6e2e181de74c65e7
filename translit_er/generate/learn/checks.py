"""Refuses examples that would teach nonsense, such as two columns that are out of step."""

from collections.abc import Sequence

from translit_er.errors import InputError
from translit_er.generate.learn.pairs import PairedName
from translit_er.training.misalignment import is_learnable
from translit_er.training.units import Unit

_FEWEST_WORDS = 50
_LEAST_PAIRED_SHARE = 0.15

_REMEDY = "Each row must hold one name in Latin and the same name in another script."


def check_examples(names: Sequence[PairedName], pairs: Sequence[Unit]) -> None:
    paired = sum(bool(name.words) for name in names)
    if paired < _LEAST_PAIRED_SHARE * len(names):
        raise InputError(
            f"the names seem misaligned: only {paired:,} of {len(names):,} pairs share a word. {_REMEDY}"
        )
    if len(pairs) < _FEWEST_WORDS:
        raise InputError(
            f"found too few pairs of words: {len(pairs)}, of at least {_FEWEST_WORDS}. {_REMEDY}"
        )
    if not is_learnable(pairs):
        raise InputError(
            f"the names seem misaligned, or are too few: some say nothing of the others. {_REMEDY}"
        )
