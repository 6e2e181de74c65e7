import subprocess
import sys
from pathlib import Path

import duckdb
import pyarrow as pa
import pytest

import translit_er as te
from tests.invented import glagolitic, latin, persons
from tests.store.support import CURIE, EINSTEIN, groups, ids, names, sets


def test_a_newer_format_is_refused_untouched(store, db):
    store.ingest(names(*CURIE))
    db.sql("UPDATE person_store.translit_er_store SET format = 99")
    db.sql("ALTER TABLE person_store.translit_er_store DROP COLUMN model")

    def state():
        return db.contents() if db.is_postgres else Path(db.location).read_bytes()

    before = state()
    for attempt in (
        lambda: te.PersonStore(db.location),
        lambda: store.ingest(names(*EINSTEIN)),
        store.export,
    ):
        with pytest.raises(te.StoreError, match=r"has format 99.*Upgrade"):
            attempt()
    assert state() == before


def test_a_new_model_reindexes_and_keeps_ids_and_verdicts(store, db, own_model):
    stranger = persons(1, seed=1)[0]
    store.ingest(names(*CURIE, latin(stranger)))
    store.decide("different", *CURIE)
    before = ids(store)

    with te.PersonStore(db.location, model=own_model) as moved:
        assert moved.search(glagolitic(stranger))["name"].to_pylist() == [latin(stranger)]
        assert moved.ingest(names(glagolitic(stranger))).summary["reindexed"]
    db.check(own_model)
    assert ids(store) == before | {glagolitic(stranger): before[latin(stranger)]}
    assert len(store.training_pairs()) == 1

    # The store now brings its model along, until it is moved back.
    assert not store.ingest(names(glagolitic(stranger) + " ")).summary["reindexed"]
    assert store.reindex().summary["reindexed"]
    assert store.search("Мария Кюри")["name"][0].as_py() == CURIE[1]
    assert not store.reindex().summary["changed"]
    db.check()


def test_a_store_follows_the_packages_model_through_an_upgrade(store, db):
    store.ingest(names(CURIE[0]))
    db.sql("UPDATE person_store.translit_er_store SET model = 'older'; DELETE FROM person_store.signatures")
    assert len(store.search(CURIE[1])) == 1
    assert store.ingest(names(CURIE[1])).summary["reindexed"]
    assert groups(store) == sets(CURIE)
    db.check()


def test_only_ingest_creates_a_store(store, db):
    for attempt in (store.export, store.undo, lambda: store.search("Marie Curie")):
        with pytest.raises(te.StoreError, match="first ingest creates"):
            attempt()
    assert db.is_postgres or not Path(db.location).exists()


def test_stores_in_two_schemas_do_not_meet(db):
    schemas = ['My "list"; %s', "it's"]
    for schema, name in zip(schemas, CURIE, strict=True):
        with te.PersonStore(db.location, schema=schema) as store:
            store.ingest(names(name))
            assert store.export()["name"].to_pylist() == [name]


def test_a_schemas_own_tables_are_not_taken_over(store, db):
    db.sql("CREATE SCHEMA person_store; CREATE TABLE person_store.names AS SELECT 1 AS n")
    with pytest.raises(te.StoreError, match='a table "names" of its own'):
        store.ingest(names(*CURIE))
    assert db.sql("SELECT * FROM person_store.names") == [(1,)]


def test_a_closed_store_says_so(store):
    store.close()
    with pytest.raises(te.StoreError, match="closed"):
        store.export()


@pytest.mark.parametrize("file", ["notes.txt", "people.csv"])
def test_another_kind_of_file_is_left_alone(tmp_path, file):
    (path := tmp_path / file).write_text("name\nMarie Curie\n")
    with pytest.raises(te.StoreError, match="DuckDB database"):
        te.PersonStore(path)
    assert path.read_text() == "name\nMarie Curie\n"


@pytest.mark.parametrize("connect", [duckdb.connect, te.duckdb.connect])
def test_the_caller_may_have_the_file_open(tmp_path, connect):
    path = tmp_path / "persons.duckdb"
    with connect(path) as connection, te.PersonStore(path) as store:
        store.ingest(pa.table(connection.sql("SELECT 'Marie Curie' AS name")))
        assert connection.sql("SELECT name FROM person_store.name_to_person").fetchall() == [("Marie Curie",)]


