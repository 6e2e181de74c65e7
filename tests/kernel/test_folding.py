"""What the shipped model's folding removes, what it keeps, and where it splits words."""

import sys
import unicodedata
from functools import cache

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import translit_er as te
from translit_er.kernel import batch
from translit_er.kernel.model import shipped_model

from .reference_constants import MOST_WORDS
from .reference_model import blank
from .reference_text import read
from .support import NAMES, folded, folded_all, keys, seeded

PIECES = [
    *"aZéÅßǅﬁＫ𝐀ẞİ",
    *"жЁЙΩςάשָם",
    *"क\u093f\u094d\u093c김하中文",
    *"7٣７",
    *"\u0301\u200d\u00ad\ufeff",
    *"   \t\0\u00a0.(😀",
    *"--–,,，''",
]


@cache
def assigned() -> list[str]:
    characters = map(chr, [*range(0x32000), *range(0xE0000, 0xE1000)])
    return [each for each in characters if unicodedata.category(each) not in ("Cn", "Cs", "Co")]


def folded_apart(change, characters) -> list[str]:
    """The characters that fold to something else once changed. Each is tried inside a word."""
    changed = {each: other for each in characters if (other := change(each)) != each}
    before, after = (folded_all(f"a{each}b" for each in side) for side in (changed, changed.values()))
    assert changed
    return [f"U+{ord(each):04X}" for each, x, y in zip(changed, before, after, strict=True) if x != y]


@seeded(300)
@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join))
@example("a-b " * MOST_WORDS + ", c")
@example("a, " + "b-c " * MOST_WORDS)
@example("7, a, b, c")
def test_text_is_folded_and_split_as_in_the_reference(text):
    name = read(text)
    assert batch.fold(blank(), text).as_texts().to_pylist() == [name.folded]
    assert batch.script(blank(), text).values.tolist() == [name.script]


@pytest.mark.parametrize("change", [str.upper, str.lower, str.title, str.casefold])
def test_no_character_folds_apart_from_its_other_case(change):
    assert folded_apart(change, assigned()) == []


def test_no_character_folds_apart_from_its_canonical_decomposition():
    assert folded_apart(lambda each: unicodedata.normalize("NFD", each), assigned()) == []


def test_no_letter_folds_apart_from_its_compatibility_form():
    # A longer form is a whole phrase, which folds to a space.
    letters = [
        each for each in assigned() if each.isalpha() and len(unicodedata.normalize("NFKD", each)) <= 4
    ]
    assert folded_apart(lambda each: unicodedata.normalize("NFKC", each), letters) == []


def test_folding_a_folded_character_changes_nothing():
    once = folded_all(f"a{each}" for each in assigned())
    assert [(x, y) for x, y in zip(once, folded_all(once), strict=True) if x != y] == []


def test_a_code_point_that_may_be_a_letter_stays_in_its_word():
    words = [f"a{chr(code)}b" for code in [0xE000, 0xF0000, 0x11F5A, 0x1E5D0]]
    assert folded_all(words) == words


def test_code_points_that_cannot_be_letters_part_words():
    codes = [0xF0B7, 0xFFFF, 0x1FAFF, 0x50000, sys.maxunicode]
    assert set(folded_all(f"a{chr(code)}b" for code in codes)) == {"a b"}


@pytest.mark.parametrize("name", [*NAMES, "Nguyễn Thị Định", "ガンジー", "বন্দ্যোপাধ্যায়", "ஜோதிகா"])
def test_composed_and_decomposed_names_are_equal(name):
    assert te.sim(unicodedata.normalize("NFC", name), unicodedata.normalize("NFD", name)) == 1


EQUAL = {
    "case": ("ΟΔΥΣΣΕΑΣ Strauß", "οδυσσεας STRAUSS"),
    "Turkish i": ("IŞIK İnönü", "ışık inonu"),
    "full width": ("Ｊｏｈｎ　Ｓｍｉｔｈ", "John Smith"),
    "ligatures": ("Griﬃn Ĳssel", "Griffin IJssel"),
    "mathematical letters": ("𝐉𝐨𝐡𝐧", "John"),
    "diacritics": ("Dvořák Nguyễn Горбачёв", "Dvorak Nguyen Горбачев"),
    "strokes": ("Łukasz Søren Đorđe", "Lukasz Soren Dorde"),
    "invisible characters": ("\ufeffGor\u00adba\u200dchev\u200f\ufe0f", "Gorbachev"),
    "spacing and punctuation": ("  John\t(F.)\u00a0Kennedy!\n", "John F Kennedy"),
    "NUL": ("John\0Smith", "John Smith"),
    "symbols": ("John™ 😀 Smith", "John Smith"),
    "hyphens": ("Jean–Paul Sartre", "Jean Paul Sartre"),
    "apostrophes": ("O’Neill Saʿid", "O'Neill Sa`id"),
    "family name first": ("Smith, John", "John Smith"),
    "a comma left out": ("Smith, John", "Smith John"),
    "Arabic comma": ("قاسم، كريم", "كريم قاسم"),
    "Arabic vowel points": ("مُحَمَّد", "محمد"),
    "tatweel": ("محـــمد", "محمد"),
    "hamza": ("أحمد إبراهيم", "احمد ابراهيم"),
    "Persian keyboard": ("علی کریمی", "علي كريمي"),
    "teh marbuta": ("فاطمة", "فاطمه"),
    "Arabic presentation forms": ("\ufee3\ufea4\ufee4\ufeaa", "محمد"),
    "Hebrew points and finals": ("אַבְרָהָם", "אברהמ"),
    "hiragana": ("やまだ たろう", "ヤマダ タロウ"),
    "half-width kana": ("ｶﾞﾝｼﾞｰ ﾊﾟｸ", "ガンジー パク"),
    "traditional Han": ("毛澤東", "毛泽东"),
    "digits": ("Louis ١٤", "Louis 14"),
    "look-alike letters within a word": ("Пeтp ГOBOP, Jоhn Παπαδόπoυλoς", "Петр Говор, John Παπαδόπουλος"),
    "quotation marks": ("Edward 'Ted' Kennedy", "Edward (Ted) Kennedy"),
    "a comma before a suffix": ("John Smith, Jr.", "John Smith Jr"),
    "a change of script": ("Jackie成龙", "Jackie 成龙"),
}


@pytest.mark.parametrize(("a", "b"), EQUAL.values(), ids=EQUAL)
def test_names_equal_after_folding_score_one_and_share_a_key(a, b):
    assert te.sim(a, b) == te.sim(b, a) == 1
    assert set(keys(a)) & set(keys(b))


DIFFERENT = {
    "kana voicing": ("ガク", "カク"),
    "vowel signs": ("किरण", "करण"),
    "Hangul finals": ("김", "기"),
    "digits": ("Louis 14", "Louis 15"),
    "look-alike letters": ("Papa", "Рара"),
    "word order": ("John Smith", "Smith John"),
    "spaces": ("De Niro", "Deniro"),
}


@pytest.mark.parametrize(("a", "b"), DIFFERENT.values(), ids=DIFFERENT)
def test_folding_keeps_what_tells_names_apart(a, b):
    assert folded(a) != folded(b)
    assert te.sim(a, b) < 1


@pytest.mark.parametrize("written", ["Smith ,John", "Smith-, John", "Smith, -John", "- Smith, John"])
def test_names_that_fold_to_the_same_text_get_the_same_features(written):
    def features(name):
        return batch.features(shipped_model(), name, "Jon Smith").values.tolist()

    assert folded(written) == folded("Smith, John")
    assert features(written) == features("Smith, John")
