"""The kernel's loops for EM over word pairs."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from translit_er.kernel._native import ffi, lib
from translit_er.kernel.columns import pointer
from translit_er.kernel.layout import code_points
from translit_er.kernel.model import check

LONGEST_WORD: int = lib.TER_LATTICE_LETTERS - 2
LONGEST_UNIT: int = lib.TER_LATTICE_GRAM

_UNIT = np.dtype(
    [
        ("key", np.uint64),
        ("probability", np.float64),
        ("count", np.float64),
        ("start", np.uint32, 2),
        ("length", np.uint8, 2),
        ("grown", np.bool_),
    ],
    align=True,
)


class Lattices:
    """All alignments of some word pairs, and the units that they are made of.

    Each word gets a space at both ends. `weights` and `units` may be changed in place.
    """

    def __init__(self, pairs: Sequence[tuple[str, str]], weights: NDArray[np.float64]) -> None:
        if any(len(word) > LONGEST_WORD for pair in pairs for word in pair):
            raise ValueError("a word is too long")
        sides = [[f" {pair[side]} " for pair in pairs] for side in (0, 1)]
        self._texts = ["".join(words) for words in sides]
        self.letters, self.offsets = zip(*map(code_points, sides), strict=True)
        self.weights = weights.astype(np.float64)
        self._pairs = ffi.new("ter_word_pairs *")
        self._pairs.letters = [pointer("uint32_t", letters) for letters in self.letters]
        self._pairs.offsets = [pointer("int64_t", offsets) for offsets in self.offsets]
        self._pairs.weights = pointer("double", self.weights)
        self._pairs.count = len(pairs)
        self._inventory = ffi.gc(ffi.new("ter_inventory *"), lib.ter_inventory_free)

    @property
    def units(self) -> NDArray[Any]:
        """A view that lasts until the next seed, grow or prune."""
        return np.frombuffer(ffi.buffer(self._inventory.units, self._inventory.count * _UNIT.itemsize), _UNIT)

    def grams(self, side: int) -> list[str]:
        text, units = self._texts[side], self.units
        places = zip(units["start"][:, side].tolist(), units["length"][:, side].tolist(), strict=True)
        return [text[start : start + length] for start, length in places]

    def seed(self, longest: tuple[int, int]) -> None:
        """Counts every unit with at most one letter on one of its sides."""
        check(
            lib.ter_lattice_seed(self._inventory, self._pairs, [min(size, LONGEST_UNIT) for size in longest])
        )

    def grow(self, longest: tuple[int, int]) -> None:
        """Counts afresh the units and runs of units along each pair's best alignment."""
        self.units["count"] = 0
        check(
            lib.ter_lattice_grow(self._inventory, self._pairs, [min(size, LONGEST_UNIT) for size in longest])
        )

    def expect(self) -> NDArray[np.float64]:
        """Sets the units' expected counts and returns each pair's probability."""
        self.units["count"] = 0
        probabilities = np.zeros(len(self.weights))
        check(lib.ter_lattice_expect(self._inventory, self._pairs, pointer("double", probabilities)))
        return probabilities

    def compress(self, longest: int) -> float:
        """Sets the units' counts to those of the alignments with the shortest description found.

        The search starts from the units' probabilities. Returns the description's length, in nats.
        """
        alphabets = [len(set(text) - {" "}) for text in self._texts]
        length = ffi.new("double *")
        check(lib.ter_mdl_compress(self._inventory, self._pairs, alphabets, longest, length))
        return float(length[0])

    def prune(self) -> None:
        """Drops the units whose probability is 0."""
        check(lib.ter_inventory_prune(self._inventory))

    def spread(self) -> NDArray[np.int8]:
        """How many right letters go with each left letter; -1 throughout a pair with no alignment."""
        lengths = np.full(len(self.letters[0]), -1, np.int8)
        check(lib.ter_lattice_spread(self._inventory, self._pairs, pointer("int8_t", lengths)))
        return lengths
