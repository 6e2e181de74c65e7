import struct
from datetime import date, datetime

import duckdb
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from tests.io.support import read
from translit_er import InputError

JULIAN_DAY_OF_THE_FIRST_ORDINAL = 1_721_425
FAR = [datetime(9999, 12, 31), datetime(1643, 1, 4), datetime(1, 1, 1)]


def int96(day, nanoseconds=0):
    return struct.pack("<qi", nanoseconds, day.toordinal() + JULIAN_DAY_OF_THE_FIRST_ORDINAL)


def as_spark_writes(path, times, shape=lambda each: each):
    """Arrow cannot write every INT96, so the times take the places of others in the file's bytes."""
    stand_ins = [datetime(2000, 1, 1 + at) for at in range(len(times))]
    table = pa.table({"name": ["Anna Berg"] * (len(times) + 1), "born": [*map(shape, stand_ins), None]})
    plainly = {"compression": "none", "write_statistics": False, "store_schema": False}
    pq.write_table(table, path, use_deprecated_int96_timestamps=True, **plainly)
    content = path.read_bytes()
    for stand_in, time in zip(stand_ins, times, strict=True):
        content = content.replace(int96(stand_in), time)
    path.write_bytes(content)
    return path


def part(path, **columns):
    path.parent.mkdir(parents=True, exist_ok=True)
    pq.write_table(pa.table(columns), path)


@pytest.mark.parametrize(
    "shape", [lambda each: each, lambda each: [each, None], lambda each: {"n": 1, "all": [{"at": each}]}]
)
def test_int96_keeps_its_dates_in_any_year(tmp_path, shape):
    found, warned = read(as_spark_writes(tmp_path / "a.parquet", list(map(int96, FAR)), shape))
    assert (found.table["born"].to_pylist(), warned) == ([*map(shape, FAR), None], [])


def test_int96_keeps_its_nanoseconds_or_says_that_it_cannot(tmp_path):
    fine = int96(date(1970, 1, 1), 1_001)
    found, warned = read(as_spark_writes(tmp_path / "a.parquet", [fine]))
    assert (found.table["born"][0].value, warned) == (1_001, [])
    found, (warned,) = read(as_spark_writes(tmp_path / "a.parquet", [fine, int96(FAR[0])]))
    assert found.table["born"].to_pylist() == [datetime(1970, 1, 1, microsecond=1), FAR[0], None]
    assert "nanoseconds were cut" in warned


@pytest.mark.parametrize(
    ("key", "day", "warnings"),
    [
        ("legacyINT96", datetime(1452, 4, 24), 1),
        ("legacyDateTime", date(1452, 4, 24), 1),
        ("legacyINT96", FAR[1], 0),
        ("other", FAR[2], 0),
    ],
)
def test_days_that_spark_counted_in_the_julian_calendar_get_a_warning(tmp_path, key, day, warnings):
    table = pa.table({"name": ["Anna Berg"], "born": [day]}, metadata={f"org.apache.spark.{key}": ""})
    pq.write_table(table, tmp_path / "a.parquet")
    assert len(read(tmp_path / "a.parquet")[1]) == warnings


def test_a_folder_from_spark_is_one_table(tmp_path):
    as_spark_writes(tmp_path / "part-2.snappy.parquet", [int96(date(1931, 3, 2))])
    as_spark_writes(tmp_path / "part-10.snappy.parquet", [int96(FAR[0])])
    part(tmp_path / "_temporary" / "part-3.parquet", name=["Half written"])
    (tmp_path / "_SUCCESS").touch()
    (tmp_path / ".part-2.snappy.parquet.crc").write_bytes(b"crc\0")
    (tmp_path / "again").symlink_to(tmp_path)
    found, warned = read(tmp_path)
    assert (found.table["born"].to_pylist(), warned) == ([datetime(1931, 3, 2), None, FAR[0], None], [])
    assert found.places.of([3]) == f"row 2 of {tmp_path / 'part-10.snappy.parquet'}"


@pytest.mark.parametrize("option", ["", ", WRITE_PARTITION_COLUMNS"])
def test_the_columns_of_partitions_are_kept(tmp_path, option):
    rows = {"name": list("ABCD"), "_land": ["007", None, "a=b/å +%41", ""], "kind": list("xxyy")}
    with duckdb.connect() as database:
        database.register("rows", pa.table(rows))
        database.execute(f"COPY rows TO '{tmp_path}/a' (FORMAT parquet, PARTITION_BY (_land, kind){option})")
    assert read(tmp_path / "a")[0].table.sort_by("name").to_pydict() == rows


def test_parts_may_differ_in_their_columns(tmp_path):
    part(tmp_path / "1", name=pa.array(["A"]).dictionary_encode(), n=pa.array([1], pa.int8()), note=[None])
    part(tmp_path / "2", n=[2**40], name=pa.array(["B"], pa.large_string()), note=["x"], more=[[1]])
    found, (warned,) = read(tmp_path)
    rows = {"name": ["A", "B"], "n": [1, 2**40], "note": [None, "x"], "more": [None, [1]]}
    assert found.table.to_pydict() == rows
    assert warned.startswith(f"{tmp_path / '1'} lacks") and warned.endswith("more")


@pytest.mark.parametrize(("first", "second"), [(7, "007"), (2**60 + 1, 0.5)])
def test_parts_whose_types_have_nothing_in_common_are_refused(tmp_path, first, second):
    part(tmp_path / "1", name=["A"], id=[first])
    part(tmp_path / "2", name=["B"], id=[second])
    with pytest.raises(InputError, match=r'"id" holds int64 in .*1 and \w+ in .*2'):
        read(tmp_path)


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        ("_SUCCESS", "a folder with no Parquet files"),
        ("a.csv", "a.csv is not Parquet"),
        ("_delta_log/0.json", "a Delta Lake table"),
        ("metadata/v1.metadata.json", "an Iceberg table"),
    ],
)
def test_another_folder_is_refused(tmp_path, file, cause):
    (tmp_path / file).parent.mkdir(exist_ok=True)
    (tmp_path / file).touch()
    with pytest.raises(InputError, match=cause):
        read(tmp_path)


def test_a_command_reads_a_folder_and_never_writes_into_it(run, tmp_path):
    part(first := tmp_path / "in" / "person=1" / "a.parquet", name=["Marie Curie", "Мария Кюри"])
    (tmp_path / "same.parquet").hardlink_to(first)
    assert run("dedupe", "in").stdout.splitlines()[2].startswith("Мария Кюри,1,1,Marie Curie")
    assert "2 rows of person ids and names" in run("evaluate", "in").stderr
    for command in (
        ["dedupe", "in", "-o", "in/new.parquet"],
        ["dedupe", "in", "--report", "in/person=1/new.html"],
        ["dedupe", "in", "-o", "same.parquet"],
        ["sql", "FROM read_parquet('in')", "-o", "in/new.parquet"],
    ):
        assert run(*command).stderr.endswith("is an input\n")
    assert run("sql", "SELECT split('a.b/c', '.'), 'a' IS DISTINCT FROM '/'", "-o", "out.csv").returncode == 0


def test_periods_and_intervals_from_pandas_are_text(run, tmp_path):
    columns = {"born": pd.PeriodIndex(["1867-11-07"], freq="D"), "age": pd.IntervalIndex.from_breaks([0, 18])}
    pd.DataFrame({"name": ["Marie Curie"], **columns}).to_parquet(tmp_path / "a.parquet")
    assert run("dedupe", "a.parquet").stdout.splitlines()[1].startswith('Marie Curie,1867-11-07,"(0, 18]",')
