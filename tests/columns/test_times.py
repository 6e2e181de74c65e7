"""A time is the same in any unit and year, and on a machine in any zone."""

import json
import os
from datetime import date, datetime
from zoneinfo import ZoneInfo

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from translit_er.io import cells
from translit_er.linkage.alternatives import parts_of
from translit_er.linkage.values import Column, Side, normalised

BERLIN = ZoneInfo("Europe/Berlin")
ELSEWHERE = os.environ | {"TZ": "Asia/Tokyo", "LC_ALL": "th_TH.UTF-8", "PYTHONUTF8": "1"}
DAYS = [date(800, 4, 2), date(1643, 1, 4), date(1931, 3, 2), date(2300, 7, 1), date(9999, 12, 31)]


def agreed_as(values):
    return normalised(pa.chunked_array([values]), Column("born", Side("the table", None))).to_pylist()


def in_berlin(days, unit="us", hour=0):
    seconds = [
        int(datetime(each.year, each.month, each.day, hour, tzinfo=BERLIN).timestamp()) for each in days
    ]
    return pa.array(seconds, pa.timestamp("s", BERLIN.key)).cast(pa.timestamp(unit, BERLIN.key))


@pytest.mark.parametrize("unit", ["s", "ms", "us", "ns"])
def test_midnight_agrees_with_its_day_also_after_a_way_through_csv(unit):
    days = DAYS[2:3] if unit == "ns" else DAYS
    zoned = in_berlin(days, unit)
    for times in pa.array(days).cast(pa.timestamp(unit)), zoned, zoned.dictionary_encode():
        assert agreed_as(times) == agreed_as(cells.for_csv(times)) == list(map(str, days))


@pytest.mark.parametrize("unit", ["s", "ms", "us"])
def test_other_times_agree_in_utc(unit):
    times = in_berlin(DAYS, unit, hour=12)
    clocks = ["11:06:32", "11:06:32", "11:00:00", "10:00:00", "11:00:00"]
    in_utc = [f"{day} {clock}" for day, clock in zip(DAYS, clocks, strict=True)]
    assert agreed_as(times) == agreed_as(cells.for_csv(times)) == in_utc


def test_a_far_day_that_a_store_has_with_a_time_agrees_with_the_day():
    assert parts_of("9999-12-31 00:00:00.000000") == parts_of("9999-12-31") != parts_of("9999-12-30")


@pytest.mark.parametrize(
    ("ticks", "kind", "text"),
    [
        (1, pa.timestamp("ns", "UTC"), "1970-01-01 00:00:00.000000001+00"),
        (0, pa.timestamp("s", "-03:30"), "1969-12-31 20:30:00-03:30"),
        (0, pa.timestamp("ms", "Nowhere/Known"), "1970-01-01 00:00:00+00"),
        (2**63 - 2, pa.timestamp("ns", "Asia/Tokyo"), "2262-04-11 23:47:16.854775806+00"),
        (2**63 - 1, pa.timestamp("us", "Asia/Tokyo"), "infinity"),
        (None, pa.timestamp("us", "Asia/Tokyo"), None),
    ],
)
def test_a_time_is_written_in_its_own_zone(ticks, kind, text):
    assert cells.for_csv(pa.array([ticks], kind)) == [text]
    assert cells.for_json(pa.array([ticks], kind)) == [json.dumps(text)]


def test_no_output_depends_on_the_machines_zone_or_calendar(run, tmp_path):
    born = in_berlin(DAYS[1:3])
    table = pa.table(
        {"name": ["Anna Berg"] * 2, "born": born, "all": pa.ListArray.from_arrays([0, 1, 2], born)}
    )
    pq.write_table(table, tmp_path / "in.parquet")
    command = "dedupe", "in.parquet", "--must-agree", "born", "--report", "out.html", "-o"
    for output in "out.csv", "out.jsonl", "out.parquet":
        assert run(*command, output, env=ELSEWHERE).returncode == 0
    for output in "out.csv", "out.jsonl":
        text = (tmp_path / output).read_text()
        assert "1643-01-04 00:00:00+00:53:28" in text and "1931-03-02 00:00:00+01" in text
        assert "1931-03-01 23:00:00+00" in text
    assert pq.read_table(tmp_path / "out.parquet")["born"] == table["born"]
    page = (tmp_path / "out.html").read_text(encoding="utf-8")
    assert "1643-01-04" in page and "1931-03-02" in page


def test_a_query_runs_in_utc_unless_it_sets_a_zone(run):
    query = "SELECT t, t::DATE, year(t) FROM (SELECT TIMESTAMPTZ '1931-03-01 23:00:00Z' AS t)"
    assert run("sql", query, env=ELSEWHERE).stdout.endswith("1931-03-01 23:00:00+00,1931-03-01,1931\n")
    in_own_zone = run("sql", f"SET TimeZone = 'Europe/Berlin'; {query}", env=ELSEWHERE)
    assert in_own_zone.stdout.endswith("1931-03-02 00:00:00+01,1931-03-02,1931\n")
