import json

import duckdb
import pyarrow as pa
import pytest

import translit_er as te
from translit_er.columns.query_rows import query_rows
from translit_er.io import cells

LARGEST = str(2**128 - 1)
VALUES = [
    (LARGEST, "UHUGEINT"),
    (str(-(2**127)), "HUGEINT"),
    ("09:30:00+05:30", "TIMETZ"),
    ("00101", "BIT"),
    (str(-(10**50)), "BIGNUM"),
    ("3000000:00:00", "INTERVAL"),
    ("1 year 2 days 00:00:03", "INTERVAL"),
    ("infinity", "DATE"),
    ("-infinity", "TIMESTAMPTZ"),
]


@pytest.fixture(scope="module")
def database():
    with duckdb.connect() as connection:
        yield connection


@pytest.mark.parametrize(("text", "kind"), VALUES)
def test_a_value_is_written_as_duckdb_shows_it_at_any_depth(database, text, kind):
    nested = f"""[x, NULL], {{'a "b"': [x]::{kind}[1], n: 1}}, MAP {{1: x}}, union_value(a := x)"""
    rows = query_rows(database, f"SELECT x, {nested} FROM (SELECT '{text}'::{kind} AS x)")
    alone, *others = (cells.for_csv(column.chunk(0))[0] for column in rows.columns)
    assert alone == text
    assert list(map(json.loads, others)) == [
        [text, None],
        {'a "b"': [text], "n": 1},
        {"1": text},
        {"a": text},
    ]


def test_what_fits_keeps_its_type_its_heading_and_its_order(database):
    query = (
        "SELECT sum(i) AS n, [i::UHUGEINT] AS n, to_days(1) AS t FROM range(5000) r(i) GROUP BY i ORDER BY -i"
    )
    rows = query_rows(database, query)
    assert rows.column_names == ["n", "n", "t"]
    assert rows[0].to_pylist() == list(range(5000))[::-1] and rows[1][0].as_py() == [4999]
    assert rows[2].type == pa.month_day_nano_interval()


def test_a_statement_runs_once(database):
    assert query_rows(database, "CREATE TABLE t (n UHUGEINT); CREATE SEQUENCE s") is None
    assert query_rows(database, f"INSERT INTO t VALUES ({LARGEST}) RETURNING n")["n"].to_pylist() == [LARGEST]
    assert query_rows(database, "SELECT nextval('s')::HUGEINT AS n FROM t")["n"].to_pylist() == [1]
    assert query_rows(database, "SELECT nextval('s') AS Count")["Count"].to_pylist() == [2]


def test_a_row_without_names_keeps_its_values(database):
    assert list(query_rows(database, "SELECT row(1, '01'::BIT)")[0][0].as_py().values()) == [1, "01"]


def test_a_variant_is_json(database):
    assert json.loads(query_rows(database, "SELECT {a: 1}::VARIANT")[0][0].as_py()) == {"a": 1}


def test_the_command_and_a_stores_query_give_the_value(run):
    query = f"SELECT 'Anna Berg' AS name, {LARGEST}::UHUGEINT AS n, current_setting('TimeZone') AS zone"
    assert run("sql", query).stdout.endswith(f"Anna Berg,{LARGEST},UTC\n")
    with te.PersonStore(":memory:") as store:
        store.ingest(query=query)
        assert store.export().select(["n", "zone"]).to_pylist() == [{"n": LARGEST, "zone": "UTC"}]
