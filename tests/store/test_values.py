"""Vague dates and placeholders, from one run to the next."""

import pytest

import translit_er as te
from tests.linkage.test_vague_values import register
from tests.store.support import CURIE, names
from translit_er.store import placeholders


def person_count(store):
    return len(store.export()["person_id"].unique())


def test_a_stored_vague_date_keeps_its_text_and_takes_the_dates_that_it_allows(store, db):
    store.ingest(names(CURIE[0], born=["Between 1865 and 1869"]), must_agree="born")
    store.ingest(names(CURIE[1], CURIE[1], born=["1867-11-07", "1870-11-07"]))
    store.ingest(names(CURIE[0], born=["1868-01-05"]))
    assert store.export()["person_id"].to_pylist() == [1, 1, 2, 3]
    assert store.person(1)["agree_values"][0].as_py() == '{"born":"Between 1865 and 1869"}'
    db.check()


def test_a_placeholder_holds_for_later_runs_and_goes_with_an_undo(store, db):
    table = register(100, "1900-01-01")
    store.ingest(table[:100], must_agree="born")
    with pytest.warns(te.InputWarning, match="placeholder"):
        run = store.ingest(table[100:])
    assert (run.summary["placeholders"], person_count(store)) == ({"born": ["1900-01-01"]}, 100)

    store.undo()
    store.ingest(table[100:101])
    assert person_count(store) == 101
    store.undo()

    with pytest.warns(te.InputWarning, match="placeholder"):
        store.ingest(table[100:])
    with pytest.warns(te.InputWarning, match="placeholder"):
        run = store.ingest(names(table["name"][1].as_py(), born=["1900-01-01"]))
    assert ("placeholders" in run.summary, person_count(store)) == (False, 100)
    db.check()


def test_a_small_run_notices_a_placeholder_that_the_store_is_full_of(store, monkeypatch):
    table = register(100, "1900-01-01")
    with monkeypatch.context() as as_an_earlier_release:
        as_an_earlier_release.setattr(placeholders, "placeholders_in", lambda *_: [])
        store.ingest(table, must_agree="born")
    with pytest.warns(te.InputWarning, match="placeholder"):
        run = store.ingest(names(table["name"][1].as_py(), born=["1900-01-01"]))
    assert run.rows["outcome"].to_pylist() == ["known person"]
