"""Tells models apart."""

from translit_er.kernel._native import ffi, lib
from translit_er.kernel.model import Model, handle_of


def identity(model: Model) -> str:
    """Differs wherever the model's contents differ, or the rules that make its keys."""
    return str(ffi.string(lib.ter_model_stamp(handle_of(model))), "ascii")
