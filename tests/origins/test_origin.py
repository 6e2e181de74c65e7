import csv
import io
import math
import random
import struct
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import translit_er as te
from tools import more_scripts
from translit_er.kernel import container
from translit_er.kernel.model import shipped_model
from translit_er.origins.classifier import WEIGHTS_PER_NAT
from translit_er.origins.file import SHIPPED_ORIGINS, load_classifier, save_classifier, shipped_classifier
from translit_er.origins.grams import script_names
from translit_er.origins.learn.characters import CharacterLearner
from translit_er.origins.learn.clustering import agglomerate
from translit_er.origins.learn.persons import read_persons
from translit_er.origins.learn.pipeline import learn_origins
from translit_er.origins.learn.transliteration import word_pairs
from translit_er.training.pipeline import blank_like

# Invented persons.
SPELLINGS = {
    "Takehiro Morishita": "JP",
    "Park Seong-hyeok": "KR",
    "Zhang Xiuqiang": "CN",
    "Grzegorz Wiśniowiecki": "PL",
    "Giancarlo Bertolazzi": "IT",
    "Воронцевич, Геннадий Аркадьевич": "RU",
    "Σταύρος Μαυρογιαννόπουλος": "GR",
    "ジャン＝ピエール・デュモンテ": "FR",
    "沃尔夫冈·施泰因贝格": "DE",
    "다나카 히로유키": "JP",
    "خوسيه غونزاليس رودريغيز": "ES",
}
COLUMN = [*SPELLINGS, None, "", "1234", "ⰰⰱⰲ ⰳⰴ", "Takehiro Morishita"]

# Two invented languages, each with its own syllables.
SYLLABLES = {
    "north": {"bro": "бро", "gun": "гун", "dor": "дор", "vug": "вуг", "rod": "род", "nub": "нуб"},
    "south": {"li": "ли", "sa": "са", "me": "ме", "ti": "ти", "pa": "па", "ke": "ке"},
}


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def as_dicts(origins):
    return None if origins is None else [{"label": each.label, "score": each.score} for each in origins]


def persons_of(names):
    """Takes rows of a person, a name and a country."""
    table = pa.table(list(zip(*names, strict=True)), ["person", "name", "country"])
    scripts = [script_names().index(script) for script in shipped_model().scripts]
    return read_persons(table.append_column("uses", pa.repeat(1, len(table))), scripts)


def invented_names(language, country, count):
    generator, syllables = random.Random(f"{language} {country}"), SYLLABLES[language]
    for number in range(count):
        words = [generator.choices(list(syllables), k=size) for size in (3, 4)]
        for spell in (str, syllables.get):
            name = " ".join("".join(map(spell, word)) for word in words)
            yield f"{language} {country} {number}", name, country


@pytest.fixture(scope="module")
def examples():
    groups = [("north", "NA", 150), ("north", "NB", 120), ("south", "SA", 140), ("south", "SB", 130)]
    return [row for group in [*groups, ("south", "", 300)] for row in invented_names(*group)]


@pytest.fixture(scope="module")
def learned(examples):
    return learn_origins(persons_of(examples), lambda _: None)


def test_given_clusters_are_kept_and_need_no_model_that_has_learned(examples):
    persons = replace(persons_of(examples), model=blank_like(shipped_model()))
    given = {"odd": ["NA", "SB"], "even": ["SA", "NB"]}
    assert {
        each.label: each.countries for each in learn_origins(persons, lambda _: None, given).clusters
    } == given


@pytest.mark.parametrize(("name", "country"), SPELLINGS.items())
def test_a_typical_spelling_has_its_origin_first(name, country):
    assert country in te.origin(name)[0].label.split("-")


def test_every_script_with_names_enough_has_a_model():
    assert sorted(shipped_classifier().scripts) == sorted({*shipped_model().scripts} - {*more_scripts.NEW})


@pytest.mark.xfail(strict=True, reason="nine scripts have too few names to learn origins from")
def test_every_shipped_script_has_a_model():
    assert sorted(shipped_classifier().scripts) == sorted(shipped_model().scripts)


def test_origins_are_ranked_chances():
    every = te.origin("Marta Lindowska", n=1000)
    scores = [each.score for each in every]
    assert len({each.label for each in every}) == len(shipped_classifier().clusters)
    assert scores == sorted(scores, reverse=True)
    assert sum(scores) == pytest.approx(1, abs=0.005)
    assert te.origin("Marta Lindowska") == every[:3]


