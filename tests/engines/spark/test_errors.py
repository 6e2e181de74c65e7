import re
import subprocess
import sys

import pyarrow as pa
import pytest

import translit_er as te


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (
            lambda frame: te.spark.dedupe(frame, "who"),
            'the frame has no column "who". Its columns: name, born',
        ),
        (lambda frame: te.spark.dedupe(frame, "born"), 'the column "born" of the frame holds int, not text'),
        (
            lambda frame: te.spark.dedupe(frame, must_agree="tags"),
            "array<int>, which must_agree cannot compare",
        ),
        (lambda frame: te.spark.dedupe(frame.toDF("name", "name", "tags")), 'has 2 columns named "name"'),
        (lambda frame: te.spark.dedupe(frame.toDF("name", "Score", "tags")), 'already has a column "Score"'),
        (lambda frame: te.spark.dedupe(frame, threshold=0), "the threshold must be above 0"),
        (lambda frame: te.spark.dedupe(pa.table({"name": ["Curie"]})), "DataFrame, not pyarrow.lib.Table"),
        (lambda frame: te.spark.dedupe(frame.sparkSession.readStream.format("rate").load()), "is a stream"),
        (lambda frame: te.spark.link(frame, frame, limit=0), "the limit must be a whole number"),
        (lambda frame: te.spark.link(frame, frame, right_name="who"), 'the right frame has no column "who"'),
        (lambda frame: te.spark.register(frame), "expected a pyspark SparkSession"),
        (
            lambda frame: te.spark.link(
                frame, frame.selectExpr("name", "'7/11/1867' AS born"), must_agree="born"
            ),
            'the column "born" of the right frame has "7/11/1867", which could be',
        ),
    ],
)
def test_bad_input_is_refused_with_its_cause(spark, attempt, cause):
    with pytest.raises(te.InputError, match=re.escape(cause)):
        attempt(spark.sql("SELECT 'Marie Curie' AS name, 1867 AS born, array(1) AS tags"))


def test_broken_text_is_refused_without_a_row_number(spark):
    with pytest.raises(te.InputError, match=r"^the name is not valid UTF-8"):
        te.spark.dedupe(spark.sql("SELECT cast(x'41ff' AS string) AS name"))


def test_only_a_call_needs_pyspark():
    script = (
        "import sys; from translit_er import *; assert 'pyspark' not in sys.modules;"
        "sys.modules['pyspark'] = None; spark.register(None)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, encoding="utf-8")
    assert "ImportError: translit_er.spark needs pyspark: pip install 'translit_er[spark]'" in done.stderr
