"""The outer layer of a model file: a header and tagged sections. See docs/reference/model-format.md."""

import struct
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from translit_er.kernel._native import ffi, lib

SectionKey: TypeAlias = tuple[bytes, int]
Sections: TypeAlias = dict[SectionKey, bytes]

ABOUT = (b"META", 0)
BUILD_RECORD = (b"MADE", 0)
FOLDING = (b"FOLD", 0)
LOOK_ALIKES = (b"LOOK", 0)
NAME_PARTS = (b"PART", 0)
STAND_INS = (b"STND", 0)
WORDS = (b"WORD", 0)
WORD_PAIRS = (b"PAIR", 0)
SOUNDS = (b"SIGN", 0)
SKETCHES = (b"SKCH", 0)
CENSUS = (b"CENS", 0)
LISTED_PAIRS = (b"LIST", 0)
SYLLABLES = (b"SYLL", 0)
COMBINER = (b"COMB", 0)
WORD_NETWORK = (b"COMB", 1)
WEIGHT_NETWORK = (b"COMB", 2)

# What holds whichever examples a model has learned from: how names are read, and how findings are weighed.
PARSING = (FOLDING, LOOK_ALIKES, NAME_PARTS)
WEIGHING = (CENSUS, LISTED_PAIRS, SYLLABLES, COMBINER, WORD_NETWORK, WEIGHT_NETWORK)

_HEADER = struct.Struct("<8sIIQQ")
_ENTRY = struct.Struct("<4sIQQ")
_SECTION_ALIGNMENT = 8
_FILE_ALIGNMENT = 32


class Format(NamedTuple):
    magic: bytes
    version: int


_KERNEL_FORMAT = Format(b"TRANSLIT", lib.TER_FORMAT_VERSION)


def joint_table(left_script: int, right_script: int) -> SectionKey:
    return b"JOIN", left_script << 8 | right_script


def origin_table(origin: int, left_script: int, right_script: int) -> SectionKey:
    """Origins count from 0."""
    return b"ORIG", origin << 16 | left_script << 8 | right_script


def distance_table(left_script: int, right_script: int) -> SectionKey:
    return b"DIST", left_script << 8 | right_script


def padded(content: bytes, alignment: int = _SECTION_ALIGNMENT) -> bytes:
    return content + bytes(-len(content) % alignment)


def pack(sections: Sections, format_: Format = _KERNEL_FORMAT) -> bytes:
    """Sections with the same content share their bytes."""
    directory, bodies, offset_of = [], [], dict[bytes, int]()
    offset = _HEADER.size + _ENTRY.size * len(sections)
    for (tag, number), content in sorted(sections.items()):
        if content not in offset_of:
            offset_of[content] = offset
            bodies.append(padded(content))
            offset += len(bodies[-1])
        directory.append(_ENTRY.pack(tag, number, offset_of[content], len(content)))
    file = bytearray(padded(b"".join([bytes(_HEADER.size), *directory, *bodies]), _FILE_ALIGNMENT))
    checksum = lib.ter_model_checksum(ffi.from_buffer(file), len(file))
    _HEADER.pack_into(file, 0, *format_, len(sections), len(file), checksum)
    return bytes(file)


def format_of(file: bytes) -> Format:
    return Format(*_HEADER.unpack_from(file)[:2])


def _directory(file: bytes) -> Iterator[tuple[bytes, int, int, int]]:
    """Each section's tag, id, offset and size."""
    count = _HEADER.unpack_from(file)[2]
    return _ENTRY.iter_unpack(file[_HEADER.size : _HEADER.size + count * _ENTRY.size])


def fault_of(file: bytes, format_: Format) -> str | None:
    """Why a file that only Python reads cannot be used. The kernel checks its own."""
    if not format_.magic.startswith(file[: len(format_.magic)]):
        return "it is another kind of file"
    if len(file) < _HEADER.size:
        return "it is cut off"
    _, version, count, size, checksum = _HEADER.unpack_from(file)
    if version > format_.version:
        return "its format is newer than this release of translit_er"
    if len(file) < size:
        return "it is cut off"
    directory_end = _HEADER.size + count * _ENTRY.size
    fits = version > 0 and len(file) == size >= directory_end
    is_whole = (
        fits
        and size % _FILE_ALIGNMENT == 0
        and checksum == lib.ter_model_checksum(ffi.from_buffer(bytearray(file)), size)
        # The checksum leaves out the count, so the sections themselves have to bear it out.
        and min((offset for _, _, offset, _ in _directory(file)), default=None) == directory_end
    )
    return None if is_whole else "it is corrupt"


def unpack(file: bytes) -> Sections:
    """The sections of a file that has been checked."""
    return {(tag, number): file[offset : offset + size] for tag, number, offset, size in _directory(file)}
