"""OpenSanctions' two layouts: its simple CSV, and FollowTheMoney's entities, one a line."""

import csv
import re
from typing import Any

import pyarrow as pa

from translit_er.errors import InputError
from translit_er.io.json_lines import objects_of
from translit_er.io.layout import Layout
from translit_er.io.places import Places
from translit_er.io.read import as_utf8
from translit_er.screening.listing import ALIAS, BORN, MAIN, WEAK, Listing
from translit_er.screening.lists.file import ListFile

_SIMPLE_COLUMNS = ["id", "schema", "name", "aliases", "birth_date"]
_ENTITY = re.compile(rb'\{(?=.*"properties"\s*:\s*\{)')
_PERSON = "Person"
_KINDS = {
    **dict.fromkeys(["Company", "Organization", "LegalEntity", "PublicBody"], "companies"),
    "Vessel": "ships",
    "Airplane": "aircraft",
}
_NAMES = {"name": MAIN, "alias": ALIAS, "previousName": ALIAS, "weakAlias": WEAK}
_NAME_PARTS = "firstName", "secondName", "middleName", "fatherName", "lastName"


def is_simple(table: pa.Table) -> bool:
    return set(_SIMPLE_COLUMNS) <= set(table.column_names)


def has_entities(file: ListFile) -> bool:
    return bool(_ENTITY.match(file.start))


def _several(cell: object) -> list[str]:
    """A cell is a row of CSV itself, with semicolons."""
    return [each.strip() for row in csv.reader(str(cell or "").splitlines(), delimiter=";") for each in row]


def read_simple(file: ListFile, table: pa.Table, places: Places) -> Listing:
    listing = Listing("OpenSanctions' simple CSV", {file.source: file.digest})
    for row, entry in enumerate(table.select(_SIMPLE_COLUMNS).to_pylist()):
        if not entry["id"] or not entry["schema"]:
            raise InputError(f"{places.of([row])} has no id or no schema. The file seems cut off or damaged.")
        if entry["schema"] != _PERSON:
            listing.left_out[_KINDS.get(entry["schema"], "other entries")] += 1
            continue
        person = listing.persons[str(entry["id"])]
        person.add_names([entry["name"]], MAIN, file.source, row)
        person.add_names(_several(entry["aliases"]), ALIAS, file.source, row)
        person.add_values(BORN, _several(entry["birth_date"]))
    return listing


def _properties(entity: dict[str, Any], place: str) -> dict[str, list[str]]:
    """Those that screening reads."""
    found = entity.get("properties")
    if isinstance(found, dict) and all(isinstance(entity.get(key), str) for key in ("id", "schema")):
        found = {key: found.get(key, []) for key in (*_NAMES, *_NAME_PARTS, "birthDate")}
        if all(
            isinstance(texts, list) and all(isinstance(each, str) for each in texts)
            for texts in found.values()
        ):
            return {
                key: [each.encode(errors="replace").decode() for each in texts]
                for key, texts in found.items()
            }
    raise InputError(
        f"{place} is no FollowTheMoney entity, which has an id, a schema and lists of text as properties"
    )


def read_entities(file: ListFile, layout: Layout) -> Listing:
    listing = Listing("FollowTheMoney entities", {file.source: file.digest})
    for row, (line, entity) in enumerate(objects_of(as_utf8(file.content, file.source, layout), file.source)):
        properties = _properties(entity, f"line {line} of {file.source}")
        if entity["schema"] != _PERSON:
            listing.left_out[_KINDS.get(entity["schema"], "other entries")] += 1
            continue
        person = listing.persons[entity["id"]]
        joined = " ".join(text for key in _NAME_PARTS for text in properties[key][:1])
        properties["name"] = properties["name"] or [joined]
        for key, kind in _NAMES.items():
            person.add_names(properties[key], kind, file.source, row)
        person.add_values(BORN, properties["birthDate"])
    return listing
