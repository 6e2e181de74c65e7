"""Mentions in news: at once, without their documents, and night by night."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pyarrow as pa

import translit_er as te
from benchmarks.data import Scores, judge_dedupe
from translit_er.columns.arrow import codes
from translit_er.io.read import read_table

_NIGHTS = 14


def by_night(table: pa.Table) -> pa.Table:
    """A document comes whole, on a random night."""
    documents = codes(table["document"])
    nights = np.random.default_rng(0).integers(_NIGHTS, size=documents.max() + 1)[documents]
    table = table.append_column("row", pa.array(range(len(table))))
    with TemporaryDirectory() as folder, te.PersonStore(Path(folder) / "persons.duckdb") as store:
        for night in range(_NIGHTS):
            store.ingest(table.filter(nights == night), id="row", document="document")
        return store.export().sort_by("row")


def news_scores(data: Path) -> Iterator[tuple[str, Scores]]:
    table = read_table(data / "dev" / "news" / "names.csv")
    found = {
        "at once": te.Resolver().dedupe(table, document="document"),
        "by night": by_night(table),
        "by name": te.Resolver().dedupe(table),
    }
    for way, persons in found.items():
        yield way, judge_dedupe(data, persons.select(["person_id"]), "news")["b-cubed"]
