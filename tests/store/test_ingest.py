import datetime
import decimal
import random

import pyarrow as pa
import pytest

import translit_er as te
from tests.store.support import CONTENT, CURIE, EINSTEIN, GORBACHEV, groups, ids, names, sets
from translit_er.io.read import read_table


def test_new_names_meet_stored_persons_and_each_other(store, db):
    store.ingest(names(GORBACHEV[0], CURIE[0]))
    before = ids(store)
    run = store.ingest(names(*GORBACHEV[1:], *EINSTEIN))

    assert groups(store) == sets(GORBACHEV, CURIE[:1], EINSTEIN)
    assert before.items() <= ids(store).items()
    assert run.rows["outcome"].to_pylist() == ["known person"] * 2 + ["new person"] * 2
    assert run.rows["canonical_name"].to_pylist() == [GORBACHEV[0]] * 2 + [EINSTEIN[0]] * 2
    assert (run.summary["run_id"], run.summary["rows_added"], run.summary["persons_added"]) == (2, 4, 1)
    db.check()


def test_a_repeated_run_changes_nothing(store, db):
    batch = names(*GORBACHEV, GORBACHEV[0], None, "", None, "42")
    store.ingest(batch)
    before = db.contents()
    run = store.ingest(batch.take([7, 6, 5, 4, 3, 2, 1, 0]))

    assert db.contents() == before
    assert (run.summary["changed"], run.summary["rows_known"]) == (False, 8)
    assert store.export()["name"] == batch["name"]


def test_rows_without_a_usable_name_are_kept_each_as_a_person(store, db):
    with pytest.warns(te.LongNameWarning, match="rows 2 and 3"):
        run = store.ingest(names(None, "?", "a" * 5000, "a" * 5000, "Marie\0Curie"))

    assert run.summary["rows_without_name"] == 4
    assert store.export()["name"].to_pylist() == [None, "?", "a" * 5000, "a" * 5000, "Marie\0Curie"]
    assert len(store.export()["person_id"].unique()) == 5
    db.check()


def test_an_empty_batch_makes_an_empty_store(store):
    store.ingest(names())
    assert (len(store.export()), len(store.search("Marie Curie")), len(store.review())) == (0, 0, 0)


def test_the_order_of_the_rows_does_not_matter(new_db):
    everyone, results = [*GORBACHEV, *CURIE, *EINSTEIN], []
    for seed in range(2):
        with te.PersonStore(new_db().location, threads=seed + 1) as store:
            store.ingest(names(*random.Random(seed).sample(everyone, len(everyone))))
            results.append(ids(store))
    assert results[0] == results[1]


def test_export_gives_back_values_and_types(store):
    columns = {
        "id": ["007", ""],
        'a "b"; DROP TABLE names; %s': ["=1+1", "\\N\t\n\0"],
        "Name": [1, None],
        "weight": [0.1, float("inf")],
        "ok": [True, False],
        "day": [datetime.date(1867, 11, 7), None],
        "at": pa.array([1, 2], pa.timestamp("ns", "Europe/Riga")),
        "time": [datetime.time(1, 2, 3, 4), None],
        "span": [datetime.timedelta(seconds=90), None],
        "sum": [decimal.Decimal("1.50"), None],
        "photo": [b"\xff\x00", b""],
        "nothing": [None, None],
    }
    store.ingest(batch := names(*CURIE, **columns))
    exported = store.export().drop_columns(["person_id", "canonical_name"])
    assert exported.schema == batch.schema
    assert exported == batch


def test_columns_may_differ_from_run_to_run(store):
    store.ingest(names(CURIE[0], born=[1867], tags=[["a", "b"]]))
    store.ingest(names(CURIE[1], born=["about 1867"], city=["Paris"]))
    assert store.export().select(["born", "tags", "city"]).to_pydict() == {
        "born": ["1867", "about 1867"],
        "tags": ['["a", "b"]', None],
        "city": [None, "Paris"],
    }


def test_a_row_is_the_same_from_a_file_as_from_a_typed_table(store, tmp_path):
    store.ingest(names(*CURIE, born=[1867, None]))
    (tmp_path / "again.csv").write_text('born,name\n1867,Marie Curie\n,"Кюри, Мария"\n', encoding="utf-8")
    assert not store.ingest(read_table(tmp_path / "again.csv")).summary["changed"]


def test_must_agree_holds_across_runs_without_being_repeated(store, db):
    store.ingest(names("Marie Curie", born=[1867]), must_agree=["born"])
    store.ingest(names("Мария Кюри", "Marie Curie", born=["1867.0", "1950"]))
    first, same, namesake = store.export()["person_id"].to_pylist()
    assert first == same != namesake
    assert len(store.review()) == 0
    db.check()


