"""Case endings and possessives: those learned from inflected names, and those that a table shows."""

import json
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from functools import cache

from translit_er.kernel.model import SHIPPED_MODEL
from translit_er.linkage.mentions.sexes import differ, sex_of_form
from translit_er.training.folding import listed_entries

SHIPPED_ENDINGS = SHIPPED_MODEL.with_name("endings.json")

# An ending with what the base form has in its place, and the number of words that showed it.
Rules = Mapping[tuple[str, str], int]

SHORTEST_STEM = 3
LONGEST_ENDING = 7
_FEWEST_STEMS = 3
_CZECH_ADJECTIVES = "ov", "sk", "ck"
# As in Trump's and Farage'owi.
_AFTER_AN_APOSTROPHE = re.compile(rf"(.{{{SHORTEST_STEM},}})['’‘ʼ`][^\W\d_]{{0,4}}")


@cache
def _bare(letter: str) -> str:
    base = unicodedata.normalize("NFD", letter.lower())[0]
    return base if base.isascii() else letter.lower()[0]


def bare(word: str) -> str:
    """In small letters and without Latin accents, letter for letter."""
    return "".join(map(_bare, word))


@cache
def shipped_rules() -> Rules:
    """With those that the kernel knows."""
    learned = json.loads(SHIPPED_ENDINGS.read_text(encoding="utf-8"))
    listed = (
        entry.partition(">") for heading, entry in listed_entries("name_parts.txt") if heading == "ending"
    )
    rules = {(ending, base): 1 for ending, _, base in listed} | {(a, b): count for a, b, count in learned}
    # Hard adjectives decline like the soft ones.
    hard = {(ending.replace("и", "ы"), "ый"): 1 for ending, base in rules if base == "ий"}
    return hard | rules


def endings_among(words: Collection[str], known: Collection[str]) -> set[str]:
    """Those that several of the words add to others. A `known` name, such as Johnson, has none."""
    found = Counter(
        word[cut:]
        for word in words
        if word not in known
        for cut in range(max(len(word) - LONGEST_ENDING, SHORTEST_STEM), len(word) - 1)
        if word[:cut] in words
    )
    return {ending for ending, stems in found.items() if stems >= _FEWEST_STEMS}


class Endings:
    def __init__(self, rules: Rules, of_the_table: Iterable[str] = ()) -> None:
        self._bases: dict[str, list[str]] = defaultdict(list)
        for ending, base in sorted(rules, key=lambda rule: (-rules[rule], rule)):
            self._bases[bare(ending)].append(base)
        for ending in sorted(of_the_table):
            self._bases[ending].append("")

    def direct_bases(self, word: str) -> list[str]:
        letters = bare(word)
        if (found := _AFTER_AN_APOSTROPHE.fullmatch(word)) and not word[len(found[1]) + 1 :].istitle():
            return [found[1]]
        return [
            word[:cut] + (base.upper() if word.isupper() else base)
            for cut in range(max(len(word) - LONGEST_ENDING, SHORTEST_STEM), len(word))
            for base in self._bases.get(letters[cut:], ())
            if base != "á" or letters[:cut].endswith(_CZECH_ADJECTIVES)
            if not differ(sex_of_form(word), sex_of_form(word[:cut] + base))
        ]

    def bases(self, word: str) -> list[str]:
        """What its base form may be, the likeliest first. Mayovou is Mayová, which is May."""
        found = self.direct_bases(word)
        found += [each for base in found if len(base) + 1 >= len(word) for each in self.direct_bases(base)]
        return [
            each
            for each in dict.fromkeys(found)
            if bare(each) != bare(word) and not differ(sex_of_form(word), sex_of_form(each))
        ]
