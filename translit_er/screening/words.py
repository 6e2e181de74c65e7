"""A name as its folded words, and what the model knows of each word."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from enum import Enum
from functools import cache
from typing import NamedTuple

import pyarrow as pa

from translit_er.kernel import batch
from translit_er.kernel.model import Model
from translit_er.screening import policy
from translit_er.training.folding import listed_entries

_BETWEEN_WORDS = re.compile("[ ,-]")
_UNSPACED = ("CJK", "HANGUL", "THAI", "MYANMAR", "KHMER", "LAO", "HIRAGANA", "KATAKANA")
_MOST_JOINED = 3
# The share of a word's bearers who have it as a given name, from which it is taken for one.
_MOSTLY_GIVEN = 0.7


class Role(Enum):
    NAME = "name"
    INITIAL = "initial"
    TITLE = "title"
    TITLE_OR_NAME = "title or name"
    PARTICLE = "particle"


# By the kinds of name_parts.txt. A word keeps the first role that it has here.
_ROLES = {
    Role.PARTICLE: ("particle", "child of", "after parent"),
    Role.TITLE_OR_NAME: ("title or name", "title among titles", "after name"),
    Role.TITLE: ("title", "honour", "degree", "generation", "filler", "note"),
}


class Word(NamedTuple):
    """`bits` tell how rare it is."""

    text: str
    role: Role
    bits: float
    is_known: bool
    is_given_name: bool


class Name(NamedTuple):
    """Its words, the given names first. With a comma, the family name starts at `family`, and else that is 0."""

    words: list[str]
    family: int

    @staticmethod
    def of(folded: str) -> "Name":
        given, comma, _ = folded.partition(",")
        return Name(_BETWEEN_WORDS.split(folded), len(_BETWEEN_WORDS.split(given)) if comma else 0)

    @property
    def last_written(self) -> int:
        return (self.family or len(self.words)) - 1

    def joins(self) -> Iterator[tuple[str, range]]:
        """Neighbours written as one word, and so the whole name, with their places."""
        words, count = self.words, len(self.words)
        for first in range(count - 1):
            for stop in range(first + 2, min(first + _MOST_JOINED, count) + 1):
                yield "".join(words[first:stop]), range(first, stop)
        if count > _MOST_JOINED:
            yield "".join(words), range(count)

    def joins_at_the_comma(self) -> Iterator[tuple[str, tuple[int, int]]]:
        if self.family:
            yield self.words[-1] + self.words[0], (len(self.words) - 1, 0)


def is_unspaced(word: str) -> bool:
    """Some scripts write a whole name as one word."""
    return not word.isascii() and unicodedata.name(word[0], "").startswith(_UNSPACED)


def folded(model: Model, texts: Sequence[str]) -> list[str]:
    found = batch.fold(model, pa.array(texts, pa.large_string()), threads=1).as_texts()
    return [each or "" for each in found.to_pylist()]


@cache
def _listed_parts() -> list[tuple[str, Role]]:
    entries = [
        (heading.split(",")[0].rstrip("0123456789 "), entry)
        for heading, entry in listed_entries("name_parts.txt")
    ]
    return [(entry, role) for role, kinds in _ROLES.items() for kind, entry in entries if kind in kinds]


class WordReader:
    """Asks the model about words."""

    def __init__(self, model: Model) -> None:
        self._model = model
        entries, roles = zip(*_listed_parts(), strict=True)
        self._roles = dict(reversed(list(zip(folded(model, entries), roles, strict=True))))
        self._inputs = list(map(batch.sameness_input, ("borne", "listed", "given")))

    def role_of(self, word: str) -> Role:
        if len(word) == 1 and not is_unspaced(word):
            return Role.INITIAL
        return self._roles.get(word, Role.NAME)

    def read(self, texts: Sequence[str], parsed: pa.Array) -> list[Word]:
        """`parsed` are the same words, from `batch.parse`."""
        rarities = batch.weight(self._model, parsed, parsed, threads=1).values.tolist()
        rows = batch.sameness_features(self._model, parsed, parsed)
        facts = dict(zip(rows.row_of_value.tolist(), rows.values[:, self._inputs].tolist(), strict=True))
        words = []
        for at, (text, rarity) in enumerate(zip(texts, rarities, strict=True)):
            is_borne, is_listed, given = facts.get(at, (1, 1, 0))
            role, is_known = self.role_of(text), bool(is_borne or is_listed)
            bits = _BITS_BY_ROLE.get(role, rarity + policy.UNKNOWN_WORD * (not is_known))
            words.append(Word(text, role, bits, is_known, given >= _MOSTLY_GIVEN))
        return words


_BITS_BY_ROLE = {Role.INITIAL: policy.INITIAL, Role.PARTICLE: policy.PARTICLE, Role.TITLE: 0.0}
