"""The jobs in SQL beside the resolver, by processor time. Each is a new process, from table to table."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

import pyarrow as pa

from benchmarks import processes
from benchmarks.data import many_names, read_names
from benchmarks.speed.resolving import MANY_NAMES, deduplicated
from benchmarks.speed.rows import Row
from tests.engines.postgres.server import running_server
from translit_er.engines.postgres import find, install
from translit_er.io.write import write_table

_MOST = 1.2
_IN_DUCKDB = """
import sys, translit_er as te
te.duckdb.connect().execute(f"SET enable_progress_bar = false; COPY (FROM {sys.argv[1]}) TO '{sys.argv[2]}'")
"""


def _beside(work: str, seconds: float, megabytes: float, resolver: processes.Process) -> Row:
    return Row(
        work, "the resolver", seconds, resolver.processor_seconds, _MOST, megabytes, resolver.megabytes
    )


def _in_duckdb(work: str, call: str, folder: Path, resolver: processes.Process) -> Row:
    run = processes.python("-c", _IN_DUCKDB, call, folder / "result.parquet")
    return _beside(f"{work}, DuckDB", run.processor_seconds, run.megabytes, resolver)


def _in_postgres(names: pa.Array) -> tuple[float, float]:
    """The peak counts the shared buffers that the connection has touched."""
    with running_server(find(None).pg_config) as server:
        install(find(server.pg_config))
        with server.connect() as connection:
            connection.execute("CREATE EXTENSION translit_er; CREATE TABLE people (id integer, name text)")
            with connection.cursor().copy("COPY people FROM STDIN") as copy:
                for row in enumerate(names.to_pylist()):
                    copy.write_row(row)
        with server.connect() as connection:
            connection.execute("CREATE TABLE persons AS SELECT * FROM translit_dedupe('TABLE people')")
            process = Path(f"/proc/{connection.info.backend_pid}")
            ticks = sum(map(int, (process / "stat").read_text().rpartition(")")[2].split()[11:13]))
            [peak] = re.findall(r"VmHWM:\s*(\d+)", (process / "status").read_text())
    return ticks / os.sysconf("SC_CLK_TCK"), int(peak) / 1024


def measure(data: Path, folder: Path) -> Iterator[Row]:
    names, file = many_names(data, MANY_NAMES), folder / "names.parquet"
    resolver, work = deduplicated(names, folder), f"translit_dedupe of {len(names):,} names"
    yield _in_duckdb(work, f"translit_dedupe('{file}')", folder, resolver)
    yield _beside(f"{work}, PostgreSQL", *_in_postgres(names), resolver)

    queries = folder / "queries.parquet"
    write_table(pa.table({"name": read_names(data / "dev" / "link" / "queries.csv")}), queries)
    resolver = processes.command("link", queries, file, "-o", folder / "links.parquet")
    yield _in_duckdb(
        f"translit_link to {len(names):,} names", f"translit_link('{queries}', '{file}')", folder, resolver
    )
