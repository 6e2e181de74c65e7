import os
import shutil
import sys
import sysconfig
from pathlib import Path

import duckdb
import pytest

import translit_er as te
from tests.engines.duckdb.support import OFFLINE, is_native
from translit_er.kernel.container import joint_table
from translit_er.kernel.model import model_from_sections, sections_of, shipped_model


@pytest.fixture(params=["extension", "udf"])
def connect(request):
    """Opens databases on one route, and closes them afterwards."""
    opened = []

    def connect_on_route(database=":memory:", *, read_only=False, model=None):
        if request.param == "extension":
            opened.append(te.duckdb.connect(database, read_only=read_only, config=OFFLINE, model=model))
        else:
            opened.append(duckdb.connect(database, read_only, OFFLINE))
            te.duckdb.register(opened[-1], model=model)
        assert is_native(opened[-1]) == (request.param == "extension")
        return opened[-1]

    yield connect_on_route
    for connection in opened:
        connection.close()


@pytest.fixture
def con(connect):
    return connect()


@pytest.fixture(scope="session")
def other_model():
    """Exists only in memory, and has lost its learned spellings."""
    sections = sections_of(shipped_model())
    learned = {key for key in sections if key[0] == b"JOIN"} - {joint_table(0, 0)}
    model = model_from_sections({key: body for key, body in sections.items() if key not in learned})
    assert te.sim("Горбачёв", "Gorbachev", model=model) != te.sim("Горбачёв", "Gorbachev")
    return model


@pytest.fixture
def shell(tmp_path, monkeypatch):
    """The shell from duckdb-cli, first on PATH, with an empty home."""
    # `pip install --target` puts it in bin.
    folders = [*(str(Path(entry, "bin")) for entry in sys.path if entry), sysconfig.get_path("scripts")]
    found = shutil.which("duckdb", path=os.pathsep.join(folders))
    assert found, "the tests need the package duckdb-cli"
    home = tmp_path / "it's home"
    home.mkdir()
    monkeypatch.setenv("HOME", str(home))
    monkeypatch.setenv("PATH", os.pathsep.join([str(Path(found).parent), folders[-1], os.defpath]))
    return found
