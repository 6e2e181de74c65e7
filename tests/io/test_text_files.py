import csv
import gzip
import io
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.io.support import read
from translit_er import InputError
from translit_er.io.delimited import read_delimited
from translit_er.io.layout import Layout

HEADER = ["id", "name", "note"]
ROWS = [
    ["007", "Горбачёв, Михаил", 'said "no";\tthen\nleft'],
    ["008", "Na", "1,50"],
    ["009", "Null", ""],
    ["1e3", "Marie Curie", " NA"],
]


def text(rows=(HEADER, *ROWS), end="\n", **dialect):
    csv.writer(lines := io.StringIO(), lineterminator="\r\n", **dialect).writerows(rows)
    return lines.getvalue().replace("\r\n", end)


def cells(table):
    return [list(row) for row in zip(*(column.to_pylist() for column in table.columns), strict=True)]


@pytest.mark.parametrize("name", ["people.csv", "PEOPLE.TSV", "people.txt", "people"])
@pytest.mark.parametrize(
    "content",
    [
        text(),
        text(end="\r\n"),
        text(end="\r"),
        text().removesuffix("\n"),
        text(delimiter=";"),
        text(delimiter="\t"),
        text(delimiter="|"),
        text(quoting=csv.QUOTE_ALL),
        "sep=:\r\n" + text(delimiter=":"),
        '\ufeff"sep=;"\n' + text(delimiter=";"),
        text(delimiter="\t", end="\r\n").encode("utf-16"),
        gzip.compress(text().encode()),
        text([[], HEADER, ROWS[0], [], ["  "], *ROWS[1:], ["", "", ""], []]),
        text([[*row, ""] for row in (HEADER, *ROWS)]),
        text([HEADER, *([*row, ""] for row in ROWS)]),
        text(quoting=csv.QUOTE_ALL).replace('","', '", "'),
        text() + "\x1a",
    ],
    ids=range(17),
)
def test_a_dialect_gives_the_same_table_without_a_word(saved, name, content):
    found, warned = read(saved(content, name))
    assert (found.table.column_names, cells(found.table), warned) == (HEADER, ROWS, [])


@pytest.mark.parametrize(
    "above",
    [
        [["Watch list, spring"]],
        [["Watch list", "", ""], ["", "", ""]],
        [["Name", "Watch list"], ["Exported", "2024-01-31"], []],
        [["Who", "", "More"]],
    ],
)
@pytest.mark.parametrize("delimiter", ",;")
def test_a_title_is_skipped_with_a_warning(saved, above, delimiter):
    path = saved(text([*above, HEADER, *ROWS], delimiter=delimiter))
    found, warned = read(path)
    assert cells(found.table) == ROWS
    assert warned == [f"{path}: took row {len(above) + 1} as the header, and skipped what stands above it"]
    assert read(path, header_row=len(above) + 1) == (found, [])


@pytest.mark.parametrize("heading", ["Name", " NAME ", "name\u00a0", "\u200ename"])
def test_a_heading_is_found_in_another_case_and_with_stray_spaces(saved, heading):
    found, _ = read(saved(f"Date of Birth ,{heading}\n1931,Anna Berg\n"))
    assert found.names().to_pylist() == ["Anna Berg"]
    assert found.headings(["date_of_birth"], "--must-agree") == ["Date of Birth"]


@pytest.mark.parametrize(
    ("content", "name", "said"),
    [
        ('Berg, Anna\n\nOlaf "Ole" Vik\n', "names.txt", {}),
        ('"Berg, Anna"\r\n"Olaf ""Ole"" Vik"', "names", {}),
        ('Name\nBerg, Anna\nOlaf "Ole" Vik\n', "names.txt", {}),
        ('name\nBerg, Anna\n\nOlaf "Ole" Vik\n', "names.csv", {}),
        ('Berg, Anna\nOlaf "Ole" Vik\n', "names.csv", {"header_row": 0}),
        ('Berg, Anna\nOlaf "Ole" Vik\n', "names.csv", {"delimiter": ""}),
    ],
)
def test_one_name_a_line(saved, content, name, said):
    found, warned = read(saved(content, name), **said)
    assert (found.names().to_pylist(), warned) == (["Berg, Anna", 'Olaf "Ole" Vik'], [])


