"""The fields for categories, identifiers and free text."""

import re
from collections import Counter
from functools import cache, cached_property

import numpy as np
import pyarrow as pa

from translit_er.columns.arrow import codes
from translit_er.graph import Integers
from translit_er.kernel import batch
from translit_er.kernel.columns import Picked
from translit_er.kernel.forest import MISSING
from translit_er.kernel.scalar import DEFAULT_THRESHOLD, MAX_CHARACTERS
from translit_er.linkage.matches import Matcher
from translit_er.linkage.records.fields import Field, Floats, Level, Levels, chances_of, first_of
from translit_er.linkage.records.slips import Spellings

_COUNTRY_LANGUAGES = ("en", "ar", "de", "es", "fr", "it", "ja", "nl", "pl", "pt", "ru", "tr", "uk", "zh")
_SEXES = {
    "m": ("m", "male", "man", "masculine", "männlich", "homme", "masculino", "м", "муж", "мужской", "男"),
    "f": ("f", "female", "woman", "feminine", "weiblich", "femme", "femenino", "ж", "жен", "женский", "女"),
}
_SEX_OF = {word: sex for sex, words in _SEXES.items() for word in words}
_PHONE = re.compile(r"(?:\+|00|\(?0)[\d\s()./-]{8,}")
_SUBSCRIBER_DIGITS = 9
_NO_LETTER = re.compile(r"[\W_]+")
_SHORTEST_SLIPPED, _SHORTEST_SLIPPED_TWICE = 4, 6


@cache
def _countries() -> dict[str, str]:
    """From Unicode's CLDR: each country's code by its names and its other codes."""
    from babel import Locale
    from babel.core import get_global

    found = {
        _NO_LETTER.sub("", name.casefold()): code.casefold()
        for language in _COUNTRY_LANGUAGES[::-1]
        for code, name in Locale.parse(language).territories.items()
        if code.isalpha()
    }
    aliases = get_global("territory_aliases").items()
    found |= {alias.casefold(): to[0].casefold() for alias, to in aliases if alias.isalpha() and len(to) == 1}
    return found | {code: code for code in found.values()}


def country_of(value: str) -> str | None:
    return _countries().get(_NO_LETTER.sub("", value.casefold()))


def sex_of(value: str) -> str | None:
    return _SEX_OF.get(value.casefold().rstrip("."))


def is_phone_number(value: str) -> bool:
    return bool(_PHONE.fullmatch(value)) and sum(map(str.isdecimal, value)) >= _SUBSCRIBER_DIGITS


class ValueField(Field):
    """Its values are compared by their keys. One with an empty key is missing."""

    _BY_FORM: float

    def __init__(self, heading: str, values: pa.Array, matcher: Matcher) -> None:
        self._matcher = matcher
        distinct = values.dictionary_encode()
        keys = pa.array(["", *self._keys(distinct.dictionary.to_pylist())], pa.large_string())
        _, examples, ranks = np.unique(codes(keys), return_index=True, return_inverse=True)
        super().__init__(heading, ranks[np.asarray(distinct.indices.fill_null(-1)) + 1] + MISSING)
        self.keys: list[str] = keys.take(examples[1:]).to_pylist()
        self.counts = np.bincount(self.codes - MISSING, minlength=len(examples))[1:]
        self._chances = chances_of(self.counts, self._by_form(), self.counts.sum())

    def _keys(self, values: list[str]) -> list[str]:
        return [_NO_LETTER.sub("", value.casefold()) for value in values]

    def _by_form(self) -> Floats | float:
        return self._BY_FORM

    def _commoner(self, a: Integers, b: Integers) -> Floats:
        return np.asarray(np.maximum(self._chances[a], self._chances[b]))


