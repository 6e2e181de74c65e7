"""What the shipped models are built from."""

from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa

from translit_er.io.read import read_table

# A model's record lists these, so a build reads every file through this module.
files_read: set[Path] = set()


@dataclass(frozen=True)
class Sources:
    """The folders of the training data and of Unicode's tables, and the seed."""

    data: Path
    unicode: Path
    seed: int


def read_file(path: Path) -> pa.Table:
    files_read.add(path)
    return read_table(path)


def read_columns(path: Path, *columns: str) -> list[pa.Array]:
    table = read_file(path)
    return [table[column].cast(pa.large_string()).combine_chunks() for column in columns]
