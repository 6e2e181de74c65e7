"""What origins are learned from: each person's usual name in each script, and some persons' countries."""

import zlib
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from translit_er.columns.arrow import codes
from translit_er.graph import Integers, components, ranks_in_runs
from translit_er.kernel import batch
from translit_er.kernel.model import Model, shipped_model
from translit_er.origins.grams import Words, words_by_script

NO_LABEL = -1
TUNING_TENTH = 1
TEST_TENTH = 0


@dataclass(frozen=True)
class Persons:
    """`folded`, `script` and `person` describe names, sorted by person and script.

    `country` and `tenth` describe persons. A country is empty unless the person has exactly one.
    `model` is the one that folded the names.
    """

    folded: pa.Array
    script: NDArray[np.uint8]
    person: Integers
    country: NDArray[np.str_]
    tenth: Integers
    model: Model

    def only(self, wanted: NDArray[np.bool_]) -> "Persons":
        """The names of the wanted persons, who keep their numbers."""
        rows = np.flatnonzero(wanted[self.person])
        return replace(
            self, folded=self.folded.take(rows), script=self.script[rows], person=self.person[rows]
        )

    @cached_property
    def is_present(self) -> NDArray[np.bool_]:
        return np.bincount(self.person, minlength=len(self.country)) > 0

    @cached_property
    def words(self) -> dict[str, Words]:
        return words_by_script(self.folded, self.model)

    def labels(self, clusters: list[list[str]]) -> Integers:
        """Each person's cluster by country, or NO_LABEL."""
        number_of = {country: number for number, cluster in enumerate(clusters) for country in cluster}
        numbers = np.array([number_of.get(country, NO_LABEL) for country in self.country.tolist()])
        return np.where(self.is_present, numbers, NO_LABEL)

    def name_pairs(self) -> tuple[Integers, Integers]:
        """The rows of each person's name in the lowest script, and of each of the person's others."""
        places = ranks_in_runs(self.person)
        others = np.flatnonzero(places)
        others = others[self.script[others - places[others]] == self.script.min()]
        return others - places[others], others


def _sole_countries(person: Integers, countries: pa.Array) -> NDArray[np.str_]:
    found: list[set[str]] = [set() for _ in range(person.max() + 1)]
    for number, text in zip(person.tolist(), countries.to_pylist(), strict=True):
        found[number].update(text.split("|") if text else ())
    return np.array([min(each) if len(each) == 1 else "" for each in found])


def read_persons(table: pa.Table, scripts: list[int], model: Model | None = None) -> Persons:
    """Takes the columns person, name, country and uses, which is how many sources spell the name so.

    Ids that share a full name are one person here, so that no held-out name is also learned.
    """
    model = model or shipped_model()
    script = batch.script(model, table["name"].combine_chunks(), threads=1).as_numbers()
    is_wanted = pc.is_in(script, pa.array(scripts, pa.uint8()))
    table, script = table.filter(is_wanted), np.asarray(script.filter(is_wanted))
    folded = batch.fold(model, table["name"].combine_chunks(), threads=1).as_texts()
    given_id, spelling = codes(table["person"]), codes(pc.replace_substring_regex(folded, "[,-]", " "))

    is_full, offset = np.asarray(pc.match_substring_regex(folded, "[ ,]")), given_id.max() + 1
    lowest_id = components(offset + len(spelling), given_id[is_full], offset + spelling[is_full])[given_id]
    lowest_ids, person = np.unique(lowest_id, return_inverse=True)
    ids = table["person"].take(np.unique(given_id, return_index=True)[1][lowest_ids]).to_pylist()
    tenth = np.array([zlib.crc32(each.encode()) % 10 for each in ids])

    rows = np.lexsort((codes(folded), -np.asarray(table["uses"]), script, person))
    rows = rows[ranks_in_runs(person[rows] << 8 | script[rows]) == 0]
    country = _sole_countries(person, table["country"])
    return Persons(folded.take(rows), script[rows], person[rows], country, tenth, model)
