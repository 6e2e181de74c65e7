"""Both routes give Python's results."""

from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import product

import duckdb
import pyarrow as pa
import pytest

import translit_er as te
from tests.engines.duckdb.support import FIGURES, LONGEST, ODD, rows, value
from translit_er.kernel import batch, scalar
from translit_er.kernel.model import shipped_model

NAMES = [*FIGURES, *ODD, None]
CALLS = [
    "translit_sim({a}, {b})",
    "translit_match({a}, {b})",
    "translit_match({a}, {b}, 0.3)",
    "translit_weight({a}, {b})",
    "translit_distance({a}, {b})",
    "translit_explain({a}, {b})",
    "translit_keys({a})",
]


@cache
def in_python(a, b):
    model = shipped_model()
    keys = None if a is None else batch.keys(model, a).values.tolist()
    if a is None or b is None:
        return None, None, None, None, None, None, keys
    score, measures = te.sim(a, b), (te.weight(a, b), te.distance(a, b))
    return score, score >= 0.8, score >= 0.3, *measures, scalar.explain(model, a, b), keys


def assert_like_python(con, source, count, a="a", b="b"):
    calls = ", ".join(CALLS).format(a=a, b=b)
    found = rows(con, f"SELECT {a}, {b}, {calls} FROM {source}")
    assert len(found) == count
    for left, right, *results in found:
        assert tuple(results) == in_python(left, right), (left, right)


def pairs_table(pairs):
    a, b = zip(*pairs, strict=True)
    return pa.table({"a": pa.array(a, pa.string()), "b": pa.array(b, pa.string()), "n": range(len(a))})


PAIRS = pairs_table([*product(NAMES, NAMES), *product(NAMES[::4], NAMES)])


@pytest.mark.parametrize("large_buffers", [False, True])
def test_every_function_agrees_with_python_over_several_chunks(con, large_buffers):
    assert len(PAIRS) > 2048
    con.execute(f"SET arrow_large_buffer_size = {large_buffers}")
    con.register("pairs", PAIRS)
    assert_like_python(con, "pairs", len(PAIRS))


def test_the_longest_names_agree_with_python(con):
    con.register("pairs", pairs_table(product(LONGEST, ["Ivan", *LONGEST])))
    assert_like_python(con, "pairs", 6)


@pytest.mark.parametrize("constant", ["'Angela Merkel'", "'Kim'", "''", "NULL::VARCHAR"])
def test_constants_agree_with_python(con, constant):
    con.register("names", pa.table({"name": NAMES}))
    assert_like_python(con, "names", len(NAMES), "name", constant)
    assert_like_python(con, "names", len(NAMES), constant, "name")
    assert_like_python(con, "range(3)", 3, constant, "'Ангела Меркель'")


def test_dictionaries_agree_with_python(con):
    part = PAIRS.slice(1500, 600)
    con.register("encoded", pa.table({side: part[side].dictionary_encode() for side in "ab"}))
    assert_like_python(con, "encoded", len(part))


def test_stored_and_joined_vectors_agree_with_python(connect, tmp_path):
    con = connect(tmp_path / "names.duckdb")
    con.register("pairs", PAIRS.slice(1500, 600))
    con.execute("CREATE TABLE stored AS FROM pairs; CHECKPOINT")
    assert_like_python(con, "stored", 600)
    con.register("names", pa.table({"name": NAMES[-12:]}))
    assert_like_python(con, "names l, names r", 144, "l.name", "r.name")


def test_slices_agree_with_python(con):
    con.register("pairs", PAIRS.slice(3))
    assert_like_python(con, "pairs WHERE n % 7 = 3", len(range(3, len(PAIRS), 7)))
    found = rows(con, "SELECT a, CASE WHEN n % 5 = 0 THEN translit_keys(a) END, n FROM pairs")
    assert all(keys == (None if n % 5 else in_python(a, None)[-1]) for a, keys, n in found)


def test_a_chunk_of_nothing_but_null_gives_null(con):
    con.register("pairs", pairs_table([(None, "Ivan")] * 5))
    assert_like_python(con, "pairs", 5)


