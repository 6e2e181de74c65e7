"""Collected only with --data."""

from tests.engines.spark.support import same_persons, with_ids
from translit_er.engines.spark.matches import SMALL_DIRECTORY
from translit_er.io.read import read_table


def test_real_names_give_the_persons_of_the_local_resolver(spark, pytestconfig):
    names = read_table(pytestconfig.getoption("data") / "dev" / "dedupe" / "names.csv")["name"]
    assert len(names.unique()) > 1.5 * SMALL_DIRECTORY
    same_persons(spark, with_ids({"name": names}))
