"""Finds the pairs of distinct names that reach the threshold, shard by shard."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as sql
from pyspark.sql.types import ArrayType, DoubleType, LongType, StringType

from translit_er.columns.arrow import counted_cut_names
from translit_er.engines.spark.blocking import SpreadIndex, index_of
from translit_er.engines.spark.frames import Shards, batches_of, join, kept, schema
from translit_er.engines.spark.job import Job
from translit_er.engines.spark.parcels import PARCELS, dealt, opened, parcel, poured
from translit_er.engines.spark.rows import Names, texts_of
from translit_er.errors import InputError, InputWarning
from translit_er.graph import Integers
from translit_er.kernel.index import MOST_NAMES, POSTINGS_READ, Candidates
from translit_er.linkage.blocking import Blocking
from translit_er.linkage.matches import Found, Matches

# These bound a task's memory. A name brings at most 128 KB of postings to its shard.
NAMES_PER_SHARD = 4_000
PAIRS_PER_SHARD = 2_000_000
NAMES_PER_PAGE = 100_000
# Up to here, it is cheaper for each shard to index the whole directory than to fetch blocks.
SMALL_DIRECTORY = 25_000

_MATCHES = schema(left=LongType(), right=LongType(), score=DoubleType())
_ANSWERS = schema(to=LongType(), sender=LongType(), texts=ArrayType(StringType()))
# Addresses of parcels that stay in their shard.
_CANDIDATES, _CUT_NAMES = -1, -2
# In place of a match's right name: a bound cut the candidates of the left one.
_CUT = -1


def matches_in(table: pa.Table, left_names: Integers, right_names: Integers) -> Matches:
    """A shard's matches, with the names numbered by their places among its own."""
    left, right, scores = (np.asarray(table[column]) for column in ("left", "right", "score"))
    return Matches(np.searchsorted(left_names, left), np.searchsorted(right_names, right), scores)


def _by_rank(names: pa.Table) -> tuple[Integers, pa.Array]:
    names = names.sort_by("name")
    return np.asarray(names["name"]), texts_of(names)


def _answered(answers: pa.Table) -> pa.Array:
    """A name can be cut and yet have no candidates, so a shard without answers has work too."""
    if not len(answers):
        return pa.array([], pa.string())
    return answers.sort_by("sender")["texts"].combine_chunks().flatten()


def _batches(found: Found, left_ranks: Integers, right_ranks: Integers) -> Iterator[pa.RecordBatch]:
    yield from batches_of(
        left=left_ranks[np.append(found.left, found.cut)],
        right=np.append(right_ranks[found.right].astype(np.int64), np.full(len(found.cut), _CUT)),
        score=np.append(found.scores, np.zeros(len(found.cut))),
    )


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
        """What `Matcher.between` finds. It warns of the names that were cut."""
        blocking = Blocking(self.names.count, candidates)
        shards = self._shards(queries, blocking)
        if self.names.count <= SMALL_DIRECTORY:
            found = self._in_copies(shards, queries, candidates, widen)
        else:
            found = self._in_blocks(shards, queries, blocking)
            if widen and not blocking.takes_all:
                found = self._widened(queries, found, candidates)
        if cut := found.where(sql.col("right") == _CUT).count():
            warnings.warn(counted_cut_names(cut), InputWarning, stacklevel=4)
        return found.where(sql.col("right") != _CUT)

    @staticmethod
    def _shards(queries: Names, blocking: Blocking) -> Shards:
        """Neighbours in sorted order share blocks and candidates, which then travel once."""
        most = min(NAMES_PER_SHARD, PAIRS_PER_SHARD // blocking.reach)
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
                yield from _batches(found, ranks, np.arange(len(directory)))

        copies = self.names.frame.withColumn(
            "to", sql.explode(sql.sequence(sql.lit(0), sql.lit(shards.count - 1)))
        )
        return kept(shards.exchange(match, _MATCHES, shards.address(queries.frame, "name"), copies))

    def _in_blocks(self, shards: Shards, queries: Names, blocking: Blocking) -> DataFrame:
        """A shard scores its own names' candidates, so a name that many want overloads no task."""
        job, pages = self.job, self._pages

        def search(shard: int, names: pa.Table, blocks: pa.Table) -> Iterator[pa.RecordBatch]:
            index, ranks = index_of(job.model, blocks)
            table, cut = blocking.find(index, _by_rank(names)[1], (0, len(names)))
            if not blocking.takes_all:
                table[:, 1] = ranks[table[:, 1]]
            yield parcel(shard, _CANDIDATES, table)
            yield parcel(shard, _CUT_NAMES, cut.astype(np.uint32))
            wanted = np.unique(table[:, 1])
            yield dealt(shard, wanted // pages.run, wanted)

        def score(
            _: int, names: pa.Table, candidates: pa.Table, cut: pa.Table, answers: pa.Table
        ) -> Iterator[pa.RecordBatch]:
            if len(names):
                ranks, texts = _by_rank(names)
                table = poured(candidates, np.uint32).reshape(-1, 3)
                wanted, table[:, 1] = np.unique(table[:, 1], return_inverse=True)
                fetched = job.matcher.parsed(_answered(answers))
                found = Candidates(table, poured(cut, np.uint32).astype(np.intp))
                yield from _batches(job.matcher.among(blocking, texts, fetched, found), ranks, wanted)

        names = shards.address(queries.frame, "name")
        searched = kept(shards.exchange(search, PARCELS, names, self._index.blocks_for(shards, names)))
        requests = searched.where(sql.col("to") >= 0)
        answers = pages.exchange(_look_up, _ANSWERS, pages.address(self.names.frame, "name"), requests)
        stayed = (
            searched.where(sql.col("to") == address).withColumn("to", sql.col("sender"))
            for address in (_CANDIDATES, _CUT_NAMES)
        )
        return kept(shards.exchange(score, _MATCHES, names, *stayed, answers))

    def _widened(self, queries: Names, found: DataFrame, candidates: int) -> DataFrame:
        """A name that is cut or has many matches is scored against all that it can reach."""
        is_crowded = (sql.min("right") == _CUT) | (
            sql.count("right") > Blocking(self.names.count, candidates).bounds.crowded
        )
        crowded = found.groupBy("left").agg(is_crowded.alias("is_crowded")).where("is_crowded").select("left")
        if not (count := crowded.count()):
            return found
        again = Names(kept(join(queries.frame, crowded.toDF("name"), "name")), count)
        # Their ranks have gaps, so only runs of one spread them evenly.
        wide = Blocking(self.names.count, POSTINGS_READ)
        more = self._in_blocks(Shards(self._shards(again, wide).count), again, wide)
        return join(found, crowded, "left", "anti").unionByName(more)