class CategoryField(ValueField):
    kind = "category"
    levels = Level("equal", 0.96, is_sampled=False), Level("different", 0.04, 0.6)

    def _keys(self, values: list[str]) -> list[str]:
        plain = super()._keys(values)
        for meaning in (sex_of, country_of):
            # A column of states has codes of countries too, which then stand for themselves.
            if 2 * sum(map(bool, found := list(map(meaning, values)))) > len(values):
                return [each or key for each, key in zip(found, plain, strict=True)]
        return plain

    def _by_form(self) -> float:
        return 1 / max(len(self.keys), 2)

    def _compare(self, a: Integers, b: Integers) -> tuple[Levels, Floats]:
        return first_of(a == b), self._commoner(a, b)


class IdField(ValueField):
    kind = "id"
    levels = (
        Level("equal", 0.91, is_sampled=False),
        Level("a slip", 0.04, 10),
        Level("two slips", 0.01, 100),
        Level("the same start", 0.01, 100),
        Level("different", 0.03),
    )
    _BY_FORM = 2.0**-20

    def _keys(self, values: list[str]) -> list[str]:
        """A phone number loses its prefixes. So does 0123 its zero, as a number in other programs."""
        return [
            value.casefold()
            if "@" in value
            else (key[-_SUBSCRIBER_DIGITS:] if is_phone_number(value) else key).lstrip("0")
            for value, key in zip(values, super()._keys(values), strict=True)
        ]

    def _compare(self, a: Integers, b: Integers) -> tuple[Levels, Floats]:
        near = self._spellings.nearness(a, b)
        return first_of(
            a == b,
            (near.slips == 1) & (near.shorter >= _SHORTEST_SLIPPED - 1),
            (near.slips == 2) & (near.shorter >= _SHORTEST_SLIPPED),
            (2 * near.start >= near.shorter) & (near.start > 1),
        ), self._commoner(a, b)

    @cached_property
    def _spellings(self) -> Spellings:
        return Spellings(self.keys)


class TextField(ValueField):
    kind = "text"
    levels = (
        Level("equal", 0.75, is_sampled=False),
        Level("another spelling", 0.08, 2),
        Level("a shared word", 0.03, 4),
        Level("different", 0.14),
    )
    _BY_FORM = 2.0**-7

    def _keys(self, values: list[str]) -> list[str]:
        cut = pa.array([value[:MAX_CHARACTERS] for value in values], pa.large_string())
        folded = batch.fold(self._matcher.model, cut, threads=self._matcher.threads).as_texts().to_pylist()
        return [
            " ".join(re.split("[ ,-]", each)) if each else key
            for each, key in zip(folded, super()._keys(values), strict=True)
        ]

    @cached_property
    def _words(self) -> Integers:
        """The rarest word of each value."""
        uses = Counter[str]()
        for key, count in zip(self.keys, self.counts.tolist(), strict=True):
            uses.update(dict.fromkeys(key.split(), count))
        rarest = [min(key.split(), key=lambda word: (uses[word], word)) for key in self.keys]
        return codes(pa.array(rarest, pa.large_string()))

    @cached_property
    def _parts(self) -> tuple[Spellings, pa.Array, Integers]:
        texts = pa.array(self.keys, pa.large_string())
        scripts = batch.script(self._matcher.model, texts, threads=self._matcher.threads).values
        return Spellings([key.replace(" ", "") for key in self.keys]), texts, scripts

    def _compare(self, a: Integers, b: Integers) -> tuple[Levels, Floats]:
        spellings, texts, scripts = self._parts
        near = spellings.nearness(a, b)
        is_near = (near.slips == 1) & (near.shorter >= _SHORTEST_SLIPPED)
        is_near |= (near.slips == 2) & (near.shorter >= _SHORTEST_SLIPPED_TWICE)
        across = np.flatnonzero(scripts[a] != scripts[b])
        pairs = Picked(texts, a[across]), Picked(texts, b[across])
        scores = batch.sim(self._matcher.model, *pairs, threads=self._matcher.threads).values
        is_near[across] = scores >= DEFAULT_THRESHOLD
        return first_of(a == b, is_near, self._words[a] == self._words[b]), self._commoner(a, b)
