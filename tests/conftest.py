import os
import subprocess
import sys

import pyarrow as pa
import pytest

import translit_er as te
from tests import needs
from tests.engines.postgres.server import running_server
from tests.invented import glagolitic, latin, persons


@pytest.fixture
def run(tmp_path):
    """Runs the command line in an empty folder."""

    def run_command(*arguments, **options):
        command = [sys.executable, "-m", "translit_er", *map(os.fspath, arguments)]
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
        return subprocess.run(command, cwd=tmp_path, encoding="utf-8", check=False, **options)

    return run_command


@pytest.fixture(scope="session")
def own_model():
    """Knows Glagolitic, which the shipped model does not."""
    taught = persons(300, seed=0)
    return te.train(pa.table({"a": list(map(latin, taught)), "b": list(map(glagolitic, taught))}))


@pytest.fixture(scope="session")
def plain_server():
    """PostgreSQL without the extension."""
    with running_server(needs.postgres().pg_config) as server:
        yield server
