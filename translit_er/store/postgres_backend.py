"""A store in a PostgreSQL schema. It needs no extension and no rights beyond that schema."""

import re
import threading
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import TypeAlias

import psycopg
import pyarrow as pa
from psycopg.conninfo import conninfo_to_dict
from psycopg.types.string import TextBinaryLoader

from translit_er.engines.quoting import quoted
from translit_er.errors import InputError, StoreBusyError, StoreError
from translit_er.kernel.model import Model
from translit_er.store import postgres_query
from translit_er.store.backend import Backend, Columns, Transaction, Values, listed

_Connection: TypeAlias = psycopg.Connection[Values]

_LOCK_CLASS = int.from_bytes(b"TLER")
_LONGEST_WAIT = 2**31 - 1  # milliseconds
_KEYS_AT_ONCE = 100_000
_ROWS_WORTH_ANALYSING = 10_000
_DEFAULTS = {"connect_timeout": "30", "application_name": "translit_er"}


def _parameters(url: str) -> dict[str, str]:
    """libpq's errors quote the parts of a URL, so one whose password could spill into them is refused."""
    credentials = url.partition("://")[2].rpartition("@")[0]
    if ":" in credentials and re.search("[@/?]", credentials):
        raise InputError(
            "the PostgreSQL URL is ambiguous. In its values, write @ as %40, / as %2F and ? as %3F."
        )
    with suppress(psycopg.Error, UnicodeError):
        parameters = {key: str(value) for key, value in conninfo_to_dict(url).items()}
        # Without its "@host", a password is read as the port.
        has_a_port = re.fullmatch(r"[\d, ]*", parameters.get("port", ""))
        # After "&" or ";" in place of "?", it is read as part of the database's name or the host's.
        shown = (value for key, value in parameters.items() if not key.endswith("password"))
        if has_a_port and not any(re.search(r"(?i)(pass\w*|pwd)\s*=", value) for value in shown):
            return parameters
    raise InputError(
        "the PostgreSQL URL is not valid. Its form is postgresql://user:password@host:port/database?option=value,"
        " with special characters percent-encoded."
    )


def _cause(error: psycopg.Error) -> str:
    return error.diag.message_primary or str(error).strip().partition("\n")[0]


@contextmanager
def blaming_input(attempt: str) -> Iterator[None]:
    """For statements that hold what the user gave."""
    try:
        yield
    except psycopg.OperationalError:
        raise
    except psycopg.Error as error:
        raise InputError(f"cannot {attempt}: {_cause(error)}") from error


class _Transaction(Transaction):
    dialect = "postgres"

    def __init__(self, connection: _Connection, schema: str) -> None:
        self._connection, self._schema = connection, schema

    def run(self, sql: str) -> None:
        self._connection.execute(sql.encode())

    def fetch(self, sql: str) -> list[Values]:
        return self._connection.execute(sql.encode(), binary=True).fetchall()

    def insert(self, table: str, columns: Columns, rows: Sequence[Values]) -> None:
        if not rows:
            return
        with self._connection.cursor().copy(
            f"COPY {quoted(table)} ({listed(columns)}) FROM STDIN".encode()
        ) as copy:
            for row in rows:
                copy.write_row(row)
        # Without statistics the next run would scan the table, and autovacuum may be hours away.
        if len(rows) >= _ROWS_WORTH_ANALYSING and len(rows) > self._rows_at_last_count(table) / 2:
            self.run(f"ANALYZE {quoted(table)}")

    def _rows_at_last_count(self, table: str) -> float:
        query = "SELECT reltuples FROM pg_class WHERE oid = %s::regclass"
        return float(self._connection.execute(query, [quoted(table)]).fetchall()[0][0])

    def _with_keys(self, statement: str, columns: Columns, keys: Sequence[Values]) -> list[Values]:
        arrays = ", ".join("%s::bigint[]" if kind is int else "%s::text[]" for kind in columns.values())
        condition = f"= ANY({arrays})" if len(columns) == 1 else f"IN (SELECT * FROM unnest({arrays}))"
        found = []
        for first in range(0, len(keys), _KEYS_AT_ONCE):
            # psycopg is slow to adapt a long list of numbers.
            values = [
                "{" + ",".join(map(str, column)) + "}" if kind is int else list(column)
                for kind, column in zip(
                    columns.values(), zip(*keys[first : first + _KEYS_AT_ONCE], strict=True), strict=True
                )
            ]
            query = f"{statement} WHERE ({listed(columns)}) {condition}"
            cursor = self._connection.execute(query.encode(), values, binary=True)
            found += cursor.fetchall() if cursor.description else []
        return found

    def table_names(self) -> set[str]:
        query = (
            "SELECT relname FROM pg_class JOIN pg_namespace AS n ON n.oid = relnamespace WHERE nspname = %s"
        )
        return {name for (name,) in self._connection.execute(query, [self._schema])}

    def may_alter(self, table: str) -> bool:
        query = "SELECT pg_has_role(relowner, 'USAGE') FROM pg_class WHERE oid = %s::regclass"
        return bool(self._connection.execute(query, [quoted(table)]).fetchall()[0][0])

    def create_schema(self) -> None:
        # IF NOT EXISTS would ask for the right to create schemas even where this one is there.
        if not self._connection.execute(
            "SELECT FROM pg_namespace WHERE nspname = %s", [self._schema]
        ).rowcount:
            self.run(f"CREATE SCHEMA {quoted(self._schema)}")


