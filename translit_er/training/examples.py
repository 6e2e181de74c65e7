"""What the learners learn from: persons with their names, and lists of word pairs."""

from dataclasses import dataclass, fields, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from translit_er.columns.arrow import codes
from translit_er.graph import Integers, components, places_in_runs, ranks_in_runs
from translit_er.kernel import batch
from translit_er.kernel.model import Model
from translit_er.training.name_lists import NameLists

# Pairs grow with the square of a person's names.
_MOST_NAMES = 80

WORD_LIST = pa.schema(
    [
        ("a", pa.large_string()),
        ("b", pa.large_string()),
        ("bearers", pa.int64()),
        ("weight", pa.float64()),
        ("origin", pa.uint8()),
    ]
)


@dataclass(frozen=True)
class Names:
    """Distinct names of persons, sorted by person.

    Persons who share a full name are in one `group`: they may be one person under two ids, so they
    count once and are never examples of different persons. A name `has_sure_id` if its id is the only
    one that its person has. Its `origin` counts among the examples' origins from 1, and is 0 for none.
    """

    text: pa.Array
    folded: pa.Array
    script: NDArray[np.uint8]
    person: Integers
    group: Integers
    has_sure_id: NDArray[np.bool_]
    origin: NDArray[np.uint8]

    def __len__(self) -> int:
        return len(self.person)

    def take(self, rows: Integers) -> "Names":
        return Names(*(getattr(self, column.name).take(rows) for column in fields(self)))

    def where(self, wanted: NDArray[np.bool_]) -> "Names":
        return self.take(np.flatnonzero(wanted))

    def variant_pairs(self) -> tuple[Integers, Integers]:
        """Every two rows of one person, the lower script first."""
        earlier = ranks_in_runs(self.person)
        second = np.repeat(np.arange(len(self)), earlier)
        return second - 1 - places_in_runs(earlier), second


def read_names(model: Model, persons: pa.Array, texts: pa.Array, sure_ids: pa.Array | None = None) -> Names:
    """Leaves out names that are null, too long or without letters. All ids are sure unless some are named."""
    folded = batch.fold(model, texts).as_texts()
    usable = pc.and_(pc.greater(pc.binary_length(folded), 0), pc.is_valid(persons))
    persons, texts, folded = (column.filter(usable) for column in (persons, texts, folded))
    person, spelling = codes(persons), codes(folded)
    script = batch.script(model, texts).values

    is_full = np.asarray(pc.match_substring_regex(folded, "[ ,]"))
    offset = person.max(initial=-1) + 1
    group = components(offset + len(spelling), person[is_full], offset + spelling[is_full])[person]

    rows = np.unique(person * len(spelling) + spelling, return_index=True)[1]
    # Scrambling keeps the cap from favouring early scripts.
    rows = rows[np.lexsort((spelling[rows] * 0x9E3779B1 % 2**32, person[rows]))]
    rows = rows[ranks_in_runs(person[rows]) < _MOST_NAMES]
    rows = rows[np.lexsort((spelling[rows], script[rows], person[rows]))]
    has_sure_id = np.asarray(pc.is_in(persons, persons if sure_ids is None else sure_ids))
    return Names(texts, folded, script, person, group, has_sure_id, np.zeros(len(person), np.uint8)).take(
        rows
    )


def read_word_list(model: Model, words: pa.Table) -> pa.Table:
    """Folds a table of the WORD_LIST schema and adds each side's script.

    `bearers` is how many persons bear the pair, or 0 if that is unknown. A pair with
    an `origin` teaches only that origin's costs.
    """
    for side in "ab":
        texts = words[side].combine_chunks()
        words = words.set_column(words.column_names.index(side), side, batch.fold(model, texts).as_texts())
        words = words.append_column(f"{side}_script", batch.script(model, texts).as_numbers())
    is_word = [pc.match_substring_regex(words[side], "^[^ ,-]+$") for side in "ab"]
    return words.filter(pc.and_(*is_word))


@dataclass(frozen=True)
class Origin:
    """A kind of name that gets costs of its own between two scripts, or within one."""

    label: str
    scripts: tuple[int, int]


@dataclass(frozen=True)
class Examples:
    names: Names
    word_list: pa.Table
    origins: tuple[Origin, ...] = ()
    lists: NameLists | None = None

    def with_names(self, wanted: NDArray[np.bool_]) -> "Examples":
        return replace(self, names=self.names.where(wanted))
