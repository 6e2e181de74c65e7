"""A session on PostgreSQL. Values travel by COPY as the server's own text, so any type comes back whole."""

import io
import uuid
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager

import psycopg
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from translit_er.columns.arrow import plain
from translit_er.columns.texts import column_as_text, is_binary
from translit_er.database.session import ROWS_PER_PIECE, Carried, Destination, Session, Source, sources_of
from translit_er.engines.quoting import quoted
from translit_er.errors import InputError
from translit_er.store.backend import Values
from translit_er.store.postgres_backend import PostgresBackend, blaming_input
from translit_er.store.postgres_query import FORMATS, Query, rows_of
from translit_er.store.sources import table_query

_LONGEST_NAME = 63  # bytes. The server would cut a longer one short.
_TYPES = {
    pa.types.is_boolean: "boolean",
    pa.types.is_uint64: "numeric",
    pa.types.is_integer: "bigint",
    pa.types.is_floating: "double precision",
    pa.types.is_decimal: "numeric",
    pa.types.is_date: "date",
    pa.types.is_time: "time",
    is_binary: "bytea",
}


def _type_of(column: pa.ChunkedArray) -> str:
    if isinstance(column.type, pa.UuidType):
        return "uuid"
    kind = plain(column[:0]).type
    if pa.types.is_timestamp(kind):
        return "timestamptz" if kind.tz else "timestamp"
    return next((name for fits, name in _TYPES.items() if fits(kind)), "text")


def _as_text(column: pa.ChunkedArray, heading: str) -> pa.ChunkedArray:
    texts = column_as_text(column, heading)
    return (
        pc.replace_substring_regex(texts, "^", r"\\x", max_replacements=1)
        if _type_of(column) == "bytea"
        else texts
    )


def _check_length(name: str) -> None:
    if len(name.encode()) > _LONGEST_NAME:
        raise InputError(f'PostgreSQL takes names of up to {_LONGEST_NAME} bytes, and "{name}" is longer')


class _PostgresSession(Session):
    def __init__(
        self, connection: psycopg.Connection[Values], place: str, destination: Destination | None
    ) -> None:
        self._connection, self._place, self._destination = connection, place, destination
        self._sources: list[tuple[Query, pa.Table]] = []

    def query_for(self, table: str) -> str:
        with blaming_input("read the rows"):
            return table_query(table, lambda query: rows_of(self._connection, query), self._place, False)

    def read(self, query: str) -> Source:
        with blaming_input("read the rows"):
            described = Query(self._connection, query)
            texts = pa.concat_tables(described.texts(ROWS_PER_PIECE))
        self._sources.append((described, texts))
        return Source(len(self._sources) - 1, described.typed(texts))

    def read_pieces(self, query: str) -> Iterator[pa.Table]:
        with blaming_input("read the rows"):
            described = Query(self._connection, query)
            yield from map(described.typed, described.texts(ROWS_PER_PIECE))

    def _run(self, statement: str) -> None:
        self._connection.execute(statement.encode())

    def create(self, select: str) -> None:
        """An empty one. It takes the old table's name only at the end, since the query may read that."""
        assert self._destination
        *schema, name = self._destination.parts
        _check_length(name)
        draft = f"translit_{uuid.uuid4().hex}"
        with blaming_input(f'write the table "{self._destination.name}"'):
            self._run(f"CREATE TABLE {quoted(*schema, draft)} AS {select} WITH NO DATA")
            # Without a schema, DROP would take a table of that name anywhere on the search path.
            query = "SELECT relnamespace::regnamespace::text FROM pg_class WHERE oid = %s::regclass"
            [(home,)] = self._connection.execute(query, [quoted(*schema, draft)]).fetchall()
            self._table = f"{home}.{quoted(name)}"
            if self._destination.replace:
                self._run(f"DROP TABLE IF EXISTS {self._table}")
            try:
                self._run(f"ALTER TABLE {home}.{draft} RENAME TO {quoted(name)}")
            except psycopg.errors.DuplicateTable:
                raise self._destination.taken() from None

    def write(self, result: pa.Table, carried: Mapping[str, Carried]) -> None:
        assert self._destination
        columns, texts = [], []
        for heading, cells in zip(result.column_names, result.columns, strict=True):
            _check_length(heading)
            if each := carried.get(heading):
                origin = f"s{each.source.number}.c{each.column}"
                texts.append(self._sources[each.source.number][1][each.column].take(each.rows))
            else:
                origin = f"NULL::{_type_of(cells)}"
                texts.append(_as_text(cells, heading))
            columns.append(f"{origin} AS {quoted(heading)}")
        numbers = [each.source.number for each in sources_of(carried)]
        origins = ", ".join(self._sources[number][0].called(f"s{number}") for number in numbers)
        self.create(f"SELECT {', '.join(columns)}" + f" FROM {origins}" * bool(numbers))
        with (
            blaming_input(f'write the table "{self._destination.name}"'),
            self._connection.cursor().copy(f"COPY {self._table} FROM STDIN (FORMAT csv)".encode()) as copy,
        ):
            for batch in pa.table(texts, list(map(str, range(len(texts))))).to_batches(ROWS_PER_PIECE):
                pyarrow.csv.write_csv(
                    batch, text := io.BytesIO(), pyarrow.csv.WriteOptions(include_header=False)
                )
                copy.write(text.getvalue())
        self._run(f"ANALYZE {self._table}")


@contextmanager
def postgres_session(
    backend: PostgresBackend, wait: float, destination: Destination | None
) -> Iterator[Session]:
    mode = "ISOLATION LEVEL REPEATABLE READ" + ", READ ONLY" * (destination is None)
    with closing(backend), backend.transaction(mode, wait, commit=True, **FORMATS) as connection:
        session = _PostgresSession(connection, backend.place, destination)
        if destination:
            # A destination that will be refused must not cost a run.
            connection.execute("SAVEPOINT trial")
            session.create("SELECT 1")
            connection.execute("ROLLBACK TO trial; RELEASE trial")
        yield session
