import math
import random
from collections import Counter

import numpy as np
import pyarrow as pa
import pytest

import translit_er as te
from tests.invented import glagolitic, latin, persons
from tests.training.test_training import pair_table, share_linked
from translit_er.io.write import write_table
from translit_er.kernel.lattice import LONGEST_WORD, Lattices
from translit_er.kernel.model import model_bytes
from translit_er.training import mdl
from translit_er.training.joint import learn_small_units
from translit_er.training.prediction import Predictor

START = "ⱏ"


def word_pairs(count, seed):
    """A k at the start has a letter of its own. "tsch" is beyond any unit of two letters."""
    words = [[word] for person in persons(count, seed) for word in person]
    pairs = [(latin(word).lower(), glagolitic(word)) for word in words]
    return sorted({(a, START + b[1:] if a.startswith("k") else b) for a, b in pairs if "tsch" not in a})


def predictor(probabilities):
    return Predictor({unit: -math.log(chance) for unit, chance in probabilities.items()})


def description_length(lattices, longest):
    """The two-part code in closed form, where the kernel adds it up unit by unit."""
    letters = [len(set(side.tolist())) - 1 for side in lattices.letters]
    counts = lattices.units["count"].tolist()
    units = zip(lattices.grams(0), lattices.grams(1), counts, strict=True)
    used = Counter((" " in a, len(a), len(b)) for a, b, count in units if count)
    length = 0
    for edge in (0, 1):
        for down in range(edge, longest + 1):
            for across in range(edge or not down, longest + 1):
                possible = (1 + edge) * letters[0] ** (down - edge) * letters[1] ** (across - edge)
                length += math.log((possible + 1) * math.comb(possible, used[edge, down, across]))
    length += math.lgamma(sum(counts) + used.total()) - math.lgamma(used.total())
    return length - sum(math.lgamma(count + 1) for count in counts)


@pytest.fixture(scope="module")
def codebooks():
    return mdl.learn_codebooks(word_pairs(300, seed=0))


@pytest.mark.parametrize("longest", [1, 2])
@pytest.mark.parametrize(
    "pairs",
    [
        word_pairs(60, seed=0),
        [("a", "ⰰ")],
        [("a" * LONGEST_WORD, "ⰰ"), ("b", "ⰱ" * LONGEST_WORD), ("ab" * 13, "ⰰⰱ" * 13)],
    ],
)
def test_the_description_holds_every_letter_and_has_the_length_of_its_code(pairs, longest):
    lattices = Lattices(pairs, np.ones(len(pairs)))
    learn_small_units(lattices, (1, 1), least_count=0)
    assert lattices.compress(longest) == pytest.approx(description_length(lattices, longest))
    for side in (0, 1):
        grams = zip(lattices.grams(side), lattices.units["count"], strict=True)
        assert Counter("".join(gram * int(count) for gram, count in grams)) == Counter(
            "".join(f" {pair[side]} " for pair in pairs)
        )


def test_larger_units_shorten_the_description(codebooks):
    small, large = codebooks
    assert large.length < small.length
    assert max(len(gram) for unit in small.counts for gram in unit) == 1
    assert {("sh", "ⱎ"), ("x", "ⰽⱄ"), ("oi", "ⱆⰰ")} <= large.counts.keys()
    assert all(a.count(" ") == b.count(" ") for a, b in large.counts)


def test_only_the_2x2_model_predicts_by_context(codebooks):
    small, large = codebooks
    unseen = word_pairs(100, seed=1)

    def accuracy(model):
        return np.mean([model.predict(a) == b for a, b in unseen])

    assert predictor(large.probabilities(small)).predict("kaka") == START + "ⰰⰽⰰ"
    assert predictor(small.probabilities()).predict("kaka") == "ⰽⰰⰽⰰ"
    assert accuracy(predictor(small.probabilities())) < 0.7
    assert accuracy(predictor(large.probabilities(small))) > 0.9


def test_a_letter_seen_only_within_longer_units_can_be_spelled_alone(codebooks):
    small, large = codebooks
    assert not any(a == "h" for a, _ in large.counts)
    assert predictor(large.probabilities(small)).spellings("h")
    assert sum(large.probabilities(small).values()) == pytest.approx(1)


def test_pairs_that_are_no_transliterations_stay_out_of_the_codebook(codebooks):
    others = word_pairs(20, seed=2)
    noise = [(a, b) for (a, _), (_, b) in zip(others, reversed(others), strict=True)]
    small, _ = mdl.learn_codebooks(word_pairs(300, seed=0) + noise)
    assert len(small.counts) < len(codebooks[0].counts) + 10


def test_prediction_finds_the_cheapest_of_all_spellings():
    def every_spelling(text):
        if not text:
            return [(0, "")]
        heads = [(a, b, cost) for (a, b), cost in costs.items() if text.startswith(a)]
        return [
            (cost + more, b + rest) for a, b, cost in heads for more, rest in every_spelling(text[len(a) :])
        ]

    generator = random.Random(0)
    costs = {(a, b): generator.random() for a in ("a", "b", "ab", "ba", "aa") for b in ("", "x", "yz")}
    for _ in range(30):
        text = "".join(generator.choices("ab", k=5))
        cheapest = {}
        for cost, spelling in sorted(every_spelling(text)):
            cheapest.setdefault(spelling, cost)
        found = Predictor(costs, 3, math.inf).spellings(text)
        assert [cost for cost, _ in found] == pytest.approx(list(cheapest.values())[:3])


def test_prediction_names_a_letter_that_it_lacks(codebooks):
    with pytest.raises(te.InputError, match="no spelling for 'q'"):
        predictor(codebooks[0].probabilities()).predict("baqa")


def test_the_command_writes_an_ordinary_model_in_any_row_order(run, tmp_path, own_model):
    table = pair_table(glagolitic, persons(300, seed=0))
    write_table(table.take(list(reversed(range(len(table))))), tmp_path / "pairs.csv")
    assert run("train", "pairs.csv", "--method", "mdl", "-o", "own.model").returncode == 0
    model = te.Model.load(tmp_path / "own.model")
    assert model_bytes(model) == model_bytes(te.train(table, method="mdl")) != model_bytes(own_model)
    assert share_linked(model, glagolitic) >= 0.95


@pytest.mark.parametrize(
    ("names", "method", "cause"),
    [(["Анна"], "best", "no method 'best'. Choose em or mdl"), ([], "mdl", "nothing to learn")],
)
def test_an_unknown_method_or_an_empty_list_is_refused(names, method, cause):
    table = pa.table({"a": pa.array(["Anna"][: len(names)], pa.string()), "b": pa.array(names, pa.string())})
    with pytest.raises(te.InputError, match=cause):
        te.train(table, method=method)