def test_more_names_than_are_remembered_keep_their_own_scores(con):
    names = [f"{a.split()[0]} {b.split()[-1]}" for a, b in product(FIGURES, FIGURES[:15])] * 2
    con.register("names", pa.table({"name": names}))
    found = rows(con, "SELECT translit_sim(name, 'Angela Merkel') FROM names")
    assert [score for (score,) in found] == te.sim(names, "Angela Merkel").to_pylist()


def test_the_threshold_is_inclusive_and_may_vary_by_row(con):
    score = te.sim("Ελύτης", "Elytis")
    con.register("limits", pa.table({"threshold": [0, score, score + 1e-12, None, 1]}))
    found = rows(con, "SELECT translit_match('Ελύτης', 'Elytis', threshold) FROM limits")
    assert found == [(True,), (True,), (False,), (None,), (False,)]


@pytest.mark.parametrize("threshold", ["80", "1.0001", "-0.1", "'nan'::DOUBLE", "'inf'::DOUBLE"])
def test_a_threshold_out_of_range_is_an_error_unless_a_name_is_null(con, threshold):
    query = "SELECT {} FROM (VALUES ('Kim', 0.5), ({}, {})) t(name, threshold)"
    call = "translit_match(name, 'Kim', threshold)"
    for refused in (f"SELECT translit_match('Kim', 'Kim', {threshold})", query.format(call, "''", threshold)):
        with pytest.raises(duckdb.InvalidInputException, match="match: the threshold must be from 0 to 1"):
            rows(con, refused)
    assert rows(con, query.format(call, "NULL", threshold)) == [(True,), (None,)]
    assert rows(con, query.format(f"TRY({call})", "'Kim'", threshold)) == [(True,), (None,)]


@pytest.mark.parametrize("call", CALLS)
def test_an_over_long_name_is_a_clear_error_that_try_turns_into_null(con, call):
    query = "SELECT {} FROM (VALUES ('Ivan'), (repeat('я', {}))) t(name)"
    function, call = call.partition("(")[0], call.format(a="name", b="'Ivan'")
    for length in (513, 100_000):
        with pytest.raises(duckdb.InvalidInputException, match=f"{function}: the name is longer than 512"):
            rows(con, query.format(call, length))
        found = rows(con, query.format(f"TRY({call})", length))
        assert [result is None for (result,) in found] == [False, True]


def test_null_comes_before_the_length_limit(con):
    con.register("pairs", pairs_table([("a" * 600, None), (None, "a" * 600)]))
    assert rows(con, "SELECT translit_sim(a, b) FROM pairs") == [(None,), (None,)]


def test_the_explanation_is_json_to_duckdb(con):
    score = value(con, "SELECT (translit_explain('Ελύτης', 'Elytis') ->> 'score')::DOUBLE")
    assert score == pytest.approx(te.sim("Ελύτης", "Elytis"), abs=1e-5)


def test_threads_and_cursors_do_not_disturb_each_other(con):
    expected = te.sim(PAIRS["a"], PAIRS["b"]).to_pylist()
    con.execute("SET threads = 4")
    # DuckDB hands each batch of an Arrow table to the next free thread.
    batched = pa.Table.from_batches(PAIRS.to_batches(100))

    def scores(_):
        with con.cursor() as cursor:
            cursor.register("pairs", batched)
            return [score for (score,) in rows(cursor, "SELECT translit_sim(a, b) FROM pairs ORDER BY n")]

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(scores, range(4))) == [expected] * 4


def test_sql_gets_the_documented_functions_and_nothing_else(con):
    query = "SELECT function_name, parameter_types, return_type FROM duckdb_functions()"
    pair = ["VARCHAR", "VARCHAR"]
    ours = "function_name LIKE '%translit%' AND NOT starts_with(function_name, '_translit_')"
    assert sorted(rows(con, f"{query} WHERE {ours}")) == [
        ("translit_dedupe", [None] * 6, None),
        ("translit_distance", pair, "DOUBLE"),
        ("translit_explain", pair, "VARCHAR"),
        ("translit_keys", ["VARCHAR"], "BIGINT[]"),
        ("translit_link", [None] * 9, None),
        ("translit_match", pair, "BOOLEAN"),
        ("translit_match", [*pair, "DOUBLE"], "BOOLEAN"),
        ("translit_model", [], "VARCHAR"),
        ("translit_sim", pair, "DOUBLE"),
        ("translit_weight", pair, "DOUBLE"),
    ]
