"""What holds for any names under the shipped model, whatever it has learned."""

import dataclasses
import json
import math
from collections import Counter
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

import translit_er as te
from translit_er.kernel import scalar
from translit_er.kernel.model import shipped_model
from translit_er.kernel.scalar import DEFAULT_THRESHOLD, MAX_CHARACTERS

from .support import LONGEST, NAMES, NO_LETTERS, any_name, folded, keys, lib, seeded, spelled_by

# Deseret has no learned costs.
UNLEARNED = "𐐼𐐨𐑆𐐲𐑉𐐯𐐻 𐐺𐑉𐐮𐑀𐐰𐑋𐐷"


def check_explanation(a: str, b: str) -> None:
    explanation = te.explain(a, b)
    assert spelled_by(explanation.alignment) == (explanation.a, explanation.b)
    assert sum(step.cost for step in explanation.alignment) == pytest.approx(explanation.distance)
    assert explanation.distance == te.distance(a, b)
    assert explanation.score == pytest.approx(te.sim(a, b), abs=1.1e-6)
    for side, unpaired in (("a", explanation.unpaired_a), ("b", explanation.unpaired_b)):
        words = [getattr(pair, side) for pair in explanation.pairs] + [each.word for each in unpaired]
        shown, whole = (
            Counter(text.replace(" ", "")) for text in ("".join(words), getattr(explanation, side))
        )
        assert shown == whole or (shown < whole and "set aside" in " ".join(explanation.notes))


def check_keys(name: str) -> None:
    found = keys(name)
    assert found == sorted(set(found))
    assert len(found) <= lib.TER_MAX_KEYS
    assert bool(found) == bool(folded(name))


@seeded(150)
@given(any_name, any_name)
def test_scores_lie_in_range_and_are_exactly_symmetric(a, b):
    assert 0 <= te.sim(a, b) == te.sim(b, a) <= 1
    assert 0 <= te.distance(a, b) == te.distance(b, a)


@seeded(60)
@given(any_name)
def test_a_name_with_letters_scores_one_against_itself(name):
    assert te.sim(name, name) == (1 if folded(name) else 0)
    assert te.distance(name, name) == 0


@pytest.mark.parametrize("text", NO_LETTERS, ids=ascii)
def test_text_without_letters_scores_zero_and_has_no_keys(text):
    assert te.sim(text, text) == te.sim(text, "Anna") == te.sim("Anna", text) == 0
    assert te.explain(text, text).score == 0
    assert keys(text) == []


@pytest.mark.parametrize("function", [te.sim, te.distance, te.explain])
def test_none_gives_none(function):
    assert function(None, "Anna") is function("Anna", None) is function(None, None) is None


def test_a_score_does_not_depend_on_the_pairs_before_it():
    pairs = list(combinations(NAMES, 2))
    assert [te.explain(*pair) for pair in pairs] == [te.explain(*pair) for pair in pairs[::-1]][::-1]


def test_a_match_is_a_score_that_reaches_the_threshold():
    a, b = "Mikhail Gorbachev", "Михаил Горбачёв"
    score, (*names, scratch) = te.sim(a, b), scalar._arguments(shipped_model(), a, b)
    assert lib.ter_match(*names, score, scratch)
    assert not lib.ter_match(*names, math.nextafter(score, 2), scratch)


@pytest.mark.parametrize("name", LONGEST.values(), ids=LONGEST)
def test_the_longest_names_are_scored_explained_and_keyed(name):
    other = name[:-1] + "я"
    assert len(name) == MAX_CHARACTERS
    assert te.sim(name, name) == 1
    assert 0 <= te.sim(name, other) == te.sim(other, name) < 1
    check_explanation(name, other)
    check_explanation("김대중", name)
    check_keys(name)


@pytest.mark.parametrize("function", [te.sim, te.distance, te.explain])
@pytest.mark.parametrize("character", ["a", "𠀀", " ", "\u200d"], ids=ascii)
def test_one_character_over_the_limit_is_a_clear_error(function, character):
    for pair in [(character * 513, "Anna"), ("Anna", character * 513)]:
        with pytest.raises(te.InputError, match="longer than 512 characters"):
            function(*pair)


