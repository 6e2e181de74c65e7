"""Reads back and extends the sections that `layout` writes, in a model that the kernel has checked."""

import numpy as np
from numpy.typing import DTypeLike, NDArray

from translit_er.kernel import layout
from translit_er.kernel.layout import (
    ABSENT,
    COST_SCALE,
    MAP_VALUE_BITS,
    TABLE_HEADER,
    CostTable,
    padded_array,
)

_VALUE_MASK = 2**MAP_VALUE_BITS - 1
_MOST_LOAD = 0.8


class _Cursor:
    """Takes the arrays of a section in turn. Each is padded to 8 bytes."""

    def __init__(self, section: bytes) -> None:
        self.rest = memoryview(section)

    def take(self, dtype: DTypeLike, count: int) -> NDArray[np.integer]:
        values = np.frombuffer(self.rest, dtype, count)
        self.rest = self.rest[-(-values.nbytes // 8) * 8 :]
        return values

    def take_counted(self, dtype: DTypeLike, width: int = 1) -> NDArray[np.integer]:
        return self.take(dtype, width * int(self.take(np.uint32, 1)[0]))


def _read_trie(
    cursor: _Cursor, letter_count: int, node_count: int, longest: int
) -> tuple[dict[int, str], dict[str, float]]:
    """Each node's n-gram, and the n-grams' backgrounds."""
    alphabet = cursor.take(np.uint32, letter_count).tolist()
    parents, children, backgrounds = cursor.take(np.uint16, 3 * node_count).reshape(-1, 3).T.tolist()
    letters = {slot + 1: chr(code) for slot, code in enumerate(alphabet) if code}
    grams = dict(letters)
    for _ in range(longest - 1):
        grams |= {
            node: grams[parent] + letters[node - children[parent]]
            for node, parent in enumerate(parents)
            if parent in grams and node - children[parent] in letters
        }
    costs = {
        gram: backgrounds[node] / COST_SCALE for node, gram in grams.items() if backgrounds[node] != ABSENT
    }
    return {0: ""} | grams, costs


def read_cost_table(section: bytes) -> CostTable:
    cursor = _Cursor(section)
    fields = TABLE_HEADER.unpack(cursor.take(np.uint8, TABLE_HEADER.size).tobytes())
    (left, left_costs), (right, right_costs) = (_read_trie(cursor, *fields[at : at + 3]) for at in (0, 3))
    rows = cursor.take(np.uint32, fields[1]).tolist()
    slots = cursor.take(np.uint16, 2 * fields[6]).reshape(-1, 2).tolist()
    units = {
        (left[row], right[slot - rows[row]]): cost / COST_SCALE
        for slot, (row, cost) in enumerate(slots)
        if row in left and slot - rows[row] in right
    }
    edits = [cost / COST_SCALE for cost in fields[7:11]]
    return CostTable(units, (left_costs, right_costs), *edits, *fields[11:])


def letters_of(section: bytes) -> set[str]:
    """The letters of a cost table's two sides."""
    cursor, codes = _Cursor(section), set()
    fields = TABLE_HEADER.unpack(cursor.take(np.uint8, TABLE_HEADER.size).tobytes())
    for letter_count, node_count in fields[0:2], fields[3:5]:
        codes.update(cursor.take(np.uint32, letter_count).tolist())
        cursor.take(np.uint16, 3 * node_count)
    return {chr(code) for code in codes if code}


def read_stand_ins(section: bytes | None) -> dict[str, str]:
    if section is None:
        return {}
    cursor = _Cursor(section)
    first, count = cursor.take(np.uint32, 2).tolist()
    codes = cursor.take(np.uint32, count).tolist()
    return {chr(first + place): chr(code) for place, code in enumerate(codes) if code}


def look_up(section: bytes, hashes: NDArray[np.uint64]) -> NDArray[np.int64]:
    """Each hash's value in a hash map, or 0."""
    entries = _Cursor(section).take_counted(np.uint64).astype(np.uint64)
    values, rows = np.zeros(len(hashes), np.int64), np.arange(len(hashes))
    slots = (hashes >> 32) * len(entries) >> 32
    while len(rows):
        differences = entries[slots] ^ hashes[rows] << MAP_VALUE_BITS
        is_empty, is_found = entries[slots] == 0, differences <= _VALUE_MASK
        values[rows[is_found]] = differences[is_found]
        goes_on = ~is_empty & ~is_found
        rows, slots = rows[goes_on], (slots[goes_on] + 1) % len(entries)
    return values


def extended_map(section: bytes, hashes: NDArray[np.uint64], values: NDArray[np.int64]) -> bytes:
    """A hash map with more entries. A key that it has keeps its value, and a value of 0 adds nothing.

    An entry holds too little of its hash to be placed anew. A full map therefore grows by repeating each
    slot, which leaves every entry within reach of its key's scaled slot.
    """
    entries = _Cursor(section).take_counted(np.uint64)
    is_new = (values > 0) & (look_up(section, hashes) == 0)
    added = sorted(dict(zip(hashes[is_new].tolist(), values[is_new].tolist(), strict=True)).items())
    empty = int((entries == 0).sum())
    room = max(_MOST_LOAD * len(entries) - (len(entries) - empty), empty / 4)
    slots = np.repeat(entries, int(len(added) / room) + 1).tolist()
    for key, value in added:
        slot = (key >> 32) * len(slots) >> 32
        # Of equal neighbours, the last one is enough.
        while slots[slot] not in (0, slots[(slot + 1) % len(slots)]):
            slot = (slot + 1) % len(slots)
        slots[slot] = (key << MAP_VALUE_BITS | value) % 2**64
    return padded_array([len(slots)], np.uint32) + padded_array(slots, np.uint64)


def split_sounds(section: bytes) -> tuple[bytes, bytes]:
    """The lists of classes, and the hash map from contexts to their places."""
    cursor = _Cursor(section)
    cursor.take_counted(np.uint16, 2)
    return section[: len(section) - len(cursor.rest)], bytes(cursor.rest)


def extended_sounds(section: bytes, contexts: dict[int, list[tuple[int, float]]]) -> bytes:
    """A context that the section has keeps its classes."""
    (old_lists, old_map), (new_lists, new_map) = map(split_sounds, (section, layout.sounds(contexts)))
    old, new = (_Cursor(lists).take_counted(np.uint16, 2) for lists in (old_lists, new_lists))
    hashes = np.array(list(contexts), np.uint64)
    places = look_up(new_map, hashes) + len(old) // 2
    entries = np.concatenate([old, new])
    lists = padded_array([len(entries) // 2], np.uint32) + padded_array(entries, np.uint16)
    return lists + extended_map(old_map, hashes, places)
