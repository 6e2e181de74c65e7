"""`install duckdb`, held against the real shell, and `sql`."""

import os
import re
from pathlib import Path

import duckdb
import pytest

import translit_er as te
from tests.engines.duckdb.support import OFFLINE, in_shell, shell_rows, value
from translit_er.engines.duckdb import extension
from translit_er.kernel.model import shipped_model

PAIR = "Горбачёв", "Gorbachev"
QUERY = f"SELECT translit_sim{PAIR} AS sim, translit_distance{PAIR} AS distance"


def in_python(model=None):
    return [{"sim": te.sim(*PAIR, model=model), "distance": te.distance(*PAIR, model=model)}]


def assert_one_line_error(done, text):
    assert done.returncode != 0
    assert done.stderr.startswith("error: ") and done.stderr.count("\n") == 1 and text in done.stderr


def test_the_shell_has_the_model_that_was_installed_last(run, shell, other_model, tmp_path):
    other_model.save(tmp_path / "other.model")
    done = run("install", "duckdb", "--shell", shell, "--model", "other.model")
    assert done.returncode == 0 and "LOAD translit_er" in done.stderr
    (tmp_path / "other.model").unlink()
    assert shell_rows(shell, QUERY) == in_python(other_model)
    assert run("install", "duckdb").returncode == 0
    assert shell_rows(shell, QUERY) == in_python()


def test_install_follows_the_shells_own_extension_folder(run, shell, tmp_path):
    # Not ~/.duckdbrc: the shell of DuckDB 1.4 looks for that in the real home.
    (tmp_path / "start").write_text(f"SET extension_directory = '{tmp_path / 'elsewhere'}';\n.mode box\n")
    (tmp_path / "own").write_text('#!/bin/sh\nexec duckdb -init start "$@"\n')
    (tmp_path / "own").chmod(0o755)
    done = run("install", "duckdb", "--shell", "./own")
    assert re.match(r"Installed for DuckDB v[\d.]+\. ", done.stderr)
    assert list((tmp_path / "elsewhere").rglob("translit_er.duckdb_extension"))


def test_without_a_shell_it_installs_for_pythons_duckdb(run, shell, tmp_path):
    done = run("install", "duckdb", env=os.environ | {"PATH": str(tmp_path)})
    assert done.returncode == 0 and f"v{duckdb.__version__}" in done.stderr
    with duckdb.connect(config=OFFLINE | {"allow_unsigned_extensions": True}) as con:
        con.execute("LOAD translit_er")
        te.duckdb.register(con)
        assert value(con, f"SELECT translit_sim{PAIR}") == te.sim(*PAIR)


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        (["--model", "missing.model"], "cannot load the model missing.model"),
        (["--shell", "./missing"], "cannot run the DuckDB shell"),
        (["--shell", "true"], "does not answer like a DuckDB shell"),
    ],
)
def test_a_failed_install_says_why_and_leaves_nothing(run, shell, arguments, text):
    assert_one_line_error(run("install", "duckdb", *arguments), text)
    assert not list(Path.home().rglob("translit_er*"))


def test_a_file_without_a_whole_model_does_not_load_and_says_what_to_do(shell, tmp_path):
    packed = extension.packed(shipped_model())
    flipped, oversized = bytearray(packed), bytearray(packed)
    flipped[-1000] ^= 1
    oversized[-512 - 9] = 0x7F
    cases = [(extension.FILE.read_bytes(), "holds no model"), (flipped, "corrupt"), (oversized, "corrupt")]
    for content, cause in cases:
        (file := tmp_path / extension.FILE.name).write_bytes(content)
        done = in_shell(shell, f"LOAD {extension.literal(file)}")
        assert done.returncode == 1
        assert cause in done.stderr and "translit-er install duckdb" in done.stderr


def test_sql_runs_on_a_file_with_a_model_of_ones_own(run, other_model, tmp_path):
    other_model.save(tmp_path / "other.model")
    done = run("sql", f"CREATE TABLE t AS {QUERY}", "--db", "a.duckdb", "--model", "other.model")
    assert (done.returncode, done.stderr) == (0, "")
    header, number = run("sql", "SELECT sim FROM t", "--db", "a.duckdb").stdout.split()
    assert (header, float(number)) == (
        "sim",
        pytest.approx(te.sim(*PAIR, model=other_model), abs=1e-3),
    )


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        (["SELEC 1"], "syntax error"),
        (["SELECT translit_sim(repeat('a', 513), 'a')"], "longer than 512 characters"),
        (["SELECT 1", "--db", "missing/a.duckdb"], "missing/a.duckdb"),
        (["SELECT 1", "--db", b"\xff.duckdb"], "the path is not valid UTF-8"),
    ],
)
def test_sql_reports_bad_input_in_one_line(run, arguments, text):
    assert_one_line_error(run("sql", *arguments), text)
