"""Finds which words of two spellings of a name stand for each other."""

import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from translit_er.generate.language import Sides
from translit_er.generate.style import could_be_unspaced
from translit_er.generate.text import LATIN_SCRIPT, Parts, hyphenated, is_ordinal, parts_of, scripts_in
from translit_er.kernel import batch
from translit_er.kernel.layout import COST_SCALE
from translit_er.kernel.model import shipped_model
from translit_er.training import FEWEST_BEARERS

_SOUND_EVIDENCE = 2.0
# A lone word may be a whole name without its space, of which only a part fits.
_LONE_EVIDENCE = 6.0
_MOST_WORDS = 8


class NamePair(NamedTuple):
    latin: str
    native: str
    origin: str


class PairedName(NamedTuple):
    """`words` are as written. Those of a name that `was_unspaced` are its family and its given name."""

    pair: NamePair
    parts: Sides[Parts]
    words: list[Sides[str]]
    was_unspaced: bool


def _given_name_first(name: str) -> Parts:
    family, comma, given = name.partition(",")
    return parts_of(f"{given} {family}" if comma else name)


def _is_word_pair(latin: str, native: str) -> bool:
    scripts = scripts_in(native)
    is_latin = scripts_in(latin) == {LATIN_SCRIPT} and not is_ordinal(latin)
    return is_latin and bool(scripts) and LATIN_SCRIPT not in scripts


def _splits(parts: Sides[Parts]) -> Iterator[list[Sides[str]]]:
    """The ways in which an unspaced native name could be a Latin name's two words."""
    if could_be_unspaced(parts.native) and len(latin := hyphenated(parts.latin).words) == 2:
        word = unicodedata.normalize("NFC", parts.native.words[0])
        for family, given in (latin, latin[::-1]):
            for cut in range(1, len(word)):
                yield [Sides(family, word[:cut]), Sides(given, word[cut:])]


def _crossed(parts: Sides[Parts]) -> list[Sides[str]]:
    return [Sides(a, b) for a in parts.latin.words[:_MOST_WORDS] for b in parts.native.words[:_MOST_WORDS]]


def _fragments(latin: str, parts: Sides[Parts]) -> list[Sides[str]]:
    """The Latin word with each start and end of a native name that may be unspaced."""
    word = unicodedata.normalize("NFC", parts.native.words[0]) if could_be_unspaced(parts.native) else ""
    return [Sides(latin, piece) for cut in range(1, len(word)) for piece in (word[:cut], word[cut:])]


def _evidence(pairs: Sequence[Sides[str]]) -> dict[Sides[str], float]:
    sides = (pa.array([pair[side] for pair in pairs], pa.large_string()) for side in range(2))
    links = batch.word_pairs(shipped_model(), *sides, threads=1)
    is_paired = (links.values["words"] > 0).all(axis=1) & ~links.values["initial"]
    sums = np.bincount(links.row_of_value, links.values["evidence"] * is_paired / COST_SCALE, len(pairs))
    return dict(zip(pairs, sums.tolist(), strict=True))


def _by_evidence(parts: Sides[Parts], evidence: dict[Sides[str], float]) -> tuple[list[Sides[str]], bool]:
    """One to one, strongest first. An unspaced name is split where that gives more evidence."""
    words: list[Sides[str]] = []
    least = _LONE_EVIDENCE if len(parts.native.words) == 1 else _SOUND_EVIDENCE
    for pair in sorted(_crossed(parts), key=lambda each: -evidence[each]):
        is_free = all(pair.latin != latin and pair.native != native for latin, native in words)
        if is_free and evidence[pair] > least:
            words.append(pair)
    splits = [split for split in _splits(parts) if min(evidence[pair] for pair in split) > 0]
    chosen = max([words, *splits], key=lambda pairs: sum(evidence[pair] for pair in pairs))
    if chosen is not words:
        return chosen, True
    # A word that a fragment spells as well would teach the other characters to spell nonsense.
    return [
        pair
        for pair in words
        if all(evidence[pair] > evidence[each] for each in _fragments(pair.latin, parts))
    ], False


def _without_whole_names(names: list[PairedName]) -> list[PairedName]:
    """An unspaced name that starts with a family name is more than any one of its Latin name's words."""
    bearers = Counter(name.words[0].native for name in names if name.was_unspaced)
    families = tuple(family for family, count in bearers.items() if count >= FEWEST_BEARERS)

    def is_whole(name: PairedName) -> bool:
        native = name.pair.native
        is_unsplit = len(name.words) == 1 < len(name.parts.latin.words) and could_be_unspaced(
            name.parts.native
        )
        return is_unsplit and native.startswith(families) and native not in families

    return [name._replace(words=[]) if is_whole(name) else name for name in names]


def pair_words(pairs: Sequence[NamePair]) -> list[PairedName]:
    """By the matching model where it knows the script, and otherwise by the words' places."""
    known_scripts = set(shipped_model().scripts)
    parts = [Sides(_given_name_first(pair.latin), _given_name_first(pair.native)) for pair in pairs]
    is_scored = [
        len(each.latin.words) * len(each.native.words) > 1 and scripts_in(pair.native) <= known_scripts
        for pair, each in zip(pairs, parts, strict=True)
    ]
    asked: set[Sides[str]] = set()
    for each, scored in zip(parts, is_scored, strict=True):
        if scored:
            asked.update(
                _crossed(each), *_splits(each), *(_fragments(word, each) for word in each.latin.words)
            )
    evidence, paired = _evidence(list(asked)) if asked else {}, []
    for pair, each, scored in zip(pairs, parts, is_scored, strict=True):
        words, was_unspaced = _by_evidence(each, evidence) if scored else ([], False)
        if not scored and len(each.latin.words) == len(each.native.words):
            words = list(map(Sides, each.latin.words, each.native.words))
        paired.append(PairedName(pair, each, [word for word in words if _is_word_pair(*word)], was_unspaced))
    return _without_whole_names(paired)
