"""The origins that get costs of their own in the shipped model, and what they learn from."""

import re
import unicodedata
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from tools.data import read_columns
from translit_er.kernel.columns import ranges
from translit_er.kernel.model import Model, about
from translit_er.origins.file import shipped_classifier
from translit_er.training import unicode
from translit_er.training.examples import WORD_LIST, Names, Origin

GENERAL, CHINESE, KOREAN, JAPANESE, RESPELLED = range(5)
CLUSTERS = {"CN": CHINESE, "KR": KOREAN, "JP": JAPANESE}
# These write foreign names by their sound.
RESPELLING_LANGUAGES = r"^((lv|lt|az) ?)+$"

# Unihan's fields, and the weight of their readings for each origin.
READINGS = {
    GENERAL: {"kMandarin": 1.0, "kHangul": 0.6, "kJapaneseKun": 0.3, "kJapaneseOn": 0.3},
    CHINESE: {"kMandarin": 1.0, "kTGHZ2013": 0.5},
    JAPANESE: {"kJapaneseKun": 0.5, "kJapaneseOn": 0.5},
}
MOST_READINGS = 3
SURE_ORIGIN = 0.4
NAMES_AT_ONCE = 100_000


def origins(script_names: list[str]) -> tuple[Origin, ...]:
    latin, han = script_names.index("Latin"), script_names.index("Han")
    of_han = (Origin(f"{language} names", (latin, han)) for language in ("Chinese", "Korean", "Japanese"))
    return *of_han, Origin("names respelled by sound", (latin, latin))


def labels(data: Path, names: Names, blank: Model) -> NDArray[np.uint8]:
    """For Latin names only. Few persons have a country, so the classifier of origins gives the labels."""
    classifier, origin = shipped_classifier(), np.zeros(len(names), np.uint8)
    of_cluster = np.array([CLUSTERS.get(each.countries[0], GENERAL) for each in classifier.clusters])
    latin = np.flatnonzero(names.script == about(blank, "script_names").index("Latin"))
    for start, stop in ranges(len(latin), NAMES_AT_ONCE):
        chances, is_known = classifier.classify(names.folded.take(latin[start:stop]), blank)
        is_sure = is_known & (chances.max(axis=1) >= SURE_ORIGIN)
        origin[latin[start:stop]] = np.where(is_sure, of_cluster[chances.argmax(axis=1)], GENERAL)
    texts, languages = read_columns(data / "train" / "names.csv.gz", "name", "langs")
    respelled = texts.filter(pc.match_substring_regex(languages, RESPELLING_LANGUAGES))
    origin[np.asarray(pc.is_in(names.text, respelled))] = RESPELLED
    return origin


def hangul_spellings(names: Names) -> dict[str, list[tuple[str, float]]]:
    """How Korean names spell each syllable in Latin letters, with each spelling's share."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    first, second = names.variant_pairs()
    korean = names.origin[first] == KOREAN
    for latin, other in zip(
        *(names.folded.take(rows[korean]).to_pylist() for rows in (first, second)), strict=True
    ):
        syllables = unicodedata.normalize("NFC", other)
        if (parts := re.fullmatch(r"(\w+) (\w+)-(\w+)", latin)) and re.fullmatch("[가-힣]{3}", syllables):
            for syllable, spelling in zip(syllables, parts.groups(), strict=True):
                counts[syllable][spelling] += 1
    return {
        syllable: [
            (spelling, count / found.total())
            for spelling, count in sorted(found.items(), key=lambda each: (-each[1], each[0]))[:MOST_READINGS]
        ]
        for syllable, found in counts.items()
    }


def han_readings(folder: Path, names: Names) -> pa.Table:
    """Unihan's readings of the characters that are in common use or in the names."""
    fields = unicode.unihan(folder, "Unihan_Readings.txt")
    standards = unicode.unihan(folder, "Unihan_OtherMappings.txt")
    wanted = {*"".join(names.text.to_pylist())}.union(
        *(standards[each] for each in ("kGB0", "kJis0", "kKSC0"))
    )

    def readings(field: str) -> list[tuple[str, str]]:
        """Without the sources and places that Unihan notes beside a reading."""
        return [
            (re.sub(r"^[\d.,]+:|:.*", "", reading), han)
            for han, values in fields[field].items()
            for reading in values[:MOST_READINGS]
            if han in wanted
        ]

    rows = [
        (reading, han, weight, origin)
        for origin, weights in READINGS.items()
        for field, weight in weights.items()
        for reading, han in readings(field)
    ]
    spellings = hangul_spellings(names)
    rows += [
        (latin, han, share**0.5, KOREAN)
        for syllable, han in readings("kHangul")
        for latin, share in spellings.get(syllable, [])
    ]
    return pa.Table.from_pylist(
        [{"a": a, "b": b, "bearers": 0, "weight": weight, "origin": origin} for a, b, weight, origin in rows],
        WORD_LIST,
    )
