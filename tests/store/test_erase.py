from pathlib import Path

import duckdb
import pytest

import translit_er as te
from tests.store.support import CURIE, EINSTEIN, GORBACHEV, Database, groups, ids, names, sets


def test_an_erased_name_leaves_no_trace_and_its_person_keeps_their_id(store, db):
    batch = names(*GORBACHEV, GORBACHEV[0].upper(), CURIE[0], note=["a", "b", "c", "secret note", "e"])
    store.ingest(batch)
    store.decide("different", GORBACHEV[0], CURIE[0])
    before = ids(store)
    assert store.erase(GORBACHEV[0], dry_run=True).rows == store.erase(GORBACHEV[0]).rows

    assert ids(store) == {name: before[name] for name in (*GORBACHEV[1:], CURIE[0])}
    everything = repr(db.contents()).encode() + (b"" if db.is_postgres else Path(db.location).read_bytes())
    assert b"Marie Curie" in everything
    assert not any(word in everything.lower() for word in (b"gorbachev", b"secret"))
    with pytest.raises(te.InputError, match="no run to undo"):
        store.undo()
    db.check()


def test_a_name_that_is_kept_only_for_undo_is_erased_too(store, db):
    store.ingest(wrong := names(GORBACHEV[0], id=[1]), id="id")
    store.ingest(names(CURIE[0], id=[1]), id="id")
    assert "Gorbachev" in repr(db.contents())
    assert store.erase(GORBACHEV[0].upper()).rows["name"].to_pylist() == GORBACHEV[:1]

    store.ingest(wrong, id="id")
    assert groups(store) == sets(CURIE[:1])
    assert "Gorbachev" not in repr(db.contents())
    with pytest.raises(te.InputError, match="no run to undo"):
        store.undo()
    db.check()


def test_a_repeated_ingest_does_not_bring_erased_rows_back(store):
    store.ingest(batch := names(*CURIE, *EINSTEIN))
    person = ids(store)[CURIE[0]]
    store.erase(person_id=person)
    run = store.ingest(batch)
    assert (run.summary["changed"], run.summary["rows_erased"]) == (False, 2)
    assert groups(store) == sets(EINSTEIN)

    store.ingest(names(CURIE[0], note=["another row"]))
    assert ids(store)[CURIE[0]] > person
    with pytest.raises(te.InputError, match="no person with the id"):
        store.person(person)


def test_erasing_needs_one_persons_name(store):
    store.ingest(names("Marie Curie", "MARIE CURIE", born=[1867, 1950]), must_agree="born")
    with pytest.raises(te.InputError, match="2 times"):
        store.erase("Marie Curie")
    with pytest.raises(te.InputError, match="no name"):
        store.erase("Мария Кюри")
    store.erase(1)
    assert store.export()["born"].to_pylist() == [1867]


def test_rewriting_the_file_keeps_the_users_own_tables_and_its_mode(tmp_path):
    path = tmp_path / "person_store.duckdb"
    with duckdb.connect(path) as connection:
        connection.execute(
            "CREATE TABLE mine (n int PRIMARY KEY); INSERT INTO mine VALUES (7);"
            " CREATE VIEW seen AS FROM mine"
        )
    path.chmod(0o600)
    with te.PersonStore(path) as store:
        store.ingest(names(*CURIE))
        store.erase(CURIE[0])
        assert store.export()["name"].to_pylist() == CURIE[1:]
    with duckdb.connect(path) as connection:
        assert connection.execute("FROM seen").fetchall() == [(7,)]
    assert (path.stat().st_mode & 0o777, list(tmp_path.iterdir())) == (0o600, [path])


def test_a_rewrite_that_has_to_wait_is_made_up_by_the_next_run(tmp_path):
    path = tmp_path / "persons.duckdb"
    with te.PersonStore(path) as store:
        store.ingest(names(*CURIE))
        with duckdb.connect(path), pytest.raises(te.StoreError, match="erased, but its bytes stay"):
            store.erase(CURIE[0])
        assert b"Marie Curie" in path.read_bytes()
        store.ingest(names(EINSTEIN[0]))
    assert b"Marie Curie" not in path.read_bytes()


def test_every_spelling_is_erased_however_many_fold_alike(store):
    store.ingest(names(*(f"Marie{' ' * gap}Curie" for gap in range(1, 201)), EINSTEIN[0]))
    store.erase(CURIE[0])
    assert groups(store) == sets(EINSTEIN[:1])


@pytest.mark.parametrize("spelling", ["Marie Curie", "CURIE, Marié"])
def test_an_erased_id_with_its_name_stays_out_whatever_else_changes(store, spelling):
    store.ingest(names(CURIE[0], id=[1], visits=[10]), id="id")
    store.erase(CURIE[0])
    run = store.ingest(names(spelling, id=["1.0"], visits=[11]), id="id")
    assert (run.summary["rows_erased"], run.rows["outcome"].to_pylist()) == (1, ["erased"])
    assert store.ingest(names(EINSTEIN[0], spelling, id=[1, 2]), id="id").summary["rows_added"] == 2


