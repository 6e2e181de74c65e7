"""`sim`, `weight`, `distance` and `explain`, for two names or for columns of them."""

from __future__ import annotations

import math
from typing import Any, overload

from translit_er.compare.explanation import Explanation, explanation_from_json
from translit_er.errors import InputError
from translit_er.kernel import scalar
from translit_er.kernel.model import Model, ModelChoice, chosen_model


def unwrapped(value: Any) -> Any:
    """A cell of Arrow or pandas as a string or None."""
    if hasattr(value, "as_py"):
        return value.as_py()
    is_missing = type(value).__name__ == "NAType" or (isinstance(value, float) and math.isnan(value))
    return None if is_missing else value


def is_single(value: object) -> bool:
    return value is None or isinstance(value, str)


def _over_columns(measure: str, model: Model, a: Any, b: Any, threads: int | None) -> Any:
    # Arrow takes longer to import than the kernel takes to start.
    import pyarrow as pa

    from translit_er.columns.arrow import as_text, warn_of_long_names
    from translit_er.kernel import batch

    if is_single(a):
        a, b = b, a
    a = as_text(a)
    if b is None:
        return pa.nulls(len(a), pa.float64())
    if isinstance(b, str):
        scalar.encoded(b)
    rows = getattr(batch, measure)(model, a, b if isinstance(b, str) else as_text(b), threads=threads)
    warn_of_long_names(rows.too_long, "row", stacklevel=4)
    return rows.as_numbers()


def _measure(measure: str, a: Any, b: Any, choice: ModelChoice, threads: int | None) -> Any:
    model, a, b = chosen_model(choice), unwrapped(a), unwrapped(b)
    if not (is_single(a) and is_single(b)):
        return _over_columns(measure, model, a, b, threads)
    return None if a is None or b is None else getattr(scalar, measure)(model, a, b)


@overload
def sim(a: str, b: str, *, model: ModelChoice = None, threads: int | None = None) -> float: ...
@overload
def sim(a: Any, b: Any, *, model: ModelChoice = None, threads: int | None = None) -> Any: ...
def sim(a: Any, b: Any, *, model: ModelChoice = None, threads: int | None = None) -> Any:
    """How surely two texts spell the same name, from 0 to 1. From 0.8 up they are a match.

    Two strings give a float. Columns, or a column and a string, give an Arrow array. None gives None.
    """
    return _measure("sim", a, b, model, threads)


@overload
def weight(a: str, b: str, *, model: ModelChoice = None, threads: int | None = None) -> float: ...
@overload
def weight(a: Any, b: Any, *, model: ModelChoice = None, threads: int | None = None) -> Any: ...
def weight(a: Any, b: Any, *, model: ModelChoice = None, threads: int | None = None) -> Any:
    """The evidence in bits that two records with these names are one person. Each bit doubles the odds.

    A rare name weighs more than a common one. It takes strings and columns as `sim` does.
    """
    return _measure("weight", a, b, model, threads)


@overload
def distance(a: str, b: str, *, model: ModelChoice = None, threads: int | None = None) -> float: ...
@overload
def distance(a: Any, b: Any, *, model: ModelChoice = None, threads: int | None = None) -> Any: ...
def distance(a: Any, b: Any, *, model: ModelChoice = None, threads: int | None = None) -> Any:
    """The cost of the cheapest alignment under learned n-gram costs. An unlearned edit costs 1.

    It takes strings and columns as `sim` does.
    """
    return _measure("distance", a, b, model, threads)


@overload
def explain(a: str, b: str, *, model: ModelChoice = None) -> Explanation: ...
@overload
def explain(a: str | None, b: str | None, *, model: ModelChoice = None) -> Explanation | None: ...
def explain(a: str | None, b: str | None, *, model: ModelChoice = None) -> Explanation | None:
    """Which words were paired, how their n-grams align, and what each adds to the score."""
    a, b = unwrapped(a), unwrapped(b)
    if not (is_single(a) and is_single(b)):
        raise InputError(f"explain takes two strings, not {type(a).__name__} and {type(b).__name__}")
    if a is None or b is None:
        return None
    return explanation_from_json(scalar.explain(chosen_model(model), a, b))