@pytest.mark.parametrize(
    "names", [["Berg, Anna", "Vik, Olaf"], ['"Ole" Vik', "Anna"], ['"Anna', 'Olaf"'], [*"ABCD", "Name", "E"]]
)
def test_no_line_of_a_list_is_lost(saved, names):
    assert read(saved("\n".join(names), "names.txt"))[0].names().to_pylist() == names


def test_the_empty_value_of_a_lone_column_is_a_row(saved):
    assert read(saved('name\nAnna\n""\nOlaf\n'))[0].names().to_pylist() == ["Anna", "", "Olaf"]


def test_tabs_need_no_quoting(saved):
    found, _ = read(saved('name\tid\n"Ole" Vik\t1\n"Anna\t2\n', "people.tsv"))
    assert cells(found.table) == [['"Ole" Vik', "1"], ['"Anna', "2"]]


def test_columns_without_a_header_go_by_their_numbers(saved):
    found, _ = read(saved(text(ROWS)), ["2"], header_row=0)
    assert (found.table.column_names, cells(found.table)) == (["1", "2", "3"], ROWS)


@pytest.mark.parametrize("spanning", ["Name", "Person"])
def test_a_header_in_two_rows_is_read_as_one(saved, spanning):
    path = saved(f"No,{spanning},,Born\n,First name,Last name,\n1,Anna,Berg,1950\n")
    found, warned = read(path)
    assert found.table.column_names == ["No", "First name", "Last name", "Born"]
    assert found.names().to_pylist() == ["Anna Berg"]
    assert warned == [f"{path}: took rows 1 and 2 as the header"]
    assert read(path, header_row=2) == (found, [])


def test_an_index_from_pandas_stays_a_column(saved):
    found, _ = read(saved(",name,kind\n0,Anna,name\n"))
    assert (found.table.column_names, cells(found.table)) == (["", "name", "kind"], [["0", "Anna", "name"]])


@pytest.mark.parametrize(
    ("content", "rows", "warning"),
    [
        (
            "id,name,born\n1,Anna\n2,Olaf,1950\n",
            [["1", "Anna", ""], ["2", "Olaf", "1950"]],
            "line 2 has fewer",
        ),
        ("id,name\n1,Anna\nid,name\n2,Olaf\n", [["1", "Anna"], ["2", "Olaf"]], "line 3, which repeats"),
        ("\ufeffid,name\n1,Anna\n" * 2, [["1", "Anna"]] * 2, "line 3, which repeats"),
        ('id,name\n1,"Anna\n2,Olaf"\n', [["1", "Anna\n2,Olaf"]], "lines 2 to 3 look like rows"),
    ],
)
def test_what_may_be_a_misreading_gets_a_warning(saved, content, rows, warning):
    found, (warned,) = read(saved(content))
    assert cells(found.table) == rows
    assert warning in warned


