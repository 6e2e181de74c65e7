"""A model can be adopted whatever else the database holds, and however the session is set."""

import pytest
from psycopg import errors

from tests.engines.postgres.queries import add, add_index, indexed_rows, rows, value
from tests.engines.postgres.test_model import ADOPT, ANSWER, LOOK_UP, PEOPLE, QUERY
from tests.invented import latin

# From PostgreSQL 17 on, an index's function gets no search path while the index is built. Such an index
# can still be made on an empty table, and be filled by INSERT.
UNQUALIFIED = """
    CREATE EXTENSION unaccent;
    CREATE FUNCTION plain(text) RETURNS text IMMUTABLE LANGUAGE plpgsql AS 'BEGIN RETURN unaccent($1); END';
    CREATE TABLE others (name text)
"""
FILL = "INSERT INTO others SELECT name FROM people"


@pytest.fixture
def db(db, own_model, model_file):
    """Its connection has the old model open, and the server has a new one."""
    add(db, "people", list(map(latin, PEOPLE)))
    add_index(db)
    own_model.save(model_file)
    return db


@pytest.fixture
def warnings(db):
    heard = []
    db.add_notice_handler(lambda notice: heard.append(notice.message_primary))
    return heard


def has_search_path_in_builds(db):
    return db.info.server_version < 170000


def assert_adopted(db):
    db.execute("INSERT INTO people (name) VALUES (%s)", [ANSWER.upper()])
    assert len(indexed_rows(db, LOOK_UP)) == 2


@pytest.mark.parametrize("path", ["public", "''"])
def test_an_unrelated_index_that_needs_a_search_path_is_no_obstacle(db, warnings, path):
    db.execute(f"""
        {UNQUALIFIED}; CREATE UNIQUE INDEX by_plain ON others (plain(name)); {FILL};
        CREATE FUNCTION cent(text) RETURNS bigint[] RETURN translit_keys($1); -- only a part of "unaccent"
        SET search_path = {path}
    """)
    is_rebuilt = has_search_path_in_builds(db) and path == "public"
    assert value(db, "SELECT public.translit_adopt_model()") == 1 + is_rebuilt
    assert ["by_plain is left as it is" in each for each in warnings] == ([] if is_rebuilt else [True])
    db.execute("RESET search_path; SET enable_indexscan = off")
    assert_adopted(db)
    assert indexed_rows(db, f"SELECT name FROM others WHERE plain(name) = '{ANSWER}'") == [(ANSWER,)]


@pytest.mark.parametrize(
    ("key", "condition"),
    [
        ("plain(name) translit_ops", f"plain(name) %~ '{QUERY}'"),
        ("wrapped(name)", f"wrapped(name) && wrapped('{QUERY}')"),
    ],
    ids=["operator class", "two functions deep"],
)
def test_an_index_that_uses_the_model_and_needs_a_search_path_is_never_left_stale(db, key, condition):
    db.execute(f"""
        {UNQUALIFIED};
        CREATE FUNCTION "Keys of"(text) RETURNS bigint[] IMMUTABLE LANGUAGE plpgsql
            AS 'BEGIN RETURN public.TRANSLIT_KEYS(public.plain($1)); END';
        CREATE FUNCTION wrapped(text) RETURNS bigint[] IMMUTABLE LANGUAGE plpgsql
            AS 'BEGIN RETURN public."Keys of"($1); END';
        CREATE INDEX by_plain ON others USING gin ({key}); {FILL}
    """)
    db.execute("SET search_path = ''")
    with pytest.raises(errors.UndefinedFunction, match=r"(?s)public\.by_plain: .*unaccent.*SET search_path"):
        db.execute("SELECT public.translit_adopt_model()")
    db.execute("RESET search_path")
    if not has_search_path_in_builds(db):
        db.execute("ALTER FUNCTION plain SET search_path = public")
    assert value(db, ADOPT) == 2
    assert (ANSWER,) in indexed_rows(db, f"SELECT name FROM others WHERE {condition}")


def test_another_connection_gets_right_rows_from_its_temporary_table(db, connect, warnings, model_file):
    # The other connection has to open the old model.
    new = model_file.rename(model_file.with_suffix(".new"))
    model_file.hardlink_to(model_file.with_suffix(".kept"))
    other = connect(db.info.dbname)
    db.execute("CREATE FUNCTION same(text) RETURNS text IMMUTABLE LANGUAGE plpgsql AS 'BEGIN RETURN $1; END'")
    for connection in (db, other):
        connection.execute("CREATE TEMP TABLE people AS SELECT * FROM people")
        add_index(connection)
    other.execute("CREATE INDEX unrelated ON people (same(name)); SET enable_seqscan = off")
    other.execute(f"PREPARE look_up AS {LOOK_UP}")
    assert rows(other, "EXECUTE look_up") == []
    new.rename(model_file)

    assert value(db, ADOPT) == 2
    assert ["by_name of another connection is marked invalid" in each for each in warnings] == [True]
    assert_adopted(db)
    assert rows(other, "EXECUTE look_up") == [(ANSWER,)]
    other.execute("RESET enable_seqscan; REINDEX INDEX by_name")
    assert_adopted(other)


