"""The page in headless Chromium."""

import csv
from pathlib import Path

import pytest

import translit_er as te
from tests.invented import latin, persons
from tests.report.support import NAMESAKES, NEAR, SURE, WEAK, command, dedupe, ingest, write_names
from tests.store.support import groups, sets
from translit_er.report import content

# Both fold as the plain names do.
FORMULA, UNRULY = f'="{NEAR[0]}" <!--', f" \u202e{WEAK[0]}\u2028\r\n\x07"


def pair_of(page, name):
    return page.locator(".pair").filter(has_text=name)


def give(card, verdict):
    card.get_by_role("button", name=verdict).click()


def save(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="Save verdicts").click()
    download.value.save_as("verdicts.csv")
    with Path("verdicts.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def found(page, text):
    page.get_by_role("searchbox").fill(text)
    return page.locator(".person h3").all_text_contents()


def lefts(elements):
    return [each.bounding_box()["x"] for each in elements.all()]


@pytest.mark.parametrize(("work", "options"), [(dedupe, []), (ingest, []), (ingest, ["--dry-run"])])
def test_the_saved_verdicts_join_and_part_persons_in_the_store(open_report, work, options):
    rows = [FORMULA, NEAR[1], UNRULY, WEAK[1], *NAMESAKES]
    work(rows, "--must-agree", "born", *options)
    page = open_report()
    give(pair_of(page, NEAR[1]), "Same")
    give(pair_of(page, WEAK[1]), "Different")
    give(page.locator(".pair").filter(has=page.locator(".side", has_text="1946")), "Different")
    saved = save(page)
    assert f"'{FORMULA}" in [row[side] for row in saved for side in ("left_name", "right_name")]

    # In another order, so that any ids of a dry run are wrong.
    for some in (rows[-1:], rows):
        command("ingest", write_names(some), "--db", "store.duckdb", "--must-agree", "born")
    command("decide", "verdicts.csv", "--db", "store.duckdb")
    with te.PersonStore("store.duckdb") as store:
        assert groups(store) >= sets([FORMULA, NEAR[1]], [UNRULY], [WEAK[1]])
        person_of = {
            row["born"]: row["person_id"]
            for row in store.export().to_pylist()
            if "Б" in row["name"] or row["born"]
        }
        assert person_of[""] != person_of["1946"]
        assert len(store.training_pairs()) == 3


def test_verdicts_outlast_a_reload_and_leaving_warns_until_they_are_saved(open_report):
    dedupe([*NEAR, *WEAK])
    page, warnings = open_report(), []
    page.on("dialog", lambda dialog: (warnings.append(dialog.type), dialog.accept()))
    give(pair_of(page, NEAR[0]), "Same")
    for _ in range(2):
        give(pair_of(page, WEAK[0]), "Same")
    page.reload()
    assert warnings == ["beforeunload"]
    assert page.locator(".pair [aria-pressed=true]").all_text_contents() == ["Same"]
    assert [(row["verdict"], row["left_name"]) for row in save(page)] == [("same", NEAR[0])]
    page.reload()
    assert len(warnings) == 1

    dedupe(NEAR)
    assert open_report().locator(".pair [aria-pressed=true]").count() == 0


def test_keys_give_verdicts_from_pair_to_pair(open_report):
    dedupe([*NEAR, *WEAK])
    page = open_report()
    page.get_by_role("button", name="Same").first.focus()
    page.keyboard.type("ds")
    page.get_by_role("searchbox").press_sequentially("dd")
    assert [(row["verdict"], row["left_name"]) for row in save(page)] == [
        ("different", WEAK[0]),
        ("same", NEAR[0]),
    ]


@pytest.mark.filterwarnings("ignore::translit_er.LongNameWarning")
def test_hostile_names_stay_text_and_fit_a_narrow_screen(open_report):
    hostile = [
        "</script><script>alert(1)</script>",
        "<!--<script>",
        "<img src=x onerror=alert(1)>",
        "$script & 'a\"b",
    ]
    long_name = "w" * 500
    dedupe([*hostile, long_name, "y" * 600, (UNRULY, "<b>" + "9" * 300), WEAK[1]], "--must-agree", "born")
    page = open_report()
    page.set_viewport_size({"width": 320, "height": 640})
    assert set(page.locator(".person .name").all_text_contents()) >= {*hostile, long_name}
    assert page.locator("main img, main script, main b").count() == 0
    assert page.locator(".pair .unseen").all_text_contents() == [
        "U+202E",
        "U+2028",
        "U+000D",
        "U+000A",
        "U+0007",
    ]
    assert "row without a usable name" in page.locator("#summary").inner_text()
    assert page.evaluate(
        "[...document.querySelectorAll('html, article')].every(e => e.scrollWidth <= e.clientWidth)"
    )


def test_the_policy_stops_a_script_that_is_not_the_pages_own(browser, tmp_path):
    dedupe(SURE)
    with Path("report.html").open("a", encoding="utf-8") as file:
        file.write("<script>window.hasRun = true</script>")
    with browser.new_page(offline=True) as page:
        page.goto((tmp_path / "report.html").as_uri())
        assert (page.evaluate("window.hasRun"), page.locator(".person").count()) == (None, 1)


def test_a_right_to_left_word_keeps_its_direction_while_its_columns_follow_the_latin(open_report):
    pair = "François Mitterrand", "فرانسوا ميتران"
    dedupe(pair, "--threshold", te.sim(*pair))
    card = open_report().locator(".pair")
    directions = card.locator(".side .name").evaluate_all(
        "all => all.map(e => getComputedStyle(e).direction)"
    )
    assert directions == ["ltr", "rtl"]
    words = card.locator("figure").last
    assert "".join(words.locator(".grams > :first-child").all_text_contents()) == "mitterrand"
    assert "".join(words.locator(".grams > :last-child").all_text_contents()) == "ميتران"
    columns, in_the_word = (
        lefts(words.locator(".column")),
        lefts(words.locator("figcaption bdi").last.locator("span")),
    )
    assert len(columns) == len(in_the_word) > 1
    assert (columns, in_the_word) == (sorted(columns), sorted(in_the_word, reverse=True))


def test_search_ignores_case_accents_and_order_and_finds_variants_values_and_ids(open_report):
    dedupe(
        [*map(latin, persons(50, seed=0)), *NEAR, (SURE[0], "1943"), SURE[1], "김대중"],
        "--must-agree",
        "born",
    )
    page = open_report()
    first_page = found(page, "")
    page.locator("#person-pages").get_by_role("button", name="Next").click()
    assert set(first_page).isdisjoint(page.locator(".person h3").all_text_contents())
    for text in ("WALESA, lech", "валенса", "1943"):
        assert found(page, text) == SURE[:1]
    assert (found(page, "francois"), found(page, "대중"), found(page, ".*")) == (NEAR[:1], ["김대중"], [])
    pair_of(page, NEAR[1]).locator(".side", has_text=NEAR[1]).get_by_role("button").click()
    assert page.locator(".person h3").all_text_contents() == NEAR[1:]


def test_the_page_says_what_it_leaves_out(open_report, monkeypatch):
    monkeypatch.setattr(content, "BYTES_OF_PERSONS", 130)
    dedupe([*SURE, "Golda Meir", "Ada Lovelace"])
    assert (
        "hold 1 of the 3 persons, with 2 of their 4 names" in open_report().locator("#coverage").inner_text()
    )


@pytest.mark.parametrize("work", [dedupe, ingest])
def test_a_file_without_rows_gives_an_empty_page(open_report, work):
    work([])
    page = open_report()
    assert page.locator("#pairs-note").inner_text() == "There are none."
    assert page.locator("article, rect").count() == 0
