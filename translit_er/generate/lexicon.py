"""Snaps spellings to known names, by an edit distance in which letters that sound alike are close."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from translit_er.generate.language import Language
from translit_er.generate.speller import Ranked
from translit_er.generate.text import letters_of, parts_of
from translit_er.kernel.generation import Words, neighbours

# An edit that nothing speaks for costs this, and no known name is sought further away.
PLAIN_EDIT = 100

_LEAST_EDIT = 15
_COST_PER_NAT = 14
_RIVALS_PER_SOURCE = 12
_MOST_LETTERS = 4000
_FIRST_OTHER = 0x10000
# How much likelier a known name is than an unknown one, and what a plain edit takes off that, in nats.
_KNOWN_GAIN = 4.0
_EDIT_LOSS = 10.0


def _sole_edit(a: str, b: str) -> tuple[str, str] | None:
    """The letters of the one edit that makes a into b, if one does. One of them may be empty."""
    while a and b and a[0] == b[0]:
        a, b = a[1:], b[1:]
    while a and b and a[-1] == b[-1]:
        a, b = a[:-1], b[:-1]
    return (a, b) if max(len(a), len(b)) == 1 else None


def _confusions(language: Language, side: int) -> dict[tuple[str, str], float]:
    """Two letters sound alike as far as they spell the same letters of the other side."""
    spellings: dict[str, Counter[str]] = defaultdict(Counter)
    for run, count in language.runs.items():
        spellings[language.text_of(run, 1 - side)][language.text_of(run, side)] += count
    confusions: dict[tuple[str, str], float] = defaultdict(float)
    for rivals in spellings.values():
        total = rivals.total()
        for (a, a_count), (b, b_count) in combinations(rivals.most_common(_RIVALS_PER_SOURCE), 2):
            if edit := _sole_edit(a, b):
                confusions[min(edit), max(edit)] += a_count * b_count / total
    return confusions


def _edit_costs(language: Language, side: int, counts: dict[str, int]) -> NDArray[np.uint8]:
    numbers = {letter: number for number, letter in enumerate(["", *counts])}
    costs = np.full((len(numbers), len(numbers)), PLAIN_EDIT, np.uint8)
    for (a, b), shared in _confusions(language, side).items():
        if a in numbers and b in numbers:
            cost = _COST_PER_NAT * math.log(min(counts[each] for each in (a, b) if each) / shared)
            edit = min(max(round(cost), _LEAST_EDIT), PLAIN_EDIT)
            costs[numbers[a], numbers[b]] = costs[numbers[b], numbers[a]] = edit
    return costs


class Lexicon:
    """The words of some names. `forms` gives each, as the models' letters, its commonest written form."""

    def __init__(self, names: Iterable[str], language: Language, side: int) -> None:
        seen = Counter(word for name in names for word in parts_of(name).words)
        self.forms = {letters_of(word, side): word for _, word in sorted((seen[each], each) for each in seen)}
        counts = dict(Counter(language.letter_counts(side)).most_common(_MOST_LETTERS))
        self._costs = _edit_costs(language, side, counts)
        # Other letters keep numbers above all of these.
        self._numbers = _Numbers({ord(letter): number for number, letter in enumerate(counts, 1)})
        self._entries = sorted(self.forms)
        self._packed = Words(self._entries, self._numbers)

    def near(self, words: Sequence[str]) -> list[list[tuple[str, int]]]:
        """The entries within one plain edit of each word, with their distances."""
        found: list[list[tuple[str, int]]] = [[] for _ in words]
        near = neighbours(Words(words, self._numbers), self._packed, self._costs, PLAIN_EDIT)
        for word, entry, distance in near.tolist():
            found[word].append((self._entries[entry], distance))
        return found

    def snap(self, ranked: Ranked) -> Ranked:
        """The spellings and the known names near them, with the chances shared out again."""
        odds = dict(ranked)
        for (_, chance), entries in zip(ranked, self.near([text for text, _ in ranked]), strict=True):
            for entry, distance in entries:
                gain = math.exp(_KNOWN_GAIN - _EDIT_LOSS * distance / PLAIN_EDIT)
                odds[entry] = odds.get(entry, 0) + chance * gain
        total = sum(odds.values())
        return [(text, each / total) for text, each in odds.items()]


class _Numbers(dict[int, int]):
    def __missing__(self, code: int) -> int:
        return self.setdefault(code, _FIRST_OTHER + len(self))
