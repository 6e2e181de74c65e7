"""The rows of a user's query on PostgreSQL, as an Arrow table."""

from collections.abc import Iterator
from itertools import islice

import psycopg
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from translit_er.errors import InputError
from translit_er.store.backend import Values

# How the rows are sent. The time zone stays the session's, since it changes what a query means.
FORMATS = {"datestyle": "ISO", "extra_float_digits": "1"}

_ROWS_AT_ONCE = 100_000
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
    try:
        return pc.equal(column, "t") if kind == pa.bool_() else column.cast(kind)
    except pa.ArrowInvalid:
        return column


class Query:
    def __init__(self, connection: psycopg.Connection[Values], query: str) -> None:
        self._connection, self._enclosed = connection, f"(\n{query.rstrip().rstrip(';')}\n)"
        # A binary result takes the protocol that admits one statement only.
        described = connection.execute(f"SELECT * FROM {self._enclosed} AS q LIMIT 0".encode(), binary=True)
        if not (columns := described.description):
            raise InputError("cannot read the rows: they have no columns")
        self._headings = [each.name for each in columns]
        self._kinds = {
            f"c{at}": _ARROW_TYPES.get(each.type_code, pa.string()) for at, each in enumerate(columns)
        }

    def called(self, name: str) -> str:
        """For a FROM clause. Its columns are c0, c1 and so on."""
        return f"{self._enclosed} AS {name}({', '.join(self._kinds)})"

    def _parsed(self, text: bytes) -> pa.Table:
        table = pyarrow.csv.read_csv(
            pa.py_buffer(text),
            pyarrow.csv.ReadOptions(block_size=min(len(text) + 1, 2**30)),
            pyarrow.csv.ParseOptions(newlines_in_values=True, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(
                column_types=dict.fromkeys(self._kinds, pa.string()),
                null_values=[""],
                strings_can_be_null=True,
                quoted_strings_can_be_null=False,
            ),
        )
        for at, (name, kind) in enumerate(self._kinds.items()):
            if kind == _INSTANT:
                table = table.set_column(
                    at, name, pc.replace_substring_regex(table[at], r"(\d)( BC)?$", r"\1+00\2")
                )
        return table

    def texts(self, size: int) -> Iterator[pa.Table]:
        """The values as the server spells them, in at least one piece."""
        # Arrow cannot parse an old zone's offset, which has seconds.
        sent = (
            f"{each} AT TIME ZONE 'UTC'" if kind == _INSTANT else each for each, kind in self._kinds.items()
        )
        statement = f"COPY (SELECT {', '.join(sent)} FROM {self.called('q')}) TO STDOUT (FORMAT csv)"
        header = f"{','.join(self._kinds)}\n".encode()
        with self._connection.cursor().copy(statement.encode()) as copy:
            rows = iter(copy)
            yield self._parsed(b"".join([header, *islice(rows, size)]))
            while piece := list(islice(rows, size)):
                yield self._parsed(b"".join([header, *piece]))

    def typed(self, texts: pa.Table) -> pa.Table:
        return pa.Table.from_arrays(list(map(_typed, texts.columns, self._kinds.values())), self._headings)


def rows_of(connection: psycopg.Connection[Values], query: str) -> pa.Table:
    described = Query(connection, query)
    return described.typed(pa.concat_tables(described.texts(_ROWS_AT_ONCE)))
