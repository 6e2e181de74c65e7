"""Reads the files of the Unicode Character Database, as Debian's unicode-data lays them out."""

import bz2
from collections.abc import Iterator
from pathlib import Path

from translit_er.errors import InputError


def _lines(folder: Path, name: str) -> list[str]:
    plain, packed = folder / name, folder / f"{name}.bz2"
    if not plain.exists() and not packed.exists():
        raise InputError(f"{folder} has no {name}. Install the Unicode Character Database with Unihan there.")
    content = plain.read_bytes() if plain.exists() else bz2.decompress(packed.read_bytes())
    return [line for line in content.decode().splitlines() if line and not line.startswith("#")]


def property_values(folder: Path, name: str) -> Iterator[tuple[int, str, str]]:
    """Each code point of a property file, with its value and general category."""
    for line in _lines(folder, name):
        fields, _, comment = line.partition("#")
        codes, value, *_ = (field.strip() for field in fields.split(";"))
        first, _, last = codes.partition("..")
        for code in range(int(first, 16), int(last or first, 16) + 1):
            yield code, value, comment.split()[0]


def aliases(folder: Path) -> dict[str, str]:
    """The first informal name that the code charts give a character, in capitals as its own name is."""
    found, code = dict[str, str](), ""
    for line in _lines(folder, "NamesList.txt"):
        if line.startswith("\t= "):
            found.setdefault(chr(int(code, 16)), line.removeprefix("\t= ").upper())
        elif line[0].isalnum():
            code = line.partition("\t")[0]
    return found


def unihan(folder: Path, name: str) -> dict[str, dict[str, list[str]]]:
    """The values of each field of a Unihan file, by character."""
    fields: dict[str, dict[str, list[str]]] = {}
    for line in _lines(folder, name):
        code, field, values = line.split("\t")
        fields.setdefault(field, {})[character(code)] = values.split()
    return fields


def character(code: str) -> str:
    """The character of Unihan's notation U+XXXX."""
    return chr(int(code.removeprefix("U+"), 16))
