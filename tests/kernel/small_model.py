"""A small model with every kind of section, to be damaged, and names that reach all of it."""

import struct
from functools import cache
from random import Random

from translit_er.kernel import container, layout
from translit_er.kernel.layout import FoldKind, Lookup, Phrase, Role, fold_entry
from translit_er.kernel.syllable_layout import Option, System, syllables

from .random_models import CYRILLIC, HAN, LATIN, SYLLABLES, distance_table, joint_table, random_model
from .support import ffi, lib

LEFT = [
    "kami shcha",
    "a. kim-ma, ka",
    "ﬃ7 a\u0301'",
    "kim ka mi",
    "",
    "ka kima shcha mi",
    "kami shchakim",
    "kamima",
    "kim mi-ma",
    "kimma kami",
]
RIGHT = [
    "ками ща",
    "ким ма а",
    "ка\u0301 x",
    "金卡米",
    "ﬃ\U0010ffff",
    "kаmi mа",
    "kima shchaim",
    "kamika",
    "金米玛",
    "金玛 卡米",
]
NEEDED = [
    container.FOLDING,
    container.LOOK_ALIKES,
    container.NAME_PARTS,
    container.joint_table(0, 0),
    container.distance_table(0, 0),
    container.WORDS,
    container.WORD_PAIRS,
    container.SOUNDS,
    container.COMBINER,
]
READ = [
    *NEEDED,
    container.SKETCHES,
    container.CENSUS,
    container.LISTED_PAIRS,
    container.SYLLABLES,
    container.WORD_NETWORK,
    container.WEIGHT_NETWORK,
    container.origin_table(1, LATIN, LATIN),
    container.joint_table(LATIN, CYRILLIC),
    container.distance_table(LATIN, CYRILLIC),
]


def small_folding() -> bytes:
    """It has every kind of entry, and ﬃ expands into four words."""
    folds = {
        ord(letter): [
            fold_entry(FoldKind.SYLLABLE if script == HAN else FoldKind.LETTER, ord(letter), script)
        ]
        for script in (LATIN, CYRILLIC, HAN)
        for letter in "".join(SYLLABLES[script])
    }
    kinds = {",": FoldKind.SEPARATOR, "-": FoldKind.SEPARATOR, "7": FoldKind.DIGIT, "'": FoldKind.MARK}
    kinds |= {"\u0301": FoldKind.COMPOSING, "x": FoldKind.IGNORED}
    folds |= {ord(each): [fold_entry(kind, ord(each))] for each, kind in kinds.items()}
    folds[ord("ﬃ")] = [folds[ord(letter)][0] for letter in "a金k米"]
    folds |= {ord(each): [fold_entry(FoldKind.LETTER, code, LATIN)] for each, code in UNPRINTABLE.items()}
    return layout.folding(
        folds, [(ord("a"), 0x301, ord("k"))], [script in (LATIN, CYRILLIC) for script in range(256)]
    )


def small_lookups() -> bytes:
    """With them, the model reads fields."""
    phrases = {"ka": Phrase.TITLE | Phrase.MALE, "kima": Phrase.CHILD_OF, "ким": Phrase.ALIAS_OR_NAME}
    hashes = layout.word_hashes(list(phrases)).tolist()
    values = {(Lookup.PHRASE, key): int(kinds) for key, kinds in zip(hashes, phrases.values(), strict=True)}
    return layout.lookups(values | {(Lookup.DIGIT, ord("7")): ord("i"), (Lookup.LOST, 0): ord("a")})


def small_syllables() -> bytes:
    systems = [System("letters", "one", is_standard=True), System("characters", "one", is_native=True)]
    options = [
        (written, Option(system.label, sound, (1, 2), (0, 0.25)))
        for sound, character in zip(["kim", "ka", "mi", "ma"], "金卡米玛", strict=True)
        for system, written in zip(systems, (sound, character), strict=True)
    ]
    return syllables(systems, options, {"kimma": 3})


UNPRINTABLE = {"A": ord('"'), "B": ord("\\"), "C": 0, "D": ord("\n"), "E": 0xD800, "F": 0x1FFFFF}


@cache
def sound_sections() -> container.Sections:
    """Small, so that a change at a random place is likely to be read."""
    random, scripts = Random(0), (LATIN, CYRILLIC)
    alone = layout.hash_add(layout.hash_start(1), [layout.SOUND_CONTEXTS.index((0, 0))])
    sounds = {int(layout.hash_add(alone, [ord(each)])[0]): [(0x21, 0.6), (3, 0.3)] for each in "akmiкам"}
    sections = random_model(0).sections() | {
        container.FOLDING: small_folding(),
        container.LOOK_ALIKES: layout.look_alikes({(CYRILLIC, "a"): "а", (LATIN, "а"): "a"}),
        container.NAME_PARTS: layout.name_parts(
            {"ka": (Role.TITLE, 0), "mi": (Role.GENERATION, 2)}, [("a", ""), ("i", "ka")]
        )
        + small_lookups(),
        container.SYLLABLES: small_syllables(),
        container.SOUNDS: layout.sounds(sounds),
        container.joint_table(*scripts): layout.cost_table(joint_table(random, scripts)),
        container.distance_table(*scripts): layout.cost_table(distance_table(random, scripts)),
    }
    return {key: sections[key] for key in READ}


def repaired(content: bytearray) -> bytes:
    struct.pack_into("<Q", content, 24, lib.ter_model_checksum(ffi.from_buffer(content), len(content)))
    return bytes(content)


def with_last(key: container.SectionKey, content: bytes, sections: container.Sections) -> bytes:
    """A file that ends with this section, so that reading past it leaves the allocation."""
    file, body = bytearray(container.pack(sections | {key: b""})), container.padded(content)
    file += bytes(-len(body) % 32)
    struct.pack_into("<QQ", file, 32 + 24 * sorted(sections).index(key) + 8, len(file), len(content))
    file += body
    struct.pack_into("<Q", file, 16, len(file))
    return repaired(file)
