"""translit_dedupe, and the operators for the best few matches."""

import re
import threading
from pathlib import Path

import pytest
from psycopg import errors

import translit_er as te
from tests.engines.postgres.queries import (
    FILLER,
    JUNK,
    SPELLINGS,
    TOO_LONG,
    add,
    add_index,
    indexed_rows,
    rows,
    value,
)
from tests.jobs import awkward, resolvers_persons

TABLE = awkward(1)
PERSONS = "SELECT id::int, person_id, canonical_name, score FROM translit_dedupe(%s, %s)"
PAIR = "VALUES (1, 'Marie Curie'), (2, 'Мария Кюри')"
# Quick to read, and minutes of work.
MANY = """SELECT n, translate(md5(n::text), '0123456789', 'aeiou rstl') FROM generate_series(1, {}) n"""
COUNT = "SELECT count(*) FROM translit_dedupe(%s)"


@pytest.fixture
def people(db):
    db.execute("CREATE TEMP TABLE people (id int, name text, born text, place varchar(9))")
    with db.cursor().copy("COPY people FROM STDIN") as copy:
        for row in TABLE.to_pylist():
            copy.write_row(list(row.values()))
    return db


def ids(connection, query):
    return [person for (person,) in rows(connection, "SELECT person_id FROM translit_dedupe(%s)", query)]


@pytest.mark.parametrize(("must_agree", "threshold"), [([], 0.8), (["born"], 0.8), (["born", "place"], 0.5)])
def test_the_persons_are_the_resolvers(people, must_agree, threshold):
    query = f"SELECT {', '.join(['id', 'name', *must_agree])} FROM people"
    assert rows(people, PERSONS, query, threshold) == resolvers_persons(
        TABLE, threshold, must_agree=must_agree
    )


def test_what_was_set_aside_is_warned_of(people):
    told = []
    people.add_notice_handler(lambda notice: told.append(notice.message_primary))
    ids(people, "SELECT id, name, born FROM people")
    for cause in ("1 name of over 512 characters", "1 placeholder", "the model lacks", '"1900-01-01"'):
        assert sum(cause in message for message in told) == 1, told


@pytest.mark.parametrize(
    "values",
    [
        "DATE '1931-03-02', '1931-03-02', NULL, '1931-02-03'",
        "1931.0::float8, 1931, 'NaN', 1932",
        "1931.00::numeric, 1931, NULL, 1932",
        "TIMESTAMPTZ '1931-03-02 00:00:00', '1931-03-02', NULL, '1931-03-02 00:00:01'",
    ],
)
def test_values_agree_by_their_meaning_under_any_settings(db, values):
    db.execute("SET TimeZone = 'Asia/Tokyo'; SET DateStyle = 'SQL, MDY'")
    first, second, missing, other = ids(db, f"SELECT 0, 'Ada Berg', unnest(ARRAY[{values}])")
    assert first == second != other
    assert missing in (first, other)


def test_ids_of_any_type_come_back_and_an_empty_query_gives_no_rows(db):
    query = "VALUES ('007', 'Ada Berg'), (NULL, NULL), ('ид', 'Ада Берг')"
    assert rows(db, "SELECT id FROM translit_dedupe(%s)", query) == [("007",), (None,), ("ид",)]
    assert ids(db, f"{PAIR} LIMIT 0") == []


@pytest.mark.parametrize("encoding", ["WIN1251", "SQL_ASCII"])
def test_names_come_and_go_in_the_databases_encoding(new_db, encoding):
    query = "VALUES ('а', 'Мария Кюри'), ('б', 'КЮРИ, МАРИЯ')"
    found = rows(new_db(encoding), "SELECT id, canonical_name FROM translit_dedupe(%s)", query)
    assert found == [("а", "Мария Кюри"), ("б", "Мария Кюри")]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("'SELECT id, name FROM nowhere'", '"nowhere" does not exist'),
        ("'SELECT id, who FROM people'", '"who" does not exist'),
        ("'SELECT name FROM people'", "an id and a name"),
        ("'SELECT name, id FROM people'", 'second column "id" holds integer, not text'),
        ("'TABLE people', 80", "threshold must be above 0 and at most 1"),
        ("NULL", "must not be NULL"),
        ("'TABLE people', date_order => 'myd'", "one of dmy, mdy, ymd"),
        (
            "$$SELECT 1, 'Ada Berg', '02/03/1931' born$$",
            r'"02/03/1931", which could be 1931-03-02 \(dmy\) or',
        ),
        ("'TABLE people; DELETE FROM people'", "multi-query"),
        ("'DELETE FROM people RETURNING id, name'", "DELETE is not allowed"),
        ("'WITH gone AS (DELETE FROM people RETURNING id, name) TABLE gone'", "not allowed"),
    ],
)
def test_bad_input_is_refused_with_its_cause(people, arguments, cause):
    with pytest.raises(errors.Error, match=cause):
        rows(people, f"SELECT * FROM translit_dedupe({arguments})")
    assert value(people, "SELECT count(*) FROM people") == len(TABLE)


