import subprocess
from itertools import product

import pytest
from psycopg import errors

import translit_er as te
from tests.engines.postgres.queries import (
    FILLER,
    JUNK,
    LONGEST,
    SPELLINGS,
    TOO_LONG,
    add,
    add_index,
    indexed_rows,
    plan,
    rows,
    value,
)

READABLE = SPELLINGS + JUNK + LONGEST
EVERYTHING = [*READABLE, *TOO_LONG, None]
JOIN = "SELECT q.name, p.name FROM queries q JOIN people p ON p.name %~ q.name"
LOOK_UP = "SELECT name FROM people WHERE name %~ 'Ангела Меркель'"
MERKELS = [("ANGELA  MERKEL",), ("Angela Merkel",)]


def estimate(db, statement):
    return value(db, f"EXPLAIN (FORMAT JSON) {statement}")[0]["Plan"]["Plan Rows"]


@pytest.mark.parametrize("rows_come", ["before the index", "after the index"])
def test_a_match_is_a_shared_key_and_a_score_with_and_without_the_index(db, rows_come):
    add(db, "queries", EVERYTHING)
    add(db, "people", EVERYTHING if rows_come == "before the index" else [])
    add_index(db)
    add(db, "people", EVERYTHING if rows_come == "after the index" else [])
    keys = {name: set(value(db, "SELECT translit_keys(%s)", name)) for name in READABLE}
    scores = {(a, b): te.sim(a, b) for a, b in product(READABLE, READABLE) if keys[a] & keys[b]}
    for threshold in (0, 0.8, 1):
        db.execute(f"SET translit_er.threshold = {threshold}")
        assert indexed_rows(db, JOIN) == sorted(pair for pair, score in scores.items() if score >= threshold)


def test_the_index_follows_updates_deletes_and_vacuum(db):
    add(db, "people", ["Angela Merkel", "Kim", *FILLER[:100]])
    add_index(db)
    db.execute("DELETE FROM people WHERE name = 'Angela Merkel'")
    db.execute("UPDATE people SET name = 'Angela MERKEL' WHERE name = 'Kim'")
    assert indexed_rows(db, LOOK_UP) == [("Angela MERKEL",)]
    db.execute("VACUUM people")
    db.execute("REINDEX INDEX CONCURRENTLY by_name")
    assert indexed_rows(db, LOOK_UP) == [("Angela MERKEL",)]


def test_the_planner_chooses_the_index_for_look_ups_and_joins(db):
    add(db, "people", SPELLINGS + FILLER)
    add(db, "queries", SPELLINGS)
    add_index(db)
    db.execute("SET plan_cache_mode = force_generic_plan")
    db.execute("PREPARE look_up AS SELECT * FROM people WHERE name %~ $1")
    for statement in (
        LOOK_UP,
        "SELECT * FROM people WHERE 'Kim' %~ name",
        "SELECT * FROM people WHERE name %~ ANY (ARRAY['Kim', 'Ким'])",
        "EXECUTE look_up('Kim')",
        JOIN,
        "SELECT * FROM queries q LEFT JOIN people p ON q.name %~ p.name",
        "SELECT * FROM queries q WHERE EXISTS (SELECT FROM people p WHERE p.name %~ q.name)",
        "SELECT * FROM queries q WHERE NOT EXISTS (SELECT FROM people p WHERE p.name %~ q.name)",
    ):
        assert "Bitmap Index Scan on by_name" in plan(db, statement), statement


def test_the_index_offers_few_rows_of_the_table(db):
    add(db, "people", SPELLINGS + FILLER)
    add_index(db)
    [explained] = value(db, f"EXPLAIN (ANALYZE, FORMAT JSON) {LOOK_UP}")
    assert 2 <= explained["Plan"]["Plans"][0]["Actual Rows"] < len(FILLER) / 20


def test_estimates_follow_the_statistics(db):
    add(db, "people", FILLER + ["Kim"] * 100)
    add(db, "queries", FILLER[:50])
    assert estimate(db, LOOK_UP) <= 5
    assert 100 <= estimate(db, "SELECT * FROM people WHERE name %~ 'Kim'") <= 500
    assert 50 <= estimate(db, JOIN) <= 250


