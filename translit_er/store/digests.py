"""The digests by which a store knows a row, even an erased one. To change one takes a migration."""

import hashlib
import re
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from datetime import UTC, datetime
from typing import TypeAlias

from translit_er.store.records import to_json

# A row's texts by heading, without its NULLs.
Cells: TypeAlias = Mapping[str, str]

_DIGEST_BYTES = 16

# A time that fills a cell, or stands in quotes within one, as in JSON or a PostgreSQL array.
_TIME = re.compile(
    r'(?<![^"])(?:(-?\d{4,}-\d\d-\d\d)[ T])?(\d\d:\d\d:\d\d)(?:\.(\d+))?(Z|[+-]\d\d(?::\d\d){0,2})?(?![^"])',
    re.ASCII,
)


def _shortest_time(time: re.Match[str]) -> str:
    day, clock, fraction, zone = time.groups("")
    fraction = f".{fraction}".rstrip("0").rstrip(".")
    if day and zone not in ("", "Z"):
        with suppress(ValueError, OverflowError):
            in_utc = datetime.fromisoformat(f"{day} {clock}{zone}").astimezone(UTC)
            day, clock, zone = in_utc.date().isoformat(), in_utc.time().isoformat(), "Z"
    if day and clock + fraction + zone == "00:00:00":
        return day
    return f"{day} {clock}{fraction}{zone}".lstrip()


def canonical(text: str) -> str:
    """The text with each time in one spelling, whatever unit or zone it came in."""
    return _TIME.sub(_shortest_time, text) if ":" in text else text


def canonical_id(text: str) -> str:
    """Without what an id gains in other programs: spaces, and the .0 of a column of floats."""
    text = text.strip()
    return text[:-2] if re.fullmatch(r"-?[0-9]+\.0", text) else canonical(text)


def _digest(content: object) -> str:
    return hashlib.blake2b(to_json(content).encode(), digest_size=_DIGEST_BYTES).hexdigest()


def literal_digest(source: str, cells: Cells) -> str:
    """It ignores the order of the columns, and those that are empty."""
    return _digest([source, sorted(cell for cell in cells.items() if cell[1])])


def row_digest(source: str, cells: Cells) -> str:
    return literal_digest(source, {heading: canonical(text) for heading, text in cells.items()})


def identity_digest(source: str, row_id: str, name: str | None) -> str:
    """Of an id with a name in any case, accents and order of words. No model has a say, as models change."""
    letters = unicodedata.normalize("NFKD", name or "").casefold()
    words = re.findall(r"[^\W_]+", "".join(each for each in letters if not unicodedata.combining(each)))
    return _digest([source, row_id, sorted(words)])
