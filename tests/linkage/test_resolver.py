import itertools
import random
import uuid
from datetime import date, datetime

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import translit_er as te
from tests import invented
from tests.compare.test_matching import EINSTEIN, MANDELA
from translit_er.kernel.model import shipped_model
from translit_er.linkage.matches import CANDIDATES, Matcher
from translit_er.linkage.names import distinct_names


def names(*values, **columns):
    return pa.table({"name": pa.array(values, pa.string()), **columns})


def groups(result):
    """The rows of each person."""
    rows = {}
    for row, person in enumerate(result["person_id"].to_pylist()):
        rows.setdefault(person, []).append(row)
    return sorted(rows.values())


def pairs(links):
    return list(zip(links["left_row"].to_pylist(), links["right_row"].to_pylist(), strict=True))


def test_dedupe_keeps_rows_and_columns_and_adds_the_person():
    count = len(MANDELA)
    table = names(*MANDELA.values(), *EINSTEIN.values(), code=[f"{row:03}" for row in range(2 * count)])
    result = te.Resolver().dedupe(table)
    assert result.column_names == ["name", "code", "person_id", "canonical_name", "score"]
    assert result.select(["name", "code"]) == table
    assert groups(result) == [list(range(count)), list(range(count, 2 * count))]
    assert result["canonical_name"].to_pylist() == ["Nelson Mandela"] * count + ["Albert Einstein"] * count
    assert min(result["score"].to_pylist()) >= 0.8


def test_empty_and_null_names_stay_and_merge_with_nothing():
    result = te.Resolver().dedupe(names(None, "", "...", "Anna Berg", None, "", "...", "ANNA BERG"))
    assert groups(result) == [[0], [1], [2], [3, 7], [4], [5], [6]]
    assert result["canonical_name"].to_pylist() == [None, "", "...", "Anna Berg"] * 2
    assert result["score"].to_pylist() == [None, None, None, 1] * 2
    assert pairs(te.Resolver().link(names(None, "", "...", "Anna"), names(None, "", "...", "anna"))) == [
        (3, 3)
    ]


def test_a_long_name_is_kept_unmatched_and_reported():
    table = names("Anna Berg", "x" * 513, "x" * 513)
    with pytest.warns(te.LongNameWarning, match="2 names .* rows 1 and 2"):
        result = te.Resolver().dedupe(table)
    assert groups(result) == [[0], [1], [2]]
    assert result["name"] == table["name"]
    with pytest.warns(te.LongNameWarning, match="right rows 1 and 2"):
        assert pairs(te.Resolver().link(names("Anna Berg"), table)) == [(0, 0)]


@pytest.mark.parametrize("table", [names(), names(None), pa.table({"name": [None, None]})])
def test_tables_without_any_name_work(table):
    assert len(te.Resolver().dedupe(table, must_agree=["name"])) == len(table)
    assert len(te.Resolver().link(table, names("Anna"))) == len(te.Resolver().link(names("Anna"), table)) == 0


@pytest.mark.parametrize(
    ("spellings", "canonical"),
    [
        (["Горбачёв, Михаил", "Михаил Горбачёв", "МИХАИЛ ГОРБАЧЁВ"], "Михаил Горбачёв"),
        (
            ["Alden THORNQUIST", "Alden Thornquist", "alden thornquist", "Thornquist, Alden"],
            "Alden Thornquist",
        ),
        (["Bellandi M.", "M. Bellandi", "Bellandi, Marco"], "Bellandi, Marco"),
        (["Zoe Beranche", "Zoé Béranché"], "Zoé Béranché"),
        (["Yuri Gagarin", "Juri Gagarin", "Yuri Gagarin", "Юрий Гагарин"], "Yuri Gagarin"),
    ],
)
def test_the_canonical_name_is_the_most_presentable_spelling(spellings, canonical):
    assert set(te.Resolver().dedupe(names(*spellings))["canonical_name"].to_pylist()) == {canonical}


def test_a_spelling_that_fits_two_names_does_not_join_them():
    first, bridge, second = "Marco Bellandi", "M. Bellandi", "Matteo Bellandi"
    threshold = min(te.sim(bridge, first), te.sim(bridge, second))
    assert te.sim(first, second) < threshold
    assert len(groups(te.Resolver(threshold).dedupe(names(first, bridge, second)))) == 2
    table = names(first, "Марко Белланди", second, "Маттео Белланди", bridge)
    assert groups(te.Resolver(threshold).dedupe(table)) in ([[0, 1, 4], [2, 3]], [[0, 1], [2, 3, 4]])


