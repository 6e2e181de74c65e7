"""Servers that are not set up as `initdb` leaves them."""

import subprocess
import time
from datetime import UTC, date, datetime

import pytest

import translit_er as te
from tests import needs
from tests.engines.postgres.server import installations, running_server
from tests.released import thaw
from tests.store.support import CURIE, EINSTEIN, GORBACHEV, Database, groups, names, sets


def configure(db, **settings):
    ((database,),) = db.sql("SELECT current_database()")
    db.sql(";".join(f"ALTER DATABASE {database} SET {name} = '{value}'" for name, value in settings.items()))


def use_every_command(store):
    store.ingest(names(*GORBACHEV, *CURIE, born=[1931] * 3 + [1867] * 2, note=["back\\slash'"] * 5))
    store.ingest(names(*EINSTEIN, born=[None] * 2))
    store.undo()
    store.decide("different", *CURIE)
    store.erase(GORBACHEV[1])
    store.reindex()
    assert store.search(GORBACHEV[1])["canonical_name"][0].as_py() in GORBACHEV


def test_a_store_works_whatever_the_databases_settings(new_postgres):
    configure(
        db := new_postgres(),
        standard_conforming_strings="off",
        backslash_quote="off",
        bytea_output="escape",
        array_nulls="off",
        datestyle="German",
        extra_float_digits=-15,
        default_transaction_isolation="serializable",
        quote_all_identifiers="on",
        transform_null_equals="on",
        client_encoding="LATIN1",
        search_path="nowhere",
        idle_in_transaction_session_timeout=1,
    )
    with te.PersonStore(db.location) as store:
        use_every_command(store)
        assert groups(store) == sets(GORBACHEV[::2], CURIE[:1], CURIE[1:])
        assert set(store.export()["note"].to_pylist()) == {"back\\slash'"}


def test_a_query_runs_in_the_servers_zone(new_postgres):
    configure(db := new_postgres(), timezone="Europe/Berlin")
    query = (
        "SELECT name, born, born::date AS day FROM (VALUES ('Mikhail Gorbachev', timestamptz '1931-03-02'),"
        " ('Isaac Newton', '1643-01-04')) AS people(name, born)"
    )
    with te.PersonStore(db.location) as store:
        store.ingest(query=query)
        assert store.export()["day"].to_pylist() == [date(1931, 3, 2), date(1643, 1, 4)]
        born = [datetime(1931, 3, 1, 23, tzinfo=UTC), datetime(1643, 1, 3, 23, 6, 32, tzinfo=UTC)]
        assert store.export()["born"].to_pylist() == born


def eventually(holds):
    deadline = time.monotonic() + 120
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.1)


@pytest.fixture(scope="module")
def publisher():
    oldest = min((each.version for each in installations()), default=None)
    settings = {
        "wal_level": "logical",
        "wal_retrieve_retry_interval": "50",
        "max_sync_workers_per_subscription": "3",
    }
    with running_server(needs.postgres(oldest).pg_config, **settings) as server:
        yield server


@pytest.mark.parametrize("folder", [None, "format1"])
def test_a_published_store_works_and_its_replica_follows(publisher, folder, own_model):
    db, replica = (Database(publisher.url(publisher.create_database())) for _ in range(2))
    if folder:
        thaw.postgres_store(folder, publisher, db.location)
    db.sql("CREATE PUBLICATION everything FOR ALL TABLES")
    with te.PersonStore(db.location, model=own_model) as store:
        store.ingest(names("Nelson Mandela", born=[1918]))
    dump = [publisher.program("pg_dump"), "--schema-only", "--schema=person_store", db.location]
    subprocess.run(
        [publisher.program("psql"), "-qX", replica.location], input=subprocess.check_output(dump), check=True
    )
    if folder:
        db.sql("DROP SCHEMA with_own_model CASCADE")
    slot = f"of_{folder or 'new'}"
    db.sql(f"SELECT pg_create_logical_replication_slot('{slot}', 'pgoutput')")
    replica.sql(
        f"CREATE SUBSCRIPTION copy CONNECTION '{db.location}' PUBLICATION everything"
        f" WITH (create_slot = false, slot_name = {slot})"
    )
    eventually(lambda: replica.sql("SELECT DISTINCT srsubstate FROM pg_subscription_rel") == [("r",)])

    with te.PersonStore(db.location) as store:
        store.reindex()
        store.ingest(names(*EINSTEIN, born=[None] * 2, key=[1, 2]), id="key")
        store.ingest(names(*EINSTEIN, born=[1879] * 2, key=[1, 2]), id="key")
        store.undo()
        store.erase(EINSTEIN[0])
    eventually(lambda: replica.contents() == db.contents())
    assert replica.sql("SELECT * FROM person_store.own_model") == []