def test_a_script_without_costs_still_finds_its_own_names():
    given_name, family = UNLEARNED.split()
    turned, misspelled = f"{family} {given_name}", UNLEARNED[:-1] + "𐐬"
    stranger = "𐑅𐐬𐑁𐐨𐐪 𐐶𐐳𐐿𐑊𐐫𐑌"
    assert "Deseret" not in shipped_model().scripts
    assert te.sim(UNLEARNED, UNLEARNED.upper()) == 1
    assert te.sim(UNLEARNED, turned) >= DEFAULT_THRESHOLD > te.sim(UNLEARNED, stranger)
    assert te.sim(UNLEARNED, misspelled) > te.sim(UNLEARNED, stranger)
    assert te.sim(UNLEARNED, "Deseret Brigham") < DEFAULT_THRESHOLD
    assert te.distance(UNLEARNED, misspelled) == 1
    assert set(keys(UNLEARNED)) & set(keys(turned))
    assert set(keys(UNLEARNED)) & set(keys(misspelled))
    assert not set(keys(UNLEARNED)) & set(keys(stranger))


@seeded(100)
@given(any_name)
def test_keys_are_sorted_distinct_and_bounded(name):
    check_keys(name)


@pytest.mark.parametrize("name", NAMES)
def test_the_same_words_in_another_order_share_a_key(name):
    assert set(keys(name)) & set(keys(" ".join(reversed(name.split()))))


@seeded(120)
@given(any_name, any_name)
def test_an_explanation_spells_both_names_and_its_costs_add_up(a, b):
    check_explanation(a, b)
    explanation = te.explain(a, b)
    assert [explanation.a, explanation.b] == [folded(x).replace(",", " ").replace("-", " ") for x in (a, b)]


@seeded(60)
@given(any_name, any_name)
def test_an_explanation_is_strict_json_with_the_fields_of_the_python_class(a, b):
    fields = json.loads(scalar.explain(shipped_model(), a, b), parse_constant=pytest.fail)
    assert fields.keys() == {field.name for field in dataclasses.fields(te.Explanation)}


def test_the_points_add_up_to_the_log_odds_of_the_score():
    explanations = [te.explain(*pair) for pair in combinations(NAMES, 2)]
    weighed = [each for each in explanations if each.pairs and each.score < 1]
    assert weighed
    for each in weighed:
        log_odds = sum(row.points for row in each.pairs + each.unpaired_a + each.unpaired_b)
        chance = (1 + math.tanh(log_odds / 2)) / 2
        assert each.score == pytest.approx(0 if each.veto else chance, abs=1e-5)


def test_the_steps_of_a_pair_spell_its_words_or_the_start_that_an_initial_fits():
    pairs = [pair for names in combinations(NAMES, 2) for pair in te.explain(*names).pairs if pair.alignment]
    assert pairs
    for pair in pairs:
        a, b = spelled_by(pair.alignment)
        whole_a, whole_b = (f" {words.replace(' ', '')} " for words in (pair.a, pair.b))
        if 1 in (len(pair.a), len(pair.b)):
            whole_a, whole_b = whole_a[: max(len(a), 2)], whole_b[: max(len(b), 2)]
        assert (a, b) == (whole_a, whole_b)


def test_swapping_the_names_mirrors_the_explanation():
    def mirrored(item):
        steps = tuple(dataclasses.replace(step, a=step.b, b=step.a) for step in item.alignment)
        return dataclasses.replace(item, a=item.b, b=item.a, alignment=steps)

    for a, b in combinations(NAMES, 2):
        forward, backward = te.explain(a, b), te.explain(b, a)
        assert mirrored(forward).alignment == backward.alignment
        assert set(map(mirrored, forward.pairs)) == set(backward.pairs)
        assert (forward.unpaired_a, forward.unpaired_b) == (backward.unpaired_b, backward.unpaired_a)


@seeded(200)
@given(any_name, st.sampled_from(["", ",", ", Jr.", "-", " ,a-b"]), any_name)
def test_plain_text_is_read_in_one_pass_as_any_other_is_in_two(a, ending, b):
    """Over 512 bytes, even of nothing, are never taken for plain."""
    padded = a + ending + "\u200b" * 171
    assert te.explain(a + ending, b) == te.explain(padded, b)
    assert keys(a + ending) == keys(padded)


@seeded(200)
@given(any_name, any_name, st.integers(1, 4))
def test_the_distance_alone_is_that_of_its_alignment(a, b, times):
    a, b = (" ".join([name[:100]] * times) for name in (a, b))
    assert te.distance(a, b) == te.explain(a, b).distance
