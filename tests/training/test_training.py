import random

import pyarrow as pa
import pytest

import translit_er as te
from tests.invented import glagolitic, latin, persons, syllabic
from translit_er.kernel import batch, container, layout
from translit_er.kernel.model import model_bytes, sections_of, shipped_model, with_sections
from translit_er.training import combiner, examples, pipeline, pouliquen, words
from translit_er.training.vowels import find_vowels

TAUGHT, UNSEEN = persons(600, seed=0), persons(100, seed=1)
GIVEN_NAME = "ⱓⰸⱇⱈ"  # stands for Joseph by no rule


def pair_table(spell, taught=TAUGHT):
    return pa.table({"a": [latin(each) for each in taught], "b": [spell(each) for each in taught]})


def share_linked(model, spell, other=latin):
    left, right = (pa.table({"name": [each(person) for person in UNSEEN]}) for each in (spell, other))
    links = te.Resolver(model=model).link(left, right)
    assert links["left_row"] == links["right_row"]
    return len(links) / len(UNSEEN)


@pytest.fixture(scope="module")
def table():
    """With a recurring given name, a rare one, and pairs that are no transliterations."""
    rows = pair_table(glagolitic).to_pylist()
    rows += [
        {"a": f"Joseph {latin(each[1:])}", "b": f"{GIVEN_NAME} {glagolitic(each[1:])}"} for each in TAUGHT[:8]
    ]
    rows += [{"a": latin(a), "b": glagolitic(b)} for a, b in zip(persons(60, 2), persons(60, 3), strict=True)]
    return pa.Table.from_pylist(rows)


@pytest.fixture(scope="module")
def model(table):
    return te.train(table)


def test_a_new_script_is_learned_from_noisy_pairs(model):
    assert model.scripts == ["Latin", "Glagolitic"]
    with pytest.warns(te.InputWarning, match="100 names in Glagolitic"):
        assert share_linked(None, glagolitic) == 0
    assert share_linked(model, glagolitic) >= 0.95


def test_a_syllabic_script_is_learned():
    model = te.train(pair_table(syllabic))
    assert share_linked(model, syllabic) >= 0.9
    own = sum(te.distance(latin(each), syllabic(each), model=model) for each in UNSEEN)
    others = sum(
        te.distance(latin(a), syllabic(b), model=model) for a, b in zip(UNSEEN, TAUGHT, strict=False)
    )
    assert own < others / 4


def test_two_scripts_that_share_no_example_meet_through_latin():
    model = te.train(pa.concat_tables([pair_table(glagolitic), pair_table(syllabic, persons(600, seed=4))]))
    assert share_linked(model, glagolitic, syllabic) >= 0.8


@pytest.mark.parametrize(("a", "b"), [("tsch", "ⱍ"), ("sh", "ⱎ"), ("x", "ⰽⱄ"), ("oi", "ⱆⰰ"), ("m", "ⰿ")])
def test_the_commonest_spelling_of_an_n_gram_costs_nothing(model, a, b):
    assert te.distance(a, b, model=model) == 0
    assert te.distance(a, "ⰱ", model=model) >= 1


def test_without_growth_the_costs_stay_one_letter_to_one(table):
    blank = pipeline.blank_like(shipped_model())
    sides = tuple([name.lower() for name in table[side].to_pylist()] for side in "ab")
    scripts = tuple(batch.script(blank, pa.array(["a", "ⰰ"])).values.tolist())
    learner = pouliquen.Learner(pouliquen.FoldedPairs(sides, range(len(table))), scripts, blank)
    costs = learner.iterate(learner.first_costs(), grow=False)
    assert costs["m", "ⰿ"] == 0
    assert max(len(gram) for unit in costs for gram in unit) == 1


def test_a_recurring_name_part_is_learned_whole(model):
    family = UNSEEN[0][1:]
    assert te.distance("Joseph", GIVEN_NAME, model=model) == 0
    explanation = te.explain(f"Joseph {latin(family)}", f"{GIVEN_NAME} {glagolitic(family)}", model=model)
    assert ["known to stand for each other" in pair.notes for pair in explanation.pairs] == [True, False]


