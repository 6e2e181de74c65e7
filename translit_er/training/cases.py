"""Labelled pairs for the combiner: true variants, and the near misses that blocking finds."""

from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from translit_er.columns.arrow import codes
from translit_er.graph import ranks_in_runs
from translit_er.kernel import batch
from translit_er.kernel.columns import Picked, in_parallel, joined, ranges
from translit_er.kernel.index import LOOKED_AT_FOR_EACH, Index, postings_of, shortlist
from translit_er.kernel.model import Model
from translit_er.training.examples import Names

_CANDIDATES = 60
_CLEAR_MISS = 0.02
_KEPT_CLEAR_MISSES = 0.05
# Swapped, doubled, lost, replaced and added letters, and two that a scanner reads as one.
_SLIP_SHARES = [0.26, 0.12, 0.2, 0.2, 0.12, 0.1]


@dataclass(frozen=True)
class Pairs:
    """Each pair stands for `counts` like it."""

    left: pa.Array
    right: pa.Array
    is_same: NDArray[np.bool_]
    counts: NDArray[np.float64]


def some_of_each_script(names: Names, most: int, random: np.random.Generator) -> Names:
    """Keeps persons with many spellings from drowning out the rest."""
    kinds = names.person * 256 + names.script
    rows = np.lexsort((random.random(len(names)), kinds))
    return names.take(rows[ranks_in_runs(kinds[rows]) < most])


def _are_namesakes(names: Names, left: Names, right: Names) -> NDArray[np.bool_]:
    """Whether the persons are in one group, or either also bears the other's spelling."""
    spellings = codes(pa.concat_arrays([names.folded, left.folded, right.folded]))
    known, of_left, of_right = np.split(spellings, [len(names), len(names) + len(left)])
    borne = names.person << 32 | known
    shares_spelling = np.isin(left.person << 32 | of_right, borne) | np.isin(
        right.person << 32 | of_left, borne
    )
    return np.asarray(shares_spelling | (left.group == right.group))


def _blocked_pairs(
    model: Model, names: Names, queries: Names, candidates: int, random: np.random.Generator
) -> Pairs:
    """Leaves out equal names, which always score 1, and namesakes, whom no spelling tells apart.

    Most candidates are clear misses by the model's combiner, and a sample stands for them.
    """
    directory = some_of_each_script(names, 1, random)
    listed = batch.parse(model, directory.text)
    index = Index(model, postings_of(model, listed, None))

    def search(span: tuple[int, int]) -> NDArray[np.uint32]:
        """As a link does, so that the misses are those that it will meet."""
        found = index.candidates(queries.text, span, LOOKED_AT_FOR_EACH * candidates, wide=True).table
        return found[shortlist(model, queries.text, listed, found, candidates)[0], :2]

    rows = joined(in_parallel(search, ranges(len(queries), 1024), None))
    is_same = queries.person[rows[:, 0]] == directory.person[rows[:, 1]]
    scores = batch.sim(model, Picked(queries.text, rows[:, 0]), Picked(directory.text, rows[:, 1])).values
    shares = np.where(is_same | (scores > _CLEAR_MISS), 1, _KEPT_CLEAR_MISSES)

    kept = np.flatnonzero((random.random(len(rows)) < shares) & (scores > 0) & (scores < 1))
    kept = kept[
        is_same[kept] | ~_are_namesakes(names, queries.take(rows[kept, 0]), directory.take(rows[kept, 1]))
    ]
    left, right = queries.take(rows[kept, 0]), directory.take(rows[kept, 1])
    return Pairs(left.text, right.text, is_same[kept], 1 / shares[kept])


def name_pairs(model: Model, names: Names, crowd: Names, random: np.random.Generator) -> Pairs:
    """The names are looked up in a crowd that has their persons and others."""
    return _blocked_pairs(model, crowd, some_of_each_script(names, 2, random), _CANDIDATES, random)


def origin_pairs(model: Model, names: Names, crowd: Names, random: np.random.Generator) -> Pairs:
    """Names with costs of their own are few, and the combiner has to see enough of them to trust those."""
    return _blocked_pairs(model, crowd, names.where(names.origin > 0), _CANDIDATES, random)


def slipped(text: str, random: np.random.Generator, from_place: int = 1) -> str:
    at = int(random.integers(from_place, len(text)))
    before, letter, after = text[:at], text[at], text[at + 1 :]
    stray = text[int(random.integers(len(text)))]
    slips = [
        after[:1] + letter + after[1:],
        2 * letter + after,
        after,
        stray + after,
        stray + letter + after,
        stray + after[1:],
    ]
    return before + slips[int(random.choice(len(slips), p=_SLIP_SHARES))]


def typing_slips(names: Names, random: np.random.Generator) -> Pairs:
    """A name of each person beside itself with one slip. Reference works have too few to learn from."""
    names = some_of_each_script(
        names.where(np.asarray(pc.match_substring_regex(names.folded, r"\p{Ll}{3} .*\p{Ll}{3}"))), 1, random
    )
    mistyped = pa.array([slipped(name, random) for name in names.folded.to_pylist()], names.folded.type)
    differs = pc.not_equal(mistyped, names.folded)
    count = len(mistyped := mistyped.filter(differs))
    return Pairs(names.folded.filter(differs), mistyped, np.ones(count, bool), np.ones(count))


def weighted(pairs: Pairs, of_same: float, of_different: float) -> Pairs:
    return replace(pairs, counts=pairs.counts * np.where(pairs.is_same, of_same, of_different))
