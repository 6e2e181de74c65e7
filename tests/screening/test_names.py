"""Which names get an alert, and what the alert says."""

import math
import random

import pyarrow as pa
import pytest

import translit_er as te
from tests.invented import latin, persons
from tests.screening.support import ROWS
from translit_er.screening import search, vocabulary


def listed(watchlist, name):
    return watchlist.check(name)["right_id"].to_pylist()


@pytest.mark.parametrize(
    ("name", "person"),
    [
        ("MARLOWE EDWIN", "marlowe"),
        ("Mrs Edwin Marlowe", "marlowe"),
        ("E. Marlowe", "marlowe"),
        ("Edwin Peter Marlowe", "marlowe"),
        ("Edwln Marlwoe", "marlowe"),
        ("EdwinMarlowe", "marlowe"),
        ("MarloweEdwin", "marlowe"),
        ("EdwinvMarlowe", "marlowe"),
        ("Edwi nMarlowe", "marlowe"),
        ("Tom Berg a.k.a. Edwin Marlowe", "marlowe"),
        ("エドウィン・マーロウ", "marlowe"),
        ("Ramiro Quintana", "quintana"),
        ("Ramiro Salgado", "quintana"),
        ("QUINTANA SALGADO, Ram", "quintana"),
        ("John Smith", "smith"),
        ("Jon Smyth", "smith"),
        ("Jose Garcia", "garcia"),
        ("Jose Garcai", "garcia"),
        ("Mohamed Alzahrani", "zahrani"),
        ("Muhammad Rashid bin Khal", "zahrani"),
        ("Jianming Wang", "wang"),
        ("Vorontsevich", "vorontsevich"),
        ("Konstantin Voronts", "vorontsevich"),
        ("Konstantin Arkadyevich V", "vorontsevich"),
        ("Konstantin Petrovich Vorontsevich", "vorontsevich"),
        ("Константин Воронцевич", "vorontsevich"),
        ("Tng-Ho Ri", "ri"),
    ],
)
def test_a_part_of_a_listed_name_or_a_damaged_one_alerts(watchlist, name, person):
    assert listed(watchlist, name) == [person]


@pytest.mark.parametrize(
    "name",
    [
        *("Mohammed", "Mr Mohammed", "Mohammed Khan", "Eddie", "Eddie Jones", "Smith", "Garcia", "J. Smith"),
        *("Jose Luis", "Luis Lopez", "Jose Luis Martinez", "Maria Garcia Lopez", "Mary Smith", "Edwin Jones"),
        *("Konstantin Arkadyevich Petrov", "王建民"),
    ],
)
def test_a_common_word_or_another_persons_name_does_not(watchlist, name):
    assert listed(watchlist, name) == []


def test_a_chinese_name_is_not_taken_for_a_family_name_that_sounds_like_it():
    watchlist = te.Watchlist({"name": ["Oleg Petrovich LYAGIN", "Anna Ivanovna LESUN"]})
    assert len(watchlist.screen({"name": ["李刚", "李森"]})) == 0


def test_a_closer_name_scores_higher(watchlist):
    names = "Ramiro Esteban Quintana Salgado", "Ramiro Quintana Salgado", "Ramiro Quintana"
    scores = [watchlist.check(name)["score"][0].as_py() for name in names]
    assert scores == sorted(set(scores), reverse=True)


@pytest.mark.parametrize(
    ("name", "reasons"),
    [
        (
            "Ramiro Quintanna",
            'The name "Ramiro Quintanna" matches the listed name "QUINTANA SALGADO, Ramiro Esteban".'
            " The same: Ramiro. One letter off: Quintanna for QUINTANA."
            " Only in the listed name: Esteban, SALGADO.",
        ),
        ("Эдвин Марлоу", 'matches the alias "Эдвин Марлоу" of "Edwin Marlowe". The same: Эдвин, Марлоу.'),
        ("Konstantin Voronts", "Cut off: Voronts for VORONTSEVICH."),
        (
            "Dr EdwinMarlowe",
            "Spaced otherwise: EdwinMarlowe for Edwin Marlowe. Only in the customer's name: Dr.",
        ),
        ("Jianming Wang", "Spelled otherwise: Jianming for 建明, Wang for 王. born:"),
    ],
)
def test_the_reasons_say_how_the_names_agree(watchlist, name, reasons):
    assert reasons in watchlist.check(name)["reasons"][0].as_py()


