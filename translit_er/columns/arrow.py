"""Takes in whatever speaks Arrow, and checks it."""

import json
import warnings
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from translit_er.columns.frames import frame_as_table
from translit_er.columns.headings import find_heading
from translit_er.columns.periods import with_periods_as_text
from translit_er.errors import AboutRows, InputError, InputWarning, LongNameWarning
from translit_er.kernel.scalar import MAX_CHARACTERS

_ROWS_NAMED = 5


def as_table(data: Any, *, index: bool = True) -> pa.Table:
    """Without `index`, a pandas index is left out: for callers that guess which columns to use."""
    is_a_frame = hasattr(data, "iterrows")
    if not is_a_frame and not hasattr(data, "__arrow_c_stream__") and not isinstance(data, dict):
        raise InputError(f"expected a table that speaks the Arrow stream protocol, not {type(data).__name__}")
    try:
        if is_a_frame:
            return frame_as_table(data, index)
        return with_periods_as_text(data if isinstance(data, pa.Table) else pa.table(data))
    except MemoryError:
        raise
    except Exception as error:
        # Whoever makes the stream, such as DuckDB, raises errors of its own.
        raise InputError(f"cannot read the table: {error}") from error


def column_of(table: pa.Table, name: str, source: str = "the table", remedy: str = "") -> pa.ChunkedArray:
    return table[find_heading(table.column_names, name, source, remedy)]


def is_json(kind: pa.DataType) -> bool:
    return isinstance(kind, pa.JsonType)


def without_json_quotes(column: pa.Array | pa.ChunkedArray) -> pa.Array | pa.ChunkedArray:
    """A column of JSON as text, in which a string stands for itself."""
    if not is_json(column.type):
        return column
    texts = [json.loads(text) if text and text[0] == '"' else text for text in plain(column).to_pylist()]
    unquoted = pa.array(texts, pa.string())
    return unquoted if isinstance(column, pa.Array) else pa.chunked_array([unquoted])


def plain(column: pa.Array | pa.ChunkedArray) -> pa.Array | pa.ChunkedArray:
    """The column without the encodings that few Arrow functions take."""
    if isinstance(column.type, pa.BaseExtensionType):
        column = column.cast(column.type.storage_type)
    if pa.types.is_binary_view(column.type):
        return column.cast(pa.large_binary())
    if pa.types.is_run_end_encoded(column.type):
        column = pc.run_end_decode(column)
    if pa.types.is_dictionary(column.type):
        if pa.types.is_string_view(column.type.value_type):
            column = column.cast(pa.dictionary(column.type.index_type, pa.large_string()))
        column = column.cast(column.type.value_type)
    return column.cast(pa.large_string()) if pa.types.is_string_view(column.type) else column


def is_text(kind: pa.DataType) -> bool:
    return bool(pa.types.is_string(kind) or pa.types.is_large_string(kind))


def as_text(values: Any, source: str = "the column") -> pa.Array:
    """One array of strings, which the kernel can read in place."""
    try:
        if not isinstance(values, pa.Array | pa.ChunkedArray):
            # In pandas, NaN stands for a missing name.
            is_arrow = hasattr(values, "__arrow_c_stream__") and not hasattr(values, "iloc")
            values = pa.chunked_array(values) if is_arrow else pa.array(values, from_pandas=True)
    except (pa.ArrowException, TypeError, UnicodeError) as error:
        raise InputError(f"cannot read {source} as text: {error}") from error
    values = plain(without_json_quotes(values))
    if values.null_count == len(values):
        return pa.nulls(len(values), pa.string())
    if not is_text(values.type):
        raise InputError(f"{source} holds {values.type}, not text")
    if isinstance(values, pa.Array):
        return values
    return values.chunk(0) if values.num_chunks == 1 else values.cast(pa.large_string()).combine_chunks()


def nulled(where: Any, values: pa.Array | pa.ChunkedArray) -> Any:
    """With a null scalar in place of the array of nulls, pyarrow 19 garbles the texts of a sliced column."""
    return pc.if_else(where, pa.nulls(len(values), values.type), values)


def codes(values: pa.Array | pa.ChunkedArray) -> NDArray[np.int64]:
    """Numbers the distinct values in sorted order, so that the order of the rows does not matter."""
    return np.asarray(pc.rank(values, tiebreaker="dense"), np.int64) - 1


def _about_rows(rows: NDArray[np.intp], before: str, where: str) -> AboutRows:
    return AboutRows(
        rows[:_ROWS_NAMED],
        before=before,
        after=", among others" if len(rows) > _ROWS_NAMED else "",
        side=where.removesuffix("row").strip(),
    )


def _about_unmatched(rows: NDArray[np.intp], what: str, where: str) -> AboutRows:
    return _about_rows(rows, f"left {what} unmatched: ", where)


def warn_of_long_names(rows: NDArray[np.intp], where: str, stacklevel: int) -> None:
    """`where` is "row", "left row" or "right row"."""
    if len(rows):
        counted = "1 name" if len(rows) == 1 else f"{len(rows):,} names"
        message = _about_unmatched(rows, f"{counted} of over {MAX_CHARACTERS} characters", where)
        warnings.warn(message, LongNameWarning, stacklevel=stacklevel + 1)


def counted_placeholders(count: int) -> str:
    return f'{count:,} placeholder{"" if count == 1 else "s"} such as "Unknown"'


def warn_of_placeholders(rows: NDArray[np.intp], where: str, stacklevel: int) -> None:
    if len(rows):
        message = _about_unmatched(rows, counted_placeholders(len(rows)), where)
        warnings.warn(message, InputWarning, stacklevel=stacklevel + 1)


def counted_cut_names(count: int) -> str:
    counted = "1 name has" if count == 1 else f"{count:,} names have"
    return f"{counted} too many similar names to compare with all, and may lack matches"


def warn_of_cut_names(count: int, rows: NDArray[np.intp], where: str, stacklevel: int) -> None:
    """`rows` are those that have one of the `count` distinct names."""
    if len(rows):
        message = _about_rows(rows, f"{counted_cut_names(count)}: ", where)
        warnings.warn(message, InputWarning, stacklevel=stacklevel + 1)
