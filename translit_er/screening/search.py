"""Finds the listed names that a customer's name may stand for, in two ways.

One is the search for whole names. The other is an index of the list's words, which reaches every name that
shares two with the customer's, however many others do.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

import pyarrow as pa

from translit_er.kernel import batch
from translit_er.linkage.matches import Matcher
from translit_er.screening import policy
from translit_er.screening.comparison import MOST_WORDS, Comparison, compare, most_bits, most_bits_of_one_word
from translit_er.screening.sides import Customer, Listed
from translit_er.screening.vocabulary import Vocabulary
from translit_er.screening.whole_names import WholeNames
from translit_er.screening.words import Name, WordReader

# A set meets another in the time of the smaller, but takes more memory than a tuple.
_LONGEST_TUPLE = 8


class Hit(NamedTuple):
    """Without a `comparison`, it was the score of the whole names that gave the bits."""

    bits: float
    comparison: Comparison | None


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
        self._matcher, self._whole_names = matcher, WholeNames(matcher, texts)
        names = list(map(Name.of, self._folded(texts), texts.to_pylist()))
        self._with_word = _rows_by_text(name.words for name in names)
        self._with_join = _rows_by_text((text for text, _ in name.joins()) for name in names)
        self._vocabulary = Vocabulary(matcher, WordReader(matcher.model), self._with_word)
        self._listed = [Listed(name, [self._vocabulary.words[word] for word in name.words]) for name in names]
        self._lone = {row for row, side in enumerate(self._listed) if side.name_count < 2}
        self._lone_with_initials = {row for row in self._lone if self._listed[row].has_initials}

    def _folded(self, texts: pa.Array) -> list[str]:
        return list(
            batch.fold(self._matcher.model, texts, threads=self._matcher.threads).as_texts().to_pylist()
        )

    def _sharing_words(self, customer: Customer, least: float) -> set[int]:
        """The names that share two words. One will do where either name has no more."""
        found, seen, with_word = set[int](), set[int](), self._with_word
        sought = (at for at, word in enumerate(customer.words) if word.is_full or at == customer.stump)
        blocks = [[with_word[text] for text in customer.reach[at]] for at in sought]
        if customer.name_count < 2:
            return found.union(*(rows for block in blocks for rows in block))
        lone = self._lone if most_bits_of_one_word(customer) >= least else self._lone_with_initials
        blocks.sort(key=lambda block: sum(map(len, block)))
        for block in blocks:
            for rows in block:
                found.update(seen.intersection(rows), lone.intersection(rows))
            if block is not blocks[-1]:
                seen.update(*block)
        return found

    def _sharing_letters(self, customer: Customer) -> set[int]:
        """The names that have some of its words with other spaces."""
        found = set[int]()
        for text, _ in customer.glued:
            found.update(self._with_join.get(text, ()))
        for text, places in customer.joins:
            found.update(self._with_word.get(text, ()))
            if rows := self._with_join.get(text):
                # Those that have its first word have the same spaces too.
                first = customer.name.words[places[0]]
                found.update(row for row in rows if first not in self._listed[row].name.words)
        return found

    def _by_words(self, customer: Customer, least: float) -> Iterator[tuple[int, Comparison]]:
        # A Chinese name is one word to us, and would sound like many a family name.
        if len(customer.words) > MOST_WORDS or (customer.is_whole and len(customer.words) == 1):
            return
        joined = self._sharing_letters(customer)
        for row in self._sharing_words(customer, least) | joined:
            listed, may_be_joined = self._listed[row], row in joined
            if (may_be_joined or most_bits(customer, listed) >= least) and (
                found := compare(customer, listed, least, may_be_joined)
            ):
                yield row, found

    def find(self, texts: pa.Array, least: float) -> tuple[dict[tuple[int, int], Hit], list[int]]:
        """The pairs of a row of `texts` and a listed row that have so many bits, and the cut rows."""
        names = list(map(Name.of, self._folded(texts)))
        lookups = self._vocabulary.look_up({word for name in names for word in name.words})
        hits, is_whole, cut = {}, [], []
        for left, (text, name) in enumerate(zip(texts.to_pylist(), names, strict=True)):
            customer = Customer(name, [lookups[word] for word in name.words], len(text), self._vocabulary)
            is_whole.append(customer.is_whole)
            for right, comparison in self._by_words(customer, least):
                hits[left, right] = Hit(comparison.bits, comparison)
        for matches, rows in self._whole_names.find(texts):
            cut += rows
            for left, right, sim, bits, is_across_scripts in matches:
                if is_whole[left] and self._listed[right].is_whole:
                    are_spaced = min(len(names[left].words), len(self._listed[right].words)) > 1
                    bits = max(bits, policy.bits_of_sim(sim, is_across_scripts and are_spaced))
                if bits >= least and ((left, right) not in hits or bits > hits[left, right].bits):
                    hits[left, right] = Hit(bits, None)
        return hits, cut
