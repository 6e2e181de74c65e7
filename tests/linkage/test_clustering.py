"""What keeps a cluster one person, and what becomes of a row that fits two."""

import itertools
import random

import pytest

import translit_er as te
from tests.linkage.test_resolver import groups, names

BUSHES = [
    *("Джордж Буш-младший", "Джордж Буш-старший", "Georga W. Bush", "George H.W. Bush", "George W. Bush"),
    *("George Bush", "Джордж Хърбърт Уокър Буш", "Джордж У. Буш"),
]
SEVEN = [*["1630-08-01"] * 5, "1630-05-01", None]


def spellings(*words):
    return [" ".join(filter(None, each)) for each in itertools.product(*words)]


def ids(table, **options):
    return te.Resolver().dedupe(table, **options)["person_id"].to_pylist()


def test_a_father_and_his_son_stay_apart_among_their_other_names():
    younger, elder, *_ = ids(names(*BUSHES))
    assert younger != elder


@pytest.mark.parametrize(
    ("middles", "rivals"),
    [
        ([None], ["Mikhail Gorbachev Jr.", "Michail Gorbatschow Sr."]),
        ([None], ["Mikhail Sergeevich Gorbachev", "Michail Nikolajewitsch Gorbatschow"]),
        (
            ["Sergeevich", "Sergeyevich"],
            ["Mikhail Sergeevich Gorbachev Jr.", "Michail Sergeevich Gorbachov Sr."],
        ),
    ],
)
def test_a_veto_holds_in_a_large_cluster(middles, rivals):
    given = [
        "Mikhail",
        "Michail",
        "Mihail",
        "Mikhael",
        "Mikail",
        "Mihhail",
        "Mikhayl",
        "Mikhaïl",
        "Michaïl",
        "Mykhail",
    ]
    family = ["Gorbachev", "Gorbachov", "Gorbatschow", "Gorbatchev", "Gorbaciov", "Gorbachyov"]
    found = ids(names(*rivals, *spellings(given, middles, family)))
    assert found[0] != found[1]
    assert max(map(found.count, found)) > len(found) / 3


def test_one_name_with_and_without_a_value_carries_no_veto_away():
    table = names(
        "Tom Berg Jr.", "Tom Berg", "Tom Berg", "Tom Berg Sr.", x=[1, 1, None, None], y=[None, None, 2, 2]
    )
    junior, *_, senior = ids(table, must_agree=["x", "y"])
    assert junior != senior


@pytest.mark.parametrize("vague", [None, "1630"])
@pytest.mark.parametrize("months", [("08", "05"), ("05", "08")])
def test_a_row_without_a_full_date_joins_the_namesake_with_most_rows(months, vague):
    born = [*[f"1630-{months[0]}-01"] * 5, f"1630-{months[1]}-01", vague]
    result = te.Resolver().dedupe(names(*["Marie Curie"] * 7, born=born), must_agree="born")
    assert groups(result) == [[0, 1, 2, 3, 4, 6], [5]]
    assert result["score"].to_pylist() == [1] * 7


def test_a_namesakes_rows_count_in_all_their_spellings():
    five = ["Marie Curie", "Мария Кюри", "Кюри, Мария", "Maria Curie", "マリー・キュリー"]
    table = names(*five, "Marie Curie", "Marie Curie", born=SEVEN)
    assert groups(te.Resolver().dedupe(table, must_agree="born")) == [[0, 1, 2, 3, 4, 6], [5]]


def test_the_namesake_with_most_rows_is_found_among_many():
    table = names("Marie Curie", *["Мария Кюри"] * 35, born=[None, *range(1900, 1930), *[1950] * 5])
    found = ids(table, must_agree="born")
    assert found[0] == found[-1]


@pytest.mark.parametrize("threshold", [0.8, 0.3])
def test_a_row_between_equal_namesakes_scores_under_the_threshold(threshold):
    table = names(*["Marie Curie"] * 3, "Мария Кюри", "Anna Berg", born=[1867, 1950, None, None, None])
    result = te.Resolver(threshold).dedupe(table, must_agree="born")
    assert result.column_names == ["name", "born", "person_id", "canonical_name", "score"]
    assert result["score"].to_pylist() == [1, 1, threshold / 2, threshold / 2, 1]


def test_persons_and_doubts_do_not_depend_on_row_order_or_threads():
    generator = random.Random(0)
    texts = generator.choices([*BUSHES, "Marie Curie", "Мария Кюри"], k=300)
    born = generator.choices([None, "1924", "1924-06-12", "1924-07-06", "1946-07-06", "1946"], k=300)
    table = names(*texts, born=born, row=range(300))
    expected = te.Resolver(threads=1).dedupe(table, must_agree="born")
    shuffled = table.take(generator.sample(range(300), 300))
    assert te.Resolver(threads=3).dedupe(shuffled, must_agree="born").sort_by("row") == expected
    assert min(expected["score"].to_pylist()) < 0.8
