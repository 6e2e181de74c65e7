"""Huang's Bayesian classifier: a cluster's prior times the name's probability under its n-gram models."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from translit_er.kernel.model import Model
from translit_er.origins.grams import GramWeights, Words, words_by_script

WEIGHTS_PER_NAT = 8


@dataclass(frozen=True)
class Cluster:
    """`countries` are ISO codes, the one with the most persons first."""

    label: str
    countries: list[str]
    prior: float


def weigh_names(
    scripts: Mapping[str, GramWeights], words: Mapping[str, Words], count: int
) -> tuple[NDArray[np.floating[Any]], NDArray[np.bool_]]:
    """Each name's evidence for each cluster in nats, and whether any of its letters is known."""
    clusters = next(iter(scripts.values())).weights.shape[1]
    sums, is_known = np.zeros((count, clusters), np.int32), np.zeros(count, np.bool_)
    for script in words.keys() & scripts.keys():
        uses = words[script]
        of_word, has_known_letter = scripts[script].weigh(uses.texts)
        rows, starts = np.unique(uses.row, return_index=True)
        sums[rows] += np.add.reduceat(of_word[uses.word], starts)
        is_known[uses.row[has_known_letter[uses.word]]] = True
    return sums.astype(np.float32) / WEIGHTS_PER_NAT, is_known


@dataclass(frozen=True)
class Classifier:
    """The models are too sure of themselves. A `temperature` evens the chances out and keeps their order."""

    clusters: list[Cluster]
    scripts: Mapping[str, GramWeights]
    temperature: float

    def chances(self, evidence: NDArray[np.floating[Any]]) -> NDArray[np.float64]:
        logs = (evidence + np.log([cluster.prior for cluster in self.clusters])) / self.temperature
        odds = np.exp(logs - logs.max(axis=1, keepdims=True))
        return np.asarray(odds / odds.sum(axis=1, keepdims=True))

    def classify(
        self, folded: pa.Array, model: Model | None = None
    ) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
        """Each name's chance of each cluster, and whether the name gave any evidence."""
        evidence, is_known = weigh_names(self.scripts, words_by_script(folded, model), len(folded))
        return self.chances(evidence), is_known
