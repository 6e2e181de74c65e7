"""What translit_er raises and warns of. Each message names the cause."""

import warnings
from collections.abc import Iterable, Sequence
from typing import Self


class Error(Exception):
    """The base of every error that translit_er raises on purpose."""


class InputError(Error, ValueError):
    """A name, table, file or option cannot be used."""


class ModelError(Error):
    """A model file is missing, damaged or of a newer format."""


class StoreError(Error):
    """A person store is missing, of a newer format or out of reach, or its database failed."""


class StoreBusyError(StoreError):
    """Another run held the person store for longer than this one would wait."""


class InputWarning(UserWarning):
    """The work went on, with input that may not have been read as it was meant."""


class UnknownCharacterWarning(InputWarning):
    """A generator met characters that it has not learned, and says what it did with them."""


class LongNameWarning(InputWarning):
    """A batch left names unmatched because they are over the length limit."""


def numbered(unit: str, numbers: Sequence[int]) -> str:
    """Such as "row 2", or "lines 2, 4 and 7"."""
    *others, last = map(str, numbers)
    return f"{unit}s {', '.join(others)} and {last}" if others else f"{unit} {last}"


class AboutRows(str):
    """The message of an error or a warning about certain rows of a table, which count from 0.

        raise InputError(AboutRows([0, 2], after=" have one id"))

    In Python that reads "rows 0 and 2 have one id". Within `cli.reading.naming_places`, a command says
    "lines 2 and 4 of people.csv have one id". `side` is "left" or "right" where there are two tables.
    """

    rows: list[int]
    before: str
    after: str
    side: str

    def __new__(cls, rows: Iterable[int], *, before: str = "", after: str = "", side: str = "") -> Self:
        rows = list(map(int, rows))
        message = super().__new__(cls, before + numbered(f"{side} row".lstrip(), rows) + after)
        message.rows, message.before, message.after, message.side = rows, before, after, side
        return message

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        return str, (str(self),)


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)
