from pathlib import Path

import pytest

from benchmarks.spark import two_executors
from translit_er.engines.spark import matches

# The jobs are too short to repay the JVM's optimising compiler or Spark's generated code.
QUICK_JVM = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
SETTINGS = {
    "spark.driver.extraJavaOptions": QUICK_JVM,
    "spark.executor.extraJavaOptions": QUICK_JVM,
    "spark.sql.codegen.wholeStage": "false",
    "spark.sql.shuffle.partitions": "2",
    "spark.locality.wait": "0",
    "spark.task.maxFailures": "1",
}


def pytest_addoption(parser):
    parser.addoption("--data", type=Path, help="the folder of real names, which holds dev/")


def pytest_ignore_collect(collection_path, config):
    return (collection_path.name == "test_real_names.py" and not config.getoption("data")) or None


@pytest.fixture(scope="session")
def spark(tmp_path_factory):
    warehouse = {"spark.sql.warehouse.dir": str(tmp_path_factory.mktemp("warehouse"))}
    with two_executors(SETTINGS | warehouse) as session:
        yield session


@pytest.fixture
def as_if_large(monkeypatch):
    """Small inputs take the way of large ones."""
    monkeypatch.setattr(matches, "SMALL_DIRECTORY", 0)
    monkeypatch.setattr(matches, "NAMES_PER_SHARD", 2500)
