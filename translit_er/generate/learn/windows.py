"""Counts the n-grams of words. None reaches from one end of a word to the other."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from translit_er.generate.language import Windows
from translit_er.graph import places_in_runs
from translit_er.kernel.generation import EDGE


def count_windows(words: Sequence[Sequence[int]], order: int) -> Windows:
    """Every `order` symbols in a row, edges included. A word too short for two such windows gets shorter."""
    symbols = np.fromiter(chain.from_iterable((EDGE, *word, EDGE) for word in words), np.uint32)
    lengths = np.array([len(word) + 2 for word in words])
    sizes = np.minimum(lengths - 1, order)
    per_word = lengths - sizes + 1
    starts = np.repeat(np.cumsum(lengths) - lengths, per_word) + places_in_runs(per_word)
    rows = symbols.take(starts[:, None] + np.arange(order), mode="clip")
    rows[np.arange(order) >= np.repeat(sizes, per_word)[:, None]] = 0
    rows = rows[np.lexsort(rows.T[::-1])]
    firsts = np.flatnonzero(np.append(True, (rows[1:] != rows[:-1]).any(axis=1)))
    return Windows(rows[firsts], np.diff(firsts, append=len(rows)).astype(np.uint32))


def count_letters(words: Sequence[str], order: int) -> Windows:
    """Each distinct word counts once."""
    return count_windows([list(map(ord, word)) for word in sorted(set(words))], order)
