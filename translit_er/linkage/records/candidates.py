"""Blocking for records: the pairs that share a name, a rare value, or two things of any kind."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from translit_er.graph import Integers, components, places_in_runs
from translit_er.kernel.columns import joined
from translit_er.kernel.forest import MISSING
from translit_er.linkage.cluster import Mask
from translit_er.linkage.matches import Matches
from translit_er.linkage.records.fields import Field

# In a block, a record meets so many of those that follow it. That keeps the work linear.
_NEIGHBOURS = 12
_LARGEST_ALONE = 16  # block of one value
_MOST_OF_TWO_NAMES = 100  # pairs of their records
_ALL_PAIRS_UP_TO = 200  # records

Pairs = NDArray[np.int64]


def ends_of(pairs: Pairs) -> tuple[Integers, Integers]:
    return pairs >> 32, pairs & 0xFFFFFFFF


def paired(a: Integers, b: Integers) -> Pairs:
    return np.asarray(np.minimum(a, b).astype(np.int64) << 32 | np.maximum(a, b))


def _in_blocks(is_new: Mask, keys: Integers, largest: float) -> Iterator[Pairs]:
    """`keys` has one or more for each record. Records are sorted, so that a block's neighbours are alike."""
    records, is_known = np.arange(len(keys)) % len(is_new), keys != MISSING
    if not is_new.all():
        is_known &= np.isin(keys, keys[is_new[records]])
    order = np.lexsort((records[is_known], keys[is_known]))
    keys, records = keys[is_known][order], records[is_known][order]
    sizes = np.diff(np.flatnonzero(np.diff(keys, prepend=MISSING, append=MISSING)))
    is_kept = np.repeat((sizes > 1) & (sizes <= largest), sizes)
    keys, records = keys[is_kept], records[is_kept]
    for step in range(1, _NEIGHBOURS + 1):
        at = np.flatnonzero(keys[step:] == keys[:-step])
        yield paired(records[at], records[at + step])


def _of_names(name_of: Integers, matches: Matches) -> Pairs:
    """All records of each two names that match, where those are few."""
    firsts = np.searchsorted(name_of, np.arange(name_of.max(initial=MISSING) + 2))
    sizes = np.diff(firsts)
    few = matches.take(sizes[matches.left] * sizes[matches.right] <= _MOST_OF_TWO_NAMES)
    counts = sizes[few.left] * sizes[few.right]
    source = np.repeat(np.arange(len(counts)), counts)
    a, b = np.divmod(places_in_runs(counts), sizes[few.right][source])
    return paired(firsts[few.left][source] + a, firsts[few.right][source] + b)


def _all_blocks(fields: Sequence[Field], matches: Matches, is_new: Mask) -> Iterator[Pairs]:
    name_of, in_blocks = fields[0].codes, partial(_in_blocks, is_new)
    yield _of_names(name_of, matches)
    like_names = np.append(components(name_of.max(initial=MISSING) + 1, matches.left, matches.right), MISSING)
    yield joined(in_blocks(name_of, np.inf))
    words = list(fields[0].tokens())
    # A word may be first in one name and last in another.
    of_words = np.concatenate([words[0], np.where(words[1] == words[0], MISSING, words[1])])
    yield joined(in_blocks(of_words, _LARGEST_ALONE))
    tokens = [(field, token) for field in fields[1:] for token in field.tokens()]

    def both(a: Integers, b: Integers) -> Integers:
        return np.where((a == MISSING) | (b == MISSING), MISSING, a.astype(np.int64) << 32 | b)

    for _, token in tokens:
        yield joined(in_blocks(token, _LARGEST_ALONE))
        yield joined(in_blocks(both(like_names[name_of], token), np.inf))
        yield joined(in_blocks(both(of_words, np.tile(token, 2)), _LARGEST_ALONE))
    for (field, token), (other, second) in combinations(tokens, 2):
        if field is not other:
            yield joined(in_blocks(both(token, second), _LARGEST_ALONE))


def candidates(
    fields: Sequence[Field], matches: Matches, sides: Integers | None = None, is_new: Mask | None = None
) -> Pairs:
    """Each pair of records once, in order: with `sides`, of two tables, and with `is_new`, with a new one.

    The first field is the name, and `matches` are of its values.
    """
    count, found = len(fields[0].codes), np.empty(0, np.int64)
    sides = np.arange(count) if sides is None else sides
    is_new = np.ones(count, np.bool_) if is_new is None else is_new
    for pairs in (
        _all_blocks(fields, matches, is_new)
        if count > _ALL_PAIRS_UP_TO
        else [paired(*np.triu_indices(count))]
    ):
        left, right = ends_of(pairs)
        is_wanted = (sides[left] != sides[right]) & (is_new[left] | is_new[right])
        # A stable sort merges two sorted runs in one pass.
        found = np.concatenate([found, np.sort(pairs[is_wanted])])
        found.sort(kind="stable")
        found = found[np.diff(found, prepend=MISSING) != 0]
    return found