def test_dates_agree_across_runs_in_any_spelling(store, db):
    store.ingest(names(CURIE[0], born=["1867"]), must_agree="born")
    store.ingest(names(CURIE[1], born=["11/07/1867"]), date_order="mdy")
    store.ingest(names("MARIE CURIE", "Marie Curie", born=["7 Nov 1867", "8 Nov 1867"]))
    year, slashed, worded, namesake = store.export()["person_id"].to_pylist()
    assert year == slashed == worded != namesake
    with pytest.raises(te.InputError, match="--date-order"):
        store.ingest(names(CURIE[1], born=["07/11/1867"]))
    with pytest.warns(te.InputWarning, match='"11396" is not of their kind'):
        store.ingest(names(CURIE[1], born=["11396"]))
    db.check()


def test_a_later_file_may_type_the_headings_differently(store):
    store.ingest(names(CURIE[0], key=[1], born=[1867]), must_agree="born", id="key")
    later = pa.table({"NAME": [CURIE[0]] * 2, "Key": [1, 2], "Born ": [1867, 1950]})
    assert store.ingest(later, id="Key").summary["rows_known"] == 1
    assert store.export().drop_columns("canonical_name").to_pydict() == {
        "name": [CURIE[0]] * 2,
        "key": [1, 2],
        "born": [1867, 1950],
        "person_id": [1, 2],
    }


def test_a_feed_may_lack_the_stores_must_agree_column(store):
    store.ingest(names(CURIE[0], born=[1867]), must_agree="born")
    with pytest.warns(te.InputWarning, match='no column "born", which must agree'):
        store.ingest(names(CURIE[1]))
    assert groups(store) == sets(CURIE)
    with pytest.raises(te.InputError, match='no column "born"'):
        store.ingest(names(CURIE[1]), must_agree="born")


def test_other_must_agree_columns_are_refused(store):
    store.ingest(names(*CURIE, born=[1867, 1867]))
    with pytest.raises(te.InputError, match="must-agree columns: none"):
        store.ingest(names(*CURIE, born=[1867, 1867]), must_agree="born")


def test_a_row_replaces_the_one_with_its_id(store, db):
    store.ingest(names(CURIE[0], EINSTEIN[0], key=[1, 2], city=["Paris", "Ulm"]), id="key")
    before = ids(store)
    run = store.ingest(names(CURIE[1], GORBACHEV[0], key=[1, 2], city=["Warsaw", "Moscow"]), id="key")

    assert (run.summary["rows_changed"], run.summary["rows_added"]) == (2, 0)
    assert store.export()["city"].to_pylist() == ["Warsaw", "Moscow"]
    assert ids(store)[CURIE[1]] == before[CURIE[0]]
    assert ids(store)[GORBACHEV[0]] not in before.values()
    assert len(store.search(EINSTEIN[0])) == 0
    db.check()


def test_a_corrected_birth_date_keeps_the_persons_id(store):
    store.ingest(names(CURIE[0], key=[1], born=[1876]), must_agree="born", id="key")
    before = ids(store)
    store.ingest(names(CURIE[0], key=[1], born=[1867]), id="key")
    assert ids(store) == before


def test_two_sources_may_use_one_id(store):
    store.ingest(names(CURIE[0], key=[1]), id="key", source="news")
    store.ingest(names(EINSTEIN[0], key=[1]), id="key", source="archive")
    assert store.export()["ingest_source"].to_pylist() == ["news", "archive"]


def test_naming_the_id_column_later_duplicates_nothing(store, db):
    store.ingest(batch := names(*CURIE, key=[1, 2]))
    store.ingest(batch, id="key")
    store.ingest(batch)
    assert db.sql("SELECT row_id FROM person_store.records ORDER BY record_id") == [("1",), ("2",)]


@pytest.mark.parametrize(
    ("batch", "options", "message"),
    [
        (pa.table({"who": ["a"]}), {}, 'no column "name". Its columns: who'),
        (pa.table({"name": [1]}), {}, "holds int64, not text"),
        (names("a", Person_ID=[1]), {}, 'column "Person_ID", which the store\'s export adds'),
        (names("a", x=[1]).append_column("x", [[2]]), {}, '2 columns named "x"'),
        (names("a", "b", key=[1, 1]), {"id": "key"}, "rows 0 and 1 have one id"),
        (names("a", "b", key=[1, None]), {"id": "key"}, "row 1 has no usable id"),
        (names("a"), {"table": "t"}, "exactly one"),
        (names("a"), {"margin": -1}, "margin"),
    ],
)
def test_bad_input_is_refused_before_a_file_is_made(tmp_path, batch, options, message):
    with te.PersonStore(tmp_path / "new.duckdb") as store, pytest.raises(te.InputError, match=message):
        store.ingest(batch, **options)
    assert list(tmp_path.iterdir()) == []


