"""One transaction on a database, in which a command reads tables and writes one."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import pyarrow as pa

from translit_er.errors import InputError
from translit_er.graph import Integers

ROWS_PER_PIECE = 100_000


@dataclass(frozen=True)
class Destination:
    """`name` is as the user gave it: a table's, or schema.table."""

    name: str
    replace: bool

    @property
    def parts(self) -> list[str]:
        return self.name.split(".", 1)

    def taken(self) -> InputError:
        return InputError(f'the table "{self.name}" exists. Choose another name, or say --replace.')


@dataclass(frozen=True)
class Source:
    """The rows of a query, which the session numbers and keeps in the database's own types."""

    number: int
    table: pa.Table


@dataclass(frozen=True)
class Carried:
    """A column of a result that repeats these rows of a source's column."""

    source: Source
    column: int
    rows: Integers


class Session(ABC):
    @abstractmethod
    def query_for(self, table: str) -> str: ...

    @abstractmethod
    def read(self, query: str) -> Source: ...

    @abstractmethod
    def read_pieces(self, query: str) -> Iterator[pa.Table]:
        """At least one. Nothing else may use the session until the last has come."""

    @abstractmethod
    def write(self, result: pa.Table, carried: Mapping[str, Carried]) -> None:
        """To the session's destination. The `carried` columns keep their sources' types."""


def sources_of(carried: Mapping[str, Carried]) -> Sequence[Carried]:
    """One column of each."""
    return list({each.source.number: each for each in carried.values()}.values())
