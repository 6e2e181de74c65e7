"""A model as plain dicts, and the same model as the kernel reads it."""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from translit_er.kernel import container, layout
from translit_er.kernel.layout import CostTable
from translit_er.kernel.model import Model, model_from_sections, sections_of, shipped_model, with_sections
from translit_er.training.listings import Listing
from translit_er.training.pipeline import blank_like


class Facts(NamedTuple):
    bearers: int = 0
    rarity: int = 0
    family: int = 0
    omitted: int = 0
    origins: int = 0


class Counted(NamedTuple):
    """An entry of the census."""

    bearers: int = 0
    given: int = 0
    female: int = 0
    is_name: bool = False
    is_pinyin: bool = False


class KnownPair(NamedTuple):
    bearers: int = 0
    usage: int = 0


class Sketches(NamedTuple):
    vectors: np.ndarray
    scripts: list[int]
    least_cosine: float
    slack: float
    least_share: float


@cache
def blank() -> Model:
    """Without what the reference does not know: look-alikes, name parts, syllables, reading fields."""
    unlisted = {
        container.LOOK_ALIKES: layout.look_alikes({}),
        container.NAME_PARTS: layout.name_parts({}, []),
    }
    sections = sections_of(blank_like(shipped_model())) | unlisted
    return model_from_sections({key: each for key, each in sections.items() if key != container.SYLLABLES})


def table_for(tables: dict[tuple[int, int], CostTable], left: int, right: int) -> CostTable:
    return tables.get((left, right), tables[0, 0])


@dataclass(eq=False, repr=False)
class PlainModel:
    joint: dict[tuple[int, int], CostTable]
    distance: dict[tuple[int, int], CostTable]
    words: dict[str, Facts]
    pairs: dict[tuple[str, str], KnownPair]  # the words in sorted order
    census: dict[str, Counted]  # an ending starts with a hyphen
    listed: dict[tuple[str, str], Listing]
    layers: list[np.ndarray]  # of the name network: each is a row of biases above the weights
    word_layers: list[np.ndarray]
    weight_layers: list[np.ndarray]
    origins: list[tuple[tuple[int, int], CostTable]]
    sketches: Sketches

    def facts(self, word: str) -> Facts:
        return self.words.get(word, Facts())

    def known_pair(self, a: str, b: str) -> KnownPair | None:
        return self.pairs.get((min(a, b), max(a, b))) if a in self.words and b in self.words else None

    def counted(self, word: str) -> Counted:
        return self.census.get(word, Counted())

    def listings(self, a: str, b: str) -> Listing:
        return self.listed.get((min(a, b), max(a, b)), Listing(0))

    def vouches_for(self, a: str, b: str) -> bool:
        return bool(self.known_pair(a, b) or self.listings(a, b))

    def sections(self) -> container.Sections:
        facts = [
            f.bearers | f.rarity << 8 | f.family << 16 | f.omitted << 20 | f.origins << 24
            for f in self.words.values()
        ]
        counts = [
            c.bearers | c.given << 8 | c.female << 12 | c.is_name << 16 | c.is_pinyin << 17
            for c in self.census.values()
        ]
        listed_hashes = layout.word_pair_hashes(*zip(*self.listed, strict=True))
        pair_hashes = layout.word_pair_hashes(*zip(*self.pairs, strict=True))
        return {
            **{container.joint_table(*key): layout.cost_table(each) for key, each in self.joint.items()},
            **{
                container.distance_table(*key): layout.cost_table(each) for key, each in self.distance.items()
            },
            **{
                container.origin_table(number, *scripts): layout.origin_table("these", table)
                for number, (scripts, table) in enumerate(self.origins)
            },
            container.WORDS: layout.hash_map(layout.word_hashes(list(self.words)), facts),
            container.WORD_PAIRS: layout.hash_map(
                pair_hashes, [pair.bearers | pair.usage << 8 for pair in self.pairs.values()]
            ),
            container.SKETCHES: layout.sketches(*self.sketches),
            container.COMBINER: layout.combiner(self.layers),
            container.CENSUS: layout.hash_map(layout.word_hashes(list(self.census)), counts),
            container.LISTED_PAIRS: layout.hash_map(listed_hashes, list(map(int, self.listed.values()))),
            container.WORD_NETWORK: layout.combiner(self.word_layers),
            container.WEIGHT_NETWORK: layout.combiner(self.weight_layers),
        }

    @cached_property
    def compiled(self) -> Model:
        return with_sections(blank(), self.sections())
