import json
import random
from itertools import product

import pyarrow as pa
import pytest
from psycopg import errors

import translit_er as te
from tests.engines.postgres.queries import (
    JUNK,
    LONGEST,
    PARALLEL,
    SPELLINGS,
    TOO_LONG,
    add,
    plan,
    rows,
    value,
)
from translit_er.compare.explanation import explanation_from_json
from translit_er.kernel import batch
from translit_er.kernel.model import shipped_model

PAIR_FUNCTIONS = [
    "translit_sim",
    "translit_match",
    "translit_weight",
    "translit_distance",
    "translit_explain",
]


def keys_in_python(names):
    return batch.keys(shipped_model(), pa.array(names)).as_lists().to_pylist()


def test_every_function_gives_what_python_gives(db):
    names = SPELLINGS + JUNK
    pairs = [*product(names, names), *zip(LONGEST, ["Kim", "Ким"], strict=True)]
    found = rows(
        db,
        "SELECT translit_sim(a, b), translit_match(a, b), translit_match(a, b, 0.1), translit_distance(a, b),"
        " translit_weight(a, b), translit_explain(a, b)::text"
        " FROM unnest(%s::text[], %s::text[]) AS pairs (a, b)",
        *map(list, zip(*pairs, strict=True)),
    )
    for (a, b), (*numbers, explanation) in zip(pairs, found, strict=True):
        score = te.sim(a, b)
        assert numbers == [score, score >= 0.8, score >= 0.1, te.distance(a, b), te.weight(a, b)], (a, b)
        assert explanation_from_json(explanation) == te.explain(a, b)
    names += LONGEST
    keys = rows(db, "SELECT translit_keys(name) FROM unnest(%s::text[]) AS name", names)
    assert [each for (each,) in keys] == keys_in_python(names)


def test_random_text_scores_as_in_python(db):
    generator = random.Random(0)
    alphabet = [*"".join(SPELLINGS + JUNK), *"\x01\x7f\ufdfa\ufeff\U0010ffff,-  "]
    a, b = (
        ["".join(generator.choices(alphabet, k=generator.choice([1, 3, 12, 40, 512]))) for _ in range(150)]
        for _ in range(2)
    )
    found = rows(
        db,
        "SELECT translit_sim(a, b), translit_explain(a, b)::jsonb -> 'score', a %%~ a"
        " FROM unnest(%s::text[], %s::text[]) AS pairs (a, b)",
        a,
        b,
    )
    assert [score for score, _, _ in found] == list(map(te.sim, a, b))
    assert [explained for _, explained, _ in found] == pytest.approx(list(map(te.sim, a, b)), abs=1e-3)
    assert [itself for _, _, itself in found] == [te.sim(name, name) == 1 for name in a]


def test_a_constant_on_either_side_scores_as_a_column_does(db):
    names = [name for name in SPELLINGS + JUNK + LONGEST for _ in range(2)]
    add(db, "people", names)
    found = rows(
        db, "SELECT translit_sim(name, 'Меркель'), translit_sim('Меркель', name) FROM people ORDER BY id"
    )
    assert found == [(te.sim(name, "Меркель"),) * 2 for name in names]


def test_compressed_and_out_of_line_names_are_read(db):
    db.execute("CREATE TABLE stored (name text, padding text) WITH (toast_tuple_target = 128)")
    names = ["𠮷" * 512, "".join(map(chr, random.Random(0).sample(range(0x20000, 0x2A000), 512)))]
    db.execute("INSERT INTO stored SELECT unnest(%s::text[]), 'x'", [names])
    assert value(db, "SELECT pg_relation_size(reltoastrelid) FROM pg_class WHERE relname = 'stored'") > 0
    assert value(db, "SELECT count(pg_column_compression(name)) FROM stored") > 0
    assert [keys for (keys,) in rows(db, "SELECT translit_keys(name) FROM stored")] == keys_in_python(names)


def test_null_gives_null(db):
    calls = [f"{function}({pair})" for function in PAIR_FUNCTIONS for pair in ("NULL, 'a'", "'a', NULL")]
    calls += ["translit_match('a', 'a', NULL)", "translit_keys(NULL)", "'a' %~ NULL"]
    assert rows(db, f"SELECT {', '.join(calls)}") == [(None,) * len(calls)]


def test_an_over_long_name_is_a_clear_error(db):
    calls = [f"{function}({pair})" for function in PAIR_FUNCTIONS for pair in ("%s, 'a'", "'a', %s")]
    for call, name in product([*calls, "translit_keys(%s)"], TOO_LONG):
        with pytest.raises(errors.ProgramLimitExceeded, match="longer than 512 characters"):
            value(db, f"SELECT {call}", name)


def test_a_threshold_out_of_range_is_an_error_unless_a_name_is_null(db):
    for threshold in (80, 1.0001, -0.1, float("nan"), float("inf")):
        with pytest.raises(errors.InvalidParameterValue, match="the threshold must be from 0 to 1"):
            value(db, "SELECT translit_match('Kim', 'Kim', %s)", threshold)
        with pytest.raises(errors.InvalidParameterValue):
            db.execute(f"SET translit_er.threshold = '{threshold}'")
        assert value(db, "SELECT translit_match(NULL, 'Kim', %s)", threshold) is None
    assert value(db, "SELECT translit_match('Kim', 'Merkel', 0) AND translit_match('Kim', 'Kim', 1)")


