import pytest
from pyspark.errors import PythonException

import translit_er as te
from tests import invented
from tests.engines.spark.support import FIGURES, NAMELESS, TOO_LONG, frame_of, with_ids

QUERY = """
    SELECT translit_sim(a, b), translit_match(a, b), translit_match(a, b, 0.95), translit_match(a, b, NULL),
        translit_distance(a, b), translit_explain(a, b), translit_keys(a), translit_sim(a, NULL),
        translit_weight(a, b), translit_weight(NULL, b), translit_model()
    FROM pairs ORDER BY id
"""


def test_the_functions_give_what_they_give_in_duckdb(spark):
    names = [*FIGURES, *NAMELESS]
    pairs = with_ids({"a": names, "b": names[1:] + names[:1]})
    frame_of(spark, pairs).createOrReplaceTempView("pairs")
    te.spark.register(spark)
    with te.duckdb.connect() as con:
        expected = con.sql(QUERY).fetchall()
    assert list(map(tuple, spark.sql(QUERY).collect())) == expected


def test_the_weight_has_the_bits_that_python_gives(spark):
    names = [*FIGURES, *NAMELESS]
    others = names[1:] + names[:1]
    frame_of(spark, with_ids({"a": names, "b": others})).createOrReplaceTempView("pairs")
    te.spark.register(spark)
    found = spark.sql("SELECT translit_weight(a, b) FROM pairs ORDER BY id").collect()
    assert [weight for (weight,) in found] == te.weight(names, others).to_pylist()


def test_a_second_call_replaces_the_model(spark, own_model):
    [person] = invented.persons(1, seed=2)
    pair = invented.latin(person), invented.glagolitic(person)
    te.spark.register(spark)
    te.spark.register(spark, model=own_model)
    [[score]] = spark.sql("SELECT translit_sim(?, ?)", args=list(pair)).collect()
    assert score == te.sim(*pair, model=own_model) > te.sim(*pair)


def test_a_long_name_stops_the_query(spark):
    te.spark.register(spark)
    with pytest.raises(PythonException, match="translit_sim: the name is longer than 512 characters"):
        spark.sql("SELECT translit_sim(?, 'Curie')", args=[TOO_LONG]).collect()


def test_a_threshold_out_of_range_stops_the_query_unless_a_name_is_null(spark):
    te.spark.register(spark)
    query = "SELECT translit_match(name, 'Kim', at) FROM VALUES ('Kim', 0), ('Kim', 1), ({}, {}) t(name, at)"
    for threshold in ("80", "-0.1", "double('nan')"):
        with pytest.raises(PythonException, match="translit_match: the threshold must be from 0 to 1"):
            spark.sql(query.format("'Kim'", threshold)).collect()
    assert [found for (found,) in spark.sql(query.format("NULL", 80)).collect()] == [True, True, None]
