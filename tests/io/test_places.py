"""A message about a row says where the user finds it."""

import pickle

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from tests.io.support import as_bytes, read, workbook
from translit_er import InputError
from translit_er.cli.inputs import naming_places
from translit_er.errors import AboutRows
from translit_er.io.places import Places

LONG = "a" * 513


@pytest.mark.parametrize(
    ("name", "content", "places"),
    [
        ("a.csv", "id,name\n1,A\n2,B\n", "lines 2 and 3"),
        ("a.csv", 'Export\n\nid,name\n1,"A\nA"\n\n,\nid,name\n2,B\n', "lines 4 and 9"),
        ("a.csv", "sep=;\r\nid;name\r\n1;A\r\n\r\n2;B", "lines 3 and 5"),
        ("a.tsv", "id\tname\r1\tA\r\r2\tB\r".encode("utf-16"), "lines 2 and 4"),
        ("a.txt", "Anna Berg\n\nOlaf Vik\n", "lines 1 and 3"),
        ("a.txt", "```text\nAnna Berg\nOlaf Vik\n```\n", "lines 2 and 3"),
        ("a.jsonl", '\n{"name":"A"}\n\n{"name":"B"}\n', "lines 2 and 4"),
        (
            "a.xlsx",
            as_bytes(workbook(a=[["Export"], [], ["id", "name"], [1, "A\nA"], [], [2, "B"]])),
            "rows 4 and 6",
        ),
    ],
    ids=range(8),
)
def test_a_row_is_found_where_an_editor_shows_it(saved, name, content, places):
    path = saved(content, name)
    assert read(path)[0].places.of([0, 1]) == f"{places} of {path}"


def test_rows_of_parquet_count_from_one(tmp_path):
    pq.write_table(pa.table({"name": ["A", "B"]}), path := tmp_path / "a.parquet")
    assert read(path)[0].places.of([1]) == f"row 2 of {path}"


def test_python_gets_the_tables_rows_and_a_command_the_files():
    error = InputError(AboutRows([0, 2], before="{", after=" have one id"))
    assert str(error) == str(pickle.loads(pickle.dumps(error))) == "{rows 0 and 2 have one id"
    with pytest.raises(InputError) as caught, naming_places(Places("a.csv", "line", [2, 3, 7])):
        raise error
    assert str(caught.value) == "{lines 2 and 7 of a.csv have one id"


def test_each_side_of_a_link_has_its_own_lines(run, saved):
    saved(f"name\n\nAnna Berg\n{LONG}\n", "a.csv"), saved(f"name\n{LONG}\nAnna Berg\n", "b.csv")
    left, right, _ = run("link", "a.csv", "b.csv").stderr.splitlines()
    assert left.endswith("unmatched: line 4 of a.csv") and right.endswith("unmatched: line 2 of b.csv")


@pytest.mark.parametrize("command", [["origin"], ["transliterate", "--to", "ru"]])
def test_a_long_name_is_placed_by_the_commands_that_rank(run, saved, command):
    saved(f"name\n\n{LONG}\n")
    assert "unmatched: line 3 of people.csv\n" in run(*command, "people.csv").stderr


def test_an_odd_label_is_placed(run, saved):
    saved("a,b,expect\nAnna,Анна,match\n\nOlaf,Анна,maybe\n")
    assert "error: line 4 of people.csv: the column" in run("evaluate", "people.csv").stderr


@pytest.mark.parametrize(
    ("born", "options", "said"),
    [
        ("02/03/1931", [], "error: line 4 of b.csv: the column"),
        ("03/14/1931\nAnna Berg,02/03/1931", ["--date-order", "dmy"], "error: line 4 of b.csv: the column"),
        ("unknown", [], "warning: line 4 of b.csv: the column"),
    ],
)
@pytest.mark.parametrize("command", [["dedupe"], ["link", "a.csv"]])
def test_a_date_that_cannot_be_used_is_placed(run, saved, command, born, options, said):
    saved("name,born\nAnna Berg,1931-03-02\n", "a.csv")
    saved(f"name,born\nAnna Berg,1931-03-02\n\nAnna Berg,{born}\n", "b.csv")
    assert run(*command, "b.csv", "--must-agree", "born", *options).stderr.startswith(said)