def test_varchar_columns_expressions_and_any_collation_can_be_indexed(db):
    db.execute('CREATE TABLE people (name varchar(80) COLLATE "POSIX", given text, family text)')
    db.execute("INSERT INTO people VALUES ('Angela Merkel', 'Angela', 'Merkel'), ('Kim', 'Ban', 'Kim')")
    db.execute("CREATE INDEX ON people USING gin (name translit_ops, (given || ' ' || family) translit_ops)")
    for column in ("name", "(given || ' ' || family)"):
        assert indexed_rows(db, f"SELECT given FROM people WHERE {column} %~ 'Ангела Меркель'") == [
            ("Angela",)
        ]


def test_the_operator_class_is_valid(db):
    assert value(db, "SELECT amvalidate(oid) FROM pg_opclass WHERE opcname = 'translit_ops'")


def test_any_role_sets_the_threshold_and_only_the_operator_obeys_it(ordinary):
    pair = "SELECT 'Ангела Меркель' %~ 'Angela Merkel', translit_match('Ангела Меркель', 'Angela Merkel')"
    # Set before the library is loaded, and run as a plan made under another value.
    ordinary.execute(f"SET translit_er.threshold = 1; PREPARE pair AS {pair}")
    assert rows(ordinary, "EXECUTE pair") == [(False, True)]
    ordinary.execute("RESET translit_er.threshold")
    assert value(ordinary, "SHOW translit_er.threshold") == "0.8"
    assert rows(ordinary, "EXECUTE pair") == [(True, True)]
    for wrong in ("1.5", "-1", "'NaN'"):
        with pytest.raises(errors.InvalidParameterValue):
            ordinary.execute(f"SET translit_er.threshold = {wrong}")


def test_the_extension_works_from_any_schema(db):
    add(db, "people", ["Angela Merkel", "ANGELA  MERKEL", "Kim"])
    add_index(db)
    db.execute('CREATE SCHEMA "Odd one"; ALTER EXTENSION translit_er SET SCHEMA "Odd one"')
    assert indexed_rows(db, LOOK_UP.replace("%~", 'OPERATOR("Odd one".%~)')) == MERKELS
    db.execute("DROP EXTENSION translit_er CASCADE")
    assert rows(db, "SELECT proname FROM pg_proc WHERE proname LIKE 'translit%'") == []


def test_a_dump_restores_the_extension_and_its_indexes(server, db, connect):
    add(db, "people", ["Angela Merkel", "ANGELA  MERKEL", *FILLER[:100], *TOO_LONG])
    add_index(db)
    db.execute("CREATE INDEX by_keys ON people USING gin (translit_keys(left(name, 512)))")
    dump = subprocess.check_output([server.program("pg_dump"), "--format=custom", server.url(db.info.dbname)])
    target = server.create_database()
    restore = [server.program("pg_restore"), "--exit-on-error", "--dbname", server.url(target)]
    subprocess.run(restore, input=dump, check=True)
    restored = connect(target)
    assert indexed_rows(restored, LOOK_UP) == MERKELS
    assert value(restored, "SELECT count(*) FROM pg_indexes WHERE tablename = 'people'") == 2


def test_row_level_security_keeps_the_index_out_until_the_operator_is_declared_leakproof(db, ordinary):
    add(db, "people", [*FILLER, "Angela Merkel", "Ангела Меркель", *TOO_LONG])
    add_index(db)
    db.execute("""
        GRANT SELECT ON people TO PUBLIC; ALTER TABLE people ENABLE ROW LEVEL SECURITY;
        CREATE POLICY latin_only ON people USING (name < 'z')
    """)
    look_up = "SELECT name FROM people WHERE name %~ 'Angela Merkel'"
    assert "Seq Scan" in plan(ordinary, look_up)
    db.execute("ALTER FUNCTION translit_match_op LEAKPROOF")
    assert "Bitmap Index Scan" in plan(ordinary, look_up)
    assert indexed_rows(ordinary, look_up) == [("Angela Merkel",)]
    assert len(rows(db, look_up)) == 2
