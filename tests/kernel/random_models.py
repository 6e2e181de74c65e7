"""Small random models of a made-up language, and pairs of names in it."""

from functools import cache
from itertools import combinations, combinations_with_replacement, pairwise, product
from random import Random

import numpy as np

from translit_er.kernel import container
from translit_er.kernel.layout import CostTable
from translit_er.training.listings import Listing

from . import reference_policy, reference_sameness, reference_score
from .reference_model import Counted, Facts, KnownPair, PlainModel, Sketches
from .reference_text import SCRIPTS, fold

LATIN, CYRILLIC, HAN, HANGUL = (SCRIPTS[name] for name in ("LATIN", "CYRILLIC", "CJK", "HANGUL"))

# The same six syllables in each script.
SYLLABLES = {
    LATIN: ["a", "ka", "shch", "mi", "kim", "ma"],
    CYRILLIC: ["а", "ка", "щ", "ми", "ким", "ма"],
    HANGUL: [fold(each) for each in "아카시미김마"],
    HAN: list("阿卡什米金玛"),
}
# Words as syllable numbers. Some are others run together.
WORDS = [(0,), (1,), (4,), (2, 0), (1, 3), (3, 5), (4, 0), (5, 1), (0, 1, 3), (2, 0, 4), (3, 5, 5, 1), (4, 2)]
# By section: how many inputs each network has.
NETWORKS = {
    container.COMBINER: len(reference_score.FEATURES),
    container.WORD_NETWORK: len(reference_sameness.FEATURES),
    container.WEIGHT_NETWORK: len(reference_policy.WEIGHT_FEATURES),
}
STRAYS = ["x", "7", "'", "ж", "λ"]


def spelled(word: tuple[int, ...], script: int) -> str:
    return "".join(SYLLABLES[script][syllable] for syllable in word)


def cost(random: Random, low: float, high: float) -> float:
    """Coarse, so that alignments and candidate pairs tie."""
    return round(random.uniform(low, high) * 4) / 4


def random_gram(random: Random, script: int) -> str:
    text = f" {spelled(random.choice(WORDS), script)} "
    start = random.randrange(len(text))
    return text[start : start + random.randint(0, 3)]


def unit_grams(random: Random, scripts: tuple[int, int]) -> list[tuple[str, str]]:
    true = list(zip(*(SYLLABLES[script] for script in scripts), strict=True))
    noise = [(random_gram(random, scripts[0]), random_gram(random, scripts[1])) for _ in range(20)]
    return [*true, *((left[0], right[0]) for left, right in true), *filter(any, noise)]


def distance_table(random: Random, scripts: tuple[int, int]) -> CostTable:
    words = [(spelled(word, scripts[0]), spelled(word, scripts[1])) for word in random.sample(WORDS, 3)]
    units = {grams: round(random.uniform(0, 2), 3) for grams in unit_grams(random, scripts) + words}
    return CostTable(units, substitution=cost(random, 0.5, 2), indel=cost(random, 0.5, 2))


def joint_table(random: Random, scripts: tuple[int, int]) -> CostTable:
    units = {grams: cost(random, 1, 3) * max(map(len, grams)) for grams in unit_grams(random, scripts)}
    left, right = (
        {gram: cost(random, 1.5, 3.5) * len(gram) for gram in side if gram and random.random() < 0.7}
        for side in zip(*units, strict=True)
    )
    edits = cost(random, 0, 1), cost(random, 1, 7), cost(random, 1, 7), cost(random, 2, 4)
    return CostTable(units, (left, right), *edits, cost(random, 3, 12), cost(random, 0, 1))


def random_layers(random: Random, network: container.SectionKey) -> list[np.ndarray]:
    """Their outputs lie far apart, so that each of the policy's bounds is met."""
    numbers = np.random.default_rng(random.getrandbits(32))
    widths = [NETWORKS[network], *(random.randint(8, 20) for _ in range(random.randint(0, 3))), 1]
    layers = [numbers.normal(0, (2 / a) ** 0.5, (a + 1, b)).astype(np.float32) for a, b in pairwise(widths)]
    return [*layers[:-1], 4 * layers[-1]]


def random_census(random: Random, vocabulary: list[str]) -> dict[str, Counted]:
    """Any entry may lack its count, its part of the name or its sex."""

    def entry() -> Counted:
        numbers = (random.randint(1, most) * (random.random() < 0.8) for most in (200, 15, 15))
        return Counted(*numbers, random.random() < 0.8, random.random() < 0.5)

    endings = sorted({f"-{word[-size:]}" for word in vocabulary for size in (2, 3, 4)})
    entries = {word: entry() for word in random.sample(vocabulary, 32) + random.sample(endings, 32)}
    return {word: each for word, each in entries.items() if any(each)}


