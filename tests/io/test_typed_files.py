import io
import json
import re
import zipfile
from datetime import date, datetime

import polars
import pyarrow as pa
import pytest

from tests.io.support import as_bytes, read, with_sheet_xml, workbook
from translit_er import InputError
from translit_er.io.write import write_table

PEOPLE = [["id", "Name"], [1, "Anna Berg"]]


def test_json_lines_come_out_as_they_went_in(saved, tmp_path):
    lines = [
        '{"name":"Null","id":"007","n":1,"x":0.5,"ok":true,"big":123456789012345678901,"mixed":"1950","more":{"a":[1.10]}}',
        '{"name":"Анна","id":null,"n":null,"x":2.0,"ok":null,"big":1,"mixed":1950,"more":{"b":"\\n"}}',
    ]
    found, _ = read(saved("\ufeff" + "\r\n\r\n".join(lines), "people"))
    write_table(found.table, tmp_path / "out.jsonl")
    assert (tmp_path / "out.jsonl").read_text(encoding="utf-8").splitlines() == lines
    write_table(found.table.select(["mixed", "big"]), tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_text() == "mixed,big\n1950,123456789012345678901\n1950,1\n"


def test_json_objects_may_differ_in_their_keys(saved):
    found, _ = read(saved('{"name":"A"}\n{"born":NaN}\n{"born":1950,"name":"B"}\n{}\n', "people.jsonl"))
    assert found.table.to_pydict() == {"name": ["A", None, "B", None], "born": [None, None, 1950, None]}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"name":"A"}\n{"name":', "line 2, is not valid JSON Lines"),
        (json.dumps([{"name": "A"}]), "is a JSON array"),
        ('{"name":"A"}\n7', "line 2, is not JSON Lines"),
        ('{"name":{"first":"A","last":"B"}}', "holds JSON objects"),
        ('{"name":"A","name":"B"}', "a key occurs twice"),
        ('{"name":"\\ud800"}', "half of a surrogate pair"),
        ('{"name":"A","x":' + "[" * 100_000 + "]" * 100_000 + "}", "nested too deeply"),
    ],
    ids=range(7),
)
def test_bad_json_is_refused(saved, content, cause):
    with pytest.raises(InputError, match=cause):
        read(saved(content, "people.txt"))


def test_a_sheet_gives_what_it_shows(saved):
    book = workbook(
        people=[
            ["Watch list"],
            [],
            [None, "id", " Name", "born", "seen", "year", "amount", "mixed"],
            [
                None,
                7,
                "Null",
                datetime(1931, 3, 2),
                datetime(2024, 1, 31, 9, 30),
                1931.0,
                1.5,
                date(1867, 11, 7),
            ],
            [],
            [None, 12, "Anna_x000D_", None, datetime(2024, 2, 1), 1950, 2, 1867, "a note"],
        ]
    )
    book["people"]["B4"].number_format = book["people"]["B6"].number_format = "000"
    found, warned = read(saved(as_bytes(book), "people.xlsx"))
    assert found.table.to_pydict() == {
        "id": ["007", "012"],
        "Name": ["Null", "Anna\r"],
        "born": [date(1931, 3, 2), None],
        "seen": [datetime(2024, 1, 31, 9, 30), datetime(2024, 2, 1)],
        "year": [1931, 1950],
        "amount": [1.5, 2],
        "mixed": ["1867-11-07", "1867"],
        "": ["", "a note"],
    }
    assert found.table["year"].type == pa.int64()
    assert len(warned) == 1


@pytest.mark.parametrize(
    ("mask", "number", "shown"),
    [
        (r"000\-00\-0000", 12345678, "012-34-5678"),
        ('"C"0000', 7, "C0007"),
        ("00 00", 123456, "1234 56"),
        ("0.00", 7, 7),
    ],
)
def test_a_code_is_read_as_it_is_shown(saved, mask, number, shown):
    book = workbook(a=[["name", "code"], ["Anna Berg", number]])
    book["a"]["B2"].number_format = mask
    assert read(saved(as_bytes(book)))[0].table["code"].to_pylist() == [shown]


def test_dates_before_1900_are_right_whichever_program_wrote_them(saved, tmp_path):
    days = [date(1867, 11, 7), date(1899, 12, 30), date(1899, 12, 31), date(1900, 1, 1), date(1931, 3, 2)]
    polars.DataFrame({"name": "Anna Berg", "born": days}).write_excel(tmp_path / "polars.xlsx")
    assert read(tmp_path / "polars.xlsx")[0].table["born"].to_pylist() == days
    other = workbook(a=[["name", "born"], ["Anna Berg", days[0]]])
    assert read(saved(as_bytes(other)))[0].table["born"].to_pylist() == days[:1]


def test_a_wrong_size_loses_no_row(saved):
    content = with_sheet_xml(
        as_bytes(workbook(a=PEOPLE)), lambda xml: xml.replace(b'ref="A1:B2"', b'ref="A1"')
    )
    assert read(saved(content))[0].names().to_pylist() == ["Anna Berg"]


def test_the_sheet_with_names_is_found_and_two_are_a_question(saved):
    book = workbook(notes=[["Read me"]], empty=[], people=PEOPLE, old=[["name"], ["Olaf Vik"]])
    with pytest.raises(InputError, match=re.escape("several sheets: people, old. Choose one with --sheet.")):
        read(saved(as_bytes(book)))
    assert read(saved(as_bytes(book)), sheet="Old")[0].names().to_pylist() == ["Olaf Vik"]
    with pytest.raises(InputError, match='no sheet "new"'):
        read(saved(as_bytes(book)), sheet="new")
    book["old"].sheet_state = "hidden"
    found, (warned,) = read(saved(as_bytes(book)))
    assert found.names().to_pylist() == ["Anna Berg"]
    assert 'read the sheet "people"' in warned


def test_formulas_that_were_never_computed_get_a_warning(saved, tmp_path):
    polars.DataFrame({"name": ["Anna"]}).write_excel(tmp_path / "polars.xlsx", formulas={"two": "=1+1"})
    for path in tmp_path / "polars.xlsx", saved(as_bytes(workbook(a=[["id", "name"], [1, '="Anna"']]))):
        _, (warned,) = read(path)
        assert "formulas without results" in warned


def test_a_damaged_workbook_or_another_archive_is_refused(saved):
    whole = as_bytes(workbook(a=PEOPLE))
    for content in (whole[:-100], with_sheet_xml(whole, lambda xml: xml[:-150])):
        with pytest.raises(InputError, match=r"as an \.xlsx workbook"):
            read(saved(content))
    with zipfile.ZipFile(other := io.BytesIO(), "w") as archive:
        archive.writestr("people.csv", "name\nAnna\n")
    with pytest.raises(InputError, match="zip archive"):
        read(saved(other.getvalue()))
