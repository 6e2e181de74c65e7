"""`mine`: from aligned text and a few seeds to scored pairs."""

import math
import warnings
from collections.abc import Callable, Sequence
from typing import Any

import pyarrow as pa

from translit_er.columns.arrow import as_table, as_text, column_of, is_text, plain
from translit_er.columns.headings import listing
from translit_er.columns.labelled import NamePairs, read_labels
from translit_er.errors import InputError, LongNameWarning
from translit_er.kernel.lattice import LONGEST_WORD
from translit_er.kernel.model import about, shipped_model
from translit_er.mining import MIN_SCORE
from translit_er.mining.alignment import check_for_slips, mismatched
from translit_er.mining.bootstrap import Found, Miner
from translit_er.mining.candidates import Candidates, find_candidates
from translit_er.mining.seeds import Seeds, read_seeds

_FEWEST_TO_COMPARE = 20
_LEAST_LEAD = 2

# What to call a side in a message, and its passages.
Text = tuple[str, Sequence[str]]


def _two_columns(table: pa.Table, pair: Sequence[str] | None, source: str) -> Sequence[str]:
    """`pair`, or else the first two text columns."""
    if pair is None:
        # A table without rows may not know its types.
        columns = zip(table.column_names, table.columns, strict=True)
        pair = [name for name, column in columns if is_text(plain(column).type) or not len(column)][:2]
    if isinstance(pair, str) or len(set(pair)) != 2 or len(pair) != 2:
        raise InputError(f"{source} needs two columns of text. Its columns: {listing(table.column_names)}.")
    return pair


def texts_of(table: pa.Table, pair: Sequence[str] | None, source: str) -> list[Text]:
    texts: list[Text] = []
    for column in _two_columns(table, pair, source):
        label = f'the column "{column}"'
        passages = as_text(column_of(table, column, source), label).to_pylist()
        texts.append((f"{label} of {source}", [passage or "" for passage in passages]))
    return texts


def seeds_of(table: pa.Table, source: str) -> Seeds:
    names = read_labels(table, "name", None, _two_columns(table, None, source), source)
    assert isinstance(names, NamePairs)
    return read_seeds(names, shipped_model())


def _candidates(texts: Sequence[Text], seeds: Seeds) -> tuple[Seeds, list[Candidates]]:
    """The seeds' two columns may come in either order."""
    model = shipped_model()
    orientations = [
        (
            each,
            [
                find_candidates(text, script, model)
                for (_, text), script in zip(texts, each.scripts, strict=True)
            ],
        )
        for each in (seeds, seeds.swapped())
    ]
    seeds, sides = max(orientations, key=lambda each: sorted(len(side.written) for side in each[1]))
    for (label, _), script, side in zip(texts, seeds.scripts, sides, strict=True):
        if side.too_long:
            message = (
                f"left out the words of over {LONGEST_WORD} letters in {label}:"
                f" {len(side.too_long):,}, such as {side.too_long[0]:.60}"
            )
            warnings.warn(message, LongNameWarning, stacklevel=4)
        if not any(side.passages):
            name = about(model, "script_names")[script]
            raise InputError(f"the seeds are in {name}, but {label} has no {name} word that could be a name")
    return seeds, sides


def _check_against_chance(
    found: list[Found], left: Candidates, right: Candidates, seeds: Seeds, min_score: float
) -> None:
    """Common names meet even in unrelated passages, so a few finds do not show that a text is aligned."""
    if len(left.passages) < _FEWEST_TO_COMPARE:
        return
    miner = Miner(left.passages, mismatched(left.passages, right.passages), seeds.pairs)
    given, by_chance = (
        sum(pair.passages for pair in each) for each in (found, miner.mine(min_score, lambda _: None))
    )
    # Small counts vary by about their square root.
    if given < _LEAST_LEAD * (by_chance + math.sqrt(by_chance)):
        raise InputError(
            f"the texts seem misaligned: their passages have {given:,} matching words, and {by_chance:,}"
            " when paired at random. Each passage must stand beside its translation."
        )


def mine_texts(
    texts: Sequence[Text], seeds: Seeds, min_score: float, report: Callable[[str], None]
) -> pa.Table:
    (left_label, left_text), (right_label, right_text) = texts
    if not 0 <= min_score < math.inf:
        raise InputError(f"the minimum score must be a number of at least 0, not {min_score}")
    if len(left_text) != len(right_text):
        raise InputError(
            f"the texts are misaligned: {left_label} has {len(left_text):,} lines, and {right_label} has"
            f" {len(right_text):,}. Each line must translate the line of the same number."
        )
    if not left_text:
        raise InputError(f"there is no text to mine: {left_label} is empty")
    check_for_slips(left_text, right_text)
    seeds, (left, right) = _candidates(texts, seeds)
    found = Miner(left.passages, right.passages, seeds.pairs).mine(min_score, report)
    if not found:
        raise InputError(
            "found no pair. Check that the texts are aligned, give more seeds, or lower the minimum score."
        )
    _check_against_chance(found, left, right, seeds, min_score)
    return pa.table(
        {
            "left_name": [left.written[pair.left] for pair in found],
            "right_name": [right.written[pair.right] for pair in found],
            "score": [round(pair.score, 4) for pair in found],
            "passages": [pair.passages for pair in found],
        }
    )


def mine(
    table: Any, seeds: Any, *, pair: Sequence[str] | None = None, min_score: float = MIN_SCORE
) -> pa.Table:
    """Finds transliterated words in a table whose rows each hold a sentence or document and its translation.

    `pair` names those two columns, by default the first two of text. `seeds` is a table of about 14 names
    in both scripts. Returns left_name, right_name, score and passages, best first, which `train` reads.
    A score is evidence in nats a letter, and is at least `min_score`.
    """
    texts = texts_of(as_table(table, index=False), pair, "the table")
    return mine_texts(
        texts, seeds_of(as_table(seeds, index=False), "the table of seeds"), min_score, lambda _: None
    )
