"""Derives the fold tables from Unicode's data, so that the kernel needs none of its own."""

import unicodedata
from collections.abc import Iterable
from importlib import resources
from itertools import permutations
from pathlib import Path

from translit_er.kernel import container, layout
from translit_er.kernel.layout import FoldKind, Lookup, fold_entry
from translit_er.training import name_parts, spellings, unicode

_SCRIPT_SLOTS = 256
_LONGEST_EXPANSION = 4
_NO_SCRIPT = {"Common", "Inherited"}
_SAME_SCRIPT = {"Hiragana": "Katakana"}
_KANA_VOICING = "\u3099\u309a"
# Those of Latin, Greek and Cyrillic keyboards.
_CAPITALS = {chr(code) for code in [*range(0x41, 0x5B), *range(0x391, 0x3AA), *range(0x400, 0x430)]}
_TATWEEL = "\u0640"
_HAN_PLANES = range(0x20000, 0x40000)
# Without the blocks of symbols and the surrogates.
_OPEN_TO_LETTERS = [
    *(range(0x2000), range(0x2C00, 0xD800), range(0xE000, 0xF8FF)),
    *(range(0x10000, 0x1F000), _HAN_PLANES, range(0xF0000, 0x110000)),
]
# What parts words, by what it is to the kernel. See ter_separator.
_SEPARATORS = {",": ",", ".": ".", "/": "/@", ";": ";|", "&": "&%\\{}<", "?": "?\x1a\ufffd"}
_SEPARATOR_OF = {each: kind for kind, characters in _SEPARATORS.items() for each in characters}


def _data_lines(name: str) -> list[str]:
    text = (resources.files("translit_er") / "data" / name).read_text(encoding="utf-8")
    return [line for line in text.splitlines() if line and not line.startswith("#")]


def listed_entries(name: str) -> list[tuple[str, str]]:
    """Each entry of a file, with the heading of its line."""
    lines = (line.partition(": ") for line in _data_lines(name))
    return [(heading, entry) for heading, _, entries in lines for entry in entries.split()]


def _letter_forms() -> dict[str, str]:
    rules = (line.split("; ") for line in _data_lines("letter_forms.txt"))
    return {
        unicodedata.lookup(form): "".join(map(unicodedata.lookup, target.split(" + ")))
        for form, target in rules
    }


def _simplified_forms(folder: Path) -> dict[str, str]:
    """A character that is also in use as a simplified form stays as it is."""
    variants = unicode.unihan(folder, "Unihan_Variants.txt")["kSimplifiedVariant"]
    forms = {han: [unicode.character(code) for code in codes] for han, codes in variants.items()}
    return {han: simple[0] for han, simple in forms.items() if han not in simple}


def _japanese_forms(folder: Path) -> set[str]:
    """Those of Japan's official lists that China's basic set lacks, and the mark for a repeat."""
    lists = unicode.unihan(folder, "Unihan_OtherMappings.txt")
    return {"々", *lists["kJoyoKanji"], *lists["kJinmeiyoKanji"]} - lists["kGB0"].keys()


def _plain_letter(letter: str) -> str:
    """What a letter's Unicode name says it is a form of: ł of l, ם of מ, あ of ア."""
    name = unicodedata.name(letter, "")
    if letter.islower():
        name = name.partition(" WITH ")[0]
    name = name.replace("HEBREW LETTER FINAL", "HEBREW LETTER").replace("HIRAGANA", "KATAKANA")
    try:
        return unicodedata.lookup(name)
    except KeyError:
        return letter


def _separator(character: str, category: str) -> str:
    if "QUOTATION MARK" in unicodedata.name(character, ""):
        return '"'
    return _SEPARATOR_OF.get(character) or {"Pd": "-", "Ps": "(", "Pe": ")"}.get(category, "\0")


