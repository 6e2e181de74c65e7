"""The tables by which the kernel reads marked letters, escapes and damaged text."""

import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from html.entities import html5

from translit_er.kernel import layout
from translit_er.kernel.layout import Lookup

_STROKE = "\u0335"
# Each has a bit: Vietnamese tones and vowel shapes, then the marks that are written out. The rest share one.
_MARKS = "\u0300\u0301\u0303\u0309\u0323\u0302\u0306\u031b\u0308\u030a\u030b" + _STROKE
_MARKED = [*range(0x80, 0x370), *range(0x1D00, 0x1F00)]
_MARKED_LETTER, _SUPERSCRIPT = 1 << 13, 1 << 14
_TONED = 1 << 14
_ASCII_BITS = 7


def _parts(letter: str) -> tuple[str, int]:
    """The letter without its marks, and a bit for each of them."""
    name, stroke, _ = unicodedata.name(letter, "").partition(" WITH STROKE")
    text = unicodedata.normalize("NFD", letter)
    if stroke and text == letter:
        with suppress(KeyError):
            text = unicodedata.lookup(name) + _STROKE
    marks = {each for each in text if unicodedata.combining(each)}
    return text[0], sum({1 << (_MARKS + each).index(each) for each in marks})


def _marks(letter: str) -> int:
    if letter.isalpha() and unicodedata.decomposition(letter).startswith("<super>"):
        return _SUPERSCRIPT if unicodedata.normalize("NFKD", letter).isascii() else 0
    is_latin = unicodedata.name(letter, "").startswith(("LATIN", "COMBINING"))
    return _parts(letter)[1] | _MARKED_LETTER if is_latin else 0


def _packed(letters: str) -> int:
    return sum(ord(each) << _ASCII_BITS * at for at, each in enumerate(letters))


def _key_of_marked(letter: str) -> int:
    base, marks = _parts(letter)
    return ord(base) << 16 | marks


def _listed(kind: str, written: str, meant: str) -> tuple[tuple[Lookup, int], int]:
    if kind == "written out":
        return (Lookup.MARKED_LETTER, _key_of_marked(written)), _packed(meant)
    if kind == "toned":
        return (Lookup.MARKED_LETTER, _key_of_marked(written)), _TONED
    if kind == "digit":
        return (Lookup.DIGIT, ord(written)), _packed(meant)
    character = {"tex letter": meant, "tex accent": unicodedata.normalize("NFD", meant)[-1]}[kind]
    return (Lookup.TEX, int(layout.word_hashes([written])[0])), ord(character)


def lookups(entries: Sequence[tuple[str, str]]) -> dict[tuple[Lookup, int], int]:
    """`entries` are those of letter_spellings.txt, each with its kind."""
    lost = [entry for kind, entry in entries if kind == "lost"]
    entities = {name[:-1]: text for name, text in html5.items() if name[-1] == ";" and len(text) == 1}
    windows = {bytes([byte]).decode("cp1252", "ignore"): byte for byte in range(0x80, 0xA0)}
    return {
        **{(Lookup.MARKS, code): marks for code in _MARKED if (marks := _marks(chr(code)))},
        **{(Lookup.LOST, place): ord(letter) for place, letter in enumerate(lost)},
        **{(Lookup.BYTE, ord(character)): byte for character, byte in windows.items() if character},
        **{
            (Lookup.ENTITY, key): ord(text)
            for key, text in zip(layout.word_hashes(list(entities)).tolist(), entities.values(), strict=True)
        },
        **dict(
            _listed(kind, *entry.rsplit(">", 1) if ">" in entry else (entry, ""))
            for kind, entry in entries
            if kind != "lost"
        ),
    }
