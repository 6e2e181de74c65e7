"""A time is the same in any unit and zone, and comes back as it went in."""

from datetime import date, datetime, timedelta

import pyarrow as pa
import pytest

from tests.released import awkward
from tests.store.support import CURIE, names


@pytest.mark.parametrize("rows", [awkward.times, awkward.durations])
def test_a_row_is_one_row_in_every_unit_and_stays_erased(store, rows):
    assert [store.ingest(rows(unit)).summary["rows_added"] for unit in awkward.UNITS] == [2, 0, 0, 0]
    store.erase(CURIE[0])
    assert not any(store.ingest(rows(unit)).summary["changed"] for unit in awkward.UNITS)
    assert store.export().select(rows("s").column_names) == rows("s")[1:]


def test_a_time_as_text_a_date_at_midnight_and_times_in_a_list_are_the_same_row(store):
    instant = pa.array([1_600_000_000], pa.timestamp("s", "UTC"))

    def row(born, seen, zone):
        visits = pa.ListArray.from_arrays([0, 1], instant.cast(pa.timestamp("us", zone)))
        return names(CURIE[0], born=[born], seen=seen, visits=visits)

    store.ingest(row(date(1867, 11, 7), instant, "UTC"))
    for same in (
        row(datetime(1867, 11, 7), ["2020-09-13T14:26:40.000+02:00"], "Asia/Tokyo"),
        row("1867-11-07", ["2020-09-13 12:26:40+00"], "America/Lima"),
    ):
        assert store.ingest(same).summary["rows_known"] == 1
    for other in ("2020-09-13 12:26:40", "2020-09-13 12:26:40.01Z", "2020-09-13 12:26:40+01"):
        assert store.ingest(row("1867-11-07", [other], "UTC")).summary["rows_added"] == 1


def test_a_time_is_one_id_in_every_unit(store):
    for unit in awkward.UNITS:
        store.ingest(awkward.times(unit).append_column("note", [[unit] * 2]), id="seen")
    assert store.export()["note"].to_pylist() == ["ns", "ns"]


def test_a_column_that_came_in_several_units_is_exported_in_one_that_holds_it(store):
    seen = [datetime(9999, 12, 31), datetime(1643, 1, 4), datetime(2020, 1, 2, 3, 4, 5, 600)]
    spent = [timedelta(1), timedelta(milliseconds=1500), timedelta(microseconds=-1)]
    for unit, moment, duration in zip(("s", "ms", "ns"), seen, spent, strict=True):
        columns = {
            "seen": pa.array([moment], pa.timestamp(unit)),
            "spent": pa.array([duration], pa.duration(unit)),
        }
        store.ingest(names(CURIE[0], **columns))
    assert store.export()["seen"] == pa.chunked_array([seen], pa.timestamp("us"))
    assert store.export()["spent"].to_pylist() == spent

    store.ingest(names(CURIE[0], seen=pa.array([1], pa.timestamp("ns"))))
    texts = store.export()["seen"].to_pylist()
    assert (texts[0], texts[-1]) == ("9999-12-31 00:00:00", "1970-01-01 00:00:00.000000001")
