"""No setting of the session changes a result. A run takes seconds, so the settings change all at once."""

from datetime import datetime, timedelta, timezone

import pytest

import translit_er as te
from tests.engines.spark.support import FIGURES, NAMELESS, frame_of, same_persons, with_ids
from tests.engines.spark.test_functions import QUERY
from translit_er.engines.spark import components

STRICT = {
    "spark.sql.ansi.enabled": "true",
    "spark.sql.ansi.enforceReservedKeywords": "true",
    "spark.sql.ansi.doubleQuotedIdentifiers": "true",
    "spark.sql.caseSensitive": "true",
    "spark.sql.parser.quotedRegexColumnNames": "true",
    "spark.sql.execution.arrow.useLargeVarTypes": "true",
    "spark.sql.session.timeZone": "GMT+8",
}
LENIENT = {
    "spark.sql.ansi.enabled": "false",
    "spark.sql.adaptive.enabled": "false",
    "spark.sql.execution.arrow.maxRecordsPerBatch": "20",
    "spark.sql.execution.pythonUDF.arrow.enabled": "false",
    "spark.sql.timestampType": "TIMESTAMP_NTZ",
    "spark.sql.session.timeZone": "Asia/Singapore",
}
NAMES = [*FIGURES, *NAMELESS]


@pytest.fixture(params=[STRICT, LENIENT], ids=["strict", "lenient"])
def spark(spark, request):
    for setting, choice in request.param.items():
        spark.conf.set(setting, choice)
    yield spark
    for setting in request.param:
        spark.conf.unset(setting)


def test_dedupe_gives_the_local_persons(spark, monkeypatch):
    monkeypatch.setattr(components, "EDGES_PER_SHARD", 20)
    table = with_ids({"select": NAMES, "a.*": ["Dr."] * len(NAMES), "Left": ["1931"] * len(NAMES)})
    persons = same_persons(spark, table, name=["a.*", "select"], must_agree="Left")
    assert max(persons["person_id"].to_pylist()) < len(NAMES)


def test_link_gives_the_local_links_and_reads_midnight_as_a_date(spark, as_if_large):
    zone = timezone(timedelta(hours=8))  # that of both sessions
    times = [datetime(1991, 3, 2, tzinfo=zone), datetime(1991, 3, 3, 5, tzinfo=zone)]
    left = with_ids({"name": ["Marie Curie", "Angela Merkel"], "born": times})
    born = ["1991-03-01", "1991-03-02", "1991-03-03T05:00:00Z", "1991-03-02T21:00:00Z"]
    right = with_ids({"name": ["Marie Curie"] * 2 + ["Angela Merkel"] * 2, "born": born})
    links = te.spark.link(frame_of(spark, left), frame_of(spark, right), must_agree="born", limit=2)
    found = sorted(map(tuple, links.select("left_id", "right_id", "score").collect()))
    local = te.Resolver().link(left, right, must_agree="born", limit=2)
    assert found == list(
        zip(*local.select(["left_row", "right_row", "score"]).to_pydict().values(), strict=True)
    )
    assert found == [(0, 1, 1), (1, 3, 1)]


def test_the_functions_give_what_they_give_in_duckdb(spark):
    pairs = with_ids({"a": NAMES, "b": NAMES[1:] + NAMES[:1]})
    frame_of(spark, pairs).createOrReplaceTempView("pairs")
    te.spark.register(spark)
    with te.duckdb.connect() as con:
        assert list(map(tuple, spark.sql(QUERY).collect())) == con.sql(QUERY).fetchall()
