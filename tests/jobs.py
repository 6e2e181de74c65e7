"""Tables on which the jobs in SQL must give what the resolver gives."""

import csv
import random
import warnings
from pathlib import Path

import pyarrow as pa

import translit_er as te
from tests.invented import latin, persons

with (Path(__file__).parents[1] / "examples" / "public_figures.csv").open(encoding="utf-8") as file:
    _FIGURES = [row["name"] for row in csv.DictReader(file)]
_NAMESAKES = ["Tom Berg", "Tom Berg Jr.", "Tom Berg Sr.", "T. Berg", "Том Берг", "TOM BERG", "Tom A. Berg"]
_NO_NAMES = [None, "", "?!", "Unknown", "a" * 513, "ສົມສັກ ພົມມະຈັນ"]
_DATES = [None, "1950", "1950-01-02", "2 января 1950", "03.01.1950", "circa 1951", "1951.0", " ", "#N/A"]


def awkward(seed, size=900):
    """Too many names for all pairs, with namesakes, vague dates, a placeholder and rows without a name."""
    draw, crowd = random.Random(seed), list(map(latin, persons(2 * size, seed=0)))
    names = [*_FIGURES, *_NO_NAMES, *_NAMESAKES * 12, *draw.sample(crowd, size // 2) * 2]
    draw.shuffle(names)

    def born(name):
        usual = f"19{draw.randint(50, 80)}-02-{draw.randint(10, 12)}"
        return draw.choice([*_DATES, usual] if name in _NAMESAKES else [None, "1900-01-01", usual])

    places = draw.choices([None, None, "Köln", "KÖLN", "Bonn", "X1234567"], k=len(names))
    return pa.table({"id": range(len(names)), "name": names, "born": list(map(born, names)), "place": places})


def _quietly(work):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", te.InputWarning)
        return work()


def resolvers_persons(table, threshold=0.8, **options):
    found = _quietly(lambda: te.Resolver(threshold).dedupe(table, **options))
    return [
        tuple(row.values())
        for row in found.select(["id", "person_id", "canonical_name", "score"]).to_pylist()
    ]


def resolvers_links(left, right, threshold=0.8, **options):
    found = _quietly(lambda: te.Resolver(threshold).link(left, right, **options))
    return [tuple(row.values()) for row in found.select(["left_row", "right_row", "score"]).to_pylist()]
