import csv
import io
import random

import pytest

import translit_er as te
from tests.generate.support import pairs_of, share_right
from tests.invented import glagolitic, latin, persons
from translit_er.generate.learn.sideways import adapt_to_lists
from translit_er.io.write import write_table

LISTED, STRANGERS = persons(150, seed=2), persons(100, seed=3)


def sideways(words):
    """An origin that writes k with a letter that the generator has never seen."""
    return glagolitic(words).replace("ⰽ", "ⱈ")


def lists():
    """Half of each list has no counterpart in the other."""
    return [latin(each) for each in LISTED[:100]], sorted(sideways(each) for each in LISTED[50:])


@pytest.fixture(scope="module")
def adapted(generator):
    trials = []
    return adapt_to_lists(*lists(), "cu", None, generator, trials.append), trials


def test_an_origins_spelling_carries_over_to_names_on_neither_list(generator, adapted):
    names, truths = list(map(latin, STRANGERS)), list(map(sideways, STRANGERS))
    assert share_right(names, truths, "cu", model=generator) < 0.65
    assert share_right(names, truths, "cu", model=adapted[0]) > 0.9


def test_the_true_transitions_are_the_only_ones_kept(adapted):
    assert {(trial.source, trial.target) for trial in adapted[1] if trial.is_kept} == {
        ("k", "ⱈ"),
        ("x", "ⱈⱄ"),
    }


def test_a_transition_that_does_not_improve_the_fit_is_dropped(generator):
    """A few names of the list have a slip, which the rest of the list speaks against."""
    targets = [glagolitic(each) for each in LISTED]
    targets[:12] = [name.replace("ⰰ", "ⱑ", 1) for name in targets[:12]]
    trials = []
    adapt_to_lists(list(map(latin, LISTED)), targets, "cu", None, generator, trials.append)
    assert [(trial.source, trial.target, trial.is_kept) for trial in trials] == [("a", "ⱑ", False)]


def test_the_other_direction_is_adapted_too(generator):
    def germanic(words):
        return latin(words).replace("v", "w").replace("V", "W")

    model = te.adapt(list(map(glagolitic, LISTED)), list(map(germanic, LISTED)), "latin", model=generator)
    assert (
        share_right(list(map(glagolitic, STRANGERS)), list(map(germanic, STRANGERS)), "latin", model=model)
        > 0.9
    )


def test_the_order_of_the_lists_does_not_matter(generator, adapted, tmp_path):
    shuffled = [random.Random(0).sample(names, len(names)) for names in lists()]
    te.adapt(*shuffled, "cu", model=generator).save(tmp_path / "shuffled")
    adapted[0].save(tmp_path / "ordered")
    assert (tmp_path / "shuffled").read_bytes() == (tmp_path / "ordered").read_bytes()


@pytest.mark.parametrize(
    ("sources", "targets", "to", "message"),
    [
        ([], lists()[1], "cu", "the source list is empty"),
        (lists()[0], [None, " "], "cu", "the target list is empty"),
        (lists()[1], lists()[0], "cu", "source list are in Glagolitic, not in Latin"),
        (lists()[0], lists()[1][:3], "cu", "the target list has too few"),
        (lists()[0], lists()[0], "latin", "no name in a language"),
        (*lists(), "xx", "unknown language 'xx'. The model has: latin, cu"),
    ],
)
def test_unusable_lists_are_named(generator, sources, targets, to, message):
    with pytest.raises(te.InputError, match=message):
        te.adapt(sources, targets, to, model=generator)


def test_words_that_cannot_be_learned_from_are_reported(generator):
    with pytest.warns(te.UnknownCharacterWarning, match="learned nothing from words with .* z"):
        te.adapt([*lists()[0], "Zaza"], lists()[1], "cu", model=generator)


def test_the_commands_train_adapt_and_transliterate(run, tmp_path):
    write_table(pairs_of(persons(200, seed=0), glagolitic), tmp_path / "pairs.csv")
    for file, names in zip(["latin.csv", "native.csv", "empty.csv"], [*lists(), []], strict=True):
        (tmp_path / file).write_text("\n".join(["name", *names]), encoding="utf-8")
    assert run("train-generator", "pairs.csv", "--language", "cu", "-o", "base.model").returncode == 0

    options = "--to", "cu", "--model", "base.model", "-o", "adapted.model"
    refused = run("adapt", "latin.csv", "empty.csv", *options)
    assert (refused.returncode, refused.stderr) == (
        1,
        "error: empty.csv is empty: it has a header and no names\n",
    )
    assert 'k: "ⱈ" beside "ⰽ"' in run("adapt", "latin.csv", "native.csv", *options).stderr

    result = run("transliterate", "Baka", "Bazo", "12", "--to", "cu", "--model", "adapted.model", "-n", "1")
    rows = [(row["name"], row["spelling"].lower()) for row in csv.DictReader(io.StringIO(result.stdout))]
    assert rows == [("Baka", "ⰱⰰⱈⰰ"), ("Bazo", "ⰱⰰzⱁ"), ("12", "")]
    assert result.stderr.splitlines() == [
        "warning: copied characters that the model cannot spell: z (U+007A)",
        "3 names, 1 without a spelling",
    ]
