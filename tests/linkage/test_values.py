import random
import re
from datetime import UTC, date, datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

import pyarrow as pa
import pytest

import translit_er as te
from translit_er.linkage.values import Column, Side, normalised, settled_orders, witnesses


def born(order=None):
    return Column("born", Side("the table", order))


def normalise(*values, order=None):
    return normalised(pa.chunked_array([values]), born(order)).to_pylist()


def namesakes(*values):
    return pa.table({"name": ["Marie Curie"] * len(values), "born": list(values)})


def persons(*values, **options):
    ids = te.Resolver().dedupe(namesakes(*values), must_agree="born", **options)["person_id"].to_pylist()
    return "".join(chr(ord("a") + list(dict.fromkeys(ids)).index(each)) for each in ids)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        (
            "1931-03-14",
            [
                *(
                    "1931/3/14",
                    "1931.03.14.",
                    "14.03.1931",
                    "14/3/1931",
                    "3/14/1931",
                    "14-03-1931",
                    "14 03 1931",
                ),
                *(
                    "14 March 1931",
                    "Mar. 14, 1931",
                    "Saturday, 14th of March, 1931",
                    "14MAR1931",
                    "1931 Mar 14",
                ),
                *("14 марта 1931 г.", "14. März 1931", "14 de marzo de 1931", "14 Mart 1931", "14 آذار 1931"),
                *(
                    "1931年3月14日",
                    "1931년 3월 14일",
                    "١٤/٠٣/١٩٣١",
                    "１９３１－０３－１４",
                    "\u200e1931\u201103\u201114\u00a0",
                ),
                *("1931-03-14 00:00:00", "1931-03-14T00:00:00.000+01:00", "3/14/1931 12:00 AM"),
                *(date(1931, 3, 14), datetime(1931, 3, 14), datetime(1931, 3, 14, tzinfo=UTC)),
            ],
        ),
        ("1931-03", ["1931/3", "03/1931", "03.1931", "March 1931", "1931-03-00", "1931-03-??", "1931年3月"]),
        ("1931", ["1931.0", "1931-00-00", "xx.xx.1931", "1931年", "1931 г.", "1.931E+3", 1931, 1931.0]),
        ("??31-03-14", ["14-MAR-31", "14.03.31", "3/14/31"]),
        (
            "1931-03-14 13:30:00",
            ["1931-03-14T14:30+01:00", "14.03.1931 13:30", datetime(1931, 3, 14, 13, 30)],
        ),
        ("1.5", ["1.50", "01.5", 1.5, Decimal("1.500")]),
        ("79161234567", ["79161234567", 79161234567.0]),
        ("São Paulo", ["Sa\u0303o\u00a0 Paulo "]),
        (None, ["", " \u200f", "0000-00-00", float("nan")]),
    ],
)
def test_a_value_has_one_normal_form(text, values):
    assert {value: normalise(value) for value in [*values, text]} == {
        value: [text] for value in [*values, text]
    }


@pytest.mark.parametrize(
    "text", ["12E4", "1931.5", "31.02.1931", "AB 1931", "c. 1931", "12-34-56", "5 May", "x"]
)
def test_what_is_no_date_stays_as_it_is(text):
    assert normalise(text) == [text]


def test_the_other_dates_of_a_column_settle_day_against_month():
    assert normalise("02/03/1931", "14/03/1931")[0] == "1931-03-02"
    assert normalise("02/03/1931", "03/14/1931", "14.03.1931")[0] == "1931-02-03"
    assert normalise("02.03.1931", "03/03/1931") == ["1931-03-02", "1931-03-03"]
    assert normalise("02.03.1931", "03.14.1931")[0] == "1931-02-03"
    assert normalise("02/03/1931", "03/14/1931", "14/03/1931", order="mdy") == [
        "1931-02-03",
        *["1931-03-14"] * 2,
    ]
    assert normalise("02/03/04", order="ymd") == ["??02-03-04"]


@pytest.mark.parametrize(
    ("values", "order", "cause"),
    [
        (
            ["02/03/1931"],
            None,
            '"02/03/1931", which could be 1931-03-02 (dmy) or 1931-02-03 (mdy). Say which with --date-order',
        ),
        (["02/03/1931", "1931-03-14", "14.03.1931"], None, "could be"),
        (["02/03/1931", "14/03/1931", "03/14/1931"], None, "could be"),
        (["02/03/1931", "03/14/1931"], "dmy", '"03/14/1931", which is no date in the order dmy'),
        (["1931"], "day first", "date_order is one of dmy, mdy, ymd"),
    ],
)
def test_an_unsettled_order_is_a_question(values, order, cause):
    with pytest.raises(te.InputError, match=re.escape(cause)):
        normalise(*values, order=order)


def test_a_few_witnesses_settle_what_the_whole_column_would():
    def outcome(texts):
        try:
            return settled_orders(texts, born())
        except te.InputError:
            return None

    generator, outcomes = random.Random(0), set()
    for _ in range(500):
        numbers = [generator.choices(["01", "02", "14", "31", "45"], [4, 4, 1, 1, 1], k=3) for _ in range(4)]
        texts = ["/".join(each) for each in numbers]
        assert outcome(witnesses(pa.chunked_array([texts]), born())) == outcome(texts)
        outcomes.add(outcome(texts) is None)
    assert outcomes == {True, False}


def test_a_year_agrees_with_its_days_and_bridges_none():
    assert persons("1867", "7 Nov 1867", "1867-11", "07.11.67", "18671107", "18670000", "1868") == "aaaaaab"
    assert persons("1867-11-07", "1867-11-08", "1967-11-07", "1867-12") == "abcd"
    assert persons("1867-11-07", "1867-11-08", "1867") in ("aba", "abb")
    assert persons("Paris", "PARIS", "Warsaw") == "aab"


def test_a_date_that_gained_a_time_zone_is_still_that_date():
    berlin = ZoneInfo("Europe/Berlin")
    moments = datetime(1960, 3, 2, tzinfo=berlin), datetime(1960, 3, 2, 0, 30, tzinfo=berlin), None
    assert normalise(*moments) == ["1960-03-02", "1960-03-01 23:30:00", None]


def test_link_prefers_the_full_date_and_reads_each_side_in_its_order():
    left, right = namesakes("07/11/1867"), namesakes("1867", "07/11/1867", "11/07/1867")
    links = te.Resolver().link(
        left, right, limit=3, must_agree="born", date_order="dmy", right_date_order="mdy"
    )
    assert links["right_row"].to_pylist() == [2, 0]
    with pytest.raises(te.InputError, match=r"the right table .* --right-date-order"):
        te.Resolver().link(namesakes("1867"), right, must_agree="born")


def test_values_that_can_never_agree_get_a_warning():
    with pytest.warns(te.InputWarning, match='such as 1867-11-07, and "unknown" is not of their kind'):
        assert persons("1867-11-07", "unknown") == "ab"
    with pytest.warns(te.InputWarning, match='such as 1867, and "N/A" is not of their kind'):
        assert persons("1867", "N/A") == "ab"
    for left, right in [("1931-03-14", "11396"), ("1931", "11396"), (1, "one")]:
        with pytest.warns(te.InputWarning, match=right):
            assert not len(te.Resolver().link(namesakes(left), namesakes(right), must_agree="born"))
    assert persons("AB1234", "1234", "19310314", "77") == "abcd"


def test_a_slice_of_a_column_keeps_its_own_values():
    values = pa.chunked_array([["Paris", "1867", "Warsaw"]], pa.large_string())[1:]
    assert normalised(values, born()).to_pylist() == ["1867", "Warsaw"]
