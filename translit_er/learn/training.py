"""`train`: a model from a user's own examples."""

from collections.abc import Sequence
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from translit_er.arrow import as_table
from translit_er.errors import InputError
from translit_er.kernel.model import Model, shipped_model
from translit_er.labelled import NamedPersons, NamePairs, read_labels
from translit_er.learn.examples import WORD_LIST, Examples, read_names, read_word_list
from translit_er.learn.pipeline import Report, blank_like, learn_model


def _persons_and_names(labels: NamedPersons | NamePairs) -> tuple[pa.Array, pa.Array]:
    """Pairs with the same first name are one person's."""
    if isinstance(labels, NamedPersons):
        return labels.persons, labels.names
    first, second = (
        side if labels.is_same is None else side.filter(labels.is_same)
        for side in (labels.first, labels.second)
    )
    return pa.concat_arrays([first, first]), pa.concat_arrays([first, second])


def train_on(sources: Sequence[NamedPersons | NamePairs], seed: int, report: Report) -> Model:
    """Each source's person ids are its own."""
    if seed < 0:
        raise InputError(f"the seed must not be negative, but is {seed}")
    persons, names = zip(*map(_persons_and_names, sources), strict=True)
    ids = [pc.binary_replace_slice(column, 0, 0, f"{number} ") for number, column in enumerate(persons)]
    blank = blank_like(shipped_model())
    named = read_names(blank, pa.concat_arrays(ids), pa.concat_arrays(names))
    return learn_model(Examples(named, read_word_list(blank, WORD_LIST.empty_table())), blank, seed, report)


def train(
    table: Any,
    name: str = "name",
    *,
    person: str | None = None,
    pair: Sequence[str] | None = None,
    seed: int = 0,
) -> Model:
    """Learns a model from names with a `person` column, or from a `pair` of name columns.

    Unless told, it takes a column called person, person_id or id, or else the first two text columns.
    The same rows and seed give the same model, in any order.
    """
    return train_on([read_labels(as_table(table), name, person, pair)], seed, lambda _: None)
