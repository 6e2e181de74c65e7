"""The placeholders among a store's must-agree values. Names keep them, and they count as no value.

A run that notices one records it in its summary, so it holds for every later run and goes with an `undo`.
"""

import json
from collections.abc import Iterable, Sequence
from typing import TypeAlias

import numpy as np
import pyarrow as pa

from translit_er.kernel.values import looks_like_placeholder, placeholders_in
from translit_er.store.backend import Transaction
from translit_er.store.rows import Name, Settings

# By column.
Placeholders: TypeAlias = dict[str, list[str]]

SUMMARY_KEY = "placeholders"
_NAMES_SAMPLED = 20_000


def merged(*all_found: Placeholders) -> Placeholders:
    headings = sorted({heading for found in all_found for heading, values in found.items() if values})
    return {
        each: sorted({value for found in all_found for value in found.get(each, [])}) for each in headings
    }


def recorded(transaction: Transaction) -> Placeholders:
    query = f"SELECT summary FROM runs WHERE NOT undone AND summary::text LIKE '%{SUMMARY_KEY}%'"
    return merged(*(json.loads(summary).get(SUMMARY_KEY, {}) for (summary,) in transaction.fetch(query)))


def _among(names: Sequence[tuple[int, dict[str, str]]], heading: str) -> list[str]:
    column = pa.array([values.get(heading) for _, values in names], pa.string())
    return placeholders_in(column, np.array([spelling_id for spelling_id, _ in names], np.int64))


def noticed(
    transaction: Transaction, settings: Settings, new: Iterable[Name], known: Placeholders
) -> Placeholders:
    """Those that the new names show and `known` lacks. A few names show one only beside the stored ones."""
    names = [(name.spelling_id, json.loads(name.agree_values)) for name in new if name.spelling_id]
    must_agree = json.loads(settings.must_agree)
    in_question = {
        (heading, value)
        for heading, value in {cell for _, values in names for cell in values.items()}
        if heading in must_agree and value not in known.get(heading, []) and looks_like_placeholder(value)
    }
    if not in_question:
        return {}
    step = settings.last_name_id // _NAMES_SAMPLED + 1
    sample = transaction.fetch(
        f"SELECT spelling_id, agree_values FROM names WHERE spelling_id > 0 AND name_id % {step:d} = 0"
    )
    with_stored = names[::step] + [(spelling_id, json.loads(values)) for spelling_id, values in sample]
    found = {each: _among(names, each) + _among(with_stored, each) for each in dict(in_question)}
    return merged({each: [value for value in found[each] if (each, value) in in_question] for each in found})