class Folder:
    """Folds one character at a time."""

    def __init__(self, folder: Path) -> None:
        self._script: dict[str, str] = {}
        self._category: dict[str, str] = {}
        for code, script, category in unicode.property_values(folder, "Scripts.txt"):
            self._script[chr(code)] = _SAME_SCRIPT.get(script, script)
            self._category[chr(code)] = category
        core = list(unicode.property_values(folder, "DerivedCoreProperties.txt"))
        self._invisible = {chr(code) for code, value, _ in core if value == "Default_Ignorable_Code_Point"}
        self._invisible |= {_TATWEEL} | {
            each for each, category in self._category.items() if category == "Cf"
        }
        self._alphabetic = {chr(code) for code, value, _ in core if value == "Alphabetic"}
        self._forms = _letter_forms() | _simplified_forms(folder)
        self._regional_forms = _japanese_forms(folder) - self._forms.keys()
        # Script 0 is for digits. The rest are numbered as Scripts.txt lists them, Latin first.
        self.scripts = ["Common", *dict.fromkeys(s for s in self._script.values() if s not in _NO_SCRIPT)]
        self._script_number = {script: number for number, script in enumerate(self.scripts)}

    def _is_dropped(self, character: str) -> bool:
        """Diacritics, nuktas and optional vowel points go. Vowel signs that spell a word stay."""
        if character in self._invisible:
            return True
        if not self._category.get(character, "").startswith("M") or character in _KANA_VOICING:
            return False
        position = unicodedata.combining(character)
        return (
            self._script[character] in _NO_SCRIPT
            or position in (1, 7)
            or 10 <= position <= 36
            or position >= 200
        )

    def _is_symbol(self, character: str) -> bool:
        """A sign such as ™ is no letter, though it decomposes into letters."""
        return (
            self._category.get(character, "").startswith("S")
            and self._script[character] in _NO_SCRIPT
            and character not in self._alphabetic
            and character not in self._forms
            and character not in _SEPARATOR_OF
            and unicodedata.normalize("NFKD", character) not in self._forms
        )

    def _fold_once(self, text: str) -> str:
        text = "".join(self._forms.get(each, each) for each in text)
        text = unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", text).upper().casefold())
        return "".join(_plain_letter(each) for each in text if not self._is_dropped(each))

    def _fold(self, character: str) -> str:
        if self._is_symbol(character):
            return " "
        seen, text = set(), character
        while text not in seen:
            seen.add(text)
            text = self._fold_once(text)
        if text[-1:] in _KANA_VOICING:
            text = unicodedata.normalize("NFC", text)
        # Longer expansions are whole phrases, such as blessings and units of measure.
        return text if len(text) <= _LONGEST_EXPANSION else " "

    def _entry(self, character: str) -> int:
        category, script = self._category.get(character, "Cn"), self._script.get(character, "Common")
        if character in _KANA_VOICING:
            return fold_entry(FoldKind.COMPOSING, ord(character))
        if category == "Nd":
            return fold_entry(FoldKind.DIGIT, ord("0") + unicodedata.digit(character, 0))
        if character == "'" or category[0] == "M" or (category[0] == "L" and script in _NO_SCRIPT):
            return fold_entry(FoldKind.MARK, ord(character))
        if category[0] == "L" or category == "Nl":
            starts_syllable = script == "Han" or "CHOSEONG" in unicodedata.name(character, "")
            kind = FoldKind.SYLLABLE if starts_syllable else FoldKind.LETTER
            return fold_entry(kind, ord(character), self._script_number.get(script, 0))
        return fold_entry(FoldKind.SEPARATOR, ord(_separator(character, category)))

    def _unassigned(self) -> dict[int, list[int]]:
        """Two planes are kept for Han. Any other code point may be a letter, save those kept for symbols."""
        han, unknown = self._script_number["Han"], [fold_entry(FoldKind.SEPARATOR, ord("*"))]
        return {
            code: [fold_entry(FoldKind.SYLLABLE, code, han)] if code in _HAN_PLANES else unknown
            for span in _OPEN_TO_LETTERS
            for code in span
            if chr(code) not in self._script and code & 0xFFFE != 0xFFFE
        }

    def _compositions(self) -> list[tuple[int, int, int]]:
        kana = [each for each, script in self._script.items() if script == "Katakana"]
        composed = (
            (base, mark, unicodedata.normalize("NFC", base + mark)) for base in kana for mark in _KANA_VOICING
        )
        return [
            (ord(base), ord(mark), ord(whole))
            for base, mark, whole in composed
            if len(whole) == 1 and self._fold(base) == base
        ]

    def _look_alikes(self, confusables: Iterable[set[str]]) -> dict[tuple[int, str], str]:
        """Case is folded away, so the capitals decide: they have the most look-alikes."""
        pairs = sorted(pair for characters in confusables for pair in permutations(characters & _CAPITALS, 2))
        return {
            (self._script_number[self._script[b]], self._fold(a)): self._fold(b)
            for a, b in pairs
            if self._script[a] != self._script[b]
        }

    def _name_parts(self) -> bytes:
        def folded(word: str) -> str:
            return "".join(map(self._fold, word))

        lookups = spellings.lookups(listed_entries("letter_spellings.txt"))
        parts = listed_entries("name_parts.txt")
        for title in (folded(entry) for heading, entry in parts if heading == "glued"):
            of_script = Lookup.GLUED, self._script_number[self._script[title[0]]]
            lookups[of_script] = lookups.get(of_script, 0) | 1 << len(title) - 1
            lookups[Lookup.GLUED, int(layout.word_hashes([title])[0])] = 1
        listed = [(heading, entry) for heading, entry in parts if heading != "glued"]
        return name_parts.section(listed, folded, self._regional_forms, lookups)

    def sections(self, confusables: Iterable[set[str]]) -> container.Sections:
        """All that the kernel needs to read a name. `confusables` are sets of characters that look alike."""
        return {
            container.FOLDING: self._folding(),
            container.LOOK_ALIKES: layout.look_alikes(self._look_alikes(confusables)),
            container.NAME_PARTS: self._name_parts(),
        }

    def _folding(self) -> bytes:
        folds = self._unassigned() | {
            ord(character): [self._entry(each) for each in self._fold(character)]
            or [fold_entry(FoldKind.IGNORED)]
            for character in sorted({*self._script, *self._invisible})
        }
        cased = {script for character, script in self._script.items() if character.lower() != character}
        has_case = [script in cased - _NO_SCRIPT for script in self.scripts]
        return layout.folding(
            folds, self._compositions(), has_case + [False] * (_SCRIPT_SLOTS - len(has_case))
        )
