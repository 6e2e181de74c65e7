"""`dedupe`: names that no matches connect cannot affect each other, so a task clusters whole components."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as sql
from pyspark.sql.types import DoubleType, LongType, StringType

from translit_er.columns.headings import Headings, as_headings, check_free
from translit_er.engines.spark.components import lowest_nodes
from translit_er.engines.spark.frames import Shards, batches_of, join, numbered, quotient, schema
from translit_er.engines.spark.job import Job
from translit_er.engines.spark.matches import Directory, matches_in
from translit_er.engines.spark.records import Weighed, dedupe_records
from translit_er.engines.spark.rows import Input, Rows, agreed_columns, texts_of
from translit_er.engines.spark.values import values_in, with_normalised_values
from translit_er.linkage.blocking import CANDIDATES
from translit_er.linkage.deduplication import find_persons
from translit_er.linkage.matches import Matches
from translit_er.linkage.nodes import nodes_of
from translit_er.linkage.resolver import PERSON_COLUMNS
from translit_er.linkage.values import Side

ROWS_PER_SHARD = 200_000

# A person is known by its first name's rank, and among those of that name by its number in the shard.
_PERSONS = schema(
    row=LongType(), first=LongType(), person=LongType(), canonical_name=StringType(), score=DoubleType()
)


def _persons(
    job: Job, agreed: dict[str, str], _: int, rows: pa.Table, edges: pa.Table
) -> Iterator[pa.RecordBatch]:
    """The shard's names and values keep their order, and so every tie falls as in the local resolver."""
    column = texts_of(rows)
    ranks, examples, name_of_row = np.unique(np.asarray(rows["name"]), return_index=True, return_inverse=True)
    nodes = nodes_of(name_of_row, values_in([rows], agreed))
    itself = np.arange(len(ranks))
    found = [matches_in(edges, ranks, ranks).unordered(), Matches(itself, itself, np.ones(len(ranks)))]
    names = job.matcher.parsed(column.take(examples))
    persons = find_persons(job.matcher, column, names, nodes, Matches.joined(found))
    yield from batches_of(
        row=rows["row"],
        first=ranks[nodes.name[persons.labels[nodes.node_of_row]]],
        person=persons.ids,
        canonical_name=persons.canonical_names.cast(pa.string()),
        score=persons.scores,
    )


def _clustered(job: Job, rows: Rows, edges: DataFrame, agreed: dict[str, str]) -> DataFrame:
    shards = Shards(Shards.for_all_cores(edges, rows.count, ROWS_PER_SHARD).count)
    lowest = lowest_nodes(edges)

    def by_component(frame: DataFrame, name: str) -> DataFrame:
        found = join(frame, lowest.toDF(name, "part"), name, "left")
        return shards.address(found.withColumn("part", sql.coalesce("part", name)), "part").drop("part")

    work = partial(_persons, job, agreed)
    return shards.exchange(work, _PERSONS, by_component(rows.named, "name"), by_component(edges, "left"))


def _with_ids(clustered: DataFrame, rows: Rows) -> DataFrame:
    """Numbers persons from 1 in the order of their names. Rows without a name follow, each alone."""
    first = (sql.col("row") + rows.names.count).alias("first")
    alone = rows.nameless.select("row", first, sql.col("text").alias("canonical_name"))
    everyone = clustered.unionByName(alone, allowMissingColumns=True)
    ids, _ = numbered(everyone, quotient("first", ROWS_PER_SHARD), ["first", "person"], "number")
    return ids.select("row", (sql.col("number") + 1).alias("person_id"), "canonical_name", "score")


def dedupe(
    job: Job,
    frame: DataFrame,
    name: Headings,
    aliases: Headings | None,
    must_agree: Headings | None,
    side: Side,
    weighed: Weighed,
    document: str | None,
) -> DataFrame:
    agreed = agreed_columns(must_agree, [*weighed.columns, *as_headings(document, "document")])
    checked = Input(frame, side.role, name, aliases, agreed)
    check_free(frame.columns, PERSON_COLUMNS, "dedupe")
    if weighed.columns or document is not None:
        return dedupe_records(
            job,
            checked,
            must_agree=must_agree,
            document=document,
            date_order=side.date_order,
            **weighed.options,
        )
    (rows,) = with_normalised_values({side: checked.read(job)}, agreed)
    matches = Directory(job, rows.names).matches(rows.names, CANDIDATES, widen=False)
    clustered = _clustered(job, rows, matches.where(sql.col("left") != sql.col("right")), agreed)
    return (
        join(rows.source, _with_ids(clustered, rows), "row").drop("row").toDF(*frame.columns, *PERSON_COLUMNS)
    )
