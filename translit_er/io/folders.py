"""Finds the files in a folder that are parts of its table."""

import re
from collections.abc import Iterator
from pathlib import Path

from translit_er.errors import InputError

# Only a log says which of their files count.
_LOGS = {"_delta_log": "a Delta Lake", ".hoodie": "a Hudi", "metadata/*.metadata.json": "an Iceberg"}


def _in_order(path: Path) -> list[str | int]:
    """data_2 goes before data_10."""
    return [int(each) if at % 2 else each for at, each in enumerate(re.split(r"(\d+)", path.name))]


def _files(folder: Path, seen: set[Path]) -> Iterator[Path]:
    seen.add(folder.resolve())
    for log, kind in _LOGS.items():
        if any(folder.glob(log)):
            raise InputError(
                f"{folder} is {kind} table, whose files may hold deleted rows. Export it as Parquet."
            )
    for path in sorted(folder.iterdir(), key=_in_order):
        if path.name.startswith(".") or (path.name.startswith("_") and "=" not in path.name):
            continue
        if not path.is_dir():
            yield path
        elif path.resolve() not in seen:
            yield from _files(path, seen)


def files_in(folder: Path) -> list[Path]:
    """Without the likes of _SUCCESS, _temporary and .part-0.crc."""
    try:
        return list(_files(folder, set()))
    except OSError as error:
        raise InputError(f"cannot read {error.filename}: {error.strerror}") from error
