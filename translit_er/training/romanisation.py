"""Learns how romanisation systems spell syllables, from names whose system is not known.

A sound is a syllable in a reference spelling, such as pinyin or Jyutping without tones. A system spells its
onset and its rime apart, so that a few hundred names teach it syllables that none of them has.
"""

import math
import re
import zlib
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from functools import cache
from typing import Protocol, TypeAlias

Chances: TypeAlias = dict[str, float]

_ONSET = re.compile("[^aeiouüyw]+|[yw]?")
_SYLLABLE = re.compile("[^aeiou]{0,3}[aeiouyw]{1,4}[^aeiou]{0,2}|[^aeiouyw]{2,3}")
_SMOOTHING = 2.0  # in examples
_UNSEEN = 0.01
_LEAST_BY_PARTS = 0.3  # a syllable's own examples rule out no spelling that is usual in others
_FAINTEST = 0.002
_ROUNDS = 7
_ROUNDS_WITH_LONE_SYLLABLES = 2
_FOLDS = 5
_LEAST_NOISE = 0.004
_NOISE_ODDS = 5
_NOISE_OF_LONE = 0.08
_FEWEST_USES = 1.5


def is_syllable(text: str) -> bool:
    return bool(_SYLLABLE.fullmatch(text))


@cache
def _parts(syllable: str) -> tuple[str, str]:
    cut = found.end() if (found := _ONSET.match(syllable)) else 0
    return syllable[:cut], syllable[cut:]


@cache
def _likeness(spelled: str, reference: str) -> float:
    """The chance of an onset or a rime before any example."""
    return max(0.5 * SequenceMatcher(None, spelled, reference).ratio() ** 4, _UNSEEN)


class Speller(Protocol):
    def chance(self, sound: str, spelling: str, is_family: bool) -> float: ...

    def spellings(self, sound: str, is_family: bool) -> Chances: ...

    def fitted(self, uses: Mapping[tuple[str, str, bool], float]) -> "Speller": ...


@dataclass(frozen=True)
class Standard:
    """A system that writes the reference spelling, but for the first of these endings or letters."""

    respellings: Mapping[str, Chances]

    def spellings(self, sound: str, is_family: bool) -> Chances:
        for pattern, options in self.respellings.items():
            if re.search(pattern, sound):
                return {re.sub(pattern, option, sound): chance for option, chance in options.items()}
        return {sound: 1}

    def chance(self, sound: str, spelling: str, is_family: bool) -> float:
        return self.spellings(sound, is_family).get(spelling, 0)

    def fitted(self, uses: Mapping[tuple[str, str, bool], float]) -> "Standard":
        return self


class Learned:
    """Each level of counts falls back on a coarser one, and the last on the reference spelling."""

    def __init__(self) -> None:
        self._counts = defaultdict[Hashable, dict[str, float]](dict)
        self._totals = defaultdict[Hashable, float](float)

    def fitted(self, uses: Mapping[tuple[str, str, bool], float]) -> "Learned":
        fitted = Learned()
        for (sound, spelling, is_family), weight in uses.items():
            fitted._count((sound, is_family), spelling, weight)
            if is_family:
                fitted._count((sound, False), spelling, min(weight / 3, _FEWEST_USES))
            # Family names keep odd spellings, such as Park. No one syllable may speak for its whole rime.
            weight = math.sqrt(weight + 1) - 1 if not is_family else min(weight, 1) / 4
            for level, part in fitted._levels(sound, spelling):
                fitted._count(level, part, 2 * weight)
        return fitted

    def _count(self, level: Hashable, text: str, weight: float) -> None:
        self._counts[level][text] = self._counts[level].get(text, 0) + weight
        self._totals[level] += weight

    @staticmethod
    def _levels(sound: str, spelling: str) -> list[tuple[Hashable, str]]:
        (onset, rime), (start, rest) = _parts(sound), _parts(spelling)
        return [(("onset", onset), start), (("onset", onset, rime[:1]), start), (("rime", rime), rest)]

    def _smoothed(self, level: Hashable, text: str, fallback: float) -> float:
        count = self._counts[level].get(text, 0) if level in self._counts else 0
        return (count + _SMOOTHING * fallback) / (self._totals.get(level, 0) + _SMOOTHING)

    def chance(self, sound: str, spelling: str, is_family: bool) -> float:
        onset, rime = _parts(sound)
        (coarse, start), (fine, _), (of_rime, rest) = self._levels(sound, spelling)
        of_start = self._smoothed(fine, start, self._smoothed(coarse, start, _likeness(start, onset)))
        of_rest = self._smoothed(of_rime, rest, _likeness(rest, rime))
        by_parts = of_start * of_rest
        given = max(self._smoothed((sound, False), spelling, by_parts), _LEAST_BY_PARTS * by_parts)
        return self._smoothed((sound, True), spelling, given) if is_family else given

    def _usual(self, level: Hashable) -> list[str]:
        return [text for text, count in self._counts.get(level, {}).items() if count >= _FEWEST_USES]

    def spellings(self, sound: str, is_family: bool) -> Chances:
        onset, rime = _parts(sound)
        starts, rests = [onset, *self._usual(("onset", onset))], [rime, *self._usual(("rime", rime))]
        options = {start + rest for start in starts for rest in rests}
        options.update(self._usual((sound, False)), self._usual((sound, is_family)))
        chances = {option: self.chance(sound, option, is_family) for option in sorted(options - {""})}
        # A family name has so many bearers that its rare spellings are common.
        counted = self._usual((sound, True)) if is_family else []
        return {each: chance for each, chance in chances.items() if chance >= _FAINTEST or each in counted}


