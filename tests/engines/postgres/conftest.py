import os
from contextlib import ExitStack, contextmanager
from functools import cache

import pytest

from tests import needs
from tests.engines.postgres.server import installations, running_server
from translit_er.engines.postgres import find, install

# With no server, the tests still run once, to say what they need.
VERSIONS = [each.version for each in installations()] or [None]


@contextmanager
def _with_the_extension(version):
    """Built with warnings as errors."""
    with running_server(needs.postgres(version, headers=True).pg_config) as running:
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("COPT", f"-Werror {os.environ.get('COPT', '')}")
            install(find(running.pg_config))
        yield running
        log = running.log.read_text(errors="replace")
    assert "terminated by signal" not in log, log[-20_000:]


@pytest.fixture(scope="session")
def servers():
    """All stay up. A worker changes the version in each file, and would otherwise build it anew."""
    with ExitStack() as stack:
        yield cache(lambda version: stack.enter_context(_with_the_extension(version)))


@pytest.fixture(scope="session", params=VERSIONS, ids="postgres{}".format)
def server(request, servers):
    return servers(request.param)


@pytest.fixture
def connect(server):
    """Opens connections that close with the test."""
    with ExitStack() as stack:
        yield lambda *arguments: stack.enter_context(server.connect(*arguments))


@pytest.fixture
def new_db(server, connect):
    """Connects to a new database that has the extension."""

    def create(encoding="UTF8"):
        connection = connect(server.create_database(encoding))
        connection.execute("CREATE EXTENSION translit_er")
        return connection

    return create


@pytest.fixture
def db(new_db):
    return new_db()


@pytest.fixture
def ordinary(db, connect):
    """The same database, as a role without privileges."""
    db.execute(f"CREATE ROLE {db.info.dbname} LOGIN")
    return connect(db.info.dbname, db.info.dbname)


@pytest.fixture
def model_file(server):
    """The server's model, put back after the test."""
    path = find(server.pg_config).extensions / "translit_er.model"
    (kept := path.with_suffix(".kept")).hardlink_to(path)
    yield path
    path.unlink(missing_ok=True)
    kept.rename(path)
