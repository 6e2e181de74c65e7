"""Reads the public lists of single names."""

import re
import unicodedata
from pathlib import Path

import duckdb
import pyarrow as pa

from tools.data import read_file
from tools.name_origins import hangul_spellings
from translit_er.kernel.model import SHIPPED_MODEL
from translit_er.training import unicode
from translit_er.training.examples import Names
from translit_er.training.name_lists import NameLists

ABBREVIATIONS = SHIPPED_MODEL.with_name("abbreviations.txt")

_USUAL = 0.08  # a spelling's share of a Korean syllable's uses

# The United States and Spain are counted whole, and together.
# Other countries have only their commonest names.
_POPULATIONS = """
    SELECT name, part = 'given' AS is_given, nullif(female, '')::DOUBLE AS female,
           if(country IN ('US', 'ES'), count::DOUBLE / 378e6, 2e-5) AS share
    FROM (SELECT * EXCLUDE (name, native), unnest([name, native]) AS name FROM frequencies) WHERE name <> ''
"""
_SEXES = "SELECT name, (sex = 'f')::INT AS female FROM given_names WHERE sex IN ('f', 'm')"
_ITEMS = "SELECT item, unnest(string_split(forms, '|')) AS name FROM name_items"

# The list of nicknames is loose, and has each pair both ways round.
_RELATIONS = """
    SELECT a, b, 'short form' AS kind
    FROM (SELECT name AS a, unnest(string_split(short_for, '|')) AS b, source FROM given_names)
    WHERE source <> 'nicknames' OR length(a) < length(b) - 1 AND left(a, 2) = left(b, 2)
    UNION SELECT name, unnest(string_split(variant_of, '|')), 'variant' FROM given_names
    UNION SELECT a, b, 'short form' FROM abbreviations
    UNION SELECT x.name, y.name, 'romanisation'
          FROM frequencies AS x JOIN frequencies AS y USING (country, native) WHERE native <> ''
    UNION SELECT x.latin, y.latin, 'romanisation' FROM hangul AS x JOIN hangul AS y USING (syllable)
    UNION SELECT replace(syllable, 'ü', x), replace(syllable, 'ü', y), 'romanisation'
          FROM syllables, (VALUES ('v', 'yu'), ('v', 'u'), ('yu', 'u')) AS spellings(x, y)
          WHERE 'ü' IN syllable
"""
_JUDGED = "SELECT a, b, expect = 'match' AS is_same FROM variants"


def _abbreviations() -> pa.Table:
    lines = (line.partition(":") for line in ABBREVIATIONS.read_text(encoding="utf-8").splitlines())
    return pa.Table.from_pylist(
        [
            {"a": short, "b": name}
            for short, _, names in lines
            if not short.startswith("#")
            for name in names.split()
        ]
    )


def _pinyin_syllables(unicode_data: Path) -> list[str]:
    """Without their tones."""
    readings = unicode.unihan(unicode_data, "Unihan_Readings.txt")["kMandarin"].values()
    toneless = {
        re.sub("[^a-z\N{COMBINING DIAERESIS}]", "", unicodedata.normalize("NFD", each[0]))
        for each in readings
    }
    return sorted(unicodedata.normalize("NFC", syllable) for syllable in toneless if len(syllable) > 1)


def _korean_syllables(names: Names) -> pa.Table:
    spellings = hangul_spellings(names).items()
    rows = [
        {"syllable": each, "latin": latin}
        for each, found in spellings
        for latin, share in found
        if share >= _USUAL
    ]
    return pa.Table.from_pylist(rows)


def read_name_lists(data: Path, unicode_data: Path, script_names: list[str], names: Names) -> NameLists:
    syllables = _pinyin_syllables(unicode_data)
    with duckdb.connect() as database:
        database.register("syllables", pa.table({"syllable": syllables}))
        for name in ("frequencies", "given_names", "name_items", "variants"):
            database.register(name, read_file(data / "train" / f"{name}.csv.gz"))
        database.register("hangul", _korean_syllables(names))
        database.register("abbreviations", _abbreviations())
        populations, sexes, items, relations, judged = (
            pa.table(database.sql(query)) for query in (_POPULATIONS, _SEXES, _ITEMS, _RELATIONS, _JUDGED)
        )
    plain = [each for each in syllables if each.isascii()]
    return NameLists(populations, sexes, items, relations, judged, plain, script_names.index("Cyrillic"))
