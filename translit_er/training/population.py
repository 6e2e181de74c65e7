"""Ordinary people's names, drawn from counts of whole populations, as two records would have them.

Reference works have mostly rare names, whose near namesakes are mostly other persons. Users' tables do not.
"""

import duckdb
import numpy as np
import pyarrow as pa

from translit_er.training.cases import Pairs, slipped
from translit_er.training.listings import Listing

_PAIRS_A_SHAPE = 1500
_VARIED_SHARE = 0.3

# G and M are given names, F and S family names, and a small letter is an initial.
_ONE_PERSON = [
    ("G F", "F S, G"),
    ("G F", "F S, G M"),
    ("G F", "G F S"),
    ("G F", "G M F"),
    ("G F", "F, G M"),
    ("G F", "G m. F"),
    ("G F S", "G M F S"),
    ("G F S", "F S, G M"),
    ("G M F", "G M F S"),
    ("G m. F", "G M F"),
    ("G m. F S", "F S, G M"),
    ("G F s.", "G F S"),
]
_TWO_PERSONS = [
    ("G M", "G M F"),
    ("F S", "G F S"),
    ("G S", "F S, G M"),
    ("M F", "F S, G M"),
    ("G f. S", "G M F"),
    ("G", "G F"),
    ("F", "G F"),
]

_WORDS = """
    SELECT word, sqrt(share) AS weight FROM listed
    WHERE share > 2e-6 AND length(word) > 2 AND given BETWEEN $least AND $most
        AND coalesce(female, 0) BETWEEN $female AND $female + 0.5
    ORDER BY ALL
"""
_VARIANTS = f"""
    SELECT a, list(b ORDER BY b)
    FROM (SELECT a, b, listings FROM listings UNION SELECT b, a, listings FROM listings)
    SEMI JOIN listed ON word = b AND share > 2e-6
    WHERE listings & {Listing.SHORT_FORM | Listing.SOUND:d} > 0 GROUP BY a
"""


class Population:
    def __init__(self, lists: duckdb.DuckDBPyConnection) -> None:
        """`lists` has been through `learn_census` and `learn_listings`."""
        self._lists = lists
        self._variants: dict[str, list[str]] = dict(lists.execute(_VARIANTS).fetchall())

    def _words(self, count: int, random: np.random.Generator, **kind: float) -> list[str]:
        """Half by their bearers, and half with the rarer ones favoured."""
        found = self._lists.execute(_WORDS, kind).fetchnumpy()
        chances = sum(each / each.sum() / 2 for each in (found["weight"], found["weight"] ** 2))
        return list(random.choice(found["word"], count, p=chances))

    def _persons(self, count: int, random: np.random.Generator) -> list[dict[str, str]]:
        def given() -> list[str]:
            halves = (count // 2, 0), (count - count // 2, 0.5)
            return [
                word
                for size, sex in halves
                for word in self._words(size, random, least=0.8, most=1, female=sex)
            ]

        family = [self._words(count, random, least=0, most=0.2, female=0) for _ in "FS"]
        return [
            dict(zip("GMFS", words, strict=True)) for words in zip(given(), given(), *family, strict=True)
        ]

    def _varied(self, person: dict[str, str], random: np.random.Generator) -> dict[str, str]:
        if random.random() > _VARIED_SHARE:
            return person
        part = str(random.choice(["G", "F"]))
        variants = self._variants.get(person[part])
        return person | {part: str(random.choice(variants)) if variants else slipped(person[part], random)}

    def pairs(self, random: np.random.Generator) -> Pairs:
        shapes = [(*each, True) for each in _ONE_PERSON] + [(*each, False) for each in _TWO_PERSONS]
        left, right, is_same = [], [], []
        for number, person in enumerate(self._persons(_PAIRS_A_SHAPE * len(shapes), random)):
            first, second, label = shapes[number % len(shapes)]
            left.append(_written(first, self._varied(person, random)))
            right.append(_written(second, person))
            is_same.append(label)
        texts = (pa.array(each, pa.large_string()) for each in (left, right))
        return Pairs(next(texts), next(texts), np.array(is_same), np.ones(len(left)))


def _written(shape: str, person: dict[str, str]) -> str:
    parts = person | {part.lower(): word[0] for part, word in person.items()}
    return "".join(parts.get(each, each) for each in shape)
