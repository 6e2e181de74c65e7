"""Finds the pairs of distinct names that reach the threshold, shard by shard."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as sql
from pyspark.sql.types import ArrayType, DoubleType, LongType, StringType

from translit_er.engines.spark.blocking import SpreadIndex
from translit_er.engines.spark.frames import Shards, batches_of, join, kept, schema
from translit_er.engines.spark.job import Job
from translit_er.engines.spark.parcels import PARCELS, dealt, opened, parcel, poured
from translit_er.engines.spark.rows import Names, texts_of
from translit_er.errors import InputError
from translit_er.graph import Integers
from translit_er.kernel.index import MOST_NAMES, POSTINGS_READ, Index
from translit_er.linkage.matches import CROWDED, Matches

# These bound a task's memory. A name brings at most 64 KB of postings to its shard.
NAMES_PER_SHARD = 12_500
PAIRS_PER_SHARD = 2_000_000
NAMES_PER_PAGE = 100_000
# Up to here, it is cheaper for each shard to index the whole directory than to fetch blocks.
SMALL_DIRECTORY = 25_000

_MATCHES = schema(left=LongType(), right=LongType(), score=DoubleType())
_ANSWERS = schema(to=LongType(), sender=LongType(), texts=ArrayType(StringType()))
_NOWHERE = -1


def matches_in(table: pa.Table, left_names: Integers, right_names: Integers) -> Matches:
    """A shard's matches, with the names numbered by their places among its own."""
    left, right, scores = (np.asarray(table[column]) for column in ("left", "right", "score"))
    return Matches(np.searchsorted(left_names, left), np.searchsorted(right_names, right), scores)


def _by_rank(names: pa.Table) -> tuple[Integers, pa.Array]:
    names = names.sort_by("name")
    return np.asarray(names["name"]), texts_of(names)


def _look_up(page: int, names: pa.Table, requests: pa.Table) -> Iterator[pa.RecordBatch]:
    ranks, texts = _by_rank(names)
    for shard, wanted in opened(requests, np.uint32):
        found = texts.take(np.searchsorted(ranks, wanted)).cast(pa.string())
        listed = pa.ListArray.from_arrays([0, len(found)], found)
        yield pa.record_batch({"to": [shard], "sender": [page], "texts": listed})


@dataclass(frozen=True)
class Directory:
    """The names to search among. Matches have the columns left and right, which are ranks, and score."""

    job: Job
    names: Names

    def __post_init__(self) -> None:
        if self.names.count > MOST_NAMES:
            raise InputError(
                f"an index holds at most {MOST_NAMES:,} distinct names, not {self.names.count:,}"
            )

    def matches(self, queries: Names, candidates: int, widen: bool) -> DataFrame:
        """What `Matcher.between` finds."""
        candidates = min(candidates, POSTINGS_READ)
        shards = self._shards(queries, candidates)
        if self.names.count <= SMALL_DIRECTORY:
            return self._in_copies(shards, queries, candidates, widen)
        found = self._in_blocks(shards, queries, candidates)
        return self._widened(queries, found, candidates) if widen and candidates < POSTINGS_READ else found

    @staticmethod
    def _shards(queries: Names, candidates: int) -> Shards:
        """Neighbours in sorted order share blocks and candidates, which then travel once."""
        most = min(NAMES_PER_SHARD, PAIRS_PER_SHARD // candidates)
        return Shards.for_all_cores(queries.frame, queries.count, most)

    @cached_property
    def _pages(self) -> Shards:
        return Shards.for_all_cores(self.names.frame, self.names.count, NAMES_PER_PAGE)

    @cached_property
    def _index(self) -> SpreadIndex:
        return SpreadIndex.of(self.job, self._pages, self._pages.address(self.names.frame, "name"))

    def _in_copies(self, shards: Shards, queries: Names, candidates: int, widen: bool) -> DataFrame:
        job = self.job

        def match(_: int, names: pa.Table, directory: pa.Table) -> Iterator[pa.RecordBatch]:
            if len(names) and len(directory):
                ranks, texts = _by_rank(names)
                found = job.matcher.between(texts, _by_rank(directory)[1], candidates, widen)
                yield from batches_of(
                    left=ranks[found.left], right=found.right.astype(np.int64), score=found.scores
                )

        copies = self.names.frame.withColumn(
            "to", sql.explode(sql.sequence(sql.lit(0), sql.lit(shards.count - 1)))
        )
        return kept(shards.exchange(match, _MATCHES, shards.address(queries.frame, "name"), copies))

    def _in_blocks(self, shards: Shards, queries: Names, candidates: int) -> DataFrame:
        """A shard scores its own names' candidates, so a name that many want overloads no task."""
        job, pages = self.job, self._pages

        def search(shard: int, names: pa.Table, blocks: pa.Table) -> Iterator[pa.RecordBatch]:
            index = Index(job.model, poured(blocks, np.uint64))
            pairs = index.search(_by_rank(names)[1], (0, len(names)), candidates)
            yield parcel(shard, _NOWHERE, pairs)
            wanted = np.unique(pairs[:, 1])
            yield dealt(shard, wanted // pages.run, wanted)

        def score(_: int, names: pa.Table, pairs: pa.Table, answers: pa.Table) -> Iterator[pa.RecordBatch]:
            if len(answers):
                ranks, texts = _by_rank(names)
                left, right = poured(pairs, np.uint32).reshape(-1, 2).T
                wanted, places = np.unique(right, return_inverse=True)
                fetched = answers.sort_by("sender")["texts"].combine_chunks().flatten()
                found = job.matcher.reaching(texts, fetched, left, places)
                yield from batches_of(
                    left=ranks[found.left], right=wanted[found.right].astype(np.int64), score=found.scores
                )

        names = shards.address(queries.frame, "name")
        searched = kept(shards.exchange(search, PARCELS, names, self._index.blocks_for(shards, names)))
        stays = sql.col("to") == _NOWHERE
        answers = pages.exchange(
            _look_up,
            _ANSWERS,
            pages.address(self.names.frame, "name"),
            searched.where(~stays),
        )
        pairs = searched.where(stays).withColumn("to", sql.col("sender"))
        return kept(shards.exchange(score, _MATCHES, names, pairs, answers))

    def _widened(self, queries: Names, found: DataFrame, candidates: int) -> DataFrame:
        """A name that matches many of its candidates is looked up again among all that it reaches."""
        crowded = found.groupBy("left").count().where(sql.col("count") > CROWDED * candidates).select("left")
        if not (count := crowded.count()):
            return found
        again = Names(kept(join(queries.frame, crowded.toDF("name"), "name")), count)
        # Their ranks have gaps, so only runs of one spread them evenly.
        more = self._in_blocks(Shards(self._shards(again, POSTINGS_READ).count), again, POSTINGS_READ)
        return join(found, crowded, "left", "anti").unionByName(more)
