"""The outer layer of a model file: a header and tagged sections. See docs/model-format.md."""

import struct
from typing import TypeAlias

from translit_er.kernel._native import ffi, lib

SectionKey: TypeAlias = tuple[bytes, int]
Sections: TypeAlias = dict[SectionKey, bytes]

ABOUT = (b"META", 0)
FOLDING = (b"FOLD", 0)
WORDS = (b"WORD", 0)
WORD_PAIRS = (b"PAIR", 0)
SOUNDS = (b"SIGN", 0)
COMBINER = (b"COMB", 0)

_MAGIC = b"TRANSLIT"
_HEADER = struct.Struct("<8sIIQQ")
_ENTRY = struct.Struct("<4sIQQ")
_SECTION_ALIGNMENT = 8
_FILE_ALIGNMENT = 32


def joint_table(left_script: int, right_script: int) -> SectionKey:
    return b"JOIN", left_script << 8 | right_script


def distance_table(left_script: int, right_script: int) -> SectionKey:
    return b"DIST", left_script << 8 | right_script


def padded(content: bytes, alignment: int = _SECTION_ALIGNMENT) -> bytes:
    return content + bytes(-len(content) % alignment)


def pack(sections: Sections) -> bytes:
    directory, bodies = [], []
    offset = _HEADER.size + _ENTRY.size * len(sections)
    for (tag, number), content in sorted(sections.items()):
        directory.append(_ENTRY.pack(tag, number, offset, len(content)))
        bodies.append(padded(content))
        offset += len(bodies[-1])
    file = bytearray(padded(b"".join([bytes(_HEADER.size), *directory, *bodies]), _FILE_ALIGNMENT))
    checksum = lib.ter_model_checksum(ffi.from_buffer(file), len(file))
    _HEADER.pack_into(file, 0, _MAGIC, lib.TER_FORMAT_VERSION, len(sections), len(file), checksum)
    return bytes(file)


def unpack(file: bytes) -> Sections:
    """The sections of a file that the kernel has accepted."""
    count = _HEADER.unpack_from(file)[2]
    entries = _ENTRY.iter_unpack(file[_HEADER.size : _HEADER.size + count * _ENTRY.size])
    return {(tag, number): file[offset : offset + size] for tag, number, offset, size in entries}
