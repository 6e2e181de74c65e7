"""Builds the letter trigrams that tell a file's code page."""

import unicodedata
from collections.abc import Iterable, Iterator
from pathlib import Path

from tools.data import Sources, read_columns
from translit_er.io.code_pages import ROMANIAN_STAND_INS
from translit_er.io.likelihood import count_grams, save_counts

# Windows writes these in place of the Romanian and Persian letters that its code pages lack.
STAND_INS = ROMANIAN_STAND_INS | str.maketrans("ی", "ي")
# Scripts that no code page holds would only take up room.
SCRIPTS = "LATIN CYRILLIC GREEK ARABIC HEBREW THAI CJK IDEOGRAPHIC HIRAGANA KATAKANA HANGUL SPACE"


def spellings(name: str, languages: str) -> Iterator[str]:
    """The name, and the forms of it that changing the case does not undo."""
    yield name
    yield name.translate(STAND_INS)
    if not name.isascii():
        yield name.upper()
    if "tr" in languages.split() and not set(name).isdisjoint("çğıöşüÇİÖŞÜ"):
        yield name.replace("i", "İ").upper()
    if "el" in languages.split():
        yield unicodedata.normalize("NFD", name.upper()).replace("\u0301", "")


def learn_counts(names: Iterable[tuple[str, str]]) -> dict[str, int]:
    counts = count_grams(spelling for name in names for spelling in spellings(*name))
    scripts = tuple(SCRIPTS.split())
    letters = {gram for gram in counts if len(gram) == 1 and unicodedata.name(gram, "").startswith(scripts)}
    kept = {
        gram: count
        for gram, count in counts.items()
        if letters.issuperset(gram) and count >= _least_count(gram)
    }
    return {gram: count for gram, count in kept.items() if len(gram) == 1 or gram[:-1] in kept}


def _least_count(gram: str) -> int:
    """Code pages for Latin differ in few letters, so all that is known about those is kept."""
    if len(gram) == 1 or "\u007f" < max(gram) < "\u0250":
        return 1
    return 3 if len(gram) == 2 else 5


def build(sources: Sources, output: Path) -> None:
    names: list[tuple[str, str]] = []
    for file, language in (("names", "langs"), ("aliases", "langs"), ("pairs", "lang")):
        columns = read_columns(sources.data / "train" / f"{file}.csv.gz", "name", language)
        names += zip(*(column.to_pylist() for column in columns), strict=True)
    save_counts(learn_counts(names), output)