def test_rows_come_from_a_table_or_query_of_the_same_database(store, db):
    db.sql(
        """CREATE SCHEMA "In";
        CREATE TABLE "In"."new ""names"" %s" ("full name" text, n int, day date, ok bool);
        INSERT INTO "In"."new ""names"" %s"
            VALUES ('Marie Curie', 1, '1867-11-07', true), ('', NULL, NULL, NULL);
        CREATE TABLE "a.b" AS SELECT 'Кюри, Мария' AS "full name";
        CREATE TABLE names AS SELECT 'Albert Einstein' AS who"""
    )
    store.ingest(table='In.new "names" %s', name="full name")
    store.ingest(table="a.b", name="full name")
    store.ingest(query="""SELECT who AS "full name" FROM names WHERE who LIKE '%Ein%';""", name="full name")
    assert store.export().drop_columns("person_id").to_pydict() == {
        "full name": ["Marie Curie", "", "Кюри, Мария", "Albert Einstein"],
        "n": [1, None, None, None],
        "day": [datetime.date(1867, 11, 7), None, None, None],
        "ok": [True, None, None, None],
        "canonical_name": ["Marie Curie", None, "Marie Curie", "Albert Einstein"],
    }


def test_an_id_is_the_same_as_a_float_or_with_spaces(store):
    store.ingest(names(*CURIE, "Albert Einstein", id=["1", "2", "007"]), id="id")
    summary = store.ingest(names(*CURIE, "Albert Einstein", id=["1.0", " 2 ", "7"]), id="id").summary
    assert (summary["rows_changed"], summary["rows_added"]) == (2, 1)


def test_a_file_is_no_table(store, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "people.csv").write_text("name\nMarie Curie\n")
    store.ingest(names("Albert Einstein"))
    with pytest.raises(te.InputError, match=r"people\.csv"):
        store.ingest(table="people.csv")


@pytest.mark.parametrize(
    "source",
    [
        {"table": "t; DROP TABLE t"},
        {"query": "DELETE FROM t RETURNING name"},
        {"query": "TABLE t; DROP TABLE t"},
    ],
)
def test_a_source_is_only_read(store, db, source):
    db.sql("CREATE TABLE t AS SELECT 'Marie Curie' AS name")
    with pytest.raises(te.InputError):
        store.ingest(**source)
    assert db.sql("SELECT * FROM t") == [("Marie Curie",)]


def test_a_dry_run_shows_the_real_runs_result_and_changes_nothing(store, db):
    first = store.ingest(names(*CURIE), dry_run=True)
    assert db.contents() is None
    assert store.ingest(names(*CURIE)).rows == first.rows

    before = db.contents()
    dry = store.ingest(names(*GORBACHEV, "Мария Кюри"), dry_run=True)
    assert db.contents() == before
    real = store.ingest(names(*GORBACHEV, "Мария Кюри"))
    assert dry.rows == real.rows
    assert dry.summary | {"run_id": 2, "dry_run": False} == real.summary


def test_a_name_that_joins_two_persons_leaves_both_ids_resolving(db):
    with te.PersonStore(db.location, threshold=1) as strict:
        strict.ingest(names(*GORBACHEV[:2]))
        old = sorted(ids(strict).values())
    with te.PersonStore(db.location) as store:
        run = store.ingest(names(GORBACHEV[2]))
        assert set(ids(store).values()) == {old[0]}
        assert run.summary["persons_merged"] == 1
        assert set(store.person(old[1])["person_id"].to_pylist()) == {old[0]}
        assert db.sql(f"SELECT current_id FROM person_store.person_ids WHERE person_id = {old[1]}") == [
            (old[0],)
        ]
        store.ingest(names(CURIE[0]))
        assert ids(store)[CURIE[0]] not in old
    db.check()


def test_each_link_tells_why(store, db):
    store.ingest(names(CURIE[0]))
    store.ingest(names(CURIE[1]))
    ((model,),) = te.duckdb.connect().execute("SELECT translit_model()").fetchall()
    query = "SELECT name, matched_name, score, run_id, model FROM person_store.name_links"
    assert db.sql(query) == [(CURIE[1], CURIE[0], te.sim(*CURIE), 2, model)]
    why = store.person(1).select(["name", "matched_name", "score", "run_id", "model"]).to_pylist()[1]
    assert tuple(why.values()) == db.sql(query)[0]


def test_search_gives_each_person_once_with_their_best_name(store):
    store.ingest(names(*GORBACHEV, *CURIE))
    (found,) = store.search("Горбачёв, Михаил").to_pylist()
    assert (found["name"], found["canonical_name"], found["score"]) == (GORBACHEV[1], GORBACHEV[0], 1)
    assert [len(store.search(text)) for text in ("Albert Einstein", "", "'; --")] == [0, 0, 0]


