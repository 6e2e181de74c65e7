"""Times nights of 450 new names into a large and a small store, as whole processes, on both back ends.

The peer romanises the store's names and scans them with RapidFuzz.
"""

import shutil
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from benchmarks import processes
from benchmarks.data import many_names, read_names
from benchmarks.speed.resolving import MANY_NAMES, cdist_seconds, romanised
from benchmarks.speed.rows import Row, median_of
from tests.engines.postgres.server import Server, running_server
from translit_er.engines.postgres import find
from translit_er.io.write import write_table
from translit_er.store import schema
from translit_er.store.defaults import SCHEMA
from translit_er.store.location import backend_for

NIGHTS = 5
NEW_NAMES = 450
VARIANTS = NEW_NAMES // 9
SIZES = [MANY_NAMES // 10, MANY_NAMES]


def _nights(data: Path, count: int) -> tuple[list[pa.Array], pa.Array]:
    """Each night's names, and the names for the stores. One in nine is of a stored person."""
    random = np.random.default_rng(0)
    names = many_names(data, SIZES[-1] + 100 * VARIANTS)
    held_back = random.choice(SIZES[0], 100 * VARIANTS, replace=False)
    strangers = pc.unique(read_names(data / "dev" / "dedupe" / "names.csv"))
    others = random.permutation(len(strangers))
    nights = [
        pa.concat_arrays(
            [names.take(held_back[night::100]), strangers.take(others[night::100][: NEW_NAMES - VARIANTS])]
        )
        for night in range(count)
    ]
    return nights, names.take(np.delete(np.arange(len(names)), held_back))


def _first_load(names: pa.Array, path: Path) -> None:
    write_table(pa.table({"name": names}), source := path.with_suffix(".parquet"))
    seconds, megabytes, *_ = processes.command("ingest", source, "--db", path)
    print(
        f"{len(names):,} names: loading took {seconds:.0f} s in {megabytes:.0f} MB,"
        f" for a file of {path.stat().st_size / 2**20:.0f} MB",
        file=sys.stderr,
    )


def _copy_to(server: Server, path: Path) -> str:
    """The same store in PostgreSQL. A first load there would only repeat the comparisons."""
    url = server.url(server.create_database())
    source, target = backend_for(path, SCHEMA), backend_for(url, SCHEMA)
    with source.reading(0) as old, target.writing(0, create=True, commit=True) as new:
        schema.create(new, target.place)
        for (table,) in old.fetch("SELECT table_name FROM duckdb_tables()"):
            columns = [name for name, *_ in old.fetch(f"DESCRIBE {table}") if name != "finished_at"]
            new.insert(
                table, dict.fromkeys(columns, str), old.fetch(f"SELECT {', '.join(columns)} FROM {table}")
            )
    target.close()
    with server.connect() as connection:
        connection.execute("CHECKPOINT")
    return url


def _peer_seconds(new: list[str], stored: list[str]) -> float:
    start = time.perf_counter()
    cdist_seconds(romanised(new), romanised(stored))
    return time.perf_counter() - start


def _rows(
    backend: str, stores: list[str], nights: list[pa.Array], stored: list[str], folder: Path
) -> Iterator[Row]:
    beside_peer, beside_small, work = [], [], f"{NEW_NAMES} names into {len(stored):,}, {backend}"
    for names in nights:
        write_table(pa.table({"name": names}), file := folder / "night.csv")
        small, large = (processes.command("ingest", file, "--db", store) for store in stores)
        peer = _peer_seconds(names.to_pylist(), stored)
        beside_peer.append(Row(work, "romanise and scan", large.seconds, peer, 1, large.megabytes, 1000))
        beside_small.append(Row(work, f"into {SIZES[0]:,}", large.seconds, small.seconds, 3))
    yield from map(median_of, (beside_peer, beside_small))


def measure(data: Path, folder: Path) -> Iterator[Row]:
    nights, names = _nights(data, NIGHTS)
    files, stored = [], names.to_pylist()
    for size in SIZES:
        if not (loaded := folder / f"loaded_{size}.duckdb").exists():
            _first_load(names[:size], loaded)
        processes.command("reindex", "--db", loaded)
        files.append(str(shutil.copy(loaded, folder / f"used_{size}.duckdb")))
    with running_server(find().pg_config, fsync="on") as server:
        urls = [_copy_to(server, Path(file)) for file in files]
        yield from _rows("DuckDB", files, nights, stored, folder)
        yield from _rows("PostgreSQL", urls, nights, stored, folder)
