"""What translit_er raises and warns of. Each message names the cause."""

import warnings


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


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)
