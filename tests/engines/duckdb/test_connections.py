"""Connections, files, settings and models."""

import gc
from concurrent.futures import ThreadPoolExecutor

import duckdb
import pytest

import translit_er as te
from tests.engines.duckdb.support import OFFLINE, is_native, rows, value
from translit_er.engines.duckdb import extension

PAIR = "Горбачёв", "Gorbachev"
UNSIGNED = "allow_unsigned_extensions"


def score(connection):
    return value(connection, f"SELECT translit_sim{PAIR}")


def allows_unsigned(connection):
    return value(connection, f"SELECT current_setting('{UNSIGNED}')")


def test_registering_again_changes_nothing(con):
    te.duckdb.register(con)
    te.duckdb.register(con.cursor())
    assert score(con) == score(con.cursor()) == te.sim(*PAIR)


def test_the_functions_outlive_the_connection_that_added_them(connect, tmp_path):
    first, second = connect(tmp_path / "a.duckdb"), connect(tmp_path / "a.duckdb")
    first.close()
    gc.collect()
    assert score(second) == te.sim(*PAIR)


def test_nothing_is_written_to_the_file_and_it_may_be_read_only(connect, tmp_path):
    file = tmp_path / "a.duckdb"
    with duckdb.connect(file) as plain:
        plain.execute("CREATE TABLE t AS SELECT 1")
    before = file.read_bytes()
    for read_only in (False, True):
        with connect(file, read_only=read_only) as con:
            assert score(con) == te.sim(*PAIR)
    assert file.read_bytes() == before
    with pytest.raises(duckdb.Error, match="read-only"):
        connect(file, read_only=True).execute("DROP TABLE t")


def test_each_database_has_its_own_model(connect, other_model, tmp_path):
    other_model.save(tmp_path / "other.model")
    shipped, in_memory, from_file = (connect(model=m) for m in (None, other_model, tmp_path / "other.model"))
    (tmp_path / "other.model").unlink()
    assert score(shipped) == te.sim(*PAIR)
    assert score(in_memory) == score(from_file) == te.sim(*PAIR, model=other_model)
    ids = [value(con, "SELECT translit_model()") for con in (shipped, in_memory, from_file)]
    assert ids[0] != ids[1] == ids[2]


def test_databases_opened_at_once_get_their_own_models(other_model):
    def score_with(model):
        with te.duckdb.connect(config=OFFLINE, model=model) as con:
            return score(con)

    models = [None, other_model] * 2
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(score_with, models)) == [te.sim(*PAIR, model=m) for m in models]


def test_an_open_database_refuses_another_model_and_a_closed_one_takes_it(connect, other_model, tmp_path):
    with connect(tmp_path / "a.duckdb") as con:
        with pytest.raises(te.InputError, match="another model"):
            te.duckdb.register(con, model=other_model)
        with pytest.raises(te.InputError, match="another model"):
            te.duckdb.connect(tmp_path / "a.duckdb", config=OFFLINE, model=other_model)
        assert score(con) == te.sim(*PAIR)
    assert score(connect(tmp_path / "a.duckdb", model=other_model)) == te.sim(*PAIR, model=other_model)


def test_a_bad_model_is_an_error_before_any_file_is_made(tmp_path):
    with pytest.raises(te.ModelError, match=r"missing\.model"):
        te.duckdb.connect(tmp_path / "a.duckdb", model=tmp_path / "missing.model")
    assert not list(tmp_path.iterdir())


def test_unsigned_extensions_are_off_again_after_connecting(tmp_path):
    with (
        te.duckdb.connect(tmp_path / "a.duckdb") as first,
        te.duckdb.connect(tmp_path / "a.duckdb") as second,
    ):
        assert is_native(first)
        assert not allows_unsigned(first) and not allows_unsigned(second)


@pytest.mark.parametrize(
    ("config", "native", "unsigned"),
    [
        ({UNSIGNED: True}, True, True),
        ({UNSIGNED: False}, False, False),
        ({"enable_external_access": False}, False, False),
        ({"lock_configuration": True}, False, False),
    ],
)
def test_the_callers_settings_stand(config, native, unsigned):
    with te.duckdb.connect(config=OFFLINE | config) as con:
        assert score(con) == te.sim(*PAIR)
        assert allows_unsigned(con) == unsigned
        # Only a UDF's error passes through Python. Listing extensions would need external access.
        with pytest.raises(duckdb.InvalidInputException) as error:
            rows(con, "SELECT translit_keys(repeat('a', 513))")
        assert ("Python" not in str(error.value)) == native


def test_register_uses_the_extension_where_the_connection_allows_it():
    with duckdb.connect(config=OFFLINE | {UNSIGNED: True}) as con:
        te.duckdb.register(con)
        assert is_native(con) and allows_unsigned(con)
        assert score(con) == te.sim(*PAIR)


def test_connect_joins_a_plain_connection_to_the_same_file(tmp_path):
    with duckdb.connect(tmp_path / "a.duckdb") as plain, te.duckdb.connect(tmp_path / "a.duckdb") as ours:
        plain.execute("CREATE TABLE t AS SELECT 'Горбачёв' AS name")
        assert value(ours, "SELECT translit_sim(name, 'Gorbachev') FROM t") == te.sim(*PAIR)


@pytest.mark.parametrize("unsigned", [False, True])
def test_register_leaves_a_transaction_and_pending_rows_alone(unsigned):
    with duckdb.connect(config=OFFLINE | {UNSIGNED: unsigned}) as con:
        con.execute("BEGIN; CREATE TABLE t AS FROM range(3); FROM t")
        te.duckdb.register(con)
        assert con.fetchall() == [(0,), (1,), (2,)]
        assert rows(con, "COMMIT; SELECT count(*) FROM t") == [(3,)]
        assert score(con) == te.sim(*PAIR)


def test_an_extension_that_does_not_load_leaves_the_udfs_and_a_warning(monkeypatch, tmp_path):
    # Without its footer, the system opens the library but DuckDB refuses it.
    broken = tmp_path / extension.FILE.name
    broken.write_bytes(extension.FILE.read_bytes()[:-512])
    monkeypatch.setattr(extension, "FILE", broken)
    with pytest.warns(RuntimeWarning, match="did not load"), te.duckdb.connect(config=OFFLINE) as con:
        assert score(con) == te.sim(*PAIR)
        assert not allows_unsigned(con)


def test_register_names_what_it_expects():
    with pytest.raises(te.InputError, match="expected a DuckDB connection, not str"):
        te.duckdb.register("names.duckdb")