def test_case_word_order_and_unknown_words_do_not_matter():
    forms = ["LINDOWSKA, Marta", "Lindowska Marta", "Marta Lindowska 2", "Marta ⰰⰱⰲ Lindowska"]
    assert [te.origin(form) for form in forms] == [te.origin("Marta Lindowska")] * len(forms)


@pytest.mark.parametrize("name", ["", " ", "1234", "?!", "🙂", "ⰰⰱⰲ ⰳⰴ", "𠀀𠀁"])
def test_a_name_without_known_letters_has_no_origin(name):
    assert te.origin(name) == []


@pytest.mark.parametrize("missing", [None, float("nan"), pa.scalar(None, pa.string())])
def test_null_gives_null(missing):
    assert te.origin(missing) is None


def test_a_column_gives_what_its_names_give_alone():
    expected = [as_dicts(te.origin(name)) for name in COLUMN]
    assert te.origin(pa.chunked_array([COLUMN[:3], COLUMN[3:]])).to_pylist() == expected
    assert te.origin(COLUMN[::-1]).to_pylist() == expected[::-1]
    assert te.origin(pa.array(COLUMN)[5:]).to_pylist() == expected[5:]


@pytest.mark.parametrize(("column", "expected"), [([], []), ([None], [None]), ([""], [[]])])
def test_a_column_without_names_keeps_the_type(column, expected):
    assert te.origin(column).to_pylist() == expected
    assert te.origin(column).type == te.origin(COLUMN).type


def test_a_long_name_is_an_error_alone_and_a_warning_in_a_column():
    with pytest.raises(te.InputError, match="longer than 512"):
        te.origin("a" * 513)
    with pytest.warns(te.LongNameWarning, match="row 1") as caught:
        assert te.origin(["a" * 512, "a" * 513]).is_null().to_pylist() == [False, True]
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("name", "n", "cause"),
    [("Ann", 0, "at least 1"), ("Ann", 1.5, "whole number"), ([1], 1, "not text"), ("\ud800", 1, "UTF-8")],
)
def test_bad_input_names_its_cause(name, n, cause):
    with pytest.raises(te.InputError, match=cause):
        te.origin(name, n=n)


def test_the_command_ranks_its_arguments(run):
    result = run("origin", "Takehiro Morishita", "1234")
    expected = [
        ["Takehiro Morishita", each.label, str(each.score)] for each in te.origin("Takehiro Morishita")
    ]
    assert [list(row.values()) for row in rows(result.stdout)] == [*expected, ["1234", "", ""]]
    assert "2 names, 1 without an origin" in result.stderr


def test_the_command_keeps_a_file_s_rows_and_columns(run, tmp_path):
    table = pa.table({"id": range(len(COLUMN)), "who": COLUMN})
    pq.write_table(table, tmp_path / "people")
    assert run("origin", "people", "--name", "who", "-o", "out.parquet").returncode == 0
    result = pq.read_table(tmp_path / "out.parquet")
    assert result.drop_columns(["origin", "origin_score"]) == table
    assert result["origin"].to_pylist() == [
        each[0].label if each else None for each in map(te.origin, COLUMN)
    ]


def test_the_command_keeps_a_column_of_origins_that_the_input_has(run):
    result = run("origin", "-", input="name,origin\nAnna Berg,here\n")
    assert result.stdout.startswith("name,input_origin,origin,origin_score\nAnna Berg,here,")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["missing.csv"], "cannot read missing.csv"),
        (["people.csv"], 'no column "name"'),
        (["people.csv", "Ann"], "either names or one file"),
    ],
)
def test_the_command_names_the_cause_of_an_error(run, tmp_path, arguments, cause):
    (tmp_path / "people.csv").write_text("who,origin\nAnn,here\n")
    result = run("origin", *arguments)
    assert result.returncode != 0
    assert cause in result.stderr


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda file: file[:10], "cut off"),
        (lambda file: file[:-32], "cut off"),
        (lambda file: b"TRANSLIT" + file[8:], "another kind"),
        (lambda file: file[:8] + struct.pack("<I", 99) + file[12:], "newer"),
        (lambda file: file[:12] + struct.pack("<I", 1) + file[16:], "corrupt"),
        (lambda file: container.pack({container.ABOUT: b"{}"}, container.Format(file[:8], 1)), "do not fit"),
        (lambda file: file[:-99] + bytes([file[-99] ^ 1]) + file[-98:], "corrupt"),
    ],
)
def test_a_damaged_file_is_refused(tmp_path, damage, cause):
    (tmp_path / "origins.model").write_bytes(damage(SHIPPED_ORIGINS.read_bytes()))
    with pytest.raises(te.ModelError, match=cause):
        load_classifier(tmp_path / "origins.model")


