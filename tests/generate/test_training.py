import math
import pickle
import random
import struct
from dataclasses import replace

import pytest

import translit_er as te
from tests.generate.support import pairs_of, share_right, texts
from tests.invented import glagolitic, latin, persons, syllabic
from translit_er.generate.generator import contents_of, generator_of
from translit_er.generate.language import Sides
from translit_er.generate.learn.phrases import learn_phrases, likelihood_ratio
from translit_er.kernel.model import SHIPPED_MODEL

STRANGERS = persons(100, seed=1)


def test_an_alphabet_is_learned_in_both_directions(generator):
    names, natives = list(map(latin, STRANGERS)), list(map(glagolitic, STRANGERS))
    assert generator.languages == ["cu"]
    assert share_right(names, natives, "cu", model=generator) > 0.95
    assert share_right(natives, names, "latin", model=generator) > 0.95


def test_a_syllabary_is_learned_in_both_directions():
    model = te.train_generator(pairs_of(persons(500, seed=0), syllabic), "ii")
    names, natives = list(map(latin, STRANGERS)), list(map(syllabic, STRANGERS))
    assert share_right(names, natives, "ii", model=model) > 0.9
    assert share_right(natives, names, "latin", model=model) > 0.9


def test_a_spelling_can_depend_on_the_far_end_of_the_word():
    """No n-gram reaches so far, so this takes the network."""

    def spell(words):
        spelled = glagolitic(words).split()
        return " ".join(each.replace("ⰰ", "ⱑ") if each[-1] in "ⰵⰹ" else each for each in spelled)

    def long_words(count, seed):
        return [[[(first[0][0], "a"), *second]] for first, second in persons(count, seed)]

    model, strangers = te.train_generator(pairs_of(long_words(2500, 0), spell), "cu"), long_words(100, 1)
    assert share_right(list(map(latin, strangers)), list(map(spell, strangers)), "cu", model=model) > 0.9


def test_rows_in_any_order_and_columns_either_way_give_the_same_file(generator, tmp_path):
    taught = persons(600, seed=0)
    random.Random(0).shuffle(taught)
    te.train_generator(pairs_of(taught, glagolitic).select([1, 0]), "cu").save(tmp_path / "shuffled")
    generator.save(tmp_path / "ordered")
    assert (tmp_path / "shuffled").read_bytes() == (tmp_path / "ordered").read_bytes()


def test_persons_teach_as_pairs_do():
    taught = persons(100, seed=0)
    table = {"person": [*range(100)] * 2, "name": [*map(latin, taught), *map(glagolitic, taught)]}
    assert texts("Bada", "cu", model=te.train_generator(table, "cu"))[0].lower() == "ⰱⰰⰴⰰ"


def test_only_a_word_of_three_bearers_is_kept_whole():
    taught = persons(100, seed=0)
    for bearer, giver in [(1, 0), (2, 0), (4, 3)]:
        taught[bearer][0] = taught[giver][0]
    language = contents_of(te.train_generator(pairs_of(taught, glagolitic), "cu")).language("cu")
    assert {word.latin for word in language.known_words} == {latin(taught[0][:1]).lower()}


@pytest.mark.parametrize(
    ("table", "language", "message"),
    [
        (pairs_of(STRANGERS, glagolitic)[:0], "cu", "nothing to learn"),
        (pairs_of(STRANGERS, latin), "cu", "both in Latin and in another script"),
        (pairs_of(STRANGERS[:2], glagolitic), "cu", "too few pairs"),
        (pairs_of(STRANGERS, glagolitic), "latin", "the side that is not Latin"),
        (pairs_of(STRANGERS, glagolitic), "", "must be a code"),
    ],
)
def test_unusable_examples_are_named(table, language, message):
    with pytest.raises(te.InputError, match=message):
        te.train_generator(table, language)


def greek(words):
    """Any Greek letters will do: the matching model knows the script, and so pairs the words itself."""
    return "".join(each if each == " " else chr(ord("α") + ord(each) % 17) for each in latin(words).lower())


@pytest.mark.parametrize("spell", [glagolitic, syllabic, greek])
def test_columns_that_are_out_of_step_are_refused(spell):
    taught = persons(300, seed=0)
    table = {"a": list(map(latin, taught[1:])), "b": list(map(spell, taught[:-1]))}
    with pytest.raises(te.InputError, match="misaligned"):
        te.train_generator(table, "cu")


def test_a_generator_survives_a_file_and_a_pickle(generator, tmp_path):
    generator.save(path := tmp_path / "own.model")
    expected = te.transliterate("Bada Tschoixu", "cu", model=generator)
    for model in (path, te.Generator.load(path), pickle.loads(pickle.dumps(generator))):
        assert te.transliterate("Bada Tschoixu", "cu", model=model) == expected


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda file: file[:-64], "cut off"),
        (lambda file: file[:500] + bytes([file[500] ^ 1]) + file[501:], "corrupt"),
        (lambda file: file[:8] + struct.pack("<I", 2) + file[12:], "newer"),
        (lambda _: SHIPPED_MODEL.read_bytes()[:4096], "another kind of file"),
    ],
)
def test_a_damaged_file_is_refused(generator, tmp_path, damage, message):
    generator.save(path := tmp_path / "own.model")
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(te.ModelError, match=message):
        te.Generator.load(path)


def test_a_network_of_the_wrong_size_never_reaches_the_kernel(generator):
    language = contents_of(generator).language("cu")
    networks = Sides(*(replace(each, inputs=each.inputs[:-1]) for each in language.networks))
    with pytest.raises(te.ModelError, match="do not fit"):
        te.transliterate("Bada", "cu", model=generator_of({"cu": replace(language, networks=networks)}))


def test_the_likelihood_ratio_is_the_g_statistic_of_the_four_counts():
    seen, expected = [30, 70, 20, 880], [5, 95, 45, 855]
    statistic = 2 * sum(count * math.log(count / mean) for count, mean in zip(seen, expected, strict=True))
    assert likelihood_ratio(first=100, second=50, both=30, total=1000) == pytest.approx(statistic)


def test_only_characters_that_go_together_make_a_phrase():
    by_chance = {(a, b): 4 for a in range(3, 8) for b in range(3, 8)}
    assert set(learn_phrases(by_chance | {(0, 1, 2): 20}, "abcdefgh")) == {(0, 1, 2)}
