"""Writes what users store, in today's formats: `python -m tests.released.freeze FOLDER`.

Each release that changes a format adds a folder beside this file. No folder is ever changed.
Run it on the oldest DuckDB and PostgreSQL, whose files the later ones read.
"""

import gzip
import json
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import pyarrow as pa

import translit_er as te
from tests.engines.postgres.server import running_server
from tests.invented import glagolitic, latin, persons
from translit_er.engines.postgres import find

TAUGHT = [(latin(each), glagolitic(each)) for each in persons(150, seed=0)]
PAIRS = pa.table(dict(zip("ab", zip(*TAUGHT, strict=True), strict=True)))


def rows(*people):
    return pa.table(dict(zip(("id", "name", "born", "note"), zip(*people, strict=True), strict=True)))


def fill(store):
    """Leaves something in every table: a merged id, a doubt, verdicts, an erased row and a run to undo."""
    first = rows(
        (1, "Mikhail Gorbachev", "1931-03-02", "007"),
        (2, "Михаил Горбачёв", "1931", None),
        (3, "John Smith", "1938", "=1+1"),
        (4, "John Smith", "1961", ""),
        (5, "John Smith", None, "fits two"),
        (6, "Mark Twain", None, None),
        (7, "Samuel Clemens", None, None),
        (8, "Albert Einstein", "1879", None),
        (9, None, None, "no name"),
        (10, TAUGHT[0][0], None, None),
        (11, TAUGHT[0][1], None, None),
    )
    store.ingest(first, must_agree="born", id="id", source="archive")
    store.decide("same", "Mark Twain", "Samuel Clemens")
    store.decide("different", "Mark Twain", "Mikhail Gorbachev")
    store.erase("Albert Einstein")
    before = store.export().to_pylist()
    store.ingest(
        rows((6, "Mark Twain", None, "corrected"), (12, "Marie Curie", "1867", None)),
        id="id",
        source="archive",
    )
    last_id = max(row["person_id"] for row in store.export().to_pylist())
    return {
        "first": first.to_pylist(),
        "before_the_last_run": before,
        "export": store.export().to_pylist(),
        "review": store.review().to_pylist(),
        "training_pairs": store.training_pairs().to_pylist(),
        "persons": {each: names for each in range(1, last_id + 1) if (names := names_of(store, each))},
    }


def names_of(store, person_id):
    try:
        return store.person(person_id).to_pylist()
    except te.InputError:
        return None


def fill_stores(location, model):
    found = {}
    for schema, its_model in {"person_store": None, "with_own_model": model}.items():
        with te.PersonStore(location, schema=schema, model=its_model) as store:
            found[schema] = fill(store)
    return found


def main(folder, work):
    folder.mkdir()
    (model := te.train(PAIRS)).save(work / "own.model")
    (generator := te.train_generator(PAIRS, "cu")).save(work / "generator.model")
    stores = fill_stores(work / "store.duckdb", model)
    with running_server(find().pg_config) as server:
        assert fill_stores(server.url(), model) == stores
        dump = [server.program("pg_dump"), "--no-owner", "--no-privileges", server.url()]
        (work / "postgres.sql").write_bytes(subprocess.check_output(dump))
    for name in ("own.model", "generator.model", "store.duckdb", "postgres.sql"):
        (folder / f"{name}.gz").write_bytes(gzip.compress((work / name).read_bytes(), mtime=0))

    unseen = [(latin(each), glagolitic(each)) for each in persons(5, seed=1)]
    expected = {
        "scripts": list(model.scripts),
        "matches": unseen,
        "spellings": {name: te.transliterate(name, "cu", model=generator)[0].text for name, _ in unseen},
        "stores": stores,
    }
    (folder / "expected.json").write_text(json.dumps(expected, ensure_ascii=False) + "\n", encoding="utf-8")


if __name__ == "__main__":
    with TemporaryDirectory() as temporary:
        main(Path(sys.argv[1]), Path(temporary))
