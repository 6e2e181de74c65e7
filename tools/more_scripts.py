"""The scripts that names.model learns in its last stage, and what they learn from."""

import unicodedata
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tools.data import read_columns
from translit_er.kernel import batch
from translit_er.kernel.model import Model, about
from translit_er.training import unicode
from translit_er.training.examples import WORD_LIST, Examples, read_names, read_word_list
from translit_er.training.name_lists import NameLists, as_database, listed_spellings
from translit_er.training.parallels import Parallels
from translit_er.training.widening import Plan
from translit_er.training.words import WeightedPairs, heaviest

HUB = "Latin"
PARALLEL = [
    *("Devanagari", "Bengali", "Gurmukhi", "Gujarati", "Tamil"),
    *("Telugu", "Kannada", "Malayalam", "Sinhala"),
]
NEW = ["Gurmukhi", "Gujarati", "Telugu", "Kannada", "Malayalam", "Sinhala", "Myanmar", "Ethiopic", "Khmer"]
RELEARNED = ["Bengali", "Tamil", "Thai"]
# A language that spells names unlike most others of its script, and is drowned out by them.
BLENDED = {"Cyrillic": "be"}
PIVOTS = ["Cyrillic", "Devanagari", "Bengali", "Thai"]

_LEXICON_WEIGHT = 0.5
# Burmese's lexicon has mostly foreign names. Khmer's is spelled as in chats, and too much of it misleads.
_WEIGHTS = {"Myanmar": 1.0}
_MOST_WORDS = {"Khmer": 4000}


def _lexicons(data: Path, model: Model) -> dict[str, WeightedPairs]:
    latin, word = read_columns(data / "train" / "lexicons.csv.gz", "latin", "word")
    words, script_names = (
        read_word_list(model, pa.table({"a": latin, "b": word})),
        about(model, "script_names"),
    )
    words = words.filter(pc.equal(words["a_script"], script_names.index(HUB)))
    lexicons = {}
    for script in sorted({*NEW, *RELEARNED, *PARALLEL}):
        rows = words.filter(pc.equal(words["b_script"], script_names.index(script)))
        pairs = zip(rows["a"].to_pylist(), rows["b"].to_pylist(), strict=True)
        weighted = dict.fromkeys(pairs, _WEIGHTS.get(script, _LEXICON_WEIGHT))
        lexicons[script] = heaviest(weighted, _MOST_WORDS.get(script, len(weighted)))
    return lexicons


def _named_syllables(unicode_data: Path, script: str) -> WeightedPairs:
    """The last word of a syllable's name tells its sound."""
    letters = (
        chr(code) for code, each, _ in unicode.property_values(unicode_data, "Scripts.txt") if each == script
    )
    names = {letter: unicodedata.name(letter, "").lower().split() for letter in letters}
    return {(name[-1], letter): 1.0 for letter, name in names.items() if "syllable" in name}


def read_plan(data: Path, unicode_data: Path, model: Model) -> Plan:
    lexicons = _lexicons(data, model) | {"Ethiopic": _named_syllables(unicode_data, "Ethiopic")}
    return Plan(HUB, NEW, RELEARNED, list(BLENDED), PIVOTS, Parallels(unicode_data, PARALLEL), lexicons)


def read_examples(
    data: Path, model: Model, plan: Plan, persons: pa.Array, names: pa.Array, lists: NameLists
) -> Examples:
    """The names in the plan's scripts, and their bearers' names in the hub."""
    number_of, script = about(model, "script_names").index, batch.script(model, names).values
    whole = [number_of(each) for each in plan.scripts if each not in BLENDED]
    wanted = np.isin(script, whole)
    texts, languages = read_columns(data / "train" / "names.csv.gz", "name", "langs")
    for blended, language in BLENDED.items():
        of_language = texts.filter(pc.match_substring_regex(languages, rf"\b{language}\b"))
        wanted |= np.asarray(pc.is_in(names, of_language)) & (script == number_of(blended))
    wanted |= np.asarray(pc.is_in(persons, persons.filter(wanted))) & (script == number_of(HUB))
    spellings = listed_spellings(as_database(model, lists), [number_of(HUB), *whole]).cast(WORD_LIST)
    latin, native = read_columns(data / "train" / "frequencies.csv.gz", "name", "native")
    constants = (pa.repeat(value, len(latin)) for value in (0, 1.0, 0))
    common = pa.table([latin, native, *constants], WORD_LIST.names).cast(WORD_LIST)
    spellings = pa.concat_tables([spellings, common])
    return Examples(
        read_names(model, persons.filter(wanted), names.filter(wanted)), read_word_list(model, spellings)
    )
