"""Finds each name's candidates in an index that no task holds whole.

The postings lie in buckets, by key. A shard of names asks for the sizes of its blocks, works out which
of them it would read, and fetches only those. So the names of a hot signature never meet in one task:
each stays in its shard, and gets a copy of the few postings that count. Each posting travels with the
outline of its name.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray
from pyspark.sql import DataFrame

from translit_er.engines.spark.frames import Shards, kept
from translit_er.engines.spark.job import Job
from translit_er.engines.spark.parcels import PARCELS, dealt, opened, parcel, poured
from translit_er.engines.spark.rows import texts_of
from translit_er.graph import Integers, places_in_runs, ranks_in_runs
from translit_er.kernel.index import (
    MOST_NAMES,
    POSTINGS_READ,
    Index,
    Postings,
    entries_of,
    keys_read,
    outlines_of,
)
from translit_er.kernel.model import Model

_KEY_SHIFT = np.uint64(32)
_ROW_MASK = np.uint64(MOST_NAMES - 1)
_POSTING = np.dtype([("entry", np.uint64), ("outline", np.uint64)])


def _readable(postings: NDArray[np.void]) -> NDArray[np.void]:
    """Sorted, and without those of a key's postings that no search reaches."""
    order = np.argsort(postings["entry"])
    return postings[order[ranks_in_runs(postings["entry"][order] >> _KEY_SHIFT) < POSTINGS_READ]]


def index_of(model: Model, blocks: pa.Table) -> tuple[Index, NDArray[np.uint64]]:
    """An index of the parcels of `blocks_for`, and the rank of each of its rows. The two have one order."""
    postings = poured(blocks, _POSTING)
    posted = postings["entry"] & _ROW_MASK
    ranks = np.unique(posted)
    rows, outlines = np.searchsorted(ranks, posted), np.empty(len(ranks), np.uint64)
    outlines[rows] = postings["outline"]
    return Index(model, Postings(postings["entry"] ^ posted ^ rows.view(np.uint64), outlines)), ranks


class _Bucket:
    def __init__(self, parcels: pa.Table) -> None:
        self._postings = _readable(poured(parcels, _POSTING))
        self._keys = (self._postings["entry"] >> _KEY_SHIFT).astype(np.uint32)

    def _spans(self, keys: Integers) -> tuple[Integers, Integers]:
        starts = np.searchsorted(self._keys, keys)
        return starts, np.searchsorted(self._keys, keys, "right") - starts

    def sizes(self, keys: Integers) -> NDArray[np.uint64]:
        sizes = self._spans(keys)[1]
        return np.asarray(keys.astype(np.uint64) << _KEY_SHIFT | sizes.astype(np.uint64))[sizes > 0]

    def blocks(self, keys: Integers) -> NDArray[np.void]:
        starts, sizes = self._spans(keys)
        return np.asarray(self._postings[np.repeat(starts, sizes) + places_in_runs(sizes)])


def _sizes(bucket: int, postings: pa.Table, requests: pa.Table) -> Iterator[pa.RecordBatch]:
    held = _Bucket(postings)
    return (parcel(bucket, shard, held.sizes(keys)) for shard, keys in opened(requests, np.uint32))


def _blocks(bucket: int, postings: pa.Table, requests: pa.Table) -> Iterator[pa.RecordBatch]:
    held = _Bucket(postings)
    return (parcel(bucket, shard, held.blocks(keys)) for shard, keys in opened(requests, np.uint32))


def _bucket_of(keys: NDArray[np.uint64], buckets: Shards) -> NDArray[np.uint64]:
    """Keys are hashes, so equal ranges of them hold about as many."""
    return keys * np.uint64(buckets.count) >> _KEY_SHIFT


@dataclass(frozen=True)
class SpreadIndex:
    job: Job
    buckets: Shards
    postings: DataFrame

    @staticmethod
    def of(job: Job, pages: Shards, names: DataFrame) -> "SpreadIndex":
        """Has as many buckets as the names have pages."""

        def post(page: int, names: pa.Table) -> Iterator[pa.RecordBatch]:
            ranks, texts = np.asarray(names["name"]).astype(np.uint64), texts_of(names)
            entries = entries_of(job.model, texts, 1)
            rows, postings = entries & _ROW_MASK, np.empty(len(entries), _POSTING)
            postings["entry"] = entries ^ rows ^ ranks[rows]
            postings["outline"] = outlines_of(job.model, texts, 1)[rows]
            postings = _readable(postings)
            yield dealt(page, _bucket_of(postings["entry"] >> _KEY_SHIFT, pages), postings)

        return SpreadIndex(job, pages, kept(pages.exchange(post, PARCELS, names)))

    def blocks_for(self, shards: Shards, queries: DataFrame) -> DataFrame:
        """Parcels with the postings that each shard's names read."""
        job, buckets = self.job, self.buckets

        def requests(shard: int, keys: NDArray[np.uint64]) -> pa.RecordBatch:
            return dealt(shard, _bucket_of(keys, buckets), keys.astype(np.uint32))

        def ask_for_sizes(shard: int, names: pa.Table) -> Iterator[pa.RecordBatch]:
            keys = np.sort(entries_of(job.model, texts_of(names), 1) >> _KEY_SHIFT)
            yield requests(shard, keys[ranks_in_runs(keys) == 0])

        def ask_for_blocks(shard: int, names: pa.Table, sizes: pa.Table) -> Iterator[pa.RecordBatch]:
            yield requests(shard, keys_read(job.model, poured(sizes, np.uint64), texts_of(names)))

        sizes = buckets.exchange(
            _sizes, PARCELS, self.postings, shards.exchange(ask_for_sizes, PARCELS, queries)
        )
        wanted = shards.exchange(ask_for_blocks, PARCELS, queries, sizes)
        return buckets.exchange(_blocks, PARCELS, self.postings, wanted)
