"""Folding and word splitting, from `unicodedata` alone.

It covers the scripts in SCRIPTS, less the variant forms that the model takes from other lists.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache
from itertools import accumulate, pairwise

from .reference_constants import MOST_CUTS, MOST_WORDS

# By the first word of a letter's Unicode name, with the number that the model gives the script.
SCRIPTS = {"LATIN": 1, "GREEK": 2, "CYRILLIC": 3, "HEBREW": 5, "DEVANAGARI": 9, "HANGUL": 24, "CJK": 34}
CASED = {SCRIPTS["LATIN"], SCRIPTS["GREEK"], SCRIPTS["CYRILLIC"]}


@dataclass(frozen=True)
class Word:
    text: str
    script: int
    hyphenated: bool = False  # to the word before
    dotted: bool = False  # written with a closing period
    whole: str = ""  # the word that this is the second half of

    @property
    def syllabic(self) -> bool:
        return starts_syllable((self.whole or self.text)[0])

    @property
    def is_initial(self) -> bool:
        return len(self.text) == 1 and self.script != 0 and not self.syllabic


@dataclass(frozen=True)
class Name:
    words: tuple[Word, ...]
    written: str  # the words in the order of the input
    comma: int  # where the family name starts in `text` if the input had it first, else 0

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)

    @property
    def script(self) -> int:
        return majority(script_of(each) for each in self.text if each.isalpha())

    @property
    def rank(self) -> tuple[int, int, str]:
        """The name that ranks lower takes the left side of a comparison."""
        return self.script, len(self.text), self.text

    @property
    def folded(self) -> str:
        text = "".join(("-" if word.hyphenated else " ") + word.text for word in self.words)[1:]
        return f"{text[: self.comma - 1]},{text[self.comma :]}" if self.comma else text

    def without(self, script: int) -> "Name":
        starts = accumulate([0, *(len(word.text) + 1 for word in self.words)])
        kept = [
            (word, start >= self.comma)
            for word, start in zip(self.words, starts, strict=False)
            if word.script != script
        ]
        given, family = ([word for word, is_family in kept if is_family == side] for side in (False, True))
        words = [
            word if at else replace(word, hyphenated=False)
            for part in (given, family)
            for at, word in enumerate(part)
        ]
        comma = sum(len(word.text) + 1 for word in given) if family else 0
        return Name(tuple(words), " ".join(word.text for word in family + given), comma)

    def forms(self) -> list["Name"]:
        """A full name in each of two scripts is read as either, and first in its own."""
        parts = Counter()
        for word in self.words:
            if word.script:
                parts[word.script] += 0 if word.is_initial else 1 + (sum(map(starts_syllable, word.text)) > 1)
        dropped = sorted(parts, key=lambda script: script == self.script)
        return list(map(self.without, dropped)) if len(parts) == 2 and min(parts.values()) > 1 else [self]

    def halves(self) -> list[tuple[Word, Word]]:
        """The ways to read a short unspaced name as two words."""
        cuts = [at for at, letter in enumerate(self.text) if at and starts_syllable(letter)]
        if len(self.words) != 1 or len(cuts) > MOST_CUTS:
            return []
        (word,) = self.words
        return [
            (replace(word, text=word.text[:at]), replace(word, text=word.text[at:], whole=word.text))
            for at in cuts
        ]


@cache
def script_of(letter: str) -> int:
    return SCRIPTS.get(unicodedata.name(letter, "").partition(" ")[0], 0)


def starts_syllable(letter: str) -> bool:
    return unicodedata.name(letter, "").startswith(("CJK", "HANGUL CHOSEONG"))


def majority(scripts: Iterable[int]) -> int:
    """Boyer and Moore's vote: the script of most letters, if one has more than half."""
    leader = lead = 0
    for script in scripts:
        leader = leader if lead else script
        lead += 1 if script == leader else -1
    return leader


def fold_character(character: str) -> str:
    category, name = unicodedata.category(character), unicodedata.name(character, "")
    if category == "Cf" or name.startswith(("COMBINING", "HEBREW POINT", "DEVANAGARI SIGN NUKTA")):
        return ""
    if category == "Nd":
        return str(unicodedata.digit(character))
    if category[0] in "LM":
        return unicodedata.lookup(name.replace("LETTER FINAL ", "LETTER "))
    return "-" if category == "Pd" else character if character in ",'." else " "


def fold(text: str) -> str:
    return "".join(map(fold_character, unicodedata.normalize("NFKD", text).casefold()))


def is_mark(character: str) -> bool:
    return character == "'" or unicodedata.category(character)[0] == "M"


def runs_of_one_script(chunk: str) -> list[str]:
    """Scripts with case count as one. A mark stays with what precedes it, and is lost at the start."""
    runs, last = [], None
    for character in chunk:
        if not is_mark(character):
            script = script_of(character)
            if script != last and not {script, last} <= CASED:
                runs.append("")
            last = script
        if runs:
            runs[-1] += character
    return runs


def word_of(text: str, hyphenated: bool) -> Word:
    return Word(
        text, majority(script_of(each) for each in text if each != " " and not is_mark(each)), hyphenated
    )


def split(folded: str) -> list[Word]:
    words: list[Word] = []
    after_hyphen = in_quotes = False
    for chunk, following in pairwise([*re.split("([ ,.-])", folded), ""]):
        if chunk in (" ", ",", ".", "-"):
            after_hyphen |= chunk == "-"
            continue
        runs = runs_of_one_script(chunk)
        in_quotes |= "'" in chunk[: len(chunk) - len("".join(runs))]
        if runs and in_quotes and chunk.endswith("'"):
            runs[-1], in_quotes = runs[-1][:-1], False
        for run in runs:
            words.append(word_of(run, hyphenated=after_hyphen and bool(words)))
            after_hyphen = False
        if runs and following == ".":
            words[-1] = replace(words[-1], dotted=True)
    return words


def read(text: str) -> Name:
    folded = fold(text)
    first_letter = next((at for at, each in enumerate(folded) if each.isalpha()), None)
    if first_letter is None:
        return Name((), "", 0)
    comma = (folded + ",").index(",", first_letter)
    family, given = split(folded[:comma]), split(folded[comma:])
    words = given + family
    if rest := words[MOST_WORDS - 1 :]:
        words[MOST_WORDS - 1 :] = [word_of(" ".join(word.text for word in rest), rest[0].hyphenated)]
    written = " ".join(word.text for word in family + given)
    return Name(tuple(words), written, comma=sum(len(word.text) + 1 for word in given))
