"""The kernel's tables for values, against Python's Unicode and against the lists that they were made from."""

import random
import sys
import unicodedata

import pytest

from tools import build_tables
from translit_er.kernel import values

# Later versions only add characters, and these would be read as a value's edge or as a digit.
_KNOWN = [
    character
    for character in map(chr, range(sys.maxunicode + 1))
    if unicodedata.ucd_3_2_0.category(character)[0] in "LMS"
    and not any(unicodedata.category(each)[0] in "CZNP" for each in unicodedata.normalize("NFKC", character))
    and "\N{MINUS SIGN}" not in unicodedata.normalize("NFKC", character)
]


def test_text_is_normalised_and_folded_as_unicode_says():
    draw = random.Random(0)
    changing = [each for each in _KNOWN if unicodedata.normalize("NFKD", each.casefold()) != each]
    marks = [each for each in _KNOWN if unicodedata.combining(each)]
    jamo = [each for each in _KNOWN if "\u1100" <= each <= "\u11ff"]
    mixed = (
        "".join(draw.choice(draw.choice([changing, marks, jamo, "aeоΑ"])) for _ in range(4))
        for _ in range(5000)
    )
    for text in [*changing, *(unicodedata.normalize("NFD", each) for each in changing), *mixed]:
        assert values.read(text) == unicodedata.normalize("NFKC", text)
        assert values.plain_meaning_of(text).rstrip("\0") == text.casefold()


def test_every_digit_has_its_value():
    for digit in filter(str.isdecimal, map(chr, range(0x11000))):
        if unicodedata.ucd_3_2_0.category(digit) == "Nd":
            assert values.read(f"a{digit}") == f"a{int(digit)}"


@pytest.mark.parametrize("value", build_tables.placeholders())
def test_the_kernel_knows_each_listed_placeholder(value):
    """If not, run `python -m tools.build_tables`."""
    assert values.looks_like_placeholder(value.upper())
