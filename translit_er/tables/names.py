"""Reads a command's file of names, and settles which of its columns mean what."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import pyarrow as pa

from translit_er.errors import InputError, warn
from translit_er.headings import find_heading, loose, taken_of
from translit_er.name_columns import FAMILY, GIVEN, NAME, name_headings, names_of, of_role, usual_name
from translit_er.tables.layout import Layout, label_of
from translit_er.tables.read import read_table
from translit_er.texts import column_as_text

_ROWS_SAMPLED = 1000


@dataclass(frozen=True)
class NameFile:
    """`name` has the headings of the names' columns."""

    table: pa.Table
    name: list[str]
    source: str
    _renamed: dict[str, str]

    def names(self) -> pa.Array:
        return names_of(self.table, self.name, self.source)

    def headings(self, wanted: Sequence[str], option: str) -> list[str]:
        """The table's headings for columns that the user named."""
        as_saved = {new: old for old, new in self._renamed.items()}
        headings = [as_saved.get(each, each) for each in self.table.column_names]
        found = (find_heading(headings, each, self.source, f" Choose one with {option}.") for each in wanted)
        return [self._renamed.get(each, each) for each in found]


def _lacks_part(table: pa.Table, name: str, part: str) -> bool:
    """Whether most names are one word, and do not hold the part."""
    columns = (column_as_text(table[each][:_ROWS_SAMPLED], each).to_pylist() for each in (name, part))
    rows = [(whole, piece) for whole, piece in zip(*columns, strict=True) if whole and piece]
    return 2 * sum(
        len(whole.split()) == 1 and loose(piece) not in loose(whole) for whole, piece in rows
    ) > len(rows)


def _usual_columns(table: pa.Table, source: str, option: str) -> list[str]:
    headings = table.column_names
    if (usual := usual_name(headings)) != [NAME]:
        return usual
    given, family = of_role(headings, GIVEN), of_role(headings, FAMILY)
    remedy = f" Choose one with {option}."
    if table.num_columns == 1:
        remedy += f" If the file has no header, say {option.removesuffix('name')}header-row 0."
    name = find_heading(table.column_names, NAME, source, remedy)
    # "Name" may be the given name beside a surname, and in French or German the surname.
    for part in family or given:
        if _lacks_part(table, name, part):
            first, last = (name, part) if family else (part, name)
            raise InputError(
                f'the column "{name}" of {source} seems to hold only a part of each name, beside "{part}".'
                f' Say {option} "{first}" {option} "{last}" to join them, or else {option} "{name}".'
            )
    return [name]


def _out_of_the_way(headings: list[str], added: Sequence[str], source: str) -> dict[str, str]:
    renamed: dict[str, str] = {}
    for old in taken_of(headings, added):
        new = f"input_{old.strip()}"
        while taken_of([*headings, *renamed.values()], [new.lower()]):
            new = f"input_{new}"
        renamed[old] = new
        warn(f'the column "{old}" of {source} comes out as "{new}", since the result has its own')
    return renamed


def read_names(path: Path, layout: Layout, name: Sequence[str] = (), added: Sequence[str] = ()) -> NameFile:
    """`name` is empty unless the user chose. A column with one of the headings `added` gets another."""
    source, option = label_of(path), f"{layout.prefix}name"
    wanted = tuple(name) or (NAME, *GIVEN, *FAMILY)
    table = read_table(path, replace(layout, wanted=wanted, list_heading=None if name else NAME))
    if layout.takes_a_lone_column and table.num_columns == 1:
        headings = table.column_names
    elif name:
        headings = name_headings(table.column_names, name, source, f" Choose one with {option}.")
    else:
        headings = _usual_columns(table, source, option)
    renamed = _out_of_the_way(table.column_names, added, source)
    table = table.rename_columns([renamed.get(each, each) for each in table.column_names])
    return NameFile(table, [renamed.get(each, each) for each in headings], source, renamed)
