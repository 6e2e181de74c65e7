"""A changed model never gives a wrong row in silence, and only an administrator changes it."""

import pytest
from psycopg import errors

import translit_er as te
from tests.engines.postgres.queries import PARALLEL, add, add_index, indexed_rows, rows, value
from tests.engines.postgres.server import running_server
from tests.invented import glagolitic, latin, persons
from translit_er.engines.postgres import find

PEOPLE = persons(20, seed=1)
QUERY, ANSWER = glagolitic(PEOPLE[0]), latin(PEOPLE[0])
LOOK_UP = f"SELECT name FROM people WHERE name %~ '{QUERY}'"
SCORE = f"SELECT translit_sim('{QUERY}', '{ANSWER}')"
ADOPT = "SELECT translit_adopt_model()"


@pytest.fixture
def db(db):
    add(db, "people", list(map(latin, PEOPLE)))
    add_index(db)
    return db


@pytest.fixture
def another(db, connect):
    return lambda: connect(db.info.dbname)


def refused():
    return pytest.raises(errors.ObjectNotInPrerequisiteState, match=r"SELECT public\.translit_adopt_model")


def test_a_replaced_model_is_refused_until_it_is_adopted(db, another, own_model, model_file):
    stamp = value(db, "SELECT translit_model()")
    own_model.save(model_file)
    fresh = another()
    for statement in (LOOK_UP, SCORE, "INSERT INTO people (name) VALUES ('Kim')", "REINDEX TABLE people"):
        with refused():
            fresh.execute(statement)
    assert value(fresh, ADOPT) == 1
    assert indexed_rows(fresh, LOOK_UP) == [(ANSWER,)]
    assert value(fresh, SCORE) == te.sim(QUERY, ANSWER, model=own_model)
    assert value(fresh, "SELECT translit_model()") != stamp
    assert value(fresh, ADOPT) == 0


def test_an_open_connection_keeps_the_old_model_and_then_follows_the_database(
    db, another, own_model, model_file
):
    db.execute(f"PREPARE score AS {SCORE}")
    own_model.save(model_file)
    assert value(db, "EXECUTE score") == te.sim(QUERY, ANSWER)
    db.execute("INSERT INTO people (name) VALUES (%s)", [ANSWER.upper()])
    value(another(), ADOPT)
    db.execute("INSERT INTO people (name) VALUES (%s)", [ANSWER.lower()])
    assert value(db, "EXECUTE score") == te.sim(QUERY, ANSWER, model=own_model)
    assert len(indexed_rows(db, LOOK_UP)) == 3


def test_a_worker_never_uses_another_model_than_its_leader(db, own_model, model_file):
    own_model.save(model_file)
    db.execute(PARALLEL)
    with refused():
        db.execute(LOOK_UP)


def test_adoption_rebuilds_every_index_that_may_hold_results(db, own_model, model_file):
    db.execute(f"""
        CREATE FUNCTION wrapped(text) RETURNS bigint[] IMMUTABLE LANGUAGE plpgsql
            AS 'BEGIN RETURN public.translit_keys($1); END';
        CREATE INDEX "By keys" ON people USING gin (translit_keys(name));
        CREATE INDEX ON people USING gin (wrapped(name));
        CREATE INDEX ON people (id) WHERE translit_match(name, '{QUERY}');
        CREATE INDEX unrelated ON people (lower(name));
        CREATE TABLE parted (id int, name text) PARTITION BY LIST (id);
        CREATE TABLE part PARTITION OF parted DEFAULT;
        INSERT INTO parted SELECT * FROM people;
        CREATE INDEX ON parted USING gin (name translit_ops)
    """)
    own_model.save(model_file)
    assert value(db, ADOPT) == 5
    for source in (
        f"people WHERE translit_keys(name) && translit_keys('{QUERY}')",
        f"people WHERE wrapped(name) && wrapped('{QUERY}')",
        f"parted WHERE name %~ '{QUERY}'",
    ):
        assert (ANSWER,) in indexed_rows(db, f"SELECT name FROM {source}")
    db.execute("SET enable_seqscan = off")
    assert rows(db, f"SELECT name FROM people WHERE translit_match(name, '{QUERY}')") == [(ANSWER,)]


def test_adoption_waits_for_an_index_that_is_being_built(db, another, own_model, model_file):
    with db.transaction():
        db.execute("CREATE TABLE unseen AS SELECT * FROM people")
        db.execute("CREATE INDEX ON unseen USING gin (name translit_ops)")
        own_model.save(model_file)
        admin = another()
        admin.execute("SET lock_timeout = 50")
        with pytest.raises(errors.LockNotAvailable):
            admin.execute(ADOPT)
    admin.execute("RESET lock_timeout")
    assert value(admin, ADOPT) == 2


def test_an_unfinished_adoption_shuts_others_out_and_leaves_no_trace(db, another, own_model, model_file):
    own_model.save(model_file)
    admin = another()
    with admin.transaction(force_rollback=True):
        admin.execute(ADOPT)
        with pytest.raises(errors.LockNotAvailable, match="being changed"):
            db.execute(SCORE)
    assert value(db, SCORE) == te.sim(QUERY, ANSWER)
    with refused():
        admin.execute(LOOK_UP)
    te.Model.load(model_file.with_suffix(".kept")).save(model_file)
    assert indexed_rows(admin, f"SELECT name FROM people WHERE name %~ '{ANSWER}'") == [(ANSWER,)]


def test_adoption_refuses_a_snapshot_that_could_hide_an_index(db, own_model, model_file):
    own_model.save(model_file)
    db.execute("SET default_transaction_isolation = 'repeatable read'")
    with pytest.raises(errors.FeatureNotSupported, match="READ COMMITTED"):
        db.execute(ADOPT)


def test_an_ordinary_role_has_no_say_in_the_model(db, ordinary):
    assert value(ordinary, SCORE) == te.sim(QUERY, ANSWER)
    settings = rows(db, "SELECT name FROM pg_settings WHERE name LIKE 'translit%'")
    assert settings == [("translit_er.dedupe_memory",), ("translit_er.threshold",)]
    for statement in (ADOPT, "ALTER FUNCTION translit_model RENAME TO other"):
        with pytest.raises(errors.InsufficientPrivilege):
            ordinary.execute(statement)


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (None, "No such file"),
        (lambda content: content[:1000], "cut off"),
        (lambda content: content[:-1] + bytes([content[-1] ^ 1]), "corrupt"),
        (lambda content: b"name\nKim\n", "not a translit_er model"),
    ],
)
def test_a_damaged_model_is_a_clear_error(db, another, model_file, damage, cause):
    content = model_file.read_bytes()
    model_file.unlink()
    if damage:
        model_file.write_bytes(damage(content))
        model_file.chmod(0o644)
    for connection, statement in ((another(), SCORE), (db, ADOPT)):
        with pytest.raises(errors.ConfigFileError, match=f"cannot load the model .*{cause}"):
            connection.execute(statement)
    assert value(db, SCORE) == te.sim(QUERY, ANSWER)


def test_a_preloaded_model_serves_connections_that_cannot_open_the_file(server):
    with running_server(server.pg_config, shared_preload_libraries="translit_er") as preloaded:
        with preloaded.connect() as db:
            db.execute("CREATE EXTENSION translit_er")
        (find(preloaded.pg_config).extensions / "translit_er.model").unlink()
        with preloaded.connect() as db:
            assert value(db, "SELECT translit_sim('Ким', 'Kim')") == te.sim("Ким", "Kim")
