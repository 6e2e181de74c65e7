"""What a report says, read from the JSON in its page."""

import errno
import itertools
import os
from pathlib import Path

import pytest

import translit_er as te
from tests.invented import latin, persons
from tests.report.support import (
    FAR,
    GENERATIONS,
    NAMESAKES,
    NEAR,
    SURE,
    WEAK,
    WEAKEST,
    command,
    dedupe,
    ingest,
    write_names,
)
from tests.store.support import CONTENT, Database
from translit_er.report import content, findings

pytestmark = pytest.mark.filterwarnings("ignore::translit_er.LongNameWarning")

CROWD = [*map(latin, persons(200, seed=0)), *NEAR, *WEAK, *SURE, *GENERATIONS, *NAMESAKES, "", "x" * 600]


def doubts(report):
    return [
        (pair["reason"], {a["name"], b["name"]}, a["person"] == b["person"])
        for pair in report["pairs"]
        for a, b in [pair["sides"]]
    ]


def variants(report):
    """For each person, the names and whether they are new."""
    return [{name: bool(is_new) for name, _, _, _, is_new, *_ in names} for *_, names in report["persons"]]


@pytest.mark.parametrize("threshold", [0.3, 0.52, 0.8, 1])
def test_a_report_does_not_change_what_dedupe_writes(threshold):
    options = "--must-agree", "born", "--threshold", threshold
    edges = dedupe(CROWD, *options)["histogram"]["edges"]
    command("dedupe", "names.csv", "-o", "plain.csv", *options)
    assert Path("persons.csv").read_bytes() == Path("plain.csv").read_bytes()
    assert threshold in edges[1:]


def test_a_report_does_not_change_what_ingest_stores():
    for rows in (CROWD[::2], CROWD[1::4], CROWD):
        ingest(rows, "--must-agree", "born")
        command("ingest", "names.csv", "--db", "plain.duckdb", "--must-agree", "born")
    for table in [*CONTENT, "journal"]:
        query = f"SELECT * FROM person_store.{table} ORDER BY ALL"
        assert Database("store.duckdb").sql(query) == Database("plain.duckdb").sql(query)


def test_dedupe_doubts_weak_links_first_and_then_refused_matches_and_near_misses():
    found = doubts(dedupe([*NEAR, *WEAK, *SURE, *GENERATIONS, *NAMESAKES], "--must-agree", "born"))
    assert found == [
        ("weak link", set(WEAK), True),
        ("other names disagree", {GENERATIONS[0], GENERATIONS[2]}, False),
        ("other values disagree", {"George Bush", "Джордж Буш"}, False),
        ("near the threshold", set(NEAR), False),
    ]


def test_a_near_miss_is_no_doubt_between_persons_whose_values_differ():
    assert doubts(dedupe(zip(NEAR, ["1916", "1950"], strict=True), "--must-agree", "born")) == []


@pytest.mark.parametrize("work", [dedupe, ingest])
def test_the_histogram_counts_each_pair_of_spellings_once_on_its_side(work):
    names = [*NEAR, *WEAK, *SURE, *FAR]
    histogram = work([*names, *names])["histogram"]
    scores = [score for pair in itertools.combinations(names, 2) if (score := te.sim(*pair)) >= 0.55]
    assert min(scores) < 0.7
    for at, (low, high) in enumerate(itertools.pairwise(histogram["edges"])):
        within = [score for score in scores if low <= score < high]
        together = sum(score >= 0.8 for score in within)
        assert (histogram["together"][at], histogram["apart"][at]) == (together, len(within) - together)


@pytest.mark.parametrize("options", [[], ["--dry-run"]])
def test_an_ingest_shows_the_persons_that_it_touched_and_all_open_doubts(options):
    ingest([*NEAR, WEAK[0], "Golda Meir"])
    report = ingest([WEAK[1], SURE[0], "Golda Meir"], *options)
    assert variants(report) == [{WEAK[0]: False, WEAK[1]: True}, {SURE[0]: True}]
    assert doubts(report) == [("weak link", set(WEAK), True), ("near the threshold", set(NEAR), False)]
    assert [pair["isFromEarlierRun"] for pair in report["pairs"]] == [False, True]
    assert all(bool(cell) != bool(options) for pair in report["pairs"] for cell in pair["cells"][-2:])


def test_a_page_without_room_keeps_the_doubtful_the_weakest_and_the_largest(monkeypatch):
    monkeypatch.setattr(content, "BYTES_OF_PERSONS", 900)
    monkeypatch.setattr(findings, "PAIRS_PER_REASON", 1)
    largest = ["Zaha Hadid", "ZAHA HADID", "Hadid, Zaha", "zaha hadid"]
    report = dedupe(
        ["Ada Lovelace", "Alan Turing", *SURE, "Golda Meir", *NEAR, *WEAK, *WEAKEST, *largest, *CROWD[:30]]
    )
    assert report["pairCounts"]["weak link"] == 2
    assert [names for reason, names, _ in doubts(report) if reason == "weak link"] == [set(WEAKEST)]
    kept = list(map(set, variants(report)))
    assert all(set(names) in kept for names in (WEAKEST, WEAK, largest, NEAR[:1], NEAR[1:]))
    assert len(kept) < report["personCount"] / 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["dedupe", "--report", "names.csv"], "it is an input"),
        (["dedupe", "--report", "out.csv", "-o", "./out.csv"], "uses that file too"),
        (["dedupe", "--report", "no/report.html"], "there is no folder"),
        (["dedupe", "--report", "report.csv"], r"must be \.html"),
        (["ingest", "--report", "store.html", "--db", "store.html"], "uses that file too"),
        (["ingest", "--report", ".", "--db", "store.duckdb"], "it is a folder"),
    ],
)
def test_a_bad_destination_is_refused_before_the_work(arguments, message, tmp_path):
    with pytest.raises(te.InputError, match=message):
        command(*arguments, write_names(SURE))
    assert [path.name for path in tmp_path.iterdir()] == ["names.csv"]


def test_a_full_disk_leaves_the_old_report_and_says_that_the_run_is_stored(monkeypatch):
    def fail(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    ingest(SURE[:1])
    before = Path("report.html").read_bytes()
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(te.Error, match=r"run 2 is in the store, but .* report\.html: No space left"):
        ingest(SURE[1:])
    assert Path("report.html").read_bytes() == before
    with te.PersonStore("store.duckdb") as store:
        assert store.export()["name"].to_pylist() == SURE
