"""`link`: each shard of left rows gets its matches and their right rows, and picks the best."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame, Window
from pyspark.sql import functions as sql
from pyspark.sql.types import DoubleType, LongType

from translit_er.columns.headings import Headings
from translit_er.engines.spark.frames import Shards, batches_of, join, kept, schema
from translit_er.engines.spark.job import Job
from translit_er.engines.spark.matches import Directory, matches_in
from translit_er.engines.spark.rows import Input, Rows, agreed_columns
from translit_er.engines.spark.values import ROWS_OF, values_in, with_normalised_values, with_row_counts
from translit_er.linkage.blocking import candidates_for_link
from translit_er.linkage.link import best_rows, by_rarity, needs_rarity
from translit_er.linkage.matches import check_limit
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
    best = best_rows(matches_in(found, left_ranks, right_ranks), *nodes, limit)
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


def link(
    job: Job,
    left: DataFrame,
    right: DataFrame,
    name: Headings,
    right_name: Headings,
    limit: int,
    must_agree: Headings | None,
    sides: tuple[Side, Side],
) -> DataFrame:
    check_limit(limit)
    agreed = agreed_columns(must_agree)
    checked = Input(left, sides[0].role, name, agreed), Input(right, sides[1].role, right_name, agreed)
    read = {sides[0]: checked[0].read(job), sides[1]: checked[1].read(job)}
    queries, directory = with_normalised_values(read, agreed)

    limit = min(int(limit), directory.count)
    candidates = candidates_for_link(directory.names.count)
    matches = Directory(job, directory.names).matches(queries.names, candidates, widen=True)
    links, columns = _links(queries, directory, matches, agreed, limit), []
    for side, rows in {"left": queries, "right": directory}.items():
        source = rows.source.toDF(*(f"{side}_{each}" for each in rows.source.columns))
        links = join(links, source, f"{side}_row")
        columns += source.drop(f"{side}_row").columns
    headings = [*(f"left_{each}" for each in left.columns), *(f"right_{each}" for each in right.columns)]
    return links.select(*columns, "score").toDF(*headings, "score")
