"""Tells a DuckDB file from a PostgreSQL URL, and never repeats what might hold a password."""

import os
import re

from translit_er.errors import InputError
from translit_er.files import StrPath
from translit_er.store.backend import Backend

# PostgreSQL would cut a longer name short, so that two stores could meet.
_LONGEST_SCHEMA = 63

# Another URL, one in quotes or without its scheme, or libpq's keywords. A drive's letter is no user.
_LIKE_A_SERVER = re.compile(
    r"^\W*[\w+.:-]{2,}:/|://|^(?![a-z]:[/\\])/{0,2}[^/:]*:.*@|\b(password|dbname|host)\s*=", re.IGNORECASE
)


def is_a_server(location: str) -> bool:
    return location.startswith(("postgresql://", "postgres://"))


def checked_location(location: StrPath, what: str) -> str:
    text = os.fspath(location)
    if not text or re.search("[\0\ud800-\udfff]", text):
        raise InputError(f"the {what}'s location is empty, or is not valid UTF-8 text")
    if not is_a_server(text) and _LIKE_A_SERVER.search(text):
        raise InputError(f"a {what} is the path of a DuckDB file, or a URL that starts with postgresql://")
    return text


def backend_for(location: StrPath, schema: str) -> Backend:
    if not schema.isprintable() or not 0 < len(schema.encode()) <= _LONGEST_SCHEMA:
        raise InputError(
            f"a schema's name must be printable and 1 to {_LONGEST_SCHEMA} bytes long, not {schema!r}"
        )
    # Each driver is slow to import, and a run needs only one.
    if is_a_server(text := checked_location(location, "store")):
        from translit_er.store.postgres_backend import PostgresBackend

        return PostgresBackend(text, schema)
    from translit_er.store.duckdb_backend import DuckDBBackend

    return DuckDBBackend(text, schema)
