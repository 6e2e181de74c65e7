"""Reads the pairs that mining starts from."""

import re
from dataclasses import dataclass

import numpy as np
import pyarrow.compute as pc

from translit_er.columns.labelled import NamePairs
from translit_er.errors import InputError
from translit_er.kernel import batch
from translit_er.kernel.lattice import LONGEST_WORD
from translit_er.kernel.model import Model, about


@dataclass(frozen=True)
class Seeds:
    """Pairs of folded words, and each side's script."""

    pairs: frozenset[tuple[str, str]]
    scripts: tuple[int, int]

    def swapped(self) -> "Seeds":
        return Seeds(frozenset((b, a) for a, b in self.pairs), (self.scripts[1], self.scripts[0]))


def _word_pairs(written: tuple[str, str], folded: tuple[str | None, str | None]) -> list[tuple[str, str]]:
    left, right = (re.findall("[^ ,-]+", name or "") for name in folded)
    seed = f"the seed {written[0]!r:.60}, {written[1]!r:.60}"
    if None in folded or any(len(word) > LONGEST_WORD for word in left + right):
        raise InputError(f"{seed} is too long: a word may have {LONGEST_WORD} letters")
    if not left or len(left) != len(right):
        raise InputError(f"{seed} has {len(left)} and {len(right)} words. Give as many on each side.")
    return list(zip(left, right, strict=True))


def read_seeds(names: NamePairs, model: Model) -> Seeds:
    """A seed is two words, or two names whose words are in the same order."""
    sides = [pc.fill_null(side, "") for side in names.matches()]
    if not len(sides[0]):
        raise InputError("there are no seeds. Give about 14 names, each in both scripts.")
    written = list(zip(*(side.to_pylist() for side in sides), strict=True))
    folded = zip(*(batch.fold(model, side).as_texts().to_pylist() for side in sides), strict=True)
    pairs = frozenset(pair for seed in zip(written, folded, strict=True) for pair in _word_pairs(*seed))

    scripts = []
    for column, side in zip(names.columns, sides, strict=True):
        found = np.unique(batch.script(model, side).values).tolist()
        if len(found) > 1 or not found[0]:
            listed = ", ".join(about(model, "script_names")[each] if each else "digits" for each in found)
            raise InputError(f'the seeds in the column "{column}" must be in one script, but have {listed}')
        scripts.append(found[0])
    return Seeds(pairs, (scripts[0], scripts[1]))
