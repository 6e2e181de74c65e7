"""The SQL functions as Arrow UDFs, for databases that do not take the extension."""

from collections.abc import Callable
from typing import Any, NamedTuple

import duckdb
from duckdb.func import PythonUDFType

from translit_er.engines import sql_functions
from translit_er.kernel.identity import identity
from translit_er.kernel.model import Model


class _Udf(NamedTuple):
    name: str
    parameters: list[Any]
    result: Any
    function: Callable[..., Any]


# By model. DuckDB holds no reference to a UDF once the connection that made it has closed, yet its
# database goes on calling it, and gives no sign when that stops.
_kept_alive: dict[str, list[_Udf]] = {}


def _udfs(model: Model) -> list[_Udf]:
    pair = ["VARCHAR", "VARCHAR"]
    return [
        _Udf("translit_sim", pair, "DOUBLE", lambda a, b: sql_functions.sim(model, a, b)),
        _Udf("translit_match", pair, "BOOLEAN", lambda a, b: sql_functions.match(model, a, b)),
        _Udf(
            "translit_match",
            [*pair, "DOUBLE"],
            "BOOLEAN",
            lambda a, b, at: sql_functions.match(model, a, b, at),
        ),
        _Udf("translit_weight", pair, "DOUBLE", lambda a, b: sql_functions.weight(model, a, b)),
        _Udf("translit_distance", pair, "DOUBLE", lambda a, b: sql_functions.distance(model, a, b)),
        _Udf("translit_explain", pair, "VARCHAR", lambda a, b: sql_functions.explain(model, a, b)),
        _Udf("translit_keys", ["VARCHAR"], "BIGINT[]", lambda name: sql_functions.keys(model, name)),
        _Udf("translit_model", [], "VARCHAR", lambda: identity(model)),
    ]


def create(connection: duckdb.DuckDBPyConnection, model: Model) -> None:
    for udf in _kept_alive.setdefault(identity(model), _udfs(model)):
        # Without an argument, Arrow could not tell the number of rows.
        kind = PythonUDFType.ARROW if udf.parameters else PythonUDFType.NATIVE
        # One connection may define a name only once. A second one adds an overload.
        with connection.cursor() as cursor:
            cursor.create_function(udf.name, udf.function, udf.parameters, udf.result, type=kind)
