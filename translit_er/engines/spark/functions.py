"""The SQL functions, as Arrow UDFs."""

from collections.abc import Callable

import pyarrow as pa
from pyspark.sql import SparkSession
from pyspark.sql.functions import arrow_udf

from translit_er.engines import sql_functions
from translit_er.engines.spark.job import SharedModel
from translit_er.kernel.identity import identity
from translit_er.kernel.model import Model


def register(spark: SparkSession, model: Model) -> None:
    shared = SharedModel(spark, model)

    def translit_sim(a: pa.Array, b: pa.Array) -> pa.Array:
        return sql_functions.sim(shared.get(), a, b)

    def translit_weight(a: pa.Array, b: pa.Array) -> pa.Array:
        return sql_functions.weight(shared.get(), a, b)

    def translit_match(a: pa.Array, b: pa.Array, threshold: pa.Array = None) -> pa.Array:
        if threshold is None:
            return sql_functions.match(shared.get(), a, b)
        # Spark reads 0.9 as a decimal, which only its text turns into the nearest double.
        exact = threshold.cast(pa.string()) if pa.types.is_decimal(threshold.type) else threshold
        return sql_functions.match(shared.get(), a, b, exact.cast(pa.float64()))

    def translit_distance(a: pa.Array, b: pa.Array) -> pa.Array:
        return sql_functions.distance(shared.get(), a, b)

    def translit_explain(a: pa.Array, b: pa.Array) -> pa.Array:
        return sql_functions.explain(shared.get(), a, b).cast(pa.string())

    def translit_keys(name: pa.Array) -> pa.Array:
        return sql_functions.keys(shared.get(), name).cast(pa.list_(pa.int64()))

    stamp = identity(model)

    def translit_model() -> str:
        return stamp

    spark.udf.register("translit_model", translit_model, "string")
    results: dict[Callable[..., pa.Array], str] = {
        translit_sim: "double",
        translit_weight: "double",
        translit_match: "boolean",
        translit_distance: "double",
        translit_explain: "string",
        translit_keys: "array<bigint>",
    }
    for function, result in results.items():
        spark.udf.register(function.__name__, arrow_udf(function, result))
