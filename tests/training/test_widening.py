"""The last stage of the shipped model, on invented names in scripts that it lacks."""

import random
import unicodedata
from pathlib import Path

import numpy as np
import pyarrow as pa
import pytest

import translit_er as te
from tests.invented import CONSONANTS, VOWELS, glagolitic, latin, persons, syllabic, word
from tests.training.test_addition import assert_same_results, coptic
from tests.training.test_training import UNSEEN, pair_table, share_linked
from translit_er.kernel import batch, container, editing, layout
from translit_er.kernel.model import about, model_bytes, sections_of
from translit_er.training.examples import WORD_LIST, Examples, read_names, read_word_list
from translit_er.training.parallels import Parallels
from translit_er.training.widening import Plan, widen

FIRST_LETTERS = {"Devanagari": 0x900, "Telugu": 0xC00, "Kannada": 0xC80}
CONSONANT_PLACES = dict(zip(dict.fromkeys(CONSONANTS), range(0x15, 0x28), strict=False))
VOWEL_PLACES = dict(zip(dict.fromkeys(VOWELS), (0x3E, 0x3F, 0x41, 0x42, 0x43, 0x46), strict=True))
CHARTS = (
    "0D9A\tSINHALA LETTER ALPAPRAANA KAYANNA\n\t= sinhala letter ka\n"
    "0DCA\tSINHALA SIGN AL-LAKUNA\n\t= virama\n"
)


def indic(script):
    def spell(words):
        first = FIRST_LETTERS[script]
        return " ".join(
            "".join(chr(first + CONSONANT_PLACES[a]) + chr(first + VOWEL_PLACES[b]) for a, b in each)
            for each in words
        )

    return spell


devanagari, telugu, kannada = map(indic, FIRST_LETTERS)
# Short enough to fit one unit, and in so many spellings that the learner would keep them.
LEXICON_WORDS = [[word(random.Random(seed), 1 + seed % 3)] for seed in range(300)]


@pytest.fixture(scope="module")
def tables(tmp_path_factory) -> Path:
    """As much of Unicode's files as these scripts need."""
    folder = tmp_path_factory.mktemp("unicode")
    lines = [
        f"{code:04X} ; {script} # {unicodedata.category(chr(code))}\n"
        for script, first in (FIRST_LETTERS | {"Sinhala": 0xD80}).items()
        for code in range(first, first + 128)
    ]
    (folder / "Scripts.txt").write_text("".join(lines))
    (folder / "NamesList.txt").write_text(CHARTS)
    return folder


@pytest.fixture(scope="module")
def base():
    return te.train(pa.concat_tables([pair_table(glagolitic), pair_table(devanagari, persons(600, seed=4))]))


@pytest.fixture(scope="module")
def widened(base, tables):
    """Kannada has too few names to learn its letters from, and Yi has few."""
    counts = {devanagari: 600, telugu: 300, kannada: 3, syllabic: 250}
    rows = [
        (str(number), each(person))
        for number, person in enumerate(persons(600, seed=4))
        for each in (latin, *(spell for spell, count in counts.items() if number < count))
    ]
    names = read_names(base, *(pa.array(column, pa.large_string()) for column in zip(*rows, strict=True)))
    lexicon = {
        (latin(each).lower() + end, telugu(each)): 9.0 for each in LEXICON_WORDS for end in ("", "h", "a")
    }
    parallels = Parallels(tables, list(FIRST_LETTERS))
    plan = Plan("Latin", ["Telugu", "Kannada", "Yi"], [], [], ["Devanagari"], parallels, {"Telugu": lexicon})
    return widen(
        base, Examples(names, read_word_list(base, WORD_LIST.empty_table())), plan, 0, lambda _: None
    )


def test_parallel_letters_are_found_by_their_places_and_sinhala_by_the_charts(tables):
    parallels = Parallels(tables, [*FIRST_LETTERS, "Sinhala"])
    assert parallels.stand_ins(["Sinhala"]) == {"ක": "क", "්": "्"}
    assert parallels.carried_over({("kim", "కిమ్"): 2}, "Telugu", "Kannada") == {("kim", "ಕಿಮ್"): 2}
    assert parallels.carried_over({("kim", "కిమ్"): 2}, "Telugu", "Sinhala") == {}


@pytest.mark.parametrize(
    "other",
    [
        latin,
        glagolitic,
        devanagari,
        pytest.param(telugu, marks=pytest.mark.xfail(strict=True, reason="it links 78%")),
        syllabic,
    ],
)
def test_a_script_learns_from_its_parallels_and_matches_every_other(widened, other):
    assert share_linked(widened, kannada, other) >= 0.8
    names, spelled = (pa.array(map(spell, UNSEEN), pa.string()) for spell in (kannada, other))
    own, others = (batch.distance(widened, names, each).values.sum() for each in (spelled, spelled[::-1]))
    assert own < others / 3


@pytest.mark.parametrize("other", [latin, glagolitic, telugu])
def test_the_quick_distance_reads_stand_ins_as_the_plain_one_does(widened, other):
    for person in UNSEEN[:20]:
        pair = kannada(person), other(person)[:-1]
        steps = batch.steps(widened, *(pa.array([each]) for each in pair)).values
        assert te.distance(*pair, model=widened) == pytest.approx(steps["cost"].sum() / layout.COST_SCALE)


def test_the_other_scripts_keep_their_scores_distances_and_signatures(base, widened):
    assert_same_results(base, widened, [spell(each) for each in UNSEEN[:8] for spell in (latin, devanagari)])


def test_parallel_scripts_share_the_bytes_of_a_table(widened):
    number = about(widened, "script_names").index
    first, second = (
        sections_of(widened)[container.joint_table(number(each), number("Glagolitic"))]
        for each in ("Telugu", "Kannada")
    )
    assert first == second and model_bytes(widened).count(first) == 1


def test_no_word_of_a_lexicon_is_kept(widened):
    sections = sections_of(widened)
    words = [[spell(each).lower() for each in LEXICON_WORDS] for spell in (latin, telugu)]
    assert not editing.look_up(sections[container.WORDS], layout.word_hashes(words[1])).any()
    assert not editing.look_up(sections[container.WORD_PAIRS], layout.word_pair_hashes(*words)).any()
    number = about(widened, "script_names").index
    for key in (container.joint_table, container.distance_table):
        units = editing.read_cost_table(sections[key(number("Latin"), number("Telugu"))]).units
        grams = {gram for _, gram in units}
        assert not grams & {f" {each} " for each in words[1]}
        assert not grams & {each for each in words[1] if len(each) > 5}


def test_a_script_that_shares_its_tables_can_be_the_bridge_of_another(widened):
    taught = persons(400, seed=5)
    table = pa.table({"a": list(map(telugu, taught)), "b": list(map(coptic, taught))})
    model = te.train(table, base=widened)
    scores = batch.sim(model, *(pa.array(map(each, UNSEEN), pa.string()) for each in (coptic, glagolitic)))
    assert np.mean(scores.values >= 0.8) >= 0.8
