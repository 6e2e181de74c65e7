"""How well each country's transliteration model predicts each country's word pairs."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc
from numpy.typing import NDArray

from translit_er.graph import Integers
from translit_er.kernel import batch
from translit_er.kernel.columns import Picked
from translit_er.kernel.lattice import LONGEST_WORD, Lattices
from translit_er.kernel.layout import COST_SCALE
from translit_er.origins.learn.persons import Persons
from translit_er.training.joint import learn_small_units, small_unit_sizes

_SOUND_EVIDENCE = 2.0
_FEWEST_PAIRS = 100
_LEAST_UNIT_COUNT = 0.15
# How many sightings of an n-gram the general model is worth.
_GENERAL_STRENGTH = 10.0
_UNSPACED = str.maketrans("", "", " -")


class WordPair(NamedTuple):
    script: int
    hub_word: str
    word: str
    hub_row: int


def word_pairs(persons: Persons, least_evidence: float = _SOUND_EVIDENCE) -> Iterator[WordPair]:
    """The words that the persons' model pairs between a person's hub name and each other name."""
    hub_rows, rows = persons.name_pairs()
    # The kernel would turn a folded name at its comma a second time.
    spaced = pc.replace_substring(persons.folded, ",", " ")
    sides = Picked(spaced, hub_rows), Picked(spaced, rows)
    links, names = batch.word_pairs(persons.model, *sides, threads=1), spaced.to_pylist()
    is_sound = (links.values["evidence"] > least_evidence * COST_SCALE) & ~links.values["initial"]
    is_sound &= (links.values["script"][:, 0] == persons.script.min()) & (links.values["words"] > 0).all(1)
    records, pairs = links.values[is_sound], links.row_of_value[is_sound]
    columns = hub_rows[pairs], rows[pairs], records["start"], records["stop"], records["script"][:, 1]
    for hub_row, row, start, stop, script in zip(*(each.tolist() for each in columns), strict=True):
        hub_word = names[hub_row][start[0] : stop[0]].translate(_UNSPACED)
        word = names[row][start[1] : stop[1]].translate(_UNSPACED)
        if script == persons.script[row] and max(len(hub_word), len(word)) <= LONGEST_WORD:
            yield WordPair(script, hub_word, word, hub_row)


def _gains_in_script(
    pairs: list[WordPair], label: Integers, teaches: NDArray[np.bool_], count: int
) -> NDArray[np.float64]:
    lattices = Lattices([(each.hub_word, each.word) for each in pairs], np.ones(len(pairs)))
    learn_small_units(lattices, small_unit_sizes(lattices), _LEAST_UNIT_COUNT)
    joint = lattices.units["probability"].copy()
    hub_gram = np.unique(lattices.grams(0), return_inverse=True)[1]
    is_insertion = lattices.units["length"][:, 0] == 0
    general = joint / np.bincount(hub_gram, joint)[hub_gram]

    def likelihoods(given_hub_gram: NDArray[np.float64]) -> NDArray[np.float64]:
        lattices.units["probability"] = np.where(is_insertion, joint, given_hub_gram)
        return np.log(np.maximum(lattices.expect(), np.finfo(np.float64).tiny))

    baseline, gains = likelihoods(general), np.zeros((count, count))
    for country in np.unique(label[teaches]):
        lattices.weights[:], lattices.units["probability"] = teaches & (label == country), joint
        lattices.expect()
        counts = lattices.units["count"] + _GENERAL_STRENGTH * general
        own = likelihoods(counts / np.bincount(hub_gram, counts)[hub_gram])
        gains[:, country] = np.bincount(label, (own - baseline) * ~teaches, count)
    return gains


def transliteration_gains(
    persons: Persons, labels: Integers, teaches: NDArray[np.bool_]
) -> NDArray[np.float64]:
    """Log P(word | hub word) of the row's pairs under the column's model, less that under a general one.

    The pairs of a person who `teaches` are learned from, and the others are predicted.
    """
    count = int(labels.max()) + 1
    pairs, gains = list(word_pairs(persons)), np.zeros((count, count))
    for script in sorted({pair.script for pair in pairs}):
        of_script = [pair for pair in pairs if pair.script == script]
        if len(of_script) >= _FEWEST_PAIRS:
            person = persons.person[[pair.hub_row for pair in of_script]]
            gains += _gains_in_script(of_script, labels[person], teaches[person], count)
    return gains
