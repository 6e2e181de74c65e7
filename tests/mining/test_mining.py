import math
import random
from functools import cache

import numpy as np
import pyarrow as pa
import pytest

import translit_er as te
from tests.invented import glagolitic, latin, syllabic, word
from tests.training.test_training import share_linked
from translit_er.io.read import read_table
from translit_er.io.write import write_table
from translit_er.kernel import batch
from translit_er.kernel.lattice import LONGEST_WORD
from translit_er.kernel.mining import Passages, mutual_best
from translit_er.kernel.model import shipped_model
from translit_er.mining.candidates import find_candidates

GENERATOR = random.Random(0)
NAMES = [[word(GENERATOR, GENERATOR.randint(3, 4))] for _ in range(300)]
# A word and its translation have nothing in common.
VOCABULARY = [(latin([word(GENERATOR, 2)]).lower(), glagolitic([word(GENERATOR, 3)])) for _ in range(150)]
# No seed has an m, so mining has to learn that letter from the text.
SEED_NAMES = [name for name in ([word(GENERATOR, 3)] for _ in range(40)) if "m" not in latin(name).lower()][
    :14
]
SEEDS = pa.table({"latin": [*map(latin, SEED_NAMES)], "other": [*map(glagolitic, SEED_NAMES)]})
TRUE_PAIRS = {(latin(name), glagolitic(name)) for name in NAMES}


def sentence(name):
    words = [*GENERATOR.choices(VOCABULARY, k=GENERATOR.randint(1, 20)), (latin(name), glagolitic(name))]
    # A name that the translation leaves out.
    words.append((latin([word(GENERATOR, 3)]), ""))
    left, right = (" ".join(GENERATOR.sample(side, len(side))) for side in zip(*words, strict=True))
    return {"en": f"{left[0].upper()}{left[1:]}.", "gl": f"«{right}»"}


TEXT = pa.Table.from_pylist([sentence(name) for name in NAMES])


def pairs_of(table):
    return set(zip(table["left_name"].to_pylist(), table["right_name"].to_pylist(), strict=True))


def with_rows(*rows):
    return pa.concat_tables([TEXT, pa.table(dict(zip(("en", "gl"), zip(*rows, strict=True), strict=True)))])


@pytest.fixture(scope="module")
def mined():
    return te.mine(TEXT, SEEDS)


def test_fourteen_seeds_find_the_names_and_little_else(mined):
    assert len(pairs_of(mined) & TRUE_PAIRS) >= 0.95 * len(NAMES)
    assert len(pairs_of(mined) - TRUE_PAIRS) <= 3
    scores = mined["score"].to_pylist()
    assert scores == sorted(scores, reverse=True)


def test_a_letter_that_no_seed_has_is_learned_from_the_text(mined):
    with_m = {pair for pair in TRUE_PAIRS if pair[0].lower().count("m") > 1}
    assert with_m
    assert with_m <= pairs_of(mined)


def test_whole_documents_are_mined():
    stories = {
        side: [" ".join(TEXT[side][start : start + 15].to_pylist()) for start in range(0, 300, 15)]
        for side in ("en", "gl")
    }
    found = pairs_of(te.mine(stories, SEEDS))
    assert len(found & TRUE_PAIRS) >= 0.9 * max(len(NAMES), len(found))


def test_the_order_of_rows_and_of_the_seeds_columns_does_not_matter(mined):
    shuffled = TEXT.take(random.Random(0).sample(range(len(TEXT)), len(TEXT)))
    assert te.mine(shuffled, SEEDS.select(["other", "latin"]).take(list(range(13, -1, -1)))) == mined


