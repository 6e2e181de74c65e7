"""Clearing alerts."""

import pyarrow as pa
import pytest

import translit_er as te
from tests.screening.support import ROWS, write_rows

CUSTOMER = {"id": "c1", "name": "Edwin Marlowe", "born": "1961-04-09"}
REVIEW = {"verdict": "different", "reviewer": "ab", "decided": "2031-03-02", "note": "passport seen"}


def alerts(decisions=None, customers=(CUSTOMER,), rows=ROWS):
    decisions = decisions and write_rows("decisions.csv", decisions)
    watchlist = te.Watchlist(pa.Table.from_pylist(rows), evidence=["born"], decisions=decisions)
    return watchlist.screen(pa.Table.from_pylist(list(customers))).to_pylist()


@pytest.fixture
def cleared():
    return alerts()[0] | REVIEW


def test_a_cleared_alert_stays_quiet_wherever_the_rows_move(cleared):
    others = [{"id": "c0", "name": "Ada Berg", "born": ""}, CUSTOMER]
    assert alerts([cleared], others, [*ROWS[::-1], {"id": "new", "name": "Tom Holm", "born": ""}]) == []


def test_it_never_clears_another_customer(cleared):
    twins = [CUSTOMER, CUSTOMER | {"id": "c2"}, CUSTOMER | {"id": ""}]
    assert [each["left_id"] for each in alerts([cleared], twins)] == ["c2", None]
    assert [each["left_id"] for each in alerts([cleared | {"left_id": "c2"}], twins[1:])] == ["c2", None]


@pytest.mark.parametrize(
    ("customer", "row"),
    [
        ({"name": "Edwin P. Marlowe"}, {}),
        ({"born": "1961-04-10"}, {}),
        ({"aliases": "Ed Marlowe"}, {}),
        ({}, {"name": "Dorian Vexley"}),
        ({}, {"born": "1955"}),
    ],
)
def test_it_comes_back_when_an_entry_changes(cleared, customer, row):
    (alert,) = alerts([cleared], [CUSTOMER | customer], [*ROWS, ROWS[0] | row])
    assert alert["reasons"].endswith(
        "Cleared by ab on 2031-03-02 (passport seen), but an entry has changed since."
    )


def test_the_latest_decision_holds_and_a_tie_keeps_the_alert(cleared):
    confirmed = cleared | {"verdict": "Same", "reviewer": "cd", "note": ""}
    assert alerts([cleared | {"decided": "2031-03-02T09:00:00Z"}, confirmed]) == []
    for decisions in [confirmed, cleared], [cleared, confirmed]:
        assert alerts(decisions)[0]["reasons"].endswith("Confirmed by cd on 2031-03-02.")


def test_a_row_without_a_verdict_decides_nothing(cleared):
    assert alerts([cleared | {"verdict": "", "reviewer": ""}]) == alerts()


def test_check_applies_the_decisions_on_its_id(cleared):
    watchlist = te.Watchlist(
        pa.Table.from_pylist(ROWS), evidence=["born"], decisions=pa.Table.from_pylist([cleared])
    )
    counts = [len(watchlist.check("Edwin Marlowe", id=key, born="1961-04-09")) for key in ("c1", "c2", None)]
    assert counts == [0, 1, 1]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"verdict": "ok"}, 'line 2 of decisions.csv has the verdict "ok"'),
        ({"reviewer": ""}, "no reviewer"),
        ({"left_id": ""}, "no left_id"),
        ({"fingerprint": ""}, "lacks the fingerprint"),
        ({"decided": "02/03/2031"}, "Write it like 2031-03-02"),
    ],
)
def test_a_faulty_decision_is_refused(cleared, change, message):
    with pytest.raises(te.InputError, match=message):
        alerts([cleared | change])


def test_decisions_need_the_customers_ids(cleared):
    with pytest.raises(te.InputError, match="decisions hold for a customer's id"):
        alerts([cleared], [{"name": "Edwin Marlowe", "born": ""}])
