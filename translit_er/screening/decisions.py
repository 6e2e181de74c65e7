"""Reviewers' decisions. Each holds for one customer and one listed person, as both stood at the time."""

import base64
import hashlib
import json
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import pyarrow as pa

from translit_er.columns.headings import find_heading, matching, shortened
from translit_er.columns.texts import column_as_text
from translit_er.errors import InputError
from translit_er.io.places import Places
from translit_er.kernel import values
from translit_er.screening.alerts import State
from translit_er.screening.cells import ids_of
from translit_er.screening.listing import Person

SAME, DIFFERENT = "same", "different"

_FINGERPRINT = re.compile("f[a-z2-7]{24}")
# What keeps a spreadsheet from running a cell as a formula.
_GUARD = re.compile(r"^'(?=\s*[-=+@])")
_DAY = re.compile(r"\d{4}-\d\d-\d\d")
_NEEDED = {"verdict", "left_id", "right_id", "reviewer", "decided", "fingerprint"}


def _moment(text: str) -> str:
    """In a form that sorts. It is empty unless the text is one certain day."""
    parsed = values.read(text)
    readings = set(parsed.by_order.values()) if isinstance(parsed, values.ParsedDate) else set()
    return readings.pop() if len(readings) == 1 and _DAY.match(min(readings)) else ""


class Decision(NamedTuple):
    """Its fields are the columns of the file. The names are there for the reader."""

    verdict: str
    left_id: str
    right_id: str
    reviewer: str
    decided: str
    note: str
    left_name: str
    right_name: str
    fingerprint: str

    def __str__(self) -> str:
        done = "Cleared" if self.verdict == DIFFERENT else "Confirmed"
        return f"{done} by {self.reviewer} on {self.decided}" + (f" ({self.note})" if self.note else "")


def fingerprint(customer: str, names: Iterable[str], values: Iterable[Sequence[str]], person: Person) -> str:
    """It changes with either entry, but not with its place in its file. A letter leads, so it stays text."""
    ours = [{" ".join(text.split()) for text in names}, {text for texts in values for text in texts}]
    theirs = [
        {each.text for each in person.names},
        {text for texts in person.values.values() for text in texts},
    ]
    entries = customer, person.id, *map(sorted, ours + theirs)
    return "f" + base64.b32encode(hashlib.sha256(json.dumps(entries).encode()).digest()[:15]).decode().lower()


def _fault(decision: Decision) -> str | None:
    if decision.verdict not in (SAME, DIFFERENT):
        return (
            f'has the verdict "{shortened(decision.verdict)}". Write "{SAME}", or "{DIFFERENT}" to clear it.'
        )
    for heading in ("left_id", "right_id", "reviewer"):
        if not getattr(decision, heading):
            return f"has a verdict, but no {heading}"
    if not _FINGERPRINT.fullmatch(decision.fingerprint):
        return "lacks the fingerprint of its alert. Copy it from the alerts."
    if not _moment(decision.decided):
        return (
            f'has "{shortened(decision.decided)}" as the day when it was decided. Write it like 2031-03-02.'
        )
    return None


def decisions_in(table: pa.Table, places: Places) -> Iterator[Decision]:
    """A row without a verdict is none."""
    columns = [
        ids_of(column_as_text(table[find_heading(table.column_names, heading, places.source)], heading))
        if heading in _NEEDED or matching(table.column_names, heading)
        else [""] * len(table)
        for heading in Decision._fields
    ]
    for row, (verdict, *cells) in enumerate(zip(*columns, strict=True)):
        if verdict:
            decision = Decision(verdict.lower(), *(_GUARD.sub("", cell) for cell in cells))
            if fault := _fault(decision):
                raise InputError(f"{places.of([row])} {fault}")
            yield decision


class Decisions:
    """The latest decision holds. Of two at one moment, it is the one that keeps the alert."""

    def __init__(self, decisions: Iterable[Decision] = ()) -> None:
        self.all = sorted(
            set(decisions), key=lambda each: (_moment(each.decided), each.verdict == SAME, each)
        )
        self._by_fingerprint = {each.fingerprint: each for each in self.all}
        self._by_ids = {(each.left_id, each.right_id): each for each in self.all}

    def on(self, customer: str, listed: str, fingerprint: str) -> tuple[State, list[str]]:
        """The state of an alert, and a sentence on any decision. A customer without an id has none."""
        if customer and (decision := self._by_fingerprint.get(fingerprint)):
            return State.CLEARED if decision.verdict == DIFFERENT else State.CONFIRMED, [f"{decision}."]
        if decision := self._by_ids.get((customer, listed)):
            return State.REOPENED, [f"{decision}, but an entry has changed since."]
        return State.OPEN, []