def test_a_read_only_transaction_cannot_adopt_a_model(db):
    db.execute("DROP INDEX by_name; SET default_transaction_read_only = on")
    with pytest.raises(errors.ReadOnlySqlTransaction, match="translit_adopt_model"):
        db.execute(ADOPT)


def test_an_invalid_index_stays_invalid(db):
    db.execute("INSERT INTO people (name) VALUES ('Kim'), ('Kim')")
    with pytest.raises(errors.UniqueViolation):
        db.execute("CREATE UNIQUE INDEX CONCURRENTLY failed ON people (translit_keys(name))")
    assert value(db, ADOPT) == 1
    assert not value(db, "SELECT indisvalid FROM pg_index WHERE indexrelid = 'failed'::regclass")
    assert_adopted(db)


def test_the_indexes_of_every_kind_of_table_are_rebuilt(db):
    db.execute("""
        CREATE MATERIALIZED VIEW filled AS SELECT * FROM people;
        CREATE MATERIALIZED VIEW unfilled AS SELECT * FROM people WITH NO DATA;
        CREATE UNLOGGED TABLE unlogged AS SELECT * FROM people;
        CREATE SCHEMA "It's \\ odd";
        CREATE TABLE "It's \\ odd".parted (id int, name text) PARTITION BY LIST (id);
        CREATE TABLE middle PARTITION OF "It's \\ odd".parted DEFAULT PARTITION BY LIST (id);
        CREATE TABLE "It's \\ odd".leaf PARTITION OF middle DEFAULT;
        INSERT INTO middle SELECT * FROM people
    """)
    tables = ["filled", "unlogged", '"It\'s \\ odd".parted']
    for table in [*tables, "unfilled"]:
        db.execute(f"CREATE INDEX ON {table} USING gin (name translit_ops)")
    assert value(db, ADOPT) == 5
    for table in tables:
        assert indexed_rows(db, LOOK_UP.replace("people", table)) == [(ANSWER,)]


def test_an_index_on_a_function_of_another_extension_is_rebuilt_if_that_calls_ours(db):
    db.execute("""
        CREATE EXTENSION unaccent;
        CREATE FUNCTION wrapped(text) RETURNS bigint[] IMMUTABLE LANGUAGE plpgsql
            AS 'BEGIN RETURN public.translit_keys($1); END';
        ALTER EXTENSION unaccent ADD FUNCTION wrapped;
        CREATE INDEX ON people USING gin (wrapped(name))
    """)
    assert value(db, ADOPT) == 2
    assert (ANSWER,) in indexed_rows(db, f"SELECT name FROM people WHERE wrapped(name) && wrapped('{QUERY}')")


@pytest.mark.parametrize(
    "state",
    [
        "SET standard_conforming_strings = off; SET quote_all_identifiers = on; SET array_nulls = off",
        "CREATE PUBLICATION everything FOR ALL TABLES",
        "CREATE TEMP TABLE pg_depend (); CREATE TEMP TABLE regclass (); CREATE TEMP TABLE text ();"
        " CREATE TABLE pg_class (); SET search_path = public, pg_catalog",
        'CREATE SCHEMA "A.b"; ALTER EXTENSION translit_er SET SCHEMA "A.b"; SET search_path = "A.b", public',
        "CREATE TABLE audit (tag text); CREATE FUNCTION note() RETURNS event_trigger LANGUAGE plpgsql"
        " AS 'BEGIN INSERT INTO audit VALUES (tg_tag); END';"
        " CREATE EVENT TRIGGER noted ON ddl_command_end EXECUTE FUNCTION note()",
    ],
    ids=["quoting", "publication", "hidden catalogs", "own schema", "event trigger"],
)
def test_the_state_of_the_database_is_no_obstacle(db, state):
    db.execute(state)
    path = value(db, "SHOW search_path")
    assert value(db, ADOPT) == 1
    assert value(db, "SHOW search_path") == path
    assert_adopted(db)
    db.execute("DISCARD TEMP; DROP EXTENSION translit_er CASCADE; CREATE EXTENSION translit_er")
    assert value(db, "SELECT translit_match(%s, %s)", QUERY, ANSWER)
