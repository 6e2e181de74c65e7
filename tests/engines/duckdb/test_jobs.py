"""translit_dedupe and translit_link."""

import warnings

import duckdb
import pyarrow.parquet as pq
import pytest

import translit_er as te
from tests.engines.duckdb.support import OFFLINE, in_shell, rows, shell_rows, value
from tests.jobs import awkward, resolvers_links, resolvers_persons
from translit_er.engines.duckdb.install import install
from translit_er.kernel.model import shipped_model

pytestmark = pytest.mark.filterwarnings("ignore::translit_er.InputWarning")

LEFT, RIGHT = awkward(1), awkward(2)
PERSONS = "SELECT id, person_id, canonical_name, score FROM translit_dedupe"
LINKS = "SELECT left_id, right_id, score FROM translit_link"
PAIR = "VALUES (1, 'Marie Curie'), (2, 'Мария Кюри')"


@pytest.fixture
def con(con):
    for name, table in {"l": LEFT, "r": RIGHT}.items():
        con.register("given", table)
        con.execute(f"CREATE TABLE {name} AS FROM given")
    return con


def ids(con, call):
    return [person for (person,) in rows(con, f"SELECT person_id FROM translit_dedupe({call})")]


@pytest.mark.parametrize(("must_agree", "threshold"), [([], 0.8), (["born"], 0.8), (["born", "place"], 0.5)])
def test_the_persons_and_links_are_the_resolvers(con, must_agree, threshold):
    options = f"must_agree := {must_agree}, threshold := {threshold}"
    assert rows(con, f"{PERSONS}('l', {options})") == resolvers_persons(
        LEFT, threshold, must_agree=must_agree
    )
    for limit in (1, 3):
        expected = resolvers_links(LEFT, RIGHT, threshold, limit=limit, must_agree=must_agree)
        assert rows(con, f"{LINKS}('l', 'r', max_links := {limit}, {options})") == expected != []


def test_evidence_is_weighed_as_the_resolver_does(con):
    given, evidence = "evidence := ['born:date', 'place']", {"born": "date", "place": None}
    assert rows(con, f"{PERSONS}('l', {given})") == resolvers_persons(LEFT, evidence=evidence)
    assert rows(con, f"{LINKS}('l', 'r', {given})") == resolvers_links(LEFT, RIGHT, evidence=evidence)


def test_threads_and_the_order_of_work_change_nothing(con):
    expected = rows(con, f"{PERSONS}('l', must_agree := 'born')")
    for setting in ("threads = 1", "threads = 5", "preserve_insertion_order = false"):
        con.execute(f"SET {setting}")
        assert rows(con, f"{PERSONS}('l', must_agree := ['born'])") == expected


@pytest.mark.parametrize(
    "values",
    [
        "DATE '1931-03-02', DATE '1931-03-02', NULL, DATE '1931-03-03'",
        "1931.0::DOUBLE, 1931, 'nan', 1932",
        "TIMESTAMPTZ '1931-03-02 00:00:00', '1931-03-02', NULL, '1931-03-02 00:00:01'",
        "'1931', '1931-03-02', '', '1932'",
    ],
)
def test_values_of_any_type_agree_by_their_meaning(con, values):
    con.execute(
        f"SET TimeZone = 'Asia/Tokyo'; CREATE VIEW v AS SELECT 'Ada Berg' AS name, unnest([{values}]) born"
    )
    first, second, missing, other = ids(con, "'v', must_agree := ['born']")
    assert first == second != other
    assert missing in (first, other)


@pytest.mark.parametrize("kind", ["TEMP TABLE", "TEMP VIEW", "VIEW"])
def test_it_sees_what_the_caller_sees(con, kind):
    con.execute(f"BEGIN; CREATE {kind} t AS FROM ({PAIR}) v(id, name)")
    assert ids(con, "'t'") == [1, 1]
    assert len(rows(con, f"{LINKS}('t', 't', max_links := 2)")) == 4


def test_the_columns_come_through_with_their_types(con):
    con.execute("CREATE TABLE t AS SELECT 'Ada Berg' AS name, 1.50 AS price, [uuid()] AS keys")
    described = "SELECT column_name, column_type FROM (DESCRIBE FROM {})".format
    own = rows(con, described("t"))
    added = [("person_id", "BIGINT"), ("canonical_name", "VARCHAR"), ("score", "DOUBLE")]
    assert rows(con, described("translit_dedupe('t')")) == own + added
    both = [(f"{hand}_{name}", kind) for hand in ("left", "right") for name, kind in own]
    assert rows(con, described("translit_link('t', 't')")) == both + added[-1:]


def test_names_of_tables_and_columns_stay_text(con):
    odd, quoted = "a'); DROP TABLE l; --%s\"", '"a\'); DROP TABLE l; --%s"""'
    con.execute(f'CREATE SCHEMA "it\'s"; CREATE TABLE "it\'s".t AS FROM ({PAIR}) v("limit", {quoted})')
    call = "'\"it''s\".t', name := '{}'".format(odd.replace("'", "''"))
    assert ids(con, call) == [1, 1]
    assert ids(con, f"{call}, must_agree := ['LIMIT']") == [1, 2]
    assert value(con, "SELECT count(*) FROM l") == len(LEFT)


