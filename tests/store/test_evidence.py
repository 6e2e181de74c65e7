"""Evidence in a store. All persons are invented."""

import json

import numpy as np
import pyarrow as pa
import pytest

import translit_er as te
from tests.records import EVIDENCE, f1, groups, population, table_of

SMITHS = [
    ("John Smith", "1950-03-02", "P123456"),
    ("John Smith", "1980-07-21", "X998877"),
    ("Ingrid Vollan", "1912-11-30", "K550412"),
]
COLUMNS = ["born", "passport"]


def smiths(*rows):
    return table_of(rows or SMITHS, *COLUMNS)


def with_ids(table):
    return table.append_column("id", pa.array(range(len(table))))


def ids(store):
    return store.export()["person_id"].to_pylist()


def test_later_nights_use_the_same_columns(store):
    first = store.ingest(smiths(), evidence=COLUMNS)
    assert first.summary["evidence"] == {"born": "date", "passport": "id"}
    night = smiths(("Jon Smyth", None, "P123456"), ("Джон Смит", "1980-07-12", "X998877"))
    run = store.ingest(night)
    assert groups(store.export()) == [[0, 3], [1, 4], [2]]
    assert run.rows["outcome"].to_pylist() == ["known person"] * 2
    assert min(run.rows["score"].to_pylist()) > 0.85
    assert not store.ingest(night, evidence=COLUMNS).summary["changed"]


def test_a_row_that_fits_two_stays_a_doubt_while_one_of_them_grows(store):
    store.ingest(smiths(*SMITHS, ("John Smith", None, None)), evidence=COLUMNS)
    assert store.review()["reason"].to_pylist() == ["fits two persons"] * 2
    store.ingest(smiths(("John Smith", "1950", "P123456")))
    assert groups(store.export()) == [[0, 4], [1], [2], [3]]
    assert len(store.review()) == 2


def test_must_agree_still_keeps_apart(store):
    store.ingest(smiths(), must_agree="born", evidence=COLUMNS)
    store.ingest(smiths(("John Smith", "1950-03-03", "P123456")))
    assert len(set(ids(store))) == 4


def test_a_verdict_parts_a_person_by_evidence_and_holds(store):
    rows = [SMITHS[0], ("John Smith", "1950-03-02", "P123465"), ("John Smith", "1950-03-20", None)]
    store.ingest(smiths(*rows, SMITHS[2]), evidence=COLUMNS)
    names = store.person(ids(store)[0]).to_pylist()
    by_values = {tuple(json.loads(each["agree_values"]).values()): each["name_id"] for each in names}
    store.decide("different", by_values[rows[0][1:]], by_values["1950-03-20",])
    assert groups(store.export()) == [[0, 1], [2], [3]]
    store.ingest(smiths(("Jon Smith", "1950-03-02", "P123456")))
    assert groups(store.export()) == [[0, 1, 4], [2], [3]]


def test_a_corrected_row_keeps_its_person(store):
    store.ingest(with_ids(smiths()), id="id", evidence=COLUMNS)
    before = ids(store)
    store.ingest(with_ids(smiths(("John Smith", "1961-12-12", "P123456"))), id="id")
    assert ids(store) == before
    assert len(store.person(before[0])) == 1


def test_a_store_starts_to_use_evidence_with_its_ids_and_verdicts(store):
    rows = smiths(*SMITHS, ("Mark Twain", "1835-11-30", None), ("Samuel Clemens", None, "C18351"))
    store.ingest(rows)
    store.decide("same", "Mark Twain", "Samuel Clemens")
    store.decide("different", "Mark Twain", "John Smith")
    before = store.export(), store.training_pairs(), store.person(ids(store)[0])

    store.ingest(
        smiths(("I. Wollan", None, "K550412"), ("John Smith", "1999-01-15", "Z314159")), evidence=COLUMNS
    )
    assert store.export()[:5] == before[0]
    assert store.training_pairs() == before[1]
    assert groups(store.export()) == [[0, 1], [2, 5], [3, 4], [6]]
    assert len(store.person(ids(store)[0])) == 2

    store.undo()
    assert (store.export(), store.training_pairs(), store.person(ids(store)[0])) == before
    assert "evidence" not in store.ingest(smiths(("John Smith", "1999-01-15", "Z314159"))).summary
    assert ids(store)[-1] == ids(store)[0]


