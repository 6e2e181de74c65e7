"""The stored spellings' outlines, which rank the postings of the index.

They lie in pages, as rows of `signatures` with negative keys. A table of their own would need new grants
and publications in every PostgreSQL store.
"""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from translit_er.graph import Integers
from translit_er.store.backend import Transaction

ROW = {"signature": int, "postings": bytes, "first_posting": bytes}
_PER_PAGE = 128


def _keys(pages: Iterable[int]) -> list[int]:
    return [-1 - page for page in pages]


def _pages_of(ids: Integers) -> list[int]:
    return list(np.flatnonzero(np.bincount(ids // _PER_PAGE)).tolist())


def _read(transaction: Transaction, pages: list[int]) -> NDArray[np.uint64]:
    outlines = np.zeros((max(pages, default=0) + 1, _PER_PAGE), np.uint64)
    for key, content in transaction.lookup(
        "signatures", ["signature", "postings"], "signature", _keys(pages)
    ):
        outlines[-1 - key] = np.frombuffer(content, "<u8")
    return outlines


def read(transaction: Transaction, ids: Integers) -> NDArray[np.uint64]:
    """An array by spelling id, in which at least these are filled in."""
    return _read(transaction, _pages_of(ids)).ravel()


def write(transaction: Transaction, ids: Integers, outlines: NDArray[np.uint64]) -> None:
    """An outline of 0 leaves no trace of its spelling."""
    pages = _pages_of(ids)
    stored = _read(transaction, pages)
    stored.ravel()[ids] = outlines
    transaction.delete("signatures", {"signature": int}, [(key,) for key in _keys(pages)])
    pages = [page for page in pages if stored[page].any()]
    rows = [
        (key, each.tobytes(), b"")
        for key, each in zip(_keys(pages), stored[pages].astype("<u8"), strict=True)
    ]
    transaction.insert("signatures", ROW, rows)
