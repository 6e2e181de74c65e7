"""Gets the rows to ingest from wherever they are."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

import pyarrow as pa

from translit_er.columns.arrow import as_table
from translit_er.engines.quoting import quoted
from translit_er.errors import InputError
from translit_er.store.backend import Backend


def check_text(text: object) -> None:
    if not isinstance(text, str) or not text.strip() or re.search("[\0\ud800-\udfff]", text):
        raise InputError("the table's name or the query is empty, or is not valid UTF-8 text")


def table_query(table: str, read: Callable[[str], pa.Table], place: str, reads_files_as_tables: bool) -> str:
    """The name is taken whole if a table has it, and else as schema.table."""
    if "." not in table:
        return f"SELECT * FROM {quoted(table)}"
    names = read("SELECT table_name::text AS name FROM information_schema.tables")["name"].to_pylist()
    parts = [table] if table in names else table.split(".", 1)
    if reads_files_as_tables and parts[-1].lower() not in map(str.lower, names):
        raise InputError(f'{place} has no table "{table}"')
    return f"SELECT * FROM {quoted(*parts)}"


def source_rows(backend: Backend, rows: Any, table: str | None, query: str | None, wait: float) -> pa.Table:
    if sum(each is not None for each in (rows, table, query)) != 1:
        raise InputError("ingest needs exactly one of these: rows, a table's name, a query")
    if rows is not None:
        return as_table(rows)
    check_text(text := table or query or "")
    read = partial(backend.read_query, wait=wait)
    return read(query or table_query(text, read, backend.place, backend.reads_files_as_tables))
