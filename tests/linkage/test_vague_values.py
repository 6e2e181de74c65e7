"""Vague dates, placeholders, and what it is worth to share a value."""

import random
from datetime import date, timedelta

import pyarrow as pa
import pytest

import translit_er as te
from tests import invented
from tests.linkage.test_resolver import groups, names, pairs
from tests.linkage.test_values import namesakes, persons


def agreeing(value, others, **options):
    links = te.Resolver().link(namesakes(value), namesakes(*others), limit=99, must_agree="born", **options)
    return {others[row] for row in links["right_row"].to_pylist()}


@pytest.mark.parametrize(
    ("values", "allowed", "others"),
    [
        (
            ["circa 1975", "c. 1975", "ca 1975", "ABT 1975", "~1975", "ок. 1975", "circa 07 Jul 1975"],
            ["1975-02-20", "1972-01-01", "1978", "circa 1980"],
            ["1971-12-31", "1979", "1875", "circa 1982"],
        ),
        (
            ["Between 1959 and 1965", "1959 to 1965", "1959-1965", "1959–1965", "1959/1965", "circa 1962"],
            ["1959-01-01", "1961-04-09", "1965-12", "09-APR-61"],
            ["1958-12-31", "1966"],
        ),
        (
            ["30 Nov 1899 to 02 Mar 1901", "1899-11-30/1901-03-02", "1899-11-30..1901-03-02"],
            ["1899-11-30", "1899-12-31", "1900-06-01", "1901-03-02", "1901"],
            ["1899-11-29", "1899-10", "1901-03-03", "1999-12-01"],
        ),
        (["dd/mm/1980", "DD.MM.1980", "1980-mm-dd", "mm/1980"], ["1980-08-15", "1980"], ["1981-08-15"]),
        (["dd/08/1980", "08/dd/1980"], ["1980-08-15"], ["1980-09-08"]),
        (["15/mm/1980", "1980-??-15"], ["1980-08-15"], ["1980-08-16"]),
        (
            ["--02-20", "--0220", "0000-02-20", "????-02-20", "20/02/yyyy", "20 February"],
            ["1975-02-20", "1876-02", "1975"],
            ["1975-02-21", "1975-03"],
        ),
        (["approximately 1975", "approx. 1975", "около 1975", "ок. 1975"], ["1972", "1978"], ["1979"]),
        (["197x", "197?", "1970s"], ["1970-01-01", "1979"], ["1980", "1875"]),
        (["before 1950", "BEF 1950"], ["1949-05-05", "1720"], ["1951-01-02"]),
        (["1975/76", "1975 or 1976", "1975, 1976"], ["1975-02-20", "1976"], ["1977"]),
        (
            [
                "1975-02-20;1976-02-20",
                "Feb 20, 1975; Feb 20, 1976",
                "20.02.1975 | 20.02.1976",
                "19750220;19760220",
            ],
            ["1975-02-20", "1976-02-20", "1976", "1976-02-20;1977-02-20"],
            ["1975-02-21", "1977-02-20"],
        ),
    ],
)
def test_a_vague_date_agrees_with_the_dates_that_it_allows(values, allowed, others):
    found = {value: agreeing(value, [*allowed, *others]) for value in values}
    assert found == {value: set(allowed) for value in values}


@pytest.mark.parametrize(
    ("code", "other"),
    [
        ("1234-1250", "1240"),
        ("2019-25", "2020"),
        ("C1975", "C1976"),
        ("1931.5", "1931"),
        ("31.02.1931", "1931"),
        ("1965 to 1959", "1960"),
        ("1975;x", "1975"),
    ],
)
@pytest.mark.filterwarnings("ignore::translit_er.InputWarning")
def test_a_code_is_no_vague_date(code, other):
    assert agreeing(code, [code, other]) == {code}


def test_a_date_without_a_year_is_no_text():
    assert agreeing("--02-20", ["Paris"]) == set()


def test_dates_in_one_cell_are_read_in_the_columns_order():
    days = ["1931-03-02", "1931-02-03"]
    assert agreeing("02/03/1931;1950", days) == set(days)
    assert agreeing("02/03/1931;1950", days, date_order="mdy") == {"1931-02-03"}
    assert persons("02/03/1931;1950", "25/12/1960", "1931-02-03") == "abc"


