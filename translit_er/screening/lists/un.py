"""The XML of the UN Security Council's consolidated list."""

import re
from collections.abc import Iterator
from typing import NoReturn
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from translit_er.errors import InputError
from translit_er.screening.listing import ALIAS, BORN, MAIN, WEAK, Listing, Person
from translit_er.screening.lists.file import ListFile

_NAME_PARTS = "FIRST_NAME", "SECOND_NAME", "THIRD_NAME", "FOURTH_NAME"
# One element may hold several aliases, and a remark after one.
_BETWEEN_ALIASES = re.compile(r";|\s[a-z]\)\s")
_REMARK = re.compile(r",? born .*|\([^()]*\d.*", re.DOTALL)
_IN_ORIGINAL_SCRIPT = re.compile(r"original script: *([^;()]+)", re.IGNORECASE)
_YEAR = re.compile(r"\b(?:19|20)\d\d\b")


def recognises(file: ListFile) -> bool:
    return file.start.startswith(b"<") and b"CONSOLIDATED_LIST" in file.start


def _root(file: ListFile) -> Element:
    """Entities need a document type, so refusing that leaves none to expand or fetch."""

    def refuse(*_: object) -> NoReturn:
        raise InputError(
            f"{file.source} declares a document type, which the UN's list does not. It was not read."
        )

    builder, parser = TreeBuilder(), expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = refuse
    parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
    parser.CharacterDataHandler = builder.data
    try:
        parser.Parse(file.content, True)
    except InputError:
        raise
    except (expat.ExpatError, LookupError, ValueError) as error:
        raise InputError(f"{file.source} is cut off or damaged: {error}") from error
    return builder.close()


def _text(element: Element, tag: str) -> str:
    return element.findtext(tag, "").strip()


def _dates(birth: Element) -> Iterator[str]:
    note, first, last = (_text(birth, tag) for tag in ("NOTE", "FROM_YEAR", "TO_YEAR"))
    about = "circa " if "approx" in (_text(birth, "TYPE_OF_DATE") + note).lower() else ""
    if first and last:
        yield f"{about}{first} to {last}"
    elif date := _text(birth, "DATE")[:10] or _text(birth, "YEAR"):
        yield about + date
    else:
        yield from (about + year for year in _YEAR.findall(f"{first} {last} {note}"))


def _add(person: Person, entry: Element, source: str, row: int) -> None:
    person.add_names([" ".join(_text(entry, tag) for tag in _NAME_PARTS)], MAIN, source, row)
    person.add_names(_text(entry, "NAME_ORIGINAL_SCRIPT").split(";"), ALIAS, source, row)
    for birth in entry.iterfind("INDIVIDUAL_DATE_OF_BIRTH"):
        person.add_values(BORN, _dates(birth))
    for alias in entry.iterfind("INDIVIDUAL_ALIAS"):
        names = _BETWEEN_ALIASES.split(_REMARK.sub("", _text(alias, "ALIAS_NAME")))
        names += _IN_ORIGINAL_SCRIPT.findall(_text(alias, "NOTE"))
        person.add_names(names, WEAK if _text(alias, "QUALITY").lower() == "low" else ALIAS, source, row)
        # The date of a false identity does not say that a person without any was born then.
        if person.values.get(BORN):
            person.add_values(BORN, [_text(alias, "DATE_OF_BIRTH")[:10]])


def read(file: ListFile) -> Listing:
    root, listing = _root(file), Listing("the UN's list", {file.source: file.digest})
    for row, entry in enumerate(root.iterfind("INDIVIDUALS/INDIVIDUAL")):
        if not (number := _text(entry, "REFERENCE_NUMBER") or _text(entry, "DATAID")):
            raise InputError(f"{file.source} is damaged: its person number {row + 1} has no reference number")
        _add(listing.persons[f"UN-{number}"], entry, file.source, row)
    listing.left_out["companies"] = len(root.findall("ENTITIES/ENTITY"))
    return listing
