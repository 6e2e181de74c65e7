"""The rows of a user's query on PostgreSQL, as an Arrow table."""

import io

import psycopg
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from translit_er.errors import InputError
from translit_er.store.backend import Values

# How the rows are sent. The time zone stays the session's, since it changes what a query means.
FORMATS = {"datestyle": "ISO", "extra_float_digits": "1"}

_INSTANT = pa.timestamp("us", "UTC")

# Any other type is read as its text.
_ARROW_TYPES = {
    psycopg.postgres.types[name].oid: kind
    for name, kind in {
        "bool": pa.bool_(),
        "int2": pa.int16(),
        "int4": pa.int32(),
        "int8": pa.int64(),
        "float4": pa.float32(),
        "float8": pa.float64(),
        "date": pa.date32(),
        "timestamp": pa.timestamp("us"),
        "timestamptz": _INSTANT,
    }.items()
}


def _typed(column: pa.ChunkedArray, kind: pa.DataType) -> pa.ChunkedArray:
    """The text stays where Arrow has no such value, as for a date of infinity."""
    if kind == _INSTANT:
        column = pc.replace_substring_regex(column, r"(\d)( BC)?$", r"\1+00\2")
    try:
        return pc.equal(column, "t") if kind == pa.bool_() else column.cast(kind)
    except pa.ArrowInvalid:
        return column


def rows_of(connection: psycopg.Connection[Values], query: str) -> pa.Table:
    enclosed, text = f"(\n{query.rstrip().rstrip(';')}\n)", io.BytesIO()
    # A binary result takes the protocol that admits one statement only.
    described = connection.execute(f"SELECT * FROM {enclosed} AS q LIMIT 0".encode(), binary=True)
    if not (columns := described.description):
        raise InputError("cannot read the rows: they have no columns")
    kinds = {f"c{at}": _ARROW_TYPES.get(each.type_code, pa.string()) for at, each in enumerate(columns)}
    # Arrow cannot parse an old zone's offset, which has seconds.
    sent = (f"{each} AT TIME ZONE 'UTC'" if kind == _INSTANT else each for each, kind in kinds.items())
    select = f"SELECT {', '.join(sent)} FROM {enclosed} AS q({', '.join(kinds)})"
    with connection.cursor().copy(f"COPY ({select}) TO STDOUT (FORMAT csv, HEADER)".encode()) as copy:
        text.writelines(copy)
    table = pyarrow.csv.read_csv(
        pa.py_buffer(text.getbuffer()),
        pyarrow.csv.ReadOptions(
            block_size=min(text.tell() + 1, 2**30), skip_rows=1, column_names=list(kinds)
        ),
        pyarrow.csv.ParseOptions(newlines_in_values=True, ignore_empty_lines=False),
        pyarrow.csv.ConvertOptions(
            column_types=dict.fromkeys(kinds, pa.string()),
            null_values=[""],
            strings_can_be_null=True,
            quoted_strings_can_be_null=False,
        ),
    )
    return pa.Table.from_arrays(
        list(map(_typed, table.columns, kinds.values())), [each.name for each in columns]
    )
