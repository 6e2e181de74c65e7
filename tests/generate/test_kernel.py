"""The kernel's loops against plain references."""

import itertools
import random

import numpy as np
import pytest

from translit_er.generate.learn.windows import count_letters, count_windows
from translit_er.kernel.generation import Blend, Choice, Choices, Grams, Search, Words, neighbours, spell


def random_words(generator, letters, count, longest):
    return ["".join(generator.choices(letters, k=generator.randint(1, longest))) for _ in range(count)]


@pytest.mark.parametrize("order", [1, 2, 3, 6])
def test_the_probabilities_of_all_words_add_up_to_one(order):
    words = random_words(random.Random(order), "ab", 200, 4)
    model = Grams(*count_windows([list(map(ord, word)) for word in words], order))
    every_word = (word for length in range(14) for word in itertools.product(b"ab", repeat=length))
    # A little is kept for longer words and unknown letters.
    assert 0.9 < sum(map(model.probability, every_word)) <= 1


def test_a_letter_seen_in_many_contexts_is_likelier_in_a_new_one():
    words = [f"{first}qx" for first in "abcdefgh"] + [f"{first}y" for first in "abcdef"] + ["zz"]
    model = Grams(*count_letters(words, 2))
    assert model.probability(b"zy") > 2 * model.probability(b"zx")


def test_no_window_holds_a_whole_word():
    rows = count_letters(["a", "bo", "kim", "anna", "gorbachev"], 6).rows
    assert (rows == ord(" ")).sum(axis=1).max() == 1


def paths(choices, word):
    if not word:
        yield []
    for choice in choices:
        if word.startswith(choice.source):
            yield from ([choice, *rest] for rest in paths(choices, word[len(choice.source) :]))


@pytest.mark.parametrize("seed", range(5))
def test_a_wide_search_sums_every_path_of_each_spelling(seed):
    generator = random.Random(seed)
    sources = ["a", "a", "a", "ab", "b", "b", "bab"]
    choices = [
        Choice(
            source,
            source,
            (40 + number, 60)[: generator.randint(1, 2)],
            target,
            generator.uniform(0.5, 2),
            False,
            0,
        )
        for number, (source, target) in enumerate(
            zip(sources, ["x", "", "yx", "x", "y", "xy", "z"], strict=True)
        )
    ]
    joint = Grams(*count_windows([generator.choices([*range(40, 47), 60], k=4) for _ in range(60)], 3))
    letters = Grams(*count_letters(random_words(generator, "xyz", 40, 5), 3))
    search = Search(
        Choices(choices),
        Choices([]),
        Blend(joint, None, 0),
        Blend(letters, None, 0),
        0.5,
        None,
        0,
        0,
        500,
        60,
    )

    for word in random_words(generator, "ab", 8, 4):
        odds = {}
        for path in paths(choices, word):
            if text := "".join(choice.target for choice in path):
                symbols = [symbol for choice in path for symbol in choice.symbols]
                weight = (
                    np.prod([choice.factor for choice in path]) * letters.probability(map(ord, text)) ** 0.5
                )
                odds[text] = odds.get(text, 0) + weight * joint.probability(symbols)
        (found,) = spell(search, [word], 200)
        assert dict(found) == pytest.approx(
            {text: each / sum(odds.values()) for text, each in odds.items()}, rel=1e-3
        )
        assert [chance for _, chance in found] == sorted(dict(found).values(), reverse=True)


def edit_distance(a, b, price):
    row = list(itertools.accumulate((price(0, letter) for letter in b), initial=0))
    for old in a:
        above, row = row, [row[0] + price(old, 0)]
        for at, new in enumerate(b):
            row.append(
                min(above[at] + price(old, new), above[at + 1] + price(old, 0), row[at] + price(0, new))
            )
    return row[-1]


@pytest.mark.parametrize("seed", range(5))
def test_the_lexicon_search_finds_what_a_full_comparison_finds(seed):
    generator, limit = random.Random(seed), 100
    costs = np.random.default_rng(seed).integers(15, limit + 1, (4, 4)).astype(np.uint8)
    words, entries = (sorted(set(random_words(generator, "\1\2\3\7", count, 6))) for count in (15, 200))

    def price(a, b):
        return 0 if a == b else int(costs[a, b]) if max(a, b) < len(costs) else limit

    expected = [
        (i, j, distance)
        for (i, word), (j, entry) in itertools.product(enumerate(words), enumerate(entries))
        if (distance := edit_distance(word.encode(), entry.encode(), price)) <= limit
    ]
    assert expected
    assert neighbours(Words(words), Words(entries), costs, limit).tolist() == expected
