"""Records with evidence: beside Splink, at ten times the rows, and night by night.

python -m benchmarks.records DATA
"""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pyarrow as pa

import translit_er as te
from translit_er.io.read import read_table

TASKS = "historical", "febrl", "worldwide"
_NIGHTS = 30


def table_of(data: Path, task: str) -> pa.Table:
    return read_table(data / "dev" / "records" / task / "names.csv")


def columns_of(table: pa.Table) -> dict[str, Any]:
    name = [each for each in table.column_names if each in ("name", "given", "family")]
    return {"name": name, "evidence": [each for each in table.column_names if each not in name]}


def at_once(table: pa.Table) -> pa.Table:
    return te.Resolver().dedupe(table, **columns_of(table)).select(["person_id"])


def by_night(table: pa.Table) -> pa.Table:
    order = np.random.default_rng(0).permutation(len(table))
    with TemporaryDirectory() as folder, te.PersonStore(Path(folder) / "persons.duckdb") as store:
        for rows in np.array_split(order, _NIGHTS):
            store.ingest(table.take(rows).append_column("row", pa.array(rows)), id="row", **columns_of(table))
        return store.export().sort_by("row").select(["person_id"])
