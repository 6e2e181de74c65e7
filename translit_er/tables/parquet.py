"""Reads Parquet, and measures it first: its encodings can repeat one value without bound."""

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet

from translit_er.errors import InputError
from translit_er.tables.limits import CELL_BYTES, check_size, check_width

_ROWS_AT_ONCE = 65_536


def _bytes_behind_dictionaries(values: pa.Array) -> int:
    kind = values.type
    if pa.types.is_dictionary(kind):
        return int(pc.sum(pc.binary_length(values.dictionary).take(values.indices)).as_py() or 0)
    if pa.types.is_struct(kind):
        return sum(map(_bytes_behind_dictionaries, values.flatten()))
    return _bytes_behind_dictionaries(values.values) if pa.types.is_nested(kind) else 0


def _check_size(content: bytes, source: str) -> None:
    metadata = pyarrow.parquet.read_metadata(pa.BufferReader(content))
    check_width(metadata.num_columns, source)
    groups = map(metadata.row_group, range(metadata.num_row_groups))
    chunks = [group.column(place) for group in groups for place in range(metadata.num_columns)]
    size = sum(max(each.total_uncompressed_size, each.num_values * CELL_BYTES) for each in chunks)
    check_size(size, source)

    texts = [each for each in chunks if each.physical_type == "BYTE_ARRAY"]
    # Arrow cannot read delta encodings as a dictionary.
    deltas = {each.path_in_schema for each in texts if any("DELTA" in kind for kind in each.encodings)}
    if paths := sorted({each.path_in_schema for each in texts if each.has_dictionary_page} - deltas):
        file = pyarrow.parquet.ParquetFile(pa.BufferReader(content), read_dictionary=paths)
        size = 0
        for batch in file.iter_batches(_ROWS_AT_ONCE, columns=paths):
            check_size(size := size + sum(map(_bytes_behind_dictionaries, batch.columns)), source)


def read_parquet(content: bytes, source: str) -> pa.Table:
    try:
        _check_size(content, source)
        table = pyarrow.parquet.ParquetFile(pa.BufferReader(content)).read()
        table.validate(full=True)
    except (pa.ArrowException, OSError, UnicodeError) as error:
        if isinstance(error, MemoryError):
            raise
        raise InputError(f"cannot read {source} as Parquet: {error}") from error
    check_size(table.nbytes, source)
    return table
