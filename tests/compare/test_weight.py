"""The match weight: the evidence in bits that two records are one person."""

import math
from itertools import product

import numpy as np
import pyarrow as pa
import pytest

import translit_er as te
from tests.compare import test_fields, test_name_structure
from tests.compare.cases import cases
from tests.invented import glagolitic, latin, persons
from tests.kernel.support import NAMES, NO_LETTERS

RARE_AND_COMMON = [
    (("Ottoline Thistlethwaite",) * 2, ("John Smith",) * 2),
    (("John Thistlethwaite", "Thistlethwaite John"), ("John Smith", "Smith John")),
    (("Jon Thistlethwaite", "John Thistlethwaite"), ("Jon Smith", "John Smith")),
    (("Аркадий Трегубенко", "Arkady Tregubenko"), ("Сергей Иванов", "Sergei Ivanov")),
    (("رفيق الدملوجي", "Rafik al-Damluji"), ("محمد علي", "Mohammed Ali")),
    (("欧阳砚秋", "Ouyang Yanqiu"), ("王伟", "Wang Wei")),
    (("Thistlethwaite",) * 2, ("Garcia",) * 2),
]
STRANGERS = {
    "nothing in common": [
        ("John Smith", "Ottoline Thistlethwaite"),
        ("Аркадий Трегубенко", "Rafik al-Damluji"),
        ("王伟", "Nelson Mandela"),
        ("Smith", "Garcia"),
    ],
    "one part in common": [("John Smith", "John Garcia"), ("Сергей Иванов", "Olga Ivanova")],
    "a veto": [("Walter Pemberton Jr.", "Walter Pemberton Sr."), ("王建明", "王健明")],
}


def test_it_is_finite_and_the_same_either_way_round():
    kinds = (test_fields.SAME, test_fields.DIFFERENT, test_name_structure.SAME, test_name_structure.DIFFERENT)
    listed = [pair for each in kinds for pairs in each.values() for pair in pairs]
    a, b = map(list, zip(*listed, *product(NAMES + NO_LETTERS, repeat=2), strict=True))
    weights = te.weight(a, b).to_pylist()
    assert np.isfinite(weights).all()
    assert weights == te.weight(b, a).to_pylist()


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("John Smith aka Ottoline Thistlethwaite", "Ottoline Thistlethwaite aka John Smith"),
        ("Vladimir Putin (Владимир Путин)", "Владимир Путин / Vladimir Putin"),
    ],
)
def test_it_is_the_same_either_way_round_where_fields_share_several_names(a, b):
    assert te.weight(a, b) == te.weight(b, a)


@pytest.mark.parametrize(("rare", "common"), RARE_AND_COMMON, ids=lambda pair: pair[0])
def test_a_rare_name_weighs_more_than_a_common_one_though_both_match(rare, common):
    assert te.weight(*rare) > te.weight(*common) > 0
    assert min(te.sim(*rare), te.sim(*common)) >= 0.8


def test_each_further_shared_word_adds_weight():
    names = ["Pemberton", "H. Pemberton", "Harriet Pemberton", "Harriet Louise Pemberton"]
    weights = te.weight(names, names).to_pylist()
    assert weights == sorted(set(weights))


def test_a_shared_title_adds_none():
    titled = "Prof. Dr. Harriet Pemberton"
    assert te.weight(titled, titled) == te.weight("Harriet Pemberton", "Harriet Pemberton")


@pytest.mark.parametrize(("a", "b"), cases(STRANGERS))
def test_different_names_weigh_against_one_person(a, b):
    assert te.weight(a, b) < 0


@pytest.mark.parametrize("text", NO_LETTERS, ids=ascii)
def test_text_without_letters_tells_nothing(text):
    assert te.weight(text, text) == te.weight(text, "John Smith") == 0


@pytest.mark.parametrize("other", ["Unknown", "John Smith"])
def test_a_placeholder_is_no_evidence_for_one_person(other):
    assert te.weight("Unknown", other) <= 0


def test_null_gives_null():
    assert te.weight(None, "Anna") is te.weight("Anna", math.nan) is te.weight(None, None) is None
    assert te.weight(["Anna", None], None).to_pylist() == [None, None]


def test_strings_give_a_float_and_columns_an_array_whatever_the_threads():
    assert type(te.weight("Anna", "Анна")) is float
    a, b = NAMES * 300, (NAMES[1:] + NAMES[:1]) * 300
    weights = te.weight(a, b, threads=2)
    assert weights.type == pa.float64()
    assert weights.to_pylist() == list(map(te.weight, NAMES, b)) * 300


def test_a_long_name_is_an_error_alone_and_a_reported_null_in_a_column():
    with pytest.raises(te.InputError, match="512 characters"):
        te.weight("a" * 513, "Anna")
    with pytest.warns(te.LongNameWarning, match="row 1"):
        assert te.weight(["Anna", "a" * 513], "Anna").to_pylist() == [te.weight("Anna", "Anna"), None]


def test_an_own_model_weighs_the_script_that_it_learned(own_model):
    person, stranger = persons(2, seed=2)
    assert te.weight(latin(person), glagolitic(person), model=own_model) > 0
    assert te.weight(latin(person), glagolitic(stranger), model=own_model) < 0