def test_a_signatures_rows_are_gathered_as_they_grow(store, db):
    for spaces in range(1, 11):
        store.ingest(names("Marie" + " " * spaces + "Curie"))
    query = "SELECT max(n) FROM (SELECT count(*) AS n FROM person_store.signatures GROUP BY signature) AS t"
    assert db.sql(query) == [(2,)]
    db.check()


def test_undo_gives_back_the_store_but_not_the_ids(store, db):
    store.ingest(names(CURIE[1], EINSTEIN[0], key=[1, 2]), id="key")
    before = db.contents(CONTENT)
    store.ingest(night := names(CURIE[0], GORBACHEV[0], key=[3, 2], city=["Paris", None]), id="key")
    given = ids(store)[GORBACHEV[0]]
    store.ingest(night, id="key")

    assert store.undo(dry_run=True).summary["undone_run_id"] == store.undo().summary["undone_run_id"] == 2
    assert db.contents(CONTENT) == before
    with pytest.raises(te.InputError, match="no run to undo"):
        store.undo()
    store.ingest(night, id="key")
    assert ids(store)[GORBACHEV[0]] > given
    db.check()


@pytest.mark.parametrize("corrected", ["SMITH, John", "Джон Смит"])
def test_corrected_namesakes_each_keep_their_own_id(store, db, corrected):
    store.ingest(
        names(*["John Smith"] * 3, key=[1, 2, 3], born=[1938, 1961, 1970]), must_agree="born", id="key"
    )
    batch = names(
        "John Smith", corrected, CURIE[0], "John Smith", key=[1, 2, 3, 4], born=[1962, 1939, 1900, 1900]
    )
    store.ingest(batch, id="key")

    assert store.export()["person_id"].to_pylist() == [1, 2, 5, 4]
    db.check()


def test_a_corrected_row_leaves_a_person_whose_other_rows_disagree(store):
    store.ingest(names(*CURIE, key=[1, 2], born=[1867, 1867]), must_agree="born", id="key")
    store.ingest(names(CURIE[0], key=[1], born=[1950]), id="key")
    assert ids(store) == {CURIE[0]: 2, CURIE[1]: 1}


def test_links_outlast_the_name_that_they_led_through(store, db):
    store.ingest(names(*GORBACHEV, key=[1, 2, 3], born=[1930, None, None]), must_agree="born", id="key")
    run = store.ingest(names(GORBACHEV[0], key=[1], born=[1931]), id="key")

    assert run.rows["matched_name"][0].as_py() in GORBACHEV[1:]
    assert store.person(1)["matched_name"].null_count == 1
    db.check()


@pytest.mark.parametrize("options", [{"id": "rank"}, {"id": "key", "name": "spouse"}])
def test_known_rows_with_another_column_of_ids_or_names_need_their_own_source(store, options):
    batch = names(CURIE[0], GORBACHEV[0], key=[1, 2], rank=[2, 3], spouse=["Pierre Curie", "Raisa Titarenko"])
    store.ingest(batch, id="key")
    with pytest.raises(te.InputError, match="a source's label"):
        store.ingest(batch, **options)
    assert store.ingest(batch, source="again", **options).summary["rows_added"] == 2


def test_undoing_the_first_run_frees_the_must_agree_columns(store):
    batch = names(*CURIE, city=["Paris", "Warsaw"])
    store.ingest(batch, must_agree="city")
    store.undo()
    store.ingest(batch)
    assert groups(store) == sets(CURIE)


def test_a_time_is_one_instant_in_every_zone(store):
    born = pa.array([datetime.datetime(1867, 11, 7)], pa.timestamp("us", "Europe/Paris"))
    store.ingest(names(CURIE[0], born=born))
    assert not store.ingest(names(CURIE[0], born=born.cast(pa.timestamp("us", "Asia/Tokyo")))).summary[
        "changed"
    ]
    assert store.export()["born"].combine_chunks() == born


def test_infinite_dates_and_intervals_come_back_as_readable_text(store):
    store.ingest(names(span=pa.array([], pa.month_day_nano_interval())))
    store.ingest(
        query="SELECT 'A' AS name, '-infinity'::date AS a,"
        " 'infinity'::timestamp AS b, 'infinity'::timestamptz AS c"
    )
    store.ingest(names("B", span=[pa.MonthDayNano([1, 2, 30_500_000_000])]))
    first, second = store.export().to_pylist()
    assert [first["a"], first["b"], first["c"], second["span"]] == [
        "-infinity",
        "infinity",
        "infinity",
        "P1M2DT30.5S",
    ]
