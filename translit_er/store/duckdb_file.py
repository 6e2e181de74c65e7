"""A DuckDB database as a file: how it is created, found among the open files, and rewritten."""

import fcntl
import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import duckdb

from translit_er.engines.quoting import quoted

# Left to itself, DuckDB 2 writes files that no earlier version opens.
_STORAGE_VERSION = "v1.0.0"

_NEW_FILE_SUFFIX = ".part"


def literal(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def _sync(folder: Path) -> None:
    """So that a power cut cannot take back a file's new name, and with it the runs written since."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def create(path: Path) -> None:
    """Under another name first: DuckDB cannot open a file whose creation was cut short."""
    draft = path.with_name(f".{os.urandom(4).hex()}{_NEW_FILE_SUFFIX}")
    try:
        duckdb.connect(draft, config={"storage_compatibility_version": _STORAGE_VERSION}).close()
        try:
            path.hardlink_to(draft)
        except OSError:
            # Another run was first, or the file system has no hard links.
            if not path.exists():
                draft.rename(path)
    finally:
        draft.unlink(missing_ok=True)
    _sync(path.parent)


def _open_for_writing(path: Path) -> int | None:
    """The descriptor by which this process has the file open for writing, if any."""
    with suppress(OSError):
        wanted = path.stat()
        for descriptor in (int(each.name) for each in Path("/dev/fd").iterdir()):
            with suppress(OSError):
                is_the_file = os.path.samestat(os.fstat(descriptor), wanted)
                if is_the_file and fcntl.fcntl(descriptor, fcntl.F_GETFL) & os.O_ACCMODE == os.O_RDWR:
                    return descriptor
    return None


def name_to_open(path: Path, aliases: Sequence[str]) -> str | None:
    """One of the file's names, or None if this process writes to it under yet another.

    DuckDB shares an open database between connections by its name, and 1.4 follows no link for that. Under
    a second name it opens a second database on the one file, and each overwrites the other's commits.
    """
    if (descriptor := _open_for_writing(path)) is None:
        # After a crash, commits wait in a log beside the name that was in use.
        return next((name for name in aliases if Path(f"{name}.wal").exists()), str(path))
    for name in (*aliases, str(path)):
        try:
            duckdb.connect(name, read_only=True).close()
        except duckdb.ConnectionException:
            # It has a database of this name open, and not read-only.
            return name
        except duckdb.Error:
            pass
        # To close any descriptor of a file is to give up the process's lock on it.
        with suppress(OSError):
            fcntl.lockf(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    return None


def _attach_like(connection: duckdb.DuckDBPyConnection, path: Path, alias: str) -> None:
    """Attaches a new file with the storage version and block size of the connection's own."""
    ((version, block_size),) = connection.execute(
        "SELECT rtrim(tags['storage_version'], '+'), block_size FROM duckdb_databases()"
        " JOIN pragma_database_size() USING (database_name) WHERE database_name = current_database()"
    ).fetchall()
    options = f"STORAGE_VERSION {literal(version)}, BLOCK_SIZE {block_size:d}"
    connection.execute(f"ATTACH {literal(str(path))} AS {alias} ({options})")


def rewrite(connection: duckdb.DuckDBPyConnection, path: Path, schema: str, then: str) -> None:
    """Puts a copy of the database in its place, with `then` run on the copy's schema."""
    ((name,),) = connection.execute("SELECT current_database()").fetchall()
    draft, copy = path.with_name(f".{path.name[:100]}.scrub"), quoted(f"{name} copy")
    leftovers = [draft, draft.with_name(f"{draft.name}.wal")]
    # A crash in `create` can leave a second name, under which the old file would live on.
    for each in path.parent.glob(f".*{_NEW_FILE_SUFFIX}"):
        with suppress(OSError):
            if each.samefile(path):
                leftovers.append(each)
    try:
        for each in leftovers:
            each.unlink(missing_ok=True)
        connection.execute("CHECKPOINT")
        _attach_like(connection, draft, copy)
        old = path.stat()
        draft.chmod(old.st_mode)
        with suppress(PermissionError):
            os.chown(draft, old.st_uid, old.st_gid)
        connection.execute(f"COPY FROM DATABASE {quoted(name)} TO {copy}")
        connection.execute(f"USE {copy}.{quoted(schema)}; {then}; USE {quoted(name, 'main')}")
        connection.execute(f"CHECKPOINT {copy}; DETACH {copy}")
        draft.replace(path)
        _sync(path.parent)
    finally:
        for each in leftovers:
            each.unlink(missing_ok=True)