def test_it_has_the_callers_rights(db, ordinary):
    db.execute(f"CREATE TABLE t (id, name) AS {PAIR}")
    with pytest.raises(errors.InsufficientPrivilege):
        ids(ordinary, "TABLE t")
    db.execute("GRANT SELECT ON t TO PUBLIC; ALTER TABLE t ENABLE ROW LEVEL SECURITY")
    db.execute("CREATE POLICY first ON t USING (id = 1)")
    assert ids(ordinary, "TABLE t") == [1]


def test_it_has_the_callers_snapshot(db):
    db.execute(f"CREATE TABLE t (id, name) AS {PAIR}")
    statement = (
        f"WITH gone AS (DELETE FROM t RETURNING id) SELECT ({COUNT}) FROM (SELECT count(*) FROM gone) g"
    )
    assert value(db, statement, "TABLE t") == 2
    assert ids(db, "TABLE t") == []


def test_a_query_may_call_it_too(db):
    assert ids(db, f"SELECT id, canonical_name FROM translit_dedupe($${PAIR}$$)") == [1, 1]


def test_a_table_past_the_limit_is_refused_at_any_step(people):
    query, expected = "SELECT id, name, born FROM people, generate_series(1, 8)", None
    for limit in range(1024, 20_000, 64):
        people.execute(f"SET translit_er.dedupe_memory = {limit}")
        try:
            expected = value(people, COUNT, query)
            break
        except errors.ConfigurationLimitExceeded as error:
            assert f"{limit} kB that translit_er.dedupe_memory allows" in str(error)
    assert limit > 1024 and expected == 8 * len(TABLE)
    with pytest.raises(errors.ConfigurationLimitExceeded):
        value(people, COUNT, "SELECT generate_series(1, 1e12::bigint), 'Ada Berg'")


def test_a_timeout_and_a_cancel_stop_it(db):
    db.execute("SET statement_timeout = 700")
    with pytest.raises(errors.QueryCanceled, match="statement timeout"):
        value(db, COUNT, MANY.format(200_000))
    db.execute("RESET statement_timeout")
    (timer := threading.Timer(0.7, db.cancel)).start()
    with pytest.raises(errors.QueryCanceled, match="user request"):
        value(db, COUNT, MANY.format(200_000))
    timer.join()
    assert ids(db, PAIR) == [1, 1]


def test_an_error_gives_the_memory_back(db):
    status = Path(f"/proc/{db.info.backend_pid}/status")
    if not status.exists() or "libasan" in status.with_name("maps").read_text():
        pytest.skip("needs Linux and the usual allocator")

    def held_after(failures):
        for _ in range(failures):
            with pytest.raises(errors.DivisionByZero):
                value(db, COUNT, "SELECT 1 / (n - 20000), repeat('a', 2000) FROM generate_series(1, 20000) n")
        return int(re.search(r"RssAnon:\s*(\d+)", status.read_text())[1])

    before = held_after(2)
    assert held_after(8) - before < 80_000  # each call holds 40,000 kB


def test_the_best_few_come_from_the_index_also_under_the_threshold(db):
    query = "Angelo Merkel"
    add(db, "people", [*SPELLINGS, *JUNK, *TOO_LONG, *FILLER])
    add_index(db)
    found = indexed_rows(db, f"SELECT name <~> '{query}', name FROM people WHERE name &~ '{query}'")
    assert all(distance == 1 - te.sim(name, query) for distance, name in found)
    assert "Angela Merkel" in [name for distance, name in found if distance > 0.2]
    assert len(found) < len(FILLER) / 10
    assert rows(db, "SELECT %s <~> 'Kim', %s &~ 'Kim', NULL <~> 'Kim'", *TOO_LONG[:2]) == [(1, False, None)]
