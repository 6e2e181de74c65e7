"""Tells the kinds of labelled table apart, for training and evaluation."""

from collections.abc import Sequence
from dataclasses import dataclass

import pyarrow as pa
import pyarrow.compute as pc

from translit_er.arrow import as_text, column_of, is_text, plain
from translit_er.errors import InputError

_PERSON_COLUMNS = ["person", "person_id", "id"]
_VERDICTS = "expect"
_SAME, _DIFFERENT = "match", "differ"


@dataclass(frozen=True)
class NamedPersons:
    columns: tuple[str, str]
    persons: pa.Array
    names: pa.Array


@dataclass(frozen=True)
class NamePairs:
    """`is_same` is None where every pair is one person's."""

    columns: tuple[str, str]
    first: pa.Array
    second: pa.Array
    is_same: pa.Array | None


def _text(table: pa.Table, column: str, source: str) -> pa.Array:
    return as_text(column_of(table, column, source), f'the column "{column}"').cast(pa.large_string())


def _ids(table: pa.Table, column: str, source: str) -> pa.Array:
    try:
        ids = plain(column_of(table, column, source)).cast(pa.large_string()).combine_chunks()
    except pa.ArrowException as error:
        raise InputError(
            f'the column "{column}" holds {table[column].type}, which cannot be a person id'
        ) from error
    return pc.if_else(pc.equal(ids, ""), None, ids)


def _verdicts(table: pa.Table, source: str) -> pa.Array | None:
    if _VERDICTS not in table.column_names:
        return None
    verdicts = _text(table, _VERDICTS, source)
    if odd := [each for each in verdicts.unique().to_pylist() if each not in (_SAME, _DIFFERENT)]:
        raise InputError(
            f'the column "{_VERDICTS}" of {source} holds {odd[0]!r}, not "{_SAME}" or "{_DIFFERENT}"'
        )
    return pc.equal(verdicts, _SAME)


def read_labels(
    table: pa.Table, name: str, person: str | None, pair: Sequence[str] | None, source: str = "the table"
) -> NamedPersons | NamePairs:
    """Names with a person id if the table has such columns, or else its first two text columns as pairs."""
    if person and pair:
        raise InputError("give either a person column or two pair columns, not both")
    if not pair and name in table.column_names:
        person = person or next((each for each in _PERSON_COLUMNS if each in table.column_names), None)
    if person:
        ids = _ids(table, person, source)
        if pc.count_distinct(ids).as_py() == len(ids) - ids.null_count:
            raise InputError(
                f'no id in the column "{person}" of {source} has two names.'
                " If each row holds a pair of names, name the two columns as the pair."
            )
        return NamedPersons((person, name), ids, _text(table, name, source))
    if name != "name":
        column_of(table, name, source)

    if pair is None:
        texts = [
            each
            for each, column in zip(table.column_names, table.columns, strict=True)
            if is_text(plain(column).type)
        ]
        pair = [each for each in texts if each not in _PERSON_COLUMNS][:2]
    if isinstance(pair, str) or len(pair) != 2:
        columns = ", ".join(table.column_names)
        raise InputError(
            f'{source} needs the columns "person" and "{name}", or two columns of names.'
            f" Its columns: {columns}."
        )
    first, second = (_text(table, column, source) for column in pair)
    return NamePairs((pair[0], pair[1]), first, second, _verdicts(table, source))
