"""The kernel's loops for generation: n-gram models, the lattice search and look-up in a lexicon."""

import math
from collections.abc import Iterable, Sequence
from itertools import groupby, islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from translit_er.kernel._native import ffi, lib
from translit_er.kernel.columns import collect, pointer
from translit_er.kernel.layout import code_points
from translit_er.kernel.model import check

EDGE: int = lib.TER_EDGE
LONGEST_WINDOW: int = lib.TER_LONGEST_WINDOW
HIDDEN: int = lib.TER_HIDDEN

LESSON = np.dtype([("word", np.uint32), ("origin", np.uint32), ("rate", np.float32)])
NEIGHBOUR = np.dtype([("word", np.int32), ("entry", np.int32), ("distance", np.int32)])
_CHOICE = np.dtype(
    [
        ("spans", np.uint32, 4),
        ("factor", np.float32),
        ("cost", np.float32),
        ("is_phrase", np.uint32),
        ("output", np.uint32),
    ]
)
_GROUP = np.dtype([("spans", np.uint32, 6), ("best_factor", np.float32)])


class Grams:
    """A Kneser-Ney model of counted windows: rows of symbols, padded at the end with 0."""

    def __init__(self, rows: NDArray[np.uint32], counts: NDArray[np.uint32]) -> None:
        if len(rows) != len(counts) or not 0 < rows.shape[1] <= LONGEST_WINDOW:
            raise ValueError("the windows do not fit their counts, or are too long")
        arrays = (pointer("uint32_t", np.ascontiguousarray(each, np.uint32)) for each in (rows, counts))
        handle = lib.ter_ngrams_new(*arrays, *rows.shape)
        if not handle:
            raise MemoryError
        self.handle = ffi.gc(handle, lib.ter_ngrams_free)

    def probability(self, symbols: Iterable[int]) -> float:
        listed = list(symbols)
        return float(lib.ter_ngrams_probability(self.handle, listed, len(listed)))


class Choice(NamedTuple):
    """One way to spell some letters. Its probability is `factor`, times its symbols' unless it is a phrase.

    `lead` is the source side of its first symbol. Symbols with one lead have neighbouring numbers.
    `output` is its row in the network.
    """

    source: str
    lead: str
    symbols: tuple[int, ...]
    target: str
    factor: float
    is_phrase: bool
    output: int


class Choices:
    """A `ter_choices`, with the memory that it points into."""

    def __init__(self, choices: Iterable[Choice]) -> None:
        self.listed = sorted(choices)
        pool: list[int] = []

        def pooled(values: Iterable[int]) -> tuple[int, int]:
            start = len(pool)
            pool.extend(values)
            return start, len(pool) - start

        groups = []
        rows: list[tuple[object, ...]] = []
        for (source, _), grouped in groupby(self.listed, lambda choice: choice[:2]):
            members = list(grouped)
            low, high = members[0].symbols[0], members[-1].symbols[0]
            spans = (*pooled(map(ord, source)), len(rows), len(members), low, high - low + 1)
            groups.append((spans, max(each.factor for each in members)))
            for each in members:
                sides = (*pooled(each.symbols), *pooled(map(ord, each.target)))
                rows.append((sides, each.factor, -math.log(each.factor), each.is_phrase, each.output))
        self._memory = (
            pointer("ter_choice_group", np.array(groups, _GROUP)),
            pointer("ter_choice", np.array(rows, _CHOICE)),
            pointer("uint32_t", np.array(pool, np.uint32)),
        )
        self.fields = (*self._memory, len(groups), max((spans[-1] for spans, _ in groups), default=0))


class Blend(NamedTuple):
    """A general model and an origin's `own`, which gets `share` of the probability."""

    general: Grams
    own: Grams | None
    share: float

    def fields(self) -> tuple[Any, ...]:
        return self.general.handle, self.own.handle if self.own else ffi.NULL, self.share


