"""Finds the listed names that a customer's name may stand for, in two ways.

Whole names go through the blocking and the score of `link`, which know syllables, titles and fields with
several names. Words go through an index of the list's words, which reaches every name that shares two.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import NamedTuple

import pyarrow as pa

from translit_er.kernel import batch
from translit_er.kernel.columns import Picked, in_parallel, ranges
from translit_er.kernel.index import Index, postings_of
from translit_er.linkage.blocking import Blocking
from translit_er.linkage.matches import Matcher
from translit_er.screening import policy
from translit_er.screening.comparison import MOST_WORDS, Comparison, Customer, Side, compare
from translit_er.screening.vocabulary import Lookup, Vocabulary
from translit_er.screening.words import Name, Role, WordReader, is_unspaced

_CANDIDATES = 6
_NAMES_AT_ONCE = 512
_SHORTEST_STUMP = 3
# A set meets another in the time of the smaller, but takes more memory than a tuple.
_LONGEST_TUPLE = 8
_SOUGHT = Role.NAME, Role.TITLE_OR_NAME


class Hit(NamedTuple):
    """Without a `comparison`, it was the score of the whole names that gave the bits."""

    bits: float
    comparison: Comparison | None


class NameSearch:
    """Safe to use from many threads. Its names are distinct, and each has a letter."""

    def __init__(self, matcher: Matcher, texts: pa.Array) -> None:
        self._matcher, self._reader = (
            replace(matcher, threshold=policy.LEAST_NAME_SIM),
            WordReader(matcher.model),
        )
        self._parsed = matcher.parsed(texts)
        self._index = Index(matcher.model, postings_of(matcher.model, self._parsed, matcher.threads))
        self._blocking = Blocking(len(texts), _CANDIDATES)
        self._names = [Name.of(each) for each in self._folded(texts)]
        rows: dict[str, list[int]] = defaultdict(list)
        for row, name in enumerate(self._names):
            for word in set(name.words):
                rows[word].append(row)
        self._vocabulary = Vocabulary(matcher, self._reader, rows)
        self._with_word = {word: _compact(each) for word, each in rows.items()}
        self._with_join: dict[str, tuple[int, ...]] = {}
        for row, name in enumerate(self._names):
            for text, _ in (*name.joins(), *name.joins_at_the_comma()):
                self._with_join[text] = (*self._with_join.get(text, ()), row)
        self._lone = {row for row, name in enumerate(self._names) if self._count(name, Role.NAME) < 2}

    def _folded(self, texts: pa.Array) -> list[str]:
        return list(
            batch.fold(self._matcher.model, texts, threads=self._matcher.threads).as_texts().to_pylist()
        )

    def _count(self, name: Name, role: Role) -> int:
        return sum(self._reader.role_of(word) == role for word in name.words)

    def is_whole(self, name: Name) -> bool:
        """Whether it is more than one word of a name, such as a given name alone."""
        return len(name.words) - self._count(name, Role.TITLE) > 1 or is_unspaced(name.words[-1])

    def _blocks(self, customer: Customer) -> Iterator[list[Collection[int]]]:
        """For each of its words, the rows of the names that have a word like it."""
        for at, (word, near) in enumerate(customer.lookups):
            if word.role in _SOUGHT:
                texts = near.keys()
                if at == customer.stump and len(word.text) >= _SHORTEST_STUMP:
                    texts = dict.fromkeys([*near, *self._vocabulary.starting_with(word.text)]).keys()
                yield [self._with_word[text] for text in texts]

    def _candidates(self, customer: Customer) -> set[int]:
        """The names that share two words. One will do where either name has no more, or it is two in one."""
        name, blocks = customer.side.name, list(self._blocks(customer))
        found: set[int] = set()
        for text in name.words:
            found.update(self._with_join.get(text, ()))
        for text, _ in name.joins():
            found.update(self._with_join.get(text, ()), self._with_word.get(text, ()))
        if sum(word.role == Role.NAME for word in customer.side.words) < 2:
            return found.union(*(rows for block in blocks for rows in block))
        blocks.sort(key=lambda block: sum(map(len, block)))
        seen: set[int] = set()
        for block in blocks:
            for rows in block:
                found.update(seen.intersection(rows), self._lone.intersection(rows))
            if block is not blocks[-1]:
                seen.update(*block)
        return found

    def _by_words(
        self, text: str, name: Name, lookups: dict[str, Lookup]
    ) -> Iterator[tuple[int, Comparison]]:
        own = [lookups[word] for word in name.words]
        stump = name.last_written if len(text) >= policy.NARROWEST_FIELD else None
        customer, words = (
            Customer(Side(name, [each.word for each in own]), own, stump),
            self._vocabulary.words,
        )
        for row in self._candidates(customer):
            listed = self._names[row]
            yield row, compare(customer, Side(listed, [words[word] for word in listed.words]))

    def _by_whole_names(self, texts: pa.Array) -> list[tuple[int, int, float, float]]:
        """A customer's row, a listed row, their `sim` and their `weight`."""
        parsed = batch.parse(self._matcher.model, texts, threads=1)
        candidates = self._blocking.find(self._index, parsed, (0, len(parsed)))
        found = self._matcher.among(self._blocking, parsed, self._parsed, candidates)
        if not len(found.left):
            return []
        pairs = Picked(parsed, found.left), Picked(self._parsed, found.right)
        weights = batch.weight(self._matcher.model, *pairs, threads=1).values
        return list(
            zip(*(each.tolist() for each in (found.left, found.right, found.scores, weights)), strict=True)
        )

    def find(self, texts: pa.Array, least: float) -> dict[tuple[int, int], Hit]:
        """The pairs of a row of `texts` and a listed row that have at least so many bits."""
        names = list(map(Name.of, self._folded(texts)))
        lookups = self._vocabulary.look_up({word for name in names for word in name.words})
        hits = {}
        for left, (text, name) in enumerate(zip(texts.to_pylist(), names, strict=True)):
            if len(name.words) <= MOST_WORDS:
                for right, comparison in self._by_words(text, name, lookups):
                    if comparison.bits >= least:
                        hits[left, right] = Hit(comparison.bits, comparison)
        spans = ranges(len(texts), _NAMES_AT_ONCE)
        parts = in_parallel(
            lambda span: self._by_whole_names(texts[slice(*span)]), spans, self._matcher.threads
        )
        for (first, _), part in zip(spans, parts, strict=True):
            for left, right, sim, weight in part:
                pair = first + left, right
                if self.is_whole(names[pair[0]]) and self.is_whole(self._names[right]):
                    weight = max(weight, policy.bits_of_sim(sim))
                if weight >= least and (pair not in hits or weight > hits[pair].bits):
                    hits[pair] = Hit(weight, None)
        return hits


def _compact(rows: list[int]) -> Collection[int]:
    return tuple(rows) if len(rows) <= _LONGEST_TUPLE else frozenset(rows)
