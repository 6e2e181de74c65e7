"""Evidence and documents: the executors match the names, and the driver does the rest as the resolver does.

EM, the rounds of merging and the counts of mentions need all rows at once.
So this alone brings rows to the driver.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.types import DoubleType, LongType, StringType

from translit_er.engines.spark.frames import join, kept, schema
from translit_er.engines.spark.job import Job
from translit_er.engines.spark.matches import Directory
from translit_er.engines.spark.rows import Input, Names
from translit_er.files import StrPath
from translit_er.kernel.columns import thread_count
from translit_er.linkage.blocking import CANDIDATES
from translit_er.linkage.matches import Found, Matcher, Matches
from translit_er.linkage.records.kinds import Evidence, stated_kinds
from translit_er.linkage.records.request import Request
from translit_er.linkage.resolver import PERSON_COLUMNS, Resolver

_NAMES = schema(name=LongType(), text=StringType())
_PERSONS = schema(row=LongType(), person_id=LongType(), canonical_name=StringType(), score=DoubleType())


class Weighed:
    """The arguments about evidence, which go on to the resolver."""

    def __init__(
        self, evidence: Evidence | None, weights: StrPath | None, save_weights: StrPath | None
    ) -> None:
        self.columns = list(stated_kinds(evidence))
        self.options: dict[str, Any] = {
            "evidence": evidence,
            "weights": weights,
            "save_weights": save_weights,
        }
        if not self.columns:
            Request.of({}, None, None, weights, save_weights).check_needs_none()


@dataclass(frozen=True)
class _OnExecutors(Matcher):
    """Its directory warns of the names that were cut."""

    spark: SparkSession
    on_spark: Job

    def _names(self, texts: pa.Array) -> Names:
        table = pa.table({"name": np.arange(len(texts)), "text": texts.cast(pa.string())})
        return Names(kept(self.spark.createDataFrame(table, _NAMES)), len(texts))

    def between(self, queries: pa.Array, directory: pa.Array, candidates: int, widen: bool) -> Found:
        job = Job(self.on_spark.shared, self.threshold)
        found = (
            Directory(job, self._names(directory)).matches(self._names(queries), candidates, widen).toArrow()
        )
        return Found.of(
            [Matches(*(np.asarray(found[each]) for each in ("left", "right", "score")))],
            [np.empty(0, np.intp)],
        )

    def within(self, names: pa.Array) -> Found:
        found, itself = self.between(names, names, CANDIDATES, widen=False), np.arange(len(names))
        return Found.of(
            [found.unordered(), Matches(itself, itself, np.ones(len(names)))], [np.empty(0, np.intp)]
        )


class _Resolver(Resolver):
    def _matches_within(self, texts: pa.Array, parsed: pa.Array) -> Found:
        return self._matcher.within(texts)

    def __init__(self, spark: SparkSession, job: Job) -> None:
        self._matcher = _OnExecutors(job.model, job.threshold, thread_count(None), None, spark, job)


def dedupe_records(job: Job, frame: Input, **options: Any) -> DataFrame:
    """`options` are those of `Resolver.dedupe`."""
    source, rows, table, name = frame.collected()
    persons = _Resolver(source.sparkSession, job).dedupe(table, name, **options).select(PERSON_COLUMNS)
    persons = persons.add_column(0, "row", rows).set_column(2, "canonical_name", persons[1].cast(pa.string()))
    found = source.sparkSession.createDataFrame(persons, _PERSONS)
    return join(source, found, "row").drop("row").toDF(*frame.headings, *PERSON_COLUMNS)


def link_records(
    job: Job, left: Input, right: Input, limit: int, **options: Any
) -> tuple[DataFrame, Mapping[str, DataFrame]]:
    """The links as left_row, right_row and score, and each side's numbered rows."""
    ours, left_rows, left_table, name = left.collected()
    theirs, right_rows, right_table, right_name = right.collected()
    resolver = _Resolver(ours.sparkSession, job)
    links = resolver.link(left_table, right_table, name, limit, right_name=right_name, **options)
    columns = {
        "left_row": left_rows.take(links["left_row"]),
        "right_row": right_rows.take(links["right_row"]),
        "score": links["score"],
    }
    return ours.sparkSession.createDataFrame(pa.table(columns)), {"left": ours, "right": theirs}
