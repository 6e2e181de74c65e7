"""`Watchlist` and the command."""

import json
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import duckdb
import pyarrow as pa
import pytest

import translit_er as te
from tests.invented import latin, persons
from tests.screening.support import ALT, ROWS, SDN, read_rows, screen, write, write_rows
from translit_er.io import stream
from translit_er.screening import run as screening_run

NAMES = [*(row["name"] for row in ROWS), "Jose Garcai", *map(latin, persons(30, seed=0))]
CUSTOMERS = pa.table({"id": range(len(NAMES)), "name": NAMES, "born": ["1961-04-09"] * len(NAMES)})


def test_check_gives_what_screen_does_from_many_threads(watchlist):
    fresh = te.Watchlist(pa.Table.from_pylist(ROWS), evidence=["born"])
    with ThreadPoolExecutor(8) as pool:
        tables = pool.map(
            lambda row: fresh.check(row["name"], id=row["id"], born=row["born"]), CUSTOMERS.to_pylist() * 3
        )
    expected = watchlist.screen(CUSTOMERS).drop_columns("left_row").to_pylist()
    assert expected and pa.concat_tables(tables).drop_columns("left_row").to_pylist() == expected * 3


def test_customers_may_come_as_a_stream_a_relation_or_a_file(watchlist, monkeypatch):
    expected = watchlist.screen(CUSTOMERS)
    monkeypatch.setattr(screening_run, "_ROWS_AT_ONCE", 3)
    monkeypatch.setattr(stream, "BLOCK_BYTES", 200)
    for customers in (
        CUSTOMERS.to_reader(7),
        duckdb.from_arrow(CUSTOMERS),
        write_rows("c.csv", CUSTOMERS.to_pylist()),
    ):
        assert watchlist.screen(customers) == expected


def test_no_customers_give_a_table_with_the_usual_columns(watchlist):
    assert watchlist.screen(CUSTOMERS[:0]) == watchlist.screen(CUSTOMERS)[:0]


def test_customers_without_a_name_are_counted_in_a_warning(watchlist):
    customers = {"name": ["John Smith", None, "Unknown", "a" * 600, "-"], "born": [""] * 5}
    with pytest.warns(te.InputWarning, match="4 customers were not screened.* The first is row 1"):
        assert len(watchlist.screen(customers)) == 1


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda each: each.check(""), "is no name"),
        (lambda each: each.check("N/A"), "is no name"),
        (lambda each: each.check(None), "expected a name"),
        (lambda each: each.check("a" * 600), "512"),
        (lambda each: each.check("Ada Berg", dob="1961"), 'does not weigh "dob". Its evidence: born'),
        (lambda each: each.screen({"name": ["Ada Berg"]}), 'no column "born".* Choose one with evidence='),
        (lambda each: each.screen({"name": [""], "born": [""]}), "no row .* has a name"),
        (lambda each: each.screen(CUSTOMERS, evidence=["born", "id"]), "one column for each"),
        (lambda each: te.Watchlist(CUSTOMERS, id="uid"), 'no column "uid"'),
        (lambda each: te.Watchlist(CUSTOMERS, threshold=80), "threshold"),
    ],
)
def test_what_cannot_be_screened_is_an_error_and_not_a_clean_result(watchlist, ask, message):
    with pytest.raises(te.InputError, match=message):
        ask(watchlist)


def test_a_tables_digest_follows_its_content_and_not_its_order():
    summaries = [te.Watchlist(pa.Table.from_pylist(rows)).summary for rows in (ROWS, ROWS[::-1], ROWS[1:])]
    assert summaries[0] == summaries[1] != summaries[2]


def test_the_command_says_what_it_read_and_what_it_left_out(run):
    write("sdn.csv", SDN), write("alt.csv", ALT)
    write(
        "customers.csv", "Customer ID;First name;Surname;dob\n007;Ragna;Verhulst;20.02.1975\n008;Ada;Berg;\n"
    )
    done = run(
        "screen",
        "customers.csv",
        "sdn.csv",
        "alt.csv",
        "--evidence",
        "dob",
        "--date-order",
        "dmy",
        "-o",
        "alerts.csv",
        "--json",
    )
    summary, (alert,) = json.loads(done.stdout), read_rows("alerts.csv")
    assert (alert["left_id"], alert["right_list"], alert["right_row"], alert["right_id"]) == (
        "007",
        "alt.csv",
        "1",
        "OFAC-13",
    )
    assert "Left out, since only persons are screened: 1 aircraft, 1 company, 1 ship." in done.stderr
    assert done.stderr.endswith("1 alert on 1 of 2 customers\n")
    assert (summary["customers"], summary["alerts"], summary["threshold"]) == (2, 1, 0.8)
    for fact in summary["model"], *summary["lists"][0]["sha256"].values():
        assert fact in done.stderr


def test_a_failed_run_leaves_the_last_alerts_as_they_were(run):
    write("alerts.csv", "earlier"), write("customers.csv", "name\nAda Berg\n"), write("list.csv", "")
    done = run("screen", "customers.csv", "list.csv", "-o", "alerts.csv")
    assert (done.returncode, done.stderr, Path("alerts.csv").read_text()) == (
        1,
        "error: list.csv is empty\n",
        "earlier",
    )


def test_the_command_takes_other_headings_and_keeps_formulas_as_text():
    write("list.csv", "uid,who,other,dob\n-7,Tom Holm,Edwin Marlowe,1961\n")
    write("customers.csv", "key,client,born\n@1,=Edwin Marlowe,1961-04-09\n")
    options = "--name client --id key --right-name who --right-id uid"
    options += " --right-aliases other --evidence born --right-evidence dob"
    arguments = ["customers.csv", "list.csv", *options.split()]
    (alert,) = screen(*arguments)
    assert (alert["left_id"], alert["left_name"], alert["right_id"]) == ("'@1", "'=Edwin Marlowe", "'-7")
    write_rows("decisions.csv", [alert | {"verdict": "different", "reviewer": "ab", "decided": "2031-03-02"}])
    assert screen(*arguments, "--decisions", "decisions.csv") == []


def test_the_alerts_cannot_replace_an_input():
    write("alerts.csv", "name\nAda Berg\n")
    with pytest.raises(te.InputError, match="it is an input"):
        screen("customers.csv", "list.csv", "--decisions", "alerts.csv")
