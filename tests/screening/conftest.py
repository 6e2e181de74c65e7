import pyarrow as pa
import pytest

import translit_er as te
from tests.screening.support import ROWS


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def watchlist():
    return te.Watchlist(pa.Table.from_pylist(ROWS), id="id", evidence=["born"])