def random_listings(random: Random, vocabulary: list[str]) -> dict[tuple[str, str], Listing]:
    """Many are of two spellings of one word, which the random names bring together."""
    spellings = [sorted(spelled(word, script) for script in SYLLABLES) for word in WORDS]
    true = [pair for each in spellings for pair in combinations(each, 2)]
    pairs = random.sample(true, 24) + random.sample(list(combinations(vocabulary, 2)), 60)
    return {pair: random.choice([*Listing, Listing(random.randint(1, 15))]) for pair in pairs}


def random_sketches(random: Random) -> Sketches:
    """They know nothing, and take some words of three scripts for strangers."""
    vectors = np.random.default_rng(random.getrandbits(32)).integers(-63, 64, (256, 32))
    return Sketches(vectors, random.sample(list(SYLLABLES), 3), random.choice([0, 0.125]), 20_000, 0.0625)


@cache
def random_model(seed: int) -> PlainModel:
    """Two pairs of scripts have no table, and fall back on that of scripts 0, 0."""
    random = Random(seed)
    learned = random.sample(list(combinations_with_replacement(sorted(SYLLABLES), 2)), 8)
    vocabulary = sorted(spelled(word, script) for word, script in product(WORDS, SYLLABLES))
    return PlainModel(
        joint={(0, 0): joint_table(random, (LATIN, LATIN))}
        | {key: joint_table(random, key) for key in learned},
        distance={(0, 0): CostTable()} | {key: distance_table(random, key) for key in learned},
        words={
            word: Facts(random.randint(1, 255), *map(random.getrandbits, (8, 4, 4, 3)))
            for word in random.sample(vocabulary, 32)
        },
        pairs={
            pair: KnownPair(random.randint(1, 255), random.randint(0, 100))
            for pair in random.sample(list(combinations_with_replacement(vocabulary, 2)), 100)
        },
        census=random_census(random, vocabulary),
        listed=random_listings(random, vocabulary),
        layers=random_layers(random, container.COMBINER),
        word_layers=random_layers(random, container.WORD_NETWORK),
        weight_layers=random_layers(random, container.WEIGHT_NETWORK),
        origins=[(key, joint_table(random, key)) for key in ((LATIN, HAN), (LATIN, LATIN), (LATIN, HAN))],
        sketches=random_sketches(random),
    )


def damaged(random: Random, text: str) -> str:
    """With a letter added, doubled, swapped or replaced, or abbreviated."""
    at, stray = random.randrange(len(text)), random.choice(STRAYS)
    return random.choice(
        [
            text[:at] + stray + text[at:],
            text + stray,
            text[: at + 1] + text[at:],
            text[:at] + text[at : at + 2][::-1] + text[at + 2 :],
            text[:at] + random.choice(text) + text[at + 1 :],
            text[0] + text[at + 1 : at + 3] + ".",
        ]
    )


def random_spelling(random: Random, words: list[tuple[int, ...]], script: int) -> str:
    kept = [word for word in words if random.random() < 0.9] + random.sample(WORDS, random.random() < 0.25)
    if random.random() < 0.3:
        random.shuffle(kept)
    is_unspaced = script in (HAN, HANGUL) and random.random() < 0.5
    separators = [""] if is_unspaced else [" "] * 6 + ["", "-", ", "]
    parts = []
    for word in kept:
        text = spelled(word, script if random.random() < 0.95 else random.choice(list(SYLLABLES)))
        if random.random() < 0.15:
            text = random.choice([text[0], random.choice(STRAYS)])
        if random.random() < 0.25:
            text = damaged(random, text)
        parts += [random.choice(separators), text]
    name = "".join(parts[1:])
    return name[: -random.randint(1, 3)] if len(name) > 18 and random.random() < 0.5 else name


def random_pair(random: Random) -> tuple[str, str]:
    """Two spellings of one name, with words dropped, added, moved, glued, cut off and cut to initials."""
    words = random.choices(WORDS, k=random.choice([1, 2, 2, 3, 3, 4]))
    first, second = random.choices(list(SYLLABLES), k=2)
    scripts = first, random.choice([first, second, second])
    return random_spelling(random, words, scripts[0]), random_spelling(random, words, scripts[1])
