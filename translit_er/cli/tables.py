"""Where `link`, `dedupe` and `screen` read and write: files, or the tables of a database."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import click

from translit_er.cli import inputs, options
from translit_er.cli.display import progress_bar
from translit_er.cli.outputs import table_output
from translit_er.io.layout import Layout
from translit_er.io.places import PlacedTable, Places

if TYPE_CHECKING:
    import pyarrow as pa

    from translit_er.database.session import Session, Source
    from translit_er.graph import Integers
    from translit_er.io.names import NameFile

_Command: TypeAlias = Callable[..., None]
# For a result's heading: the side whose column it repeats, that column's place, and its rows.
Repeated: TypeAlias = "Mapping[str, tuple[Side, int, Integers]]"


@dataclass(frozen=True)
class Side:
    """A table or a query, if the user gave one. `prefix` begins the options that name it."""

    table: str | None
    query: str | None
    prefix: str

    def __bool__(self) -> bool:
        return self.table is not None or self.query is not None

    @property
    def label(self) -> str:
        hand = "right " * (self.prefix != "--")
        return f"the {hand}query" if self.table is None else f'the table "{self.table}"'


class Tables:
    """What the options say. Within `transaction`, it reads and writes."""

    def __init__(self, db: str | None, left: Side, right: Side, output: str | None, replace: bool) -> None:
        self.left, self.right, self._output, self._replace = left, right, output, replace
        self._db, self._sources = db if left or right or output is not None else None, dict[Side, "Source"]()
        self._session: Session
        for side in (left, right):
            if side.table is not None and side.query is not None:
                raise click.UsageError(f"give only one of {side.prefix}table and {side.prefix}query")
            if output and side.table and output.casefold() == side.table.casefold():
                raise click.UsageError(f'cannot write to the table "{output}": it is an input')
        if not db and (left or right or output is not None):
            raise click.UsageError("name the tables' database with --db")
        if replace and output is None:
            raise click.UsageError("--replace needs --output-table")
        said = (
            click.get_current_context().get_parameter_source("db") == click.core.ParameterSource.COMMANDLINE
        )
        if said and not self._db:
            raise click.UsageError("--db needs --table, --query or --output-table")

    @property
    def has_output(self) -> bool:
        return self._output is not None

    @property
    def file(self) -> Path | None:
        """The database's, which no output may replace."""
        return Path(self._db) if self._db and "://" not in self._db else None

    def files(self, given: Sequence[Path | None], *names: str) -> list[Path | None]:
        """One for each of the arguments with these names, and None for one that a table stands for."""
        rest, found = [each for each in given if each], list[Path | None]()
        for name, side in zip(names, (self.left, self.right), strict=False):
            if not side and not rest:
                raise click.UsageError(
                    f"Missing argument '{name}'. Give a file, or {side.prefix}table with --db."
                )
            found.append(None if side else rest.pop(0))
        if rest:
            raise click.UsageError(f"{rest[0]} is one file too many, beside a table or a query")
        return found

    @contextmanager
    def transaction(self) -> Iterator[None]:
        if not self._db:
            yield
            return
        from translit_er.database.location import session_on
        from translit_er.database.session import Destination
        from translit_er.store.sources import check_text

        for text in (self.left.table, self.left.query, self.right.table, self.right.query, self._output):
            if text is not None:
                check_text(text)
        destination = None if self._output is None else Destination(self._output, self._replace)
        with session_on(self._db, destination) as self._session:
            yield

    def _query(self, side: Side) -> str:
        return side.query or self._session.query_for(side.table or "")

    def rows(self, side: Side) -> PlacedTable:
        with progress_bar(f"reading {side.label}"):
            self._sources[side] = source = self._session.read(self._query(side))
        return PlacedTable(source.table, Places(side.label))

    def pieces(self, side: Side) -> Iterator[PlacedTable]:
        first = 1
        for piece in self._session.read_pieces(self._query(side)):
            yield PlacedTable(piece, Places(side.label, numbers=range(first, first + len(piece))))
            first += len(piece)

    def names(
        self, side: Side, path: Path | None, layout: Layout, name: Sequence[str], added: Sequence[str] = ()
    ) -> NameFile:
        """From the file, or else from the side's table."""
        return inputs.full_names(path, layout, name, added, None if path else self.rows(side))

    def output(
        self, path: Path | None, other_files: Sequence[Path | None], for_spreadsheet: bool = False
    ) -> Callable[[pa.Table, Repeated], None]:
        """Checks the destination now, and returns what writes the result there."""
        if self._output is None:
            write = table_output(path, [self.file, *other_files], for_spreadsheet)
            return lambda result, _: write(result)
        if path:
            raise click.UsageError("give only one of -o and --output-table")
        return self._write

    def _write(self, result: pa.Table, repeated: Repeated) -> None:
        from translit_er.database.session import Carried

        carried = {
            heading: Carried(self._sources[side], place, rows)
            for heading, (side, place, rows) in repeated.items()
            if side
        }
        with progress_bar(f'writing the table "{self._output}"'):
            self._session.write(result, carried)


_TABLE = "[SCHEMA.]NAME"


def table_options(left: str, right: str | None = None) -> Callable[[_Command], _Command]:
    """Adds the options for tables in place of these arguments, and passes them on as `tables`."""
    added = [
        options.database(required=False),
        click.option("--table", metavar=_TABLE, help=f"A table of the database, instead of {left}."),
        click.option("--query", metavar="SQL", help=f"A query on the database, instead of {left}."),
    ]
    if right:
        added.append(click.option("--right-table", metavar=_TABLE, help=f"As --table, for {right}."))
        added.append(click.option("--right-query", metavar="SQL", help=f"As --query, for {right}."))
    added.append(
        click.option("--output-table", metavar=_TABLE, help="A new table for the result, instead of -o.")
    )
    added.append(click.option("--replace", is_flag=True, help="Replace the output table if it exists."))

    def decorate(function: _Command) -> _Command:
        @wraps(function)
        def command(db: str | None, output_table: str | None, replace: bool, **arguments: Any) -> None:
            ours = Side(arguments.pop("table"), arguments.pop("query"), "--")
            theirs = Side(arguments.pop("right_table", None), arguments.pop("right_query", None), "--right-")
            function(**arguments, tables=Tables(db, ours, theirs, output_table, replace))

        decorated: _Command = command
        for option in reversed(added):
            decorated = option(decorated)
        return decorated

    return decorate