def test_the_functions_are_declared_immutable_and_the_operator_is_not(db):
    declared = rows(
        db,
        "SELECT DISTINCT provolatile, proisstrict, proparallel, procost > 100"
        " FROM pg_proc WHERE proname = ANY(%s)",
        [*PAIR_FUNCTIONS, "translit_keys"],
    )
    assert declared == [("i", True, "s", True)]
    add(db, "people", SPELLINGS)
    db.execute("CREATE INDEX ON people (id) WHERE translit_match(name, 'Kim')")
    with pytest.raises(errors.InvalidObjectDefinition, match="IMMUTABLE"):
        db.execute("CREATE INDEX ON people (id) WHERE name %~ 'Kim'")


def test_parallel_workers_give_the_same_scores_and_see_the_threshold(db):
    add(db, "people", SPELLINGS)
    db.execute(f"{PARALLEL}; SET translit_er.threshold = 1")
    statement = "SELECT name, translit_sim(name, 'Angela Merkel'), name %~ 'Angela Merkel' FROM people"
    assert "Workers Launched" in plan(db, f"ANALYZE {statement}")
    scores = {name: te.sim(name, "Angela Merkel") for name in SPELLINGS}
    assert set(rows(db, statement)) == {(name, score, score == 1) for name, score in scores.items()}


def test_a_long_query_can_be_cancelled(db):
    db.execute("SET statement_timeout = 100")
    with pytest.raises(errors.QueryCanceled):
        value(
            db,
            "SELECT sum(translit_distance(%s, n || %s)) FROM generate_series(1, 10000) n",
            LONGEST[0],
            "аб " * 160,
        )
    db.execute("RESET statement_timeout")
    assert value(db, "SELECT translit_sim('Kim', 'KIM')") == 1


@pytest.mark.parametrize("encoding", ["UTF8", "WIN1251"])
def test_memory_does_not_grow_with_the_rows(new_db, encoding):
    db = new_db(encoding)
    db.execute(
        "CREATE FUNCTION bytes_used() RETURNS numeric LANGUAGE sql"
        " AS 'SELECT sum(used_bytes) FROM pg_backend_memory_contexts'"
    )
    statement = """
        SELECT CASE WHEN n IN (500, 1000, 4000) THEN bytes_used() END, translit_sim(name, 'Kim'),
            length(translit_explain(name, 'Kim')::text), cardinality(translit_keys(name)), name %~ 'Kim'
        FROM (SELECT n, 'Ким ' || n AS name FROM (SELECT generate_series(1, 4000) n) numbers) names
    """
    _, early, late = (used for used, *_ in rows(db, statement) if used)
    assert late - early < 3000 * 8


@pytest.mark.parametrize(
    ("encoding", "name", "other"),
    [
        ("LATIN1", "Gerhard Schröder", "Gerhard Schroeder"),
        ("WIN1251", "Михаил Горбачёв", "Mikhail Gorbachev"),
        ("EUC_KR", "앙겔라 메르켈", "Angela Merkel"),
        ("SQL_ASCII", "Οδυσσέας Ελύτης", "Odysseas Elytis"),
    ],
)
def test_other_encodings_give_the_same_results(new_db, encoding, name, other):
    db = new_db(encoding)
    [(score, keys, explanation)] = db.execute(
        "SELECT translit_sim(%(a)s, %(b)s), translit_keys(%(a)s), translit_explain(%(a)s, %(b)s)::text",
        {"a": name, "b": other},
    )
    assert (score, [keys]) == (te.sim(name, other), keys_in_python([name]))
    assert explanation_from_json(explanation) == te.explain(name, other)
    assert value(db, "SELECT translit_sim(%s, 'a')", name[0] * 512) == te.sim(name[0] * 512, "a")
    with pytest.raises(errors.ProgramLimitExceeded):
        value(db, "SELECT translit_sim(%s, 'a')", name[0] * 513)


def test_a_letter_beyond_the_basic_plane_is_escaped_as_json_asks(new_db):
    name = "𠀋田"
    explanation = value(new_db("EUC_JIS_2004"), "SELECT translit_explain(%s, 'a')::text", name)
    assert json.loads(explanation)["a"] == te.explain(name, "a").a


@pytest.mark.parametrize(("encoding", "byte"), [("SQL_ASCII", "ff"), ("WIN1252", "81")])
def test_text_with_no_unicode_form_is_an_error_to_functions_and_no_match_to_the_operator(
    new_db, encoding, byte
):
    db, name = new_db(encoding), rf"E'Kim\x{byte}'"
    with pytest.raises(errors.CharacterNotInRepertoire, match="the name"):
        value(db, f"SELECT translit_sim({name}, 'Kim')")
    db.execute(f"CREATE TABLE people AS SELECT unnest(ARRAY['Kim', {name}, 'KIM']) AS name")
    db.execute("CREATE INDEX ON people USING gin (name translit_ops)")
    assert rows(db, "SELECT name %~ 'Kim' FROM people") == [(True,), (False,), (True,)]
