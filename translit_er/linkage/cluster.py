"""Merges nodes into persons along weighted edges, the heaviest first."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from translit_er.kernel.forest import Forest, Known, Outcome
from translit_er.linkage.matches import Matcher, Matches
from translit_er.linkage.nodes import Nodes

Mask: TypeAlias = NDArray[np.bool_]

_SUREST = 1 - 1e-9


def log_odds(scores: NDArray[np.float64]) -> NDArray[np.float64]:
    """In bits."""
    chances = np.clip(scores, 1 - _SUREST, _SUREST)
    return np.asarray(np.log2(chances / (1 - chances)))


@dataclass(frozen=True)
class Clustering:
    """The persons of some nodes, and what became of each of their matches."""

    nodes: Nodes
    forest: Forest

    @property
    def matches(self) -> Matches:
        """The heaviest first."""
        return Matches(*self.forest.edges()[0])

    def matches_with(self, outcome: Outcome) -> Matches:
        edges, outcomes = self.forest.edges()
        return Matches(*edges).take(outcomes == outcome)

    @property
    def links(self) -> Matches:
        """The matches that joined persons."""
        return self.matches_with(Outcome.AGREED)


def cluster(matcher: Matcher, names: pa.Array, nodes: Nodes, matches: Matches, known: Known) -> Clustering:
    """`names` are best given as parsed."""
    return Clustering(nodes, Forest.of(matcher.job(), names, nodes, matches, known))
