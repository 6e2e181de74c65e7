"""`train`: a model from a user's own examples."""

import warnings
from collections import Counter
from collections.abc import Sequence
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from translit_er.columns.arrow import as_table
from translit_er.columns.headings import Headings
from translit_er.columns.labelled import NamedPersons, NamePairs, read_labels
from translit_er.errors import InputError, InputWarning
from translit_er.kernel.model import Model, ModelChoice, about, chosen_model
from translit_er.training import joint, mdl
from translit_er.training.addition import add_scripts
from translit_er.training.examples import WORD_LIST, Examples, Names, read_names, read_word_list
from translit_er.training.misalignment import check_rows
from translit_er.training.pipeline import Method, Report, blank_like, learn_model

_METHODS: dict[str, Method] = {"em": joint.learn_joint_table, "mdl": mdl.learn_joint_table}


def _persons_and_names(labels: NamedPersons | NamePairs) -> tuple[pa.Array, pa.Array]:
    """Pairs with the same first name are one person's."""
    if isinstance(labels, NamedPersons):
        return labels.persons, labels.names
    first, second = labels.matches()
    return pa.concat_arrays([first, first]), pa.concat_arrays([first, second])


def _warn_of_unlearned(names: Names, model: Model) -> None:
    script_names, learned = about(model, "script_names"), model.scripts
    counts = Counter(script_names[script] for script in names.script.tolist() if script)
    if left_out := [f"{script} ({counts[script]:,})" for script in sorted(counts) if script not in learned]:
        message = (
            f"learned nothing from the names in {', '.join(left_out)}: too few of their words are paired"
        )
        warnings.warn(message, InputWarning, stacklevel=4)


def train_on(
    sources: Sequence[NamedPersons | NamePairs],
    seed: int,
    report: Report,
    method: str = "em",
    base: ModelChoice = None,
) -> Model:
    """Each source's person ids are its own."""
    if seed < 0:
        raise InputError(f"the seed must not be negative, but is {seed}")
    if method not in _METHODS:
        raise InputError(f"there is no method {method!r}. Choose {' or '.join(_METHODS)}.")
    for labels in sources:
        if isinstance(labels, NamePairs):
            check_rows(labels)
    persons, names = zip(*map(_persons_and_names, sources), strict=True)
    ids = [pc.binary_replace_slice(column, 0, 0, f"{number} ") for number, column in enumerate(persons)]
    start = chosen_model(None if base == "shipped" else base)
    blank = blank_like(start)
    named = read_names(blank, pa.concat_arrays(ids), pa.concat_arrays(names))
    examples = Examples(named, read_word_list(blank, WORD_LIST.empty_table()))
    if base is None:
        model = learn_model(examples, blank, seed, report, _METHODS[method])
    else:
        model = add_scripts(examples, start, seed, report, _METHODS[method])
    _warn_of_unlearned(named, model)
    return model


def train(
    table: Any,
    *,
    name: Headings = "name",
    person: str | None = None,
    pair: Sequence[str] | None = None,
    seed: int = 0,
    method: str = "em",
    base: ModelChoice = None,
) -> Model:
    """Learns a model from names with a `person` column, or from a `pair` of name columns.

    Unless told, it takes a column called person, person_id or id, or else the first two text columns.
    `method` is "em", or "mdl" for a few hundred pairs. With a `base`, which is "shipped", a model or its
    path, the result is that model with the examples' new scripts added.
    The same rows and seed give the same model, in any order.
    """
    return train_on(
        [read_labels(as_table(table, index=False), name, person, pair)], seed, lambda _: None, method, base
    )
