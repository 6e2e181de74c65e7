"""The words of a list, and which of them a customer's word may stand for."""

import math
import sys
import threading
from bisect import bisect_left
from collections import OrderedDict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import pyarrow as pa

from translit_er.kernel.columns import in_parallel, ranges
from translit_er.kernel.index import Index, postings_of
from translit_er.linkage.blocking import Blocking
from translit_er.linkage.matches import Matcher
from translit_er.screening import policy
from translit_er.screening.words import Word, WordReader, is_unspaced

SAME, SPELLING, CUT = "same", "another spelling", "cut off"
SLIP, TWO_SLIPS = "one letter off", "two letters off"

_CANDIDATES = 8
_WORDS_AT_ONCE = 512
# Customers share most of their words, so the latest are kept. This bounds the memory that they take.
_WORDS_KEPT = 100_000
_LONGEST_SLIPPED, _SHORTEST_SLIPPED_TWICE = 40, 6


class Likeness(NamedTuple):
    how: str
    cost: float


class Lookup(NamedTuple):
    """A customer's word, and the listed words that are like it."""

    word: Word
    near: dict[str, Likeness]


_EQUAL, _SLIPPED = Likeness(SAME, 0), Likeness(SLIP, policy.SLIP)
_SLIPPED_TWICE, _CUT_OFF = Likeness(TWO_SLIPS, policy.TWO_SLIPS), Likeness(CUT, policy.CUT)


def shortenings(word: str) -> set[str]:
    """Two words that are a slip apart share one of these."""
    if not 1 < len(word) <= _LONGEST_SLIPPED or is_unspaced(word):
        return set()
    return {word, *(word[:at] + word[at + 1 :] for at in range(len(word)))}


def is_a_slip(a: str, b: str) -> bool:
    """One letter is changed, added or dropped, or two are swapped."""
    while a and a[:1] == b[:1]:
        a, b = a[1:], b[1:]
    return a[1:] in (b, b[1:]) or a == b[1:] or (a[:2] == b[1::-1] and a[2:] == b[2:])


class Vocabulary:
    """Safe to use from many threads."""

    def __init__(self, matcher: Matcher, reader: WordReader, texts: Iterable[str]) -> None:
        self._matcher, self._reader = replace(matcher, threshold=policy.LEAST_WORD_SIM), reader
        self._texts = sorted(texts)
        self._parsed = matcher.parsed(pa.array(self._texts, pa.large_string()))
        self.words = dict(zip(self._texts, reader.read(self._texts, self._parsed), strict=True))
        self._index = Index(matcher.model, postings_of(matcher.model, self._parsed, matcher.threads))
        self._blocking = Blocking(len(self._texts), _CANDIDATES)
        self._by_shortening: dict[str, tuple[str, ...]] = {}
        for text in self._texts:
            for each in shortenings(text):
                self._by_shortening[each] = (*self._by_shortening.get(each, ()), text)
        self._kept: OrderedDict[str, Lookup] = OrderedDict()
        self._lock = threading.Lock()

    def completions(self, stump: str) -> dict[str, Likeness]:
        first, stop = (bisect_left(self._texts, stump + end) for end in ("\0", chr(sys.maxunicode)))
        return dict.fromkeys(self._texts[first:stop], _CUT_OFF)

    def _by_letters(self, word: Word) -> dict[str, Likeness]:
        """A long word that is no known name may have two slips."""
        text, near = word.text, {}
        for other in {other for each in shortenings(text) for other in self._by_shortening.get(each, ())}:
            if word.is_title and self.words[other].is_title:
                continue
            if is_a_slip(text, other):
                near[other] = _SLIPPED
            elif not word.is_known and len(text) >= _SHORTEST_SLIPPED_TWICE:
                near[other] = _SLIPPED_TWICE
        return near | {text: _EQUAL} if text in self.words else near

    def _searched(self, texts: Sequence[str]) -> list[Lookup]:
        parsed = replace(self._matcher, threads=1).parsed(pa.array(texts, pa.large_string()))
        found = [Lookup(word, self._by_letters(word)) for word in self._reader.read(texts, parsed)]
        candidates = self._blocking.find(self._index, parsed, (0, len(texts)))
        matches = self._matcher.among(self._blocking, parsed, self._parsed, candidates)
        for left, right, sim in zip(
            matches.left.tolist(), matches.right.tolist(), matches.scores.tolist(), strict=True
        ):
            (word, near), other = found[left], self._texts[right]
            if word.is_initial or word.is_title or self.words[other].is_initial or other == word.text:
                continue
            # The score takes a slip for a spelling too, and a reviewer should hear the plainer fact.
            how, cost = near.get(other, (SPELLING, math.inf))
            near[other] = Likeness(how, min(cost, policy.cost_of_spelling(sim)))
        return found

    def look_up(self, texts: set[str]) -> dict[str, Lookup]:
        with self._lock:
            found = {text: self._kept[text] for text in texts if text in self._kept}
            for text in found:
                self._kept.move_to_end(text)
        if new := list(texts.difference(found)):
            parts = [new[slice(*span)] for span in ranges(len(new), _WORDS_AT_ONCE)]
            searched = in_parallel(self._searched, parts, self._matcher.threads)
            fresh = {each.word.text: each for part in searched for each in part}
            found |= fresh
            with self._lock:
                self._kept.update(fresh)
                while len(self._kept) > _WORDS_KEPT:
                    self._kept.popitem(last=False)
        return found
