"""docs/guide/splink.md does what it says."""

import datetime
import random

import pyarrow as pa
import pytest

import translit_er as te
from tests.invented import latin, persons
from tests.pages import blocks
from tests.records import f1
from translit_er.io.write import write_table


@pytest.mark.filterwarnings("ignore::DeprecationWarning:splink")
def test_splink_joins_names_across_scripts_also_where_their_dates_differ(tmp_path, monkeypatch):
    draw, rows = random.Random(0), [("a" * 513, "1950-01-01", "DE"), (None, None, None)]
    for name in map(latin, persons(300, seed=0)):
        born = datetime.date(1930, 1, 1) + datetime.timedelta(draw.randrange(25_000))
        mistyped = born + datetime.timedelta(draw.random() < 0.3)
        country = f"C{draw.randrange(20)}"
        rows += [
            (name, str(born), country),
            (te.transliterate(name, to="ru")[0].text, str(mistyped), country),
        ]
    write_table(
        pa.table(list(map(list, zip(*rows, strict=True))), ["name", "born", "country"]),
        tmp_path / "people.csv",
    )
    monkeypatch.chdir(tmp_path)
    exec(*blocks("docs/guide/splink.md", "python"), names := {})
    found = pa.table(names["persons"].order("unique_id").select("cluster_id AS person_id"))
    assert f1(found, [-2, -1, *(row // 2 for row in range(600))]) > 0.95
