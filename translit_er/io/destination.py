"""Finds what would stop the writing of a result, before any work is done."""

import os
import stat
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from translit_er.errors import InputError
from translit_er.io.folders import files_in
from translit_er.io.layout import STANDARD_STREAM, is_a_folder

_STANDARD_INPUT, _STANDARD_OUTPUT = 0, 1


def _status(path: Path, standard: int) -> os.stat_result | None:
    try:
        return os.fstat(standard) if path == STANDARD_STREAM else path.stat()
    except (OSError, ValueError):
        return None


def is_standard_output(path: Path) -> bool:
    """Such as /dev/stdout, or the file that the shell sends the output to."""
    named, output = (_status(each, _STANDARD_OUTPUT) for each in (path, STANDARD_STREAM))
    return path == STANDARD_STREAM or bool(named and output and os.path.samestat(named, output))


def check_not_an_input(path: Path, inputs: Iterable[Path | None]) -> None:
    """A file in a folder that is read would be one of its parts the next time."""
    files = [each for each in inputs if each]
    for folder in filter(is_a_folder, files[:]):
        if path != STANDARD_STREAM and path.resolve().is_relative_to(folder.resolve()):
            raise InputError(f"cannot write {path}: it is in the folder {folder}, which is an input")
        # Whoever reads the folder says what is wrong with it.
        with suppress(InputError):
            files += files_in(folder)
    target = _status(path, _STANDARD_OUTPUT)
    if target and stat.S_ISREG(target.st_mode):
        for source in (_status(each, _STANDARD_INPUT) for each in files):
            if source and os.path.samestat(source, target):
                shown = "standard output" if path == STANDARD_STREAM else path
                raise InputError(f"cannot write {shown}: it is an input")


def check_destination(path: Path, inputs: Iterable[Path | None]) -> None:
    """For a file of its own. An input that does not exist yet, such as a new store, counts too."""
    inputs = list(inputs)
    if path == STANDARD_STREAM:
        raise InputError("cannot write this to standard output. Name a file.")
    if path.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    folder = path.resolve().parent
    if not folder.is_dir():
        raise InputError(f"cannot write {path}: there is no folder {path.parent}")
    check_not_an_input(path, inputs)
    if not path.exists() and path.resolve() in [each.resolve() for each in inputs if each]:
        raise InputError(f"cannot write {path}: it is an input")
    is_replaced = path.is_file() or not path.exists()
    if (path.exists() and not os.access(path, os.W_OK)) or (is_replaced and not os.access(folder, os.W_OK)):
        raise InputError(f"cannot write {path}: permission denied")
