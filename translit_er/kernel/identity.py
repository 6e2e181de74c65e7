"""Tells models apart."""

from translit_er.kernel._native import ffi, lib
from translit_er.kernel.model import Model


def identity(model: Model) -> str:
    """Differs wherever the model's contents differ, or the rules that make its keys."""
    return str(ffi.string(lib.ter_model_stamp(model._handle)), "ascii")
