"""The commands on a database's tables, as an ordinary role and with no extension."""

import warnings

import pyarrow as pa
import pytest
from click.testing import CliRunner

import translit_er as te
from tests.jobs import awkward, resolvers_links, resolvers_persons
from translit_er.cli import cli
from translit_er.database import duckdb_session, postgres_session
from translit_er.io.read import read_table
from translit_er.io.write import write_table

PEOPLE = """CREATE TABLE people AS SELECT * FROM (VALUES
    ('007', 'Marie Curie'::varchar(30), DATE '1867-11-07'), ('08', 'Мария Кюри', NULL), ('9', NULL, NULL)
) t(id, name, born)"""
IN_DUCKDB = """1.50::decimal(9, 2) a, uuid() b, [1, NULL] c, {'x': 'y'} d, 'x'::ENUM('x', 'y') e,
    'a\\x00'::blob f, 170141183460469231731687303715884105727::hugeint g, TIMETZ '10:00:00+05' h,
    'infinity'::date i"""
IN_POSTGRES = """1.50::numeric(9, 2) a, gen_random_uuid() b, ARRAY['a,"b', NULL] c, '{"x": "\\\\."}'::jsonb d,
    '' e, '\\x00ff'::bytea f, 0.1::float8 + 0.2 g, TIMESTAMPTZ '1800-01-01 10:00 Europe/Berlin' h,
    'infinity'::date i, INTERVAL '-1 day 2 hours' j, E'\\\\.\\n' k, 'x'::char(3) l,
    '0044-03-15 BC'::timestamptz m"""


