"""Tells the kinds of labelled table apart, for training and evaluation."""

from collections.abc import Sequence
from dataclasses import dataclass

import pyarrow as pa
import pyarrow.compute as pc

from translit_er.columns.arrow import as_text, column_of, is_text, nulled, plain
from translit_er.columns.headings import Headings, as_headings, listing, matching
from translit_er.columns.names import NAME, name_headings, names_of
from translit_er.columns.texts import column_as_text
from translit_er.errors import AboutRows, InputError

_PERSON_COLUMNS = ["person", "person_id", "id"]
_VERDICTS = "expect"
_SAME, _DIFFERENT = "match", "differ"


@dataclass(frozen=True)
class NamedPersons:
    columns: tuple[str, ...]
    persons: pa.Array
    names: pa.Array
    table: pa.Table


@dataclass(frozen=True)
class NamePairs:
    """`is_same` is None where every pair is one person's."""

    columns: tuple[str, str]
    first: pa.Array
    second: pa.Array
    is_same: pa.Array | None

    def matches(self) -> list[pa.Array]:
        """Both sides of the pairs that are one person's."""
        return [
            side if self.is_same is None else side.filter(self.is_same) for side in (self.first, self.second)
        ]


def _text(table: pa.Table, column: str, source: str) -> pa.Array:
    return as_text(column_of(table, column, source), f'the column "{column}"').cast(pa.large_string())


def _ids(table: pa.Table, column: str, source: str) -> pa.Array:
    values = column_of(table, column, source)
    if pa.types.is_nested(values.type):
        raise InputError(f'the column "{column}" holds {values.type}, which cannot be a person id')
    ids = column_as_text(values, column).combine_chunks()
    return nulled(pc.equal(ids, ""), ids)


def _verdicts(table: pa.Table, source: str) -> pa.Array | None:
    if not matching(table.column_names, _VERDICTS):
        return None
    verdicts = pc.utf8_lower(pc.utf8_trim_whitespace(_text(table, _VERDICTS, source)))
    if odd := [each for each in verdicts.unique().to_pylist() if each not in (_SAME, _DIFFERENT)]:
        fault = f': the column "{_VERDICTS}" holds {odd[0]!r}, not "{_SAME}" or "{_DIFFERENT}"'
        raise InputError(AboutRows([verdicts.to_pylist().index(odd[0])], after=fault))
    return pc.equal(verdicts, _SAME)


def read_labels(
    table: pa.Table, name: Headings, person: str | None, pair: Sequence[str] | None, source: str = "the table"
) -> NamedPersons | NamePairs:
    """Names with a person id if the table has such columns, or else its first two text columns as pairs."""
    if person and pair:
        raise InputError("give either a person column or two pair columns, not both")
    headings, name = table.column_names, as_headings(name, "name")
    id_columns = [heading for each in _PERSON_COLUMNS for heading in matching(headings, each)]
    if not pair and all(matching(headings, each) for each in name):
        person = person or next(iter(id_columns), None)
    if person:
        ids = _ids(table, person, source)
        if pc.count_distinct(ids).as_py() == len(ids) - ids.null_count:
            raise InputError(
                f'no id in the column "{person}" of {source} has two names.'
                " If each row holds a pair of names, name the two columns as the pair."
            )
        return NamedPersons(
            (person, *name), ids, names_of(table, name, source).cast(pa.large_string()), table
        )
    if name != [NAME]:
        name_headings(headings, name, source)

    if pair is None:
        texts = [
            each
            for each, column in zip(table.column_names, table.columns, strict=True)
            if is_text(plain(column).type)
        ]
        pair = [each for each in texts if each not in id_columns][:2]
    if isinstance(pair, str) or len(pair) != 2:
        raise InputError(
            f'{source} needs the columns "person" and "name", or two columns of names.'
            f" Its columns: {listing(headings)}."
        )
    first, second = (_text(table, column, source) for column in pair)
    return NamePairs((pair[0], pair[1]), first, second, _verdicts(table, source))
