"""Which words of two names stand for each other."""

from dataclasses import dataclass, replace
from itertools import product

from . import reference_constants as constants
from .reference_alignment import spelling
from .reference_model import KnownPair, PlainModel
from .reference_text import Name, Word

Words = tuple[Word, ...]


@dataclass(frozen=True)
class Link:
    """Tuples are by name. An end is one word, or several run together."""

    places: tuple[range, range]
    ends: tuple[Word, Word]
    backgrounds: tuple[int, int]
    spelling: int
    known: KnownPair | None

    @property
    def usage(self) -> int:
        return self.known.usage * constants.USAGE_UNIT if self.known else 0

    @property
    def evidence(self) -> int:
        spaces_lost = sum(len(places) - 1 for places in self.places)
        best = max(self.spelling, self.usage) if self.known else self.spelling
        return best - spaces_lost * constants.JOINING_COST

    @property
    def rank(self) -> tuple[int, ...]:
        """Of equally strong links, the one that moves its words least comes first."""
        a, b = self.places
        return -self.evidence, abs(a.start - b.start), a.start, b.start, len(a), len(b)


@dataclass(frozen=True)
class Pairing:
    names: tuple[Name, Name]
    words: tuple[Words, Words]  # a name's own, or the halves of an unspaced name
    links: list[Link]  # strongest first

    @property
    def evidence(self) -> int:
        return sum(link.evidence for link in self.links)

    @property
    def is_thin(self) -> bool:
        """Two names of several words need two links."""
        return len(self.links) < (2 if min(map(len, self.words)) > 1 else 1)

    def link_of(self, side: int, place: int) -> Link | None:
        return next((link for link in self.links if place in link.places[side]), None)

    def unpaired(self, side: int) -> list[int]:
        return [place for place in range(len(self.words[side])) if not self.link_of(side, place)]


def spans(words: Words, other: Name) -> list[range]:
    """Words of one script may run together. A name of two does so only to face a name of one."""
    most = constants.MOST_JOINED if len(words) > 2 or len(other.words) == 1 else 1
    every = (range(first, first + count) for first in range(len(words)) for count in range(1, most + 1))
    return [span for span in every if span.stop <= len(words) and len({words[at].script for at in span}) == 1]


def run_together(words: Words, span: range) -> Word:
    return replace(words[span.start], text="".join(words[at].text for at in span))


def offer(model: PlainModel, words: tuple[Words, Words], places: tuple[range, range]) -> Link:
    a, b = map(run_together, words, places)
    evidence, backgrounds = spelling(model, a, b, joined=max(map(len, places)) > 1)
    return Link(places, (a, b), backgrounds, evidence, model.known_pair(a.text, b.text))


def link_greedily(model: PlainModel, names: tuple[Name, Name], words: tuple[Words, Words]) -> Pairing:
    candidates = product(spans(words[0], names[1]), spans(words[1], names[0]))
    offers = [offer(model, words, places) for places in candidates if min(map(len, places)) == 1]
    pairing = Pairing(names, words, [])
    for link in sorted(offers, key=lambda link: link.rank):
        is_free = not any(pairing.link_of(side, at) for side in (0, 1) for at in link.places[side])
        if is_free and link.evidence >= constants.WEAKEST_LINK:
            pairing.links.append(link)
    return pairing


def pair_words(model: PlainModel, a: Name, b: Name) -> Pairing:
    """An unspaced name that faces several words gets the best reading that is not thin, if it has one."""
    first, second = sorted((a, b), key=lambda name: name.rank)
    readings = [(first.words, second.words)]
    if len(second.words) > 1:
        readings += [(halves, second.words) for halves in first.halves()]
    if len(first.words) > 1:
        readings += [(first.words, halves) for halves in second.halves()]
    pairings = (link_greedily(model, (first, second), words) for words in readings)
    return max(pairings, key=lambda pairing: (not pairing.is_thin, pairing.evidence))
