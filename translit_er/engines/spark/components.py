"""Connected components of a graph that no task holds whole.

Two steps in turn flatten it into stars around each component's lowest node. They are the large and the
small star of Kiveris and others, except that a task follows every path among the edges that it has.
"""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as sql
from pyspark.sql.types import LongType

from translit_er.engines.spark.frames import Shards, batches_of, kept, schema
from translit_er.graph import Integers, components

EDGES_PER_SHARD = 4_000_000

_EDGES = schema(high=LongType(), low=LongType())


def _lowest_in_reach(edges: pa.Table) -> tuple[Integers, Integers]:
    ends = np.concatenate([np.asarray(edges["high"]), np.asarray(edges["low"])])
    nodes, places = np.unique(ends, return_inverse=True)
    return nodes, nodes[components(len(nodes), places[: len(edges)], places[len(edges) :])]


def _small_stars(shards: Shards, edges: DataFrame) -> DataFrame:
    """Brings each node's lower neighbours together."""

    def flatten(_: int, edges: pa.Table) -> Iterator[pa.RecordBatch]:
        nodes, lowest = _lowest_in_reach(edges)
        yield from batches_of(high=nodes[lowest < nodes], low=lowest[lowest < nodes])

    return shards.exchange(flatten, _EDGES, shards.address(edges, "high"))


def _large_stars(shards: Shards, edges: DataFrame) -> DataFrame:
    """Ties each node, and its higher neighbours, to the lowest node that its shard can reach from it."""

    def flatten(shard: int, downward: pa.Table, upward: pa.Table) -> Iterator[pa.RecordBatch]:
        nodes, lowest = _lowest_in_reach(pa.concat_tables([downward, upward], promote_options="default"))
        moves = (lowest < nodes) & ((nodes % shards.count == shard) | np.isin(nodes, upward["high"]))
        yield from batches_of(high=nodes[moves], low=lowest[moves])

    return shards.exchange(flatten, _EDGES, shards.address(edges, "high"), shards.address(edges, "low"))


def _are_stars(edges: DataFrame) -> bool:
    """Whether each node with a lower neighbour has no other edge."""
    ends = edges.unpivot([], ["high", "low"], "end", "node")
    is_high = sql.col("end") == "high"
    flawed = ends.groupBy("node").agg((sql.bool_or(is_high) & (sql.count("node") > 1)).alias("is_flawed"))
    return not flawed.where(sql.col("is_flawed")).count()


def lowest_nodes(edges: DataFrame) -> DataFrame:
    """For the ends, left and right, of the edges: a node, and the lowest one that it is connected to.

    Those lowest nodes have no row.
    """
    shards = Shards(edges.count() // EDGES_PER_SHARD + 1)
    ordered = edges.select(
        sql.greatest("left", "right").alias("high"), sql.least("left", "right").alias("low")
    )
    stars = kept(_small_stars(shards, ordered))
    while shards.count > 1 and not _are_stars(stars):
        stars = kept(_small_stars(shards, _large_stars(shards, stars)))
    return stars