@pytest.fixture
def command(db, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    db.sql(PEOPLE)

    def run(*arguments):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", te.InputWarning)
            cli.main([*arguments, "--db", db.location], standalone_mode=False)

    return run


def types(db, table):
    facts = "column_name, data_type, character_maximum_length, numeric_scale"
    columns = f"information_schema.columns WHERE table_name = '{table}'"
    return db.sql(f"SELECT {facts} FROM {columns} ORDER BY ordinal_position")


def tables(db):
    query = "SELECT table_name FROM information_schema.tables WHERE table_schema IN ('main', 'public')"
    return sorted(name for (name,) in db.sql(query))


def test_the_persons_and_links_are_the_resolvers(db, command, tmp_path):
    left, right = awkward(1, 100), awkward(2, 100)
    for name, table in {"l": left, "r": right}.items():
        write_table(table, tmp_path / "rows.parquet")
        command("dedupe", "rows.parquet", "--output-table", name)
    query = "SELECT id, name, born, place FROM {} ORDER BY id".format
    command("dedupe", "--query", query("l"), "--must-agree", "born", "--output-table", "persons")
    assert db.sql(
        "SELECT id, person_id, canonical_name, score FROM persons ORDER BY id"
    ) == resolvers_persons(left, must_agree=["born"])
    command(
        "link", "--query", query("l"), "--right-query", query("r"), "--limit", "2", "--output-table", "links"
    )
    assert db.sql("SELECT left_id, right_id, score FROM links") == resolvers_links(left, right, limit=2)


def test_columns_keep_their_types_and_values(db, command):
    db.sql(
        f"CREATE TABLE typed AS SELECT people.*, {IN_POSTGRES if db.is_postgres else IN_DUCKDB} FROM people"
    )
    own = types(db, "typed")
    command("dedupe", "--table", "typed", "--output-table", "persons")
    command("link", "--table", "typed", "--right-table", "typed", "--output-table", "links")
    assert types(db, "persons")[:-3] == own
    assert {(f"{hand}_{name}", *rest) for hand in ("left", "right") for name, *rest in own} < set(
        types(db, "links")
    )
    texts = "SELECT {} FROM {} WHERE {} IS NOT NULL ORDER BY 1".format
    plain, left = (", ".join(f"{hand}{name}::text" for name, *_ in own) for hand in ("", "left_"))
    assert db.sql(texts(plain, "persons", "id")) == db.sql(texts(plain, "typed", "id"))
    assert db.sql(texts(left, "links", "left_id")) == db.sql(texts(plain, "typed", "name"))


def test_files_and_tables_mix(db, command, tmp_path):
    wanted = {
        "name": ["マリー・キュリー"],
        "seen": pa.array([0], pa.date32()),
        "raw": [b"\0"],
        "sure": [True],
    }
    write_table(pa.table(wanted), tmp_path / "wanted.parquet")
    command("link", "wanted.parquet", "--right-table", "people", "--output-table", "links")
    [(seen, raw, sure, found)] = db.sql("SELECT left_seen::text, left_raw, left_sure, right_id FROM links")
    assert (seen, raw, sure) == ("1970-01-01", b"\0", True) and found in ("007", "08")
    command("link", "--table", "people", "wanted.parquet", "-o", "links.csv")
    assert read_table(tmp_path / "links.csv")["left_id"].to_pylist() == ["007", "08"]


def test_customers_are_screened_in_pieces_against_a_table(db, command, monkeypatch):
    for module in (duckdb_session, postgres_session):
        monkeypatch.setattr(module, "ROWS_PER_PIECE", 1)
    db.sql("CREATE TABLE listed AS SELECT 'X-1' AS id, 'CURIE, Marie' AS name, '7 Nov 1867' AS born")
    command(
        "screen",
        "--table",
        "people",
        "--right-table",
        "listed",
        "--evidence",
        "born",
        "--output-table",
        "alerts",
    )
    assert db.sql("SELECT left_row, left_id, right_id FROM alerts") == [(0, "007", "X-1"), (1, "08", "X-1")]
    with pytest.raises(te.InputError, match=r"nowhere\.csv"):
        command("screen", "--table", "people", "nowhere.csv", "--output-table", "alerts", "--replace")
    assert db.sql("SELECT count(*) FROM alerts") == [(2,)]


def test_a_table_is_replaced_only_when_asked_and_only_by_a_whole_result(db, command):
    db.sql("CREATE TABLE persons AS SELECT 1 AS kept")
    with pytest.raises(te.InputError, match=r'"persons" exists.*--replace'):
        command("dedupe", "--table", "nowhere", "--output-table", "persons")
    with pytest.raises(te.InputError, match='no column "died"'):
        command(
            "dedupe", "--table", "people", "--must-agree", "died", "--output-table", "persons", "--replace"
        )
    # The golden records fail when the table has been written, but not yet committed.
    with pytest.MonkeyPatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(te, "golden_records", lambda _: 1 / 0, raising=False)
        command("dedupe", "--table", "people", "--output-table", "persons", "--replace", "--golden", "g.csv")
    assert (db.sql("SELECT * FROM persons"), tables(db)) == ([(1,)], ["people", "persons"])
    command("dedupe", "--query", "SELECT name FROM people, persons", "--output-table", "persons", "--replace")
    assert db.sql("SELECT count(DISTINCT person_id) FROM persons") == [(2,)]


def test_names_of_tables_and_columns_stay_text(db, command):
    odd, quoted = 'a"; DROP TABLE people; --%s', '"a""; DROP TABLE people; --%s"'
    db.sql(f'CREATE SCHEMA "My s"; CREATE VIEW {quoted} AS SELECT name AS {quoted} FROM people')
    command("dedupe", "--table", odd, "--name", odd, "--output-table", f"My s.{odd}")
    assert db.sql(f'SELECT count({quoted}), (SELECT count(*) FROM people) FROM "My s".{quoted}') == [(2, 3)]


def test_an_empty_table_gives_an_empty_one_and_a_column_of_the_results_name_is_kept(db, command):
    query = "SELECT name, born AS score FROM people WHERE false"
    command("dedupe", "--query", query, "--output-table", "persons")
    command("link", "--query", query, "--right-table", "people", "--output-table", "links")
    assert [name for name, *_ in types(db, "persons")] == [
        "name",
        "input_score",
        "person_id",
        "canonical_name",
        "score",
    ]
    assert db.sql("SELECT * FROM persons") == db.sql("SELECT * FROM links") == []


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--table", "nowhere"], "nowhere.* does not exist"),
        (["--table", "people", "--name", "who"], 'the table "people" has no column "who"'),
        (["--table", "people", "--name", "born"], "not text"),
        (["--table", " "], "is empty"),
        (["--query", "DELETE FROM people"], "one SELECT|syntax error"),
        (["--table", "people", "--output-table", "nowhere.persons"], "cannot write the table.*nowhere"),
    ],
)
def test_bad_input_is_refused_with_its_cause(db, command, arguments, cause):
    with pytest.raises(te.InputError, match=cause):
        command("dedupe", *arguments)
    assert (tables(db), db.sql("SELECT count(*) FROM people")) == (["people"], [(3,)])


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("dedupe", "Missing argument 'FILE'"),
        ("link a.csv", "Missing argument 'RIGHT'"),
        ("screen --table t --db a.duckdb", "Missing argument 'LIST"),
        ("dedupe --table t", "with --db"),
        ("dedupe a.csv --db a.duckdb", "--db needs"),
        ("dedupe a.csv --table t --db a.duckdb", "one file too many"),
        ("dedupe --table t --query q --db a.duckdb", "only one of --table and --query"),
        ("dedupe --table t --output-table T --replace --db a.duckdb", "it is an input"),
        ("dedupe --table t --output-table u -o u.csv --db a.duckdb", "only one of -o"),
        ("dedupe a.csv --replace", "needs --output-table"),
    ],
)
def test_options_that_do_not_go_together_are_refused(line, cause):
    result = CliRunner().invoke(cli, line.split())
    assert result.exit_code == 2 and cause in result.output


def test_a_missing_file_is_not_made_and_a_store_in_the_environment_is_left_alone(run, tmp_path, monkeypatch):
    monkeypatch.setenv("TRANSLIT_ER_DB", "a.duckdb")
    assert "there is no file a.duckdb" in run("dedupe", "--table", "t", "--output-table", "u").stderr
    assert run("dedupe", "-", input="name\nAda Berg\n").returncode == 0
    assert not list(tmp_path.iterdir())
