"""Builds the tables by which Chinese, Korean and Vietnamese names are compared syllable by syllable."""

import math
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import permutations, product
from pathlib import Path

import pyarrow as pa

from tools.han_readings import (
    CANTONESE,
    KOREAN,
    LANGUAGES,
    MANDARIN,
    VIETNAMESE,
    Rank,
    Readings,
    hangul_sound,
    read_readings,
)
from tools.syllable_examples import SyllableExamples, is_hangul, read_syllable_examples
from translit_er.kernel import batch
from translit_er.kernel.model import Model
from translit_er.kernel.syllable_layout import Option, System, syllables
from translit_er.training.romanisation import (
    Chances,
    Example,
    Explanation,
    Learned,
    Speller,
    Standard,
    is_syllable,
    learn_systems,
)

PINYIN, WADE_GILES = "pinyin", "Wade-Giles"
HONG_KONG, KOREAN_LATIN = "Hong Kong's spelling", "Korean romanisation"
QUOC_NGU, HANGUL = "Vietnamese spelling", "Hangul"

# No data has these shares, so they are estimates: that of each system among such names, times those of
# a given name that is one word, has a hyphen, or has a space.
ROMANISATIONS = [
    System(PINYIN, MANDARIN, (0.45, 0.06, 0.12), is_standard=True),
    System(WADE_GILES, MANDARIN, (0.006, 0.025, 0.008)),
    System(HONG_KONG, CANTONESE, (0.003, 0.025, 0.05)),
    System(KOREAN_LATIN, KOREAN, (0.04, 0.06, 0.04)),
    System(QUOC_NGU, VIETNAMESE, (0.002, 0.003, 0.1), has_middle_names=True),
]
_LANGUAGE_OF = {system.label: system.language for system in ROMANISATIONS}
_SPELLERS: dict[str, Speller] = {
    # Keyboards write ü as v, and China's passports as yu.
    PINYIN: Standard({"ü": {"u": 0.6, "v": 0.2, "yu": 0.2}}),
    WADE_GILES: Learned(),
    HONG_KONG: Learned(),
    KOREAN_LATIN: Learned(),
    QUOC_NGU: Standard({"(?<=^[hklmst])[iy]$": {"i": 0.5, "y": 0.5}}),
}

# The doubt, in nats, about a character's reading: by its rank in Unihan, and if its family name has another.
_DOUBTS = {Rank.MAIN: 0, Rank.COMMON: 0.5, Rank.RARE: 2.25}
_NOT_THE_FAMILY_NAME = 2.25
_BORROWED = 0.01  # the chance that a family name keeps the spelling of another dialect
_COMPOUND = 2e-4  # the share of each family name of two syllables
_FEWEST_BEARERS = 2


def _sounds(readings: Readings, language: str, native: str) -> list[list[str]]:
    if is_hangul(native):
        return [[hangul_sound(each)] if language == KOREAN else [] for each in native]
    return [list(readings[language].get(each, ())) for each in native]


def _example(readings: Readings, native: str, orders: Sequence[Sequence[str]], is_family: bool) -> Example:
    sounds = {system: _sounds(readings, language, native) for system, language in _LANGUAGE_OF.items()}
    return Example(native, orders, {system: each for system, each in sounds.items() if all(each)}, is_family)


def _orders(native: str, words: list[str]) -> list[list[str]]:
    """A given name in one word shows no syllables, so each cut is an order of its own."""
    orders = [words, words[-1:] + words[:-1]] if len(words) == len(native) else []
    if (len(words), len(native)) == (2, 3):
        orders = [[a, b[:cut], b[cut:]] for a, b in (words, words[::-1]) for cut in range(1, len(b))]
    return [order for order in orders if all(map(is_syllable, order))]


def _examples(found: SyllableExamples, readings: Readings) -> Iterator[Example]:
    for native, words in found.names:
        if orders := _orders(native, words):
            example = _example(readings, native, orders, True)
            if len(words) < len(native):
                # Among so many cuts, a system that is still vague would find one for any name.
                example = replace(example, sounds={k: v for k, v in example.sounds.items() if k == PINYIN})
            # Hangul also writes Chinese names, mostly of two syllables, which keep their pinyin.
            if not is_hangul(native) or len(native) == 3:
                yield example
    for family in found.family_names:
        if len(family.native) == 1:
            yield _example(readings, family.native, [[family.spelling]], True)
    for item in found.items:
        for spelling in filter(is_syllable, item.spellings) if len(item.native) == 1 else []:
            yield _example(readings, item.native, [[spelling]], False)


def _shares(*parts: tuple[float, Mapping[str, float]]) -> Chances:
    """A mixture of counts, each scaled to its weight."""
    mixed = defaultdict[str, float](float)
    for weight, counts in parts:
        total = sum(counts.values())
        for key, count in counts.items():
            mixed[key] += weight * count / total
    return mixed