@pytest.mark.parametrize(
    "spellings",
    [
        ["Marco Bellandi", "Matteo Bellandi", "M. Bellandi", "Bellandi M.", "М. Белланди", "Белланди М."],
        ["Mikhail Gorbachev", "Мария Горбачева", "M. Gorbachev"],
        ["Ivan Sergeevich Petrov", "Ivan Nikolaevich Petrov", "Ivan Petrov", "Иван Петров", "Petrov Ivan"],
    ],
)
def test_the_spellings_of_a_shortened_name_do_not_outvote_a_conflict(spellings):
    first, second, *_ = te.Resolver().dedupe(names(*spellings))["person_id"].to_pylist()
    assert first != second


@pytest.mark.parametrize(
    ("typed", "other"),
    [
        ([datetime(1867, 11, 7)], "1867-11-07"),
        ([datetime(1867, 11, 7)], date(1867, 11, 7)),
        ([date(1867, 11, 7)], "1867-11-07 00:00:00"),
        ([1867], "1867.0"),
        ([1867.0], " 1867"),
        ([1867], 1867.0),
        ([True], "True"),
        (pa.array([uuid.UUID(int=5).bytes], pa.uuid()), str(uuid.UUID(int=5))),
    ],
)
def test_a_value_agrees_with_itself_in_another_type(typed, other):
    left, right = names("Marie Curie", born=typed), names("Marie Curie", born=[other])
    assert len(te.Resolver().link(left, right, must_agree="born")) == 1
    assert len(te.Resolver().link(right, left, must_agree="born")) == 1


def test_two_sources_with_different_identifiers_do_not_pair_each_row_with_each():
    ids, blanks = list(range(5000)), [None] * 5000
    table = names(*["Mohammed Ali"] * 10_000, born=ids + blanks, passport=blanks + ids)
    assert max(map(len, groups(te.Resolver().dedupe(table, must_agree=["born", "passport"])))) == 2


def test_link_reaches_the_right_one_of_more_spellings_than_it_has_candidates():
    given = map("".join, itertools.product(["Mo", "Mu"], "h", "ae", ["m", "mm"], "ae", ["d", "t"]))
    family = map("".join, itertools.product(["Ho", "Hu"], ["s", "ss"], ["ein", "ain", "eyn", "ayn"]))
    spellings = [" ".join(words) for words in itertools.product(given, family)]
    wanted = [row for row, score in enumerate(te.sim(spellings, "محمد حسين").to_pylist()) if score >= 0.8]
    left, right = (names(*each, id=range(512)) for each in (["محمد حسين"] * 512, spellings))
    assert len(wanted) > CANDIDATES
    assert pairs(te.Resolver().link(left, right, must_agree="id")) == [(row, row) for row in wanted]


def test_must_agree_parts_namesakes_and_a_missing_value_bridges_nothing():
    table = names(
        *[
            "George Bush",
            "Джордж Буш",
            "George Bush",
            "جورج بوش",
            "George Bush",
            "Георгий Жуков",
            "Georgy Zhukov",
        ],
        born=["1924", " 1924", "1946", "1946", "", None, "1896"],
    )
    found = groups(te.Resolver().dedupe(table, must_agree=["born"]))
    assert found in ([[0, 1, 4], [2, 3], [5, 6]], [[0, 1], [2, 3, 4], [5, 6]])


def test_no_person_holds_two_values_of_a_must_agree_column():
    generator = random.Random(0)
    spellings = [*MANDELA.values(), *EINSTEIN.values()]
    values = {column: [generator.choice([None, None, 1, 2, 3]) for _ in range(200)] for column in "xy"}
    result = te.Resolver().dedupe(
        names(*generator.choices(spellings, k=200), **values), must_agree=["x", "y"]
    )
    assert len(groups(result)) <= 2 * 9
    for rows, column in itertools.product(groups(result), "xy"):
        assert len({values[column][row] for row in rows} - {None}) <= 1


