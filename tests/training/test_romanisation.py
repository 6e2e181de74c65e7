"""Learning how a system spells syllables, from invented names in an invented system."""

import random
from itertools import product

import pytest

from translit_er.training.romanisation import Example, Learned, Standard, learn_systems

ONSETS = {"b": "p", "d": "t", "x": "hs", "l": "l", "m": "m", "zh": "ch"}
RIMES = {"a": "a", "ong": "ung", "ian": "ien", "ei": "ei", "ou": "ou", "ing": "ing"}
SPELLED = {onset + rime: ONSETS[onset] + RIMES[rime] for onset, rime in product(ONSETS, RIMES)}
UNSEEN = "xong"


@pytest.fixture(scope="module")
def learned():
    """A third of the names are in the standard, a third in the other system, and a third are wrong."""
    chance, seen, examples = random.Random(0), sorted(SPELLED.keys() - {UNSEEN}), []
    for at in range(900):
        sounds = chance.choices(seen, k=3)
        spelled = [sounds, [SPELLED[each] for each in sounds], chance.choices(list(SPELLED.values()), k=3)][
            at % 3
        ]
        options = [[each] for each in sounds]
        examples.append(Example(" ".join(sounds), [spelled], {"standard": options, "other": options}))
    return learn_systems(examples, {"standard": Standard({}), "other": Learned()})


def test_it_spells_every_sound_even_one_that_no_name_has(learned):
    for sound, spelling in SPELLED.items():
        chances = learned[0]["other"].spellings(sound, False)
        assert max(chances, key=chances.get) == spelling


def test_wrong_examples_explain_next_to_nothing(learned):
    assert sum(each.chance for each in learned[1] if each.example % 3 == 2) < 10


def test_a_standard_has_only_its_own_respellings():
    standard = Standard({"ü": {"u": 0.5, "v": 0.5}})
    assert standard.spellings("lüe", False) == {"lue": 0.5, "lve": 0.5}
    assert standard.chance("li", "lu", False) == 0
