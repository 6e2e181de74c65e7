"""Values that stand for "not known", such as 1900-01-01. csrc/values/placeholders.c notices them."""

from collections.abc import Collection, Mapping

import pyarrow as pa
import pyarrow.compute as pc

from translit_er.columns.arrow import nulled
from translit_er.kernel.values import least_names_of_placeholder, looks_like_placeholder


def among(name_counts: Mapping[str, int]) -> list[str]:
    """From a column's commonest values, each with the number of distinct names that have it."""
    least = least_names_of_placeholder(list(name_counts.values()))
    return sorted(
        value for value, count in name_counts.items() if count >= least and looks_like_placeholder(value)
    )


def without(placeholders: Collection[str], values: pa.Array) -> pa.Array:
    if not placeholders:
        return values
    return nulled(pc.is_in(values, pa.array(list(placeholders), values.type)), values)
