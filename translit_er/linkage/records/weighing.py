"""Compares the candidates among some records, and learns the weights from them unless they are given."""

from dataclasses import dataclass, replace

import numpy as np

from translit_er.graph import Integers
from translit_er.kernel.forest import MISSING, Pools
from translit_er.kernel.scalar import DEFAULT_THRESHOLD
from translit_er.linkage.blocking import candidates_for_link
from translit_er.linkage.matches import Matcher, Matches
from translit_er.linkage.records.candidates import Pairs, candidates, ends_of, paired
from translit_er.linkage.records.table import Records
from translit_er.linkage.records.weights import Comparisons, Weights, compared, learn

_RANDOM_PAIRS = 200_000


@dataclass(frozen=True)
class Weighing:
    """`found` has the comparisons of the `pairs`, and `cut` the names whose candidates a bound cut."""

    records: Records
    pairs: Pairs
    found: Comparisons
    weights: Weights
    cut: Integers

    def by_field(self, a: int, b: int) -> list[tuple[str, str | None, float]]:
        """For any two records: each field's heading, its level unless a value is missing, and its bits."""
        found = compared(self.records.fields, np.array([a]), np.array([b]))
        columns = found.levels[:, 0].tolist(), self.weights.by_field(found)[:, 0].tolist()
        return [
            (field.heading, None if level == MISSING else field.levels[level].label, bits)
            for field, level, bits in zip(self.records.fields, *columns, strict=True)
        ]


def for_names(matcher: Matcher) -> Matcher:
    """The threshold is one for records. It changes neither the candidates nor what is learned."""
    return replace(matcher, threshold=DEFAULT_THRESHOLD)


def _random_pairs(records: Records, sides: tuple[int, int]) -> tuple[Integers, Integers]:
    """Of rows. The records' order is fixed, so the seed gives the same pairs for the same rows."""
    random = np.random.default_rng(0)
    rows = [
        np.repeat(np.arange(len(records.nodes)), records.nodes.row_counts * (records.sides == side))
        for side in sides
    ]
    count = min(_RANDOM_PAIRS, len(rows[0]) * len(rows[1]) // 2)
    left, right = (each[random.integers(max(len(each), 1), size=count)] for each in rows)
    return left[left != right], right[left != right]


def weigh(
    records: Records, pairs: Pairs, given: Weights | None, cut: Integers, is_link: bool = False
) -> Weighing:
    """Without the pairs whose must-agree values differ."""
    pairs = pairs[Pools(records.nodes.values).agree_in(np.column_stack(ends_of(pairs)))]
    left, right = ends_of(pairs)
    found = compared(records.fields, left, right)
    if given:
        return Weighing(records, pairs, found, given.of(records.fields), cut)
    rows = records.nodes.row_counts.astype(np.float64)
    counts = np.where(left == right, rows[left] * (rows[left] - 1) / 2, rows[left] * rows[right])
    sizes = (
        (rows[records.sides == 0].sum(), rows[records.sides == 1].sum())
        if is_link
        else (rows.sum() / 2, rows.sum())
    )
    strangers = compared(records.others, *_random_pairs(records, (0, int(is_link))))
    return Weighing(records, pairs, found, learn(records.fields, found, counts, strangers, sizes), cut)


def weigh_within(matcher: Matcher, records: Records, given: Weights | None) -> Weighing:
    """A record of several rows is also paired with itself."""
    of_names = for_names(matcher).within(records.name.texts)
    repeated = np.flatnonzero(records.nodes.row_counts > 1)
    pairs = np.union1d(candidates(records.fields, of_names), paired(repeated, repeated))
    return weigh(records, pairs, given, of_names.cut)


def weigh_between(matcher: Matcher, records: Records, given: Weights | None) -> Weighing:
    """For the records of two tables."""
    ours, theirs = (np.setdiff1d(records.nodes.name[records.sides == side], MISSING) for side in (0, 1))
    texts = records.name.texts
    found = for_names(matcher).between(
        texts.take(ours), texts.take(theirs), candidates_for_link(len(theirs)), widen=True
    )
    of_names = Matches(ours[found.left], theirs[found.right], found.scores)
    pairs = candidates(records.fields, of_names, records.sides)
    return weigh(records, pairs, given, ours[found.cut], is_link=True)
