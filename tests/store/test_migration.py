"""Stores that release 0.1.0 wrote, in format 1."""

import json
import signal
from pathlib import Path

import pytest

import translit_er as te
from tests.released import awkward, thaw
from tests.store.support import CONTENT, CURIE, names
from tests.store.victims import PROCESSES, after_each_write, die_after_write, perform
from translit_er.store.schema import FORMAT

HELD = json.loads((thaw.HERE / "format1/expected.json").read_text(encoding="utf-8"))["stores"]["person_store"]
NOTHING = "ingest", (names(born=[]),), {}


@pytest.fixture
def released(new_db, request):
    def thawed(folder="format1"):
        db = new_db()
        if db.is_postgres:
            thaw.postgres_store(folder, request.getfixturevalue("plain_server"), db.location)
        else:
            thaw.duckdb_store(folder, Path(db.location))
        return db

    return thawed


def format_of(db):
    return db.sql("SELECT format FROM person_store.translit_er_store")[0][0]


def counts(run):
    return {
        key: run.summary[f"rows_{key}"]
        for key in ("added", "changed", "known", "erased")
        if run.summary[f"rows_{key}"]
    }


def test_the_first_run_upgrades_and_keeps_every_row(released, new_db):
    db = released()
    before = db.contents([*CONTENT, "erased_records"])
    assert perform(db.location, *NOTHING).summary["upgraded_from_format"] == 1
    assert "upgraded_from_format" not in perform(db.location, *NOTHING).summary
    after, index = db.contents([*CONTENT, "erased_records"]), dict.fromkeys(["postings", "outlines"])
    # Format 2 adds a column to these.
    before |= {table: [row[:-1] + ", None)" for row in before[table]] for table in ("records", "persons")}
    assert (format_of(db), after | index) == (FORMAT, before | index)
    db.check()

    perform((fresh := new_db()).location, *NOTHING)
    columns = (
        "SELECT table_name, column_name, data_type, is_nullable FROM information_schema.columns"
        " WHERE table_schema = 'person_store' ORDER BY table_name, ordinal_position"
    )
    assert db.sql(columns) == fresh.sql(columns)


def test_reading_a_dry_run_and_a_refused_run_leave_the_format(released):
    db = released()
    before = db.contents()
    with te.PersonStore(db.location) as store:
        assert len(store.search("Марк Твен")) == 1
        assert store.ingest(names("Nelson Mandela", born=[1918]), dry_run=True).summary["rows_added"] == 1
        with pytest.raises(te.InputError, match="no name"):
            store.decide("same", "Nelson Mandela", "Mark Twain")
    assert db.contents() == before


def test_a_killed_upgrade_leaves_format_1_or_a_whole_store(released):
    db, writes = released(), []
    before = db.contents()
    with after_each_write(writes.append):
        perform(db.location, *NOTHING)
    complete = db.contents()

    db = released()
    for write, delay in [(0, 0), (1, 0), (3, 0), (writes[-1], 0), (writes[-1], 0.003), (writes[-1], 0.05)]:
        victim = PROCESSES.Process(target=die_after_write, args=(write, delay, db.location, *NOTHING))
        victim.start()
        victim.join()
        assert victim.exitcode == -signal.SIGKILL
        # A writer waits for the victim's transaction to end.
        perform(db.location, *NOTHING[:2], {"dry_run": True})
        assert db.contents() in ([before, complete] if delay else [before])
        if db.contents() == complete:
            db = released()
    perform(db.location, *NOTHING)
    assert db.contents() == complete


def test_a_role_that_does_not_own_the_store_reads_format_1_and_is_told_who_can_upgrade(
    new_postgres, plain_server
):
    db = new_postgres()
    thaw.postgres_store("format1", plain_server, db.location)
    ((database,),) = db.sql("SELECT current_database()")
    with plain_server.connect() as connection:
        connection.execute(f"CREATE ROLE reader_{database} LOGIN")
    db.sql(
        f"GRANT USAGE ON SCHEMA person_store TO reader_{database};"
        f" GRANT SELECT ON ALL TABLES IN SCHEMA person_store TO reader_{database}"
    )

    def assert_reads(store):
        assert store.export().select(list(HELD["export"][0])).to_pylist() == HELD["export"]
        assert store.search("Мария Кюри")["name"].to_pylist() == CURIE[:1]
        assert len(store.review()) == len(HELD["review"])

    with te.PersonStore(plain_server.url(database, f"reader_{database}")) as store:
        assert_reads(store)
        with pytest.raises(te.StoreError, match="only the owner of its tables"):
            store.undo()
        perform(db.location, *NOTHING)
        assert_reads(store)


def test_times_are_recognised_in_any_unit_and_zone(released):
    with te.PersonStore(released("format1-awkward").location, schema="times") as store:
        for rows in [*map(awkward.times, awkward.UNITS), awkward.times("ns", "s", "Asia/Tokyo")]:
            assert counts(store.ingest(rows)) == {"known": 1, "erased": 1}


def test_durations_are_recognised_in_any_unit(released):
    with te.PersonStore(released("format1-awkward").location, schema="durations") as store:
        before = store.export()
        assert before["spent"] == awkward.durations("ms")["spent"][1:]
        for unit in awkward.UNITS:
            assert counts(store.ingest(awkward.durations(unit))) == {"known": 1, "erased": 1}
        assert store.export() == before


@pytest.mark.parametrize(("schema", "column"), [("frame", "number"), ("far_times", "until")])
def test_a_row_that_was_misread_is_corrected_or_stays_erased(released, schema, column):
    rows = getattr(awkward, schema)()
    with te.PersonStore(released("format1-awkward").location, schema=schema) as store:
        person = store.export()["person_id"]
        assert counts(store.ingest(rows)) == {"changed": 1, "erased": 1}
        assert counts(store.ingest(rows)) == {"known": 1, "erased": 1}
        assert store.export()["person_id"] == person
        assert store.export()[column].to_pylist() == [8 if schema == "frame" else rows[column][1].as_py()]


def test_undo_brings_back_a_row_that_is_known_in_any_unit(released):
    with te.PersonStore(released("format1-awkward").location, schema="keyed") as store:
        store.undo()
        assert counts(store.ingest(awkward.keyed("first", "s"), id="id")) == {"known": 1, "erased": 1}
        # Format 1 kept nothing of the erased row's id, but the row has just shown it.
        assert counts(store.ingest(awkward.keyed("third"), id="id")) == {"changed": 1, "erased": 1}
