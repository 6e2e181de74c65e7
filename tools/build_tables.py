"""Writes the C tables that reading a value needs: Unicode's, CLDR's months, and the placeholders."""

import subprocess
import sys
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
from babel import Locale

CSRC = Path(__file__).resolve().parent.parent / "csrc"
PLACEHOLDERS = CSRC.parent / "translit_er" / "data" / "placeholder_values.txt"

# Croatian is left out, since its month names are other months in Polish and Czech.
_LANGUAGES = (
    *("ar", "ar_SY", "be", "bg", "ca", "cs", "da", "de", "el", "es", "fa", "fi", "fr", "he", "hi", "hu"),
    *("hy", "id", "it", "ka", "kk", "lt", "lv", "nb", "nl", "pl", "pt", "ro", "ru", "sk", "sl", "sr"),
    *("sr_Latn", "sv", "tr", "uk"),
)
_CHARACTERS = [chr(code) for code in range(sys.maxunicode + 1) if not 0xD800 <= code < 0xE000]
_HANGUL = range(0xAC00, 0xD7A4)  # composed by a rule
_CLASS_BITS = 8
_KEY = 1 << 31


def _classes() -> Iterator[int]:
    """Each run of characters with the same classes, in the bits of `ter_class`."""
    are_latin = pc.match_substring_regex(pa.array(_CHARACTERS), r"\p{Latin}").to_pylist()

    def classes_of(each: tuple[str, bool]) -> int:
        character, is_latin = each
        kind = unicodedata.category(character)
        facts = [kind[0] in "LM", kind == "Lu", kind == "Ll", is_latin, kind == "Cf"]
        facts += [character.isalnum(), character.isdecimal(), character.isspace()]
        return sum(fact << place for place, fact in enumerate(facts))

    for classes, run in groupby(zip(_CHARACTERS, are_latin, strict=True), classes_of):
        yield ord(next(run)[0]) << _CLASS_BITS | classes


def _mapping(results: Mapping[str, str]) -> Iterator[int]:
    for character, result in results.items():
        if result != character and ord(character) not in _HANGUL:
            yield from (_KEY | ord(character), *map(ord, result))


def _compositions() -> Iterator[int]:
    found = []
    for character in _CHARACTERS:
        parts = unicodedata.decomposition(character).split()
        if len(parts) == 2 and parts[0][0] != "<" and unicodedata.normalize("NFC", character) == character:
            found.append((int(parts[0], 16), int(parts[1], 16), ord(character)))
    return (code for rule in sorted(found) for code in rule)


def _array(name: str, numbers: Iterable[int]) -> str:
    texts = [f"{number:#x}," for number in numbers]
    lines = "\n".join("".join(texts[at : at + 14]) for at in range(0, len(texts), 14))
    return (
        f"static const uint32_t {name}[] = {{\n{lines}\n}};\n"
        f"const ter_unicode_table TER_{name} = {{{name}, sizeof {name} / sizeof *{name}}};\n"
    )


def unicode_tables() -> str:
    combining = groupby(_CHARACTERS, unicodedata.combining)
    tables = {
        "CLASSES": _classes(),
        "COMBINING": (ord(next(run)) << _CLASS_BITS | value for value, run in combining),
        "DECOMPOSITIONS": _mapping({each: unicodedata.normalize("NFKD", each) for each in _CHARACTERS}),
        "CASE_FOLDS": _mapping({each: each.casefold() for each in _CHARACTERS}),
        "COMPOSITIONS": _compositions(),
    }
    head = f"/* Written by tools/build_tables.py, from Unicode {unicodedata.unidata_version}. */\n"
    body = "\n".join(_array(name, numbers) for name, numbers in tables.items())
    return f'{head}#include "unicode/tables.h"\n\n/* clang-format off */\n{body}'


def months() -> dict[str, int]:
    """Without the words that are another month somewhere."""
    numbers: dict[str, set[int]] = {}
    for language in _LANGUAGES:
        for widths in Locale.parse(language).months.values():
            for number, word in (*widths["wide"].items(), *widths["abbreviated"].items()):
                numbers.setdefault(word.casefold().rstrip("."), set()).add(number)
    found = {word: min(each) for word, each in numbers.items() if len(each) == 1}
    for number, word in Locale.parse("en").months["format"]["wide"].items():
        found |= dict.fromkeys((word.lower(), word[:3].lower(), word[:4].lower()), number)
    return found


def placeholders() -> list[str]:
    return [line for line in PLACEHOLDERS.read_text(encoding="utf-8").splitlines() if line[0] != "#"]


def _words(name: str, numbers: Mapping[str, int]) -> str:
    items = ", ".join(f'{{"{word}", {numbers[word]}}}' for word in sorted(numbers, key=str.encode))
    return (
        f"static const ter_listed_word {name}[] = {{{items}}};\n"
        f"const ter_word_list TER_{name} = {{{name}, sizeof {name} / sizeof *{name}}};\n"
    )


def word_lists() -> str:
    head = "/* Written by tools/build_tables.py, from Unicode's CLDR and from placeholder_values.txt. */\n"
    lists = _words("MONTHS", months()), _words("PLACEHOLDERS", dict.fromkeys(placeholders(), 1))
    return "\n".join([f'{head}#include "values/word_lists.h"\n', *lists])


if __name__ == "__main__":
    (CSRC / "unicode" / "tables.c").write_text(unicode_tables(), encoding="utf-8")
    (lists_file := CSRC / "values" / "word_lists.c").write_text(word_lists(), encoding="utf-8")
    subprocess.run([Path(sys.executable).with_name("clang-format"), "-i", lists_file], check=True)
