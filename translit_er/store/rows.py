"""The rows of the store's tables, each with its key first. sql/store/ has the tables themselves."""

from dataclasses import dataclass, fields
from typing import ClassVar, get_args, get_type_hints

from translit_er.store.backend import Columns


@dataclass(slots=True)
class Row:
    table: ClassVar[str]
    key_length: ClassVar[int] = 1
    # So many of its last columns are missing in a store of format 1.
    since_format_2: ClassVar[int] = 0


def columns_of(kind: type[Row]) -> Columns:
    hints = get_type_hints(kind)
    return {field.name: (*get_args(hints[field.name]), hints[field.name])[0] for field in fields(kind)}


@dataclass(slots=True)
class Settings(Row):
    """The one row that describes a store. The last ids outlive an undo, so that none is given twice."""

    table = "translit_er_store"

    format: int
    model: str
    must_agree: str = "[]"
    last_run_id: int = 0
    last_record_id: int = 0
    last_name_id: int = 0
    last_spelling_id: int = 0
    last_person_id: int = 0
    undoable_run_id: int | None = None
    holds_erased_bytes: bool = False
    last_format_1_record_id: int = 0
    evidence: str = "{}"
    document: str = ""


@dataclass(slots=True)
class Record(Row):
    """A row as it was ingested."""

    table = "records"
    since_format_2 = 1

    record_id: int
    name_id: int
    source: str
    row_id: str | None
    data: str
    digest: str
    document: str | None = None


@dataclass(slots=True)
class RecordColumn(Row):
    table = "record_columns"

    place: int
    heading: str
    arrow_type: str


@dataclass(slots=True)
class Name(Row):
    """A spelling with its rows' values. One that cannot be matched has no spelling and one record."""

    table = "names"

    name_id: int
    name: str | None
    agree_values: str
    spelling_id: int | None
    person_id: int
    record_count: int


@dataclass(slots=True)
class Person(Row):
    table = "persons"
    since_format_2 = 1

    person_id: int
    canonical_name: str | None
    chosen_name: str | None = None


@dataclass(slots=True)
class PersonId(Row):
    """An id that was given. It follows the name that it was given to through merges and splits."""

    table = "person_ids"

    person_id: int
    current_id: int
    name_id: int


@dataclass(slots=True)
class Link(Row):
    """Why two names are one person. The first is the newer."""

    table = "links"
    key_length = 2

    name_id: int
    matched_id: int
    score: float
    by_verdict: bool
    model: str


@dataclass(slots=True)
class Doubt(Row):
    table = "doubts"
    key_length = 2

    left_id: int
    right_id: int
    score: float
    reason: str


@dataclass(slots=True)
class Verdict(Row):
    """The left name is the older."""

    table = "verdicts"
    key_length = 2

    left_id: int
    right_id: int
    same: bool
