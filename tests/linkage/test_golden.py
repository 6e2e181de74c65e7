import datetime

import pyarrow as pa
import pytest

import translit_er as te

ROWS = pa.table(
    {
        "name": ["Ada Holm", "Ада Хольм", "Ada Holm", "Tom Berg"],
        "born": ["1971", "1971", "1971-02-11", None],
        "town": ["unknown", "Oslo", "unknown", " "],
        "seen": [datetime.date(2020, 1, day) for day in (2, 1, 2, 3)],
        "tags": [None, ["a"], None, ["b"]],
        "person_id": [7, 7, 7, 2],
        "canonical_name": ["Ada Holm"] * 3 + ["Tom Berg"],
        "score": [1.0] * 4,
    }
)


def test_each_person_gets_the_best_of_each_column():
    golden = te.golden_records(ROWS)
    assert golden.column_names == ["person_id", "canonical_name", "row_count", *ROWS.column_names[:5]]
    assert [list(row.values()) for row in golden.to_pylist()] == [
        [2, "Tom Berg", 1, "Tom Berg", None, None, datetime.date(2020, 1, 3), ["b"]],
        [7, "Ada Holm", 3, "Ada Holm", "1971-02-11", "Oslo", datetime.date(2020, 1, 2), ["a"]],
    ]


def test_the_order_of_the_rows_changes_nothing():
    tied = ROWS.take([0, 1])
    assert te.golden_records(tied) == te.golden_records(tied.take([1, 0]))


def test_no_rows_give_no_persons():
    assert te.golden_records(ROWS[:0]).schema == te.golden_records(ROWS).schema


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (ROWS.drop_columns("person_id"), "what dedupe returns"),
        (ROWS.append_column("row_count", ROWS["score"]), "already has"),
        (pa.table({"person_id": [1, None]}), "without an id"),
    ],
)
def test_another_table_is_refused(table, message):
    with pytest.raises(te.InputError, match=message):
        te.golden_records(table)