def test_a_feed_may_lack_a_column(store):
    store.ingest(smiths(), evidence=COLUMNS)
    with pytest.warns(te.InputWarning, match='no column "born", which is evidence'):
        store.ingest(table_of([("J. Smith", "X998877")], "Passport"))
    assert groups(store.export()) == [[0], [1, 3], [2]]


def test_an_erased_name_leaves_a_person_that_can_be_parted(store):
    rows = [("John Smith", "1950-03-02", None), SMITHS[0], ("Jon Smith", None, "P123456")]
    store.ingest(smiths(*rows, ("Johnny Smith", None, "P123456")), evidence=COLUMNS)
    names = store.person(ids(store)[0]).to_pylist()
    store.erase(next(each["name_id"] for each in names if len(json.loads(each["agree_values"])) == 2))
    store.decide("different", "Jon Smith", "Johnny Smith")
    assert len(set(ids(store))) == 2


def test_faults_change_nothing(store, tmp_path):
    store.ingest(smiths())
    with pytest.raises(te.InputError, match="no column is given as evidence"):
        store.ingest(smiths(), save_weights=tmp_path / "weights.json")
    with pytest.raises(te.InputError, match="said to hold dates"):
        store.ingest(smiths(("Ada Berg", None, "Q7")), evidence={"passport": "date"})
    te.Resolver().dedupe(smiths(), evidence="born", save_weights=tmp_path / "weights.json")
    with pytest.raises(te.InputError, match='the weights have no id column "passport"'):
        store.ingest(smiths(), evidence=COLUMNS, weights=tmp_path / "weights.json")
    assert not store.ingest(smiths()).summary["changed"]


def test_weights_move_only_when_the_store_has_doubled(store, tmp_path):
    table, path = population(200, seed=1)[0], tmp_path / "weights.json"

    def weights_after(first, stop, **options):
        store.ingest(table[first:stop], save_weights=path, **options)
        return path.read_text(encoding="utf-8")

    learned = weights_after(0, 100, evidence=EVIDENCE)
    assert weights_after(100, 150) == learned
    assert (again := weights_after(150, 200)) != learned
    assert weights_after(200, 201, weights=path) == weights_after(201, len(table)) == again


@pytest.mark.filterwarnings("ignore:.*not used as evidence")
def test_nights_come_near_one_dedupe(tmp_path):
    table, truth = population(600, seed=2)
    order = np.random.default_rng(0).permutation(len(table))
    table, truth = with_ids(table.take(order)), np.array(truth)[order].tolist()
    with te.PersonStore(tmp_path / "persons.duckdb") as store:
        for night in np.array_split(np.arange(len(table)), 6):
            store.ingest(table.take(night), evidence=EVIDENCE)
        assert f1(store.export(), truth) > f1(te.Resolver().dedupe(table, evidence=EVIDENCE), truth) - 0.015


def test_a_row_without_a_name_joins_by_its_values_and_takes_a_verdict(store):
    store.ingest(smiths(), evidence=COLUMNS)
    with pytest.warns(te.InputWarning, match="placeholder"):
        run = store.ingest(smiths((None, *SMITHS[0][1:]), ("Unknown", *SMITHS[2][1:]), (None, None, None)))
    assert groups(store.export()) == [[0, 3], [1], [2, 4], [5]]
    assert run.rows["outcome"].to_pylist() == ["known person", "known person", "no name"]
    assert run.rows["canonical_name"].to_pylist() == ["John Smith", "Ingrid Vollan", None]
    store.decide("different", *store.person(ids(store)[0])["name_id"].to_pylist())
    assert groups(store.export()) == [[0], [1], [2, 4], [3], [5]]


def test_a_verdict_outlasts_a_correction_of_its_row(store):
    rows = [SMITHS[0], ("Jon Smith", "1950-03-02", None)]
    store.ingest(with_ids(smiths(*rows)), id="id", evidence=COLUMNS)
    store.decide("different", "row:0", "row:1")
    store.ingest(with_ids(smiths(rows[0], ("Jon Smith", *rows[0][1:]))), id="id")
    assert groups(store.export()) == [[0], [1]]
