"""The UK's ConList.csv. It has a row for each combination of a person's names, dates and addresses."""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise

from translit_er.errors import InputError
from translit_er.io.layout import Layout
from translit_er.io.read import parse_table
from translit_er.screening.listing import ALIAS, BORN, MAIN, WEAK, Listing
from translit_er.screening.lists.file import ListFile

_HEADER = re.compile(rb'(?:.*\n)??"?Name 6"?[,;]"?Name 1"?[,;]')
_GIVEN_NAMES = [f"Name {number}" for number in range(1, 6)]
_NEEDED = ["Name 6", *_GIVEN_NAMES, "DOB", "Group Type", "Alias Type", "Group ID"]
_KINDS = {"Entity": "companies", "Ship": "ships"}
_MAIN_NAMES = "prime alias", "primary name"
_DAY = re.compile(r"(\d\d)/(\d\d)/(\d{4})")
# A long list that is sorted by name reaches this letter.
_LONG, _LATE_LETTER = 100, "Y"


def recognises(file: ListFile) -> bool:
    return bool(_HEADER.match(file.start))


def _date(text: str) -> str:
    """The day comes first, and 00 is unknown."""
    day = _DAY.fullmatch(text)
    return day.expand(r"\3-\2-\1").removesuffix("-00").removesuffix("-00") if day else text


def _check_whole(rows: list[dict[str, str]], source: str) -> None:
    """A file that ends with a whole row shows a cut only by its alphabet."""
    letters = [row["Name 6"][:1].upper() for row in rows if row["Name 6"][:1].isascii()]
    is_sorted = sum(a > b for a, b in pairwise(letters)) * _LONG < len(letters)
    if len(letters) > _LONG and is_sorted and max(letters[-_LONG:]) < _LATE_LETTER:
        raise InputError(f'{source} seems cut off: its names are sorted, and end with "{rows[-1]["Name 6"]}"')


def read(file: ListFile, layout: Layout) -> Listing:
    header = _HEADER.match(file.start)
    header_row = 1 + (header[0].count(b"\n") if header else 0)
    table, places = parse_table(
        file.path, file.content, replace(file.as_published(layout), header_row=header_row)
    )
    if lacking := [each for each in _NEEDED if each not in table.column_names]:
        raise InputError(f'{file.source} starts like the UK\'s list, but has no column "{lacking[0]}"')
    wanted = [
        each for each in (*_NEEDED, "Alias Quality", "Name Non-Latin Script") if each in table.column_names
    ]
    rows = [{key: cell.strip() for key, cell in row.items()} for row in table.select(wanted).to_pylist()]
    listing, others = Listing("the UK's list", {file.source: file.digest}), {}
    for at, row in enumerate(rows):
        if not row["Group ID"]:
            raise InputError(f"{places.of([at])} has no Group ID. The file seems cut off or damaged.")
        if row["Group Type"] != "Individual":
            others[row["Group ID"]] = _KINDS.get(row["Group Type"], "other entries")
            continue
        person, given = listing.persons[f"UK-{row['Group ID']}"], " ".join(row[each] for each in _GIVEN_NAMES)
        kind = MAIN if row["Alias Type"].lower() in _MAIN_NAMES else ALIAS
        kind = WEAK if row.get("Alias Quality", "").lower().startswith("low") else kind
        person.add_names([", ".join(filter(str.strip, [row["Name 6"], given]))], kind, file.source, at)
        person.add_names([row.get("Name Non-Latin Script")], ALIAS if kind == MAIN else kind, file.source, at)
        person.add_values(BORN, [_date(row["DOB"])])
    _check_whole(rows, file.source)
    listing.left_out = Counter(others.values())
    return listing
