"""A store in a DuckDB file. The file is open only during an operation, so others can use it between."""

import os
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import product
from pathlib import Path
from typing import Any, TypeAlias

import duckdb
import pyarrow as pa

from translit_er.columns.query_rows import query_rows
from translit_er.engines.duckdb.setup import add_scalar_functions
from translit_er.engines.quoting import quoted
from translit_er.errors import InputError, StoreBusyError, StoreError
from translit_er.kernel.model import Model
from translit_er.store import duckdb_file
from translit_er.store.backend import Backend, Columns, Transaction, Values, listed

_Config: TypeAlias = dict[str, Any]

_IN_MEMORY = ":memory:"
_ARROW_TYPES = {
    int: pa.int64(),
    float: pa.float64(),
    bool: pa.bool_(),
    str: pa.large_string(),
    bytes: pa.large_binary(),
}
_TABLE_SUFFIXES = {".csv", ".tsv", ".parquet", ".json", ".jsonl", ".ndjson", ".xlsx"}
_POLL_SECONDS = 0.1
_LOCKED = "IO Error: Could not set lock on file"

# A file that this process has open already can only be opened again with the same settings. The
# first keeps DuckDB from fetching an extension for another program's file; the last is that of
# `translit_er.duckdb.connect`.
_CONFIGS: list[_Config] = [
    {"autoinstall_known_extensions": False},
    {},
    {"allow_unsigned_extensions": True},
]

# DuckDB's file lock does not keep the threads of one process apart.
_turns: dict[Path, threading.Lock] = {}


def _first_paragraph(error: Exception) -> str:
    return str(error).partition("\n\n")[0]


def check_one_select(connection: duckdb.DuckDBPyConnection, query: str) -> None:
    if [each.type for each in connection.extract_statements(query)] != [duckdb.StatementType.SELECT]:
        raise InputError("the query must be one SELECT statement")


@contextmanager
def reading_rows() -> Iterator[None]:
    try:
        yield
    except (duckdb.Error, pa.ArrowException, OSError) as error:
        raise InputError(f"cannot read the rows: {_first_paragraph(error)}") from error


class _Stream:
    """Hides that rows are a pyarrow table, for which DuckDB would import much of pyarrow."""

    def __init__(self, columns: Columns, rows: Sequence[Values]) -> None:
        arrays = [
            pa.array([row[at] for row in rows], _ARROW_TYPES[kind])
            for at, kind in enumerate(columns.values())
        ]
        self._table = pa.Table.from_arrays(arrays, list(columns))

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self._table.__arrow_c_stream__(requested_schema)


class _Transaction(Transaction):
    dialect = "duckdb"

    def __init__(self, connection: duckdb.DuckDBPyConnection, schema: str) -> None:
        self._connection = connection
        # With its catalog, since the file may have the schema's name.
        self._schema = quoted(self.fetch("SELECT current_database()")[0][0], schema)
        name = duckdb_file.literal(schema)
        self._is_schema = f"database_name = current_database() AND lower(schema_name) = lower({name})"
        if self.fetch(f"SELECT 1 FROM duckdb_schemas() WHERE {self._is_schema}"):
            self.run(f"USE {self._schema}")

    def run(self, sql: str) -> None:
        self._connection.execute(sql)

    def fetch(self, sql: str) -> list[Values]:
        return self._connection.execute(sql).fetchall()

    def _given(self, sql: str, columns: Columns, rows: Sequence[Values]) -> list[Values]:
        self._connection.register("given", _Stream(columns, rows))
        found = self.fetch(sql)
        self._connection.unregister("given")
        return found

    def insert(self, table: str, columns: Columns, rows: Sequence[Values]) -> None:
        if rows:
            self._given(
                f"INSERT INTO {quoted(table)} ({listed(columns)}) FROM temp.main.given", columns, rows
            )

    def _with_keys(self, statement: str, columns: Columns, keys: Sequence[Values]) -> list[Values]:
        key = f"({listed(columns)})"
        return self._given(f"{statement} WHERE {key} IN (SELECT {key} FROM temp.main.given)", columns, keys)

    def table_names(self) -> set[str]:
        tables = f"SELECT table_name FROM duckdb_tables() WHERE {self._is_schema}"
        views = f"SELECT view_name FROM duckdb_views() WHERE {self._is_schema}"
        return {name.lower() for (name,) in self.fetch(f"{tables} UNION ALL {views}")}

    def create_schema(self) -> None:
        self.run(f"CREATE SCHEMA IF NOT EXISTS {self._schema}; USE {self._schema}")


