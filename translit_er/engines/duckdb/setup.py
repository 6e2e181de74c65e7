"""Adds the SQL functions to a database: from the native extension where it may load, or else as UDFs."""

import threading

import duckdb

from translit_er.engines.duckdb import extension, macros, udfs
from translit_er.errors import InputError
from translit_er.kernel.identity import identity
from translit_er.kernel.model import Model

# Connections in several threads can share a database, and a model is lent to one LOAD at a time.
one_at_a_time = threading.RLock()


def _model_in_use(cursor: duckdb.DuckDBPyConnection) -> str | None:
    try:
        return str(cursor.execute("SELECT system.main.translit_model()").fetchall()[0][0])
    except duckdb.CatalogException:
        return None


def add_scalar_functions(connection: duckdb.DuckDBPyConnection, model: Model) -> None:
    # A cursor leaves the caller's transaction and pending rows alone.
    with one_at_a_time, connection.cursor() as cursor:
        in_use = _model_in_use(cursor)
        if in_use is None and not extension.load(cursor, model):
            udfs.create(connection, udfs.scalars, model)
        elif in_use not in (None, identity(model)):
            raise InputError(
                "this database already has the translit_ functions, with another model."
                " Pass that model, or close all of the database's connections first."
            )


def _has(cursor: duckdb.DuckDBPyConnection, function: str) -> bool:
    """A call without arguments tells it much sooner than the list of all functions."""
    try:
        cursor.execute(f"SELECT system.main.{function}()")
    except duckdb.Error as error:
        return not isinstance(error, duckdb.CatalogException)
    return True


def add_all(connection: duckdb.DuckDBPyConnection, model: Model) -> None:
    with one_at_a_time, connection.cursor() as cursor:
        add_scalar_functions(connection, model)
        if not _has(cursor, f"{macros.IN_PYTHON}dedupe"):
            udfs.create(connection, udfs.jobs, model)
        macros.create(connection, is_native=_has(cursor, f"{macros.NATIVE}dedupe"))
