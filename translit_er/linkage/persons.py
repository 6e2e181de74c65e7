"""Gives clustered rows their person's id and name, and their score."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from translit_er.columns.aliases import own_names
from translit_er.columns.arrow import codes
from translit_er.graph import Integers
from translit_er.kernel import policy
from translit_er.linkage.matches import Matches
from translit_er.linkage.names import NO_NAME
from translit_er.linkage.nodes import Nodes

# What makes a spelling less fit to show, the worst first.
_BLEMISHES = [
    r"^[^\p{Latin}]*$",
    r"[^\pL\pM\s.,'’ʼʻʿʾ·・-]|\p{Cf}",
    r"^[^\p{Ll}]*\p{Lu}[^\p{Ll}]*$|^[^\p{Lu}]*\p{Ll}[^\p{Lu}]*$",
    r"^\s*\S+\s*$",
    r"^(\p{Lu}[. -]+)+\S+$|^\S+( \p{Lu}[. -]*)(\p{Lu}[. -]*)?$",
    r",",
    r"\p{Lu}{3}|^\s|\s$|\s\s",
]


def blemishes(names: pa.Array) -> Integers:
    """A number for each name: the lower, the fitter it is to show."""
    total = np.zeros(len(names), np.int64)
    for pattern in _BLEMISHES:
        total = 2 * total + np.asarray(pc.match_substring_regex(names, pattern).fill_null(False))
    return total


def person_ids(labels: Integers, nodes: Nodes) -> Integers:
    """Numbers persons from 1 in the order of their names. Rows without a name follow, each alone."""
    distinct, person_of_node = np.unique(labels, return_inverse=True)
    ids = np.append(person_of_node, NO_NAME)[nodes.node_of_row]
    nameless = ids == NO_NAME
    ids[nameless] = len(distinct) + np.arange(nameless.sum())
    return np.asarray(ids + 1)


def _inner_matches(labels: Integers, matches: Matches) -> tuple[Integers, NDArray[np.float64]]:
    """Both ends of each match within a person, and its score."""
    inner = matches.take(labels[matches.left] == labels[matches.right])
    return np.concatenate([inner.left, inner.right]), np.tile(inner.scores, 2)


def row_scores(
    labels: Integers, nodes: Nodes, matches: Matches, shares: NDArray[np.float64], threshold: float
) -> pa.Array:
    """Each row's best match within its person: 1 for the only row of a person, null without a name.

    A node that fits a namesake as well gets only its share of the threshold, which marks it as doubtful.
    """
    is_alone = np.bincount(labels, minlength=len(labels))[labels] == 1
    best = ((nodes.row_counts > 1) | is_alone).astype(np.float64)
    np.maximum.at(best, *_inner_matches(labels, matches))
    best = np.where(shares < policy.CLEAR_SHARE, shares * threshold, best)
    return pa.array(np.append(best, 0)[nodes.node_of_row], mask=nodes.node_of_row == NO_NAME)


def canonical_names(
    column: pa.Array,
    ids: Integers,
    labels: Integers,
    nodes: Nodes,
    matches: Matches,
    has_name: NDArray[np.bool_] | bool = True,
) -> pa.Array:
    """For each row, its person's most presentable spelling; of those, the commonest and most central."""
    column = own_names(column)
    centrality = np.bincount(*_inner_matches(labels, matches), minlength=len(labels) + 1)[nodes.node_of_row]
    spelling = codes(column)
    _, kind, uses = np.unique(ids * (len(ids) + 1) + spelling, return_inverse=True, return_counts=True)
    has_bytes_beyond_ascii = np.asarray(pc.binary_length(column).fill_null(0)) > np.asarray(
        pc.utf8_length(column).fill_null(0)
    )
    unfitness = np.where(has_name, blemishes(column), 2 ** len(_BLEMISHES))
    order = np.lexsort((spelling, ~has_bytes_beyond_ascii, -centrality.round(6), -uses[kind], unfitness, ids))
    chosen = order[np.searchsorted(ids[order], ids)]
    return column.take(chosen)
