"""Lays out the section by which names are read syllable by syllable. See docs/reference/model-format.md."""

import math
import struct
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from translit_er.kernel.layout import hash_map, padded_array, word_hashes

_SYSTEM = struct.Struct("<24s3B4?B")
_OPTION = struct.Struct("<HBx4B")
_NEVER = 255


@dataclass(frozen=True)
class System:
    """A way to write a language's syllables. csrc/model/model.h explains the fields."""

    label: str
    language: str
    shares: tuple[float, float, float] = (1, 1, 1)
    is_native: bool = False
    is_standard: bool = False
    has_middle_names: bool = False
    is_partial: bool = False


@dataclass(frozen=True)
class Option:
    """A sound that a written syllable may have. Nats, for a family name and for a given name."""

    system: str
    sound: str
    costs: Sequence[float]
    doubts: Sequence[float]


def _eighths(nats: float) -> int:
    return _NEVER if math.isinf(nats) else min(round(8 * nats), _NEVER - 1)


def syllables(
    systems: Sequence[System], options: Iterable[tuple[str, Option]], compounds: Mapping[str, float]
) -> bytes:
    """`options` come with their folded syllables. `compounds` has the cost of each family name of two."""
    places = {system.label: at for at, system in enumerate(systems)}
    languages = list(dict.fromkeys(system.language for system in systems))
    numbers: dict[tuple[str, str], int] = {}
    lists = defaultdict[str, list[tuple[int, ...]]](list)
    for written, option in options:
        place = places[option.system]
        sound = numbers.setdefault((systems[place].language, option.sound), len(numbers) + 1)
        lists[written].append((place, sound, *map(_eighths, [*option.costs, *option.doubts])))

    entries, starts, values = list[bytes](), dict[bytes, int](), list[int]()
    for found in lists.values():
        packed = [_OPTION.pack(sound, place, *rest) for place, sound, *rest in sorted(found)]
        if (key := b"".join(packed)) not in starts:
            starts[key] = len(entries) + 1
            entries += [*packed, bytes(_OPTION.size)]
        values.append(starts[key])
    described = [
        _SYSTEM.pack(
            system.label.encode(),
            *(_eighths(-math.log(share)) for share in system.shares),
            system.is_native,
            system.is_standard,
            system.has_middle_names,
            system.is_partial,
            languages.index(system.language),
        )
        for system in systems
    ]
    return b"".join(
        [
            padded_array([len(systems), len(entries)], np.uint32),
            *described,
            *entries,
            hash_map(word_hashes(list(lists)), values),
            hash_map(word_hashes(list(compounds)), [_eighths(cost) for cost in compounds.values()]),
        ]
    )
