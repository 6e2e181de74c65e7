"""One row for each person, with the best value of each column."""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from translit_er.columns.arrow import as_table, codes, column_of, plain
from translit_er.columns.headings import check_free
from translit_er.columns.texts import column_as_text
from translit_er.errors import InputError
from translit_er.graph import Integers
from translit_er.kernel.values import means_unknown

ROW_COUNT = "row_count"

_PART_OF_A_DATE = r"^\s*\d{4}(-\d\d)?\s*$"


def _best(values: pa.ChunkedArray, heading: str, person: Integers) -> pa.ChunkedArray:
    """The commonest known value, but a whole date before a year. Then the longest, and the first in order."""
    values = plain(values)
    if pa.types.is_nested(values.type):
        texts = pa.array(
            [None if each is None else repr(each) for each in values.to_pylist()], pa.large_string()
        )
    else:
        texts = column_as_text(values, heading).combine_chunks()
    unknown = [
        each
        for each in texts.unique().drop_null().to_pylist()
        if not each.strip() or means_unknown(each.strip())
    ]
    is_unknown = np.asarray(pc.or_(pc.is_null(texts), pc.is_in(texts, pa.array(unknown, texts.type))))
    spelling = codes(texts)
    _, kind, uses = np.unique(person * (len(person) + 1) + spelling, return_inverse=True, return_counts=True)
    is_partial = np.asarray(pc.match_substring_regex(texts, _PART_OF_A_DATE).fill_null(False))
    has_dates = np.bincount(
        person,
        np.asarray(pc.match_substring_regex(texts, r"^\s*\d{4}-\d\d-\d\d").fill_null(False)) & ~is_unknown,
    )
    lengths = np.asarray(pc.utf8_length(texts).fill_null(0))
    order = np.lexsort(
        (spelling, -lengths, -uses[kind], is_partial & (has_dates[person] > 0), is_unknown, person)
    )
    rows = order[np.diff(person[order], prepend=-1) != 0]
    return values.take(pa.array(rows, mask=is_unknown[rows]))


def golden_records(persons: Any) -> pa.Table:
    """One row for each person of a table that `dedupe` returned, in the order of their ids.

    It has person_id, canonical_name and row_count, and then the commonest value of each other column. Blanks
    and placeholders such as "unknown" do not count, and a whole date goes before a year. `score` is left out.
    """
    table = as_table(persons)
    ids = plain(column_of(table, "person_id", remedy=" It takes what dedupe returns."))
    check_free(table.column_names, [ROW_COUNT], "golden_records")
    if ids.null_count:
        raise InputError('the column "person_id" has rows without an id')
    person = codes(ids) if len(ids) else np.empty(0, np.int64)
    _, firsts, counts = np.unique(person, return_index=True, return_counts=True)
    leading = [each for each in ("person_id", "canonical_name") if each in table.column_names]
    headings, columns = (
        [*leading, ROW_COUNT],
        [*(plain(table[each]).take(firsts) for each in leading), pa.array(counts)],
    )
    for heading, values in zip(table.column_names, table.columns, strict=True):
        if heading not in (*leading, "score"):
            headings.append(heading)
            columns.append(_best(values, heading, person) if len(table) else values)
    return pa.table(columns, names=headings)
