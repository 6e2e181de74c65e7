"""Opens a session on a DuckDB file or a PostgreSQL URL."""

from contextlib import AbstractContextManager

from translit_er.database.session import Destination, Session
from translit_er.store import defaults
from translit_er.store.location import checked_location, is_a_server


def session_on(location: str, destination: Destination | None) -> AbstractContextManager[Session]:
    """It commits at its end, unless there was an error."""
    # Each driver is slow to import, and a run needs only one.
    if is_a_server(checked_location(location, "database")):
        from translit_er.database.postgres_session import postgres_session
        from translit_er.store.postgres_backend import PostgresBackend

        return postgres_session(PostgresBackend(location, None), defaults.WAIT, destination)
    from translit_er.database.duckdb_session import duckdb_session
    from translit_er.store.duckdb_backend import DuckDBBackend

    return duckdb_session(DuckDBBackend(location, defaults.SCHEMA), defaults.WAIT, destination)
