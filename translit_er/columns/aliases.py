"""A row's aliases. They go into one field with its name, which the kernel reads as several names."""

import re
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from translit_er.columns.arrow import as_text, column_of
from translit_er.columns.headings import Headings, as_headings
from translit_er.errors import AboutRows, warn
from translit_er.kernel.scalar import MAX_CHARACTERS

MOST_ALIASES = 7
# With a no-break space, so that a user's own field is not taken for one of ours.
_BEFORE_AN_ALIAS = " alias\N{NO-BREAK SPACE}"
_MOST_WORDS = 32  # that the kernel tells apart
_WORD = re.compile(r"[^\s.,·・-]+")
_BETWEEN = r"[;|\n]"


def _texts(values: pa.Array, what: str) -> pa.Array:
    """Each row's list as one text."""
    if pa.types.is_list(values.type) or pa.types.is_large_list(values.type):
        offsets = np.append(0, np.cumsum(pc.list_value_length(values).fill_null(0)))
        items = as_text(values.flatten(), what).cast(pa.large_string()).fill_null("")
        return pc.binary_join(pa.LargeListArray.from_arrays(offsets, items), pa.scalar(";", items.type))
    return as_text(values, what)


def lists_of(column: pa.Array, what: str) -> list[list[str]]:
    """Each row's texts, from a list or from one text with ";" or "|" between them."""
    cells = pc.split_pattern_regex(_texts(column, what), _BETWEEN).to_pylist()
    return [[text for each in cell or () if (text := each.strip())] for cell in cells]


def _fits(field: str) -> bool:
    return len(field) <= MAX_CHARACTERS and len(_WORD.findall(field)) <= _MOST_WORDS


def joined_with_aliases(names: pa.Array, columns: Sequence[pa.Array]) -> tuple[pa.Array, list[int]]:
    """Each row's field, and the rows that have more aliases than fit. The first ones are kept."""
    lists = [lists_of(each, "a column of aliases") for each in columns]
    fields, crowded = names.to_pylist(), []
    for row, cells in enumerate(zip(*lists, strict=True)):
        own = (fields[row] or "").strip()
        aliases = dict.fromkeys(text for cell in cells for text in cell)
        aliases.pop(own, None)
        kept = [own] if own else []
        for alias in aliases:
            if len(kept) <= MOST_ALIASES and _fits(_BEFORE_AN_ALIAS.join([*kept, alias])):
                kept.append(alias)
        if len(kept) < len(aliases) + bool(own):
            crowded.append(row)
        if len(kept) > bool(own):
            fields[row] = _BEFORE_AN_ALIAS.join(kept)
    return pa.array(fields, pa.string()), crowded


def too_many_aliases(rows: int) -> str:
    return (
        f"{rows:,} {'row has' if rows == 1 else 'rows have'} more aliases than are compared, which is the"
        f" first {MOST_ALIASES} within {_MOST_WORDS} words and {MAX_CHARACTERS} characters"
    )


def with_aliases(
    names: pa.Array, table: pa.Table, aliases: Headings | None, source: str, side: str = ""
) -> pa.Array:
    columns = [
        _texts(column_of(table, each, source).combine_chunks(), f'the column "{each}" of {source}')
        for each in as_headings(aliases, "aliases")
    ]
    if not columns:
        return names
    fields, crowded = joined_with_aliases(names, columns)
    if crowded:
        warn(AboutRows(crowded[:1], before=f"{too_many_aliases(len(crowded))}, such as ", side=side))
    return fields


def names_in(field: str) -> list[str]:
    return field.split(_BEFORE_AN_ALIAS)


def own_name(field: str) -> str:
    return names_in(field)[0]


def own_names(fields: pa.Array) -> pa.Array:
    return pc.list_element(pc.split_pattern(fields, _BEFORE_AN_ALIAS, max_splits=1), 0)


def with_base_form(field: str, base: str) -> str:
    """An inflected name becomes an alias of its base form, if there is room."""
    joined = _BEFORE_AN_ALIAS.join([base, field])
    return joined if base != own_name(field) and _fits(joined) else field


def written_name(field: str) -> str:
    """The name that `with_base_form` was given, where it has no aliases."""
    return names_in(field)[-1]


def without_own_name(field: str) -> str:
    return field.partition(_BEFORE_AN_ALIAS)[2]
