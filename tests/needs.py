"""Programs that the tests need from the machine. Without one a test is skipped, but never in CI."""

import os
from typing import NoReturn

import pytest

from tests.engines.postgres.server import installations
from translit_er.engines.postgres import Installation


def missing(reason: str) -> NoReturn:
    if os.environ.get("CI") == "true":
        pytest.fail(reason)
    pytest.skip(reason)


def postgres(version: int | None = None, *, headers: bool = False) -> Installation:
    """That version, or else the oldest."""
    found = [each for each in installations() if version in (None, each.version)]
    if not found:
        missing("needs a PostgreSQL server whose `pg_config` is on the path")
    if headers and not (found[0].headers / "postgres.h").is_file():
        missing(f"needs PostgreSQL's headers, which are Debian's postgresql-server-dev-{found[0].version}")
    return found[0]
