from pathlib import Path

import duckdb
import pytest

import translit_er as te
from tests.store.support import CURIE, EINSTEIN, GORBACHEV, groups, ids, names, sets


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
