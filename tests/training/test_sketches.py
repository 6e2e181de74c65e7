"""Sketches spare the alignment of unrelated words, and leave matches as they are."""

import numpy as np
import pyarrow as pa
import pytest

import translit_er as te
from tests.invented import glagolitic, latin, persons
from translit_er.kernel import batch, container
from translit_er.kernel.model import model_from_sections, sections_of, shipped_model, with_sections
from translit_er.training import sketches
from translit_er.training.examples import read_names


def examples(model, count):
    taught = persons(count, seed=1)
    texts = [spell(person) for spell in (latin, glagolitic) for person in taught]
    return read_names(model, pa.array([*range(count)] * 2), pa.array(texts))


@pytest.fixture(scope="module")
def unsketched():
    sections = sections_of(shipped_model())
    del sections[container.SKETCHES]
    return model_from_sections(sections)


def test_learned_sketches_keep_new_matches_and_pass_over_strangers(own_model, monkeypatch):
    monkeypatch.setattr(sketches, "_FEWEST_PAIRS", 1000)
    monkeypatch.setattr(sketches, "_STEPS", 150)
    learned = sketches.learn_sketches(own_model, examples(own_model, 2500), np.random.default_rng(0))
    model = with_sections(own_model, learned)
    unseen = persons(300, seed=2)
    left, right = (pa.array(map(spell, unseen)) for spell in (latin, glagolitic))
    before, after = (batch.sim(each, left, right).values for each in (own_model, model))
    assert (before >= 0.8).mean() > 0.9
    assert (before == after).mean() > 0.98

    # With the same first syllable, most strangers would get as far as a weak pair of words.
    near = pa.array(
        glagolitic([[a[0], *b[1:]] for a, b in zip(*two, strict=True)])
        for two in zip(unseen, unseen[::-1], strict=True)
    )
    paired = [len(batch.sameness_features(each, left, near).values) for each in (own_model, model)]
    assert paired[1] < paired[0]


def test_a_few_examples_give_no_sketches(own_model):
    assert sketches.learn_sketches(own_model, examples(own_model, 50), np.random.default_rng(0)) == {}


@pytest.mark.parametrize(
    "pair",
    [
        ("Bill Ng", "William Ng"),
        ("Bill", "William"),
        ("Abd al-Karim Qasim", "Abdulkarim Kassem"),
        ("J. R. Tolkien", "Джон Рональд Толкин"),
        ("Kim Dae-jung", "金大中"),
        ("ⰰⰱⰳⰰ ⰴⰵⰽⰰⱀ", "ⰰⰱⰳⰰ ⰴⰵⰽⰰⱀⰰ"),
        ("Ali al-Salim", "علي السليم"),
    ],
)
def test_names_that_share_few_letters_score_as_without_sketches(unsketched, pair):
    assert te.sim(*pair) == te.sim(*pair, model=unsketched) > 0


def test_a_short_shared_word_does_not_bring_two_long_names_to_alignment(unsketched):
    pair = "Al Konstantinopoulos", "Al Vandenberghe"
    assert te.sim(*pair) == te.sim(*pair, model=unsketched) == 0
    assert len(te.explain(*pair).pairs) == 0 < len(te.explain(*pair, model=unsketched).pairs)
