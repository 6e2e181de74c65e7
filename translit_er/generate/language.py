"""What a generator holds for one language. Every pair of things has the Latin side first."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Generic, NamedTuple, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from translit_er.kernel.generation import EDGE

LATIN, NATIVE = 0, 1
FIRST_UNIT = EDGE + 1
NO_ORIGIN = ""

Item = TypeVar("Item", covariant=True)
Run: TypeAlias = tuple[int, ...]


class Sides(NamedTuple, Generic[Item]):
    latin: Item
    native: Item


class Windows(NamedTuple):
    """Counted n-grams, padded at the end with 0. A unit's symbol is FIRST_UNIT plus its number."""

    rows: NDArray[np.uint32]
    counts: NDArray[np.uint32]


class Transition(NamedTuple):
    """Where a run of units would be used, `target` may be written instead, at these odds."""

    run: Run
    target: str
    odds: float


class KnownWord(NamedTuple):
    latin: str
    native: str
    origin: str
    bearers: int


@dataclass(frozen=True)
class Network:
    """The weights for one direction, in steps of `scale`.

    `alphabets` are the source's and the target's. Output row 0 serves the runs that are not among `runs`,
    and the first origin's input row those that are not among `origins`.
    """

    alphabets: tuple[str, str]
    runs: list[Run]
    origins: list[str]
    inputs: NDArray[np.int8]
    outputs: NDArray[np.int8]
    scale: float


@dataclass(frozen=True)
class OriginModel:
    """How one origin's names differ from the language's. A phrase is a run of units with its probability."""

    joint: Windows | None = None
    letters: Sides[Windows | None] = field(default=Sides(None, None))
    phrases: Mapping[Run, float] = field(default_factory=dict)
    transitions: Sides[tuple[Transition, ...]] = field(default=Sides((), ()))


@dataclass(frozen=True)
class Style:
    """How one side writes a name.

    `cased` holds the words, and `prefixes` the starts of words, that are not simply capitalised.
    `joined` holds the other side's particles, each with its gap, that become the start of the next word.
    """

    space: str = " "
    hyphen: str = "-"
    cased: Mapping[str, str] = field(default_factory=dict)
    prefixes: list[str] = field(default_factory=list)
    joined: Mapping[str, str] = field(default_factory=dict)


class Unspaced(NamedTuple):
    """An origin whose native names are a family name and a given name with no space between them."""

    usual_family_length: int
    family_names: list[str]
    is_family_first_in_latin: bool


@dataclass(frozen=True)
class Language:
    """A unit is a pair of n-grams. `runs` counts the runs of units in which neither side is empty."""

    units: list[Sides[str]]
    unit_counts: list[int]
    runs: Mapping[Run, int]
    joint: Windows
    letters: Sides[Windows]
    networks: Sides[Network | None] = field(default=Sides(None, None))
    origins: Mapping[str, OriginModel] = field(default_factory=dict)
    known_words: list[KnownWord] = field(default_factory=list)
    styles: Sides[Style] = field(default=Sides(Style(), Style()))
    unspaced: Mapping[str, Unspaced] = field(default_factory=dict)

    @property
    def has_origins(self) -> bool:
        return NO_ORIGIN not in self.origins and bool(self.origins or self.unspaced)

    def is_adapted(self, to: int) -> bool:
        """An adapted language has one origin, without a name, that serves every name."""
        return NO_ORIGIN in self.origins and self.origins[NO_ORIGIN].letters[to] is not None

    def text_of(self, run: Run, side: int) -> str:
        return "".join([self.units[unit][side] for unit in run])

    def letter_counts(self, side: int) -> dict[str, int]:
        counts: dict[str, int] = {}
        for unit, count in zip(self.units, self.unit_counts, strict=True):
            for letter in unit[side]:
                counts[letter] = counts.get(letter, 0) + count
        return counts