def test_countries_of_one_language_become_one_cluster(learned):
    assert sorted(sorted(each.label.split("-")) for each in learned.clusters) == [["NA", "NB"], ["SA", "SB"]]


def test_persons_without_a_country_join_their_cluster(learned):
    (south,) = (each for each in learned.clusters if "SA" in each.countries)
    assert south.prior == pytest.approx(570 / 840, abs=0.01)


def test_a_saved_classifier_tells_new_names_apart(learned, tmp_path):
    save_classifier(learned, tmp_path / "origins.model")
    loaded = load_classifier(tmp_path / "origins.model")
    chances, is_known = loaded.classify(pa.array(["gunbro dorvug", "мелиса типа", "ελυτης"]))
    assert [loaded.clusters[best].label[0] for best in chances[:2].argmax(axis=1)] == ["N", "S"]
    assert is_known.tolist() == [True, True, False]


def test_the_order_of_the_examples_does_not_matter(examples, learned, tmp_path):
    shuffled = random.Random(0).sample(examples, len(examples))
    save_classifier(learned, tmp_path / "first")
    save_classifier(learn_origins(persons_of(shuffled), lambda _: None), tmp_path / "second")
    assert (tmp_path / "first").read_bytes() == (tmp_path / "second").read_bytes()


def test_too_few_countries_are_an_error():
    with pytest.raises(te.InputError, match="no two countries"):
        learn_origins(persons_of(invented_names("north", "NA", 50)), lambda _: None)


def test_clusters_merge_by_their_average_distance():
    # C is nearest to B, but further from A and B together than from D.
    distance = np.array([[0, 1, 9, 9], [1, 0, 2, 9], [9, 2, 0, 4], [9, 9, 4, 0]], float)
    assert agglomerate(list("ABCD"), distance)[2] == [["A", "B"], ["C", "D"]]


def test_an_n_gram_needs_three_bearers_and_is_never_a_whole_name():
    names = ["甲乙丙", "甲乙丙", "甲乙丙", "ann quz", "bob quz", "ann lee", "ann roy"]
    persons = persons_of((str(number), name, "") for number, name in enumerate(names))
    models = CharacterLearner(persons).learn([persons.is_present])
    assert " ann " in models["Latin"].grams
    assert "qu" not in models["Latin"].grams
    assert "甲乙" in models["Han"].grams
    assert not any("甲乙丙" in gram for gram in models["Han"].grams)


def test_the_weights_add_up_to_a_probability_model():
    generator = random.Random(0)
    words = sorted({"".join(generator.choices("aab", k=generator.randint(1, 4))) for _ in range(200)})
    names = [f"{generator.choice(words)} {generator.choice(words)}" for _ in range(300)]
    persons = persons_of((str(number), name, "") for number, name in enumerate(names))
    letters = "".join(f"{word} " for word in persons.words["Latin"].texts)
    every = [f"{number:b}"[1:].replace("0", "a").replace("1", "b") for number in range(2, 2**11)]
    sums, _ = CharacterLearner(persons).learn([persons.is_present])["Latin"].weigh(every)
    by_letters = [math.prod(letters.count(each) / len(letters) for each in f"{word} ") for word in every]
    assert np.exp(sums[:, 0] / WEIGHTS_PER_NAT) @ by_letters == pytest.approx(1, abs=0.1)


def test_words_are_paired_in_a_name_written_family_first():
    persons = persons_of([("1", "Gennadi Vorontsevich", ""), ("1", "Воронцевич, Геннадий", "")])
    pairs = sorted((pair.hub_word, pair.word) for pair in word_pairs(persons))
    assert pairs == [("gennadi", "геннадии"), ("vorontsevich", "воронцевич")]
