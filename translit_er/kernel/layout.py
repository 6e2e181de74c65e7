"""Lays learned values out as the sections that the kernel reads. See docs/reference/model-format.md."""

import struct
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum, IntFlag, auto

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from translit_er.graph import Integers
from translit_er.kernel.container import padded

COST_SCALE = 1000
LONGEST_GRAM = 32
CODE_POINTS = 0x110000
CLASS_BITS = 4
LONGEST_SKELETON = 6
SKETCH_SIZE = 32
MOST_IN_SKETCH = 63
HASH_SEED = 0xCBF29CE484222325
MAP_VALUE_BITS = 28
IN_PHRASE = 1 << 8  # in a role's number
ABSENT = 0xFFFF  # in place of a 16-bit cost or node
TABLE_HEADER = struct.Struct("<7I4H2f")
# Letters before and after the one in question, most telling first.
SOUND_CONTEXTS = [(2, 2), (1, 2), (1, 1), (0, 1), (0, 0)]

_LONGEST_ENDING = 4
_LABEL_SIZE = 32
_FOLD_PAGE = 256
_MAP_LOAD = 0.75
_ALPHABET_LOAD = 0.6


class FoldKind(IntEnum):
    SEPARATOR = 0
    IGNORED = 1
    EXPANSION = 2
    COMPOSING = 3
    MARK = 4
    DIGIT = 5
    LETTER = 6
    SYLLABLE = 7


class Role(IntEnum):
    NONE = 0
    TITLE = 1
    TITLE_OR_NAME = 2
    HONOUR = 3
    GENERATION = 4
    NUMERAL = 5
    PARTICLE = 6
    REGIONAL_FORM = 7
    KINSHIP = 8


class Lookup(IntEnum):
    MARKS = 0
    MARKED_LETTER = 1
    BYTE = 2
    ENTITY = 3
    TEX = 4
    DIGIT = 5
    PHRASE = 6
    LOST = 7
    GLUED = 8


class Phrase(IntFlag):
    GOES_ON = auto()
    TITLE = auto()
    TITLE_OR_NAME = auto()
    TITLE_AMONG_TITLES = auto()
    AFTER_NAME = auto()
    DEGREE = auto()
    DEGREE_OR_NAME = auto()
    NOTE = auto()
    CARE_OF = auto()
    FILLER = auto()
    PLACEHOLDER = auto()
    NEWBORN = auto()
    ALIAS = auto()
    ALIAS_OR_NAME = auto()
    MAIDEN = auto()
    MAIDEN_OR_NAME = auto()
    CHILD_OF = auto()
    CHILD_OF_OR_NAME = auto()
    SPOUSE_OF = auto()
    AFTER_PARENT = auto()
    MALE = auto()
    FEMALE = auto()
    BEFORE_DATE = auto()
    BEFORE_DEATH = auto()
    IN_CHAINS = auto()
    NAME_PREFIX = auto()
    WIFE_ENDING = auto()
    TONED = auto()


@dataclass
class CostTable:
    """Costs of n-gram pairs. The defaults alone give the Levenshtein distance."""

    units: dict[tuple[str, str], float] = field(default_factory=dict)
    backgrounds: tuple[dict[str, float], dict[str, float]] = field(default_factory=lambda: ({}, {}))
    same: float = 0
    substitution: float = 1
    indel: float = 1
    unknown_letter: float = 0
    log_examples: float = 0
    sharpness: float = 0


def padded_array(values: ArrayLike, dtype: DTypeLike) -> bytes:
    return padded(np.asarray(values, dtype).tobytes())


def _fixed(cost: float) -> int:
    return min(max(round(cost * COST_SCALE), 0), ABSENT - 1)


def hash_add(hashes: NDArray[np.uint64], values: ArrayLike) -> NDArray[np.uint64]:
    mixed = (hashes ^ np.asarray(values, np.uint64)) * np.uint64(0x9E3779B97F4A7C15)
    return np.asarray(mixed ^ (mixed >> np.uint64(32)))


def hash_start(count: int) -> NDArray[np.uint64]:
    return np.full(count, HASH_SEED, np.uint64)


def code_points(texts: Sequence[str]) -> tuple[NDArray[np.uint32], NDArray[np.int64]]:
    """All texts end to end, and the offsets between them."""
    offsets = np.cumsum([0, *map(len, texts)], dtype=np.int64)
    return np.frombuffer("".join(texts).encode("utf-32-le"), np.uint32), offsets


def slice_hashes(letters: NDArray[np.uint32], starts: Integers, lengths: Integers) -> NDArray[np.uint64]:
    hashes = hash_start(len(starts))
    for place in range(lengths.max(initial=0)):
        rows = np.flatnonzero(lengths > place)
        hashes[rows] = hash_add(hashes[rows], letters[starts[rows] + place])
    return hashes


