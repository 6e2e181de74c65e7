"""The guide's Splink model on dev/records/worldwide, and the same model on romanised names."""

import contextlib
import logging
import re
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import click
import pyarrow as pa
from anyascii import anyascii

from benchmarks.data import data_argument, judge_dedupe
from translit_er.io.read import read_table
from translit_er.io.write import write_table

_GUIDE = Path(__file__).parent.parent / "docs" / "guide" / "splink.md"
_TASK = "records/worldwide"
_THRESHOLD = "threshold = 0.8"
# Splink's own means in place of ours: each word of a name as a key, and Jaro-Winkler.
_WITHOUT_US = {
    "TRY(translit_keys(name))": "string_split(name, ' ')",
    "TRY(translit_sim(name_l, name_r))": "jaro_winkler_similarity(name_l, name_r)",
    "(0.99, 0.8, 0.2)": "(0.92, 0.88, 0.7)",
    "TRY(translit_match(l.name, r.name))": "jaro_winkler_similarity(l.name, r.name) >= 0.88",
}


def _measure(data: Path, way: str, script: str) -> None:
    assert _THRESHOLD in script
    for threshold in (0.5, 0.8, 0.9):
        names: dict[str, Any] = {}
        exec(script.replace(_THRESHOLD, f"threshold = {threshold}"), names)
        persons = pa.table(names["persons"].order("unique_id").select("cluster_id AS person_id"))
        scores = judge_dedupe(data, persons, _TASK)["pairwise"]
        print(f"{way:18}at {threshold}  " + "precision {:.3f}  recall {:.3f}  F1 {:.3f}".format(*scores))


@click.command(help=__doc__)
@data_argument
def main(data: Path) -> None:
    logging.disable(logging.WARNING)
    data, [script] = data.resolve(), re.findall(r"```python\n(.*?)```", _GUIDE.read_text("utf-8"), re.DOTALL)
    with TemporaryDirectory() as folder, contextlib.chdir(folder):
        shutil.copyfile(data / "dev" / _TASK / "names.csv", file := Path("people.csv"))
        _measure(data, "with translit_er", script)
        table = read_table(file)
        romanised = [anyascii(name).lower() for name in table["name"].to_pylist()]
        write_table(table.set_column(0, "name", pa.array(romanised)), file)
        for ours, theirs in _WITHOUT_US.items():
            assert ours in script
            script = script.replace(ours, theirs)
        _measure(data, "romanised", script)


if __name__ == "__main__":
    main()
