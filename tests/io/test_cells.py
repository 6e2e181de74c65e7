"""A sheet's cells are read as Excel shows them."""

import io
import zipfile
from datetime import date, datetime, time, timedelta

import pyarrow as pa
import pytest
import xlsxwriter
from hypothesis import example, given
from hypothesis import strategies as st

from tests.io.support import as_bytes, read, workbook
from translit_er.io.layout import Layout
from translit_er.io.sheet import write_sheet
from translit_er.io.workbook import read_workbook

DAY = date(1931, 3, 2)
DATE_FORMATS = [14, *range(27, 32), *range(34, 37), *range(50, 59), *range(71, 75), 77, 81]


def edited(content, *replacements):
    old, result = zipfile.ZipFile(io.BytesIO(content)), io.BytesIO()
    with old, zipfile.ZipFile(result, "w") as new:
        for part in old.namelist():
            xml = old.read(part).decode()
            for before, after in replacements:
                xml = xml.replace(before, after)
            new.writestr(part, xml)
    return result.getvalue()


def saved_by_excel(values, format_id=0, **options):
    """XlsxWriter's files are Excel's, with shared strings, but for one setting."""
    with xlsxwriter.Workbook(content := io.BytesIO(), {"in_memory": True, **options}) as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["name", *["Anna Berg"] * len(values)])
        sheet.write_column(0, 1, ["it", *values], book.add_format({"num_format": 14}))
    return edited(content.getvalue(), (' fullCalcOnLoad="1"', ""), ('FmtId="14"', f'FmtId="{format_id}"'))


def shown(content):
    return read_workbook(content, "it", Layout(header_row=1)).table["it"].to_pylist()


@pytest.mark.parametrize(
    ("formats", "number", "value"),
    [
        (DATE_FORMATS, 11384, DAY),
        ([22, 77], 11384.5, datetime(1931, 3, 2, 12)),
        ([20, *range(32, 36), 52, 53, 55, 56, 75, 76, 78, 80], 0.5, time(12)),
        ([46, 79], 1.5, timedelta(hours=36)),
        ([0, 37, 49, 59, 70], 11384, 11384),
        ([14, 27], 10**9, 10**9),
    ],
)
def test_a_built_in_format_of_any_locale_tells_what_a_number_is(formats, number, value):
    assert {each: shown(saved_by_excel([number], each)) for each in formats} == {
        each: [value] for each in formats
    }


def test_the_first_days_of_both_calendars():
    days = [date(1903, 12, 31), date(1904, 1, 1), date(1904, 1, 2), date(1904, 3, 1), DAY]
    assert shown(saved_by_excel([-1, 0, 1, 60, 9922], 14, date_1904=True)) == days
    assert shown(saved_by_excel([0.5], 22, date_1904=True)) == [datetime(1904, 1, 1, 12)]
    assert shown(saved_by_excel([0.5], 20, date_1904=True)) == [time(12)]
    days = ["1900-01-00", "1900-01-01", "1900-02-28", "1900-02-29", "1900-03-01"]
    assert shown(saved_by_excel([0, 1, 59, 60, 61], 14)) == days


def test_xlsxwriter_counts_the_days_of_1904_as_excel_does():
    days = [date(1867, 11, 7), date(1904, 1, 1), DAY]
    with xlsxwriter.Workbook(
        content := io.BytesIO(), {"date_1904": True, "default_date_format": "d/m/y"}
    ) as book:
        book.add_worksheet().write_column(0, 0, ["it", *days])
    assert shown(content.getvalue()) == days


def test_strict_open_xml_is_read():
    usual, strict = "http://schemas.openxmlformats.org/", "http://purl.oclc.org/ooxml/"
    content = edited(
        saved_by_excel([11384, 11385], 22),
        (f"{usual}spreadsheetml/2006/main", f"{strict}spreadsheetml/main"),
        (f"{usual}officeDocument/2006/relationships", f"{strict}officeDocument/relationships"),
        ("<workbook ", '<workbook conformance="strict" '),
        ("<workbookPr ", '<workbookPr dateCompatibility="0" '),
        ("><v>11384<", ' t="d"><v>1931-03-02<'),
        ("><v>11385<", ' t="d"><v>1931-03-03T09:29:59.99999979045242400<'),
    )
    assert shown(content) == [datetime(1931, 3, 2), datetime(1931, 3, 3, 9, 30)]


@pytest.mark.parametrize(
    ("saved_as", "text"),
    [
        ("Anna_x0020_Berg", "Anna Berg"),
        ("_x00c5_se_xD840__xDC00_", "Åse𠀀"),
        ("_x005F_x0020_", "_x0020_"),
        ("ax005F_ _X0041_ _x41_", "ax005F_ _X0041_ _x41_"),
        ("_xD840_", "\ufffd"),
    ],
)
def test_escapes_are_decoded_once(saved_as, text):
    for content in saved_by_excel(["HERE"]), as_bytes(workbook(a=[["it"], ["HERE"]])):
        assert shown(edited(content, ("HERE", saved_as))) == [text]


@given(st.lists(st.sampled_from(["_", "x0020", "x005F", "\x01", "\r", "a"])).map("".join))
@example("_x0020\x01")
def test_text_that_looks_like_an_escape_comes_back(text):
    write_sheet(pa.table({"it": [f"a{text}"]}), content := io.BytesIO())
    assert shown(content.getvalue()) == [f"a{text}"]


def test_an_error_is_no_name_and_no_value(run, saved):
    rows = [["name", "born"], ["#N/A", 1], ["#N/A", 2], ["Anna Berg", "#REF!"], ["Anna Berg", 1931]]
    saved(as_bytes(workbook(a=rows)), "a.xlsx")
    result = run("dedupe", "a.xlsx", "--must-agree", "born")
    assert result.stderr.startswith(
        "warning: row 2 of a.xlsx and 1 more: a spreadsheet's error, such as #N/A"
    )
    names, born, persons, *_ = zip(*(line.split(",") for line in result.stdout.splitlines()[1:]), strict=True)
    assert (names[:2], born[2]) == (("", ""), "#REF!")
    assert len(set(persons)) == 3 and persons[2] == persons[3]


def test_an_error_that_was_saved_as_csv_is_no_name_either(saved):
    found, (_,) = read(saved("name\n#DIV/0!\n#ИМЯ?\n#NV\nNA\n#Anna\n"))
    assert found.names().to_pylist() == ["", "", "", "NA", "#Anna"]
