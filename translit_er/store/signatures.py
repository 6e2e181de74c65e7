"""The stored index from signatures to spellings.

A row holds some of one signature's postings, without their key: four little-endian bytes each. A run
adds rows rather than rewriting long ones, and gathers a signature's rows once there are many.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property, partial

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from translit_er.graph import Integers, ranks_in_runs
from translit_er.kernel.columns import ranges
from translit_er.kernel.identity import identity
from translit_er.kernel.index import MOST_NAMES, Index, Postings, entries_of, outlines_of
from translit_er.linkage.blocking import Blocking
from translit_er.linkage.matches import Found, Matcher, Matches
from translit_er.store import outlines
from translit_er.store.backend import Transaction
from translit_er.store.rows import Settings

_COLUMNS = {"signature": int, "postings": bytes}
_MOST_ROWS = 8
_ROWS_AT_ONCE = 200_000
_KEY_SHIFT = np.uint64(32)
_ID_MASK = np.uint64(MOST_NAMES - 1)


def _keys(postings: NDArray[np.uint64]) -> NDArray[np.uint64]:
    return np.unique(postings >> _KEY_SHIFT)


def _ids(spellings: dict[int, str]) -> Integers:
    return np.fromiter(spellings, np.int64, len(spellings))


def _texts(spellings: dict[int, str]) -> pa.Array:
    return pa.array(spellings.values(), pa.large_string())


def _postings(matcher: Matcher, spellings: dict[int, str]) -> NDArray[np.uint64]:
    return entries_of(matcher.model, _texts(spellings), matcher.threads, _ids(spellings).astype(np.uint64))


def _outlines(matcher: Matcher, spellings: dict[int, str]) -> NDArray[np.uint64]:
    return outlines_of(matcher.model, _texts(spellings), matcher.threads)


def _read(
    transaction: Transaction, keys: NDArray[np.uint64]
) -> tuple[NDArray[np.uint64], NDArray[np.uint64]]:
    """The keys' postings, and the key of each row that held them."""
    rows = transaction.lookup("signatures", _COLUMNS, "signature", keys.tolist())
    row_keys = np.array([key for key, _ in rows], np.uint64)
    postings = np.repeat(row_keys << _KEY_SHIFT, [len(content) // 4 for _, content in rows])
    postings |= np.frombuffer(b"".join(content for _, content in rows), "<u4")
    return postings, row_keys


def _write(
    transaction: Transaction, postings: NDArray[np.uint64], replacing: NDArray[np.uint64] | None = None
) -> None:
    if replacing is not None:
        transaction.delete("signatures", {"signature": int}, [(key,) for key in replacing.tolist()])
    postings.sort()
    keys, content = (postings >> _KEY_SHIFT).astype(np.uint32), postings.astype("<u4").tobytes()
    starts = np.flatnonzero(np.append(len(keys) > 0, keys[1:] != keys[:-1]))
    bounds = 4 * np.append(starts, len(keys))
    for first, stop in ranges(len(starts), _ROWS_AT_ONCE):
        rows = zip(
            *(
                each.tolist()
                for each in (keys[starts[first:stop]], bounds[first:stop], bounds[first + 1 : stop + 1])
            ),
            strict=True,
        )
        transaction.insert(
            "signatures",
            outlines.ROW,
            [(key, content[low:high], content[low : low + 4]) for key, low, high in rows],
        )


def stored_spellings(transaction: Transaction, ids: Iterable[int] | None = None) -> dict[int, str]:
    """All of them, or those of these ids that the store has."""
    if ids is None:
        return dict(transaction.fetch("SELECT spelling_id, name FROM names WHERE spelling_id IS NOT NULL"))
    return dict(transaction.lookup("names", ["spelling_id", "name"], "spelling_id", ids))


def add(transaction: Transaction, matcher: Matcher, spellings: dict[int, str]) -> None:
    _write(transaction, _postings(matcher, spellings))
    outlines.write(transaction, _ids(spellings), _outlines(matcher, spellings))


def remove(transaction: Transaction, matcher: Matcher, spellings: dict[int, str]) -> None:
    keys = _keys(_postings(matcher, spellings))
    postings, _ = _read(transaction, keys)
    _write(transaction, postings[~np.isin(postings & _ID_MASK, list(spellings))], keys)
    outlines.write(transaction, _ids(spellings), np.zeros(len(spellings), np.uint64))


def rebuild(transaction: Transaction, matcher: Matcher) -> None:
    # TRUNCATE would stop PostgreSQL's readers.
    transaction.run("DELETE FROM signatures")
    add(transaction, matcher, stored_spellings(transaction))


class Search:
    """Finds spellings among the stored ones and some new ones, reading only the postings that it needs."""

    def __init__(
        self,
        transaction: Transaction,
        settings: Settings,
        matcher: Matcher,
        new: dict[int, str],
        known: dict[int, str],
    ) -> None:
        """Both `new` and `known` spellings are looked up."""
        self._transaction, self._matcher, self._queries = transaction, matcher, new | known
        self._size, self._new_ids = settings.last_spelling_id, _ids(new)
        self._new, self._new_outlines = _postings(matcher, new), _outlines(matcher, new)
        self._stored, row_keys = _read(transaction, _keys(np.append(self._new, _postings(matcher, known))))
        keys, rows = np.unique(row_keys, return_counts=True)
        self._scattered = keys[rows >= _MOST_ROWS]
        self._texts = dict(self._queries)

    def _fetch(self, ids: Integers) -> pa.Array:
        wanted = ids.tolist()
        self._texts |= stored_spellings(
            self._transaction, (each for each in wanted if each not in self._texts)
        )
        return pa.array([self._texts[each] for each in wanted], pa.large_string())

    @cached_property
    def _index(self) -> Index:
        entries = np.append(self._stored, self._new)
        by_id = outlines.read(
            self._transaction,
            np.append(self._stored & _ID_MASK, self._new_ids.astype(np.uint64)).view(np.int64),
        )
        by_id[self._new_ids] = self._new_outlines
        return Index(self._matcher.model, Postings(entries, by_id))

    def _found(self, matcher: Matcher, queries: dict[int, str], candidates: int) -> Found:
        blocking, texts, everyone = Blocking(self._size, candidates), _texts(queries), None
        if blocking.takes_all:
            self._texts |= (stored := stored_spellings(self._transaction))
            everyone = np.union1d(_ids(stored), self._new_ids)
        find = partial(blocking.find, self._index, texts, everyone=everyone)
        return matcher.fetching(texts, blocking, find, self._fetch).renumbered(_ids(queries))

    def matches(self, candidates: int) -> Found:
        """Between spelling ids."""
        return self._found(self._matcher, self._queries, candidates)

    def best_stored(self, ids: Integers, candidates: int) -> Matches:
        """For each of these spellings, its best candidate among the stored ones, whatever its score."""
        queries = {each: self._queries[each] for each in ids.tolist()}
        found = self._found(replace(self._matcher, threshold=0, progress=None), queries, candidates)
        others = found.take(~np.isin(found.right, self._new_ids) & (found.left != found.right))
        others = others.take(np.lexsort((others.right, -others.scores, others.left)))
        return others.take(ranks_in_runs(others.left) == 0)

    def save(self) -> None:
        """Adds the new spellings to the stored index."""
        gathered = (
            self._stored[np.isin(self._stored >> _KEY_SHIFT, self._scattered)]
            if len(self._scattered)
            else self._stored[:0]
        )
        _write(self._transaction, np.append(gathered, self._new), self._scattered)
        outlines.write(self._transaction, self._new_ids, self._new_outlines)


def look_up(
    transaction: Transaction, settings: Settings, matcher: Matcher, texts: Sequence[str], candidates: int
) -> Found:
    """The matches of the texts, by their places, among the stored spellings, by their ids."""
    if identity(matcher.model) == settings.model or not settings.last_spelling_id:
        return Search(transaction, settings, matcher, {}, dict(enumerate(texts))).matches(candidates)
    # The stored signatures are another model's, and a reader cannot replace them.
    spellings = dict(sorted(stored_spellings(transaction).items()))
    found = matcher.between(pa.array(texts, pa.large_string()), _texts(spellings), candidates, widen=False)
    return replace(found, right=_ids(spellings)[found.right])
