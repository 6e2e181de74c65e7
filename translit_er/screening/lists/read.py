"""Tells each list's layout by its content, and reads it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from translit_er.errors import AboutRows, InputError, warn
from translit_er.io.layout import Layout, is_a_folder
from translit_er.io.names import name_file, seeking_names
from translit_er.io.places import PlacedTable
from translit_er.io.read import parse_table, read_placed
from translit_er.screening.listing import BORN, ListColumns, Listing, plain_listing
from translit_er.screening.lists import ofac, opensanctions, uk, un
from translit_er.screening.lists.file import ListFile

# A program ends its last line, and a person who types a short list often does not.
_MOST_ROWS_TYPED = 50
_HEADING_OF_BIRTH = re.compile(r"born|birth|d\.?o\.?b|geb|naiss|nac|nasc|рожд", re.IGNORECASE)
_HEADING_OF_A_PLACE = re.compile(r"place|country|city|town|ort\b|lieu|lugar|nacion|мест", re.IGNORECASE)


def _with_dates(listing: Listing, columns: ListColumns) -> Listing:
    """A published list offers birth dates, under whatever heading the customers have them."""
    for heading, kind in columns.evidence.items():
        is_named = _HEADING_OF_BIRTH.search(heading) and not _HEADING_OF_A_PLACE.search(heading)
        if kind == "date" or (kind is None and is_named):
            listing.headings[heading] = BORN
    return listing


def read_plain(
    path: Path | None, read: PlacedTable, digest: str | None, columns: ListColumns, layout: Layout
) -> Listing:
    rows = name_file(path, read, layout, columns.name)
    try:
        return plain_listing(rows.table, replace(columns, name=rows.name), rows.source, digest)
    except InputError as error:
        if isinstance(message := error.args[0], AboutRows):
            raise InputError(rows.places.of(message.rows) + message.after) from error
        raise


def _read(file: ListFile, columns: ListColumns, layout: Layout) -> Listing:
    if un.recognises(file):
        return _with_dates(un.read(file), columns)
    if uk.recognises(file):
        return _with_dates(uk.read(file, layout), columns)
    if opensanctions.has_entities(file):
        return _with_dates(opensanctions.read_entities(file, layout), columns)
    if file.start.startswith(b"<"):
        raise InputError(f"{file.source} is HTML or XML, and not the UN's list. A download may have failed.")
    read = parse_table(file.path, file.content, seeking_names(layout, columns.name))
    if file.ends_within_a_line and len(read.table) > _MOST_ROWS_TYPED and not file.start.startswith(b"{"):
        warn(f"{file.source} has no line end after its last row, so it may be cut off")
    if opensanctions.is_simple(read.table):
        return _with_dates(opensanctions.read_simple(file, *read), columns)
    return read_plain(file.path, read, file.digest, columns, layout)


def read_lists(paths: Sequence[Path], columns: ListColumns, layout: Layout) -> list[Listing]:
    """OFAC's files go together, in any order."""
    listings, mains, aliases, seen = [], [], [], dict[str, str]()
    for path in paths:
        if is_a_folder(path):
            listings.append(read_plain(path, read_placed(path), None, columns, layout))
            continue
        file = ListFile.read(path)
        if not file.content.strip():
            raise InputError(f"{file.source} is empty")
        if file.digest in seen:
            raise InputError(f"{seen[file.digest]} and {file.source} are the same list. Give it once.")
        seen[file.digest] = file.source
        if ofac.has_entries(file):
            mains.append(file)
        elif ofac.has_aliases(file):
            aliases.append(file)
        else:
            with file.parsing():
                listings.append(_read(file, columns, layout))
    return listings + [_with_dates(each, columns) for each in ofac.read(mains, aliases, layout)]