@pytest.mark.parametrize(
    ("content", "name", "cause"),
    [
        ("", "a.csv", "is empty"),
        (" \n\n", "a.csv", "is empty"),
        ("id,last_name\n1,Berg\n", "a.csv", "Its columns: id, last_name. Choose one with --name."),
        ("Berg,Anna\nVik,Olaf\n", "a.txt", "If those are no headings, see --header-row and --delimiter."),
        ("id    who\n1     Anna Berg\n2     Olaf Vik\n", "a.txt", 'has no column "name"'),
        ("Name,Export\nDate,2024-01-31\n\nid,name\n1,Anna\n", "a.csv", "header in row 1 or in row 4"),
        ("<table>\n<tr><td>Anna Berg</td></tr>\n</table>\n", "a.xls", "is HTML or XML"),
        ('<?xml version="1.0"?>\n<list/>\n', "a", "is HTML or XML"),
        ('[\n "Anna Berg",\n "Olaf Vik"\n]\n', "a", "is a JSON array"),
        ("id;who\n1;Anna\n", "a.txt", "Its columns: id, who."),
        ("id, who\n1, Anna\n2, Olaf\n", "a.txt", "Its columns: id, who."),
        ("Customer\nAnna\n", "a.txt", "Its columns: Customer."),
        ("Anna Berg\nOlaf Vik\n", "a.csv", "If the file has no header, say --header-row 0."),
        ("id,kind,value\n1,name,Anna\n", "a.csv", "Its columns: id, kind, value."),
        ("Name,NAME \na,b\n", "a.csv", '2 columns named "name"'),
        ("id,name\n1,Berg, Anna\n2,Olaf\n", "a.csv", "line 2, has 3 values, and the header has 2"),
        ("name\nAnna,1950\nOlaf,1960\n", "a.csv", "line 2, has 2 values"),
        ('id,name\n1,"Anna\n2,Olaf\n', "a.csv", "line 2, has a stray or unclosed quote"),
        ("id,name,born\n1,Anna,1950\n2,Ol", "a.csv", "seems cut off"),
        (gzip.compress(text().encode())[:40], "a.csv.gz", "cut off or damaged"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "a.xls", "Save it as .xlsx"),
        (b"\xfd7zXZ\x00\x00", "a.csv.xz", "packed with xz"),
        (b"PAR1 and nothing else PAR1", "a.csv", "as Parquet"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_a_file_that_could_be_misread_is_refused(saved, content, name, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read(saved(content, name))


@pytest.mark.filterwarnings("ignore::translit_er.InputWarning")
@settings(max_examples=200, derandomize=True, deadline=None)
@given(
    st.lists(st.lists(st.text('ab ,;\t|"\r\n=Ж', max_size=5), min_size=2, max_size=2), max_size=6),
    st.sampled_from(",;\t|"),
)
def test_any_values_come_back_in_any_dialect(values, delimiter):
    rows = [[str(number), *row] for number, row in enumerate(values)]
    csv.writer(lines := io.StringIO(), delimiter=delimiter).writerows([HEADER, *rows])
    assert cells(read_delimited(lines.getvalue().encode(), "it", Layout(wanted=("name",)), ",").table) == rows


@pytest.mark.parametrize(
    ("content", "name", "names"),
    [
        ("Last Name,First name\nBerg, Anna \nVik,\n,\n", (), ["Anna Berg", "Vik"]),
        ("Фамилия;Имя;Отчество\nГагарин;Юрий;Алексеевич\n", (), ["Юрий Алексеевич Гагарин"]),
        ("given,family\n대중,김\n앙겔라,메르켈\n近平,习\n", (), ["김대중", "앙겔라 메르켈", "习近平"]),
        ("name,first_name,surname\nAnna Berg,Anna,Berg\n", (), ["Anna Berg"]),
        ("name,surname\nАнна Берг,Berg\n", (), ["Анна Берг"]),
        ("姓,名\n山田,太郎\n諸葛,孔明\nスミス,ジョン\n", (), ["山田 太郎", "諸葛 孔明", "ジョン スミス"]),
        ("Suffix,First Name,Middle Initial,Last Name\nJr,Tom,W,Berg\n", (), ["Tom W Berg Jr"]),
        ("Nombre,Apellido,Segundo apellido\nAna,García,López\n", (), ["Ana García López"]),
        ("Nom;Prenom\nCurie;Marie\n", (), ["Marie Curie"]),
        ("№;ФИО\n1;Анна Берг\n", (), ["Анна Берг"]),
        ("a,b\nAnna,Berg\n", ("A", "b"), ["Anna Berg"]),
    ],
)
def test_the_parts_of_a_name_are_joined(saved, content, name, names):
    assert read(saved(content), name)[0].names().to_pylist() == names


@pytest.mark.parametrize(
    ("content", "way_out"),
    [
        ("Name,Surname\nAnna,Berg\n", '--name "Name" --name "Surname"'),
        ("Name;Vorname(n)\nBerg;Anna\n", '--name "Vorname(n)" --name "Name"'),
        ("Name,First,Last\nAcme Corp,Anna,Berg\n", '--name "First" --name "Last"'),
        ("Name;Vorname\nBerg;Anna\n", '--name "Vorname" --name "Name"'),
    ],
)
def test_half_a_name_is_not_taken_for_the_whole(saved, content, way_out):
    with pytest.raises(InputError, match=re.escape(way_out)):
        read(saved(content))
    assert len(read(saved(content), ["name"])[0].name) == 1


@pytest.mark.parametrize("inside", ["id,name\r\n1,Anna Berg", "Anna Berg", '{"name":"Anna Berg"}'])
def test_a_markdown_fence_is_no_row(saved, inside):
    found, warned = read(saved(f"```text\r\n{inside}\r\n```\r\n", "people.txt"))
    assert (found.names().to_pylist(), warned) == (["Anna Berg"], [])