class _Tables:
    def __init__(self, found: SyllableExamples, readings: Readings) -> None:
        self._found, self._readings = found, readings
        examples = list(_examples(found, readings))
        self._natives = [example.native for example in examples]
        self._spellers, explanations = learn_systems(examples, _SPELLERS)
        self._of_names = [each for each in explanations if len(each.syllables) > 1]
        self._listed = [item for item in found.items if item.is_family_name]
        self._learn_readings()

    def _uses(self, languages: Sequence[str]) -> Iterator[tuple[Explanation, str, str, bool]]:
        """Each syllable of the names in these languages: as it is written, its sound, and its place."""
        for each in self._of_names:
            if _LANGUAGE_OF[each.system] in languages:
                for native, (sound, _, is_family) in zip(
                    self._natives[each.example], each.syllables, strict=True
                ):
                    yield each, native, sound, is_family

    def _learn_readings(self) -> None:
        """A reading that a family name or several persons have is a main one, as Shan is for 单."""
        own, bearers = self._readings[MANDARIN], defaultdict[tuple[str, str], float](float)
        for each, han, sound, _ in self._uses([MANDARIN]):
            bearers[han, sound] += each.chance
        self._main = {key for key, count in bearers.items() if count >= _FEWEST_BEARERS - 0.5}
        self._of_families = {
            (item.native, sound)
            for item in self._listed
            for sound in own.get(item.native, ())
            if sound.replace("ü", "u") in item.spellings
        }

    def _by_sound(self, language: str, counts: Mapping[str, float], is_family: bool) -> Chances:
        shares = defaultdict[str, float](float)
        for han, count in counts.items():
            doubts = self._doubts(language, han)
            for sound, each in doubts.items():
                shares[sound] += count * math.exp(-3 * each[not is_family]) / len(doubts)
        return shares

    def _doubts(self, language: str, han: str) -> dict[str, tuple[float, float]]:
        """Of each reading, in a family name and in a given name."""
        own, doubts = self._readings[language].get(han, {}), {}
        of_family = {sound for sound in own if language == MANDARIN and (han, sound) in self._of_families}
        for sound, rank in own.items():
            doubt = 0 if (han, sound) in self._main else _DOUBTS[rank]
            is_passed_over = of_family and (han, sound) not in self._main
            doubts[sound] = (
                (0 if sound in of_family else doubt + _NOT_THE_FAMILY_NAME * bool(is_passed_over)),
                doubt,
            )
        return doubts

    def _chinese_characters(self, is_family: bool) -> Chances:
        borne = defaultdict[str, float](float)
        for each, han, _, place in self._uses([MANDARIN, CANTONESE]):
            borne[han] += each.chance * (place == is_family)
        if not is_family:
            return _shares((0.8, borne), (0.2, {item.native: 1 for item in self._found.items}))
        counted = {each.native: each.count for each in self._found.family_names if each.country == "CN"}
        return _shares(
            (0.4, {han: count or 0 for han, count in counted.items()}),
            (0.5, borne),
            (0.1, {item.native: 1 for item in self._listed}),
        )

    def _korean_shares(self, is_family: bool) -> Chances:
        borne = defaultdict[str, float](float)
        for each, _, sound, place in self._uses([KOREAN]):
            borne[sound] += each.chance * (place == is_family)
        borne = defaultdict(float, {key: n for key, n in borne.items() if n >= _FEWEST_BEARERS - 0.5})
        characters = [item.native for item in self._listed] if is_family else self._readings[KOREAN]
        listed = self._by_sound(KOREAN, dict.fromkeys(characters, 1), is_family)
        return (
            _shares((0.995, borne), (0.005, listed)) if is_family else _shares((0.97, borne), (0.03, listed))
        )

    def _vietnamese_shares(self, is_family: bool) -> Chances:
        families = {
            each.spelling: each.count or 3e5 for each in self._found.family_names if each.country == "VN"
        }
        if is_family:
            return _shares((1, families))
        listed = self._by_sound(VIETNAMESE, dict.fromkeys(self._readings[VIETNAMESE], 1), False)
        borne = defaultdict[str, float](float)
        for family, *given in self._found.vietnamese:
            for sound in given if family in families else []:
                borne[sound] += sound in listed
        return _shares((0.7, borne), (0.3, listed))

    def _sound_shares(self, language: str, is_family: bool) -> Chances:
        if language == KOREAN:
            return self._korean_shares(is_family)
        if language == VIETNAMESE:
            return self._vietnamese_shares(is_family)
        listed = self._by_sound(language, dict.fromkeys(self._readings[language], 1), is_family)
        common = self._by_sound(language, self._chinese_characters(is_family), is_family)
        return _shares((0.99, common), (0.01, listed))

    def _borrowed(self) -> Iterator[tuple[str, str, float]]:
        """Sound, spelling and share of family names such as Lim and Wong before a Mandarin given name."""
        pinyin = {
            spelling
            for sound in self._sound_shares(MANDARIN, False)
            for spelling in self._spellers[PINYIN].spellings(sound, True)
        }
        shares = self._chinese_characters(True)
        for item in self._listed:
            for sound, share in self._by_sound(MANDARIN, {item.native: shares[item.native]}, True).items():
                if share * _BORROWED > 1e-5:
                    yield from (
                        (sound, each, share * _BORROWED) for each in item.spellings if each not in pinyin
                    )

    def _twins(self) -> list[tuple[str, str]]:
        """The North keeps the first letter of a family name such as Ri, and the South drops it."""
        pairs = {
            pair
            for item in self._listed
            for pair in permutations(self._readings[KOREAN].get(item.native, ()), 2)
            if pair[0][0] == "r" and pair[0][1:] == pair[1].removeprefix("n")
        }
        return sorted(pairs)

    def _romanised(self, system: System, is_family: bool) -> dict[tuple[str, str], tuple[float, float]]:
        """The cost and the doubt of each spelling and sound."""
        joint, usual = defaultdict[tuple[str, str], float](float), {}
        for sound, share in self._sound_shares(system.language, is_family).items():
            spellings = self._spellers[system.label].spellings(sound, is_family) if share else {}
            usual[sound] = share * max(spellings.values(), default=0)
            for spelling, chance in spellings.items():
                joint[spelling, sound] += share * chance
        for sound, spelling, share in self._borrowed() if is_family and system.language == MANDARIN else []:
            joint[spelling, sound] = max(joint[spelling, sound], share)
        for north, south in self._twins() if is_family and system.language == KOREAN else []:
            for spelling, sound in [key for key in joint if key[1] == north]:
                joint[spelling, south] = max(joint[spelling, south], joint[spelling, sound])
        likeliest = defaultdict[str, float](float)
        for (spelling, _), chance in joint.items():
            likeliest[spelling] = max(likeliest[spelling], chance)
        # A sound is in no doubt if the spelling usually means it, or if it is usually spelled so.
        return {
            (spelling, sound): (
                -math.log(chance),
                max(math.log(min(likeliest[spelling], max(usual[sound], chance)) / chance), 0),
            )
            for (spelling, sound), chance in joint.items()
        }

    def options(self) -> Iterator[tuple[str, Option]]:
        absent, twins = (math.inf, 0.0), dict(self._twins())
        for system in ROMANISATIONS:
            family, given = self._romanised(system, True), self._romanised(system, False)
            for key in sorted(family.keys() | given.keys()):
                costs, doubts = zip(family.get(key, absent), given.get(key, absent), strict=True)
                yield key[0], Option(system.label, key[1], costs, doubts)
        for language in LANGUAGES:
            shares = [self._sound_shares(language, is_family) for is_family in (True, False)]

            def costs_of(sound: str, shares: Sequence[Chances] = shares) -> list[float]:
                return [-math.log(max(each.get(sound, 0), 1e-5)) for each in shares]

            for han in sorted(self._readings[language]):
                for sound, both in self._doubts(language, han).items():
                    yield han, Option(f"{language} readings", sound, costs_of(sound), both)
            for syllable in map(chr, range(ord("가"), ord("힣") + 1)) if language == KOREAN else []:
                if any(each.get(sound := hangul_sound(syllable)) for each in shares):
                    letters = unicodedata.normalize("NFD", syllable)
                    yield letters, Option(HANGUL, sound, costs_of(sound), (0, 0))
                    if twin := twins.get(sound):
                        yield letters, Option(HANGUL, twin, (costs_of(twin)[0], math.inf), (0, 0))

    def compounds(self) -> Iterator[str]:
        """The spellings of family names of two syllables."""
        for item in (each for each in self._listed if len(each.native) == 2):
            yield from item.spellings
            for system in ROMANISATIONS:
                halves = [
                    {
                        spelling
                        for sound in sounds
                        for spelling, chance in self._spellers[system.label].spellings(sound, False).items()
                        if chance > 0.03
                    }
                    for sounds in _sounds(self._readings, system.language, item.native)
                ]
                yield from map("".join, product(*halves))


def build_syllables(data: Path, unicode_data: Path, blank: Model) -> bytes:
    def fold(texts: Sequence[str]) -> list[str]:
        return list(batch.fold(blank, pa.array(texts, pa.string())).as_texts().to_pylist())

    tables = _Tables(read_syllable_examples(data, fold), read_readings(unicode_data, fold))
    # For many characters, Unihan has only the reading that they had in writing Vietnamese itself.
    natives = [
        System(f"{each} readings", each, is_native=True, is_partial=each == VIETNAMESE) for each in LANGUAGES
    ]
    return syllables(
        [*ROMANISATIONS, *natives, System(HANGUL, KOREAN, is_native=True)],
        tables.options(),
        dict.fromkeys(sorted(tables.compounds()), -math.log(_COMPOUND)),
    )
