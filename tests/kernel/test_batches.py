"""Columns give the numbers that single calls give, however Arrow holds them."""

from concurrent.futures import ThreadPoolExecutor
from itertools import product
from random import Random

import numpy as np
import pyarrow as pa
import pytest

import translit_er as te
from translit_er.kernel import batch, scalar
from translit_er.kernel.columns import Picked
from translit_er.kernel.model import shipped_model

from .random_models import random_model, random_pair
from .support import NAMES, column, keys

LEFT = [None, *NAMES[:9], "", None, "1984", *NAMES[9:], NAMES[-1]]
RIGHT = [*NAMES[1:6], None, *NAMES[6:], "", None, *NAMES[:3]]


def sliced(values, kind):
    """The slice starts inside a byte of the validity bitmap."""
    return pa.array(["x", None, "y", *values, "z"], kind).slice(3, len(values))


LAYOUTS = {
    "string": column,
    "large_string": lambda values: pa.array(values, pa.large_string()),
    "sliced": lambda values: sliced(values, pa.string()),
    "sliced large_string": lambda values: sliced(values, pa.large_string()),
    "chunked": lambda values: pa.chunked_array([values[:5], [], values[5:]], pa.string()),
    "dictionary": lambda values: column(values).dictionary_encode(),
    "string_view": lambda values: pa.array(values, pa.string_view()),
    "list": list,
}
measures = pytest.mark.parametrize("measure", [te.sim, te.distance])


@measures
@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)
def test_columns_equal_single_calls(measure, layout):
    expected = [measure(a, b) for a, b in zip(LEFT, RIGHT, strict=True)]
    assert measure(layout(LEFT), layout(RIGHT)).to_pylist() == expected
    assert measure(layout(LEFT), column(RIGHT)).to_pylist() == expected


@measures
@pytest.mark.parametrize("name", ["Михаил Горбачёв", "", None])
def test_a_single_name_faces_every_row_from_either_side(measure, name):
    expected = [measure(each, name) for each in LEFT]
    assert measure(column(LEFT), name).to_pylist() == measure(name, column(LEFT)).to_pylist() == expected


@measures
@pytest.mark.parametrize(("values", "expected"), [([], []), ([None] * 3, [None] * 3), ([""] * 3, [0] * 3)])
def test_columns_without_any_text_give_a_result_for_each_row(measure, values, expected):
    assert measure(column(values), column(values)).to_pylist() == expected


def test_picked_rows_equal_single_calls():
    left, right = np.random.default_rng(0).integers(len(LEFT), size=(2, 100))
    left.sort()  # a repeated row is read only once
    picked = Picked(sliced(LEFT, pa.string()), left), Picked(sliced(RIGHT, pa.large_string()), right)
    expected = [te.sim(LEFT[a], RIGHT[b]) for a, b in zip(left, right, strict=True)]
    assert batch.sim(shipped_model(), *picked).as_numbers().to_pylist() == expected


@pytest.mark.parametrize("threshold", [0.1, 0.5, 0.51, 0.8])
@pytest.mark.parametrize("seed", range(4))
def test_stopping_early_changes_no_score_that_reaches_the_threshold(seed, threshold):
    model, random = random_model(seed).compiled, Random(seed)
    left, right = map(column, zip(*(random_pair(random) for _ in range(500)), strict=True))
    exact, hasty = (
        batch.sim(model, left, right).values,
        batch.sim(model, left, right, threshold=threshold).values,
    )
    reaches = exact >= threshold
    assert reaches.any()
    assert hasty[reaches].tolist() == exact[reaches].tolist()
    assert (hasty[~reaches] < threshold).all()


def test_explanations_and_keys_of_columns_equal_those_of_single_names():
    model, left = shipped_model(), sliced(LEFT, pa.string())
    assert batch.explain(model, left, column(RIGHT)).as_texts().to_pylist() == [
        None if None in pair else scalar.explain(model, *pair) for pair in zip(LEFT, RIGHT, strict=True)
    ]
    assert batch.keys(model, left).as_lists().to_pylist() == [None if x is None else keys(x) for x in LEFT]


@pytest.mark.parametrize("threads", [1, 2, 7, None])
def test_any_number_of_threads_gives_the_same_scores(threads, monkeypatch):
    monkeypatch.setattr(batch, "_ROWS_PER_CALL", 37)
    left, right = zip(*product(LEFT, RIGHT), strict=True)
    scores = te.sim(column(left), column(right), threads=threads)
    assert scores.to_pylist() == list(map(te.sim, left, right))


def test_single_calls_on_several_threads_do_not_disturb_each_other():
    left, right = zip(*product(NAMES, NAMES), strict=True)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(te.explain, left, right)) == list(map(te.explain, left, right))


def test_a_batch_keeps_a_long_name_unmatched_and_reports_its_row():
    names = column(["𠀀" * 512, "𠀀" * 513, "Anna", "a" * 100_000])
    with pytest.warns(te.LongNameWarning, match="2 names of over 512 characters unmatched: rows 1 and 3"):
        assert te.sim(names, names).to_pylist() == [1, None, 1, None]


def test_columns_of_different_lengths_are_a_clear_error():
    with pytest.raises(te.InputError, match="differ in length: 2 and 1 rows"):
        te.sim(column(["a", "b"]), column(["a"]))


def test_no_threads_is_a_clear_error():
    with pytest.raises(te.InputError, match="threads must be at least 1"):
        te.sim(column(["a"]), "a", threads=0)
