"""`link`: each shard of left rows gets its matches and their right rows, and picks the best."""

from collections.abc import Iterator, Mapping
from functools import partial

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame, Window
from pyspark.sql import functions as sql
from pyspark.sql.types import DoubleType, LongType

from translit_er.columns.headings import Headings, as_headings
from translit_er.engines.spark.frames import Shards, batches_of, join, kept, schema
from translit_er.engines.spark.job import Job
from translit_er.engines.spark.matches import Directory, matches_in
from translit_er.engines.spark.records import Weighed, link_records
from translit_er.engines.spark.rows import Input, Rows, agreed_columns
from translit_er.engines.spark.values import ROWS_OF, values_in, with_normalised_values, with_row_counts
from translit_er.kernel.linkage import best_rows
from translit_er.kernel.values import by_rarity, needs_rarity
from translit_er.linkage.blocking import candidates_for_link
from translit_er.linkage.matches import Matches, check_limit
from translit_er.linkage.nodes import nodes_of
from translit_er.linkage.values import Side

ROWS_PER_SHARD = 50_000

_LINKS = schema(left_row=LongType(), right_row=LongType(), score=DoubleType())


def _best(
    agreed: dict[str, str],
    totals: list[int],
    limit: int,
    _: int,
    left: pa.Table,
    right: pa.Table,
    found: pa.Table,
) -> Iterator[pa.RecordBatch]:
    if not len(found):
        return
    right = right.sort_by("row")
    values = values_in([left, right], agreed)
    if totals:
        counts = [np.concatenate([table[ROWS_OF + ours] for table in (left, right)]) for ours in agreed]
        values = by_rarity(values, np.column_stack(counts), np.array(totals))
    left_ranks, left_names = np.unique(np.asarray(left["name"]), return_inverse=True)
    right_ranks, right_names = np.unique(np.asarray(right["name"]), return_inverse=True)
    nodes = (
        nodes_of(left_names, values.take(slice(len(left)))),
        nodes_of(right_names, values.take(slice(len(left), None))),
    )
    best = Matches(*best_rows(matches_in(found, left_ranks, right_ranks), *nodes, limit))
    yield from batches_of(
        left_row=left["row"].take(best.left), right_row=right["row"].take(best.right), score=best.scores
    )


def _links(left: Rows, right: Rows, matches: DataFrame, agreed: dict[str, str], limit: int) -> DataFrame:
    shards = Shards(Shards.for_all_cores(matches, left.count, ROWS_PER_SHARD).count)
    (left, right), totals = with_row_counts([left, right], agreed if needs_rarity(len(agreed)) else [])
    found = shards.address(matches, "left")
    # Of equal rows, only the first can win.
    place = sql.row_number().over(Window.partitionBy("name", *agreed).orderBy("row"))
    first_rows = right.named.drop("text").withColumn("place", place).where(sql.col("place") <= limit)
    wanted = found.select("to", sql.col("right").alias("name")).distinct()
    frames = shards.address(left.named.drop("text"), "name"), join(wanted, first_rows.drop("place"), "name")
    return kept(shards.exchange(partial(_best, agreed, totals, limit), _LINKS, *frames, found))


def _by_names(
    job: Job, inputs: dict[Side, Input], agreed: dict[str, str], limit: int
) -> tuple[DataFrame, Mapping[str, DataFrame]]:
    read = {side: each.read(job) for side, each in inputs.items()}
    queries, directory = with_normalised_values(read, agreed)
    candidates = candidates_for_link(directory.names.count)
    matches = Directory(job, directory.names).matches(queries.names, candidates, widen=True)
    links = _links(queries, directory, matches, agreed, min(int(limit), directory.count))
    return links, {"left": queries.source, "right": directory.source}


def link(
    job: Job,
    frames: tuple[DataFrame, DataFrame],
    names: tuple[Headings, Headings],
    aliases: tuple[Headings | None, Headings | None],
    limit: int,
    must_agree: Headings | None,
    sides: tuple[Side, Side],
    weighed: Weighed,
    right_evidence: Headings | None,
) -> DataFrame:
    check_limit(limit)
    evidence = weighed.columns, as_headings(right_evidence, "right_evidence") or weighed.columns
    inputs = {
        side: Input(frame, side.role, name, more, agreed_columns(must_agree, columns))
        for side, frame, name, more, columns in zip(sides, frames, names, aliases, evidence, strict=True)
    }
    if any(evidence):
        orders = {side.argument: side.date_order for side in sides}
        options = {"must_agree": must_agree, "right_evidence": right_evidence, **orders, **weighed.options}
        links, sources = link_records(job, inputs[sides[0]], inputs[sides[1]], limit, **options)
    else:
        links, sources = _by_names(job, inputs, agreed_columns(must_agree), limit)
    columns = []
    for hand, rows in sources.items():
        source = rows.toDF(*(f"{hand}_{each}" for each in rows.columns))
        links = join(links, source, f"{hand}_row")
        columns += source.drop(f"{hand}_row").columns
    headings = [
        f"{hand}_{each}" for hand, frame in zip(sources, frames, strict=True) for each in frame.columns
    ]
    return links.select(*columns, "score").toDF(*headings, "score")
