"""A DuckDB query's rows as Arrow, without loss, and in no machine's time zone."""

from collections.abc import Mapping
from typing import Any

import duckdb
import pyarrow as pa

# Arrow has no such types, and DuckDB would give their inner bytes, or drop an offset.
_AS_TEXT = {"time with time zone": "VARCHAR", "bit": "VARCHAR", "bignum": "VARCHAR", "variant": "JSON"}
# Arrow's types hold all but the largest of these, which DuckDB would wrap around.
_IF_THEY_FIT = {"hugeint": "DECIMAL(38, 0)", "uhugeint": "DECIMAL(38, 0)", "interval": "INTERVAL"}
_ALL_AS_TEXT = _AS_TEXT | dict.fromkeys(_IF_THEY_FIT, "VARCHAR")
# The columns that DuckDB 2 gives for a statement without rows.
_STATUSES = ["Count"], ["Success"]


def leave_the_locale(connection: duckdb.DuckDBPyConnection) -> None:
    """DuckDB takes its time zone and its calendar from the machine."""
    connection.execute("SET SESSION TimeZone = 'UTC'; SET SESSION Calendar = 'gregorian'")


def _with_leaves(kind: Any, leaves: Mapping[str, str]) -> str:
    """The type in SQL, with those in `leaves` replaced at any depth."""
    if kind.id in ("list", "array"):
        (_, element), *size = kind.children
        return f"{_with_leaves(element, leaves)}[{size[0][1] if size else ''}]"
    if kind.id == "map":
        return f"MAP({', '.join(_with_leaves(each, leaves) for _, each in kind.children)})"
    if kind.id in ("struct", "tuple", "union"):
        # A union's first child is its tag.
        word, children = ("UNION", kind.children[1:]) if kind.id == "union" else ("STRUCT", kind.children)
        names = (name.replace('"', '""') or f"element{at}" for at, (name, _) in enumerate(children, 1))
        kinds = (_with_leaves(each, leaves) for _, each in children)
        return word + "(" + ", ".join(map('"{}" {}'.format, names, kinds)) + ")"
    return leaves.get(kind.id, str(kind))


def _fits(narrow: pa.ChunkedArray, text: pa.ChunkedArray, text_type: str) -> bool:
    with duckdb.connect() as database:
        both = database.from_arrow(pa.table({"narrow": narrow, "text": text}))
        return not both.filter(f"narrow::{text_type} IS DISTINCT FROM text").limit(1).fetchall()


def _as_arrow(result: duckdb.DuckDBPyRelation) -> pa.Table:
    columns, spares = [], {}
    for at, kind in enumerate(result.types):
        same, narrow, text = (
            _with_leaves(kind, each) for each in ({}, _AS_TEXT | _IF_THEY_FIT, _ALL_AS_TEXT)
        )
        columns.append(f"#{at + 1}" if narrow == same else f"TRY_CAST(#{at + 1} AS {narrow})")
        if text != narrow:
            spares[at] = text
    if not spares and all(each.startswith("#") for each in columns):
        return pa.table(result)
    # Both forms come from one run, since a query may have effects.
    texts = [f"#{at + 1}::{text}" for at, text in spares.items()]
    both = pa.table(result.project(", ".join(f"{each} AS c{at}" for at, each in enumerate(columns + texts))))
    rows = both.select(range(len(columns)))
    for (at, text_type), spare in zip(spares.items(), both.columns[len(columns) :], strict=True):
        if not _fits(rows[at], spare, text_type):
            rows = rows.set_column(at, "text", spare)
    fields = [field.with_name(name) for field, name in zip(rows.schema, result.columns, strict=True)]
    return pa.Table.from_arrays(rows.columns, schema=pa.schema(fields))


def query_rows(connection: duckdb.DuckDBPyConnection, query: str) -> pa.Table | None:
    """None for a statement without a result. The session stays in UTC, unless the query sets a zone."""
    leave_the_locale(connection)
    result = connection.sql(query)
    if result is None:
        return None
    rows = _as_arrow(result)
    is_a_status = (
        rows.column_names in _STATUSES
        and connection.extract_statements(query)[-1].type != duckdb.StatementType.SELECT
    )
    return None if is_a_status else rows
