"""The US Treasury's sdn.csv and alt.csv, which have no header. Its other lists have the same layout."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from translit_er.errors import InputError, warn
from translit_er.io.layout import NO_HEADER, Layout
from translit_er.io.read import parse_table
from translit_er.screening.listing import ALIAS, BORN, MAIN, WEAK, Listing, Person
from translit_er.screening.lists.file import ListFile

_ENTRY = re.compile(
    rb'"?\d+"?[,;](?:"[^"\n]*"|[^,;"\n]*)[,;]"?(?:-0- ?|individual|vessel|aircraft)"?[,;].*-0-'
)
_ALIAS = re.compile(rb'"?\d+"?[,;]"?\d+"?[,;]"?[afn]ka"?[,;]')
_NOTHING = "-0-"
_ENTRY_WIDTH, _ALIAS_WIDTH = 12, 5
_KINDS = {"": "companies", "vessel": "ships", "aircraft": "aircraft"}
_DATE = re.compile(r"\bDOB:? ([^;]+?)\.?(?=;|$)")
# The Treasury keeps its weak aliases out of alt.csv, and quotes them in the remarks.
_WEAK_ALIAS = re.compile(r"\b[afn]\.k\.a\. '(.+?)'(?=;|\.?$)")
# So many entries in a row would hardly all lack an alias.
_MOST_WITHOUT_ALIASES = 150


def has_entries(file: ListFile) -> bool:
    return bool(_ENTRY.match(file.start))


def has_aliases(file: ListFile) -> bool:
    return bool(_ALIAS.match(file.start))


def _rows(file: ListFile, layout: Layout, width: int) -> Iterator[list[str]]:
    with file.parsing():
        table, places = parse_table(
            file.path, file.content, replace(file.as_published(layout), header_row=NO_HEADER)
        )
    for row, cells in enumerate(zip(*(column.to_pylist() for column in table.columns), strict=True)):
        # The last cell is never empty: it has at least the mark for nothing.
        if len(cells) < width or cells[width - 1].strip() in ("", "-", "-0") or not cells[0].isdecimal():
            raise InputError(
                f"{places.of([row])} is not a whole entry of OFAC's. The file seems cut off or damaged."
            )
        yield ["" if cell.strip() == _NOTHING else cell.strip() for cell in cells]


def _add_entries(listing: Listing, file: ListFile, layout: Layout) -> dict[int, Person | None]:
    entries: dict[int, Person | None] = {}
    for row, (number, name, kind, *_, remarks) in enumerate(
        each[:_ENTRY_WIDTH] for each in _rows(file, layout, _ENTRY_WIDTH)
    ):
        entries[int(number)] = None
        if kind != "individual":
            listing.left_out[_KINDS.get(kind, "other entries")] += 1
            continue
        person = entries[int(number)] = listing.persons[f"OFAC-{number}"]
        person.add_names([name], MAIN, file.source, row)
        person.add_names(_WEAK_ALIAS.findall(remarks), WEAK, file.source, row)
        person.add_values(BORN, _DATE.findall(remarks))
    return entries


def _add_aliases(
    entries: dict[int, Person | None], rows: list[list[str]], file: ListFile, main: ListFile
) -> None:
    for row, (number, _, _, name, *_) in enumerate(rows):
        if int(number) not in entries:
            raise InputError(
                f"{file.source} has an alias for the entry {number}, which {main.source} lacks."
                f" Either {main.source} is cut off, or the two files are of different days."
            )
        if person := entries[int(number)]:
            person.add_names([name], ALIAS, file.source, row)
    last = max(int(number) for number, *_ in rows)
    if (later := sum(number > last for number in entries)) > _MOST_WITHOUT_ALIASES:
        raise InputError(
            f"{file.source} seems cut off or older:"
            f" it has no alias for the last {later:,} entries of {main.source}"
        )


def read(mains: Sequence[ListFile], aliases: Sequence[ListFile], layout: Layout) -> list[Listing]:
    """Each file of aliases goes with the file that has most of its entries."""
    if aliases and not mains:
        raise InputError(f"{aliases[0].source} has only OFAC's aliases. Give sdn.csv with it.")
    listings = [Listing("OFAC's list", {file.source: file.digest}) for file in mains]
    entries = [_add_entries(listing, file, layout) for listing, file in zip(listings, mains, strict=True)]
    for file in aliases:
        rows = list(_rows(file, layout, _ALIAS_WIDTH))
        shared = [sum(int(number) in each for number, *_ in rows) for each in entries]
        at = shared.index(max(shared))
        _add_aliases(entries[at], rows, file, mains[at])
        listings[at].digests[file.source] = file.digest
    for listing in listings:
        if len(listing.digests) == 1:
            warn(f"{listing.source} comes without OFAC's alt.csv, so most aliases are not screened.")
    return listings
