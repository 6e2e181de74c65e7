"""Invented tables with columns of evidence."""

import datetime
import random
from collections import Counter

import pyarrow as pa

from tests import invented


def table_of(rows, *headings):
    return pa.table(dict(zip(["name", *headings], map(list, zip(*rows, strict=True)), strict=True)))


def groups(persons):
    found = {}
    for row, person in enumerate(persons["person_id"].to_pylist()):
        found.setdefault(person, []).append(row)
    return sorted(found.values())


def population(count, seed):
    """Rows with slips and gaps, of persons who share few names, and each row's person."""
    chance = random.Random(seed)
    words = [invented.latin([invented.word(chance, 3)]) for _ in range(60)]
    rows, truth = [], []
    for person in range(count):
        name = f"{chance.choice(words[:30])} {chance.choice(words[30:])}"
        born = str(datetime.date(1930, 1, 1) + datetime.timedelta(chance.randrange(25_000)))
        record = [name, born, f"{chance.randrange(10**7):07}", chance.choice(words)]
        for copy in range(chance.choice([1, 1, 2, 3, 4])):
            row, at = list(record), chance.randrange(4)
            if copy and chance.random() < 0.7:
                row[at] = chance.choice([None, row[at][:-1] + row[at][-2]])
            rows.append(row)
            truth.append(person)
    return table_of(rows, "born", "card", "town"), truth


def f1(persons, truth):
    def pairs(labels):
        return sum(count * (count - 1) for count in Counter(labels).values())

    found = persons["person_id"].to_pylist()
    return 2 * pairs(zip(found, truth, strict=True)) / (pairs(found) + pairs(truth))


EVIDENCE = ["born", "card", "town"]