def word_hashes(words: Sequence[str]) -> NDArray[np.uint64]:
    letters, offsets = code_points(words)
    return slice_hashes(letters, offsets[:-1], np.diff(offsets))


def word_pair_hashes(first: Sequence[str], second: Sequence[str]) -> NDArray[np.uint64]:
    return hash_add(hash_start(len(first)), word_hashes(first) + word_hashes(second))


def hash_map(hashes: ArrayLike = (), values: ArrayLike = ()) -> bytes:
    """A map to values from 1 to 2**28 - 1."""
    entries = sorted(zip(np.asarray(hashes, np.uint64).tolist(), np.asarray(values).tolist(), strict=True))
    size = int(len(entries) / _MAP_LOAD) + 1
    slots = [0] * size
    for key, value in entries:
        slot = (key >> 32) * size >> 32
        while slots[slot]:
            slot = (slot + 1) % size
        slots[slot] = (key << MAP_VALUE_BITS | value) % 2**64
    return padded_array([size], np.uint32) + padded_array(slots, np.uint64)


def fold_entry(kind: FoldKind, letter: int = 0, script: int = 0) -> int:
    return script << 24 | kind << 21 | letter


def folding(
    folds: Mapping[int, Sequence[int]], compositions: Sequence[tuple[int, int, int]], has_case: Sequence[bool]
) -> bytes:
    """`folds` gives each code point its entries. One that is missing separates words."""
    entries = np.zeros(CODE_POINTS, np.uint32)
    expansions: list[int] = []
    for code, folded in folds.items():
        if len(folded) == 1:
            entries[code] = folded[0] ^ (code if folded[0] >> 21 & 7 >= FoldKind.MARK else 0)
        else:
            entries[code] = fold_entry(FoldKind.EXPANSION, len(expansions), len(folded))
            expansions += folded
    pages, page_of = np.unique(entries.reshape(-1, _FOLD_PAGE), axis=0, return_inverse=True)
    return b"".join(
        [
            padded_array([len(pages), len(expansions), len(compositions)], np.uint32),
            padded_array(has_case, np.uint8),
            padded_array(page_of, np.uint16),
            padded_array(pages, np.uint32),
            padded_array(expansions, np.uint32),
            padded_array(compositions, np.uint32),
        ]
    )


def look_alikes(letters: Mapping[tuple[int, str], str]) -> bytes:
    """For a script and a folded letter of another, the script's letter that looks like it."""
    scripts = hash_add(hash_start(len(letters)), [script for script, _ in letters])
    return hash_map(
        hash_add(scripts, [ord(each) for _, each in letters]), [ord(each) for each in letters.values()]
    )


def stand_ins(letters: Mapping[str, str]) -> bytes:
    """For a letter, the one to look up where a table lacks it."""
    codes = range(ord(min(letters)), ord(max(letters)) + 1)
    values = [ord(letters.get(chr(code), "\0")) for code in codes]
    return padded_array([codes.start, len(codes)], np.uint32) + padded_array(values, np.uint32)


def name_parts(roles: Mapping[str, tuple[Role, int]], endings: Sequence[tuple[str, str]]) -> bytes:
    """Folded words with their role and number; and case endings with what the nominative has instead."""
    letters = [ord(each) for pair in endings for text in pair for each in text.ljust(_LONGEST_ENDING, "\0")]
    values = [role | number << 8 for role, number in roles.values()]
    return (
        padded_array([len(endings)], np.uint32)
        + padded_array(letters, np.uint32)
        + hash_map(word_hashes(list(roles)), values)
    )


def lookups(values: Mapping[tuple[Lookup, int], int]) -> bytes:
    """The small tables for reading a field. They follow the name parts in their section."""
    tables = hash_add(hash_start(len(values)), [table for table, _ in values])
    return hash_map(hash_add(tables, [key for _, key in values]), list(values.values()))


def _interleave(rows: Mapping[int, Sequence[int]], reserved: int = 0) -> dict[int, int]:
    """An offset for each sparse row such that no two rows' columns meet in one array."""
    taken, offsets = (1 << reserved) - 1, {}
    for row in sorted(rows, key=lambda row: -len(rows[row])):
        clashes = 0
        for column in rows[row]:
            clashes |= taken >> column
        offsets[row] = (~clashes & (clashes + 1)).bit_length() - 1
        taken |= sum(1 << column for column in rows[row]) << offsets[row]
    return offsets


