"""The SQL functions in DuckDB: from the native extension where it may load, or else as Arrow UDFs."""

import os
import threading
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import duckdb

from translit_er.engines.duckdb import extension
from translit_er.errors import InputError
from translit_er.files import StrPath
from translit_er.kernel.identity import identity
from translit_er.kernel.model import Model, ModelChoice, chosen_model

__all__ = ["connect", "register"]

_UNSIGNED = "allow_unsigned_extensions"

# Connections in several threads can share a database, and a model is lent to one LOAD at a time.
_setup = threading.RLock()


def _model_in_use(cursor: duckdb.DuckDBPyConnection) -> str | None:
    try:
        return str(cursor.execute("SELECT system.main.translit_model()").fetchall()[0][0])
    except duckdb.CatalogException:
        return None


def _add_functions(connection: duckdb.DuckDBPyConnection, model: Model) -> None:
    # A cursor leaves the caller's transaction and pending rows alone.
    with _setup, connection.cursor() as cursor:
        in_use = _model_in_use(cursor)
        if in_use is None and not extension.load(cursor, model):
            # Only this route needs Arrow, which is slow to import.
            from translit_er.engines.duckdb import udfs

            udfs.create(connection, model)
        elif in_use not in (None, identity(model)):
            raise InputError(
                "this database already has the translit_ functions, with another model."
                " Pass that model, or close all of the database's connections first."
            )


def register(connection: duckdb.DuckDBPyConnection, *, model: ModelChoice = None) -> None:
    """Adds the translit_ functions to the connection's database, until that closes.

    Nothing is written to its file. A second call with the same model does nothing.
    """
    if not isinstance(connection, duckdb.DuckDBPyConnection):
        raise InputError(f"expected a DuckDB connection, not {type(connection).__name__}")
    _add_functions(connection, chosen_model(model))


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
    with _setup:
        connection, opened_up = _open(path, read_only, dict(config or {}))
        try:
            _add_functions(connection, chosen)
            if opened_up and extension.is_on(connection, _UNSIGNED):
                connection.execute(f"SET {_UNSIGNED} = false")
        except BaseException:
            connection.close()
            raise
    return connection