def test_one_name_with_many_dates_gives_a_person_for_each():
    table = names(*["Li Wei", "LI WEI"] * 5000, born=[row // 2 for row in range(10_000)])
    assert groups(te.Resolver().dedupe(table, must_agree="born")) == [
        [row, row + 1] for row in range(0, 10_000, 2)
    ]


def test_results_do_not_depend_on_row_order_or_threads():
    persons = invented.persons(300, seed=1)
    spellings = [invented.latin(words) for words in persons]
    spellings += [name.replace("k", "c").replace("sh", "sch") + "s" for name in spellings]
    spellings += [*MANDELA.values(), *EINSTEIN.values()]
    table = names(*spellings, row=range(len(spellings)))
    shuffled = table.take(random.Random(0).sample(range(len(table)), len(table)))
    expected = te.Resolver(threads=1).dedupe(table)
    assert 300 < len(groups(expected)) < 400
    assert te.Resolver(threads=3).dedupe(shuffled).sort_by("row") == expected


def test_link_gives_the_best_matches_first_up_to_the_limit():
    left = names("Альберт Эйнштейн", "Nobody Known", "Nelson Mandela")
    right = names("Νέλσον Μαντέλα", "Albert Einstein", "NELSON MANDELA", "Nelson Mandela")
    assert pairs(te.Resolver().link(left, right)) == [(0, 1), (2, 2)]
    links = te.Resolver().link(left, right, limit=10**30)
    assert links.column_names == ["left_row", "right_row", "left_name", "right_name", "score"]
    assert pairs(links) == [(0, 1), (2, 2), (2, 3), (2, 0)]
    assert links["score"].combine_chunks() == te.sim(links["left_name"], links["right_name"])


def test_link_finds_what_scoring_every_pair_finds():
    left, right = [*MANDELA.values()][::2], [*MANDELA.values(), *EINSTEIN.values()]
    wanted = {
        (a, b)
        for a, b in itertools.product(range(len(left)), range(len(right)))
        if te.sim(left[a], right[b]) >= 0.8
    }
    assert set(pairs(te.Resolver().link(names(*left), names(*right), limit=len(right)))) == wanted


def test_link_honours_must_agree_across_types():
    left = names("Джордж Буш", "Джордж Буш", born=[date(1946, 7, 6), date(1900, 1, 1)])
    right = pa.table({"who": ["George Bush"] * 3, "born": [None, "1924-06-12", "1946-07-06"]})
    links = te.Resolver().link(left, right, right_name="who", must_agree=["born"], limit=3)
    assert pairs(links) == [(0, 2), (0, 0), (1, 0)]


@pytest.mark.parametrize(
    "convert", [pd.DataFrame, pl.DataFrame, pa.record_batch, lambda data: duckdb.from_arrow(pa.table(data))]
)
def test_any_arrow_stream_is_a_table(convert):
    data = {
        "name": ["Nelson Mandela", "Нельсон Мандела", "Нельсон Мандела", None],
        "born": ["a", None, "b", "a"],
    }
    assert groups(te.Resolver().dedupe(convert(data), must_agree=["born"])) in (
        [[0], [1, 2], [3]],
        [[0, 1], [2], [3]],
    )


def test_progress_ends_at_the_total():
    calls = []
    te.Resolver(progress=lambda *call: calls.append(call)).dedupe(names(*MANDELA.values()))
    assert calls[-1] == (len(MANDELA), len(MANDELA))


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: te.Resolver(0), "threshold"),
        (lambda: te.Resolver(80), "threshold"),
        (lambda: te.Resolver(threads=0), "threads"),
        (lambda: te.Resolver().dedupe(["Anna"]), "Arrow stream"),
        (
            lambda: te.Resolver().dedupe(pa.table({"id": [1], "who": ["a"]})),
            'no column "name". Its columns: id, who',
        ),
        (lambda: te.Resolver().dedupe(pa.table({"name": [1]})), "int64, not text"),
        (lambda: te.Resolver().dedupe(names("a"), must_agree=["born"]), 'no column "born"'),
        (lambda: te.Resolver().dedupe(names("a", born=[[1]]), must_agree=["born"]), "cannot compare"),
        (lambda: te.Resolver().dedupe(names("a", score=[1])), 'already has a column "score"'),
        (lambda: te.Resolver().link(names("a"), names("a"), limit=0), "limit"),
        (lambda: te.Resolver().dedupe(names("a"), must_agree=5), "a list of them"),
        (lambda: te.Resolver().dedupe(names("a"), name=[]), "at least one column"),
        (lambda: te.Resolver().dedupe(duckdb.sql("SELECT error('gone') AS name")), "gone"),
    ],
)
def test_bad_input_is_refused_with_its_cause(attempt, cause):
    with pytest.raises(te.InputError, match=cause):
        attempt()


def test_scoring_mutual_candidates_once_finds_the_same_matches(monkeypatch):
    monkeypatch.setattr("translit_er.linkage.matches.CANDIDATES", 3)
    monkeypatch.setattr("translit_er.linkage.matches._NAMES_PER_WAVE", 10)
    texts = distinct_names(shipped_model(), pa.array([*EINSTEIN.values(), *MANDELA.values()]), 1).texts
    matcher = Matcher(shipped_model(), 0.8, 2, None)
    both_ways = matcher.between(texts, texts, 3, widen=False)
    assert len(both_ways.unordered().left) > np.count_nonzero(both_ways.left != both_ways.right) / 2
    once = matcher.within(texts)
    assert sorted(once.take(once.left != once.right).ends.tolist()) == both_ways.unordered().ends.tolist()
