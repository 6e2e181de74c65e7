"""`train_generator`: a generator for a user's own language."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any

from translit_er.columns.arrow import as_table
from translit_er.columns.headings import Headings
from translit_er.columns.labelled import NamedPersons, NamePairs, read_labels
from translit_er.errors import InputError
from translit_er.generate.codes import LATIN_CODES
from translit_er.generate.generator import Generator, generator_of
from translit_er.generate.learn.pairs import NamePair
from translit_er.generate.learn.pipeline import learn_language
from translit_er.generate.origins import classified
from translit_er.generate.text import LATIN_SCRIPT, scripts_of

_CODE = re.compile(r"[a-z][a-z0-9_-]*")
# Pairs grow with the square of a person's names.
_MOST_NAMES = 5


def _groups(labels: NamedPersons | NamePairs) -> list[list[str]]:
    """The names of each person or row."""
    if isinstance(labels, NamePairs):
        sides = (side.to_pylist() for side in labels.matches())
        return [list(filter(None, row)) for row in zip(*sides, strict=True)]
    by_person = defaultdict(list)
    for person, name in zip(labels.persons.to_pylist(), labels.names.to_pylist(), strict=True):
        if person and name:
            by_person[person].append(name)
    return list(by_person.values())


def _latin_and_native(groups: list[list[str]]) -> Iterator[tuple[str, str]]:
    names = list({name for group in groups for name in group})
    script = dict(zip(names, scripts_of(names), strict=True))
    for group in groups:
        latin = sorted({name for name in group if script[name] == LATIN_SCRIPT})
        native = sorted({name for name in group if script[name] not in (LATIN_SCRIPT, None)})
        yield from product(latin[:_MOST_NAMES], native[:_MOST_NAMES])


def train_generator_on(sources: Sequence[NamedPersons | NamePairs], language: str) -> Generator:
    code = language.lower() if isinstance(language, str) else ""
    if not _CODE.fullmatch(code) or code in LATIN_CODES:
        raise InputError(
            f'the language must be a code for the side that is not Latin, such as "am", not {language!r}'
        )
    pairs = list(_latin_and_native([group for source in sources for group in _groups(source)]))
    if not pairs:
        raise InputError(
            "there is nothing to learn from: no name is given both in Latin and in another script"
        )
    origins = classified([latin for latin, _ in pairs])
    named = (NamePair(*pair, origin) for pair, origin in zip(pairs, origins, strict=True))
    return generator_of({code: learn_language(named)})


def train_generator(
    table: Any,
    language: str,
    *,
    name: Headings = "name",
    person: str | None = None,
    pair: Sequence[str] | None = None,
) -> Generator:
    """Learns to write a `language`, and to read it into Latin, from the same tables as `train` takes.

    The same rows give the same generator, in any order.
    """
    return train_generator_on([read_labels(as_table(table, index=False), name, person, pair)], language)
