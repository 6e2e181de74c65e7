"""Finds a column by its heading, as people type it."""

import unicodedata
from collections.abc import Sequence
from typing import TypeAlias

from translit_er.errors import InputError

# One column, or several.
Headings: TypeAlias = str | Sequence[str]

_COLUMNS_LISTED = 30
_LONGEST_SHOWN = 60


def loose(heading: str) -> str:
    """Without case, spaces, underscores, hyphens and invisible marks."""
    letters = unicodedata.normalize("NFKC", heading).casefold()
    return "".join(
        each for each in letters if unicodedata.category(each) not in ("Zs", "Cc", "Cf", "Pc", "Pd")
    )


def shortened(text: str) -> str:
    """Users' text for a message."""
    return text if len(text) <= _LONGEST_SHOWN else f"{text[:_LONGEST_SHOWN]}..."


def listing(headings: Sequence[str]) -> str:
    more = [f"and {len(headings) - _COLUMNS_LISTED:,} more"] if len(headings) > _COLUMNS_LISTED else []
    return ", ".join([*map(shortened, headings[:_COLUMNS_LISTED]), *more])


def as_headings(given: Headings | None, argument: str) -> list[str]:
    headings = [] if given is None else [given] if isinstance(given, str) else given
    if not isinstance(headings, Sequence) or not all(isinstance(each, str) for each in headings):
        raise InputError(f"{argument} takes a column's name or a list of them, not {given!r}")
    return list(headings)


def matching(headings: Sequence[str], wanted: str) -> list[str]:
    """The headings that are exactly `wanted`, or else those that are loosely."""
    key = loose(wanted)
    return [each for each in headings if each == wanted] or [each for each in headings if loose(each) == key]


def find_heading(headings: Sequence[str], wanted: str, source: str = "the table", remedy: str = "") -> str:
    if not isinstance(wanted, str):
        raise InputError(f"expected the name of a column of {source}, not {wanted!r}")
    found = matching(headings, wanted)
    if len(found) > 1:
        raise InputError(f'{source} has {len(found)} columns named "{wanted}"')
    if not found:
        raise InputError(f'{source} has no column "{wanted}". Its columns: {listing(headings)}.{remedy}')
    return found[0]


def check_free(headings: Sequence[str], added: Sequence[str], adder: str) -> None:
    """Databases and spreadsheets ignore the case of a heading."""
    if taken := taken_of(headings, added):
        raise InputError(f'the input already has a column "{taken[0]}", which {adder} adds. Rename it.')


def taken_of(headings: Sequence[str], added: Sequence[str]) -> list[str]:
    return [each for each in headings if each.strip().lower() in added]
