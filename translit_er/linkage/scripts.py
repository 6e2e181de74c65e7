"""Notices names in a script that the model lacks, since they match no name in another script."""

import warnings
from collections.abc import Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from translit_er.errors import InputWarning
from translit_er.kernel import batch
from translit_er.kernel.model import Model, about


def lacking_scripts(model: Model, names: pa.Array, threads: int | None) -> pa.Array:
    """Each name's script if the model lacks it, and otherwise null."""
    script_names, learned = about(model, "script_names"), model.scripts
    # Script 0 is that of names without letters.
    lacking = [None if not number or each in learned else each for number, each in enumerate(script_names)]
    scripts = np.zeros(len(names), np.uint8)
    # Most tables are mostly ASCII, which need not be read again.
    is_read = pc.invert(pc.string_is_ascii(names)) if "Latin" in learned else names.is_valid()
    rows = np.flatnonzero(np.asarray(is_read.fill_null(False)))
    scripts[rows] = batch.script(model, names.take(rows), threads=threads).as_numbers().fill_null(0)
    return pa.array(lacking, pa.string()).take(scripts)


def warn_of_scripts(counts: Mapping[str, int], where: str, stacklevel: int) -> None:
    """`counts` has the number of names in each lacking script of the table that `where` names."""
    for script, count in sorted(counts.items()):
        counted = "1 name" if count == 1 else f"{count:,} names"
        message = (
            f"{where} has {counted} in {script}, a script that the model lacks."
            " Such names match none in another script. To add a script, train with a base."
        )
        warnings.warn(message, InputWarning, stacklevel=stacklevel + 1)


def count_lacking(model: Model, names: pa.Array, threads: int | None) -> dict[str, int]:
    counts = pc.value_counts(lacking_scripts(model, names, threads).drop_null())
    return dict(zip(counts.field("values").to_pylist(), counts.field("counts").to_pylist(), strict=True))
