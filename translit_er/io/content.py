"""The bytes of a file or of standard input, unpacked, and within the limits."""

import gzip
import io
import sys
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import IO

from translit_er.errors import InputError
from translit_er.io.layout import STANDARD_STREAM, label_of
from translit_er.io.limits import MOST_ROW_BYTES, check_size, long_row

GZIP, ZIP, PARQUET = b"\x1f\x8b", b"PK\x03\x04", b"PAR1"
_NOT_READ = {
    b"\xd0\xcf\x11\xe0": "an .xls workbook, or one with a password. Save it as .xlsx, without one.",
    b"\xfd7zXZ\x00": "packed with xz. Unpack it, or use gzip.",
    b"\x28\xb5\x2f\xfd": "packed with zstd. Unpack it, or use gzip.",
    b"BZh91AY": "packed with bzip2. Unpack it, or use gzip.",
}


def chunks_of(stream: IO[bytes] | gzip.GzipFile) -> Iterator[bytes]:
    """Each but the last is longer than a row may be."""
    return iter(partial(stream.read, MOST_ROW_BYTES + 1), b"")


def _checked(chunks: Iterable[bytes], source: str) -> Iterator[bytes]:
    size, is_lines = 0, True
    for chunk in chunks:
        if not size:
            is_lines = not chunk.startswith((GZIP, ZIP, PARQUET))
            for magic, kind in _NOT_READ.items():
                if chunk.startswith(magic):
                    raise InputError(f"{source} is {kind}")
        check_size(size := size + len(chunk), source)
        if is_lines and len(chunk) > MOST_ROW_BYTES and b"\n" not in chunk and b"\r" not in chunk:
            raise long_row(f"{source} has")
        yield chunk


def _unpacked(packed: bytes, source: str) -> bytes:
    with gzip.GzipFile(fileobj=io.BytesIO(packed)) as stream:
        # Measured first, so that a file over the limit takes no memory.
        for _ in _checked(chunks_of(stream), source):
            pass
        stream.rewind()
        return content_of(chunks_of(stream), source)


@contextmanager
def opened(path: Path) -> Iterator[io.BufferedReader]:
    """Within it, a failure to read or unpack is an error that names the file."""
    source = label_of(path)
    try:
        if path == STANDARD_STREAM and not sys.stdin:
            raise InputError("standard input is closed")
        with open(0, "rb", closefd=False) if path == STANDARD_STREAM else path.open("rb") as stream:
            yield stream
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise InputError(f"{source} is cut off or damaged, and cannot be unpacked: {error}") from error
    except OSError as error:
        raise InputError(f"cannot read {source}: {error.strerror or error}") from error


def content_of(chunks: Iterable[bytes], source: str) -> bytes:
    content = io.BytesIO()
    content.writelines(_checked(chunks, source))
    return content.getvalue()


def read_stored(path: Path) -> tuple[bytes, bytes]:
    """The bytes as they are stored, and unpacked."""
    source = label_of(path)
    with opened(path) as stream:
        if path != STANDARD_STREAM:
            check_size(path.stat().st_size, source)
        content = content_of(chunks_of(stream), source)
        return content, _unpacked(content, source) if content.startswith(GZIP) else content


def read_content(path: Path) -> bytes:
    return read_stored(path)[1]