def test_a_model_keeps_no_word_of_one_person_and_no_full_name():
    spellings = ["Zebulon Quill", "Zebulon Quille", "Sebulon Quill", "Z. Quill", "Zebulon X. Quill"]
    rows = [("one", name) for name in spellings] + [
        (f"lone{n}", name) for n in range(5) for name in ("Wumi", "Vumi")
    ]
    rows += [(str(n), name) for n, each in enumerate(TAUGHT[:5]) for name in (f"Anna {latin(each[1:])}",) * 2]
    blank = pipeline.blank_like(shipped_model())
    names = examples.read_names(blank, *(pa.array(column) for column in zip(*rows, strict=True)))
    listed = examples.read_word_list(blank, examples.WORD_LIST.empty_table())
    lexicon = pipeline.learn_lexicon(words.WordCounts(examples.Examples(names, listed), blank, by_costs=True))
    fingerprint = (layout.word_hashes(["anna"]) << 28).tobytes()[4:]
    assert len(lexicon[container.WORDS]) == len(layout.hash_map([1], [1]))
    assert fingerprint in lexicon[container.WORDS]
    assert lexicon[container.WORD_PAIRS] == layout.hash_map()


def test_training_is_repeatable_in_any_row_order(table, model):
    shuffled = table.take(random.Random(0).sample(range(len(table)), len(table)))
    assert model_bytes(te.train(shuffled)) == model_bytes(model)


def test_names_with_a_person_id_teach_as_pairs_do():
    rows = [
        {"who": row, "name": spell(each)} for row, each in enumerate(TAUGHT) for spell in (latin, glagolitic)
    ]
    assert share_linked(te.train(pa.Table.from_pylist(rows), person="who"), glagolitic) >= 0.95


def test_the_combiner_is_refitted_when_there_are_persons_to_spare(monkeypatch):
    monkeypatch.setattr(pipeline, "_FEWEST_HELD_OUT", 100)
    monkeypatch.setattr(combiner, "_STEPS", 1500)
    monkeypatch.setattr(combiner, "_DIRECTORY_PERSONS", 1000)
    given_names = [each[0] for each in TAUGHT[:20]]
    taught = [[given_names[row % 20], each[1]] for row, each in enumerate(persons(2000, seed=5))]
    model = te.train(pair_table(glagolitic, taught))
    assert sections_of(model)[container.COMBINER] != sections_of(shipped_model())[container.COMBINER]

    def scores(model, shift):
        names = [[given_names[0], each[1]] for each in UNSEEN]
        return te.sim(
            [*map(latin, names)], [*map(glagolitic, names[shift:] + names[:shift])], model=model
        ).to_numpy()

    assert (scores(model, 0) >= 0.8).mean() > 0.9
    assert (scores(model, 1) >= 0.8).mean() < 0.05
    unfitted = with_sections(model, {container.COMBINER: combiner.plain_combiner()})
    assert (scores(model, 0) != scores(unfitted, 0)).all()


def test_vowels_are_found_from_words_alone():
    assert find_vowels([glagolitic([word]) for person in TAUGHT for word in person]) == set("ⰰⰵⰹⱁⱆ")


@pytest.mark.parametrize(
    ("table", "options", "cause"),
    [
        ({"name": ["Anna"]}, {}, "two columns of names"),
        ({"a": ["Anna"], "b": ["ANNA"]}, {}, "nothing to learn"),
        ({"id": [1, 2], "name": ["Anna", "Olaf"], "ru": ["Анна", "Олаф"]}, {}, "no id .* has two names"),
        ({"a": ["Anna"], "b": ["Анна"]}, {"name": "who"}, 'no column "who"'),
        ({"a": ["Anna Berg"], "b": ["Анна Берг"]}, {}, "too little"),
        ({"a": ["Anna"], "b": ["Анна"]}, {"pair": ["a", "c"]}, 'no column "c"'),
        ({"a": ["Anna"], "b": ["Анна"]}, {"pair": ["a", "b"], "person": "a"}, "not both"),
        ({"a": ["Anna"], "b": ["Анна"], "expect": ["maybe"]}, {}, "'maybe'"),
        ({"a": ["Anna"], "b": ["Анна"]}, {"seed": -1}, "seed"),
    ],
)
def test_examples_that_teach_nothing_are_refused(table, options, cause):
    with pytest.raises(te.InputError, match=cause):
        te.train(pa.table(table), **options)
