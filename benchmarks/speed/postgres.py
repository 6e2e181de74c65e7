"""Measures the PostgreSQL extension beside pg_trgm, in a throwaway copy of a server that has it.

That is the server whose pg_config is on the path. Details go to standard error.
"""

import re
import statistics
import sys
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

import click
import numpy as np
import pyarrow as pa

import translit_er as te
from benchmarks.data import judge_link, many_names, many_pairs, read_names
from benchmarks.speed.pairs import PAIRS
from benchmarks.speed.resolving import MANY_NAMES, romanised
from benchmarks.speed.rows import Row, median_of
from tests.engines.postgres.server import Connection, Server, running_server
from translit_er.engines.postgres import find, install

# One process a query, and everything in memory, for both sides alike.
SETTINGS = {
    "shared_buffers": "2GB",
    "maintenance_work_mem": "1GB",
    "work_mem": "64MB",
    "max_wal_size": "8GB",
    "max_parallel_workers_per_gather": "0",
    "autovacuum": "off",
    "jit": "off",
}
ROUNDS = 3
LOOK_UPS = 450

BEST_LINKS = """
SELECT q.id, best.id, best.score FROM queries q, LATERAL (
    SELECT d.id, translit_sim(q.name, d.name) AS score FROM directory d
    WHERE d.name %~ q.name ORDER BY score DESC, d.id LIMIT 1
) best
"""


def _note(text: str) -> None:
    print(text, file=sys.stderr)


def _megabytes(connection: Connection) -> float:
    """What the connection's process holds beside the shared buffers. The kernel frees none of it."""
    status = Path(f"/proc/{connection.info.backend_pid}/status").read_text()
    return sum(map(int, re.findall(r"Rss(?:Anon|File):\s*(\d+)", status))) / 1024


def _load(connection: Connection, table: str, **columns: Sequence[str]) -> None:
    connection.execute(f"CREATE TABLE {table} (id integer, {', '.join(f'{name} text' for name in columns)})")
    with connection.cursor().copy(f"COPY {table} FROM STDIN") as copy:
        for number, row in enumerate(zip(*columns.values(), strict=True)):
            copy.write_row((number, *row))
    connection.execute(f"VACUUM ANALYZE {table}")


def _seconds(connection: Connection, statement: str, *values: str) -> float:
    start = time.perf_counter()
    connection.execute(statement, values or None, prepare=False)
    return time.perf_counter() - start


def _first_call(server: Server) -> None:
    times = []
    for _ in range(21):
        with server.connect() as connection:
            times.append(_seconds(connection, "SELECT translit_sim('Ελύτης', 'Elytis')"))
    _note(f"first call: median {1000 * statistics.median(times):.1f} ms, worst {1000 * max(times):.1f} ms")


def _pairs(server: Server, data: Path) -> Row:
    def one_round() -> Row:
        with server.connect() as fresh:
            ours = _seconds(fresh, "SELECT sum(translit_sim(a, b)) FROM pairs")
            megabytes = _megabytes(fresh)
            theirs = _seconds(fresh, "SELECT sum(similarity(a, b)) FROM romanised_pairs")
            return Row(
                f"translit_sim, {PAIRS:,} pairs, PostgreSQL",
                "pg_trgm's similarity",
                ours,
                theirs,
                1,
                megabytes,
            )

    a, b = (side.to_pylist() for side in many_pairs(data, PAIRS))
    with server.connect() as connection:
        _load(connection, "pairs", a=a, b=b)
        _load(connection, "romanised_pairs", a=romanised(a), b=romanised(b))
    return median_of(one_round() for _ in range(ROUNDS))


