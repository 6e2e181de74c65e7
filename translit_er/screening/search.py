"""Finds the listed names that a customer's name may stand for, in two ways.

Whole names go through the blocking and the score of `link`, which know syllables, titles and fields with
several names. Words go through an index of the list's words, which reaches every name that shares two.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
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
from translit_er.screening.vocabulary import Vocabulary
from translit_er.screening.words import Name, WordReader, is_unspaced

_CANDIDATES = 6
_NAMES_AT_ONCE = 512
_SHORTEST_STUMP = 3
# A set meets another in the time of the smaller, but takes more memory than a tuple.
_LONGEST_TUPLE = 8


class Hit(NamedTuple):
    """Without a `comparison`, it was the score of the whole names that gave the bits."""

    bits: float
    comparison: Comparison | None


def _is_whole(side: Side) -> bool:
    """Whether it is more than one word of a name, such as a given name alone."""
    return sum(not word.is_title for word in side.words) > 1 or is_unspaced(side.name.words[-1])


def _is_lone(side: Side) -> bool:
    return sum([word.is_name for word in side.words]) < 2


def _compact(rows: list[int]) -> Collection[int]:
    return tuple(rows) if len(rows) <= _LONGEST_TUPLE else frozenset(rows)


def _rows_by_text(texts_of_rows: Iterable[Iterable[str]]) -> dict[str, Collection[int]]:
    rows = defaultdict(list)
    for row, texts in enumerate(texts_of_rows):
        for text in set(texts):
            rows[text].append(row)
    return {text: _compact(each) for text, each in rows.items()}


class NameSearch:
    """Safe to use from many threads. Its names are distinct, and each has a letter."""

    def __init__(self, matcher: Matcher, texts: pa.Array) -> None:
        self._matcher = replace(matcher, threshold=policy.LEAST_NAME_SIM)
        self._parsed = matcher.parsed(texts)
        self._index = Index(matcher.model, postings_of(matcher.model, self._parsed, matcher.threads))
        self._blocking = Blocking(len(texts), _CANDIDATES)
        names = list(map(Name.of, self._folded(texts), texts.to_pylist()))
        self._with_word = _rows_by_text(name.words for name in names)
        self._with_join = _rows_by_text((text for text, _ in name.joins()) for name in names)
        self._vocabulary = Vocabulary(matcher, WordReader(matcher.model), self._with_word)
        self._listed = [Side(name, [self._vocabulary.words[word] for word in name.words]) for name in names]
        self._lone = {row for row, side in enumerate(self._listed) if _is_lone(side)}

    def _folded(self, texts: pa.Array) -> list[str]:
        return list(
            batch.fold(self._matcher.model, texts, threads=self._matcher.threads).as_texts().to_pylist()
        )

    def _blocks(self, customer: Customer) -> Iterator[list[Collection[int]]]:
        """For each of its words, the rows of the names that have a word like it."""
        for at, (word, near) in enumerate(customer.lookups):
            texts: Iterable[str] = near if word.is_full else ()
            if at == customer.stump and len(word.text) >= _SHORTEST_STUMP:
                texts = {*near, *self._vocabulary.starting_with(word.text)}
            if texts:
                yield [self._with_word[text] for text in texts]

    def _sharing_words(self, customer: Customer) -> set[int]:
        """The names that share two words. One will do where either name has no more."""
        blocks, found, seen = list(self._blocks(customer)), set[int](), set[int]()
        if _is_lone(customer.side):
            return found.union(*(rows for block in blocks for rows in block))
        blocks.sort(key=lambda block: sum(map(len, block)))
        for block in blocks:
            for rows in block:
                found.update(seen.intersection(rows), self._lone.intersection(rows))
            if block is not blocks[-1]:
                seen.update(*block)
        return found

    def _sharing_letters(self, customer: Customer) -> set[int]:
        """The names that have some of its words with other spaces."""
        found = set[int]()
        for text, _ in customer.glued:
            found.update(self._with_join.get(text, ()))
        for text, _ in customer.joins:
            found.update(self._with_join.get(text, ()), self._with_word.get(text, ()))
        return found

    def _by_words(self, customer: Customer, least: float) -> Iterator[tuple[int, Comparison]]:
        if len(customer.lookups) <= MOST_WORDS:
            joined = self._sharing_letters(customer)
            for row in self._sharing_words(customer) | joined:
                if found := compare(customer, self._listed[row], least, row in joined):
                    yield row, found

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
        hits, sides = {}, []
        for left, (text, name) in enumerate(zip(texts.to_pylist(), names, strict=True)):
            customer = Customer(name, [lookups[word] for word in name.words], len(text))
            sides.append(customer.side)
            for right, comparison in self._by_words(customer, least):
                hits[left, right] = Hit(comparison.bits, comparison)
        spans = ranges(len(texts), _NAMES_AT_ONCE)
        parts = in_parallel(
            lambda span: self._by_whole_names(texts[slice(*span)]), spans, self._matcher.threads
        )
        for (first, _), part in zip(spans, parts, strict=True):
            for left, right, sim, weight in part:
                pair = first + left, right
                if _is_whole(sides[pair[0]]) and _is_whole(self._listed[right]):
                    weight = max(weight, policy.bits_of_sim(sim))
                if weight >= least and (pair not in hits or weight > hits[pair].bits):
                    hits[pair] = Hit(weight, None)
        return hits
