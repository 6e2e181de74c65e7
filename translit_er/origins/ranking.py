"""`origin`, for a name or a column of them."""

from dataclasses import dataclass
from numbers import Integral
from typing import Any, overload

import numpy as np
import pyarrow as pa

from translit_er.columns.arrow import as_text, warn_of_long_names
from translit_er.compare.functions import is_single, unwrapped
from translit_er.errors import InputError
from translit_er.kernel import batch, scalar
from translit_er.kernel.columns import ranges
from translit_er.kernel.model import shipped_model
from translit_er.origins.file import shipped_classifier

_NAMES_AT_ONCE = 100_000
_SCORE_DECIMALS = 4


@dataclass(frozen=True)
class Origin:
    """A cluster of countries, named after its leading ones, and the chance that a spelling is from it."""

    label: str
    score: float


def _ranked(folded: pa.Array, n: int) -> pa.Array:
    classifier = shipped_classifier()
    chances, is_known = classifier.classify(folded)
    chances = chances[is_known]
    best = np.argsort(-chances, axis=1, kind="stable")[:, :n]
    labels = pa.array([cluster.label for cluster in classifier.clusters]).take(best.ravel())
    scores = np.take_along_axis(chances, best, axis=1).ravel().round(_SCORE_DECIMALS)
    origins = pa.StructArray.from_arrays([labels, scores], ["label", "score"])
    offsets = pa.array(np.append(0, np.cumsum(is_known)) * best.shape[1], pa.int32())
    return pa.ListArray.from_arrays(offsets, origins, mask=folded.is_null())


def _over_column(names: pa.Array, n: int) -> pa.Array:
    rows = batch.fold(shipped_model(), names, threads=1)
    warn_of_long_names(rows.too_long, "row", stacklevel=3)
    folded = rows.as_texts()
    return pa.concat_arrays(
        [_ranked(folded[start:stop], n) for start, stop in ranges(len(folded), _NAMES_AT_ONCE)]
    )


@overload
def origin(name: str, *, n: int = 3) -> list[Origin]: ...
@overload
def origin(name: Any, *, n: int = 3) -> Any: ...
def origin(name: Any, *, n: int = 3) -> Any:
    """The `n` likeliest origins of a name's spelling. This is not a person's nationality or ethnicity.

    A string gives a list, each item with `label` and `score`, and a column gives an Arrow array of such
    lists. A name with no letters of a known script gets an empty list. None gives None.
    """
    if not isinstance(n, Integral) or n < 1:
        raise InputError(f"n must be a whole number of at least 1, not {n!r}")
    name = unwrapped(name)
    if not is_single(name):
        return _over_column(as_text(name), n)
    if name is None:
        return None
    scalar.encoded(name)
    return [Origin(**each) for each in _over_column(pa.array([name]), n)[0].as_py()]