class _Trie:
    """A double-array trie of one side's n-grams."""

    def __init__(self, grams: Iterable[str], backgrounds: Mapping[str, float]) -> None:
        prefixes = sorted({gram[:end] for gram in {*grams, *backgrounds} for end in range(1, len(gram) + 1)})
        self.longest = max(map(len, prefixes), default=1)
        self.alphabet = self._hash_letters(sorted({prefix[-1] for prefix in prefixes}))
        self.node_of = {"": 0} | {chr(code): slot + 1 for slot, code in enumerate(self.alphabet) if code}

        branches: dict[str, list[int]] = {}
        for prefix in prefixes:
            if len(prefix) > 1:
                branches.setdefault(prefix[:-1], []).append(self.node_of[prefix[-1]])
        offsets = _interleave(dict(enumerate(branches.values())), len(self.alphabet) + 1)
        children = {parent: offsets[number] for number, parent in enumerate(branches)}
        for prefix in prefixes:
            if len(prefix) > 1:
                self.node_of[prefix] = children[prefix[:-1]] + self.node_of[prefix[-1]]

        count = max(len(self.alphabet), *self.node_of.values()) + 1
        if count > ABSENT:
            raise OverflowError("a cost table has more n-grams than the model format allows")
        self.nodes = np.tile(np.array([ABSENT, 0, ABSENT], np.uint16), (count, 1))
        for gram, node in self.node_of.items():
            background = _fixed(backgrounds[gram]) if gram in backgrounds else ABSENT
            self.nodes[node] = self.node_of[gram[:-1]], children.get(gram, 0), background

    @staticmethod
    def _hash_letters(letters: Sequence[str]) -> list[int]:
        slots = [0] * (int(len(letters) / _ALPHABET_LOAD) + 1)
        for code in map(ord, letters):
            slot = code * 0x9E3779B1 % 2**32 * len(slots) >> 32
            while slots[slot]:
                slot = (slot + 1) % len(slots)
            slots[slot] = code
        return slots

    def shape(self) -> tuple[int, int, int]:
        return len(self.alphabet), len(self.nodes), self.longest

    def content(self) -> bytes:
        return padded_array(self.alphabet, np.uint32) + padded_array(self.nodes, np.uint16)


def cost_table(table: CostTable) -> bytes:
    left, right = (_Trie((unit[side] for unit in table.units), table.backgrounds[side]) for side in (0, 1))
    units = sorted((left.node_of[a], right.node_of[b], _fixed(cost)) for (a, b), cost in table.units.items())
    columns: dict[int, list[int]] = {}
    for row, column, _ in units:
        columns.setdefault(row, []).append(column)
    rows = np.zeros(len(left.nodes), np.uint32)
    for row, offset in _interleave(columns).items():
        rows[row] = offset
    slots = np.full((int(rows.max()) + len(right.nodes), 2), ABSENT, np.uint16)
    for row, column, cost in units:
        slots[rows[row] + column] = row, cost

    edits = map(_fixed, (table.same, table.substitution, table.indel, table.unknown_letter))
    traits = table.log_examples, table.sharpness
    header = TABLE_HEADER.pack(*left.shape(), *right.shape(), len(slots), *edits, *traits)
    return (
        padded(header)
        + left.content()
        + right.content()
        + padded_array(rows, np.uint32)
        + padded_array(slots, np.uint16)
    )


def origin_table(label: str, table: CostTable) -> bytes:
    return label.encode("ascii").ljust(_LABEL_SIZE, b"\0") + cost_table(table)


def sounds(contexts: Mapping[int, Sequence[tuple[int, float]]]) -> bytes:
    """`contexts` gives a context's hash its (classes, chance) options, likeliest first."""
    place_of: dict[tuple[tuple[int, int], ...], int] = {}
    entries, places = [(0, 0)], []
    for options in contexts.values():
        fixed = tuple((classes, min(max(round(chance * 2**16), 1), 2**16 - 1)) for classes, chance in options)
        if fixed not in place_of:
            place_of[fixed] = len(entries)
            entries += [*fixed, (0, 0)]
        places.append(place_of[fixed] + 1)
    return (
        padded_array([len(entries)], np.uint32)
        + padded_array(entries, np.uint16)
        + hash_map(list(contexts), places)
    )


def sketches(
    vectors: NDArray[np.float32],
    scripts: Sequence[int],
    least_cosine: float,
    slack: float,
    least_share: float,
) -> bytes:
    """`vectors` has a row of whole numbers for each value of a feature's top bits."""
    header = struct.pack("<I3f", len(vectors).bit_length() - 1, least_cosine, slack, least_share)
    is_learned = np.isin(np.arange(256), scripts)
    return (
        padded(header)
        + padded_array(is_learned, np.uint8)
        + padded_array(vectors + MOST_IN_SKETCH + 1, np.uint8)
    )


def combiner(layers: Sequence[NDArray[np.float32]]) -> bytes:
    """A layer is a row of biases above its weights, one row for each input."""
    shaped = (
        padded_array([len(layer) - 1, layer.shape[1]], np.uint32) + padded_array(layer, np.float32)
        for layer in layers
    )
    return padded_array([len(layers)], np.uint32) + b"".join(shaped)
