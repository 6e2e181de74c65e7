"""The kernel gives what the plain Python reference gives, on random models and names."""

from collections import Counter
from dataclasses import replace
from random import Random

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import translit_er as te
from translit_er.kernel import batch
from translit_er.training.listings import Listing

from . import reference_alignment, reference_policy, reference_sameness, reference_score
from .random_models import LATIN, random_model, random_pair
from .reference_constants import LONGEST_SPAN, MOST_LOG_ODDS, MOST_WORDS, SCALE
from .reference_letters import levenshtein
from .reference_model import PlainModel, blank, table_for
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
    "a slip in the first letter": ("kim mashkamika", "kim kashkamika"),
    "the same in the first word": ("mashkamika kim", "kashkamika kim"),
    "three words joined": ("ka mi kim", "kamikim"),
    "four words joined": ("ka mi kim ma", "kamikimma"),
    "five words joined": ("ka mi kim ma ka", "kamikimmaka"),
    "four words joined for part of a name": ("ka mi kim ma sha", "kamikimma sha"),
    "an initial for four letters": ("щ", "shchakim"),
    "the most cuts": ("金卡米玛什阿", "kimkami mashcha"),
    "too many cuts": ("金卡米玛什阿金", "kimkami mashchakim"),
    "one edit over the longest span": ("ka " + "a" * (LONGEST_SPAN + 1), "ka " + "a" * LONGEST_SPAN + "k"),
    "the narrowest field": ("shchakim kami mima", "shchakim kami mimamaka"),
    "too narrow a field": ("shchakim kami mim", "shchakim kami mimamaka"),
    "the shortest cut-off word": ("shchakim kimshch mim", "shchakim kimshch mimamaka"),
    "too short a cut-off word": ("shchakim kimshch sh", "shchakim kimshch shchakim"),
    "cut off after a comma": ("shchakim, kimshch mimam", "kimshch mimamaka shchakim"),
    "not cut off before a comma": ("kimshch mimam, shchakim", "shchakim kimshch mimamaka"),
    "the longest abbreviation": ("mmmka. kim", "mimamaka kim"),
    "too long an abbreviation": ("mimmka. kim", "mimamaka kim"),
    "an abbreviation that saves one letter": ("kmi. kim", "kami kim"),
    "an apostrophe": ("ka'mi kim", "kami kim"),
    "an apostrophe in a short word": ("k'a kim", "ka kim"),
    "unlike lone words": ("ka", "shchshchshch"),
    "another syllable": ("김카미", "김카마"),
    "another first letter": ("김카미", "킴 카미"),
    **{
        f"{size} stray letters after a good start": (f"shchakimkami{'x' * size}kimma", "shchakimkamikimma")
        for size in range(1, 8)
    },
}

seeds = st.integers(0, MODELS - 1)
pairs = st.randoms(use_true_random=True).map(random_pair)
short_texts = st.lists(st.sampled_from("abcкл"), min_size=1, max_size=9).map("".join)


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


def comparison_of(model: PlainModel, pair: tuple[str, str]) -> reference_policy.Comparison | None:
    """None for names that need none."""
    a, b = map(read, pair)
    is_needed = a.words and b.words and not reference_policy.is_equal(a, b)
    return reference_policy.compare(model, a, b) if is_needed else None


def assert_rows(rows: batch.Rows, features: list[str], expected: list[dict[str, float]]) -> None:
    found = [dict(zip(features, row, strict=True)) for row in rows.values.tolist()]
    assert found == [pytest.approx(row, abs=1e-4) for row in expected]


def assert_same_word_inputs(model: PlainModel, pair: tuple[str, str]) -> None:
    paired = pair_words(model, *map(read, pair)).pairs
    expected = [reference_sameness.sameness_features(model, each) for each in paired]
    assert_rows(batch.sameness_features(model.compiled, *pair), reference_sameness.FEATURES, expected)


def assert_same_results(model: PlainModel, pair: tuple[str, str]) -> None:
    score, weight = (each(*pair, model=model.compiled) for each in (te.sim, te.weight))
    assert score == pytest.approx(reference_policy.sim(model, *map(read, pair)), rel=1e-4, abs=0)
    assert weight == pytest.approx(reference_policy.weight(model, *map(read, pair)), abs=1e-3)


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
def test_a_comparison_has_the_limits_of_the_reference(pair):
    for seed in range(MODELS):
        assert kernel_pairs(seed, *pair) == reference_pairs(seed, *pair)
        assert_same_word_inputs(random_model(seed), pair)
        assert_same_results(random_model(seed), pair)


