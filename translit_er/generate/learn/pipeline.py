"""Learns one language of a generator."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from translit_er.errors import InputError
from translit_er.generate.language import (
    FIRST_UNIT,
    LATIN,
    NATIVE,
    NO_ORIGIN,
    KnownWord,
    Language,
    Network,
    OriginModel,
    Run,
    Sides,
    Windows,
)
from translit_er.generate.learn.checks import check_examples
from translit_er.generate.learn.network import learn_network
from translit_er.generate.learn.pairs import NamePair, pair_words
from translit_er.generate.learn.phrases import learn_phrases
from translit_er.generate.learn.style import learn_style, learn_unspaced
from translit_er.generate.learn.vocabulary import Vocabulary, vocabulary_of
from translit_er.generate.learn.windows import count_letters, count_windows
from translit_er.training import FEWEST_BEARERS
from translit_er.training.units import align, is_syllabic, run_starts

_FEWEST_ORIGIN_WORDS = 150
_FEWEST_NETWORK_WORDS = 1000
_MOST_SINGLE_USE_RUNS = 5


class Orders(NamedTuple):
    """The lengths of the joint model's n-grams, and of each side's letter model."""

    joint: int
    latin: int
    native: int


class Recipe(NamedTuple):
    general: Orders
    by_origin: Orders


ALPHABETIC = Recipe(Orders(6, 4, 4), Orders(3, 3, 3))
SYLLABIC = Recipe(Orders(3, 5, 2), Orders(2, 4, 2))


class Word(NamedTuple):
    text: Sides[str]
    units: Run
    runs: list[Run]
    bearers: Counter[str]

    @property
    def main_origin(self) -> str:
        return max(sorted(self.bearers), key=self.bearers.__getitem__)


def _aligned_words(vocabulary: Vocabulary) -> tuple[list[Sides[str]], list[Word]]:
    """The units, and the words that are made of them."""
    aligned = align(list(vocabulary))
    numbers = {
        unit: number for number, unit in enumerate(sorted({unit for word in aligned for unit in word}))
    }
    words = []
    for (text, bearers), word in zip(vocabulary.items(), aligned, strict=True):
        if units := tuple([numbers[unit] for unit in word]):
            words.append(Word(text, units, [units[a:b] for a, b in pairwise(run_starts(word))], bearers))
    if not words:
        raise InputError("no pair of words is likelier than chance to be one name in two scripts")
    return [Sides(*unit) for unit in numbers], words


def _useful_runs(words: Sequence[Word], units: Sequence[Sides[str]]) -> dict[Run, int]:
    """Runs that occur once slow the search down. They stay where their letters have few others."""
    counts = Counter(run for word in words for run in word.runs)
    natives = {run: "".join(units[unit].native for unit in run) for run in counts}
    rivals = Counter(natives[run] for run, count in counts.items() if count > 1)
    return {
        run: count
        for run, count in sorted(counts.items())
        if count > 1 or len(run) == 1 or rivals[natives[run]] < _MOST_SINGLE_USE_RUNS
    }


def _n_grams(words: Sequence[Word], orders: Orders) -> tuple[Windows, Windows, Windows]:
    return (
        count_windows([[FIRST_UNIT + unit for unit in word.units] for word in words], orders.joint),
        count_letters([word.text.latin for word in words], orders.latin),
        count_letters([word.text.native for word in words], orders.native),
    )


def _origin_models(
    words: Sequence[Word], orders: Orders, natives: Sequence[str] | None
) -> dict[str, OriginModel]:
    """With each unit's native side, they get phrases too."""
    by_origin: dict[str, list[Word]] = defaultdict(list)
    for word in words:
        for origin in word.bearers.keys() - {NO_ORIGIN}:
            by_origin[origin].append(word)
    models = {}
    for origin, own in sorted(by_origin.items()):
        if len(own) >= _FEWEST_ORIGIN_WORDS:
            joint, latin, native = _n_grams(own, orders)
            borne = {word.units: word.bearers[origin] for word in own if word.bearers[origin]}
            models[origin] = OriginModel(
                joint, Sides(latin, native), learn_phrases(borne, natives) if natives else {}
            )
    return models


def _networks(language: Language, words: Sequence[Word]) -> Sides[Network | None]:
    def origins(some: Sequence[Word]) -> list[str]:
        return [origin if (origin := word.main_origin) in language.origins else NO_ORIGIN for word in some]

    readable = [word for word in words if all(run in language.runs for run in word.runs)]
    return Sides(
        learn_network(language, LATIN, [word.runs for word in readable], origins(readable)),
        learn_network(language, NATIVE, [list(zip(word.units)) for word in words], origins(words)),
    )


def _known_words(words: Sequence[Word]) -> list[KnownWord]:
    return [
        KnownWord(*word.text, origin, bearers)
        for word in words
        if word.bearers.total() >= FEWEST_BEARERS
        for origin, bearers in sorted(word.bearers.items())
        if bearers
    ]


def learn_language(
    pairs: Iterable[NamePair], listed: Iterable[KnownWord] = (), recipe: Recipe | None = None
) -> Language:
    """From pairs of whole names, and from listed pairs of words. Their order does not matter."""
    names = pair_words(sorted(set(pairs)))
    vocabulary = vocabulary_of(names, listed)
    check_examples(names, list(vocabulary))
    syllabic = is_syllabic(list(vocabulary))
    recipe = recipe or (SYLLABIC if syllabic else ALPHABETIC)
    units, words = _aligned_words(vocabulary)
    unit_counts = Counter(unit for word in words for unit in word.units)
    joint, latin, native = _n_grams(words, recipe.general)
    language = Language(
        units,
        [unit_counts[unit] for unit in range(len(units))],
        _useful_runs(words, units),
        joint,
        Sides(latin, native),
        origins=_origin_models(
            words, recipe.by_origin, [unit.native for unit in units] if syllabic else None
        ),
        known_words=_known_words(words),
        styles=Sides(learn_style(names, LATIN), learn_style(names, NATIVE)),
        unspaced=learn_unspaced(names),
    )
    # A syllabary's thousands of units would make the network larger than all the rest.
    if syllabic or len(words) < _FEWEST_NETWORK_WORDS:
        return language
    return replace(language, networks=_networks(language, words))