def test_a_person_gets_one_alert_with_the_row_of_the_best_name(watchlist):
    alerts = watchlist.screen({"name": ["Ada Berg", "Эдвин Марлоу"], "born": ["", ""]})
    assert alerts.select(["left_row", "right_row", "right_id"]).to_pylist() == [
        {"left_row": 1, "right_row": 1, "right_id": "marlowe"}
    ]


def test_namesakes_on_the_list_each_get_an_alert_however_many_they_are():
    names = [f"GARCIA {latin(each).split()[-1].upper()}, Jose" for each in persons(400, seed=0)]
    assert len(te.Watchlist({"name": names}).check("Jose Garcia")) == len(names)


def test_the_aliases_of_either_side_are_screened():
    watchlist = te.Watchlist({"id": ["a"], "name": ["Edwin Marlowe"], "Aliases": ["Tom Berg; Dorian Vexley"]})
    customers = {"name": ["Dorian Vexley", "Ada Holm", None], "former": [[], ["Tom Berg"], ["Edwin Marlowe"]]}
    alerts = watchlist.screen(customers, aliases="former")
    assert alerts["left_name"].to_pylist() == ["Dorian Vexley", "Tom Berg", "Edwin Marlowe"]


@pytest.fixture(scope="module")
def crowd():
    """A list and customers of a few shared words, so that most pairs have something in common."""
    draw = random.Random(0)
    words = ["Jose", "Luis", "Maria", "Garcia", "Lopez", "bin", "al", "Sheikh", "Mr", "Ali", "J."]
    words += ["Konstantin", "Arkadyevich", "Vorontsevich"]

    def name():
        chosen = draw.sample(words, draw.randint(1, 4))
        text = " ".join([*chosen[:-1], draw.choice([str, str.upper, ", {}".format])(chosen[-1])])
        return text[: draw.choice([20, 99])].strip(", ")

    return pa.table({"id": range(80), "name": [name() for _ in range(80)]}), {
        "name": [name() for _ in range(120)]
    }


def test_the_quick_bounds_pass_over_no_alert(crowd, monkeypatch):
    watchlist = te.Watchlist(crowd[0], threshold=0.4)
    alerts = watchlist.screen(crowd[1])
    for bound in "most_bits", "most_bits_of_one_word":
        monkeypatch.setattr(search, bound, lambda *_: math.inf)
    assert len(alerts) > 100 and alerts == watchlist.screen(crowd[1])


def test_the_order_of_the_list_and_the_threads_change_nothing(crowd):
    turned = te.Watchlist(crowd[0][::-1], threads=1).screen(crowd[1])
    alerts = te.Watchlist(crowd[0], threads=3).screen(crowd[1])
    assert len(alerts) and alerts.drop_columns("right_row") == turned.drop_columns("right_row")


def test_a_higher_threshold_only_drops_the_alerts_under_it(crowd):
    alerts, fewer = (
        te.Watchlist(crowd[0], threshold=each).screen(crowd[1]).to_pylist() for each in (0.5, 0.9)
    )
    assert fewer and fewer == [each for each in alerts if each["score"] >= 0.9]


def test_only_so_many_of_the_customers_words_are_kept(monkeypatch):
    monkeypatch.setattr(vocabulary, "_WORDS_KEPT", 10)
    watchlist = te.Watchlist(pa.Table.from_pylist(ROWS))
    names = [*map(latin, persons(100, seed=0)), "Edwin Marlowe"]
    assert watchlist.screen({"name": names})["left_row"].to_pylist() == [100]
    assert len(watchlist._screener._directory._search._vocabulary._kept) == 10


@pytest.mark.parametrize(
    ("other", "is_slip"),
    [
        ("brg", True),
        ("bergs", True),
        ("borg", True),
        ("ebrg", True),
        ("begr", True),
        ("ergb", False),
        ("borq", False),
    ],
)
def test_a_slip_is_one_edit(other, is_slip):
    assert vocabulary.is_a_slip("berg", other) == vocabulary.is_a_slip(other, "berg") == is_slip
