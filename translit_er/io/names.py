"""Reads a command's file of names, and settles which of its columns mean what."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from translit_er.columns.arrow import is_json, is_text, plain
from translit_er.columns.formulas import are_errors
from translit_er.columns.headings import find_heading, loose, matching, taken_of
from translit_er.columns.names import FAMILY, GIVEN, NAME, WHOLE, name_headings, names_of, of_role, usual_name
from translit_er.columns.texts import column_as_text
from translit_er.errors import InputError, warn
from translit_er.io.layout import Layout, is_a_folder, label_of
from translit_er.io.places import PlacedTable, Places
from translit_er.io.read import has_a_header_row, read_placed

_ROWS_SAMPLED = 1000
# Of the scripts that put spaces between a name's words.
_ONE_WORD = r"^\s*[^\s\pZ,.\p{Han}\p{Hangul}\p{Katakana}\p{Hiragana}]+\s*$"
_NO_JSON_TEXT = r"^[\[{tf]"


@dataclass(frozen=True)
class NameFile:
    """`name` has the headings of the names' columns."""

    table: pa.Table
    name: list[str]
    source: str
    places: Places
    _renamed: dict[str, str]

    def names(self) -> pa.Array:
        return names_of(self.table, self.name, self.source)

    def warn_of_single_words(self, option: str) -> None:
        """The rest of each name may be under a heading that says nothing to us."""
        names = names_of(self.table[:_ROWS_SAMPLED], self.name, self.source)
        names = names.filter(pc.match_substring_regex(names, r"\pL"))
        single = pc.sum(pc.match_substring_regex(names, _ONE_WORD)).as_py() or 0
        if self.table.num_columns > len(self.name) and single > max(1, 0.75 * len(names)):
            warn(
                f'most names in the column "{self.name[0]}" of {self.source} are one word.'
                f" If other columns hold the rest, give {option} for each."
            )

    def headings(self, wanted: Sequence[str], option: str) -> list[str]:
        """The table's headings for columns that the user named."""
        as_saved = {new: old for old, new in self._renamed.items()}
        headings = [as_saved.get(each, each) for each in self.table.column_names]
        found = (find_heading(headings, each, self.source, f" Choose one with {option}.") for each in wanted)
        return [self._renamed.get(each, each) for each in found]


def _lacks_part(table: pa.Table, name: str, part: str, only_single_words: bool) -> bool:
    """Whether most names do not hold the part."""
    columns = (column_as_text(table[each][:_ROWS_SAMPLED], each).to_pylist() for each in (name, part))
    rows = [(whole, piece) for whole, piece in zip(*columns, strict=True) if whole and piece]
    lacking = [whole for whole, piece in rows if loose(piece) not in loose(whole)]
    return 2 * sum(not only_single_words or len(whole.split()) == 1 for whole in lacking) > len(rows)


def check_whole(table: pa.Table, source: str, option: str) -> None:
    """The column "name" may be a given name, in French or German a surname, or beside both a company."""
    given, family = (of_role(table.column_names, role) for role in (GIVEN, FAMILY))
    for name in matching(table.column_names, NAME):
        for part in family or given:
            if _lacks_part(table, name, part, only_single_words=not (given and family)):
                first, last = (given or [name])[0], (family or [name])[0]
                raise InputError(
                    f'the column "{name}" of {source} seems not to hold whole names, beside "{part}".'
                    f' Say {option} "{first}" {option} "{last}" to join those, or else {option} "{name}".'
                )


def _remedy(path: Path | None, table: pa.Table, layout: Layout) -> str:
    choose = f" Choose one with {layout.prefix}name."
    if not path or is_a_folder(path) or not has_a_header_row(path) or layout.header_row is not None:
        return choose
    if table.num_columns == 1:
        return f"{choose} If the file has no header, say {layout.prefix}header-row 0."
    return f"{choose} If those are no headings, see {layout.prefix}header-row and {layout.prefix}delimiter."


def _check_text(table: pa.Table, headings: list[str], source: str) -> None:
    for heading in headings:
        if (
            is_json(table[heading].type)
            and pc.any(pc.match_substring_regex(plain(table[heading]), _NO_JSON_TEXT)).as_py()
        ):
            raise InputError(
                f'the column "{heading}" of {source} holds JSON objects, lists or booleans, not names'
            )
    names_of(table[:_ROWS_SAMPLED], headings, source)


def without_errors(table: pa.Table, headings: Sequence[str], places: Places) -> pa.Table:
    """All rows whose formula failed would be one person."""
    for at, (heading, column) in enumerate(zip(table.column_names, table.columns, strict=True)):
        if (
            heading in headings
            and is_text(column.type)
            and (rows := np.flatnonzero(found := are_errors(column)).tolist())
        ):
            first, others = rows[0], f" and {len(rows) - 1:,} more" if len(rows) > 1 else ""
            warn(
                f"{places.of([first])}{others}: a spreadsheet's error, such as {column[first]},"
                f' was taken as empty in the column "{heading}"'
            )
            table = table.set_column(at, table.field(at), pc.if_else(found, "", column))
    return table


def _out_of_the_way(headings: list[str], added: Sequence[str], source: str) -> dict[str, str]:
    renamed: dict[str, str] = {}
    for old in taken_of(headings, added):
        new = f"input_{old.strip()}"
        while taken_of([*headings, *renamed.values()], [new.lower()]):
            new = f"input_{new}"
        renamed[old] = new
        warn(f'the column "{old}" of {source} comes out as "{new}", since the result has its own')
    return renamed


def seeking_names(layout: Layout, name: Sequence[str]) -> Layout:
    wanted = tuple(name) or (NAME, *WHOLE, *GIVEN, *FAMILY)
    return replace(layout, wanted=wanted, list_heading=None if name else NAME)


def name_file(
    path: Path | None, read: PlacedTable, layout: Layout, name: Sequence[str] = (), added: Sequence[str] = ()
) -> NameFile:
    """Without a `path`, the rows are a database's."""
    (table, places), option = read, f"{layout.prefix}name"
    source = label_of(path) if path else places.source
    if layout.takes_a_lone_column and table.num_columns == 1:
        headings = table.column_names
    else:
        chosen = name or usual_name(table.column_names)
        headings = name_headings(table.column_names, chosen, source, _remedy(path, table, layout))
    _check_text(table, headings, source)
    table = without_errors(table, headings, places)
    if not name:
        check_whole(table, source, option)
    renamed = _out_of_the_way(table.column_names, added, source)
    table = table.rename_columns([renamed.get(each, each) for each in table.column_names])
    return NameFile(table, [renamed.get(each, each) for each in headings], source, places, renamed)


def read_names(path: Path, layout: Layout, name: Sequence[str] = (), added: Sequence[str] = ()) -> NameFile:
    """`name` is empty unless the user chose. A column with one of the headings `added` gets another."""
    return name_file(path, read_placed(path, seeking_names(layout, name)), layout, name, added)
