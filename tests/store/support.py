from collections import defaultdict
from dataclasses import dataclass

import duckdb
import numpy as np
import psycopg
import pyarrow as pa

from translit_er.kernel.index import entries_of, outlines_of
from translit_er.kernel.model import shipped_model

GORBACHEV = ["Mikhail Gorbachev", "Михаил Горбачёв", "ミハイル・ゴルバチョフ"]
CURIE = ["Marie Curie", "Кюри, Мария"]
EINSTEIN = ["Albert Einstein", "Альберт Эйнштейн"]
CONTENT = ["records", "record_columns", "names", "persons", "person_ids", "links", "doubts", "verdicts"]
BOOKKEEPING = ["translit_er_store", "runs", "journal", "erased_records"]


def names(*texts, **columns):
    return pa.table({"name": pa.array(texts, pa.string()), **columns})


def ids(store):
    """Each exported name's person."""
    rows = store.export()
    return dict(zip(rows["name"].to_pylist(), rows["person_id"].to_pylist(), strict=True))


def groups(store):
    found = defaultdict(set)
    for name, person in ids(store).items():
        found[person].add(name)
    return {frozenset(group) for group in found.values()}


def sets(*lists):
    return set(map(frozenset, lists))


@dataclass(frozen=True)
class Database:
    """A store's database, seen through its own driver."""

    location: str

    @property
    def is_postgres(self):
        return self.location.startswith("postgresql://")

    def connect(self):
        return (
            psycopg.connect(self.location, autocommit=True)
            if self.is_postgres
            else duckdb.connect(self.location)
        )

    def sql(self, query):
        with self.connect() as connection:
            cursor = connection.execute(query)
            return cursor.fetchall() if cursor.description else []

    def contents(self, tables=CONTENT + BOOKKEEPING):
        """All that the store holds but for times, or None if there is none."""
        with self.connect() as connection:
            found = connection.execute(
                "SELECT 1 FROM information_schema.tables WHERE table_schema = 'person_store'"
            )
            if not found.fetchall():
                return None
            state = {}
            for table in tables:
                columns = "run_id, kind, model, summary, undone" if table == "runs" else "*"
                state[table] = sorted(
                    map(repr, connection.execute(f"SELECT {columns} FROM person_store.{table}").fetchall())
                )
            rows = connection.execute("SELECT signature, postings FROM person_store.signatures").fetchall()
        state["postings"] = sorted(
            key << 32 | each for key, blob in rows if key >= 0 for each in np.frombuffer(blob, "<u4").tolist()
        )
        pages = {-1 - key: np.frombuffer(blob, "<u8").tolist() for key, blob in rows if key < 0}
        state["outlines"] = {
            page * len(held) + at: each
            for page, held in pages.items()
            for at, each in enumerate(held)
            if each
        }
        return state

    def check(self, model=None):
        """What must hold of any store."""
        with self.connect() as connection:
            connection.execute("SET search_path = 'person_store'")
            faults = {fault: connection.execute(query).fetchall() for fault, query in _FAULTS.items()}
            assert {fault: rows for fault, rows in faults.items() if rows} == {}
            spellings = dict(
                connection.execute("SELECT spelling_id, name FROM names WHERE name IS NOT NULL").fetchall()
            )
        texts, rows = pa.array(spellings.values(), pa.string()), np.array(list(spellings), np.uint64)
        model, stored = model or shipped_model(), self.contents([])
        assert stored["postings"] == sorted(entries_of(model, texts, 1, rows).tolist())
        outlines = zip(spellings, outlines_of(model, texts, 1).tolist(), strict=True)
        assert stored["outlines"] == {spelling: each for spelling, each in outlines if each}


def _pairs(table, left, right, fault):
    return (
        f"SELECT t.* FROM {table} t LEFT JOIN names a ON a.name_id = t.{left} LEFT JOIN names b"
        f" ON b.name_id = t.{right} WHERE a.name_id IS NULL OR b.name_id IS NULL OR {fault}"
    )


_FAULTS = {
    "a name twice": "SELECT name FROM names WHERE name <> ''"
    # A partial mention is a name of each person whom it means.
    " GROUP BY name, agree_values::text, CASE WHEN agree_values ->> 'document' = '' THEN person_id END"
    " HAVING count(*) > 1",
    "a name's id twice": "SELECT name_id FROM names GROUP BY name_id HAVING count(*) > 1",
    "a person twice": "SELECT person_id FROM persons GROUP BY person_id HAVING count(*) > 1",
    "a record without its name": "SELECT * FROM records WHERE name_id NOT IN (SELECT name_id FROM names)",
    "a wrong count": "SELECT * FROM names n WHERE record_count <>"
    " (SELECT count(*) FROM records r WHERE r.name_id = n.name_id)",
    "a name without its person": "SELECT * FROM names WHERE person_id NOT IN (SELECT person_id FROM persons)",
    "a foreign canonical name": "SELECT * FROM persons p WHERE NOT EXISTS"
    " (SELECT 1 FROM names n WHERE n.person_id = p.person_id"
    " AND split_part(n.name, ' alias\N{NO-BREAK SPACE}', 1) IS NOT DISTINCT FROM p.canonical_name)",
    "a person without their id": "SELECT * FROM persons WHERE person_id NOT IN"
    " (SELECT person_id FROM person_ids WHERE person_id = current_id)",
    "an id that leads astray": "SELECT i.* FROM person_ids i LEFT JOIN names n USING (name_id)"
    " WHERE n.person_id IS DISTINCT FROM i.current_id",
    "a link between persons": _pairs("links", "name_id", "matched_id", "a.person_id <> b.person_id"),
    "a doubt within a person": _pairs("doubts", "left_id", "right_id", "a.person_id = b.person_id"),
    "a verdict not obeyed": _pairs("verdicts", "left_id", "right_id", "same <> (a.person_id = b.person_id)"),
}  # fmt: skip
