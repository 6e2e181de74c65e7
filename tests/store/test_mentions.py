import json

import pytest

import translit_er as te
from tests.news import VOLLANS, canonical, many, mentions, persons
from tests.records import table_of
from tests.store.support import CONTENT, names


def ingest(store, **documents):
    return store.ingest(mentions(**documents), id="id", document="document")


def test_parts_join_by_their_documents_over_several_nights(store, db):
    ingest(store, **VOLLANS)
    before = persons(store.export())
    run = store.ingest(mentions(d=["Ингрид Воллан", "Volláně", "Vollan"], e=["Henrikem Vollanem"]), id="id")
    assert run.rows["name"].to_pylist() == ["Ингрид Воллан", "Volláně", "Vollan", "Henrikem Vollanem"]
    assert run.rows["canonical_name"].to_pylist() == ["Ingrid Vollan"] * 3 + ["Henrik Vollan"]
    late = mentions(c=["Vollan", "Henrik Vollan"], e=["Henrikem Vollanem", "Vollan"])
    store.ingest(late, id="id")
    assert [canonical(store.export())[each] for each in ("c0", "e1")] == ["Henrik Vollan"] * 2
    assert {each: persons(store.export())[each] for each in before} == before | {"c0": before["b1"]}
    assert store.review().to_pylist() == []
    assert not store.ingest(late, id="id").summary["changed"]
    db.check()


def test_a_persons_names_do_not_grow_with_the_documents(store, db):
    for night in "xy":
        ingest(store, **many(night, 20, "Ingrid Vollan", "Vollan", "Zorbal"))
    assert db.sql("SELECT name, record_count FROM person_store.names ORDER BY 1") == [
        *(("Ingrid Vollan", 40), ("Vollan", 40), ("Zorbal", 40))
    ]
    db.check()


def test_a_part_that_nobody_bore_joins_its_bearer_later(store, db):
    ingest(store, a=["Zorbal"], b=["Zorbalem"])
    ingest(store, c=["Karel Zorbal", "Zorbal"])
    assert set(zip(*(each(store.export()).values() for each in (persons, canonical)), strict=True)) == {
        (1, "Karel Zorbal")
    }
    db.check()


def test_a_verdict_moves_one_mention_and_undo_brings_it_back(store, db):
    ingest(store, **VOLLANS, d=["Ingrid Vollan", "Vollan"])
    before, ids = db.contents(CONTENT), persons(store.export())
    store.decide("same", "row:a1", "Henrik Vollan")
    assert persons(store.export()) == ids | {"a1": ids["b1"]}
    db.check()
    store.undo()
    assert db.contents(CONTENT) == before

    store.decide("different", "row:d1", "Ingrid Vollan")
    ingest(store, d=["Ingrid Vollan", "Vollan", "Ингрид Воллан"])
    found = persons(store.export())
    assert found["d1"] != found["a1"] == found["d2"] == ids["a0"]
    db.check()
    with pytest.raises(te.InputError, match='no row with the id "zz"'):
        store.decide("same", "row:zz", "Henrik Vollan")


def test_review_starts_with_the_doubt_that_moves_most(store):
    ingest(store, **VOLLANS, d=["Vollan"] * 2)
    doubts = store.review().to_pylist()
    assert [(each["left_documents"], each["left_mentions"], each["right_documents"]) for each in doubts] == [
        *(("d", 2, "b"), ("d", 2, "a"), ("c", 1, "b"), ("c", 1, "a"))
    ]
    store.decide("same", doubts[0]["left_id"], doubts[0]["right_id"])
    assert store.review()["left_documents"].to_pylist() == ["c", "c"]


def test_undo_and_erase_cover_the_parts(store, db):
    store.ingest(names("Ada Berg"))
    before = db.contents(CONTENT)
    with pytest.warns(te.InputWarning, match="get no documents"):
        ingest(store, a=["Theresy Mayové", "Mayovou"])
    store.undo()
    assert db.contents(CONTENT) == before
    store.ingest(mentions(a=["Ingrid Vollan", "Vollan"]), id="id")
    assert len(set(persons(store.export()).values())) == 3

    with pytest.warns(te.InputWarning, match="get no documents"):
        ingest(store, b=["Theresy May", "Mayovou"])
    store.erase(person_id=persons(store.export())["b0"])
    assert "May" not in str(db.contents())
    changed = mentions(b=["Theresy May", "Mayovou"]).append_column("note", [["x", "y"]])
    assert store.ingest(changed, id="id").summary["rows_erased"] == 2
    db.check()


def test_a_corrected_row_leaves_no_name_behind(store, db):
    ingest(store, **VOLLANS)
    ingest(store, c=["Henrik Vollan"], a=["Ingrid Vollan", "Ingrid"])
    assert len(set(persons(store.export()).values())) == 2
    assert db.sql("SELECT count(*) FROM person_store.names WHERE record_count = 0") == [(0,)]
    db.check()


