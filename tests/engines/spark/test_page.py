"""docs/guide/spark.md does what it says."""

from tests.pages import blocks
from translit_er.engines.spark.frames import kept


def test_the_examples_hold(spark):
    exec("\n".join(blocks("docs/guide/spark.md", "python")), {})


def test_intermediate_results_go_to_the_checkpoint_folder(spark, tmp_path):
    spark.sparkContext.setCheckpointDir(str(tmp_path))
    try:
        assert kept(spark.range(3)).count() == 3
        assert list(tmp_path.glob("*/rdd-*/part-*"))
    finally:
        spark.sparkContext.setCheckpointDir(None)
