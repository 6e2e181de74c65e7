"""The SQL functions in DuckDB: from the native extension where it may load, or else as Arrow UDFs."""

import os
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import duckdb

from translit_er.engines.duckdb import extension, setup
from translit_er.errors import InputError
from translit_er.files import StrPath
from translit_er.kernel.model import ModelChoice, chosen_model

__all__ = ["connect", "register"]

_UNSIGNED = "allow_unsigned_extensions"


def register(connection: duckdb.DuckDBPyConnection, *, model: ModelChoice = None) -> None:
    """Adds the translit_ functions to the connection's database, until that closes.

    Nothing is written to its file. Only this connection gets `translit_link` and `translit_dedupe`, so
    call it again for a cursor that needs those.
    """
    if not isinstance(connection, duckdb.DuckDBPyConnection):
        raise InputError(f"expected a DuckDB connection, not {type(connection).__name__}")
    setup.add_all(connection, chosen_model(model))


def _open(database: str, read_only: bool, config: dict[str, Any]) -> tuple[duckdb.DuckDBPyConnection, bool]:
    """The connection, and whether it allows unsigned extensions only for our sake."""
    # The caller's own choice stands, and a locked setting could not be switched off again.
    if not {_UNSIGNED, "lock_configuration"} & {key.lower() for key in config}:
        # DuckDB refuses the setting for a database that is already open without it.
        with suppress(duckdb.ConnectionException, duckdb.InvalidInputException):
            return duckdb.connect(database, read_only, config | {_UNSIGNED: True}), True
    return duckdb.connect(database, read_only, config), False


def connect(
    database: StrPath = ":memory:",
    *,
    read_only: bool = False,
    config: Mapping[str, Any] | None = None,
    model: ModelChoice = None,
) -> duckdb.DuckDBPyConnection:
    """Like `duckdb.connect`, but the connection has the translit_ functions."""
    path, chosen = os.fspath(database), chosen_model(model)
    try:
        path.encode()
    except UnicodeEncodeError:
        raise InputError(f"DuckDB cannot open {path!a}: the path is not valid UTF-8") from None
    with setup.one_at_a_time:
        connection, opened_up = _open(path, read_only, dict(config or {}))
        try:
            setup.add_all(connection, chosen)
            if opened_up and extension.is_on(connection, _UNSIGNED):
                connection.execute(f"SET {_UNSIGNED} = false")
        except BaseException:
            connection.close()
            raise
    return connection
