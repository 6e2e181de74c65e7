"""A session on a DuckDB file. A source's rows wait in a temporary table, to which the result is joined."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import count

import duckdb
import numpy as np
import pyarrow as pa

from translit_er.columns.query_rows import leave_the_locale, query_rows
from translit_er.database.session import ROWS_PER_PIECE, Carried, Destination, Session, Source, sources_of
from translit_er.engines.quoting import quoted
from translit_er.errors import InputError, StoreError
from translit_er.store.duckdb_backend import DuckDBBackend, check_one_select, reading_rows
from translit_er.store.sources import table_query

_ROW = "_translit_row"


def _kept_as(number: int) -> str:
    return f"temp.main._translit_source_{number}"


class _DuckDBSession(Session):
    def __init__(
        self, connection: duckdb.DuckDBPyConnection, place: str, destination: Destination | None
    ) -> None:
        self._connection, self._place, self._destination = connection, place, destination
        self._numbers = count()

    def _rows(self, query: str) -> pa.Table:
        with reading_rows():
            return query_rows(self._connection, query)

    def query_for(self, table: str) -> str:
        return table_query(table, self._rows, self._place, reads_files_as_tables=True)

    def _keep(self, query: str) -> int:
        number = next(self._numbers)
        with reading_rows():
            check_one_select(self._connection, query)
            numbered = f"SELECT *, row_number() OVER () - 1 AS {_ROW} FROM query(?)"
            self._connection.execute(
                f"CREATE TEMP TABLE {_kept_as(number)} AS {numbered}", [query]
            ).fetchall()
        return number

    def _kept(self, number: int, condition: str = "true") -> pa.Table:
        return self._rows(
            f"SELECT * EXCLUDE ({_ROW}) FROM {_kept_as(number)} WHERE {condition} ORDER BY {_ROW}"
        )

    def read(self, query: str) -> Source:
        number = self._keep(query)
        return Source(number, self._kept(number))

    def read_pieces(self, query: str) -> Iterator[pa.Table]:
        number = self._keep(query)
        for first in count(0, ROWS_PER_PIECE):
            piece = self._kept(number, f"{_ROW} BETWEEN {first} AND {first + ROWS_PER_PIECE - 1}")
            if len(piece) or not first:
                yield piece
            if len(piece) < ROWS_PER_PIECE:
                return

    def create(self, select: str) -> None:
        assert self._destination
        name, verb = (
            quoted(*self._destination.parts),
            "CREATE OR REPLACE" if self._destination.replace else "CREATE",
        )
        try:
            self._connection.execute(f"{verb} TABLE {name} AS {select}").fetchall()
        except (duckdb.CatalogException, duckdb.BinderException) as error:
            if "already exists" in str(error):
                raise self._destination.taken() from None
            cause = str(error).partition("\n")[0]
            raise InputError(f'cannot write the table "{self._destination.name}": {cause}') from error

    def write(self, result: pa.Table, carried: Mapping[str, Carried]) -> None:
        given, columns, joins = {"place": pa.array(np.arange(len(result)))}, [], []
        for at, heading in enumerate(result.column_names):
            if each := carried.get(heading):
                origin = f"s{each.source.number}.{quoted(each.source.table.column_names[each.column])}"
            else:
                origin, given[f"c{at}"] = f"given.c{at}", result[at]
                origin += "::VARCHAR" * pa.types.is_null(result[at].type)
            columns.append(f"{origin} AS {quoted(heading)}")
        for each in sources_of(carried):
            number = each.source.number
            given[f"row{number}"] = pa.array(each.rows)
            joins.append(f"JOIN {_kept_as(number)} AS s{number} ON s{number}.{_ROW} = given.row{number}")
        self._connection.register("_translit_result", pa.table(given))
        origins = " ".join(["temp.main._translit_result AS given", *joins])
        self.create(f"SELECT {', '.join(columns)} FROM {origins} ORDER BY given.place")


@contextmanager
def duckdb_session(backend: DuckDBBackend, wait: float, destination: Destination | None) -> Iterator[Session]:
    if not backend.exists():
        raise StoreError(f"there is no file {backend.place}")
    # Closing the connection rolls back what was not committed.
    with backend.connection(destination is None, wait) as connection:
        leave_the_locale(connection)
        session = _DuckDBSession(connection, backend.place, destination)
        if destination:
            # A destination that will be refused must not cost a run.
            connection.begin()
            session.create("SELECT 1")
            connection.rollback()
        connection.begin()
        yield session
        connection.commit()
