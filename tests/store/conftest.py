"""Every test that takes `db` or `store` runs on a DuckDB file and on a PostgreSQL server."""

import pytest

import translit_er as te
from tests.store.support import Database


@pytest.fixture
def new_postgres(plain_server):
    """As a managed service gives it: a database that an ordinary role owns."""

    def create():
        name = plain_server.create_database()
        with plain_server.connect() as connection:
            connection.execute(f"CREATE ROLE {name} LOGIN; ALTER DATABASE {name} OWNER TO {name}")
        return Database(plain_server.url(name, name))

    return create


@pytest.fixture(params=["duckdb", "postgres"])
def new_db(request, tmp_path):
    if request.param == "postgres":
        return request.getfixturevalue("new_postgres")
    paths = (tmp_path / f"persons {number}.duckdb" for number in range(1000))
    return lambda: Database(str(next(paths)))


@pytest.fixture
def db(new_db):
    return new_db()


@pytest.fixture
def store(db):
    with te.PersonStore(db.location) as opened:
        yield opened
