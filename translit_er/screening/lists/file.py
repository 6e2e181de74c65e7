"""A list's file, read but not yet understood."""

import hashlib
from codecs import BOM_UTF8
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from translit_er.errors import InputError
from translit_er.io.content import PARQUET, ZIP, read_stored
from translit_er.io.decoding import is_unicode
from translit_er.io.layout import Layout, label_of

_START = 1 << 14


@dataclass(frozen=True)
class ListFile:
    """`content` is unpacked, and `digest` is that of the file as it is stored."""

    path: Path
    content: bytes
    digest: str

    @staticmethod
    def read(path: Path) -> "ListFile":
        stored, content = read_stored(path)
        return ListFile(path, content, hashlib.sha256(stored).hexdigest())

    @property
    def source(self) -> str:
        return label_of(self.path)

    @property
    def ends_within_a_line(self) -> bool:
        return not self.content.startswith((ZIP, PARQUET)) and not self.content.rstrip(b"\0\x1a").endswith(
            (b"\n", b"\r")
        )

    @contextmanager
    def parsing(self) -> Iterator[None]:
        """A broken last line is most likely that of a broken download."""
        try:
            yield
        except InputError as error:
            last = self.content.count(b"\n") + 1
            if self.ends_within_a_line and str(error).startswith(f"{self.source}, line {last},"):
                raise InputError(
                    f"{self.source} seems cut off: it ends in the middle of line {last:,}"
                ) from error
            raise

    def as_published(self, layout: Layout) -> Layout:
        """Publishers that do not write Unicode use this code page, too sparingly for a guess."""
        return (
            layout
            if layout.encoding or is_unicode(self.content)
            else replace(layout, encoding="windows-1252")
        )

    @property
    def start(self) -> bytes:
        """Without the NULs of UTF-16, so that ASCII can be sought in it."""
        return self.content[:_START].replace(b"\0", b"").removeprefix(BOM_UTF8).lstrip(b"\xff\xfe \t\r\n")
