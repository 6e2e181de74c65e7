"""What dates and other columns do to an alert."""

from datetime import date, datetime
from zoneinfo import ZoneInfo

import pytest

import translit_er as te


def alert(listed, born, name="John Smith", **options):
    watchlist = te.Watchlist({"name": ["John Smith"], "born": [listed]}, evidence=["born"], **options)
    return next(iter(watchlist.check(name, born=born).to_pylist()), None)


@pytest.mark.parametrize(
    ("listed", "born", "said"),
    [
        ("1961-04-09", "1961-04-09", "1961-04-09 equals the list's 1961-04-09, which raises the score"),
        ("1961-04-09", date(1961, 4, 9), "equals"),
        ("1961-04-09", datetime(1961, 4, 9, tzinfo=ZoneInfo("Asia/Tokyo")), "equals"),
        ("9 Apr 1961", "04/09/61", "fits"),
        ("1961-04-09", "09/04/1961", "equals"),
        ("1961-04-09", "04/09/1961", "equals"),
        ("1961-04-09", "1961-09-04", "with day and month swapped"),
        ("1961-04-09", "1981-04-09", "one character off"),
        ("1961-04-09", "1961-11-23", "in the same year"),
        ("1961-12-30", "1962-01-02", "within two years"),
        ("1961", "1963-05-06", "within two years"),
        ("1961-04-09", 1961, "fits"),
        ("Between 1959 and 1965", "1961-04-09", "fits the list's Between 1959 and 1965"),
        ("circa 1975", "1977-02-20", "fits"),
        ("dd/mm/1980", "1980-08-15", "fits"),
        ("1940-02-03; 1961-04-09", "1961-04-09", "equals the list's 1961-04-09"),
        ("1961-04-09", "1900-01-01", "could not be compared"),
        ("1961-04-09", "1990-01-01", "may be no true date"),
        ("1380-05-06", "1961-04-09", "may be no true date"),
        ("1940; about forty", "1961-04-09", "could not be compared with the list's 1940 or about forty"),
        ("1961-04-09", None, "the customer has no value, and the list has 1961-04-09"),
    ],
)
def test_a_near_or_vague_date_never_hides_a_hit(listed, born, said):
    found = alert(listed, born)
    assert said in found["reasons"]
    assert found["score"] >= alert(listed, None)["score"]


def test_a_clearly_different_date_lowers_the_score():
    assert alert("1961-04-09", "1990-11-23") is None
    found = alert("1961-04-09; 1955", "1990-11-23", threshold=0.3)
    assert (
        "1990-11-23 differs from the list's 1961-04-09 or 1955, which lowers the score." in found["reasons"]
    )


def test_a_rare_name_alerts_in_spite_of_its_date(watchlist):
    assert len(watchlist.check("Konstantin Arkadyevich Vorontsevich", born="1990-11-23")) == 1


def test_the_same_day_lifts_a_doubtful_name_and_a_year_tells_less():
    found = [alert("1961-04-09", born, "J. Smith") for born in (None, "1961", "1961-04-09")]
    assert list(map(bool, found)) == [False, False, True]


def test_other_kinds_of_evidence_count_under_the_customers_own_headings():
    listed = {"name": ["Edwin Marlowe"], "passport": ["X-4410278"], "country": ["Norway; SE"]}
    watchlist = te.Watchlist(listed, evidence={"passport": "id", "country": "category"})
    customers = {"name": ["Edwin Marlowe"] * 3, "doc": ["x4410278", "", ""], "land": ["NO", "", "Peru"]}
    alerts = watchlist.screen(customers, evidence=["doc", "land"])
    scores, reasons = alerts["score"].to_pylist(), alerts["reasons"].to_pylist()
    assert scores[0] > scores[1] > scores[2]
    assert "doc: x4410278 equals the list's X-4410278" in reasons[0] and "land: NO equals" in reasons[0]


def test_dates_in_doubt_are_read_both_ways_unless_their_order_is_given(watchlist):
    customers = {"name": ["Edwin Marlowe"], "born": ["04/09/1961"]}
    with pytest.warns(te.InputWarning, match="read in each order"):
        assert "equals" in watchlist.screen(customers)["reasons"][0].as_py()
    assert "swapped" in watchlist.screen(customers, date_order="dmy")["reasons"][0].as_py()


def test_a_column_without_dates_is_refused(watchlist):
    with pytest.raises(te.InputError, match='should hold dates, but most are none, such as "Oslo"'):
        watchlist.screen({"name": ["Ada Berg", "Tom Holm"], "born": ["Oslo", "Bergen"]})
