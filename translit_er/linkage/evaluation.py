"""Measures a resolver against labelled names."""

from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from translit_er.columns.arrow import codes
from translit_er.columns.headings import find_heading, matching, taken_of
from translit_er.columns.labelled import NamedPersons, NamePairs
from translit_er.errors import InputError
from translit_er.graph import Integers
from translit_er.linkage.resolver import PERSON_COLUMNS, Resolver


class Measure(NamedTuple):
    measure: str
    precision: float
    recall: float

    @property
    def f1(self) -> float:
        return 2 * self.precision * self.recall / (self.precision + self.recall or 1)


def _from_counts(measure: str, right: float, claimed: float, wanted: float) -> Measure:
    return Measure(measure, right / max(claimed, 1), right / max(wanted, 1))


def _group_sizes(labels: Integers) -> Integers:
    """For each row, how many rows have its label."""
    _, kinds, counts = np.unique(labels, return_inverse=True, return_counts=True)
    return counts[kinds]


def of_persons(resolver: Resolver, labels: NamedPersons, **options: Any) -> list[Measure]:
    """Deduplicates the rows that have a person id, with these options of `dedupe`."""
    person, *name = labels.columns
    is_labelled = labels.persons.is_valid()
    truth = codes(labels.persons.filter(is_labelled))
    headings = labels.table.column_names
    hidden = {find_heading(headings, person), *taken_of(headings, PERSON_COLUMNS)}
    if any(hidden.intersection(matching(headings, each)) for each in options.get("evidence", ())):
        raise InputError("the person ids are what is to be found, so they cannot be evidence")
    table = labels.table.select(
        [at for at, each in enumerate(headings) if each not in hidden or each in name]
    ).filter(is_labelled)
    found = np.asarray(resolver.dedupe(table, name, **options)["person_id"])
    both, by_found, by_truth = map(_group_sizes, (truth * (len(table) + 1) + found, found, truth))
    return [
        Measure("b-cubed", float((both / by_found).mean()), float((both / by_truth).mean())),
        _from_counts("pairwise", *(float((sizes - 1).sum()) for sizes in (both, by_found, by_truth))),
    ]


def of_links(resolver: Resolver, labels: NamePairs) -> list[Measure]:
    """Looks each first name up among all second names."""
    pairs = {
        pair for pair in zip(labels.first.to_pylist(), labels.second.to_pylist(), strict=True) if all(pair)
    }
    if not pairs:
        raise InputError("there is nothing to evaluate: no row has two names")
    left, right = (pa.table({"name": sorted(set(names))}) for names in zip(*pairs, strict=True))
    links = resolver.link(left, right)
    claims = set(zip(links["left_name"].to_pylist(), links["right_name"].to_pylist(), strict=True))
    return [_from_counts("link", len(claims & pairs), len(claims), len(left))]


def of_verdicts(scores: pa.Array, is_same: pa.Array, threshold: float) -> list[Measure]:
    claimed, wanted = np.asarray(scores.fill_null(0)) >= threshold, np.asarray(is_same)
    return [_from_counts("pairs", int((claimed & wanted).sum()), int(claimed.sum()), int(wanted.sum()))]