def test_an_empty_table_gives_no_rows(con):
    con.execute("CREATE VIEW e AS FROM l LIMIT 0")
    for query in (f"{PERSONS}('e', must_agree := ['born'])", f"{LINKS}('e', 'l')", f"{LINKS}('l', 'e')"):
        assert rows(con, query) == []


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        ("dedupe('nowhere')", "nowhere does not exist"),
        ("dedupe('l', name := 'who')", '"who" not found'),
        ("dedupe('l', must_agree := ['died'])", '"died" not found'),
        ("link('l', 'r', right_name := 'who')", '"who" not found'),
        ("dedupe('l', name := 'id')", 'the column "id" holds BIGINT, not text'),
        ("dedupe('l', threshold := 80)", "threshold must be above 0 and at most 1"),
        ("link('l', 'r', threshold := NULL)", "threshold must be above 0 and at most 1"),
        ("link('l', 'r', max_links := 0)", "at least 1"),
        ("dedupe('l', date_order := 'myd')", "one of dmy, mdy, ymd"),
        ("dedupe('scored')", 'already has a column "Score"'),
        (
            "dedupe('days', must_agree := ['born'])",
            r'"02/03/1931", which could be 1931-03-02 \(dmy\) or.*date_order',
        ),
    ],
)
def test_bad_input_is_refused_with_its_cause(con, call, cause):
    con.execute("CREATE VIEW scored AS SELECT name, 1 AS Score FROM l")
    con.execute("CREATE VIEW days AS SELECT 'Ada Berg' AS name, unnest(['02/03/1931', '1931-02-03']) AS born")
    with pytest.raises(duckdb.Error, match=cause):
        rows(con, f"FROM translit_{call}")
    assert ids(con, "'days', must_agree := ['born'], date_order := 'mdy'") == [1, 1]


def test_what_was_set_aside_is_warned_of_once(con):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        rows(con, f"{PERSONS}('l', must_agree := ['born'])")
    told = [str(each.message) for each in caught if issubclass(each.category, te.InputWarning)]
    for cause in ("1 name of over 512 characters", "1 placeholder", "the model lacks", '"1900-01-01"'):
        assert sum(cause in message for message in told) == 1, told


def test_every_script_of_the_model_is_known_to_the_job(con):
    con.execute(
        "CREATE VIEW v AS SELECT unnest(['నరేంద్ర మోదీ', 'ተስፋዬ', 'မောင်', '张伟', 'ミハイル', '김재호']) AS name"
    )
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert len(ids(con, "'v'")) == 6


def test_a_read_only_file_works_and_a_cursor_can_get_the_macros(connect, tmp_path):
    with duckdb.connect(file := tmp_path / "a.duckdb") as plain:
        plain.execute(f"CREATE TABLE t AS FROM ({PAIR}) v(id, name)")
    te.duckdb.register(cursor := connect(file, read_only=True).cursor())
    assert ids(cursor, "'t'") == [1, 1]


def test_register_keeps_every_row_of_a_result_that_is_being_read():
    query = "SELECT range AS \"a b\", [range::VARCHAR], DATE '1931-03-02', NULL::DOUBLE FROM range(5000)"
    with duckdb.connect(config=OFFLINE) as con:
        expected, first = rows(con, query), con.execute(query).fetchone()
        te.duckdb.register(con)
        assert [first, *con.fetchall()] == expected
        assert con.description[0][0] == "a b"


def test_the_shell_needs_no_python_and_writes_nothing_to_its_file(shell, tmp_path):
    install(shipped_model(), shell)
    with duckdb.connect(file := tmp_path / "a.duckdb") as plain:
        plain.from_arrow(LEFT).create("l")
    pq.write_table(RIGHT, other := tmp_path / "r.parquet")
    before = file.read_bytes()
    for flags in ([], ["-readonly"]):
        start = f"SET search_path = 'main,translit_jobs'; CREATE TEMP VIEW r AS FROM '{other}';"
        persons = shell_rows(shell, f"{start} {PERSONS}('l', must_agree := ['born'])", *flags, file)
        assert [tuple(row.values()) for row in persons] == resolvers_persons(LEFT, must_agree=["born"])
        links = shell_rows(shell, f"{start} {LINKS}('l', 'r')", *flags, file)
        assert [tuple(row.values()) for row in links] == resolvers_links(LEFT, RIGHT)
    assert file.read_bytes() == before

    call = f"LOAD translit_er; FROM translit_jobs.translit_dedupe('{other}'"
    assert "translit-er sql" in in_shell(shell, f"{call}, evidence := ['born'])").stderr
    assert "warning: left 1 placeholder" in in_shell(shell, f"{call})").stderr


def test_the_functions_behind_the_macros_check_what_they_are_given():
    call = "SELECT _translit_dedupe({}, 0.8, {}, [], '', 1).found[1].person_id FROM range(3)".format
    with te.duckdb.connect(config=OFFLINE) as con:
        row = "{{'place': {}, 'cells': {}}}".format
        assert rows(con, call(f"[{row(0, ['Ada Berg', '1'])}]", "['born']")) == [(1,)] * 3
        for given in [
            (f"[{row(0, ['Ada Berg'])}]", "['born']"),
            (f"[{row(0, 'NULL')}]", "[]"),
            (f"[{row(0, ['Ada Berg', '1'])}]", "[NULL]"),
            (f"[{row(1, ['Ada Berg'])}]", "[]"),
            (f"[{row(0, ['Ada Berg'])}, {row(0, ['Ada Berg'])}]", "[]"),
            ("[NULL]", "[]"),
        ]:
            with pytest.raises(duckdb.InvalidInputException, match="translit_dedupe"):
                rows(con, call(*given))