class Words:
    """A `ter_words`, with the memory that it points into. `numbers` gives each code point's number."""

    def __init__(self, words: Sequence[str], numbers: dict[int, int] | None = None) -> None:
        letters, self.offsets = code_points([word.translate(numbers) for word in words] if numbers else words)
        self._memory = pointer("uint32_t", letters), pointer("int64_t", self.offsets)
        self.pointer = ffi.new("ter_words *", (*self._memory, len(words)))


class Scorer:
    """A `ter_network`. It learns in place. The alphabets are the source's and the target's, each sorted."""

    def __init__(
        self, alphabets: tuple[str, str], inputs: NDArray[np.float32], outputs: NDArray[np.float32]
    ) -> None:
        letters = [pointer("uint32_t", code_points([each])[0]) for each in alphabets]
        self._memory = pointer("float", inputs), pointer("float", outputs), letters
        self.pointer = ffi.new("ter_network *", (*self._memory, list(map(len, alphabets))))

    def learn(self, choices: Choices, words: Words, paths: NDArray[np.int32], lessons: NDArray[Any]) -> None:
        """`paths` has a choice's number at the letter where it starts, and -1 elsewhere."""
        table = ffi.new("ter_choices *", choices.fields)
        taught = pointer("int32_t", paths), pointer("ter_lesson", lessons), len(lessons)
        check(lib.ter_network_learn(self.pointer, table, words.pointer, *taught))


def input_rows(alphabets: tuple[str, str], origins: int) -> int:
    network = ffi.new("ter_network *", {"alphabet_sizes": list(map(len, alphabets))})
    return int(lib.ter_network_input_rows(network, origins))


class Search(NamedTuple):
    choices: Choices
    own_choices: Choices
    joint: Blend
    letters: Blend
    letter_weight: float
    scorer: Scorer | None
    scorer_share: float
    origin: int
    width: int
    margin: float


def _run(search: Search, words: Words, most: int) -> tuple[str, NDArray[np.float32], NDArray[np.int32]]:
    blends = search.joint.fields(), search.letters.fields(), search.letter_weight
    tables = [search.choices.fields, search.own_choices.fields]
    network = search.scorer.pointer if search.scorer else ffi.NULL, search.scorer_share, search.origin
    speller = ffi.new("ter_speller *", (tables, *blends, *network, search.width, search.margin))
    chances = np.zeros((len(words.offsets) - 1, most), np.float32)
    paths = np.full(words.offsets[-1], -1, np.int32)
    results = pointer("float", chances), pointer("int32_t", paths)
    texts = collect(lambda out: lib.ter_spell_words(speller, words.pointer, most, out, *results), np.uint32)
    return texts.tobytes().decode("utf-32-le"), chances, paths


def spell(search: Search, words: Sequence[str], most: int) -> list[list[tuple[str, float]]]:
    """Each word's best spellings with their chances. A word holds no line feed."""
    texts, chances, _ = _run(search, Words(words), most)
    found = zip(texts.split("\n"), chances[chances > 0].tolist(), strict=False)
    return [list(islice(found, count)) for count in np.count_nonzero(chances, axis=1).tolist()]


def best_paths(search: Search, words: Sequence[str]) -> list[list[Choice]]:
    """The general choices in each word's best spelling."""
    spelled = Words(words)
    paths = np.split(_run(search, spelled, 1)[2], spelled.offsets[1:-1])[: len(words)]
    return [[search.choices.listed[number] for number in path[path >= 0]] for path in paths]


def neighbours(words: Words, lexicon: Words, costs: NDArray[np.uint8], limit: int) -> NDArray[Any]:
    """The entries of a sorted lexicon within `limit` of each word, as NEIGHBOUR records."""
    prices = pointer("uint8_t", costs), len(costs), limit
    return collect(lambda out: lib.ter_neighbours(words.pointer, lexicon.pointer, *prices, out), NEIGHBOUR)
