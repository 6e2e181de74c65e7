"""Reads the training data."""

from pathlib import Path

import pyarrow as pa

from translit_er.io.read import read_table


def read_columns(path: Path, *columns: str) -> list[pa.Array]:
    table = read_table(path)
    return [table[column].cast(pa.large_string()).combine_chunks() for column in columns]