def test_a_row_as_it_was_before_the_latest_run_stays_out_too(store):
    store.ingest(first := names(CURIE[0], id=[1], born=[1876]), id="id", must_agree="born")
    store.ingest(names(CURIE[0], id=[1], born=[1867]), id="id")
    store.erase(CURIE[0])
    assert store.ingest(first).summary["rows_erased"] == 1


@pytest.mark.parametrize("reference", [{"person_id": 1}, {"name": 1}])
def test_an_id_reaches_what_is_kept_only_for_undo(store, db, reference):
    store.ingest(names(GORBACHEV[0], id=[1]), id="id")
    store.ingest(names(CURIE[0], id=[1]), id="id")
    assert store.erase(**reference).rows["name"].to_pylist() == GORBACHEV[:1]
    assert "Gorbachev" not in repr(db.contents())
    assert groups(store) == sets(CURIE[:1])


def test_the_same_erase_again_finishes_the_rewrite_or_says_that_it_cannot(tmp_path):
    with te.PersonStore(path := tmp_path / "persons.duckdb") as store:
        store.ingest(names(*CURIE))
        with duckdb.connect(path):
            for message in ("erased, but its bytes stay", "earlier erase is not finished"):
                with pytest.raises(te.StoreError, match=message):
                    store.erase(CURIE[0])
        assert b"Marie Curie" in path.read_bytes()
        with pytest.raises(te.InputError, match=r"has no name.*is now finished"):
            store.erase(CURIE[0])
    assert b"Marie Curie" not in path.read_bytes()


def test_erasing_a_name_that_was_undone_takes_its_bytes(tmp_path):
    with te.PersonStore(path := tmp_path / "persons.duckdb") as store:
        store.ingest(names(*EINSTEIN))
        store.ingest(names(*CURIE))
        store.undo()
        assert b"Marie Curie" in path.read_bytes()
        with pytest.raises(te.InputError, match="has no name"):
            store.erase(CURIE[0])
    assert b"Marie Curie" not in path.read_bytes()


@pytest.mark.parametrize("version", [None, "v1.0.0", "v1.4.0"])
def test_the_file_keeps_its_storage_version_and_a_new_one_has_the_oldest(tmp_path, version):
    path = tmp_path / "persons.duckdb"
    if version:
        duckdb.connect(path, config={"storage_compatibility_version": version}).close()
    with te.PersonStore(path) as store:
        store.ingest(names(*CURIE))
        store.erase(CURIE[0])
    tags = Database(str(path)).sql(
        "SELECT tags['storage_version'] FROM duckdb_databases() WHERE NOT internal"
    )
    assert tags == [(f"{version or 'v1.0.0'}+",)]


def test_the_rewrite_copies_tables_that_call_our_functions(tmp_path):
    with te.duckdb.connect(path := tmp_path / "persons.duckdb") as connection:
        connection.execute(
            "CREATE SEQUENCE numbers; CREATE TABLE mine (n int DEFAULT nextval('numbers'), a text,"
            " model text DEFAULT translit_model(), score AS (translit_sim(a, 'Elytis')),"
            " CHECK (translit_match(a, 'Elytis')));"
            " CREATE INDEX near ON mine (translit_distance(a, 'Elytis'));"
            " COMMENT ON TABLE mine IS 'kept'; INSERT INTO mine (a) VALUES ('Ελύτης')"
        )
    with te.PersonStore(path) as store:
        store.ingest(names(*CURIE))
        store.erase(CURIE[0])
    assert b"Marie Curie" not in path.read_bytes()
    with te.duckdb.connect(path) as connection:
        connection.execute("INSERT INTO mine (a) VALUES ('Elytis')")
        assert connection.execute("SELECT n, score > 0.8 FROM mine").fetchall() == [(1, True), (2, True)]
        kept = "SELECT comment, index_count FROM duckdb_tables() WHERE table_name = 'mine'"
        assert connection.execute(kept).fetchall() == [("kept", 1)]


def test_an_erased_name_leaves_the_planners_statistics(new_postgres):
    db = new_postgres()
    with te.PersonStore(db.location) as store:
        store.ingest(names(CURIE[0], GORBACHEV[0], EINSTEIN[0]))
        db.sql("ANALYZE person_store.names, person_store.persons")
        shown = "SELECT s::text FROM pg_stats AS s WHERE schemaname = 'person_store'"
        assert "Marie Curie" in repr(db.sql(shown))
        store.erase(CURIE[0])
        assert "Marie Curie" not in repr(db.sql(shown))
