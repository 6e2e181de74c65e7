"""What a page shows of a run, whether that was a dedupe, a link or an ingest."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from translit_er.graph import Integers
from translit_er.kernel.model import Model
from translit_er.linkage.matches import Matches
from translit_er.linkage.records.weights import Weights
from translit_er.report.scores import Histogram

PAIRS_PER_REASON = 400


class Reason(StrEnum):
    """A store's reasons and two more, in the order of the page. A false merge costs most."""

    WEAK_LINK = "weak link"
    FITS_TWO = "fits two persons"
    OTHERS_DISAGREE = "other names disagree"
    VALUES_DISAGREE = "other values disagree"
    NEAR_THRESHOLD = "near the threshold"
    ONLY_A_PART = "only part of a name"
    CROWDED = "too many similar names"


@dataclass(frozen=True)
class Variant:
    """A spelling with its values, as a store keeps them, and its best score within its person."""

    name: str
    values: str
    rows: int
    score: float | None
    is_new: bool = False
    name_id: int | None = None
    # Those that wrote its first and its last row.
    runs: tuple[int, int] | None = None


@dataclass(frozen=True)
class Person:
    person_id: int
    name: str
    variants: list[Variant]
    weakest_link: float | None


@dataclass(frozen=True)
class Pair:
    variants: tuple[Variant, Variant]
    persons: tuple[Person, Person]
    score: float
    reason: Reason
    is_from_earlier_run: bool = False
    # With evidence: as `Weighing.by_field` gives them.
    fields: Sequence[tuple[str, str | None, float]] = ()


@dataclass(frozen=True)
class Findings:
    """`pairs` has the most doubtful of each reason first, and `pair_counts` counts those left out too.

    `person` gives a person of `ranked_ids`, where those who matter most come first.
    """

    model: Model
    threshold: float
    histogram: Histogram
    pairs: list[Pair]
    pair_counts: dict[Reason, int]
    ranked_ids: Integers
    person: Callable[[int], Person]
    name_count: int
    weights: Weights | None


def most_doubtful(doubts: Mapping[Reason, Matches]) -> Iterator[tuple[Reason, int, int, float]]:
    """The weakest links, and the strongest of the pairs that stayed apart."""
    for reason, found in doubts.items():
        order = np.argsort(found.scores if reason == Reason.WEAK_LINK else -found.scores, kind="stable")
        shown = found.take(order[:PAIRS_PER_REASON])
        for (a, b), score in zip(shown.ends.tolist(), shown.scores.tolist(), strict=True):
            yield reason, a, b, score