def test_a_chosen_name_stays_through_nights_and_merges(store):
    store.ingest(names("Samuel Clemens", "Mark Twain"))
    twain = store.search("Samuel Clemens")["person_id"][0].as_py()
    store.rename(twain, "S. L. Clemens")
    store.ingest(names("Samuel  Clemens", "Сэмюэл Клеменс"))
    store.decide("same", "Mark Twain", "Samuel Clemens")
    assert set(store.export()["canonical_name"].to_pylist()) == {"S. L. Clemens"}
    store.rename(twain, None)
    assert "S. L. Clemens" not in store.export()["canonical_name"].to_pylist()
    store.undo()
    assert set(store.export()["canonical_name"].to_pylist()) == {"S. L. Clemens"}
    store.erase("Сэмюэл Клеменс")
    assert "S. L. Clemens" not in store.export()["canonical_name"].to_pylist()
    for person, name, cause in [(twain, " ", "cannot be blank"), (99, "X", "no person with the id 99")]:
        with pytest.raises(te.InputError, match=cause):
            store.rename(person, name)


@pytest.mark.parametrize("part", ["Vollan", "Воллана"])
def test_search_ranks_those_who_bear_a_part(store, part):
    table = mentions(a=["Henrik Vollan", "Vollan Berg", "Ada Berg"], **many("x", 2, "Ingrid Vollan"))
    store.ingest(table, id="id")
    assert [
        (each["canonical_name"], each["mentions"], json.loads(each["row_ids"]))
        for each in store.search(part).to_pylist()
    ] == [
        ("Ingrid Vollan", 2, ["x1_0", "x0_0"]),
        ("Henrik Vollan", 1, ["a0"]),
        ("Vollan Berg", 1, ["a1"]),
    ]


@pytest.mark.parametrize("use", ["evidence", "must_agree"])
def test_search_takes_values(store, use):
    rows = [("John Smith", "1950-03-02"), ("John Smith", "1980-07-21"), ("Ada Berg", "1912-11-30")]
    store.ingest(table_of(rows, "born"), **{use: "born"})
    assert len(store.search("Jon Smith")) == 2
    assert store.search("Jon Smith", values={"Born": "21 July 1980"})["agree_values"].to_pylist() == [
        '{"born":"1980-07-21"}'
    ]
    assert store.search("Smith", values={"born": 1950})["agree_values"].to_pylist() == [
        '{"born":"1950-03-02"}'
    ]
    with pytest.raises(te.InputError, match="could be two dates"):
        store.search("Smith", values={"born": "02/03/1950"})
    with pytest.raises(te.InputError, match="town"):
        store.search("Jon Smith", values={"town": "Leeds"})


def test_the_column_of_documents_is_fixed(store):
    ingest(store, **VOLLANS)
    with pytest.raises(te.InputError, match='its documents in the column "document", not "id"'):
        store.ingest(mentions(d=["Ada Berg"]), document="id")
    with pytest.raises(te.InputError, match="does not go with evidence"):
        store.ingest(mentions(d=["Ada Berg"]), evidence="id")
    with pytest.warns(te.InputWarning, match='no column "document"'):
        store.ingest(names("Ada Berg"))


def test_a_changed_row_keeps_its_person_its_verdict_and_its_chosen_name(store, db):
    rows = mentions(**VOLLANS, d=["Madonna"])
    store.ingest(rows, id="id", document="document")
    store.decide("same", "row:a1", "Henrik Vollan")
    store.rename(persons(store.export())["d0"], "Madonna Ciccone")
    before = store.export()
    store.ingest(rows.append_column("note", [["x"] * len(rows)]), id="id")
    assert store.export().drop_columns("note") == before
    ingest(store, a=["Ingrid Vollan", "Vollan", "Vollan"])
    assert [canonical(store.export())[each] for each in ("a1", "a2")] == ["Henrik Vollan", "Ingrid Vollan"]
    store.rename(persons(before)["d0"], None)
    db.check()


def test_parts_that_came_before_their_full_names_join_each_their_own(store, db):
    ingest(store, **{each: ["Vollan"] for each in "abcd"})
    ingest(store, a=["Vollan", "Ingrid Vollan"], b=["Vollan", "Henrik Vollan"])
    store.decide("same", "row:c0", "Henrik Vollan")
    found = canonical(store.export())
    assert [found[f"{each}0"] for each in "abcd"] == [
        "Ingrid Vollan",
        "Henrik Vollan",
        "Henrik Vollan",
        "Vollan",
    ]
    db.check()


def test_a_verdict_finds_a_name_by_its_written_or_its_base_form(store):
    ingest(store, a=["Tonyho Blaira", "Theresy May", "Ada Berg"])
    store.decide("same", "Tonyho Blaira", "Ada Berg")
    store.decide("same", "Theresa May", "Ada Berg")
    assert len(set(persons(store.export()).values())) == 1