@pytest.mark.parametrize(
    ("callers", "stores"), [("link", "link"), ("file", "link"), ("link", "file"), ("file", "twin")]
)
def test_no_run_is_lost_whichever_name_the_caller_has_the_file_open_by(tmp_path, callers, stores):
    with te.PersonStore(tmp_path / "file") as store:
        store.ingest(names(*EINSTEIN))
    (tmp_path / "link").symlink_to("file")
    (tmp_path / "twin").hardlink_to(tmp_path / "file")
    with duckdb.connect(tmp_path / callers) as connection:
        connection.execute("CREATE TABLE mine AS SELECT 1 AS n")
        try:
            with te.PersonStore(tmp_path / stores) as store:
                added = store.ingest(names(*CURIE)).summary["rows_added"]
        except te.StoreError as refusal:
            assert "under another name" in str(refusal) and stores != "link"
            added = 0
        connection.execute("INSERT INTO mine VALUES (2)")
        stranger = [sys.executable, "-c", "import duckdb; duckdb.connect('file')"]
        assert b"Could not set lock" in subprocess.run(stranger, cwd=tmp_path, capture_output=True).stderr
    with duckdb.connect(tmp_path / "file") as connection:
        found = connection.execute("SELECT count(*), (SELECT sum(n) FROM mine) FROM person_store.records")
        assert found.fetchall() == [(2 + added, 3)]


def test_a_file_that_the_caller_has_attached_is_refused(tmp_path):
    with duckdb.connect() as connection:
        connection.execute(f"ATTACH '{tmp_path}/persons.duckdb'")
        with pytest.raises(te.StoreError, match="attached"):
            te.PersonStore(tmp_path / "persons.duckdb")


def test_a_corrupt_file_is_not_taken_for_a_busy_one(tmp_path, run):
    with te.PersonStore(path := tmp_path / "persons.duckdb") as store:
        store.ingest(names(*CURIE))
    content = bytearray(path.read_bytes())
    content[20_000::4096] = bytes(255 - each for each in content[20_000::4096])
    path.write_bytes(content)
    result = run("export", "--db", path, "--wait", "0")
    assert (result.returncode, "Corrupt database file" in result.stderr) == (3, True)


def test_a_store_can_live_in_memory():
    with te.PersonStore(":memory:") as store:
        store.ingest(names(*CURIE))
        store.erase(CURIE[0])
        assert groups(store) == sets(CURIE[1:])


def test_a_database_that_cannot_hold_every_script_is_refused(plain_server):
    with pytest.raises(te.StoreError, match="encoding LATIN1"):
        te.PersonStore(plain_server.url(plain_server.create_database("LATIN1")))


def test_a_role_that_may_only_read_can_search(new_postgres, plain_server):
    db = new_postgres()
    with te.PersonStore(db.location) as store:
        store.ingest(names(*CURIE))
    ((database,),) = db.sql("SELECT current_database()")
    with plain_server.connect() as connection:
        connection.execute(f"CREATE ROLE reader_{database} LOGIN IN ROLE pg_read_all_data")
    with te.PersonStore(plain_server.url(database, f"reader_{database}")) as store:
        assert len(store.search(CURIE[0])) == 1
        with pytest.raises(te.StoreError, match="permission denied"):
            store.ingest(names(*EINSTEIN))


@pytest.mark.parametrize(
    "location",
    [
        '"postgresql://nobody:hunter2@/none"',
        "nobody:hunter2@/none",
        "//nobody:hunter2@/none",
        "postgresql://nobody:hunter2/none?host={folder}",
        "postgresql:///none&password=hunter2?host={folder}",
        "postgresql:///none;PWD=hunter2?host={folder}",
        "postgresql:///none?host={folder};password=hunter2",
        "postgresql://nobody&password=hunter2@/none?host={folder}",
    ],
)
def test_a_mistyped_url_is_refused_without_its_password(location, tmp_path):
    with pytest.raises(te.InputError, match="postgresql://") as refusal:
        te.PersonStore(location.format(folder=tmp_path))
    assert "hunter2" not in str(refusal.value)


@pytest.mark.parametrize("path", ["a" * 300, "~no such user/persons.duckdb"])
def test_a_path_out_of_reach_is_a_store_error(path):
    with pytest.raises(te.StoreError, match="cannot reach"):
        te.PersonStore(path)


def test_a_query_without_columns_and_a_source_that_is_no_text_are_input_errors(store):
    store.ingest(names())
    for options in ({"query": "SELECT"}, {"rows": names(), "source": None}):
        with pytest.raises(te.InputError):
            store.ingest(**options)
