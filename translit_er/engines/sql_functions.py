"""The SQL functions over Arrow columns, for engines that call Python. Those have threads of their own."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from translit_er.columns.arrow import as_text
from translit_er.errors import InputError
from translit_er.kernel import batch
from translit_er.kernel.model import Model
from translit_er.kernel.scalar import DEFAULT_THRESHOLD, MAX_CHARACTERS, check_threshold


def _rows(function: str, operation: Callable[..., batch.Rows], model: Model, *columns: Any) -> batch.Rows:
    found = operation(model, *(as_text(each, f"an argument of {function}") for each in columns), threads=1)
    if len(found.too_long):
        raise InputError(f"{function}: the name is longer than {MAX_CHARACTERS} characters")
    return found


def sim(model: Model, a: Any, b: Any) -> pa.Array:
    return _rows("translit_sim", batch.sim, model, a, b).as_numbers()


def weight(model: Model, a: Any, b: Any) -> pa.Array:
    return _rows("translit_weight", batch.weight, model, a, b).as_numbers()


def _lowest_threshold(a: Any, b: Any, thresholds: Any) -> float:
    """Checks each one, but for those beside a NULL: a database would not call the function there."""
    used = np.asarray(thresholds.filter(pc.and_(a.is_valid(), b.is_valid())).drop_null())
    lowest, highest = float(used.min(initial=1)), float(used.max(initial=0))
    try:
        check_threshold(lowest)
        check_threshold(highest)
    except InputError as error:
        raise InputError(f"translit_match: {error}") from None
    return lowest


def match(model: Model, a: Any, b: Any, thresholds: Any = None) -> pa.Array:
    lowest = DEFAULT_THRESHOLD if thresholds is None else _lowest_threshold(a, b, thresholds)
    scores = _rows("translit_match", partial(batch.sim, threshold=lowest), model, a, b).as_numbers()
    return pc.greater_equal(scores, lowest if thresholds is None else thresholds)


def distance(model: Model, a: Any, b: Any) -> pa.Array:
    return _rows("translit_distance", batch.distance, model, a, b).as_numbers()


def explain(model: Model, a: Any, b: Any) -> pa.Array:
    return _rows("translit_explain", batch.explain, model, a, b).as_texts()


def keys(model: Model, name: Any) -> pa.Array:
    return _rows("translit_keys", batch.keys, model, name).as_lists()
