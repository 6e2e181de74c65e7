"""What a normalised must-agree value may mean, in the parts by which the kernel compares it.

Two values agree in the parts that both have, so a year agrees with each of its days.
"""

from typing import NamedTuple

from translit_er.kernel.values import VALUE_PARTS, meaning_of, plain_meaning_of

# The text of every date. No value begins with a space.
DATE = " "


class Parts(NamedTuple):
    """An empty part fits any. The year is that within its century."""

    text: str
    year: str = ""
    century: str = ""
    month: str = ""
    day: str = ""
    time: str = ""


def _alternatives(meaning: str) -> tuple[Parts, ...]:
    parts = meaning.split("\0") if meaning.startswith(DATE) else meaning.rsplit("\0", VALUE_PARTS - 1)
    return tuple(Parts(*parts[at : at + VALUE_PARTS]) for at in range(0, len(parts), VALUE_PARTS))


def parts_of(value: str) -> Parts:
    """A vague date counts as text."""
    return _alternatives(plain_meaning_of(value))[0]


def alternatives_of(value: str) -> tuple[Parts, ...]:
    return _alternatives(meaning_of(value))


def is_a_date(value: str) -> bool:
    """Plain or vague."""
    return meaning_of(value).startswith(DATE)
