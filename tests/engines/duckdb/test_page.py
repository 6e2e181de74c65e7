"""docs/guide/duckdb.md does what it says."""

import subprocess
from functools import partial

import duckdb
import pyarrow as pa
import pytest

import translit_er as te
from tests import pages
from tests.engines.duckdb.support import FIGURES, OFFLINE, in_shell, rows
from translit_er.kernel import batch
from translit_er.kernel.model import shipped_model

blocks = partial(pages.blocks, "docs/guide/duckdb.md")
LOOK_UP = next(block for block in blocks("sql") if "people_keys" in block)


def test_the_python_runs(capsys):
    exec("\n".join(blocks("python")), {})
    assert "true" in capsys.readouterr().out


def test_the_sql_finds_the_right_rows(con):
    with pytest.warns(te.InputWarning, match="unmatched"):
        search, weighed, dirty, persons, join, look_up, stale = (rows(con, block) for block in blocks("sql"))
    assert weighed == [(2, te.weight("Angela Merkel", "Меркель, Ангела"))]
    assert search == [(2, "Angela Merkel")]
    assert dirty == [(1,), (4,)]
    assert [row[0] for row in persons] == [1, 2, 3, 4]
    assert persons[0][1] == persons[3][1] != persons[1][1]
    assert join == [(1, 1), (2, 2), (3, 3), (4, 1)]
    assert look_up == [(3, "Nelson Mandela")]
    assert stale == [(False,)]


def test_the_shell_commands_run_and_then_the_sql_runs_in_the_shell(shell):
    done = subprocess.run(
        ["sh", "-ec", "".join(blocks("sh"))], cwd=pages.ROOT, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stderr
    assert str(te.sim("Ελύτης", "Elytis"))[:8] in done.stdout
    assert "canonical_name" in done.stdout
    done = in_shell(
        shell, "\n".join(["LOAD translit_er; SET search_path = 'main,translit_jobs';", *blocks("sql")])
    )
    assert done.returncode == 0, done.stderr
    assert '{"mention":4,"person":1}' in done.stdout


def sharing_a_key(names):
    keys = {name: set(batch.keys(shipped_model(), name).values) for name in names}
    return [(a, b) for a in names for b in names if keys[a] & keys[b]]


@pytest.fixture
def counted(monkeypatch):
    """A connection on the UDF route, and the pairs that it has scored."""
    scored, sim = [], batch.sim

    def noting(model, a, b, **options):
        scored.extend(zip(a.to_pylist(), b.to_pylist(), strict=True))
        return sim(model, a, b, **options)

    monkeypatch.setattr(batch, "sim", noting)
    with duckdb.connect(config=OFFLINE) as con:
        te.duckdb.register(con)
        yield con, scored


def test_a_look_up_scores_only_the_rows_that_share_a_key(counted):
    con, scored = counted
    names, query = [*FIGURES, "a" * 513], "Нельсон Мандела"
    con.register("given", pa.table({"id": range(len(names)), "name": names}))
    rows(con, f"CREATE TABLE people AS FROM given; {LOOK_UP}")
    assert sorted(scored) == [(a, b) for a, b in sharing_a_key([*FIGURES, query]) if a != b == query]
