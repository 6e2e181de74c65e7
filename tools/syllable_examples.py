"""Finds the names of the training data that show how syllables are spelled."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import duckdb

from tools.data import read_file
from tools.han_readings import Fold

# Other languages have systems of their own, which would blur these.
_NAMES = r"""
    WITH named AS (FROM names UNION ALL FROM aliases)
    SELECT DISTINCT native.name, latin.name FROM named AS native JOIN named AS latin USING (person)
    WHERE regexp_full_match(native.name, '[\p{Han}가-힣]{2,3}')
        AND list_contains(split(latin.langs, ' '), 'en')
    UNION SELECT name, latin FROM pairs WHERE regexp_full_match(name, '[가-힣]{2,3}')
    UNION SELECT name, regexp_extract(latin, '^\S+ \S+ \S+') FROM cantonese WHERE length(name) = 3
    ORDER BY ALL
"""
_FAMILY_NAMES = """
    SELECT native, name, nullif(count, '')::DOUBLE, country FROM frequencies
    WHERE part = 'family' AND country IN ('CN', 'TW', 'KR', 'VN') AND native <> '' ORDER BY ALL
"""
_VIETNAMESE = """
    SELECT DISTINCT name FROM (FROM names UNION ALL FROM aliases) WHERE list_contains(split(langs, ' '), 'vi')
    ORDER BY name
"""
# No list has the Korean family names of two syllables, such as Namgung.
_LONG_FAMILY_NAMES = r"""
    SELECT left(name, 2), list(DISTINCT lower(split_part(latin, ' ', 1))) FROM pairs
    WHERE regexp_full_match(name, '[가-힣]{4}') AND regexp_full_match(latin, '[A-Za-z]{5,} [A-Za-z]+-[a-z]+')
    GROUP BY ALL HAVING count(DISTINCT name) > 1 ORDER BY ALL
"""
_FAMILY_MARK = "姓"


@dataclass(frozen=True)
class FamilyName:
    native: str
    spelling: str
    count: float | None
    country: str


@dataclass(frozen=True)
class Item:
    """One name in one or two characters, with its spellings in Latin letters."""

    native: str
    spellings: list[str]
    is_family_name: bool


@dataclass(frozen=True)
class SyllableExamples:
    """Han is folded, Hangul is composed, and Latin is folded and without apostrophes."""

    names: list[tuple[str, list[str]]]
    family_names: list[FamilyName]
    items: list[Item]
    vietnamese: list[list[str]]


def is_hangul(text: str) -> bool:
    return "가" <= text[0] <= "힣"


def _words(folded: str) -> list[str]:
    return re.split("[ ,-]", folded.replace("'", ""))


def _natives(texts: list[str], fold: Fold) -> list[str]:
    return [text if is_hangul(text) else each for text, each in zip(texts, fold(texts), strict=True)]


def _items(rows: list[list[str]], fold: Fold) -> Iterator[Item]:
    for forms in rows:
        if not (natives := [form for form in forms if re.fullmatch("[㐀-鿿]{1,2}", form)]):
            continue
        # Some spellings end in the number of their tone.
        latin = (re.sub(r"['\d ]", "", form) for form in fold(forms))
        spellings = sorted({form for form in latin if re.fullmatch("[a-z]+", form)})
        families = [form[:-1] for form in forms if form.endswith(_FAMILY_MARK) and 1 < len(form) < 4]
        for native in sorted(set(fold(families or [form for form in natives if len(form) == 1]))):
            yield Item(native, spellings, bool(families))


def read_syllable_examples(data: Path, fold: Fold) -> SyllableExamples:
    with duckdb.connect() as database:
        for name in ("names", "aliases", "pairs", "cantonese", "frequencies", "name_items"):
            database.register(name, read_file(data / "train" / f"{name}.csv.gz"))
        long_names = database.sql(_LONG_FAMILY_NAMES).fetchall()
        names, families, vietnamese, items = (
            database.sql(query).fetchall()
            for query in (_NAMES, _FAMILY_NAMES, _VIETNAMESE, "SELECT forms FROM name_items ORDER BY forms")
        )
    natives, latin = _natives([row[0] for row in names], fold), fold([row[1] for row in names])
    return SyllableExamples(
        [(a, _words(b)) for a, b in zip(natives, latin, strict=True) if re.fullmatch("[a-z' -]+", b)],
        [
            FamilyName(_natives([native], fold)[0], spelling, count, country)
            for native, name, count, country in families
            for spelling in _words(fold([name])[0])
        ],
        [
            *_items([forms.split("|") for (forms,) in items], fold),
            *(Item(native, sorted(spellings), True) for native, spellings in long_names),
        ],
        [_words(each) for each in fold([name for (name,) in vietnamese])],
    )
