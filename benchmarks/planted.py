"""Customers to screen: listed names as a file may have them altered, and names drawn from populations."""

import random
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from string import ascii_lowercase

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from translit_er.io.read import read_table
from translit_er.screening.listing import BORN, MAIN, Listing

# Takes the given names and the family names. It gives nothing for a name that it does not suit.
Alteration = Callable[[list[str], list[str], random.Random], str | None]

_DAY = re.compile(r"\d{4}-\d\d-\d\d|\d\d \w{3} \d{4}")


def _slipped(text: str, draw: random.Random) -> str:
    at, letter = draw.randrange(len(text) - 1), draw.choice(ascii_lowercase)
    before, own, after = text[:at], text[at], text[at + 1 :]
    return before + draw.choice([after, own + own + after, letter + after, after[0] + own + after[1:]])


def _cut(given: list[str], family: list[str], draw: random.Random) -> str | None:
    text = draw.choice([" ".join(given + family), f"{' '.join(family)}, {' '.join(given)}"])
    return text[:width] if len(text) > (width := draw.choice([20, 25, 30])) else None


def _glued(given: list[str], family: list[str], draw: random.Random) -> str:
    words, at = given + family, draw.randrange(1, len(given + family))
    return " ".join(words[:at]) + " ".join(words[at:])


ALTERATIONS: dict[str, Alteration] = {
    "turned": lambda given, family, _: " ".join(family + given),
    "titled": lambda given, family, draw: " ".join([draw.choice(["Mr", "Ms", "Dr."]), *given, *family]),
    "first and last": lambda given, family, _: f"{given[0]} {family[-1]}" if (given + family)[2:] else None,
    "first surname": lambda given, family, _: (
        f"{given[0]} {family[0]}" if len(family) == 2 and len(family[0]) > 3 else None
    ),
    "middle initials": lambda given, family, _: (
        " ".join([given[0], *(f"{each[0]}." for each in given[1:]), *family]) if given[1:] else None
    ),
    "first initial": lambda given, family, _: " ".join([f"{given[0][0]}.", *given[1:], *family]),
    "one more name": lambda given, family, draw: " ".join(
        [*given, draw.choice(["Maria", "Ali", "John"]), *family]
    ),
    "slip": lambda given, family, draw: _slipped(" ".join(given + family), draw),
    "two slips": lambda given, family, draw: _slipped(_slipped(" ".join(given + family), draw), draw),
    "part with a slip": lambda given, family, draw: (
        _slipped(f"{given[0]} {family[-1]}", draw) if given[1:] else None
    ),
    "glued": _glued,
    "cut": _cut,
}


def _main_names(listing: Listing) -> Iterator[tuple[str, list[str], list[str], str]]:
    for person in listing.persons.values():
        for name in [each.text for each in person.names if each.kind == MAIN][:1]:
            family, comma, given = name.partition(",") if "," in name else name.rpartition(" ")[::-1]
            if comma and given.split():
                born = next(filter(_DAY.fullmatch, person.values.get(BORN, [])), "")
                yield person.id, given.split(), family.split(), born


def planted(listing: Listing, each: int) -> pa.Table:
    """Up to so many persons for each alteration, with their `group` and their id on the list as `listed`."""
    draw, persons, rows = random.Random(0), list(_main_names(listing)), []
    for group, alter in ALTERATIONS.items():
        altered = (
            (key, alter(given, family, draw), born)
            for key, given, family, born in draw.sample(persons, len(persons))
        )
        rows += [
            {"name": name, "born": born, "group": group, "listed": key} for key, name, born in altered if name
        ][:each]
    return pa.Table.from_pylist(rows)


class Population:
    """Half are of the United States, by its counts. A tenth are of Spain, and the rest of other countries."""

    def __init__(self, data: Path) -> None:
        table, self._random = read_table(data / "train" / "frequencies.csv.gz"), np.random.default_rng(0)
        self._words = table["name"].combine_chunks()
        counts = np.asarray(pc.if_else(pc.equal(table["count"], ""), "1", table["count"]).cast(pa.float64()))
        country, part = (np.asarray(table[each]) for each in ("country", "part"))
        both = sorted(set(country[part == "given"]) & set(country[part == "family"]))
        self._shares = [{"US": 0.5, "ES": 0.1}.get(each, 0.4 / (len(both) - 2)) for each in both]
        rows = [
            [np.flatnonzero((country == each) & (part == which)) for which in ("given", "family")]
            for each in both
        ]
        self._parts = [[(some, counts[some] / counts[some].sum()) for some in parts] for parts in rows]

    def draw(self, count: int, first_id: int = 0) -> pa.Table:
        sizes = self._random.multinomial(count, self._shares)
        drawn = [
            [self._random.choice(rows, size, p=chances) for rows, chances in parts]
            for parts, size in zip(self._parts, sizes, strict=True)
        ]
        given, family = np.hstack(drawn)[:, self._random.permutation(count)]
        names = pc.binary_join_element_wise(self._words.take(given), self._words.take(family), " ")
        born = np.datetime64("1940-01-01") + self._random.integers(65 * 365, size=count)
        return pa.table({"id": np.arange(count) + first_id, "name": names, "born": born})
