"""Reduces tables to their distinct names, in an order that does not depend on the rows' order."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from translit_er.graph import Integers
from translit_er.kernel import batch, linkage
from translit_er.kernel.job import Job
from translit_er.kernel.model import Model

NO_NAME = -1


@dataclass(frozen=True)
class DistinctNames:
    """One spelling of each name that scores as no other does, and which of them each row has."""

    texts: pa.Array
    name_of_row: Integers
    too_long: NDArray[np.intp]
    placeholders: NDArray[np.intp]


def placeholder_rows(identities: batch.Rows) -> NDArray[np.intp]:
    return np.flatnonzero(pc.equal(identities.as_texts(), batch.PLACEHOLDER).fill_null(False))


def distinct_names(model: Model, column: pa.Array, threads: int | None) -> DistinctNames:
    """Null, over-long and letterless names, and placeholders, get NO_NAME."""
    examples, *rest = linkage.distinct_names(Job(model, threads=threads), column)
    return DistinctNames(column.take(examples), *rest)
