"""Finds a script's vowels from its words alone."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

_MOST_LETTERS = 64
_RAREST_LETTER = 0.0005


def common_letters(words: Sequence[str]) -> list[str]:
    uses = Counter("".join(words))
    return [
        letter for letter, count in uses.most_common(_MOST_LETTERS) if count >= _RAREST_LETTER * uses.total()
    ]


def find_vowels(words: Sequence[str]) -> set[str]:
    """Sukhotin's algorithm: a vowel stands next to consonants more often than next to vowels."""
    letters = common_letters(words)
    neighbours = Counter(pair for word in words for pair in pairwise(word) if pair[0] != pair[1])
    contacts = np.array([[neighbours[a, b] + neighbours[b, a] for b in letters] for a in letters])
    surplus, vowels = contacts.sum(axis=-1), set()
    while letters and surplus.max() > 0:
        found = surplus.argmax()
        vowels.add(letters[found])
        surplus -= 2 * contacts[found]
        surplus[found] = 0
    return vowels
