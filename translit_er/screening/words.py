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
_WRITTEN_WORD = re.compile(r"[^\s.‐–-]+")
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
_FULL = Role.NAME, Role.TITLE_OR_NAME
_BITS_BY_ROLE = {Role.INITIAL: policy.INITIAL, Role.PARTICLE: policy.PARTICLE, Role.TITLE: 0.0}


class Word(NamedTuple):
    """`bits` tell how rare it is. A full word may also be a title, as Sheikh is, and a name may not."""

    text: str
    bits: float
    is_known: bool
    is_given_name: bool
    is_name: bool
    is_full: bool
    is_initial: bool
    is_title: bool


class Name(NamedTuple):
    """Its words, turned at a comma, so that it was written from the place `turn` on.

    `family` has the places of the family names, where a comma or capitals mark them.
    """

    words: list[str]
    turn: int = 0
    family: range = range(0)

    @staticmethod
    def of(folded: str, text: str = "") -> "Name":
        words = _BETWEEN_WORDS.split(folded)
        if "," in folded:
            turn = len(_BETWEEN_WORDS.split(folded.partition(",")[0]))
            return Name(words, turn, range(turn, len(words)))
        written = _WRITTEN_WORD.findall(text)
        capitals = [at for at, word in enumerate(written) if word.isupper() and len(word) > 1]
        if len(written) == len(words) and capitals and not text.isupper():
            return Name(words, 0, range(capitals[0], capitals[-1] + 1))
        return Name(words)

    @property
    def last_written(self) -> int:
        return (self.turn or len(self.words)) - 1

    def joins(self) -> Iterator[tuple[str, Sequence[int]]]:
        """As one word, with their places: neighbours, the whole name, and the two ends of a turned name."""
        words, count = self.words, len(self.words)
        for first in range(count - 1):
            for stop in range(first + 2, min(first + _MOST_JOINED, count) + 1):
                yield "".join(words[first:stop]), range(first, stop)
        if count > _MOST_JOINED:
            yield "".join(words), range(count)
        if self.turn or count == 2:
            yield words[-1] + words[0], (count - 1, 0)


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
        self._roles: dict[str, Role] = dict(reversed(list(zip(folded(model, entries), roles, strict=True))))
        self._inputs = list(map(batch.sameness_input, ("borne", "listed", "given")))

    def _role_of(self, word: str) -> Role:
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
            role, is_known = self._role_of(text), bool(is_borne or is_listed)
            bits = _BITS_BY_ROLE.get(role, rarity + policy.UNKNOWN_WORD * (not is_known))
            roles = role is Role.NAME, role in _FULL, role is Role.INITIAL, role is Role.TITLE
            words.append(Word(text, bits, is_known, given >= _MOSTLY_GIVEN, *roles))
        return words
