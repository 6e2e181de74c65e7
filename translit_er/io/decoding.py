"""Turns the bytes of a user's file into UTF-8, or says why it cannot. See docs/reference/encodings.md."""

import codecs
import io
import struct
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import pyarrow as pa

from translit_er.errors import InputError, warn
from translit_er.io import code_pages
from translit_er.io.code_pages import WINDOWS_CODECS, Reading
from translit_er.io.sampling import draw_words, thin_out
from translit_er.io.wide import CONTROLS, HEAD, wide_encoding

# The mark of UTF-32-LE begins with that of UTF-16-LE, so it comes first.
_MARKS = {
    mark: "\ufeff".encode(mark) for mark in ("utf-8", "utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
}
_NO_FILE_ENCODINGS = {"unicode-escape", "raw-unicode-escape", "idna", "punycode", "undefined", "charmap"}
_SUPERSETS = {
    **WINDOWS_CODECS,
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "iso8859-1": "cp1252",
    "iso8859-9": "cp1254",
    "utf-8-sig": "utf-8",
}
# These encodings write other scripts in ASCII bytes, between escapes.
_ESCAPES = {b"\x1b$B": "iso-2022-jp", b"\x1b$@": "iso-2022-jp", b"\x1b$)C": "iso-2022-kr"}
# Documents that can begin with plain text.
_DOCUMENTS = (b"%PDF-", b"%!PS", b"{\\rtf")
_BLOCK = 1 << 22


@dataclass(frozen=True)
class Decoded:
    utf8: bytes  # without a byte-order mark
    guessed: str | None  # the encoding, if neither the file nor the caller named it and it is not UTF-8


def decode(content: bytes, source: str, encoding: str | None = None, option: str = "--encoding") -> Decoded:
    """`source` names the file in messages, and `option` the way to name an encoding."""
    file = _File(content, source, option)
    if encoding is not None:
        return Decoded(file.read_as_told(encoding), None)
    if marked := file.marked_encoding():
        return Decoded(file.read(marked), None)
    guessed = wide_encoding(content)
    if guessed is None:
        file.require_text()
        guessed = _escaping_encoding(content)
    if guessed is None and _is_utf8(content):
        return Decoded(content, None)
    guessed = guessed or file.guess_code_page()
    return Decoded(file.read(guessed, f" If it is in another encoding, name that with {option}."), guessed)


def wide_encoding_of(start: bytes) -> str | None:
    """UTF-16 or UTF-32, with its byte order. In these, the byte of a line feed need not end a line."""
    marked = _File(start, "", "").marked_encoding()
    return None if marked == "utf-8" else marked or wide_encoding(start)


def is_unicode(content: bytes) -> bool:
    return bool(_File(content, "", "").marked_encoding() or wide_encoding(content)) or _is_utf8(content)


@dataclass(frozen=True)
class _File:
    content: bytes
    source: str
    option: str

    def marked_encoding(self) -> str | None:
        return next((encoding for encoding, mark in _MARKS.items() if self.content.startswith(mark)), None)

    def require_text(self) -> None:
        head = self.content[:HEAD]
        # NULs pad the values of some exports, and a few other controls stray into any text.
        controls = len(head) - len(head.translate(None, CONTROLS[1:]))
        if head.startswith(_DOCUMENTS) or controls > 3 + len(head) / 50 or head.count(0) > 0.9 * len(head):
            raise InputError(f"{self.source} is not a text file. Save it as CSV in UTF-8.")

    def read_as_told(self, encoding: str) -> bytes:
        codec = _codec(encoding)
        if codec is None:
            raise InputError(
                f"{self.option} {encoding!r} is not a text encoding. "
                "Name one such as utf-8, utf-16, windows-1252 or shift-jis."
            )
        if marked := self.marked_encoding():
            return self.read(marked) if marked.startswith(codec) else self._read_instead(marked, encoding)
        wide = wide_encoding(self.content)
        if codec.startswith(("utf-16", "utf-32")):
            if wide and not wide.startswith(codec):
                raise InputError(f"{self.source} is {wide}, not {encoding}. Leave out {self.option}.")
            return self.read(self._told_wide_encoding(codec, wide))
        # Saying UTF-8 is the way out for a short text with NULs that passes for UTF-16.
        if wide and (codec != "utf-8" or self.content.count(0, 0, HEAD) > 2):
            return self._read_instead(wide, encoding)
        self.require_text()
        if codec != "utf-8":
            words = draw_words(self.content)
            if self._is_partly_utf8(words, codec):
                if _is_utf8(self.content):
                    return self._read_instead("utf-8", encoding)
                raise self._mixture(_first_fault(self.content, "utf-8").line)
        return self.read(encoding, f" Name its true encoding with {self.option}.")

    def _told_wide_encoding(self, codec: str, found: str | None) -> str:
        # Almost any bytes decode as UTF-16, but its line ends have a NUL.
        if b"\n" in self.content and 0 not in self.content and not found:
            raise InputError(f"{self.source} is not {codec}. Leave out {self.option}, or name another one.")
        if not found and not codec.endswith(("le", "be")):
            raise InputError(
                f"{self.source} shows no byte order. Give {self.option} {codec}-le or {codec}-be."
            )
        return found or codec

    def _is_partly_utf8(self, words: list[bytes], codec: str) -> bool:
        """The bar is higher than for a guess, since a user who names the encoding has no other way out."""
        words = thin_out(words)
        return 4 * len(code_pages.likelier_as_utf8(words, codec, 0)) > len(words)

    def guess_code_page(self) -> str:
        drawn = draw_words(self.content)
        fault = _first_fault(self.content, "utf-8")
        if fault.at_end:
            raise InputError(
                f"{self.source} ends in the middle of a UTF-8 character, in line {fault.line}. "
                f"Copy it again, or if it is whole, name its encoding with {self.option}."
            )
        if 2 * sum(map(code_pages.is_utf8, drawn)) >= len(drawn):
            raise self._mixture(fault.line)
        words = thin_out(drawn)
        best, *others = code_pages.rank_readings(words)
        # Among many words, some short one passes for UTF-8 by chance.
        long_words = [word for word in drawn if len(word) > (4 if len(drawn) > 100 else 2)]
        if code_pages.likelier_as_utf8(long_words, WINDOWS_CODECS.get(best.encoding, best.encoding)):
            raise self._mixture(fault.line)
        rivals = [other for other in others if not code_pages.clearly_beats(best, other)]
        if rivals or not best.is_usual or not code_pages.looks_like_names(best, words):
            raise self._ambiguity(words, best, rivals or others[:1])
        return best.encoding

    def read(self, encoding: str, way_out: str = " Mend that line, or save the file again.") -> bytes:
        codec = _codec(encoding)
        assert codec
        try:
            if codec != "utf-8":
                return _recode(self.content, codec)
            if _is_utf8(self.content):
                return self.content.removeprefix(codecs.BOM_UTF8)
        except UnicodeError:
            pass
        fault = _first_fault(self.content, codec)
        if fault.at_end:
            raise InputError(
                f"{self.source} ends in the middle of a {encoding} character, in line {fault.line}.{way_out}"
            )
        raise InputError(f"{self.source} is not valid {encoding} in line {fault.line}.{way_out}")

    def _read_instead(self, found: str, told: str) -> bytes:
        """One option serves all of a command's files, and a nightly feed may move to Unicode."""
        warn(f"{self.source} was read as {found}, which it plainly is, though {self.option} says {told}")
        return self.read(found)

    def _mixture(self, line: int) -> InputError:
        return InputError(
            f"{self.source} has UTF-8 text, but line {line} is not UTF-8. Mend that line, "
            f"or if the whole file is in another encoding, name it with {self.option}."
        )

    def _ambiguity(self, words: list[bytes], best: Reading, rivals: list[Reading]) -> InputError:
        index = code_pages.most_doubtful_word(best, rivals[0])
        shown: dict[str, str] = {}
        legible = [rival for rival in rivals[1:] if rival.texts[index] == _printable(rival.texts[index])]
        for reading in [best, rivals[0], *legible[:1]]:
            shown.setdefault(_printable(reading.texts[index][:40]), reading.encoding)
        choices = " or ".join(f'"{text}" ({encoding})' for text, encoding in shown.items())
        line = _line_at(self.content, self.content.index(words[index]))
        return InputError(
            f"{self.source} is not UTF-8, and line {line} could read {choices}. "
            f"Name its encoding with {self.option}."
        )


class _Fault(NamedTuple):
    line: int
    at_end: bool  # the content stops in the middle of a character


def _codec(encoding: str) -> str | None:
    try:
        # Unlike a look-up, this refuses codecs such as base64 that are not between text and bytes.
        "a".encode(encoding)
    except (LookupError, ValueError):
        return None
    codec = codecs.lookup(encoding).name.replace("_", "-")
    return None if codec in _NO_FILE_ENCODINGS else _SUPERSETS.get(codec, codec)


def _escaping_encoding(content: bytes) -> str | None:
    if b"\x1b" not in content or not content.isascii():
        return None
    return next((encoding for escape, encoding in _ESCAPES.items() if escape in content), None)


def _is_utf8(content: bytes) -> bool:
    """Arrow checks it in place, where Python would make a string of up to four times the size."""
    offsets = pa.py_buffer(struct.pack("2q", 0, len(content)))
    try:
        pa.Array.from_buffers(pa.large_string(), 1, [None, offsets, pa.py_buffer(content)]).validate(
            full=True
        )
    except pa.ArrowInvalid:
        return False
    return True


def _texts(content: bytes, codec: str, errors: str = "strict") -> Iterator[str]:
    blocks = (content[start : start + _BLOCK] for start in range(0, len(content), _BLOCK))
    return codecs.iterdecode(blocks, codec, errors)


def _recode(content: bytes, codec: str) -> bytes:
    utf8 = io.BytesIO()
    for text in _texts(content, codec):
        utf8.write((text if utf8.tell() else text.removeprefix("\ufeff")).encode())
    return utf8.getvalue()


def _first_fault(content: bytes, codec: str) -> _Fault:
    decoder = codecs.getincrementaldecoder(codec)()
    for start in range(0, len(content), _BLOCK):
        block = content[start : start + _BLOCK]
        try:
            decoder.decode(block)
        except UnicodeDecodeError as error:
            # The error's bytes begin with what the decoder held back from the block before.
            position = start + len(block) - len(error.object) + error.start
            return _Fault(_line_at(content, position, codec), at_end=False)
        except UnicodeError:  # ISO 2022 gives no position for an escape that never ends.
            return _Fault(_line_at(content, start + len(block), codec), at_end=False)
    return _Fault(_line_at(content, len(content), codec), at_end=True)


def _line_at(content: bytes, position: int, codec: str = "utf-8") -> int:
    if codec.startswith(("utf-16", "utf-32")):
        content = b"".join(text.encode() for text in _texts(content[:position], codec, "ignore"))
        position = len(content)
    returns = content.count(b"\r", 0, position)
    lone_returns = returns and returns - content.count(b"\r\n", 0, position)
    return 1 + content.count(b"\n", 0, position) + lone_returns


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else "\ufffd" for character in text)
