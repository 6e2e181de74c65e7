"""The sounds of Han characters and Hangul syllables, from Unicode's tables. A sound has no tone."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Sequence
from enum import IntEnum
from pathlib import Path
from typing import TypeAlias

from translit_er.training import unicode

MANDARIN, CANTONESE, KOREAN, VIETNAMESE = LANGUAGES = ("Mandarin", "Cantonese", "Korean", "Vietnamese")

Fold: TypeAlias = Callable[[Sequence[str]], list[str]]


class Rank(IntEnum):
    MAIN = 0
    COMMON = 1
    RARE = 2


# By language and folded character: its sounds.
Readings: TypeAlias = dict[str, dict[str, dict[str, Rank]]]

_FIELDS = [
    (MANDARIN, "kMandarin", Rank.MAIN),
    (MANDARIN, "kHanyuPinlu", Rank.COMMON),
    (MANDARIN, "kTGHZ2013", Rank.RARE),
    (CANTONESE, "kCantonese", Rank.MAIN),
    (KOREAN, "kHangul", Rank.MAIN),
    (VIETNAMESE, "kVietnamese", Rank.MAIN),
]


def hangul_sound(syllable: str) -> str:
    """Unicode names each syllable by its letters."""
    return unicodedata.name(syllable).split()[-1].lower()


def _sound(language: str, value: str) -> str:
    """Without the sources and places that Unihan notes beside a reading."""
    if language == KOREAN:
        return hangul_sound(value[0])
    letters = unicodedata.normalize("NFD", value.rpartition(":")[2].replace("đ", "d"))
    return re.sub("[^a-zü]", "", letters.replace("u\N{COMBINING DIAERESIS}", "ü"))


def read_readings(folder: Path, fold: Fold) -> Readings:
    """A simplified character has the readings of all that fold to it. One that lacks a language has those of
    its variants."""
    fields = unicode.unihan(folder, "Unihan_Readings.txt")
    variants = unicode.unihan(folder, "Unihan_Variants.txt")
    characters = sorted({han for _, field, _ in _FIELDS for han in fields[field]})
    folded = dict(zip(characters, fold(characters), strict=True))
    readings: Readings = {language: defaultdict(dict) for language in LANGUAGES}
    for language, field, rank in _FIELDS:
        for han, values in fields[field].items():
            for value in values:
                readings[language][folded[han]].setdefault(_sound(language, value), rank)
    twins = [
        (folded.get(han), folded.get(unicode.character(code.partition("<")[0])))
        for field in ("kZVariant", "kSemanticVariant", "kTraditionalVariant")
        for han, codes in variants[field].items()
        for code in codes
    ]
    for own in readings.values():
        own |= {han: own[twin] for han, twin in twins if han and han not in own and twin in own}
    return {language: dict(own) for language, own in readings.items()}
