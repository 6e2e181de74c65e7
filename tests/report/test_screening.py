"""The page of a screening, in headless Chromium."""

from tests.report.support import content
from tests.screening.support import ROWS, read_rows, screen, write_rows
from translit_er.report import of_screening

MARKUP = '=Edwin Marlowe </script><img src="x">'
CUSTOMERS = [
    {"id": "-1", "name": MARKUP, "born": "1961-04-09"},
    {"id": "c2", "name": "John Smith", "born": ""},
    {"id": "c3", "name": "José García", "born": ""},
    {"id": "", "name": "Ramiro Quintana", "born": ""},
]


def run(*options):
    files = write_rows("customers.csv", CUSTOMERS), write_rows("list.csv", ROWS)
    return screen(*files, "--evidence", "born", "--report", "report.html", *options)


def card(page, name):
    return page.locator(".alert").filter(has_text=name)


def save(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="Save decisions").click()
    download.value.save_as("decisions.csv")
    return read_rows("decisions.csv")


def test_the_saved_decisions_clear_alerts_from_run_to_run(open_report):
    assert len(run()) == 4
    page = open_report()
    assert card(page, "Edwin").locator(".name").first.text_content() == MARKUP
    page.get_by_label("Reviewer").fill("@ab")
    card(page, "Edwin").get_by_label("Why").press_sequentially('=saw "id", s d')
    card(page, "Edwin").get_by_role("button", name="Different").click()
    (row,) = save(page)
    cells = [row[each] for each in ("verdict", "left_id", "reviewer", "note", "left_name")]
    assert cells == ["different", "'-1", "'@ab", '\'=saw "id", s d', f"'{MARKUP}"]

    assert [each["left_id"] for each in run("--decisions", "decisions.csv")] == ["c2", "c3", ""]
    page = open_report()
    assert "more cleared earlier" in page.locator("#summary").text_content()
    page.get_by_label("Reviewer").fill("cd")
    card(page, "John Smith").press("s")
    assert save(page)[0] == row
    alerts = run("--decisions", "decisions.csv")
    assert len(alerts) == 3 and "Confirmed by cd on" in alerts[0]["reasons"]


def test_a_decision_needs_a_reviewer_and_an_id_and_outlasts_a_reload(open_report):
    run()
    page = open_report()
    assert card(page, "Ramiro").get_by_role("button").count() == 0
    card(page, "John Smith").get_by_role("button", name="Different").click()
    assert "Enter your name" in page.locator("#next-step").text_content()
    assert page.get_by_role("button", name="Save decisions").is_disabled()
    page.keyboard.type("ab")
    card(page, "John Smith").get_by_role("button", name="Different").click()
    page.on("dialog", lambda dialog: dialog.accept())
    page.reload()
    assert page.locator("#decision-count").text_content() == "1 decision, not saved"
    page.get_by_label("Hide those").check()
    assert page.locator(".alert").count() == 3
    page.get_by_role("searchbox").fill("garcia c3")
    assert page.locator(".alert .name").all_text_contents() == ["José García", "GARCIA LOPEZ, Jose Luis"]


def test_the_page_names_its_lists_and_says_what_it_leaves_out(open_report, monkeypatch):
    monkeypatch.setattr(of_screening, "MOST_ALERTS", 2)
    run()
    text, summary = open_report().locator("main").text_content(), content()["summary"]
    assert "holds the 2 highest of 4" in text
    assert summary["model"] in text and summary["lists"][0]["sha256"]["list.csv"] in text
