"""The learners of the census, the listed pairs, the word network and the weight, on invented lists."""

import math
import random

import numpy as np
import pyarrow as pa
import pytest

import translit_er as te
from tests.invented import glagolitic, latin, persons, word
from translit_er.kernel import batch, container, layout
from translit_er.kernel.model import shipped_model, with_sections
from translit_er.training import near_words, sameness
from translit_er.training.census import learn_census
from translit_er.training.examples import WORD_LIST, Examples, Names, read_word_list
from translit_er.training.listings import Listing, learn_listings
from translit_er.training.match_weight import learn_weight_network, sample_of_all_pairs
from translit_er.training.name_lists import NameLists, as_database
from translit_er.training.word_features import WordFeatures
from translit_er.training.words import WordCounts

LATIN, CYRILLIC = SCRIPTS = [1, 3]
SYLLABLES = ["bao", "ban", "lin", "ling"]
NO_WORDS = read_word_list(shipped_model(), WORD_LIST.empty_table())

POPULATIONS = [
    ("Dorvan", True, 1e-3, 0.0),
    ("Dorvana", True, 1e-4, 1.0),
    ("Dorwan", True, 1e-5, 0.0),
    ("Dovi", True, 1e-5, 0.0),
    ("Melisk", True, 1e-4, 1.0),
    ("Melisk", False, 9e-4, None),
    ("Tarnel Obrin", True, 1e-6, 0.0),
    ("Tarnel", True, 1e-6, 0.0),
    ("Pel", True, 1e-2, 0.0),
    ("Pelagor", True, 1e-6, 0.0),
]
ITEMS = {1: ["Dorvan", "Dorwan", "Дорван"], 2: ["Dorvan", "Dorvana"], 3: ["Kestrin", "Bolugam"]}
RELATIONS = [
    ("Dovi", "Dorvan", "short form"),
    ("Pel", "Pelagor", "short form"),
    ("Tarnell", "Tarnel", "variant"),
    ("Zhou", "Chow", "romanisation"),
]


def table(headings, rows):
    return pa.table(dict(zip(headings.split(), map(list, zip(*rows, strict=True)), strict=True)))


def names_of(model, texts, ids):
    texts, ids = pa.array(texts, pa.large_string()), np.array(ids)
    folded, scripts = batch.fold(model, texts).as_texts(), batch.script(model, texts).values
    return Names(texts, folded, scripts, ids, ids, np.ones(len(ids), bool), np.zeros(len(ids), np.uint8))


def invented_words(count, seed):
    generator = random.Random(seed)
    return [latin([word(generator, 3)]) for _ in range(count)]


def read_lists(populations=()):
    """The shipped costs with a census and listed pairs of the invented lists, and those lists' database."""
    lists = NameLists(
        table("name is_given share female", [*POPULATIONS, *populations]),
        table("name female", [("Ysolt", 1)]),
        table("item name", [(item, name) for item, names in ITEMS.items() for name in names]),
        table("a b kind", RELATIONS),
        table("a b is_same", [("Tarnel", "Tarnal", True), ("Tarnel", "Barnes", False)]),
        SYLLABLES,
        CYRILLIC,
    )
    model = with_sections(shipped_model(), {container.LISTED_PAIRS: layout.hash_map()})
    database, stems = as_database(model, lists), invented_words(40, seed=0)
    texts = [f"Dorvan {stem}uk" for stem in stems] + [f"Dorvana {stem}ukcha" for stem in stems]
    census = learn_census(database, names_of(model, texts, range(len(texts))), SCRIPTS, SYLLABLES)
    model = with_sections(model, {container.CENSUS: census})
    listings = learn_listings(database, model, NO_WORDS, SCRIPTS, CYRILLIC)
    return with_sections(model, {container.LISTED_PAIRS: listings}), database


@pytest.fixture(scope="module")
def listing_model():
    return read_lists()[0]


def features(model, a, b):
    found = WordFeatures(model, table("a b", [(a, b)]))
    assert found.are_paired.all()
    return found


@pytest.mark.parametrize(
    ("name", "share", "given"),
    [("Dorvan", 1e-3, 1), ("Melisk", 1e-3, 0.1), ("Tarnel", 2e-6, 1), ("Obrin", 1e-6, 1)],
)
def test_the_census_adds_up_a_words_bearers_and_knows_its_part_of_the_name(listing_model, name, share, given):
    found = features(listing_model, name, name)
    assert found.of_word("first", "count")[0] * 16 == pytest.approx(math.log2(share * 1e9), abs=1 / 16)
    assert (found.of_word("first", "given")[0] * 15 - 1) / 14 == pytest.approx(given, abs=1 / 28)


def test_a_name_is_known_from_any_list_and_counted_only_in_a_population(listing_model):
    found = [features(listing_model, name, name) for name in ("Kestrin", "Ysolt", "Smith")]
    assert [each.of_word("first", "listed")[0] for each in found] == [1, 1, 0]
    assert [each.of_word("first", "count")[0] for each in found] == [0, 0, 0]


