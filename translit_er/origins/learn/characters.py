"""Character n-gram models of any groups of persons, with interpolated absolute discounting."""

from collections.abc import Sequence

import numpy as np
import pyarrow.compute as pc
from numpy.typing import NDArray

from translit_er.graph import Integers, places_in_runs
from translit_er.origins.classifier import WEIGHTS_PER_NAT
from translit_er.origins.grams import GramWeights, Spelled, Words
from translit_er.origins.learn.persons import Persons
from translit_er.training import FEWEST_BEARERS

_DISCOUNT = 0.75
# How many sightings the shorter context is worth.
_BACKOFF_STRENGTH = 10.0


class _ScriptGrams:
    """The n-grams that one script's models may keep, and where they occur."""

    def __init__(self, words: Words, person_of_use: Integers, is_whole_name: NDArray[np.bool_]) -> None:
        self._words, self._person_of_use = words, person_of_use
        self._spelled = spelled = Spelled(words.texts)
        hashes = spelled.hashes()
        distinct, first, numbers = np.unique(hashes.ravel(), return_index=True, return_inverse=True)
        numbers = numbers.reshape(hashes.shape)
        before, place = np.divmod(first, hashes.shape[1])
        bearers = self._bearers(numbers, len(distinct), is_whole_name)
        kept = np.flatnonzero((distinct > 0) & ((bearers >= FEWEST_BEARERS) | (before == 0)))

        ends = zip(spelled.place[place[kept]].tolist(), before[kept].tolist(), strict=True)
        texts = [spelled.text[end - size : end + 1] for end, size in ends]
        order = sorted(range(len(texts)), key=texts.__getitem__)
        self.grams = [texts[number] for number in order]
        # The number after the last n-gram stands for the empty one, and for any that is not kept.
        self._empty = len(self.grams)
        renumbered = np.full(len(distinct), self._empty, np.int32)
        renumbered[kept[order]] = np.arange(len(kept))
        self._numbers = renumbered[numbers]
        number_of = {gram: number for number, gram in enumerate([*self.grams, ""])}
        self._context = np.array([number_of[gram[:-1]] for gram in self.grams])
        self._shorter = np.array([number_of[gram[1:]] for gram in self.grams])
        self._sizes = np.array([len(gram) for gram in self.grams])
        letters = np.bincount(self._numbers[0], minlength=self._empty)
        self._letter_shares = letters / letters.sum()

    def _places_of(self, words: Integers) -> tuple[Integers, Integers]:
        lengths = self._spelled.lengths[words]
        return np.repeat(self._spelled.starts[words], lengths) + places_in_runs(lengths), lengths

    def _bearers(self, numbers: Integers, count: int, is_whole_name: NDArray[np.bool_]) -> Integers:
        """A person does not count for an n-gram that holds all the letters of the person's name."""
        places, lengths = self._places_of(self._words.word)
        person, depth = np.repeat(self._person_of_use, lengths), self._spelled.depth[places]
        is_at_end = np.repeat(is_whole_name, lengths) & (depth >= np.repeat(lengths, lengths) - 1)
        bearers = np.zeros(count, np.int64)
        for before, of_size in enumerate(numbers):
            counts = ~(is_at_end & (depth - before <= 1))
            borne = np.sort(person[counts].astype(np.int64) * count + of_size[places[counts]])
            bearers += np.bincount(borne[np.diff(borne, prepend=-1) > 0] % count, minlength=count)
        return bearers

    def _counts(self, is_member: NDArray[np.bool_]) -> NDArray[np.float64]:
        bearers = np.bincount(self._words.word[is_member[self._person_of_use]])
        words = np.flatnonzero(bearers)
        places, lengths = self._places_of(words)
        weights = np.repeat(bearers[words], lengths)
        counts = np.sum([np.bincount(each[places], weights, self._empty + 1) for each in self._numbers], 0)
        counts[self._empty] = weights.sum()
        return np.asarray(counts, np.float64)

    def weights(self, is_member: NDArray[np.bool_]) -> NDArray[np.int8]:
        """An n-gram's weight is its gain over backing off, plus the cost of backing off from it."""
        counts = self._counts(is_member)
        shares = np.maximum(counts[:-1] - _DISCOUNT, 0) / (counts[self._context] + _BACKOFF_STRENGTH)
        backoff = 1 - np.bincount(self._context, shares, self._empty + 1)
        probabilities, gains = np.zeros(self._empty), np.zeros(self._empty)
        for size in range(1, self._sizes.max() + 1):
            rows = np.flatnonzero(self._sizes == size)
            shorter = self._letter_shares[rows] if size == 1 else probabilities[self._shorter[rows]]
            backed_off = backoff[self._context[rows]] * shorter
            probabilities[rows] = shares[rows] + backed_off
            gains[rows] = np.log(probabilities[rows] / (shorter if size == 1 else backed_off))
        # A word has one opening edge and one closing edge, so one weight serves both.
        weights = (gains + np.log(backoff[:-1])) * WEIGHTS_PER_NAT
        return np.asarray(np.clip(weights.round(), -127, 127), np.int8)


class CharacterLearner:
    """Counts the persons' n-grams once, for the models of many groups of them."""

    def __init__(self, persons: Persons) -> None:
        is_one_word = ~np.asarray(pc.match_substring_regex(persons.folded, "[ ,-]"))
        self._scripts = {
            script: _ScriptGrams(words, persons.person[words.row], is_one_word[words.row])
            for script, words in persons.words.items()
        }

    def learn(self, groups: Sequence[NDArray[np.bool_]]) -> dict[str, GramWeights]:
        """Each group tells which persons are its members."""
        return {
            script: GramWeights(grams.grams, np.stack([grams.weights(group) for group in groups], axis=1))
            for script, grams in self._scripts.items()
        }
