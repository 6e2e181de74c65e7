"""Tells models apart."""

from translit_er.kernel._native import lib
from translit_er.kernel.model import Model


def identity(model: Model) -> str:
    """Differs wherever the model's contents differ, or the rules that make its keys."""
    return f"{lib.ter_model_fingerprint(model._handle):016x}-{lib.TER_KEYS_VERSION}"
