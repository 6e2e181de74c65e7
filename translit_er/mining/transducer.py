"""A memoryless stochastic transducer (Ristad and Yianilos, 1998), trained by forward-backward."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from translit_er.kernel.lattice import Lattices
from translit_er.training.joint import learn_small_units

# Added to an edit's count and to the count that chance would give it. Two letters that training has not
# seen are then no evidence either way, so the rest of a word can bring them in.
_SMOOTHING = 0.1


class Letters:
    """A side's alphabet, and each letter's share of its words."""

    def __init__(self, words: Iterable[str]) -> None:
        uses = Counter("".join(words))
        self.alphabet = "".join(sorted(uses))
        self.shares = np.array([uses[letter] for letter in self.alphabet]) / uses.total()


def _expected_counts(pairs: Sequence[tuple[str, str]], left: Letters, right: Letters) -> NDArray[np.float64]:
    lattices = Lattices(pairs, np.ones(len(pairs)))
    learn_small_units(lattices, (1, 1), least_count=0)
    lattices.expect()
    counts = np.zeros((len(left.alphabet) + 1, len(right.alphabet) + 1))
    for a, b, count in zip(lattices.grams(0), lattices.grams(1), lattices.units["count"], strict=True):
        if a != " ":
            counts[left.alphabet.index(a) + 1 if a else 0, right.alphabet.index(b) + 1 if b else 0] = count
    return counts


def train_transducer(pairs: Iterable[tuple[str, str]], left: Letters, right: Letters) -> NDArray[np.float64]:
    """Each edit's probability over that of its letters on their own. Row and column 0 are no letter.

    A pair's summed weight is then P(a, b) / P(a) P(b), which does not favour common letters.
    """
    counts = _expected_counts(sorted(pairs), left, right)
    by_chance = counts.sum() * np.outer([1, *left.shares], [1, *right.shares])
    weights = (counts + _SMOOTHING) / (by_chance + _SMOOTHING)
    # A letter that training has not seen is left out as often as any other.
    for omissions, expected, out in (
        (counts[0], by_chance[0], weights[0]),
        (counts.T[0], by_chance.T[0], weights.T[0]),
    ):
        out[:] = (omissions + (omissions.sum() + 1) / counts.sum()) / (expected + 1)
    return np.asarray(weights)
