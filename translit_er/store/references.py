"""Finds the stored name that a user means, by its text or its name_id."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from numbers import Integral
from typing import TypeAlias

import pyarrow as pa

from translit_er.columns.aliases import names_in
from translit_er.columns.formulas import without_formulas
from translit_er.errors import InputError
from translit_er.kernel import scalar
from translit_er.store import signatures
from translit_er.store.batch import storable
from translit_er.store.excerpt import Excerpt
from translit_er.store.rows import Name

Reference: TypeAlias = str | int

_LARGEST_ID = 2**63 - 1
_CHOICES_LISTED = 8
_CANDIDATES = 500


@dataclass(frozen=True)
class Description:
    """A name as a file without ids gives it: its cell, and its must-agree values by column."""

    cell: str
    values: dict[str, str]


def as_id(value: object) -> int | None:
    """Digits alone are no name, so they are an id. One that is out of range gives 0, which nothing has."""
    if (
        isinstance(value, str)
        and value.isascii()
        and value.strip().isdigit()
        and len(value) < scalar.MAX_CHARACTERS
    ):
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, Integral):
        return None
    return int(value) if 0 < int(value) <= _LARGEST_ID else 0


def described(name: Name) -> str:
    values = ", ".join(f"{heading} {text}" for heading, text in json.loads(name.agree_values).items())
    return f'"{name.name}" (name_id {name.name_id}, person {name.person_id}{", " if values else ""}{values})'


def ambiguous(text: str, names: list[Name]) -> InputError:
    choices = "; ".join(map(described, names[:_CHOICES_LISTED])) + (
        "; ..." if len(names) > _CHOICES_LISTED else ""
    )
    return InputError(f'the store has "{text}" {len(names):,} times. Give the name_id of one: {choices}')


def unknown_name(reference: Reference) -> InputError:
    if as_id(reference) is not None:
        return InputError(f"the store has no name with the name_id {reference}")
    text = checked_text(reference)
    return InputError(f'the store has no name "{text}". Search for it to see how it is spelled there.')


def checked_text(text: object) -> str:
    if not isinstance(text, str):
        raise InputError(f"expected a name, not {text!r}")
    scalar.encoded(text)
    return storable(text)


def _by_text(excerpt: Excerpt, texts: Iterable[str]) -> dict[str | None, list[Name]]:
    by_text: dict[str | None, list[Name]] = {}
    for name in excerpt.names.load("name", wanted := set(texts)):
        by_text.setdefault(name.name, []).append(name)
    # A stored name may hold a text beside its aliases or its base form.
    if missing := sorted(wanted - by_text.keys()):
        matcher = replace(excerpt.matcher, threshold=scalar.DEFAULT_THRESHOLD, progress=None)
        found = signatures.look_up(excerpt.transaction, excerpt.settings, matcher, missing, _CANDIDATES)
        rows = excerpt.transaction.lookup("names", ["name_id", "name"], "spelling_id", found.right.tolist())
        for name_id, field in sorted(rows):
            for text in set(names_in(field)).intersection(missing):
                by_text.setdefault(text, []).extend(excerpt.names.load("name_id", [name_id]))
    return by_text


def _texts_written_as(cell: str) -> list[str]:
    """The texts that are written as this cell. An apostrophe may be there to stop a formula."""
    is_escaped = (
        cell.startswith("'") and without_formulas(pa.table({"cell": [cell[1:]]}))[0][0].as_py() == cell
    )
    return [cell[1:], cell] if is_escaped else [cell]


def _best_described(description: Description, namesakes: list[Name]) -> Name:
    """The one with these values; or else, as the store may have other columns, one with no other value."""
    cell, wanted = description.cell, description.values
    stored = [(name, json.loads(name.agree_values)) for name in namesakes]
    fitting = [name for name, values in stored if values == wanted] or [
        name for name, values in stored if all(values.get(key, text) == text for key, text in wanted.items())
    ]
    if not fitting:
        with_values = "".join(f", {heading} {text}" for heading, text in wanted.items())
        raise InputError(f'the store has no name "{cell}"{with_values}. Ingest the file that has it first.')
    if len({name.person_id for name in fitting}) > 1:
        raise ambiguous(cell, fitting)
    return fitting[0]


def described_names(excerpt: Excerpt, descriptions: Sequence[Description]) -> list[Name]:
    meant = [_texts_written_as(checked_text(each.cell)) for each in descriptions]
    by_text = _by_text(excerpt, (text for texts in meant for text in texts))
    return [
        _best_described(description, [name for text in texts for name in by_text.get(text, [])])
        for description, texts in zip(descriptions, meant, strict=True)
    ]


def find_names(excerpt: Excerpt, references: Sequence[Reference]) -> list[Name]:
    """One for each reference. A text that one person has with several values means the oldest."""
    keys = [checked_text(each) if (number := as_id(each)) is None else number for each in references]
    excerpt.names.load("name_id", (key for key in keys if isinstance(key, int)))
    by_text = _by_text(excerpt, (key for key in keys if isinstance(key, str)))
    for reference, key in zip(references, keys, strict=True):
        if key not in (excerpt.names if isinstance(key, int) else by_text):
            raise unknown_name(reference)
        if isinstance(key, str) and len({name.person_id for name in by_text[key]}) > 1:
            raise ambiguous(key, by_text[key])
    return [excerpt.names[key] if isinstance(key, int) else by_text[key][0] for key in keys]
