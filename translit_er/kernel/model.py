"""A model, held open by the kernel."""

from __future__ import annotations

import json
import os
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias

from translit_er.errors import InputError, ModelError
from translit_er.files import StrPath, replacing
from translit_er.kernel import container
from translit_er.kernel._native import ffi, lib

SHIPPED_MODEL = Path(__file__).parent.parent / "data" / "names.model"


def status_text(status: int) -> str:
    return str(ffi.string(lib.ter_status_text(status)), "ascii")


def check(status: int) -> None:
    """Raises the error for a kernel status that does not concern a model file."""
    if status == lib.TER_NO_MEMORY:
        raise MemoryError
    if status != lib.TER_OK:
        raise InputError(status_text(status))


class Model:
    """Everything that matching has learned. Get one from `Model.load` or `translit_er.train`."""

    def __init__(self, _handle: Any, _memory: object = None, /) -> None:
        if not isinstance(_handle, ffi.CData):
            raise TypeError("open a model file with Model.load(path)")
        # The defaults keep the bytes and the library alive for as long as the handle, even at exit.
        self._handle = ffi.gc(_handle, lambda opened, close=lib.ter_model_close, _kept=_memory: close(opened))

    @classmethod
    def load(cls, path: StrPath) -> Model:
        """Maps a model file into memory and checks that it is whole."""
        if b"\0" in os.fsencode(path):
            raise ModelError(f"cannot load the model {os.fspath(path)!r}: its path holds a NUL")
        handle = ffi.new("ter_model **")
        status = lib.ter_model_open(os.fsencode(path), handle)
        if status != lib.TER_OK:
            cause = os.strerror(ffi.errno) if status == lib.TER_MODEL_UNREADABLE else status_text(status)
            raise ModelError(f"cannot load the model {os.fspath(path)}: {cause}")
        return _up_to_date(cls(handle[0]))

    def save(self, path: StrPath) -> None:
        """Writes the model, whole or not at all. Processes that have the old file open keep it."""
        with replacing(path) as file:
            file.write(model_bytes(self))

    @property
    def scripts(self) -> list[str]:
        """The scripts that the model has learned costs for."""
        return about(self, "scripts")

    def __reduce__(self) -> tuple[object, ...]:
        return model_from_bytes, (model_bytes(self),)


ModelChoice: TypeAlias = Model | StrPath | None


@cache
def shipped_model() -> Model:
    return Model.load(SHIPPED_MODEL)


def _up_to_date(model: Model) -> Model:
    """A model of release 0.1.0 keeps what it learned of its scripts. The rest is the shipped model's."""
    if lib.ter_model_version(handle_of(model)) == lib.TER_FORMAT_VERSION:
        return model
    shipped = sections_of(shipped_model())
    return with_sections(model, {key: shipped[key] for key in (*container.PARSING, *container.WEIGHING)})


def chosen_model(choice: ModelChoice) -> Model:
    """What every `model=` argument means: a model, the path of one, or the shipped one."""
    if choice is None:
        return shipped_model()
    return choice if isinstance(choice, Model) else Model.load(choice)


def handle_of(model: Model) -> Any:
    """The `ter_model`. It is no attribute, since a model's attributes are public."""
    return model._handle


def place_in_memory(model: Model) -> tuple[int, int]:
    """The address and the size of its bytes."""
    size = ffi.new("size_t *")
    return int(ffi.cast("uintptr_t", lib.ter_model_bytes(handle_of(model), size))), size[0]


def _view(model: Model) -> Any:
    address, size = place_in_memory(model)
    return memoryview(ffi.buffer(ffi.cast("char *", address), size))


def model_bytes(model: Model) -> bytes:
    return bytes(_view(model))


def model_from_bytes(content: bytes) -> Model:
    memory = ffi.new("uint64_t[]", len(content) // 8 + 1)
    ffi.memmove(memory, content, len(content))
    handle = ffi.new("ter_model **")
    status = lib.ter_model_view(memory, len(content), handle)
    if status != lib.TER_OK:
        raise ModelError(status_text(status))
    return _up_to_date(Model(handle[0], memory))


def sections_of(model: Model) -> container.Sections:
    return container.unpack(model_bytes(model))


def about(model: Model, key: str) -> list[str]:
    """A list from the section that only Python reads."""
    try:
        return list(json.loads(bytes(container.unpack(_view(model))[container.ABOUT]))[key])
    except (KeyError, TypeError, ValueError) as error:
        raise ModelError(status_text(lib.TER_MODEL_CORRUPT)) from error


def with_sections(model: Model, sections: container.Sections) -> Model:
    """A copy of the model with these sections added or replaced. A record of its build would be false."""
    kept = {key: content for key, content in sections_of(model).items() if key != container.BUILD_RECORD}
    return model_from_sections(kept | sections)


def model_from_sections(sections: container.Sections) -> Model:
    return model_from_bytes(container.pack(sections))