def test_a_vague_date_joins_no_two_persons():
    assert persons("1975-02-20", "1976-02-20", "circa 1975") in ("aba", "abb")
    assert persons("1975;1976", "1976;1977", "1976") == "aaa"
    assert len(set(persons("1975;1976", "1976;1977", "1975;1977"))) == 2
    assert persons("1975", "--02-20", "1975-02-20") == "aaa"


def test_a_vague_date_finds_its_own_among_many_namesakes():
    days = [f"{year}-06-15" for year in range(1900, 2000)]
    assert agreeing("Between 1959 and 1961; 1990", days) == {days[at] for at in (59, 60, 61, 90)}


def register(count, filler):
    """Two rows for each person. The second has the filler in place of every fifth birth date."""
    generator = random.Random(0)
    texts = list(map(invented.latin, invented.persons(count, seed=3)))
    born = [str(date(1930, 1, 2) + timedelta(generator.randrange(25_000))) for _ in texts]
    return names(*texts, *texts, born=born + [day if at % 5 else filler for at, day in enumerate(born)])


@pytest.mark.parametrize("filler", ["1900-01-01", "1970-01-01", "9999-12-31", "1899-12-30", "unknown"])
def test_a_placeholder_counts_as_no_value(filler):
    table = register(100, filler)
    with pytest.warns(te.InputWarning, match=f'row 100: .* has "{filler}" .* placeholder'):
        found = groups(te.Resolver().dedupe(table, must_agree="born"))
    assert found == [[row, row + 100] for row in range(100)]
    with pytest.warns(te.InputWarning, match="right row 0: .* placeholder"):
        links = te.Resolver().link(table[:100], table[100:], must_agree="born")
    assert pairs(links) == [(row, row) for row in range(100)]


def test_an_identifier_of_one_digit_is_a_placeholder():
    table = register(100, None)
    table = table.append_column(
        "id", [[f"P{row % 100}" if row < 180 else "999-99-9999" for row in range(200)]]
    )
    with pytest.warns(te.InputWarning, match="placeholder"):
        assert len(groups(te.Resolver().dedupe(table, must_agree="id"))) == 100


@pytest.mark.parametrize(
    "column",
    [
        ["male"] * 150 + ["female"] * 50,
        ["0"] * 150 + ["1"] * 50,
        ["NA"] * 150 + [f"country {at}" for at in range(50)],
        ["Senate"] * 150 + [f"council {at}" for at in range(50)],
        [f"{1950 + at % 15}-01-01" for at in range(200)],
    ],
)
def test_a_truly_common_value_stays_a_value(column):
    table = register(100, None).append_column("x", [column])
    for rows in groups(te.Resolver().dedupe(table, must_agree="x")):
        assert len({column[row] for row in rows}) == 1


def test_one_persons_many_rows_make_no_placeholder():
    own = names(*["Marie Curie"] * 101, born=["1970-01-01"] * 100 + ["1950-05-05"])
    found = groups(te.Resolver().dedupe(pa.concat_tables([own, register(50, None)]), must_agree="born"))
    assert found[:2] == [list(range(100)), [100]]


@pytest.mark.parametrize("born", ["1970", "1970-03-02"])
@pytest.mark.parametrize("columns", [["born", "id"], ["id", "born"]])
def test_a_shared_identifier_outranks_a_shared_date(born, columns):
    left = names("Marie Curie", born=[born], id=["P1234567"])
    right = names("Marie Curie", "Marie Curie", born=[born, None], id=[None, "P1234567"])
    assert pairs(te.Resolver().link(left, right, limit=2, must_agree=columns)) == [(0, 1), (0, 0)]


@pytest.mark.parametrize(("common", "rare"), [("x", "y"), ("y", "x")])
def test_the_tables_own_counts_tell_which_agreement_is_rarer(common, rare):
    left = names("Marie Curie", **{common: ["France"], rare: ["Sceaux"]})
    columns = {common: ["France", None, *["FRANCE"] * 20], rare: [None, "Sceaux", *"abcdefghijklmnopqrst"]}
    right = names("Marie Curie", "Marie Curie", *["Anna Berg"] * 20, **columns)
    assert pairs(te.Resolver().link(left, right, must_agree=["x", "y"])) == [(0, 1)]


def test_the_rarer_agreement_is_merged_first():
    columns = {"born": ["1970", "1970", None], "id": ["P1234567", None, "P1234567"], "city": [None, "a", "b"]}
    assert groups(te.Resolver().dedupe(names(*["Marie Curie"] * 3, **columns), must_agree=[*columns])) == [
        [0, 2],
        [1],
    ]
