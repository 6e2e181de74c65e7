"""The kernel's functions for one pair of names, without Arrow."""

import threading
from typing import Any

from translit_er.errors import InputError
from translit_er.kernel._native import ffi, lib
from translit_er.kernel.model import Model, check, handle_of, status_text
from translit_er.kernel.scratch import new_scratch

DEFAULT_THRESHOLD = 0.8
MAX_CHARACTERS: int = lib.TER_MAX_CHARACTERS


class _Workspace(threading.local):
    def __init__(self) -> None:
        self.scratch = new_scratch()
        self._memory = [ffi.new("uint64_t[]", lib.ter_name_size() // 8 + 1) for _ in range(2)]
        self.names = [ffi.cast("ter_name *", memory) for memory in self._memory]


_workspace = _Workspace()


def encoded(name: str) -> bytes:
    """UTF-8 that the kernel accepts."""
    if len(name) > MAX_CHARACTERS:
        raise InputError(f"{status_text(lib.TER_TOO_LONG)}: it has {len(name):,}")
    try:
        return name.encode()
    except UnicodeEncodeError:
        raise InputError(f"{status_text(lib.TER_BAD_UTF8)}: {name!a}") from None


def check_threshold(threshold: float) -> None:
    check(lib.ter_threshold_check(threshold))


def _arguments(model: Model, a: str, b: str) -> tuple[Any, ...]:
    handle = handle_of(model)
    for text, name in zip(map(encoded, (a, b)), _workspace.names, strict=True):
        check(lib.ter_name_parse(handle, text, len(text), name))
    return handle, *_workspace.names, _workspace.scratch


def sim(model: Model, a: str, b: str) -> float:
    return float(lib.ter_sim(*_arguments(model, a, b)))


def weight(model: Model, a: str, b: str) -> float:
    return float(lib.ter_weight(*_arguments(model, a, b)))


def distance(model: Model, a: str, b: str) -> float:
    result = ffi.new("double *")
    check(lib.ter_distance(*_arguments(model, a, b), result))
    return float(result[0])


def explain(model: Model, a: str, b: str) -> str:
    json, size = ffi.new("const char **"), ffi.new("size_t *")
    check(lib.ter_explain(*_arguments(model, a, b), json, size))
    return str(ffi.buffer(json[0], size[0]), "utf-8")
