"""A database with a released version of the extension keeps working, and can be upgraded in place."""

import hashlib

import pytest
from psycopg import errors

import translit_er as te
from tests.engines.postgres.queries import add, add_index, indexed_rows, rows, value
from tests.engines.postgres.test_adoption import FILL, UNQUALIFIED
from tests.engines.postgres.test_model import ADOPT, ANSWER, LOOK_UP, PEOPLE, QUERY, SCORE
from tests.invented import latin
from tests.pages import blocks
from translit_er.sources import SQL

RELEASED_SCRIPTS = {
    "translit_er--0.1.0.sql": "ff75ecd2486b3a04bdac92ac0d30a2cb9ba6013745b80f287a59f057f2bec06d"
}
OBJECTS = """
    SELECT pg_describe_object(classid, objid, 0), obj_description(objid, classid::regclass::name),
        CASE classid WHEN 'pg_proc'::regclass THEN pg_get_functiondef(objid) END
    FROM pg_depend JOIN pg_extension e ON refobjid = e.oid
    WHERE deptype = 'e' AND extname = 'translit_er' ORDER BY 1
"""
VERSION = "SELECT extversion FROM pg_extension WHERE extname = 'translit_er'"
OLD_MODELS_LOOK_UP = f"SELECT name FROM people WHERE name %~ '{ANSWER}'"


@pytest.fixture
def old(server, connect):
    connection = connect(server.create_database())
    connection.execute("CREATE EXTENSION translit_er VERSION '0.1.0'")
    add(connection, "people", list(map(latin, PEOPLE)))
    add_index(connection)
    return connection


@pytest.mark.parametrize("name", RELEASED_SCRIPTS)
def test_a_released_script_never_changes(name):
    """The databases that ran it would not get the change. That belongs in the newest upgrade script."""
    assert hashlib.sha256((SQL / name).read_bytes()).hexdigest() == RELEASED_SCRIPTS[name]


def test_an_upgrade_keeps_the_index_and_gives_the_objects_of_a_new_database(old, db):
    stored = "SELECT pg_relation_filenode('by_name'), translit_model()"
    before = rows(old, stored)
    assert rows(old, OBJECTS) != rows(db, OBJECTS)
    old.execute("ALTER EXTENSION translit_er UPDATE")
    assert value(old, VERSION) == value(db, VERSION) != "0.1.0"
    assert rows(old, OBJECTS) == rows(db, OBJECTS)
    assert rows(old, stored) == before
    assert indexed_rows(old, OLD_MODELS_LOOK_UP) == [(ANSWER,)]


def test_an_upgrade_brings_the_weight_that_python_gives(old):
    query = "SELECT translit_weight(%s, %s)"
    with pytest.raises(errors.UndefinedFunction):
        value(old, query, QUERY, ANSWER)
    old.execute("ALTER EXTENSION translit_er UPDATE")
    for pair in [("Jon Smith", "John Smith"), ("Горбачёв", "Gorbachev"), ("Kim", "Merkel"), ("Kim", None)]:
        assert value(old, query, *pair) == te.weight(*pair)


def test_an_upgrade_that_brings_a_new_model_leaves_its_adoption_to_the_user(
    old, connect, own_model, model_file
):
    stamp = value(old, "SELECT translit_model()")
    own_model.save(model_file)
    admin = connect(old.info.dbname)
    admin.execute("ALTER EXTENSION translit_er UPDATE")
    assert value(admin, "SELECT translit_model()") == stamp
    assert value(admin, ADOPT) == 1
    assert indexed_rows(admin, LOOK_UP) == [(ANSWER,)]


def test_the_steps_in_the_docs_upgrade_a_database_to_a_new_model(old, db, connect, own_model, model_file):
    own_model.save(model_file)
    admin = connect(old.info.dbname)
    admin.execute("".join(blocks("docs/guide/upgrading.md", "sql")))
    assert value(admin, VERSION) == value(db, VERSION)
    assert indexed_rows(admin, LOOK_UP) == [(ANSWER,)]


def test_a_database_that_is_not_upgraded_works_with_this_library(old, own_model, model_file):
    assert indexed_rows(old, OLD_MODELS_LOOK_UP) == [(ANSWER,)]
    assert value(old, SCORE) == te.sim(QUERY, ANSWER)
    old.execute(f"{UNQUALIFIED}; CREATE INDEX ON others (plain(name)); {FILL}")
    own_model.save(model_file)
    assert value(old, ADOPT) == 1
    assert indexed_rows(old, LOOK_UP) == [(ANSWER,)]
    assert value(old, VERSION) == "0.1.0"
