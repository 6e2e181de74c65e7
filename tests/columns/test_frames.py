"""What pandas has and Arrow lacks."""

from datetime import UTC, date, datetime

import pandas as pd
import pyarrow as pa
import pytest

import translit_er as te
from translit_er.columns.arrow import as_table
from translit_er.linkage.resolver import PERSON_COLUMNS
from translit_er.store.batch import EXPORTED_COLUMNS

NAMES = ["Marie Curie", "Мария Кюри", "Пьер Кюри"]
MONTHS = pd.PeriodIndex(["1867-11", None, "1859-05"], freq="M")
AGES = pd.cut([5, 99, 30], [0, 18, 65])


def people(**columns):
    return pd.DataFrame({"name": NAMES, **columns})


def kept(frame, **options):
    return te.Resolver().dedupe(frame, **options).drop_columns(PERSON_COLUMNS).to_pydict()


@pytest.mark.parametrize("index", [["key"], ["name"], ["key", "born"], ["name", "key", "born"]])
def test_a_named_index_is_a_column(index):
    frame = people(key=[7, 8, 9], born=[1867, 1867, 1859])
    assert kept(frame.set_index(index), must_agree="born") == frame.to_dict("list")
    links = te.Resolver().link(frame.set_index(index), frame[::-1].set_index(index), must_agree="key")
    assert links["right_row"].to_pylist() == [2, 1, 0]


def test_an_index_without_a_name_or_that_a_column_repeats_adds_nothing():
    assert kept(people()[::-1]) == {"name": NAMES[::-1]}
    assert kept(people().set_index("name", drop=False)) == {"name": NAMES}


@pytest.mark.parametrize("name", sorted({"name", "Name", *PERSON_COLUMNS, *EXPORTED_COLUMNS}))
def test_an_index_gives_way_to_a_column_of_its_name(name):
    assert kept(people().rename_axis(name)) == {"name": NAMES, f"index_{name}": [0, 1, 2]}


@pytest.mark.parametrize(
    ("values", "come_out"),
    [
        ([1, "two", None], ["1", "two", None]),
        (["a", float("nan"), [1, "b"]], ["a", None, '[1, "b"]']),
        ([2**70, 1, None], [str(2**70), "1", None]),
        ([1.5, True, None], ["1.5", "True", None]),
        ([datetime(1867, 11, 7), 1867, None], ["1867-11-07 00:00:00", "1867", None]),
        ([date(1867, 11, 7), datetime(1867, 11, 7, 9), None], ["1867-11-07", "1867-11-07 09:00:00", None]),
        (
            [datetime(2000, 1, 1), datetime(2000, 1, 1, tzinfo=UTC), None],
            ["2000-01-01 00:00:00", "2000-01-01 00:00:00+00:00", None],
        ),
        ([1j, 2j, 3j], ["1j", "2j", "3j"]),
        (MONTHS, ["1867-11", None, "1859-05"]),
        (MONTHS.astype(object), ["1867-11", None, "1859-05"]),
        (pd.Categorical(MONTHS), ["1867-11", None, "1859-05"]),
        (pd.Categorical([1, "1", None]), ["1", "1", None]),
        (AGES, ["(0, 18]", None, "(18, 65]"]),
        (pd.arrays.SparseArray([0, 0, 5]), [0, 0, 5]),
        (pd.array([1, None, 3], "Int64"), [1, None, 3]),
        ([[1], [], None], [[1], [], None]),
    ],
)
def test_any_column_comes_through(values, come_out):
    frame = people(other=values)
    before = frame.copy()
    assert kept(frame)["other"] == come_out
    pd.testing.assert_frame_equal(frame, before)


def test_periods_are_text_also_in_an_index_or_in_a_table_made_from_a_frame():
    frame = people(born=MONTHS, age=AGES)
    for data in frame.set_index(["born", "age"]), pa.Table.from_pandas(frame):
        assert as_table(data).to_pydict() == kept(frame)


def test_a_store_takes_such_a_frame():
    with te.PersonStore(":memory:") as store:
        store.ingest(people(key=[7, 8, 9], born=MONTHS).set_index("key"), id="key", must_agree="born")
        assert set(store.export()["born"].to_pylist()) == {"1867-11", None, "1859-05"}


def test_an_index_does_not_make_persons_of_pairs_to_train_on():
    pairs = pd.DataFrame({"name": NAMES[:1] * 2, "other": NAMES[1:2] * 2}).rename_axis("id")
    with pytest.raises(te.InputError) as without_index:
        te.train(pairs.reset_index(drop=True))
    with pytest.raises(te.InputError) as with_index:
        te.train(pairs)
    assert str(with_index.value) == str(without_index.value)


@pytest.mark.parametrize(
    "length", ["Y", "Y-JUN", "Q", "Q-MAR", "M", "W", "W-WED", "D", "2D", "h", "min", "s", "ms", "ns"]
)
def test_a_period_in_arrow_is_spelled_as_pandas_spells_it(length):
    periods = pd.to_datetime(["1867-11-07 09:30", "1970-01-01 00:00", "2024-12-31 23:59"]).to_period(length)
    assert as_table(pa.table({"born": pd.Series(periods)}))["born"].to_pylist() == list(map(str, periods))
