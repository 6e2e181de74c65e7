"""The SQL functions over Arrow columns, for engines that call Python. Those have threads of their own."""

from collections.abc import Callable
from functools import partial
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from translit_er.arrow import as_text
from translit_er.errors import InputError
from translit_er.kernel import batch
from translit_er.kernel.model import Model
from translit_er.kernel.scalar import DEFAULT_THRESHOLD, MAX_CHARACTERS


def _rows(function: str, operation: Callable[..., batch.Rows], model: Model, *columns: Any) -> batch.Rows:
    found = operation(model, *(as_text(each, f"an argument of {function}") for each in columns), threads=1)
    if len(found.too_long):
        raise InputError(f"{function}: the name is longer than {MAX_CHARACTERS} characters")
    return found


def sim(model: Model, a: Any, b: Any) -> pa.Array:
    return _rows("translit_sim", batch.sim, model, a, b).as_numbers()


def match(model: Model, a: Any, b: Any, threshold: Any = DEFAULT_THRESHOLD) -> pa.Array:
    lowest = threshold if isinstance(threshold, float) else pc.min(threshold).as_py() or 0
    scores = _rows("translit_match", partial(batch.sim, threshold=lowest), model, a, b).as_numbers()
    return pc.greater_equal(scores, threshold)


def distance(model: Model, a: Any, b: Any) -> pa.Array:
    return _rows("translit_distance", batch.distance, model, a, b).as_numbers()


def explain(model: Model, a: Any, b: Any) -> pa.Array:
    return _rows("translit_explain", batch.explain, model, a, b).as_texts()


def keys(model: Model, name: Any) -> pa.Array:
    return _rows("translit_keys", batch.keys, model, name).as_lists()