@dataclass(frozen=True)
class Example:
    """Syllables in Latin letters, in each order that they may have, the family name first.

    `sounds` has, for each system that could have written them, the possible sounds of each syllable.
    """

    native: str
    orders: Sequence[Sequence[str]]
    sounds: Mapping[str, Sequence[Sequence[str]]]
    has_family_name: bool = True


@dataclass(frozen=True)
class Explanation:
    """One way in which an example may have come about."""

    example: int
    system: str
    syllables: list[tuple[str, str, bool]]  # sound, spelling, and whether it is the family name
    chance: float


def _explanations(at: int, example: Example, systems: Mapping[str, Speller]) -> Iterator[Explanation]:
    for system, sounds in example.sounds.items():
        for spellings in example.orders:
            syllables, chance = [], 1.0
            for place, (options, spelling) in enumerate(zip(sounds, spellings, strict=True)):
                is_family = example.has_family_name and place == 0
                best, sound = max(
                    (systems[system].chance(each, spelling, is_family), each) for each in options
                )
                syllables.append((sound, spelling, is_family))
                chance *= best
            if chance:
                yield Explanation(at, system, syllables, chance)


def _fitted(systems: Mapping[str, Speller], explanations: Iterable[Explanation]) -> dict[str, Speller]:
    uses = {system: defaultdict[tuple[str, str, bool], float](float) for system in systems}
    for each in explanations:
        for syllable in each.syllables:
            uses[each.system][syllable] += each.chance
    return {system: speller.fitted(uses[system]) for system, speller in systems.items()}


def learn_systems(
    examples: Sequence[Example], systems: Mapping[str, Speller]
) -> tuple[dict[str, Speller], list[Explanation]]:
    """By EM, against the chance that an example's spellings have nothing to do with its sounds.

    A wrong example would soon explain itself, so each is explained by what those of other folds teach.
    Also returns the explanations, each with its share of its example.
    """
    spelled = Counter(spelling for example in examples for spelling in example.orders[0])
    total = spelled.total()
    folds = [zlib.crc32(example.native.encode()) % _FOLDS for example in examples]
    shares: list[Explanation] = []
    for turn in range(_ROUNDS):
        others = [
            _fitted(systems, (each for each in shares if folds[each.example] != fold))
            for fold in range(_FOLDS)
        ]
        shares = []
        for at, example in enumerate(examples):
            # A lone syllable fits too many systems to shape any. It only adds to what names have taught.
            is_lone = len(example.orders[0]) == 1 and not example.has_family_name
            if is_lone and turn < _ROUNDS - _ROUNDS_WITH_LONE_SYLLABLES:
                continue
            found = list(_explanations(at, example, others[folds[at]]))
            noise = math.prod(max(spelled[each] / total, _LEAST_NOISE) for each in example.orders[0])
            whole = sum(each.chance for each in found) + (_NOISE_OF_LONE if is_lone else noise * _NOISE_ODDS)
            shares += [replace(each, chance=each.chance / whole) for each in found if each.chance > whole / 4]
    return _fitted(systems, shares), shares
