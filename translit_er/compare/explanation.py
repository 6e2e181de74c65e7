"""What `explain` returns. The fields are those of the JSON that `translit_explain` gives in SQL."""

import json
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

BEARER_OF_MARKS = "\N{DOTTED CIRCLE}"

_INDENT = " " * 9
_GAP = 2
_LINE_WIDTH = 80


@dataclass(frozen=True)
class Step:
    """Two aligned n-grams. One may be empty, and a space is the edge of a word."""

    a: str
    b: str
    cost: float


@dataclass(frozen=True)
class WordPair:
    """Words that stand for each other. `evidence` is that of their spelling, in nats."""

    a: str
    b: str
    points: float
    evidence: float
    sameness: float
    notes: tuple[str, ...]
    alignment: tuple[Step, ...]


@dataclass(frozen=True)
class UnpairedWord:
    """A word that only one of the names has."""

    word: str
    points: float


@dataclass(frozen=True)
class Explanation:
    """A comparison of two folded names. The points add up to the log-odds of the score.

    A `veto` makes the score 0 instead. `halved` is its older name. `notes` tell how the names were read.
    """

    a: str
    b: str
    score: float
    veto: str | None
    halved: str | None
    notes: tuple[str, ...]
    pairs: tuple[WordPair, ...]
    unpaired_a: tuple[UnpairedWord, ...]
    unpaired_b: tuple[UnpairedWord, ...]
    distance: float
    alignment: tuple[Step, ...]

    def __str__(self) -> str:
        return unicodedata.normalize("NFC", "\n".join(self._lines()))

    def _lines(self) -> Iterator[str]:
        yield f"score {self.score:.4f}" + (": the names are equal after folding" if self.score == 1 else "")
        if self.veto:
            yield f"{_INDENT}veto: {self.veto}"
        for note in self.notes:
            yield f"{_INDENT}{note}"
        for pair in self.pairs:
            remarks = "; ".join([f"evidence {pair.evidence:.1f}", *pair.notes])
            yield f"{pair.points:+7.2f}  {_in_place(pair.a)} = {_in_place(pair.b)} ({remarks})"
            yield from _drawn(pair.alignment)
        for which, words in (("first", self.unpaired_a), ("second", self.unpaired_b)):
            for word in words:
                yield f"{word.points:+7.2f}  {_in_place(word.word)} is only in the {which} name"
        yield f"distance {self.distance:g}"
        yield from _drawn(self.alignment)


def is_right_to_left(text: str) -> bool:
    return any(unicodedata.bidirectional(character) in ("R", "AL") for character in text)


def _continues_a_syllable(before: str, gram: str) -> bool:
    """Whether the n-gram starts with a Hangul vowel or final that makes one block with what is before."""
    if not gram or unicodedata.category(gram[0]) != "Lo":
        return False
    return len(unicodedata.normalize("NFC", before + gram[0])) == len(unicodedata.normalize("NFC", before))


def _legible(gram: str) -> str:
    gram = unicodedata.normalize("NFC", gram)
    return BEARER_OF_MARKS + gram if gram and unicodedata.category(gram[0]).startswith("M") else gram


def legible_steps(steps: Sequence[Step]) -> list[Step]:
    """Steps that split a Hangul syllable become one, and a leading mark gets a circle to sit on."""
    whole: list[Step] = []
    for step in steps:
        for side in (attrgetter("a"), attrgetter("b")):
            last = max((at for at, each in enumerate(whole) if side(each)), default=None)
            if last is not None and _continues_a_syllable(side(whole[last]), side(step)):
                whole, parts = whole[:last], [*whole[last:], step]
                a, b = "".join(part.a for part in parts), "".join(part.b for part in parts)
                step = Step(a, b, sum(part.cost for part in parts))
        whole.append(step)
    return [Step(_legible(step.a), _legible(step.b), step.cost) for step in whole]


def _in_place(text: str) -> str:
    """Without the marks, a terminal that knows bidi would swap neighbouring right-to-left columns."""
    return f"\N{LEFT-TO-RIGHT MARK}{text}\N{LEFT-TO-RIGHT MARK}" if is_right_to_left(text) else text


def _width(text: str) -> int:
    # Only drawing needs its tables, which are slow to import.
    from wcwidth import wcswidth

    return cells if (cells := wcswidth(text)) >= 0 else len(text)


def _column(step: Step) -> list[str]:
    """The two n-grams and their cost, padded to one width."""
    cells = [gram.replace(" ", "_") or "-" for gram in (step.a, step.b)]
    cells.append(f"{step.cost:.2f}" if step.cost else "0")
    width = max(map(_width, cells)) + _GAP
    return [_in_place(cell) + " " * (width - _width(cell)) for cell in cells]


def _drawn(steps: Sequence[Step]) -> Iterator[str]:
    """Three rows of columns, and three more after an empty line wherever those are full."""
    blocks: list[list[str]] = []
    for column in map(_column, legible_steps(steps)):
        if not blocks or len(blocks[-1][-1] + column[-1]) - _GAP > _LINE_WIDTH:
            blocks.append([_INDENT] * len(column))
        blocks[-1] = [row + cell for row, cell in zip(blocks[-1], column, strict=True)]
    for at, rows in enumerate(blocks):
        if at:
            yield ""
        yield from (row.rstrip(" ") for row in rows)


def _with_tuples(fields: dict[str, Any]) -> dict[str, Any]:
    return fields | {
        "alignment": tuple(Step(**step) for step in fields["alignment"]),
        "notes": tuple(fields["notes"]),
    }


def explanation_from_json(text: str) -> Explanation:
    fields = _with_tuples(json.loads(text))
    fields["pairs"] = tuple(WordPair(**_with_tuples(pair)) for pair in fields["pairs"])
    for side in ("unpaired_a", "unpaired_b"):
        fields[side] = tuple(UnpairedWord(**word) for word in fields[side])
    return Explanation(**fields)
