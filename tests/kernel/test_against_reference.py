"""The kernel gives what the plain Python reference gives, on random models and names."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import translit_er as te
from translit_er.kernel import batch

from . import reference_alignment, reference_score
from .random_models import random_model, random_pair
from .reference_constants import LONGEST_SPAN, MOST_LOG_ODDS, MOST_WORDS, SCALE
from .reference_model import blank, table_for
from .reference_pairing import pair_words
from .reference_text import read
from .support import column, seeded

MODELS = 4

# What random names seldom reach.
AT_THE_LIMITS = {
    "the longest span": ("k" * LONGEST_SPAN, "k" * (LONGEST_SPAN - 1) + "a"),
    "over the longest span": ("a" * (LONGEST_SPAN + 1), "a" * LONGEST_SPAN + "k"),
    "equal words over the longest span": ("a" * (LONGEST_SPAN + 1) + " ka", "ка " + "a" * (LONGEST_SPAN + 1)),
    "too many words": ("a " * MOST_WORDS + "kim", "ким а"),
    "three words joined": ("ka mi kim", "kamikim"),
    "four words joined": ("ka mi kim ma", "kamikimma"),
    "an initial for four letters": ("щ", "shchakim"),
    "the most cuts": ("金卡米玛什阿", "kimkami mashcha"),
    "too many cuts": ("金卡米玛什阿金", "kimkami mashchakim"),
    **{
        f"{size} stray letters after a good start": (f"shchakimkami{'x' * size}kimma", "shchakimkamikimma")
        for size in range(1, 8)
    },
}

seeds = st.integers(0, MODELS - 1)
pairs = st.randoms(use_true_random=True).map(random_pair)
short_texts = st.lists(st.sampled_from("abcкл"), min_size=1, max_size=9).map("".join)


def levenshtein(a: str, b: str) -> int:
    row = list(range(len(b) + 1))
    for down, left in enumerate(a, 1):
        above, row = row, [down]
        for across, right in enumerate(b):
            row.append(min(above[across] + (left != right), above[across + 1] + 1, row[-1] + 1))
    return row[-1]


def kernel_pairs(seed: int, a: str, b: str) -> list[tuple[int, str, str]]:
    records = batch.word_pairs(random_model(seed).compiled, a, b).values
    texts = read(a).text, read(b).text
    return [
        (each["evidence"], *(texts[side][each["start"][side] : each["stop"][side]] for side in (0, 1)))
        for each in records
    ]


def reference_pairs(seed: int, a: str, b: str) -> list[tuple[int, str, str]]:
    names = read(a), read(b)
    pairing = pair_words(random_model(seed), *names)
    sides = (0, 1) if pairing.names[0] is names[0] else (1, 0)

    def text(side: int, places: range) -> str:
        return " ".join(pairing.words[side][at].text for at in places)

    rows = [(pair.evidence, *(text(side, pair.places[side]) for side in sides)) for pair in pairing.pairs]
    for owner in (0, 1):
        for at in pairing.unpaired(owner):
            rows.append((0, *(pairing.words[side][at].text if side == owner else "" for side in sides)))
    return rows


@seeded(60)
@given(short_texts, short_texts)
def test_without_learned_costs_the_distance_is_levenshteins(a, b):
    assert te.distance(a, b, model=blank()) == levenshtein(a, b)


@seeded(100)
@given(seeds, pairs)
@example(0, ("", "kami"))
@example(0, ("", ""))
def test_the_distance_is_the_cost_of_the_cheapest_alignment(seed, pair):
    model = random_model(seed)
    assert te.distance(*pair, model=model.compiled) == reference_alignment.distance(model, *map(read, pair))


@seeded(60)
@given(seeds, pairs)
def test_each_explained_step_costs_what_the_table_says(seed, pair):
    model, (a, b) = random_model(seed), sorted(pair, key=lambda text: read(text).rank)
    table = table_for(model.distance, read(a).script, read(b).script)
    steps = te.explain(a, b, model=model.compiled).alignment
    expected = [reference_alignment.step_cost(table, step.a, step.b) / SCALE for step in steps]
    assert [step.cost for step in steps] == expected


@seeded(150)
@given(seeds, pairs)
def test_words_are_paired_as_in_the_reference_and_on_the_same_evidence(seed, pair):
    assert kernel_pairs(seed, *pair) == reference_pairs(seed, *pair)


@pytest.mark.parametrize("pair", AT_THE_LIMITS.values(), ids=AT_THE_LIMITS)
def test_pairing_has_the_limits_of_the_reference(pair):
    for seed in range(MODELS):
        assert kernel_pairs(seed, *pair) == reference_pairs(seed, *pair)


@seeded(100)
@given(seeds, pairs)
def test_the_combiner_sees_the_features_of_the_reference(seed, pair):
    model = random_model(seed)
    expected = reference_score.feature_rows(model, pair_words(model, *map(read, pair)))
    rows = batch.features(model.compiled, *pair).values.tolist()
    found = [dict(zip(reference_score.FEATURES, row, strict=True)) for row in rows]
    assert found == [pytest.approx(row, abs=1e-5) for row in expected]


@seeded(60)
@given(seeds, pairs)
def test_the_score_is_that_of_the_reference(seed, pair):
    model = random_model(seed)
    expected = reference_score.sim(model, *map(read, pair))
    assert te.sim(*pair, model=model.compiled) == pytest.approx(expected, rel=1e-4, abs=0)


@pytest.mark.parametrize("log_odds", [-1e6, -MOST_LOG_ODDS, -29.5, -3, 0, 0.25, 12, MOST_LOG_ODDS, 1e6])
def test_the_score_follows_the_logistic_curve_and_stops_short_of_one(log_odds):
    layer = np.zeros((len(reference_score.FEATURES) + 1, 1), np.float32)
    layer[0] = log_odds
    model, pair = replace(random_model(0), layers=[layer]), ("kami ma", "kamima")
    score = te.sim(*pair, model=model.compiled)
    assert score == pytest.approx(reference_score.sim(model, *map(read, pair)), rel=1e-8, abs=0)
    assert score < 1


def test_the_random_names_bring_out_every_feature():
    random = Random(0)
    left, right = map(column, zip(*(random_pair(random) for _ in range(1000)), strict=True))
    rows = np.concatenate(
        [batch.features(random_model(seed).compiled, left, right).values for seed in range(MODELS)]
    )
    counts = zip(reference_score.FEATURES, np.count_nonzero(rows, axis=0), strict=True)
    assert [feature for feature, count in counts if count < 10] == []
