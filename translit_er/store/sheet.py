"""Part of a table, loaded to be edited as objects and saved as a difference."""

import json
from collections.abc import Iterable, Iterator
from operator import attrgetter
from typing import Any, Generic, TypeVar

from translit_er.engines.quoting import quoted
from translit_er.store.backend import Transaction, Values, listed
from translit_er.store.rows import Row, columns_of

Kind = TypeVar("Kind", bound=Row)

JOURNAL = {"table_name": str, "content": str, "place": int}


class Sheet(Generic[Kind]):
    """Rows by their key: a number, or a tuple of two. Change them in place."""

    def __init__(self, transaction: Transaction, kind: type[Kind], store_format: int) -> None:
        self._transaction, self._kind = transaction, kind
        own = list(columns_of(kind).items())
        self._columns = dict(own[: len(own) - kind.since_format_2 * (store_format == 1)], run_id=int)
        self._key_columns = dict(list(self._columns.items())[: kind.key_length])
        self._key_of, self._values_of = attrgetter(*self._key_columns), attrgetter(*columns_of(kind))
        self._stored: dict[Any, Values] = {}
        self._rows: dict[Any, Kind] = {}

    def __iter__(self) -> Iterator[Kind]:
        return iter(list(self._rows.values()))

    def __contains__(self, key: object) -> bool:
        return key in self._rows

    def __getitem__(self, key: object) -> Kind:
        return self._rows[key]

    def _admit(self, found: list[Values]) -> list[Kind]:
        keys = []
        for values in sorted(found, key=lambda values: values[: self._kind.key_length]):
            row = self._kind(*values[:-1])
            keys.append(key := self._key_of(row))
            if key not in self._stored:
                self._stored[key], self._rows[key] = values, row
        return [self._rows[key] for key in keys if key in self._rows]

    def load(self, column: str, keys: Iterable[int | str]) -> list[Kind]:
        """The rows that the table has with one of these values, with the edits made so far, by key."""
        return self._admit(self._transaction.lookup(self._kind.table, self._columns, column, keys))

    def load_all(self) -> list[Kind]:
        return self._admit(
            self._transaction.fetch(f"SELECT {listed(self._columns)} FROM {quoted(self._kind.table)}")
        )

    def put(self, row: Kind) -> Kind:
        self._rows[self._key_of(row)] = row
        return row

    def drop(self, row: Kind) -> None:
        del self._rows[self._key_of(row)]

    def written_by(self, row: Kind) -> int:
        return int(self._stored[self._key_of(row)][-1])

    def added(self) -> list[Kind]:
        return [row for key, row in self._rows.items() if key not in self._stored]

    def dropped(self) -> list[Kind]:
        return [self._kind(*values[:-1]) for key, values in self._stored.items() if key not in self._rows]

    def _is_kept(self, key: Any) -> bool:
        return (
            key in self._stored
            and key in self._rows
            and self._stored[key][:-1] == self._values_of(self._rows[key])
        )

    def is_changed(self) -> bool:
        return not all(map(self._is_kept, self._rows)) or not all(map(self._is_kept, self._stored))

    def save(self, run_id: int, journal: bool) -> None:
        """With `journal`, `restore` can take it back."""
        table = self._kind.table
        old = [values for key, values in self._stored.items() if not self._is_kept(key)]
        new = [
            (*self._values_of(self._rows[key]), run_id)
            for key in sorted(self._rows)
            if not self._is_kept(key)
        ]
        self._transaction.delete(
            table, self._key_columns, [values[: self._kind.key_length] for values in old]
        )
        self._transaction.insert(table, self._columns, new)
        if journal:
            entries = (json.dumps(dict(zip(self._columns, values, strict=True))) for values in old)
            rows = [(table, entry, place) for place, entry in enumerate(entries)]
            self._transaction.insert("journal", JOURNAL, rows)

    def _journal_rows(self) -> list[Values]:
        found = self._transaction.lookup("journal", ["place", "content"], "table_name", [self._kind.table])
        return [tuple(map(json.loads(content).get, self._columns)) for _, content in sorted(found)]

    def journalled(self) -> list[Kind]:
        """The rows that the latest run changed or removed, as they were."""
        return [self._kind(*values[:-1]) for values in self._journal_rows()]

    def restore(self, run_id: int) -> None:
        """Makes the table what it was before the run that wrote the journal."""
        self._transaction.delete(self._kind.table, {"run_id": int}, [(run_id,)])
        self._transaction.insert(self._kind.table, self._columns, self._journal_rows())
