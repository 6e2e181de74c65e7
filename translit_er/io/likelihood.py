"""How unlike a list of names a text is, by a model of letter trigrams. All costs are in nats."""

import gzip
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import cache, lru_cache
from itertools import groupby, pairwise
from pathlib import Path

SHIPPED_TRIGRAMS = Path(__file__).parent.parent / "data" / "trigrams.gz"

_EDGE = " "
_DISCOUNT = 0.75
_UNSEEN_LETTER_COUNT = 0.2
# Names teach nothing about the signs in other columns, nor about capitals, so these costs are set.
_USUAL_SIGNS = frozenset("\u00a0\u3000«»‘’“”„–—…•·°§€£№´΄،؛؟׳״־・、。「」《》")
_DIGIT, _ASCII_SIGN, _USUAL_SIGN, _RARE_SIGN, _NO_CHARACTER = 2.5, 5.0, 6.0, 14.0, 25.0
_CAPITALS, _SMALL_LETTERS, _CHANGE_OF_CASE = 1.0, 2.0, 8.0
_CHANGE_OF_SCRIPT = 9.0
_JOINING_SIGNS = frozenset("\u00a0\u00ad\u3000‘’´–—…·・\ufffd")
_OTHER_WIDTH = re.compile("[\uff01-\uffee]+")
_CHANGE_OF_WIDTH = re.compile("[A-Za-z][\uff01-\uffee]|[\uff01-\uffee][A-Za-z]")


class Trigrams:
    """Absolute discounting, down to a letter's share of its script."""

    def __init__(self, counts: Mapping[str, int]) -> None:
        self._counts = counts
        self._kept: dict[str, float] = {}
        self._script_counts: Counter[str] = Counter()
        for gram, count in counts.items():
            if len(gram) == 1:
                self._script_counts[_script(gram)] += count
            else:
                self._kept[gram[:-1]] = self._kept.get(gram[:-1], 0) + count - _DISCOUNT
        self._gram_cost = lru_cache(1 << 17)(lambda gram: -math.log(self._probability(gram)))

    def cost(self, text: str) -> float:
        total = _CHANGE_OF_SCRIPT * len(_CHANGE_OF_WIDTH.findall(text))
        for is_word, run in _runs(text):
            if is_word:
                total += _case_cost(run) + sum(map(self._gram_cost, _grams(run)))
            else:
                total += sum(map(_sign_cost, run))
        return total

    def _probability(self, gram: str) -> float:
        """Of the last letter, after the others."""
        context = gram[:-1]
        shorter = self._probability(gram[1:]) if len(gram) == 3 else self._letter_probability(*gram)
        if context not in self._kept:
            return shorter
        own = max(self._counts.get(gram, 0) - _DISCOUNT, 0)
        return shorter + (own - self._kept[context] * shorter) / self._counts[context]

    def _letter_probability(self, before: str, letter: str) -> float:
        if letter == _EDGE:
            return 0.2
        script = _script(letter)
        # The added count keeps the letters of a script that the model lacks from being certain.
        share = self._counts.get(letter, _UNSEEN_LETTER_COUNT) / (self._script_counts[script] + 1000)
        if before == _EDGE:
            return share / 10
        return share * (0.8 if _script(before) == script else math.exp(-_CHANGE_OF_SCRIPT))


def has_misplaced_sign(word: str) -> bool:
    """As in "Nebio»lu" or "Antino《", where a letter of another code page has become a sign."""
    for before, sign, after in zip(word, word[1:], word[2:] + " ", strict=False):
        if sign.isascii() or sign in _JOINING_SIGNS or _is_letter(sign) or not _has_case(before):
            continue
        if _has_case(after) or unicodedata.east_asian_width(sign) == "W":
            return True
    return False


def count_grams(texts: Iterable[str]) -> Counter[str]:
    """The letters, pairs and triples of the distinct words."""
    words = {_small(run) for text in texts for is_word, run in _runs(text) if is_word}
    return Counter(gram[start:] for word in words for gram in _grams(word) for start in range(len(gram)))


def save_counts(counts: Mapping[str, int], path: Path) -> None:
    """Three lines of tab-separated values, which pack better apart: contexts, last letters and counts."""
    rows = sorted((gram[:-1], gram[-1], str(count)) for gram, count in counts.items())
    lines = ("\t".join(column) for column in zip(*rows, strict=True))
    path.write_bytes(gzip.compress("\n".join(lines).encode(), mtime=0))


def load_trigrams(path: Path) -> Trigrams:
    """A fourth line is the record of the build."""
    lines = gzip.decompress(path.read_bytes()).decode().split("\n")[:3]
    rows = zip(*(line.split("\t") for line in lines), strict=True)
    return Trigrams({context + letter: int(count) for context, letter, count in rows})


@cache
def shipped_trigrams() -> Trigrams:
    return load_trigrams(SHIPPED_TRIGRAMS)


def _runs(text: str) -> Iterator[tuple[bool, str]]:
    """The words, and the signs between them."""
    text = _OTHER_WIDTH.sub(lambda match: unicodedata.normalize("NFKC", match[0]), text)
    for is_word, run in groupby(unicodedata.normalize("NFC", text), _is_letter):
        yield is_word, "".join(run)


def _grams(word: str) -> Iterator[str]:
    padded = _EDGE + _small(word) + _EDGE
    return (padded[max(end - 3, 0) : end] for end in range(2, len(padded) + 1))


def _small(word: str) -> str:
    """Turkish İ stays, since as a plain i it would fit any name."""
    return "İ".join(part.lower() for part in word.split("İ"))


def _case_cost(word: str) -> float:
    if word.istitle() or not _has_case(word):
        return 0
    if word.islower():
        return _SMALL_LETTERS
    if word.replace("ß", "").isupper():
        return _CAPITALS
    changes = sum(a.isupper() != b.isupper() for a, b in pairwise(word[1:]))
    return _CHANGE_OF_CASE * max(changes / 2, 1)


def _has_case(text: str) -> bool:
    return text.lower() != text.upper()


@cache
def _is_letter(character: str) -> bool:
    return unicodedata.category(character)[0] in "LM"


@cache
def _script(letter: str) -> str:
    script = re.split("[ -]", unicodedata.name(letter, ""))[0]
    return "CJK" if script in ("HIRAGANA", "KATAKANA", "IDEOGRAPHIC") else script


@cache
def _sign_cost(sign: str) -> float:
    if sign in _USUAL_SIGNS:
        return _USUAL_SIGN
    if sign == "\ufffd" or unicodedata.category(sign) in ("Cc", "Cn", "Co"):
        return _NO_CHARACTER
    if sign.isascii():
        return _DIGIT if sign.isdigit() else _ASCII_SIGN
    return _RARE_SIGN
