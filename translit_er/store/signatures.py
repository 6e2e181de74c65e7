"""The stored index from signatures to spellings.

A row holds some of one signature's postings, without their key: four little-endian bytes each. A run
adds rows rather than rewriting long ones, and gathers a signature's rows once there are many.
"""

from collections.abc import Iterable

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from translit_er.graph import Integers
from translit_er.kernel.columns import ranges
from translit_er.kernel.index import MOST_NAMES, Index, postings_of
from translit_er.linkage.matches import Matcher, Matches
from translit_er.store.backend import Transaction

_COLUMNS = {"signature": int, "postings": bytes}
_MOST_ROWS = 8
_ROWS_AT_ONCE = 200_000
_KEY_SHIFT = np.uint64(32)
_ID_MASK = np.uint64(MOST_NAMES - 1)


def _keys(postings: NDArray[np.uint64]) -> NDArray[np.uint64]:
    return np.unique(postings >> _KEY_SHIFT)


def _postings(matcher: Matcher, spellings: dict[int, str]) -> NDArray[np.uint64]:
    texts = pa.array(spellings.values(), pa.large_string())
    return postings_of(
        matcher.model, texts, matcher.threads, np.fromiter(spellings, np.uint64, len(spellings))
    )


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
            {**_COLUMNS, "first_posting": bytes},
            [(key, content[low:high], content[low : low + 4]) for key, low, high in rows],
        )


def stored_spellings(transaction: Transaction, ids: Iterable[int] | None = None) -> dict[int, str]:
    """All of them, or those of these ids that the store has."""
    if ids is None:
        return dict(transaction.fetch("SELECT spelling_id, name FROM names WHERE spelling_id IS NOT NULL"))
    return dict(transaction.lookup("names", ["spelling_id", "name"], "spelling_id", ids))


def add(transaction: Transaction, matcher: Matcher, spellings: dict[int, str]) -> None:
    _write(transaction, _postings(matcher, spellings))


def remove(transaction: Transaction, matcher: Matcher, spellings: dict[int, str]) -> None:
    keys = _keys(_postings(matcher, spellings))
    postings, _ = _read(transaction, keys)
    _write(transaction, postings[~np.isin(postings & _ID_MASK, list(spellings))], keys)


def rebuild(transaction: Transaction, matcher: Matcher) -> None:
    # TRUNCATE would stop PostgreSQL's readers.
    transaction.run("DELETE FROM signatures")
    add(transaction, matcher, stored_spellings(transaction))


class Search:
    """Finds spellings among the stored ones and some new ones, reading only the postings that it needs."""

    def __init__(
        self, transaction: Transaction, matcher: Matcher, new: dict[int, str], known: dict[int, str]
    ) -> None:
        """Both `new` and `known` spellings are looked up."""
        self._transaction, self._matcher, self._queries = transaction, matcher, new | known
        self._new = _postings(matcher, new)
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

    def matches(self, candidates: int) -> Matches:
        """Between spelling ids."""
        index = Index(self._matcher.model, np.append(self._stored, self._new))
        texts = pa.array(self._queries.values(), pa.large_string())
        found = self._matcher.fetching(texts, index, self._fetch, candidates)
        return Matches(np.array(list(self._queries), np.int64)[found.left], found.right, found.scores)

    def save(self) -> None:
        """Adds the new spellings to the stored index."""
        gathered = (
            self._stored[np.isin(self._stored >> _KEY_SHIFT, self._scattered)]
            if len(self._scattered)
            else self._stored[:0]
        )
        _write(self._transaction, np.append(gathered, self._new), self._scattered)
