"""The SQL functions in DuckDB."""

from collections.abc import Callable
from typing import Any

import duckdb
import pyarrow as pa
import pyarrow.compute as pc
from duckdb.func import PythonUDFType

from translit_er.arrow import as_text
from translit_er.errors import InputError
from translit_er.files import StrPath
from translit_er.kernel import batch
from translit_er.kernel.model import Model, ModelChoice, chosen_model
from translit_er.kernel.scalar import DEFAULT_THRESHOLD, MAX_CHARACTERS

__all__ = ["connect", "register"]


def _rows(function: Callable[..., batch.Rows], model: Model, *columns: pa.ChunkedArray) -> batch.Rows:
    # DuckDB has threads of its own.
    rows = function(model, *map(as_text, columns), threads=1)
    if len(rows.too_long):
        raise InputError(f"the name is longer than {MAX_CHARACTERS} characters")
    return rows


def register(connection: duckdb.DuckDBPyConnection, *, model: ModelChoice = None) -> None:
    """Adds the translit_ functions to a connection."""
    chosen = chosen_model(model)

    def sim(a: Any, b: Any) -> pa.Array:
        return _rows(batch.sim, chosen, a, b).as_numbers()

    def reaches(a: Any, b: Any, threshold: Any) -> pa.Array:
        return pc.greater_equal(sim(a, b), threshold)

    functions: dict[str, tuple[Any, list[Any], Any]] = {
        "translit_sim": (sim, ["VARCHAR", "VARCHAR"], "DOUBLE"),
        "translit_reaches": (reaches, ["VARCHAR", "VARCHAR", "DOUBLE"], "BOOLEAN"),
        "translit_distance": (
            lambda a, b: _rows(batch.distance, chosen, a, b).as_numbers(),
            ["VARCHAR", "VARCHAR"],
            "DOUBLE",
        ),
        "translit_explain": (
            lambda a, b: _rows(batch.explain, chosen, a, b).as_texts(),
            ["VARCHAR", "VARCHAR"],
            "VARCHAR",
        ),
        "translit_keys": (lambda name: _rows(batch.keys, chosen, name).as_lists(), ["VARCHAR"], "BIGINT[]"),
    }
    for name, (function, parameters, result) in functions.items():
        connection.create_function(name, function, parameters, result, type=PythonUDFType.ARROW)
    connection.execute(
        "CREATE OR REPLACE TEMP MACRO translit_match"
        f" (a, b) AS translit_reaches(a, b, {DEFAULT_THRESHOLD}),"
        " (a, b, threshold) AS translit_reaches(a, b, threshold)"
    )


def connect(
    database: StrPath = ":memory:", *, read_only: bool = False, model: ModelChoice = None
) -> duckdb.DuckDBPyConnection:
    """A DuckDB connection that has the translit_ functions."""
    connection = duckdb.connect(str(database), read_only)
    register(connection, model=model)
    return connection