class PostgresBackend(Backend):
    def __init__(self, url: str, schema: str | None) -> None:
        """Without the `schema` of a store, it serves only `transaction`."""
        self._parameters, self._schema = (
            _DEFAULTS | _parameters(url) | {"client_encoding": "UTF8"},
            schema or "",
        )
        database = self._parameters.get("dbname")
        self.place = f'the PostgreSQL database "{database}"' if database else "the PostgreSQL database"
        self._idle: list[_Connection] = []
        self._guard = threading.Lock()

    def _connect(self) -> _Connection:
        try:
            connection = psycopg.connect(
                psycopg.conninfo.make_conninfo("", **self._parameters),
                autocommit=True,
                prepare_threshold=None,
            )
        except (psycopg.Error, UnicodeError) as error:
            cause = _cause(error) if isinstance(error, psycopg.Error) else "its host's name is not valid"
            raise StoreError(f"cannot connect to {self.place}: {cause}") from None
        encoding = connection.info.parameter_status("server_encoding")
        if self._schema and encoding not in ("UTF8", "SQL_ASCII"):
            connection.close()
            raise StoreError(f"{self.place} has the encoding {encoding}. Names in every script need UTF8.")
        connection.adapters.register_loader("json", TextBinaryLoader)
        return connection

    def _begun(self, mode: str) -> _Connection:
        """A connection that lay idle may have been closed by the server since."""
        # Names are compared in this process while the transaction is open.
        begin = f"BEGIN {mode}; SET LOCAL idle_in_transaction_session_timeout = 0".encode()
        with self._guard:
            idle = self._idle.pop() if self._idle else None
        if idle:
            try:
                idle.execute(begin)
                return idle
            except psycopg.Error:
                idle.close()
        connection = self._connect()
        connection.execute(begin)
        return connection

    @contextmanager
    def transaction(
        self, mode: str, wait: float, commit: bool = False, **settings: str
    ) -> Iterator[_Connection]:
        settings["jit"] = "off"
        settings["lock_timeout"] = str(round(min(max(wait * 1000, 1), _LONGEST_WAIT)))
        try:
            connection = self._begun(mode)
            try:
                query = (
                    "SELECT set_config(k, v, true) FROM unnest(%s::text[], %s::text[]) AS s(k, v)"
                    # An older server lacks some.
                    " WHERE current_setting(k, true) IS NOT NULL"
                )
                connection.execute(query, [list(settings), list(settings.values())])
                yield connection
                connection.execute("COMMIT" if commit else "ROLLBACK")
            except BaseException:
                connection.close()
                raise
            self._idle.append(connection)
        except psycopg.errors.LockNotAvailable:
            what, whom = ("the store", "run") if self._schema else ("a table", "program")
            raise StoreBusyError(
                f"{what} in {self.place} is in use by another {whom}. Waited {wait:g} seconds for it."
            ) from None
        except psycopg.Error as error:
            raise StoreError(f"{self.place} failed: {_cause(error)}") from error

    def _store_settings(self) -> dict[str, str]:
        # psycopg escapes the bytes for a COPY as it would for a literal.
        return {"search_path": quoted(self._schema), "standard_conforming_strings": "on"}

    @contextmanager
    def reading(self, wait: float) -> Iterator[Transaction]:
        mode = "ISOLATION LEVEL REPEATABLE READ, READ ONLY"
        with self.transaction(mode, wait, commit=False, **self._store_settings()) as connection:
            yield _Transaction(connection, self._schema)

    @contextmanager
    def writing(self, wait: float, create: bool, commit: bool) -> Iterator[Transaction]:
        # A stricter level would take its snapshot before the lock, and miss the run that it waited for.
        mode = "ISOLATION LEVEL READ COMMITTED"
        settings = self._store_settings() | {"statement_timeout": "0", "transaction_timeout": "0"}
        with self.transaction(mode, wait, commit, **settings) as connection:
            key = zlib.crc32(self._schema.encode()) >> 1
            connection.execute("SELECT pg_advisory_xact_lock(%s::int, %s::int)", [_LOCK_CLASS, key])
            yield _Transaction(connection, self._schema)

    def read_query(self, query: str, wait: float) -> pa.Table:
        with (
            self.transaction("READ ONLY", wait, commit=False, **postgres_query.FORMATS) as connection,
            blaming_input("read the rows"),
        ):
            return postgres_query.rows_of(connection, query)

    def scrub(self, wait: float, model: Model, then: str) -> None:
        """The files are the administrator's: VACUUM FULL would stop readers, and cannot reach backups."""
        with self.writing(wait, create=False, commit=True) as transaction:
            # The planner's statistics hold a sample of the values, which pg_stats shows.
            transaction.run(f"ANALYZE names, persons, records; {then}")

    def close(self) -> None:
        while self._idle:
            self._idle.pop().close()
