"""Takes in a user's list of names in one script."""

import os
import warnings
from collections.abc import Sequence
from typing import Any

from translit_er.columns.arrow import as_text
from translit_er.errors import InputError, UnknownCharacterWarning
from translit_er.generate.text import scripts_of


def listed_names(values: Any, source: str) -> list[tuple[str, str]]:
    """The names that have letters, each with its script."""
    if isinstance(values, str | bytes | os.PathLike):
        raise InputError(f"{source} must be a list or column of names, not one {type(values).__name__}")
    names = as_text(values, source).drop_null().to_pylist()
    found = [(name, script) for name, script in zip(names, scripts_of(names), strict=True) if script]
    if not found:
        raise InputError(f"{source} is empty: it holds no name")
    return found


def names_in(values: Any, scripts: Sequence[str], source: str) -> list[str]:
    """The names in these scripts, which must be most of them."""
    listed = listed_names(values, source)
    names = [name for name, script in listed if script in scripts]
    if others := sorted({script for _, script in listed} - set(scripts)):
        count = f"{len(listed) - len(names):,} of the {len(listed):,} names of {source}"
        fault = f"{count} are in {' or '.join(others)}, not in {' or '.join(scripts)}"
        if 2 * len(names) <= len(listed):
            raise InputError(fault)
        warnings.warn(f"{fault}, and were left out", UnknownCharacterWarning, stacklevel=3)
    return names