class _Searchable:
    """An indexed table of names, and the queries for it."""

    def __init__(
        self, connection: Connection, ops: str, operator: str, names: list[str], queries: list[str]
    ) -> None:
        self.connection, self.ops, self.queries = connection, ops, queries
        self.statement = f"SELECT * FROM by_{ops} WHERE name {operator.replace('%', '%%')} %s"
        _load(connection, f"by_{ops}", name=names)
        self.build = _seconds(connection, f"CREATE INDEX on_{ops} ON by_{ops} USING gin (name {ops})")

    def times(self, connection: Connection) -> list[float]:
        return [1000 * _seconds(connection, self.statement, query) for query in self.queries]

    def describe(self) -> str:
        """Runs every query once, which also warms the caches."""
        counts = []
        for query in self.queries:
            [([explained],)] = self.connection.execute(
                f"EXPLAIN (ANALYZE, FORMAT JSON) {self.statement}", [query]
            )
            plan = explained["Plan"]
            if plan["Node Type"] != "Bitmap Heap Scan":
                raise click.ClickException(f"the index is not used for {query!r}.")
            counts.append((plan["Plans"][0]["Actual Rows"], plan["Exact Heap Blocks"], plan["Actual Rows"]))
        candidates, pages, rows = np.mean(counts, axis=0)
        [(size,)] = self.connection.execute(f"SELECT pg_size_pretty(pg_relation_size('on_{self.ops}'))")
        return (
            f"{candidates:.0f} candidates on {pages:.0f} pages give {rows:.1f} rows;"
            f" index of {size} built in {self.build:.1f} s"
        )


def _look_ups(server: Server, connection: Connection, names: list[str], queries: list[str]) -> Row:
    sides = [
        _Searchable(connection, "translit_ops", "%~", names, queries),
        _Searchable(connection, "gin_trgm_ops", "%", romanised(names), romanised(queries)),
    ]
    descriptions = [side.describe() for side in sides]
    rounds = []
    for _ in range(ROUNDS):
        # The pages are warm, but the kernel of a new connection has seen no word.
        with server.connect() as fresh:
            rounds.append([side.times(fresh) for side in sides])
            megabytes = _megabytes(fresh)
    times = np.median(rounds, axis=0)
    for side, taken, description in zip(sides, times, descriptions, strict=True):
        median, tail = np.percentile(taken, [50, 99])
        _note(f"  {side.ops}: mean {taken.mean():.2f} ms, median {median:.2f}, 99th percentile {tail:.2f}")
        _note(f"    {description}")
    ours, theirs = times.mean(axis=1) / 1000
    return Row(
        f"a look-up in {len(names):,} names, PostgreSQL",
        "pg_trgm's % with GIN",
        ours,
        theirs,
        1,
        megabytes,
    )


def _accuracy(connection: Connection, data: Path, queries: pa.Array) -> None:
    directory = read_names(data / "dev" / "link" / "directory.csv")
    _load(connection, "queries", name=queries.to_pylist())
    _load(connection, "directory", name=directory.to_pylist())
    connection.execute("CREATE INDEX ON directory USING gin (name translit_ops)")
    found = zip(*connection.execute(BEST_LINKS), strict=True)
    joined = pa.table(dict(zip(["left_row", "right_row", "score"], map(list, found), strict=True)))
    linked = te.Resolver().link(pa.table({"name": queries}), pa.table({"name": directory}))
    ours, resolver = (judge_link(data, "link", links)["mean"].f1 for links in (joined, linked))
    _note(f"dev/link F1: %~ {ours:.3f}, Resolver.link {resolver:.3f}, difference {ours - resolver:+.3f}")


def measure(data: Path, _folder: Path) -> Iterator[Row]:
    original = find(None)
    if not (original.extensions / "pg_trgm.control").exists():
        raise click.ClickException(
            f"{original.extensions} has no pg_trgm. Put another pg_config on the path."
        )
    with running_server(original.pg_config, **SETTINGS) as server, server.connect() as connection:
        install(find(server.pg_config))
        connection.execute("CREATE EXTENSION translit_er; CREATE EXTENSION pg_trgm")
        _note(f"PostgreSQL {original.version}")
        queries = read_names(data / "dev" / "link" / "queries.csv")
        _first_call(server)
        yield _pairs(server, data)
        yield _look_ups(
            server, connection, many_names(data, MANY_NAMES).to_pylist(), queries[:LOOK_UPS].to_pylist()
        )
        _accuracy(connection, data, queries)
