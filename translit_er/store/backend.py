"""What the store needs of a database."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from typing import Any, TypeAlias

import pyarrow as pa

from translit_er.engines.quoting import quoted
from translit_er.kernel.model import Model

Values: TypeAlias = tuple[Any, ...]

# Column names and their values' types: int, float, bool, str or bytes.
Columns: TypeAlias = Mapping[str, type]


def listed(names: Iterable[str]) -> str:
    return ", ".join(map(quoted, names))


class Transaction(ABC):
    """Plain table names lead to the store's schema. The SQL that it is given holds no user's text."""

    dialect: str

    @abstractmethod
    def run(self, sql: str) -> None: ...

    @abstractmethod
    def fetch(self, sql: str) -> list[Values]: ...

    @abstractmethod
    def insert(self, table: str, columns: Columns, rows: Sequence[Values]) -> None: ...

    @abstractmethod
    def table_names(self) -> set[str]:
        """The tables and views in the store's schema."""

    def may_alter(self, table: str) -> bool:
        return True

    @abstractmethod
    def create_schema(self) -> None:
        """Unless it exists."""

    @abstractmethod
    def _with_keys(self, statement: str, columns: Columns, keys: Sequence[Values]) -> list[Values]:
        """Runs a SELECT or DELETE on the rows whose columns hold one of the keys."""

    def lookup(
        self, table: str, wanted: Iterable[str], column: str, keys: Iterable[int | str]
    ) -> list[Values]:
        """The rows whose column holds one of the keys, in no order."""
        distinct = [(key,) for key in sorted(set(keys))]
        if not distinct:
            return []
        statement = f"SELECT {listed(wanted)} FROM {quoted(table)}"
        return self._with_keys(statement, {column: type(distinct[0][0])}, distinct)

    def delete(self, table: str, columns: Columns, keys: Sequence[Values]) -> None:
        if keys:
            self._with_keys(f"DELETE FROM {quoted(table)}", columns, keys)


class Backend(ABC):
    """Raises StoreError for whatever the database does. `place` names it without any secret."""

    place: str
    # Whether a table that is missing would be looked for as a file.
    reads_files_as_tables = False

    def exists(self) -> bool:
        """False only for a database that `writing` would create."""
        return True

    @abstractmethod
    def reading(self, wait: float) -> AbstractContextManager[Transaction]:
        """One unchanging view of the store."""

    @abstractmethod
    def writing(self, wait: float, create: bool, commit: bool) -> AbstractContextManager[Transaction]:
        """The only writer, all or nothing. With `create`, a missing database file is no error."""

    @abstractmethod
    def read_query(self, query: str, wait: float) -> pa.Table:
        """The rows of a user's query, which can change nothing."""

    @abstractmethod
    def scrub(self, wait: float, model: Model, then: str) -> None:
        """Rids the database of deleted rows, as far as a client can. `then` is SQL that takes effect with it.

        `model` serves the translit_ functions, where a user's own tables call them.
        """

    @abstractmethod
    def close(self) -> None: ...
