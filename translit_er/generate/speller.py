"""Spells words in one direction of one language."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from translit_er.generate.direction import Direction
from translit_er.generate.language import Language, Network, OriginModel
from translit_er.kernel.columns import ranges
from translit_er.kernel.generation import Blend, Choices, Grams, Scorer, Search, spell

Ranked: TypeAlias = list[tuple[str, float]]

_LEAST_WIDTH = 24
_MARGIN = 8.0
_WORDS_AT_ONCE = 1000


class Weights(NamedTuple):
    """The network and an origin's own models take shares. `letters` weighs the letter model's added cost."""

    network_share: float = 0.5
    letters: float = 0.15
    letter_credit: float = 0.1
    origin_share: float = 0.4


# A user's list is all that tells an adapted origin from the others, so its letter model counts for more.
ADAPTED = Weights(letters=0.6, letter_credit=0.45, origin_share=0.8)


class OriginParts(NamedTuple):
    choices: Choices
    joint: Grams | None
    letters: Grams | None
    network_row: int


def _scorer(network: Network) -> Scorer:
    inputs, outputs = (each * np.float32(network.scale) for each in (network.inputs, network.outputs))
    return Scorer(network.alphabets, inputs, outputs)


class Speller:
    """`to` is the side that it writes. Words come and go as the models' letters."""

    def __init__(self, language: Language, to: int, weights: Weights | None = None) -> None:
        usual = ADAPTED if language.is_adapted(to) else Weights()
        self.language, self.to, self.weights = language, to, weights or usual
        network = language.networks[to]
        self.direction = Direction(language, to, network.runs if network else [], self.weights.letter_credit)
        self._joint = self.direction.joint_model(language.joint)
        self._letters = Grams(*language.letters[to])
        self._scorer = _scorer(network) if network else None
        self._network_rows = {name: row for row, name in enumerate(network.origins if network else [])}
        self._origins: dict[str, OriginParts] = {}

    def parts_of(self, origin: OriginModel, name: str) -> OriginParts:
        direction, joint, letters = self.direction, origin.joint, origin.letters[self.to]
        choices = [direction.choice(*transition) for transition in origin.transitions[self.to]]
        for run, probability in origin.phrases.items():
            choices.append(direction.choice(run, self.language.text_of(run, self.to), probability, True))
        models = joint and direction.joint_model(joint), letters and Grams(*letters)
        return OriginParts(Choices(choices), *models, self._network_rows.get(name, 0))

    def parts_named(self, name: str) -> OriginParts:
        """An origin without a model of its own adds nothing to the general one."""
        if name not in self._origins:
            self._origins[name] = self.parts_of(self.language.origins.get(name, OriginModel()), name)
        return self._origins[name]

    def search(self, own: OriginParts, most: int) -> Search:
        weights, share = self.weights, self.weights.origin_share
        return Search(
            self.direction.choices,
            own.choices,
            Blend(self._joint, own.joint, share),
            Blend(self._letters, own.letters, share),
            weights.letters,
            self._scorer,
            weights.network_share,
            own.network_row,
            max(_LEAST_WIDTH, 2 * most),
            _MARGIN,
        )

    def spell(self, words: Sequence[str], own: OriginParts, most: int) -> list[Ranked]:
        search, parts = self.search(own, most), ranges(len(words), _WORDS_AT_ONCE)
        return [ranked for start, stop in parts for ranked in spell(search, words[start:stop], most)]