class DuckDBBackend(Backend):
    reads_files_as_tables = True

    def __init__(self, location: str, schema: str) -> None:
        self.place, self._schema = location, schema
        try:
            given = Path(location).expanduser()
            self._path = given.resolve()
            # Path would drop a "./", which DuckDB 1.4 takes for another name.
            self._aliases = [os.path.join(Path.cwd(), each) for each in (location, given)]  # noqa: PTH118
        except (OSError, RuntimeError) as error:
            raise StoreError(f"cannot reach {location}: {error}") from error
        # DuckDB would open such a file as a view in memory.
        if Path(self._path.name.lower().removesuffix(".gz").removesuffix(".zst")).suffix in _TABLE_SUFFIXES:
            raise StoreError(f"a store is a DuckDB database, and cannot have the suffix of {location}")
        self._memory = duckdb.connect() if location == _IN_MEMORY else None
        self._turn = threading.Lock() if self._memory else _turns.setdefault(self._path, threading.Lock())

    def _busy(self, wait: float) -> StoreBusyError:
        return StoreBusyError(
            f"{self.place} is in use by another run or program. Waited {wait:g} seconds for it."
        )

    def _connect(self, read_only: bool, configs: Sequence[_Config]) -> duckdb.DuckDBPyConnection:
        if not (name := duckdb_file.name_to_open(self._path, self._aliases)):
            raise StoreError(
                f"this program has {self.place} open already, attached or under another name."
                " Close that connection, or connect by the same name."
            )
        for mode, config in product((read_only, False), configs):
            with suppress(duckdb.ConnectionException):
                connection = duckdb.connect(name, mode, config)
                found = connection.execute(
                    "SELECT path FROM duckdb_databases()"
                    " WHERE database_name = current_database() AND type = 'duckdb'"
                )
                if not any(path for (path,) in found.fetchall()):
                    connection.close()
                    raise StoreError(f"{self.place} is not a DuckDB database")
                return connection
        raise StoreError(f"this program has {self.place} open already, read-only or with settings of its own")

    def _await_connection(
        self, read_only: bool, configs: Sequence[_Config], wait: float, deadline: float
    ) -> duckdb.DuckDBPyConnection:
        if self._memory:
            return self._memory.cursor()
        if not self.exists():
            raise StoreError(f"there is no file {self.place}. The first ingest creates a store.")
        while True:
            try:
                before = self._path.stat()
                connection = self._connect(read_only, configs)
                if os.path.samestat(before, self._path.stat()):
                    return connection
                # An erase has just put a copy in the file's place.
                connection.close()
            except OSError as error:
                raise StoreError(f"cannot reach {self.place}: {error.strerror}") from error
            except duckdb.IOException as error:
                if not str(error).startswith(_LOCKED):
                    raise
                if time.monotonic() >= deadline:
                    raise self._busy(wait) from None
            time.sleep(_POLL_SECONDS)

    @contextmanager
    def _errors(self) -> Iterator[None]:
        try:
            yield
        except (duckdb.Error, RuntimeError) as error:
            if isinstance(error, duckdb.InterruptException) or isinstance(error.__cause__, KeyboardInterrupt):
                raise KeyboardInterrupt from None
            if isinstance(error, RuntimeError):
                raise
            raise StoreError(f"{self.place}: {_first_paragraph(error)}") from error

    @contextmanager
    def connection(
        self, read_only: bool, wait: float, configs: Sequence[_Config] = _CONFIGS
    ) -> Iterator[duckdb.DuckDBPyConnection]:
        deadline = time.monotonic() + wait
        if not self._turn.acquire(timeout=min(wait, threading.TIMEOUT_MAX)):
            raise self._busy(wait)
        try:
            with self._errors(), self._await_connection(read_only, configs, wait, deadline) as connection:
                connection.execute("SET enable_progress_bar = false")
                yield connection
        finally:
            self._turn.release()

    def _create_file(self) -> None:
        if not self._path.parent.is_dir():
            raise StoreError(f"cannot create {self.place}: there is no folder {self._path.parent}")
        with self._errors():
            duckdb_file.create(self._path)

    def exists(self) -> bool:
        try:
            return bool(self._memory) or self._path.exists()
        except OSError as error:
            raise StoreError(f"cannot reach {self.place}: {error.strerror}") from error

    @contextmanager
    def reading(self, wait: float) -> Iterator[Transaction]:
        with self.connection(True, wait) as connection:
            connection.begin()
            yield _Transaction(connection, self._schema)

    @contextmanager
    def writing(self, wait: float, create: bool, commit: bool) -> Iterator[Transaction]:
        backend = self
        if create and not self.exists():
            if commit:
                self._create_file()
            else:
                backend = DuckDBBackend(_IN_MEMORY, self._schema)
        # Closing the connection rolls back what was not committed.
        with backend.connection(False, wait) as connection:
            connection.begin()
            yield _Transaction(connection, self._schema)
            if commit:
                connection.commit()

    def read_query(self, query: str, wait: float) -> pa.Table:
        with self.connection(True, wait) as connection, reading_rows():
            check_one_select(connection, query)
            connection.execute("BEGIN TRANSACTION READ ONLY")
            return query_rows(connection, query)

    def scrub(self, wait: float, model: Model, then: str) -> None:
        """DuckDB leaves deleted rows in its blocks, so a copy of the database takes its place."""
        # DuckDB copies an index on one of our functions only if that comes from the native extension.
        with self.connection(False, wait, [_CONFIGS[0] | _CONFIGS[-1], *_CONFIGS]) as connection:
            if self._memory:
                _Transaction(connection, self._schema).run(then)
                return
            # A connection of the caller's own would go on writing to the old file.
            if connection.execute("FROM duckdb_connection_count()").fetchall() != [(1,)]:
                raise StoreBusyError(f"this program has another connection to {self.place}")
            add_scalar_functions(connection, model)
            connection.execute("SET allow_unsigned_extensions = false")
            duckdb_file.rewrite(connection, self._path, self._schema, then)

    def close(self) -> None:
        if self._memory:
            self._memory.close()
