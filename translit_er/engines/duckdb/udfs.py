"""The SQL functions that run in Python: the jobs, and the rest where the extension may not load."""

import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import duckdb
from duckdb.func import PythonUDFType

from translit_er.engines.duckdb.macros import IN_PYTHON
from translit_er.errors import InputWarning
from translit_er.kernel.identity import identity
from translit_er.kernel.model import Model


class _Udf(NamedTuple):
    name: str
    parameters: list[Any]
    result: Any
    function: Callable[..., Any]
    takes_arrow: bool = True


# By model. DuckDB holds no reference to a UDF once the connection that made it has closed, yet its
# database goes on calling it, and gives no sign when that stops.
_kept_alive: dict[tuple[object, str], list[_Udf]] = {}


_OPTIONS = ["DOUBLE", "VARCHAR[]", "VARCHAR[]", "VARCHAR", "BIGINT"]
_TABLE = "STRUCT(place BIGINT, cells VARCHAR[])[]"
_RESULT = "STRUCT(found STRUCT(place BIGINT, {}, score DOUBLE)[], remarks VARCHAR[])"


def _warn(remark: str) -> bool:
    warnings.warn(remark, InputWarning, stacklevel=2)
    return True


def jobs(model: Model) -> list[_Udf]:
    """With the parameters of csrc/bindings/duckdb/jobs.c. They import Arrow only when they run."""

    def dedupe(rows: Any, threshold: Any, must_agree: Any, evidence: Any, order: Any, threads: Any) -> Any:
        from translit_er.engines.duckdb.jobs import dedupe

        return dedupe(model, rows, threshold, must_agree, evidence, order, threads)

    def link(
        left: Any,
        right: Any,
        limit: Any,
        threshold: Any,
        must_agree: Any,
        evidence: Any,
        order: Any,
        threads: Any,
    ) -> Any:
        from translit_er.engines.duckdb.jobs import link

        return link(model, left, right, limit, threshold, must_agree, evidence, order, threads)

    persons = _RESULT.format("person_id BIGINT, canonical_name VARCHAR")
    links = _RESULT.format("left_row BIGINT, right_row BIGINT")
    return [
        _Udf(f"{IN_PYTHON}dedupe", [_TABLE, *_OPTIONS], persons, dedupe),
        _Udf(f"{IN_PYTHON}link", [_TABLE, _TABLE, "BIGINT", *_OPTIONS], links, link),
        _Udf(f"{IN_PYTHON}warn", ["VARCHAR"], "BOOLEAN", _warn, takes_arrow=False),
    ]


def scalars(model: Model) -> list[_Udf]:
    from translit_er.engines import sql_functions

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
        # Without an argument, Arrow could not tell the number of rows.
        _Udf("translit_model", [], "VARCHAR", lambda: identity(model), takes_arrow=False),
    ]


def create(connection: duckdb.DuckDBPyConnection, udfs: Callable[[Model], list[_Udf]], model: Model) -> None:
    for udf in _kept_alive.setdefault((udfs, identity(model)), udfs(model)):
        kind = PythonUDFType.ARROW if udf.takes_arrow else PythonUDFType.NATIVE
        # One connection may define a name only once. A second one adds an overload.
        with connection.cursor() as cursor:
            cursor.create_function(udf.name, udf.function, udf.parameters, udf.result, type=kind)
