"""The two sides of a comparison, each prepared once to meet many."""

from collections.abc import Sequence

from translit_er.screening import policy
from translit_er.screening.vocabulary import Lookup, Vocabulary, shortenings
from translit_er.screening.words import Name, Word, is_unspaced

_SHORTEST_STUMP = 3
_SHORTEST_GLUED = 6


class Side:
    __slots__ = "has_initials", "name", "name_count", "words"

    def __init__(self, name: Name, words: list[Word]) -> None:
        self.name, self.words = name, words
        self.name_count = sum([word.is_name for word in words])
        self.has_initials = any(word.is_initial for word in words)

    @property
    def is_whole(self) -> bool:
        """Whether it is more than one word of a name, such as a given name alone."""
        return sum(not word.is_title for word in self.words) > 1 or is_unspaced(self.name.words[-1])

    def bits(self, places: Sequence[int]) -> float:
        return sum(self.words[at].bits for at in places)

    def count_full(self, places: Sequence[int]) -> int:
        return sum([self.words[at].is_full for at in places])

    def text(self, places: Sequence[int]) -> str:
        return " ".join([self.name.words[at] for at in places])


class Listed(Side):
    """A person keeps the first given name and a family name, and may well drop the rest.

    `given` and `family` have the places of its given names and its family names, the main one first.
    """

    __slots__ = "family", "given"

    def __init__(self, name: Name, words: list[Word]) -> None:
        super().__init__(name, words)
        places = [at for at, word in enumerate(words) if word.is_full or word.is_initial]
        if name.family:
            self.family = [at for at in places if at in name.family]
        else:
            self.family = places[-1:] + [
                at for at in places[1:-1] if words[at].is_full and not words[at].is_given_name
            ]
        others = [at for at in places if at not in name.family]
        self.given = others[:1] + [
            at for at in others[1:] if words[at].is_given_name and at not in self.family
        ]


class Customer(Side):
    """`stump` is the place of the word that the field's width may have cut off.

    `reach` has, for each word, the listed ones that it may stand for, and `near` all of those.
    `joins` has its neighbours as one word, and `glued` each word as several that lost their spaces.
    """

    __slots__ = "glued", "joins", "near", "reach", "stump"

    def __init__(self, name: Name, lookups: list[Lookup], width: int, vocabulary: Vocabulary) -> None:
        super().__init__(name, [each.word for each in lookups])
        last = self.words[name.last_written]
        narrowest = policy.NARROWEST_FIELD if last.is_known else policy.NARROWEST_FIELD_WITH_A_STUMP
        self.stump = name.last_written if width >= narrowest else None
        self.reach = [each.near for each in lookups]
        if self.stump is not None and len(last.text) >= _SHORTEST_STUMP:
            self.reach[self.stump] = vocabulary.completions(last.text) | self.reach[self.stump]
        self.near = {text for near in self.reach for text in near}
        self.joins = list(name.joins())
        self.glued: list[tuple[str, Sequence[int]]] = [(text, (at,)) for at, text in enumerate(name.words)]
        for at, word in enumerate(self.words):
            # A letter may stand for a space.
            if not word.is_known and len(word.text) >= _SHORTEST_GLUED:
                self.glued += [(text, (at,)) for text in sorted(shortenings(word.text))]

    @property
    def has_short_stump(self) -> bool:
        return self.stump is not None and len(self.name.words[self.stump]) < _SHORTEST_STUMP