@seeded(150)
@given(seeds, pairs)
def test_the_word_network_sees_the_features_of_the_reference(seed, pair):
    assert_same_word_inputs(random_model(seed), pair)


@seeded(150)
@given(seeds, pairs)
def test_the_name_network_sees_the_features_of_the_reference(seed, pair):
    model = random_model(seed)
    found = comparison_of(model, pair)
    assert_rows(batch.features(model.compiled, *pair), reference_score.FEATURES, found.rows if found else [])


@seeded(200)
@given(seeds, pairs)
def test_the_score_and_the_weight_are_those_of_the_reference(seed, pair):
    assert_same_results(random_model(seed), pair)


def constant(inputs: list[str], value: float) -> list[np.ndarray]:
    return [np.array([[value]] + [[0]] * len(inputs), np.float32)]


def model_with(points: float, sameness: float) -> PlainModel:
    """It gives every row these points, and every two words this sameness."""
    return replace(
        random_model(0),
        joint={(LATIN, LATIN): random_model(0).joint[0, 0]} | random_model(0).joint,
        layers=constant(reference_score.FEATURES, points),
        word_layers=constant(reference_sameness.FEATURES, sameness),
        listed={("kamikim", "камиким"): Listing.SPELLING, ("mimamaka", "мимамака"): Listing.SPELLING},
        origins=[],
    )


@pytest.mark.parametrize("log_odds", [-1e6, -MOST_LOG_ODDS, -29.5, -3, 0, 0.25, 12, MOST_LOG_ODDS, 1e6])
def test_the_score_follows_the_logistic_curve_and_stops_short_of_one(log_odds):
    model, pair = model_with(0, log_odds), ("kamikim", "kamikam")
    score = te.sim(*pair, model=model.compiled)
    assert score == pytest.approx(reference_policy.sim(model, *map(read, pair)), rel=1e-8, abs=0)
    assert score < 1


BOUNDS = {
    "the points count between the bounds": (("kamikim mimamaka shcha", "kamikam mimamaka"), 0.5, 5, 1.5),
    "no points outweigh another name": (("kamikim mimamaka", "kamikam mimamaka"), 100, -3, -3),
    "no points sink the same parts": (("kamikim mimamaka", "kamikam mimamaka"), -100, 5, 5),
    "a second pair in doubt lowers the floor": (("kamikim mimamaka", "kamikam mimamakam"), -100, 4, 3),
    "a missing part takes the floor away": (("kamikim mimamaka shcha", "kamikam mimamaka"), -2, 5, -6),
    "a respelling of every word raises the ceiling": (("kamikim mimamaka", "kamikam mimamakam"), 100, -9, 2),
    "another script raises the ceiling": (("kamikim mimamaka", "камиким мимамака"), 100, -9, 2),
    "another script lowers the floor": (("kamikim mimamaka", "камиким мимамака"), -100, 7, 5),
    "lone words score their sameness": (("kamikim", "kamikam"), 100, 1, 1),
    "lone words in two scripts score less": (("kamikim", "камиким"), 100, 1, 0),
}


@pytest.mark.parametrize(("pair", "points", "sameness", "log_odds"), BOUNDS.values(), ids=BOUNDS)
def test_sameness_bounds_the_points(pair, points, sameness, log_odds):
    model = model_with(points, sameness)
    assert te.sim(*pair, model=model.compiled) == pytest.approx(reference_policy.logistic(log_odds))
    assert_same_results(model, pair)


@pytest.mark.parametrize(
    ("rows_of", "features", "out_of_reach"),
    [
        (batch.features, reference_score.FEATURES, ["particle"]),
        (batch.sameness_features, reference_sameness.FEATURES, []),
        (batch.weight_features, reference_policy.WEIGHT_FEATURES, []),
    ],
    ids=["name", "word", "weight"],
)
def test_the_random_names_bring_out_every_feature(rows_of, features, out_of_reach):
    """The reference knows no particles."""
    random = Random(0)
    left, right = map(column, zip(*(random_pair(random) for _ in range(1000)), strict=True))
    rows = np.concatenate(
        [rows_of(random_model(seed).compiled, left, right).values for seed in range(MODELS)]
    )
    counts = zip(features, np.count_nonzero(rows, axis=0), strict=True)
    assert [feature for feature, count in counts if count < 10] == out_of_reach


def test_the_random_names_meet_every_bound():
    random = Random(0)
    found = (comparison_of(random_model(at % MODELS), random_pair(random)) for at in range(300))
    deciding = Counter(each.verdict[1] for each in found if each and not each.is_vetoed)
    assert deciding.keys() == {"points", "floor", "ceiling", "lone words"}
