"""Recognises UTF-16 and UTF-32 that have no byte-order mark."""

import codecs
import re
import unicodedata
from collections import Counter

HEAD = 1 << 16
# NUL first. Left out are white space, and the shifts and the escape of ISO 2022.
CONTROLS = bytes([*range(0x09), *range(0x10, 0x1B), *range(0x1C, 0x20)])

_ALPHABETS = frozenset(range(0x20)) - set(b"\t\n\r")
# Every character of Gurmukhi, Gujarati, Malayalam and Sinhala has the byte of a line end.
_LINE_END_SCRIPTS = re.compile("[\u0a01-\u0aff\u0d01-\u0dff]{2,}")


def wide_encoding(content: bytes) -> str | None:
    """Such bytes can be valid UTF-8 too, but as that they have control characters."""
    head = content[:HEAD]
    if len(head.translate(None, CONTROLS)) == len(head):
        return None
    signs = {name: _signs(head, name) for name in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")}
    best = max(signs, key=signs.__getitem__)
    return best if any(signs[best]) else None


def _signs(head: bytes, encoding: str) -> tuple[int, int]:
    """The line ends, and the characters of the main alphabet, as far as they speak for this encoding."""
    text = codecs.getincrementaldecoder(encoding)("replace").decode(head).rstrip("\0")
    if not text or 20 * sum(map(_is_junk, text)) > len(text):
        return 0, 0
    # Narrow text that is read as wide has most of its line ends inside other characters.
    line_ends = text.count("\n") + text.count("\r")
    rest = _LINE_END_SCRIPTS.sub("", text).encode(encoding)
    hidden = rest.count(b"\n") + rest.count(b"\r") - line_ends
    # An alphabet's characters share their high byte, which narrow text would not have.
    high_byte, count = Counter(ord(character) >> 8 for character in text).most_common(1)[0]
    is_alphabet = high_byte in _ALPHABETS and count >= max(len(text) / 2, 3)
    return (line_ends if line_ends > hidden else 0), (count if is_alphabet else 0)


def _is_junk(character: str) -> bool:
    if character in "\t\n\r":
        return False
    return character == "\ufffd" or unicodedata.category(character) in ("Cc", "Cn", "Co")
