"""Reduces tables to their distinct names, in an order that does not depend on the rows' order."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from translit_er.columns.arrow import codes
from translit_er.graph import Integers
from translit_er.kernel import batch
from translit_er.kernel.columns import interruptibly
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
    folded = batch.identities(model, column, threads=threads)
    placeholders = placeholder_rows(folded)
    rows = np.setdiff1d(np.flatnonzero(folded.counts), placeholders, assume_unique=True)
    name_of_row = np.full(len(column), NO_NAME)
    name_of_row[rows] = interruptibly(lambda: codes(folded.as_texts().take(rows)))
    examples = np.zeros(name_of_row.max(initial=NO_NAME) + 1, np.intp)
    examples[name_of_row[rows]] = rows
    return DistinctNames(column.take(examples), name_of_row, folded.too_long, placeholders)
