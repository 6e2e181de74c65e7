import csv
import json
import os

import pytest

from tests.pages import ROOT, blocks, run_in_shell
from tests.store.support import CURIE, names


def test_a_review_goes_through_a_spreadsheet_as_text_and_back(run, store, db, tmp_path):
    store.ingest(names(*["=Marie Curie"] * 3, born=[1867, 1950, None]), must_agree="born")
    assert run("review", "--db", db.location, "-o", "review.csv").stderr == "2 doubtful pairs\n"
    rows = list(csv.reader((tmp_path / "review.csv").read_text(encoding="utf-8").splitlines()))
    assert rows[1][1:3] == ["'=Marie Curie"] * 2
    rows[1][0] = "same"
    with (tmp_path / "review.csv").open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows(rows)

    assert (
        run("decide", "review.csv", "--db", db.location).stderr == "run 2: 1 verdict added, 1 person merged\n"
    )
    assert len(store.review()) == 0


def test_ingest_is_quiet_on_standard_output_unless_asked(run, tmp_path):
    (tmp_path / "new.csv").write_text("name\nMarie Curie\n")
    dry = run("ingest", "new.csv", "--db", "p.duckdb", "--dry-run")
    assert "0,Marie Curie,new person,1" in dry.stdout
    assert not (tmp_path / "p.duckdb").exists()
    assert run("ingest", "new.csv", env=os.environ | {"TRANSLIT_ER_DB": "p.duckdb"}).stdout == ""
    assert json.loads(run("ingest", "new.csv", "--db", "p.duckdb", "--json").stdout)["rows_known"] == 1


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["ingest", "missing.csv"], 1, "cannot read missing.csv"),
        (["ingest"], 2, "give one of FILE"),
        (["decide", "same", "a"], 2, "two names"),
        (["search", "Marie Curie"], 3, "there is no file p.duckdb"),
    ],
)
def test_exit_codes_tell_the_kind_of_failure(run, arguments, status, message):
    result = run(*arguments, "--db", "p.duckdb")
    assert (result.returncode, message in result.stderr, result.stderr.count("\n")) == (status, True, 1)


@pytest.mark.parametrize(
    "arguments",
    [
        "export --db postgresql://nobody:hunter2@/none?host={socket}",
        "export --db postgresql:///none?host={socket}&user=nobody&password=hunter2",
        "export --db postgresql://nobody:x@hunter2@/none?host={socket}",
        "export --db postgresql://nobody:hunter2%zz@/none?host={socket}",
        "export --db postgresql+psycopg://nobody:hunter2@/none",
        "export --db dbname=none,password=hunter2",
        "export --db p.duckdb postgresql://nobody:hunter2@/none",
        "ingest postgresql://nobody:hunter2@/none --db p.duckdb",
    ],
)
def test_no_message_holds_a_password(run, plain_server, arguments):
    result = run(*arguments.format(socket=plain_server.socket_folder).split())
    assert result.stderr.startswith("error: ")
    assert "hunter2" not in result.stdout + result.stderr


def test_the_nightly_job_of_the_docs_works_from_nothing(db, tmp_path):
    run_in_shell("\n".join(blocks("docs/guide/nightly.md", "sh")), tmp_path, TRANSLIT_ER_DB=db.location)
    assert json.loads((tmp_path / "runs.jsonl").read_text())["rows_added"] == 3
    db.sql("CREATE TABLE mentions AS SELECT 'n1' AS id, 'A headline' AS headline")
    assert all(db.sql(query) for query in blocks("docs/reference/store-tables.md", "sql"))


def test_the_python_example_holds(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for example in blocks("docs/guide/store.md", "python"):
        exec(example, {})
    assert (tmp_path / "persons.duckdb").exists()


def test_the_docs_name_every_table_and_column(store, db):
    store.ingest(names(*CURIE))
    page = (ROOT / "docs/reference/store-tables.md").read_text(encoding="utf-8")
    query = (
        "SELECT table_name, column_name FROM information_schema.columns WHERE table_schema = 'person_store'"
    )
    assert {name for pair in db.sql(query) for name in pair if f"`{name}`" not in page} == set()


@pytest.mark.parametrize(
    ("command", "content", "message"),
    [
        (["ingest", "--id", "id"], "id,name\n1,Anna\n\n,Olaf\n", "line 4 of rows.csv has no usable id"),
        (
            ["ingest", "--id", "id"],
            "id,name\n1,Anna\n2,Eva\n1,Olaf\n",
            "lines 2 and 4 of rows.csv have one id",
        ),
        (["decide"], "verdict,left_id,right_id\n\nyes,1,2\n", "line 3 of rows.csv: a verdict is"),
    ],
)
def test_a_refusal_names_the_files_line(run, tmp_path, command, content, message):
    (tmp_path / "rows.csv").write_text(content)
    assert message in run(*command, "rows.csv", "--db", "persons.duckdb").stderr
