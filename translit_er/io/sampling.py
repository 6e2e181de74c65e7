"""Draws the words that are not ASCII from a file of any size, before its encoding is known."""

import re
import zlib
from collections import Counter

_ASCII = bytes(range(0x80))
# No code page uses these bytes inside a character. GB18030 does use digits.
_BREAKS = rb"\x00-\x2f\x3a-\x3f"
_WORD = re.compile(rb"[^%s]+" % _BREAKS)
_BREAK = re.compile(rb"[%s]" % _BREAKS)
_STRETCHES, _WINDOW, _LONGEST_WORD = 128, 1 << 13, 200
_WORDS_AT_RANDOM, _WORDS_PER_BYTE = 150, 4


def draw_words(content: bytes) -> list[bytes]:
    """Distinct words from all along the file, shuffled. Each byte value that it has is in one of them."""
    words: list[bytes] = []
    seen = _ASCII
    step = max(len(content) // _STRETCHES, _WINDOW)
    for start in range(0, len(content), step):
        stretch = content[start : start + step]
        if stretch.isascii():
            continue
        words += _words_from(content, start + _ascii_length(stretch), _WINDOW)
        for byte in set(stretch.translate(None, seen)):
            words += _words_from(content, start + stretch.index(byte), 1)
            seen += bytes([byte])
    # "№1" and "№2" are one piece of evidence.
    distinct = {word.translate(None, b"0123456789"): word for word in words}
    return sorted(distinct.values(), key=lambda word: (zlib.crc32(word), word))


def thin_out(words: list[bytes]) -> list[bytes]:
    """The first words, and those with a rare byte, which may be all that tells two code pages apart."""
    chosen: list[bytes] = []
    uses: Counter[int] = Counter()
    for word in words:
        high = set(word.translate(None, _ASCII))
        if len(chosen) < _WORDS_AT_RANDOM or any(uses[byte] < _WORDS_PER_BYTE for byte in high):
            chosen.append(word)
            uses.update(high)
    return chosen


def _ascii_length(stretch: bytes) -> int:
    """Decoding finds the first other byte many times as fast as a regular expression."""
    try:
        return len(stretch.decode("ascii"))
    except UnicodeDecodeError as error:
        return error.start


def _words_from(content: bytes, position: int, length: int) -> list[bytes]:
    """Those that overlap the span. Very long ones are cut."""
    before = content[max(position - _LONGEST_WORD // 2, 0) : position]
    start = position - len(_BREAK.split(before)[-1])
    end = position + length
    end += len(_BREAK.split(content[end : end + _LONGEST_WORD], maxsplit=1)[0])
    words = (word[:_LONGEST_WORD] for word in _WORD.findall(content, start, end))
    return [word for word in words if not word.isascii()]
