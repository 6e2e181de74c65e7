"""The pages of runs with evidence, and of links."""

import csv
import math
from pathlib import Path

import pytest

from tests.report.support import NEAR, SURE, WEAKEST, command, content, dedupe, write_names

SMITHS = [("John Smith", "1950-03-02"), ("John Smith", "1980-07-21"), ("John Smith", ""), ("", "1912-11-30")]


def ingest(rows, *options):
    command("ingest", write_names(rows), "--db", "persons.duckdb", "--report", "report.html", *options)
    return content()


def link(left, right, *options):
    files = write_names(left, "left.csv"), write_names(right, "right.csv")
    command("link", *files, "-o", "links.csv", "--report", "report.html", *options)
    return content()


@pytest.mark.parametrize("run", [dedupe, ingest])
def test_a_pairs_fields_add_up_to_its_score(run):
    page = run(SMITHS, "--evidence", "born")
    assert page["pairCounts"] == {"fits two persons": 2}
    assert [(each["column"], each["kind"]) for each in page["weights"]["fields"]] == [
        ("name", "name"),
        ("born", "date"),
    ]
    for pair in page["pairs"]:
        name, born = pair["fields"]
        assert (name["level"], born["level"], born["values"][0], born["bits"]) == ("equal", None, None, 0)
        bits = page["weights"]["priorBits"] + name["bits"]
        assert math.isclose(1 / (1 + 2**-bits), pair["score"], abs_tol=0.002)


def test_the_report_changes_no_result():
    dedupe(SMITHS, "--evidence", "born")
    command("dedupe", "names.csv", "--evidence", "born", "-o", "plain.csv")
    assert Path("plain.csv").read_bytes() == Path("persons.csv").read_bytes()


def test_the_page_draws_the_waterfall_and_the_weights(open_report):
    rows = [("John Smith", "1950-03-02"), ("Jon Smith", "1950-08-19")]
    link(rows[:1], rows[1:], "--evidence", "born", "--threshold", "0.45")
    (pair,) = (found := content())["pairs"]
    page = open_report()
    assert page.locator(".fields tbody tr").nth(1).locator("td").all_inner_texts()[:4] == [
        *("born", "1950-03-02", "1950-08-19", "the same year")
    ]
    steps = [found["weights"]["priorBits"], *(each["bits"] for each in pair["fields"])]
    prior, name, _, _ = boxes = [each.bounding_box() for each in page.locator(".waterfall rect").all()]
    assert [box["height"] / prior["height"] for box in boxes[:3]] == pytest.approx(
        [abs(bits / steps[0]) for bits in steps], abs=0.1
    )
    assert prior["y"] + prior["height"] == pytest.approx(name["y"] + name["height"], abs=1)
    page.get_by_text("What was learned").click()
    assert "day and month swapped" in page.locator("#weights").inner_text()


def test_a_page_without_evidence_shows_none(open_report):
    dedupe(WEAKEST)
    page = open_report()
    assert page.locator(".pair").count() == 1
    assert not page.locator("#learned").is_visible()
    assert page.locator(".waterfall").count() == 0


def test_a_link_shows_its_weak_links_near_misses_and_rivals(open_report):
    found = link([SURE[0], WEAKEST[0], NEAR[0]], [NEAR[1], WEAKEST[1], SURE[1], SURE[0]], "--keep-columns")
    assert [(pair["reason"], *(side["id"] for side in pair["sides"])) for pair in found["pairs"]] == [
        ("weak link", 1, 1),
        ("fits two persons", 0, 2),
        ("near the threshold", 2, 0),
    ]
    with Path("links.csv").open(encoding="utf-8-sig") as file:
        assert next(csv.reader(file))[-3:] == ["score", "left_born", "right_born"]
    page = open_report()
    assert page.locator("#title").inner_text() == "Link of left.csv"
    assert page.locator(".pair .tag").all_inner_texts() == ["linked", "not linked", "not linked"]
    assert page.locator(".person").count() == 2


@pytest.mark.parametrize("options", [(), ("--evidence", "born")])
def test_a_link_without_matches_has_a_page(open_report, options):
    link([("Ada Berg", "1950")], [("Kwame Asante", "1961")], *options)
    assert "0\nleft rows matched" in "\n".join(
        open_report().locator("#summary").inner_text().split("\n")[::-1]
    )


def test_a_variant_shows_its_rows_script_and_runs(open_report):
    for day in "12":
        rows = [("Ingrid Vollan", day), ("Воллан", day)]
        ingest(rows, "--document", "born")
    shown = open_report().locator(".person li").all_inner_texts()
    assert [" ".join(each.split()[:-1]) for each in shown] == [
        "Ingrid Vollan 2 rows Latin · runs 1 to 2",
        "Воллан 2 rows Cyrillic · runs 1 to 2",
    ]
    assert len(dedupe(rows, "--document", "born")["persons"][0][-1]) == 2


def test_a_part_in_doubt_is_among_the_pairs():
    page = dedupe([("Ingrid Vollan", "a"), ("Henrik Vollan", "b"), ("Vollan", "c")], "--document", "born")
    assert [[side["name"] for side in pair["sides"]] for pair in page["pairs"]] == [
        ["Vollan", "Henrik Vollan"],
        ["Vollan", "Ingrid Vollan"],
    ]


@pytest.mark.filterwarnings("ignore:.*over 512 characters")
def test_a_name_that_is_too_long_is_shown_with_its_values():
    assert dedupe([SMITHS[0], ("x" * 600, "1950-03-02")], "--evidence", "born")["nameCount"] == 2
