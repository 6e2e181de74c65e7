"""Opens a workbook with openpyxl, and leaves its strings and numbers as they were saved."""

import io
import re
import zipfile
from typing import Any

from openpyxl.cell.text import Text
from openpyxl.reader.excel import ExcelReader
from openpyxl.xml.constants import REL_NS, SHARED_STRINGS, SHEET_MAIN_NS
from openpyxl.xml.functions import iterparse

from translit_er.io.content import chunks_of

_STRICT = b"http://purl.oclc.org/ooxml/"
_USUAL_NAMESPACES = {b"spreadsheetml/main": SHEET_MAIN_NS, b"officeDocument/relationships": REL_NS}
_STRICT_NAMESPACE = re.compile(rb"""(?<==["'])%s(%s)""" % (re.escape(_STRICT), b"|".join(_USUAL_NAMESPACES)))
_START_OF_A_PART = 1 << 16


class _Reader(ExcelReader):
    def read_strings(self) -> None:
        """openpyxl's own drops each x005F_, after which an escaped escape looks like a true one."""
        package: Any = self.package
        if (part := package.find(SHARED_STRINGS)) is not None:
            with self.archive.open(part.PartName[1:]) as stream:
                for _, node in iterparse(stream):
                    if node.tag == f"{{{SHEET_MAIN_NS}}}si":
                        text: Any = Text.from_tree(node)
                        self.shared_strings.append(text.content)
                        node.clear()


def start_of(content: bytes, part: str) -> bytes:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if part not in archive.namelist():
            return b""
        with archive.open(part) as stream:
            return stream.read(_START_OF_A_PART)


def _in_usual_namespaces(xml: bytes) -> bytes:
    return _STRICT_NAMESPACE.sub(lambda found: _USUAL_NAMESPACES[found[1]].encode(), xml)


def _transitional(content: bytes) -> bytes:
    """In what we read, Strict Open XML differs only in its namespaces."""
    result = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(result, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in dict.fromkeys(old.namelist()):
            with old.open(name) as source, new.open(name, "w", force_zip64=True) as target:
                rest = b""
                for chunk in chunks_of(source):
                    # A tag may go on in the next chunk.
                    whole, mark, last = chunk.rpartition(b"<")
                    target.write(_in_usual_namespaces(rest + whole))
                    rest = mark + last
                target.write(_in_usual_namespaces(rest))
    return result.getvalue()


def open_workbook(content: bytes) -> Any:
    if _STRICT in start_of(content, "_rels/.rels"):
        content = _transitional(content)
    reader = _Reader(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    reader.read()
    # openpyxl knows only some formats of dates, and takes a calendar's first day for a time.
    book: Any = reader.wb
    book._date_formats = set()
    return book
