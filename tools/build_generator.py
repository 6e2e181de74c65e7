"""Builds spellings.model from the training data, Unihan, origins.model and names.model."""

import logging
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from tools.data import Sources, read_columns
from translit_er.generate.generator import generator_of
from translit_er.generate.language import NO_ORIGIN, KnownWord
from translit_er.generate.learn.pairs import NamePair
from translit_er.generate.learn.pipeline import learn_language
from translit_er.generate.origins import classified, clusters_by_country
from translit_er.generate.text import LATIN_SCRIPT, is_ordinal, parts_of, scripts_in, scripts_of
from translit_er.training import unicode

# The languages that have at least 3,000 names in a script that the matching model knows.
SCRIPTS = {
    **dict.fromkeys(["ru", "uk", "bg", "sr", "mn"], "Cyrillic"),
    **dict.fromkeys(["ar", "fa", "ur"], "Arabic"),
    **{"el": "Greek", "he": "Hebrew", "hy": "Armenian", "ka": "Georgian", "hi": "Devanagari"},
    **{"bn": "Bengali", "ta": "Tamil", "th": "Thai", "ja": "Katakana", "ko": "Hangul", "zh": "Han"},
}


def rows_of(path: Path, *columns: str) -> Iterator[tuple[str, ...]]:
    return zip(*(column.to_pylist() for column in read_columns(path, *columns)), strict=True)


def name_pairs(data: Path) -> dict[str, list[NamePair]]:
    """Each person's English name, or else the commonest Latin one, with each of the others by language.

    A person's origin is that of the country if the classifier is unsure of the Latin name.
    """
    rows = list(rows_of(data / "train" / "names.csv.gz", "person", "name", "langs", "country"))
    latin: dict[str, tuple[bool, int, str]] = {}
    others = []
    for (person, name, langs, country), script in zip(
        rows, scripts_of([row[1] for row in rows]), strict=True
    ):
        codes = langs.split()
        if script == LATIN_SCRIPT:
            rank = ("en" in codes, len(codes), name)
            latin[person] = max(latin.get(person, rank), rank)
        else:
            # Japanese names in Han teach its Japanese readings.
            codes = ["zh"] if script == "Han" and "ja" in codes else codes
            others += [(person, name, code, country) for code in codes if code in SCRIPTS]
    found = [(latin[person][2], *rest) for person, *rest in others if person in latin]
    found += [(*row, "") for row in rows_of(data / "train" / "pairs.csv.gz", "latin", "name", "lang")]

    names = sorted({row[0] for row in found})
    origins, by_country = dict(zip(names, classified(names), strict=True)), clusters_by_country()
    pairs = defaultdict(list)
    for name, native, code, country in found:
        if scripts_in(native) - {LATIN_SCRIPT} == {SCRIPTS[code]}:
            pairs[code].append(NamePair(name, native, origins[name] or by_country.get(country, NO_ORIGIN)))
    return pairs


def listed_words(path: Path) -> list[KnownWord]:
    """The rows that are one word on each side, without origins."""
    return [
        KnownWord(latin, word, NO_ORIGIN, int(count))
        for latin, word, count in rows_of(path, "latin", "word", "count")
        if parts_of(latin).words == [latin] and parts_of(word).words == [word]
        if scripts_in(latin) == {LATIN_SCRIPT} and LATIN_SCRIPT not in scripts_in(word)
    ]


def _simplified(folder: Path) -> dict[int, str]:
    variants = unicode.unihan(folder, "Unihan_Variants.txt")["kSimplifiedVariant"]
    forms = {han: list(map(unicode.character, codes)) for han, codes in variants.items()}
    return {ord(han): simple[0] for han, simple in forms.items() if han not in simple}


def _mandarin_readings(folder: Path) -> list[KnownWord]:
    """Of the characters in common use, without tones."""
    common = unicode.unihan(folder, "Unihan_OtherMappings.txt")["kGB0"]
    readings = unicode.unihan(folder, "Unihan_Readings.txt")["kMandarin"]
    origin = clusters_by_country()["CN"]
    return [
        KnownWord(
            "".join(filter(str.isascii, unicodedata.normalize("NFD", readings[han][0]))), han, origin, 0
        )
        for han in common.keys() & readings.keys()
    ]


def shipped_words(code: str, data: Path) -> list[KnownWord]:
    """The lists translate the numbers of rulers, which spell no name."""
    path = data / "words" / f"{code}.train.csv.gz"
    words = [
        word
        for word in (listed_words(path) if path.exists() else [])
        if scripts_in(word.native) == {SCRIPTS[code]} and not is_ordinal(word.latin.upper())
    ]
    origins = classified([word.latin for word in words])
    return [word._replace(origin=origin) for word, origin in zip(words, origins, strict=True)]


def chinese_examples(
    pairs: list[NamePair], words: list[KnownWord], folder: Path
) -> tuple[list[NamePair], list[KnownWord]]:
    """In simplified characters, so that no spelling mixes the two kinds, and with Unihan's readings.

    A ruler's number is written on to the name, so rulers are left out. So are the words of Chinese and
    Korean names, for which the lists often give the whole name.
    """
    unspaced = {clusters_by_country()[country] for country in ("CN", "KR")}
    words = [word for word in words if word.origin not in unspaced]
    pairs = [pair for pair in pairs if not any(set(word) <= set("IVX") for word in pair.latin.split())]
    simplified = _simplified(folder)
    return (
        [pair._replace(native=pair.native.translate(simplified)) for pair in pairs],
        [word._replace(native=word.native.translate(simplified)) for word in words]
        + _mandarin_readings(folder),
    )


def build(sources: Sources, output: Path) -> None:
    pairs, languages = name_pairs(sources.data), {}
    for code in SCRIPTS:
        examples = pairs[code], shipped_words(code, sources.data)
        if code == "zh":
            examples = chinese_examples(*examples, sources.unicode)
        languages[code] = language = learn_language(*examples)
        logging.info(f"{code}: {len(language.units):,} units, {len(language.origins)} origins")
    generator_of(languages).save(output)
