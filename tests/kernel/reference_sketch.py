"""Which words are too unlike to be aligned."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from .reference_constants import LONGEST_SKETCHED
from .reference_model import PlainModel
from .reference_text import Word, starts_syllable


def features(text: str) -> list[int]:
    def of_letter(letter: str) -> int:
        return ord(letter) * 0x9E3779B1 % 2**32

    def of_pair(a: str, b: str) -> int:
        are_syllables = starts_syllable(a) and starts_syllable(b)
        return 0 if are_syllables else (of_letter(a) >> 7 ^ of_letter(b)) * 0x85EBCA6B % 2**32

    return [*map(of_letter, f"{text} "), *(of_pair(a, b) for a, b in pairwise(f" {text} "))]


def sketch(model: PlainModel, words: Sequence[Word]) -> np.ndarray | None:
    """Of one word, or of several run together."""
    vectors, scripts, *_ = model.sketches
    if any(word.script not in scripts or len(word.text) > LONGEST_SKETCHED for word in words):
        return None
    return sum(vectors[each * len(vectors) >> 32] for word in words for each in features(word.text))


def are_strangers(model: PlainModel, first: Sequence[Word], second: Sequence[Word]) -> bool:
    a, b, limits = sketch(model, first), sketch(model, second), model.sketches
    if a is None or b is None:
        return False
    return a @ b + limits.slack < limits.least_cosine * np.linalg.norm(a) * np.linalg.norm(b)


def are_unlike(model: PlainModel, first: Sequence[Word], second: Sequence[Word]) -> bool:
    """Whether neither name's words are made up well enough by their best partners in the other."""
    of = {word: sketch(model, [word]) for word in (*first, *second)}
    if any(each is None for each in of.values()) or len(first) + len(second) == 2:
        return False

    def made_up(word: Word, others: Sequence[Word]) -> int:
        is_known = any(model.vouches_for(word.text, other.text) for other in others)
        products = [of[word] @ of[other] for other in others]
        return max(0, is_known * of[word] @ of[word], sum(products), *products)

    def falls_short(words: Sequence[Word], others: Sequence[Word]) -> bool:
        full = [word for word in words if not word.is_initial]
        whole = sum(of[word] @ of[word] for word in full)
        return sum(made_up(word, others) for word in full) < model.sketches.least_share * whole

    return falls_short(first, second) and falls_short(second, first)
