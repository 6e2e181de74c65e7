"""The macros `translit_link` and `translit_dedupe`, and where they live."""

from contextlib import suppress
from string import Template

import duckdb

from translit_er.engines.quoting import quoted
from translit_er.sources import SQL

NATIVE, IN_PYTHON = "_translit_", "_translit_python_"
# In memory, since nothing may be written to the user's file.
_CATALOG = "translit_jobs"


def _script(**words: str) -> str:
    template = (SQL / "duckdb" / "jobs.sql").read_text(encoding="utf-8")
    # A template's $$ stands for one dollar sign.
    return Template(template.replace("$$", "$$$$")).safe_substitute(words)


def for_any_client() -> str:
    """What an installed extension runs when it is loaded. It cannot reach the connection that loads it."""
    macros = _script(kind="", home=_CATALOG, by_names=NATIVE, by_evidence=NATIVE, to_warn=NATIVE)
    return f"ATTACH ':memory:' AS {_CATALOG} (READ_WRITE);\n{macros}"


def _execute_unnoticed(connection: duckdb.DuckDBPyConnection, script: str) -> None:
    """A statement would end the caller's last result, so the rows that it has left are offered again."""
    description, rows = connection.description, []
    try:
        rows = connection.fetchall() if description else []
    except duckdb.InvalidInputException as error:
        if not any(cause in str(error) for cause in ("closed", "No open result")):
            raise
    connection.execute(script).fetchall()
    if rows:
        columns = (f"unnest(?::{kind}[]) AS {quoted(heading)}" for heading, kind, *_ in description)
        connection.execute(f"SELECT {', '.join(columns)}", list(map(list, zip(*rows, strict=True))))


def create(connection: duckdb.DuckDBPyConnection, is_native: bool) -> None:
    """As temporary ones, which only this connection has."""
    script = _script(
        kind="TEMP",
        home="temp.main",
        by_names=NATIVE if is_native else IN_PYTHON,
        by_evidence=IN_PYTHON,
        to_warn=IN_PYTHON,
    )
    # A transaction that has failed takes no statement.
    with suppress(duckdb.TransactionException):
        _execute_unnoticed(connection, script)
