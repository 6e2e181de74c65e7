"""Builds names.model from the training data, Unicode's tables and origins.model."""

import logging
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from confusable_homoglyphs.confusables import confusables_data

from tools import more_scripts, name_origins
from tools.data import Sources, read_columns
from tools.name_lists import read_name_lists
from tools.syllables import build_syllables
from translit_er.kernel import batch, container
from translit_er.kernel.model import Model, about, with_sections
from translit_er.training.combiner import plain_combiner
from translit_er.training.examples import WORD_LIST, Examples, read_names, read_word_list
from translit_er.training.folding import Folder
from translit_er.training.name_lists import NameLists, as_database, listed_spellings
from translit_er.training.pipeline import blank_model, learn_model
from translit_er.training.widening import widen

# Those with names enough of their own. See more_scripts.py for the others.
SCRIPTS = [
    *("Latin", "Cyrillic", "Greek", "Arabic", "Hebrew", "Armenian", "Georgian"),
    *("Devanagari", "Bengali", "Tamil", "Thai", "Katakana", "Hangul", "Han"),
]


def persons_and_names(data: Path) -> tuple[pa.Array, pa.Array]:
    parts = [
        read_columns(data / "train" / f"{file}.csv.gz", "person", "name") for file in ("names", "aliases")
    ]
    latin, other = read_columns(data / "train" / "pairs.csv.gz", "latin", "name")
    persons, names = zip(*parts, (latin, latin), (latin, other), strict=True)
    return pa.concat_arrays(persons), pa.concat_arrays(names)


def listed_words(data: Path) -> pa.Table:
    files = [
        read_columns(path, "latin", "word", "count") for path in sorted(data.glob("words/*.train.csv.gz"))
    ]
    latin, word, count = (pa.concat_arrays(column) for column in zip(*files, strict=True))
    return pa.table(
        [latin, word, count.cast(pa.int64()), pa.repeat(1.0, len(word)), np.zeros(len(word), np.uint8)],
        schema=WORD_LIST,
    )


def confusables() -> list[set[str]]:
    """Unicode's sets of characters that look alike."""
    return [{each, *(other["c"] for other in others)} for each, others in confusables_data.items()]


@cache
def unlearned_model(unicode_data: Path) -> Model:
    """It folds and splits names as names.model will, and needs no examples."""
    folder = Folder(unicode_data)
    return blank_model(folder.sections(confusables()), folder.scripts, plain_combiner())


def read_examples(data: Path, unicode_data: Path, blank: Model, script_names: list[str]) -> Examples:
    persons, names = persons_and_names(data)
    scripts = pa.array([script_names.index(script) for script in SCRIPTS], pa.uint8())
    wanted = pc.is_in(batch.script(blank, names).as_numbers(), scripts)
    # The other files may give one of these persons a second id.
    (sure_ids,) = read_columns(data / "train" / "names.csv.gz", "person")
    named = read_names(blank, persons.filter(wanted), names.filter(wanted), sure_ids)
    named = replace(named, origin=name_origins.labels(data, named, blank))
    lists = read_name_lists(data, unicode_data, script_names, named)
    spellings = listed_spellings(as_database(blank, lists), scripts.to_pylist()).cast(WORD_LIST)
    words = pa.concat_tables([listed_words(data), name_origins.han_readings(unicode_data, named), spellings])
    return Examples(named, read_word_list(blank, words), name_origins.origins(script_names), lists)


def with_more_scripts(model: Model, sources: Sources, lists: NameLists) -> Model:
    plan = more_scripts.read_plan(sources.data, sources.unicode, model)
    examples = more_scripts.read_examples(sources.data, model, plan, *persons_and_names(sources.data), lists)
    return widen(model, examples, plan, sources.seed, logging.info)


def build(sources: Sources, output: Path) -> None:
    blank = unlearned_model(sources.unicode)
    blank = with_sections(blank, {container.SYLLABLES: build_syllables(sources.data, sources.unicode, blank)})
    examples = read_examples(sources.data, sources.unicode, blank, about(blank, "script_names"))
    assert examples.lists
    model = learn_model(examples, blank, sources.seed, logging.info)
    with_more_scripts(model, sources, examples.lists).save(output)
