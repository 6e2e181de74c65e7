"""The words of mentions, and what the model and the table know of each."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache

import pyarrow as pa

from translit_er.kernel import batch, container, editing, layout
from translit_er.kernel.model import SHIPPED_MODEL, Model, sections_of
from translit_er.kernel.scalar import MAX_CHARACTERS
from translit_er.linkage.mentions.endings import Endings, bare, endings_among, shipped_rules
from translit_er.linkage.mentions.sexes import Sex
from translit_er.training.folding import listed_entries

_WORD = re.compile(r"[^\s.,;:()\[\]\"„“”«»·・\-‐–]+")
_UNSPACED = ("CJK", "HANGUL", "THAI", "MYANMAR", "KHMER", "LAO", "HIRAGANA")
# Of 15, as csrc/model/census.h and csrc/text/name.h have them.
_FEMALE, _MALE, _MOSTLY_FAMILY_NAME = 12, 4, 10
_LISTED_NAME = 1  # bit


@cache
def _titles() -> dict[str, Sex | None]:
    lines = SHIPPED_MODEL.with_name("offices.lst").read_text(encoding="utf-8").splitlines()
    offices = dict.fromkeys(bare(word) for line in lines if not line.startswith("#") for word in line.split())
    headings = ((heading.partition(", "), entry) for heading, entry in listed_entries("name_parts.txt"))
    return offices | {
        bare(entry): Sex(sex) if sex else None for (kind, _, sex), entry in headings if kind == "title"
    }


@dataclass(frozen=True)
class Mention:
    """`spans` are those of its words, without titles, particles and initials."""

    text: str
    spans: list[tuple[int, int]]
    initials: list[str]
    sex_of_title: Sex | None

    @staticmethod
    def of(text: str) -> "Mention":
        text = unicodedata.normalize("NFC", text)
        found = [each for each in _WORD.finditer(text[:MAX_CHARACTERS]) if any(map(str.isalpha, each[0]))]
        initials = [each for each in found if len(each[0]) == 1 and each[0].isupper()]
        words = [each for each in found if each not in initials]
        words = [each for each in words if not each[0].islower()] or words
        # The last word is a name whatever else it means, as in Hannah Chancellor.
        words = [each for each in words[:-1] if bare(each[0]) not in _titles()] + words[-1:]
        sex = next(filter(None, (_titles().get(bare(each[0])) for each in found if each not in words)), None)
        return Mention(text, [each.span() for each in words], [bare(each[0]) for each in initials], sex)

    @property
    def words(self) -> list[str]:
        return [self.text[first:stop] for first, stop in self.spans]

    @property
    def is_partial(self) -> bool:
        """One word, which may have a hyphen or initials. Some scripts write a whole name as one word."""
        if not self.spans:
            return False
        between = self.text[self.spans[0][1] : self.spans[-1][0]]
        is_one = len(self.spans) == 1 or (len(self.spans) == 2 and between in ("-", "‐"))
        first, stop = self.spans[0]
        return is_one and not (
            stop > first + 1 and unicodedata.name(self.text[first], "").startswith(_UNSPACED)
        )

    @property
    def family_place(self) -> int:
        """Which of the words is the family name: the last, or the last before a comma."""
        before = [at for at, (_, stop) in enumerate(self.spans[:-1]) if self.text[stop] == ","]
        return before[0] if before else len(self.spans) - 1

    def with_words(self, words: Iterable[str]) -> str:
        text = self.text
        for (first, stop), word in reversed(list(zip(self.spans, words, strict=True))):
            text = text[:first] + word + text[stop:]
        return text


@dataclass(frozen=True)
class Word:
    """`key` is the folded word, and `fame` log2 of its bearers in the model, or 0."""

    key: str
    fame: float
    is_female: bool
    is_male: bool
    is_family_name: bool


class Vocabulary:
    """For the words of some mentions, and for all that may be their base forms."""

    def __init__(self, model: Model, counts: Mapping[str, int]) -> None:
        self._model, self._words = model, dict[str, Word]()
        self.mentions = {text: Mention.of(text) for text in counts}
        written = {word for mention in self.mentions.values() for word in mention.words}
        self._look_up(written)
        known = {bare(word) for word in written if self[word].fame}
        self.endings = Endings(shipped_rules(), endings_among(set(map(bare, written)), known))
        self.bases = {word: self.endings.bases(word) for word in written}
        forms = written.union(*self.bases.values())
        self._look_up(forms | {each[:-1] for each in forms})
        self.uses = Counter[str]()
        for text, mention in self.mentions.items():
            for word in mention.words:
                self.uses[self[word].key] += counts[text]

    def __getitem__(self, word: str) -> Word:
        return self._words[word]

    def keys_of(self, words: Iterable[str]) -> tuple[str, ...]:
        return tuple(self._words[word].key for word in words)

    def _look_up(self, words: set[str]) -> None:
        new, sections = sorted(words - self._words.keys()), sections_of(self._model)
        folded = batch.fold(self._model, pa.array(new, pa.large_string())).as_texts().to_pylist()
        keys = [key or word for key, word in zip(folded, new, strict=True)]
        hashes = layout.word_hashes(keys)
        facts, census = (
            editing.look_up(sections[key], hashes).tolist() if key in sections else [0] * len(new)
            for key in (container.WORDS, container.CENSUS)
        )
        for word, key, fact, entry in zip(new, keys, facts, census, strict=True):
            fame, sex = max((fact & 0xFF) / 8, (entry >> 16 & 1) * _LISTED_NAME), entry >> 12 & 0xF
            is_family_name = fact >> 16 & 0xF >= _MOSTLY_FAMILY_NAME
            self._words[word] = Word(key, fame, sex >= _FEMALE, 0 < sex <= _MALE, is_family_name)