def test_a_higher_minimum_score_keeps_fewer_pairs(mined):
    min_score = mined["score"][len(mined) * 3 // 4].as_py() - 0.2
    strict = te.mine(TEXT, SEEDS, min_score=min_score)
    assert len(strict) < len(mined)
    assert min(strict["score"].to_pylist()) >= round(min_score, 4)


def test_a_name_keeps_its_best_spelling_and_counts_its_passages():
    name, spelled = latin(NAMES[0]), glagolitic(NAMES[0])
    rows = te.mine(
        with_rows((name, spelled + "ⰰ"), (f"{name}'s", spelled), (None, spelled)), SEEDS
    ).to_pylist()
    assert [(row["right_name"], row["passages"]) for row in rows if row["left_name"] == name] == [
        (spelled, 2)
    ]


def test_candidates_are_the_words_that_a_script_writes_as_names():
    def candidates(text):
        script = int(batch.script(shipped_model(), text[0]).values[0])
        return sorted(find_candidates([text], script, shipped_model()).written.values())

    assert candidates("Then O'Neil's dog met Żak-Berg, then Al in Ωμέγα, then 2024.") == [
        "Berg",
        "O'Neil",
        "Żak",
    ]
    assert candidates("written without capitals") == ["capitals", "without", "written"]
    assert candidates("राहुल गांधी, Delhi") == ["गांधी", "राहुल"]
    assert candidates("ジョーンズ氏") == ["ジョーンズ"]


def test_words_too_long_to_align_are_reported():
    with pytest.warns(
        te.LongNameWarning, match='26 letters in the column "en" of the table: 1, such as Baba'
    ):
        te.mine(with_rows(("Ba" + "ba" * 400, "ⰱⰰⰱⰰ")), SEEDS)


def test_the_kernel_sums_over_all_alignments_and_keeps_mutual_best_matches():
    weights = np.random.default_rng(0).random((4, 3)) * 2

    @cache
    def total(a, b):
        x, y = " abc".index(a[:1] or " "), " xy".index(b[:1] or " ")
        steps = (
            [(a[1:], b, x, 0)] * bool(a)
            + [(a, b[1:], 0, y)] * bool(b)
            + [(a[1:], b[1:], x, y)] * bool(a and b)
        )
        return sum(weights[x, y] * total(a, b) for a, b, x, y in steps) if steps else 1

    def score(a, b):
        return 2 * math.log(total(a, b)) / (len(a) + len(b))

    generator = random.Random(0)
    sizes = [1, 2, 5, LONGEST_WORD]
    sides = [
        [
            sorted(
                {
                    "".join(generator.choices(letters, k=generator.choice(sizes)))
                    for _ in range(generator.randrange(5))
                }
            )
            for _ in range(40)
        ]
        for letters in ("abc", "xy")
    ]
    expected = {
        (passage, a, b): score(a, b)
        for passage, (lefts, rights) in enumerate(zip(*sides, strict=True))
        for a in lefts
        for b in rights
        if score(a, b) == max(*(score(a, each) for each in rights), *(score(each, b) for each in lefts))
    }
    left, right = Passages(sides[0], "abc"), Passages(sides[1], "xy")
    matches = zip(*mutual_best(weights, left, right), strict=True)
    assert {(row, left.words[a], right.words[b]): value for row, a, b, value in matches} == pytest.approx(
        expected
    )


def slipped():
    """The second text loses a line, and ends with an empty one."""
    lines = TEXT["gl"].to_pylist()
    return {"en": TEXT["en"], "gl": [*lines[:200], *lines[201:], ""]}


def shuffled():
    """Few names, so that some meet by chance."""
    rows = [sentence(NAMES[row % 8]) for row in range(200)]
    return {
        "en": [row["en"] for row in rows],
        "gl": random.Random(0).sample([row["gl"] for row in rows], 200),
    }


@pytest.mark.parametrize(
    ("text", "seeds", "options", "cause"),
    [
        (slipped(), SEEDS, {}, "misaligned: around passage 2.*1 earlier"),
        (shuffled(), SEEDS, {}, "seem misaligned"),
        (TEXT[:0], SEEDS, {}, "no text to mine"),
        (TEXT, SEEDS[:0], {}, "no seeds"),
        (TEXT, {"a": [], "b": []}, {}, "no seeds"),
        (TEXT, {"a": ["Anna"]}, {}, "seeds needs two columns"),
        (TEXT, {"a": ["Anna Berg"], "b": ["ⰰⱀⰰ"]}, {}, "'Anna Berg', 'ⰰⱀⰰ' has 2 and 1 words"),
        (TEXT, {"a": ["Anna", "Bo"], "b": ["ⰰⱀⰰ", None]}, {}, "has 1 and 0 words"),
        (TEXT, {"a": ["a" * 27], "b": ["ⰰ"]}, {}, "too long"),
        (
            TEXT,
            {"a": ["Anna", "Olaf"], "b": ["ⰰⱀⰰ", "Олаф"]},
            {},
            "one script, but have Cyrillic, Glagolitic",
        ),
        (TEXT, {"a": [latin(NAMES[0])], "b": [syllabic(NAMES[0])]}, {}, '"gl" of the table has no Yi word'),
        (TEXT, SEEDS, {"pair": ["en", "fr"]}, 'no column "fr"'),
        (TEXT, SEEDS, {"pair": ["en", "en"]}, "two columns"),
        (TEXT, SEEDS, {"min_score": math.nan}, "minimum score"),
        (TEXT, SEEDS, {"min_score": 50}, "found no pair"),
    ],
)
def test_input_that_cannot_be_mined_is_refused(text, seeds, options, cause):
    with pytest.raises(te.InputError, match=cause):
        te.mine(text, seeds, **options)


@pytest.fixture
def files(tmp_path):
    write_table(SEEDS, tmp_path / "seeds.csv")
    for side in ("en", "gl"):
        (tmp_path / f"{side}.txt").write_text("\r\n".join(TEXT[side].to_pylist()) + "\r\n", encoding="utf-8")
    return tmp_path


def test_the_command_writes_pairs_that_train_reads(run, files):
    result = run("mine", "en.txt", "gl.txt", "--seeds", "seeds.csv", "-o", "pairs.csv")
    assert "pairs from 300 passages" in result.stderr
    assert share_linked(te.train(read_table(files / "pairs.csv")), glagolitic) >= 0.95


@pytest.mark.parametrize(
    ("content", "cause"),
    [("ⰰⱀⰰ\nⰰⱀⰰ", "misaligned: en.txt has 300 lines, and gl.txt has 2."), ("", "gl.txt is empty")],
)
def test_files_that_do_not_agree_line_by_line_are_refused(run, files, content, cause):
    (files / "gl.txt").write_text(content, encoding="utf-8")
    result = run("mine", "en.txt", "gl.txt", "--seeds", "seeds.csv")
    assert (result.returncode, result.stdout) == (1, "")
    assert cause in result.stderr