@pytest.mark.parametrize(
    ("a", "b", "differ"),
    [
        pytest.param("Dorvan", "Dorvana", True, id="by the counts"),
        pytest.param("Dorvan", "Ysolt", True, id="by the list of sexes"),
        pytest.param("Zabrenuk", "Zabrenukcha", True, id="by the endings that persons bear"),
        pytest.param("Dorvan", "Dorwan", False, id="two men"),
        pytest.param("Dorvan", "Melisk", False, id="a family name has none"),
    ],
)
def test_the_census_tells_the_sex_of_names(listing_model, a, b, differ):
    assert features(listing_model, a, b).differ_in_sex[0] == differ


def test_the_census_knows_the_syllables_of_pinyin(listing_model):
    assert [features(listing_model, "Baolin", other)["pinyin"][0] for other in ("Banling", "Baolim")] == [
        1,
        0,
    ]


@pytest.mark.parametrize(
    ("a", "b", "expected"),
    [
        ("Dorvan", "Dorwan", [Listing.SPELLING, Listing.SOUND]),
        ("Dorwan", "Дорван", [Listing.SPELLING]),
        ("Tarnel", "Tarnell", [Listing.SPELLING]),
        ("Dovi", "Dorvan", [Listing.SHORT_FORM]),
        ("Dovi", "Дорван", [Listing.SHORT_FORM]),
        ("Zhou", "Chow", [Listing.SOUND]),
        pytest.param("Dorvan", "Dorvana", [], id="the other sex"),
        pytest.param("Kestrin", "Bolugam", [], id="a translation"),
        pytest.param("Pel", "Pelagor", [], id="a short form that has become a name"),
    ],
)
def test_pairs_are_listed_for_their_reason_and_the_lists_errors_stay_out(listing_model, a, b, expected):
    for found in (features(listing_model, a, b), features(listing_model, b, a)):
        assert [listing for listing in Listing if found.has_listing(listing)[0]] == expected


def test_the_word_network_learns_that_a_slip_is_one_name_and_a_neighbour_another(monkeypatch):
    monkeypatch.setattr(sameness, "_STEPS", 1500)
    monkeypatch.setattr(sameness, "_SLIPS", 2000)
    monkeypatch.setattr(near_words, "_STRANGERS", 1000)
    monkeypatch.setattr(near_words, "_SYLLABLE_CHANGES", 50)
    words = invented_words(400, seed=1)
    neighbours = [each[:-1] + ("u" if each.endswith("o") else "o") for each in words]
    model, database = read_lists([(each, False, 1e-4, None) for each in words + neighbours])
    taught = persons(200, seed=3)
    texts = [text for each in taught for text in (latin(each), latin(each).replace("v", "w") + "h")]
    held_out = Examples(names_of(model, texts, np.arange(len(texts)) // 2), NO_WORDS)
    counts = WordCounts(held_out, model, by_costs=True)
    network = sameness.learn_word_network(model, database, counts, SYLLABLES, np.random.default_rng(0))
    model = with_sections(model, {container.WORD_NETWORK: network})

    def matching(others):
        return np.mean(te.sim(words, others, model=model).to_numpy() >= 0.8)

    assert matching([each[:3] + each[2:] for each in words]) > 0.9
    assert matching(neighbours) < 0.1
    assert matching(words[1:] + words[:1]) < 0.02


def crowd(model, count, seed):
    """Each person in two scripts. They share their words, so that some have namesakes."""
    generator, stock = random.Random(seed), persons(150, seed=4)
    drawn = [[generator.choice(stock[:40])[0], generator.choice(stock)[1]] for _ in range(count)]
    texts = [spell(each) for each in drawn for spell in (latin, glagolitic)]
    return names_of(model, texts, np.arange(len(texts)) // 2)


def test_a_sample_stands_for_all_pairs_of_one_person_and_of_two(own_model):
    names = crowd(own_model, 300, seed=0)
    sample = sample_of_all_pairs(own_model, names.text, names.group, np.random.default_rng(0))
    assert [sample.shares[sample.is_same == label].sum() for label in (True, False)] == pytest.approx([1, 1])

    texts = np.array(names.text.to_pylist())
    are_namesakes = (texts[:, None] == texts) & (names.group[:, None] != names.group)
    are_equal = np.array(sample.left.to_pylist()) == np.array(sample.right.to_pylist())
    assert are_namesakes.any()
    assert sample.shares[are_equal & ~sample.is_same].sum() == pytest.approx(are_namesakes.mean(), rel=0.05)


@pytest.fixture(scope="module")
def learned_weights(own_model):
    """The median for unseen pairs of one person, and of two."""
    network = learn_weight_network(own_model, crowd(own_model, 1500, seed=0), np.random.default_rng(0))
    model = with_sections(own_model, {container.WEIGHT_NETWORK: network})
    texts = crowd(own_model, 200, seed=1).text.to_pylist()
    of_one, of_two = (te.weight(texts[:-2:2], others, model=model) for others in (texts[1:-2:2], texts[3::2]))
    return np.median(of_one), np.median(of_two)


def test_the_weight_of_a_shared_name_is_how_seldom_strangers_share_one(learned_weights):
    assert learned_weights[0] == pytest.approx(math.log2(40 * 150), abs=2)


def test_the_learned_weight_of_strangers_is_under_zero(learned_weights):
    assert learned_weights[1] < 0
