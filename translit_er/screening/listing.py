"""A watchlist as it was read: the names and the values of each listed person."""

import hashlib
import json
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import pyarrow as pa

from translit_er.columns.headings import find_heading, matching
from translit_er.columns.names import names_of, usual_name
from translit_er.columns.texts import column_as_text
from translit_er.errors import AboutRows, InputError
from translit_er.screening.cells import aliases_of, ids_of, values_of

BORN = "born"
# The kinds of a name.
MAIN, ALIAS, WEAK = "name", "alias", "weak alias"

_ID = "id"


class ListedName(NamedTuple):
    """`source` and `row` tell where it stands: in which file, and in which of its entries, from 0."""

    text: str
    kind: str
    source: str
    row: int


@dataclass
class Person:
    """`values` are by the heading of their column."""

    id: str
    names: list[ListedName] = field(default_factory=list)
    values: dict[str, list[str]] = field(default_factory=dict)

    def add_names(self, texts: Iterable[str | None], kind: str, source: str, row: int) -> None:
        tidy = (" ".join(text.split()) for text in texts if text)
        self.names += [ListedName(text, kind, source, row) for text in tidy if text]

    def add_values(self, heading: str, texts: Iterable[str]) -> None:
        self.values[heading] = list(dict.fromkeys([*self.values.get(heading, ()), *filter(None, texts)]))


class Persons(dict[str, Person]):
    """By id. One that is asked for comes to be."""

    def __missing__(self, key: str) -> Person:
        return self.setdefault(key, Person(key))


@dataclass
class Listing:
    """`digests` has each file's SHA-256, and `left_out` counts by their kind the entries that are no persons.

    `headings` gives, for each column of evidence as the user named it, the heading of its values.
    """

    layout: str
    digests: dict[str, str]
    persons: Persons = field(default_factory=Persons)
    left_out: Counter[str] = field(default_factory=Counter)
    headings: dict[str, str] = field(default_factory=dict)

    @property
    def source(self) -> str:
        return " with ".join(self.digests)


@dataclass(frozen=True)
class ListColumns:
    """What the user says of a plain list's columns. `evidence` has each one's kind, if that is given."""

    name: Sequence[str] = ()
    id: str | None = None
    aliases: Sequence[str] = ()
    evidence: Mapping[str, str | None] = field(default_factory=dict)
    # How to name an argument in a message.
    option: str = "{}="

    def heading(self, table: pa.Table, wanted: str, source: str, argument: str) -> str:
        remedy = f" Choose one with {self.option.format(argument)}."
        return find_heading(table.column_names, wanted, source, remedy)


def _ids(table: pa.Table, columns: ListColumns, source: str) -> list[str] | None:
    if columns.id is None and not matching(table.column_names, _ID):
        return None
    heading = columns.heading(table, columns.id or _ID, source, "id")
    ids = ids_of(column_as_text(table[heading], heading))
    if "" in ids:
        raise InputError(
            AboutRows([ids.index("")], after=f' has no id in the column "{heading}"', side="right")
        )
    return ids


def _digest(persons: Persons) -> str:
    """For a list that comes from no file. The order of its rows does not count."""
    entries = sorted(
        (key, sorted(name.text for name in each.names), [sorted(texts) for texts in each.values.values()])
        for key, each in persons.items()
    )
    return hashlib.sha256(json.dumps(entries).encode()).hexdigest()


def plain_listing(table: pa.Table, columns: ListColumns, source: str, digest: str | None = None) -> Listing:
    """The rows with one id are the names of one person. Without ids, each row is a person."""
    name = [
        columns.heading(table, each, source, "name")
        for each in columns.name or usual_name(table.column_names)
    ]
    aliases = [columns.heading(table, each, source, "aliases") for each in columns.aliases]
    headings = {each: columns.heading(table, each, source, "evidence") for each in columns.evidence}
    names = names_of(table, name, source).to_pylist()
    others = aliases_of(table, aliases, source)
    values = {each: values_of(table[each], each, source) for each in headings.values()}
    persons, ids = Persons(), _ids(table, columns, source)
    for row, key in enumerate(ids or map(str, range(len(table)))):
        person = persons[key]
        if (text := names[row]) and text.strip():
            person.names.append(ListedName(text, ALIAS if person.names else MAIN, source, row))
        person.add_names(others[row], ALIAS, source, row)
        for heading, cells in values.items():
            person.add_values(heading, cells[row])
    layout = "a plain list without ids" if ids is None else "a plain list"
    return Listing(layout, {source: digest or _digest(persons)}, persons, headings=headings)
