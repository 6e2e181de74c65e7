"""Rows whose digests format 1 took otherwise: `python -m tests.released.awkward FOLDER` stores them.

format1-awkward/ is what release 0.1.0 wrote, on DuckDB 1.4. Each case is a schema, with Curie erased.
"""

import gzip
import subprocess
import sys
from datetime import UTC, datetime, time, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

import translit_er as te
from tests.engines.postgres.server import running_server
from translit_er.engines.postgres import find

NAMES = ["Marie Curie", "Albert Einstein"]
UNITS = ["s", "ms", "us", "ns"]
SEEN = [datetime(2020, 1, 2, 3, 4, 5), datetime(2021, 1, 1)]


def times(unit, other_unit=None, zone="UTC"):
    return pa.table(
        {
            "name": NAMES,
            "seen": pa.array(SEEN, pa.timestamp(unit)),
            "sent": pa.array(
                [each.replace(tzinfo=UTC) for each in SEEN], pa.timestamp(other_unit or unit, zone)
            ),
            "at": pa.array([time(1, 2, 3)] * 2, pa.time32(unit) if unit in UNITS[:2] else pa.time64(unit)),
        }
    )


def durations(unit):
    return pa.table(
        {"name": NAMES, "spent": pa.array([timedelta(seconds=90), timedelta(-1)], pa.duration(unit))}
    )


def frame():
    months = pd.period_range("1931-03", periods=2, freq="M")
    return pd.DataFrame({"name": NAMES, "month": months}, index=pd.Index([7, 8], name="number"))


def far_times():
    return pa.table({"name": NAMES, "until": [datetime(9999, 12, 31), datetime(1643, 1, 4)]})


def as_int96(table):
    pq.write_table(table, sink := pa.BufferOutputStream(), use_deprecated_int96_timestamps=True)
    return pq.read_table(pa.BufferReader(sink.getvalue()))


def keyed(note, unit="us"):
    return times(unit).append_column("id", [[1, 2]]).append_column("note", [[note] * 2])


def fill(location):
    cases = {
        "times": times("us", "ms"),
        "durations": durations("ms"),
        "frame": frame(),
        "far_times": as_int96(far_times()),
        "keyed": keyed("first"),
    }
    for schema, rows in cases.items():
        with te.PersonStore(location, schema=schema) as store:
            store.ingest(rows, id="id" if schema == "keyed" else None)
            store.erase(NAMES[0])
            if schema == "keyed":
                store.ingest(keyed("second")[1:], id="id")


def main(folder, work):
    folder.mkdir()
    fill(work / "store.duckdb")
    with running_server(find().pg_config) as server:
        fill(server.url())
        dump = [server.program("pg_dump"), "--no-owner", "--no-privileges", server.url()]
        (work / "postgres.sql").write_bytes(subprocess.check_output(dump))
    for name in ("store.duckdb", "postgres.sql"):
        (folder / f"{name}.gz").write_bytes(gzip.compress((work / name).read_bytes(), mtime=0))


if __name__ == "__main__":
    with TemporaryDirectory() as temporary:
        main(Path(sys.argv[1]), Path(temporary))
