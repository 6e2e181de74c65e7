"""Builds origins.model from the training data and the list of clusters."""

import logging
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from tools.build_model import SCRIPTS, unlearned_model
from tools.data import Sources, read_file
from translit_er.kernel.model import Model
from translit_er.origins.file import save_classifier
from translit_er.origins.grams import script_names
from translit_er.origins.learn.persons import TEST_TENTH, Persons, read_persons
from translit_er.origins.learn.pipeline import learn_origins

CLUSTERS = Path(__file__).with_name("origin_clusters.txt")


def listed_clusters() -> dict[str, list[str]]:
    lines = (line.split() for line in CLUSTERS.read_text(encoding="utf-8").splitlines() if line[0] != "#")
    return {label: countries for label, *countries in lines}


def training_persons(data: Path, model: Model | None = None) -> Persons:
    """Aliases are left out, since nicknames and pen names need not share a name's origin."""
    names, pairs = (read_file(data / "train" / f"{file}.csv.gz") for file in ("names", "pairs"))
    languages = pc.add(pc.count_substring(names["langs"], " "), 1).cast(pa.int64())
    parts = [names.select(["person", "name", "country"]).append_column("uses", languages)]
    # A prefix that sorts last lets a person of both files keep the id of the first.
    ids = pc.binary_join_element_wise("~", pairs["latin"], "")
    for side in ("latin", "name"):
        columns = [ids, pairs[side], pa.repeat("", len(pairs)), pa.repeat(0, len(pairs))]
        parts.append(pa.table(columns, parts[0].column_names))
    scripts = [script_names(model).index(script) for script in SCRIPTS]
    return read_persons(pa.concat_tables(parts), scripts, model)


def build(sources: Sources, output: Path) -> None:
    persons = training_persons(sources.data, unlearned_model(sources.unicode))
    learned = learn_origins(persons.only(persons.tenth != TEST_TENTH), logging.info, listed_clusters())
    save_classifier(learned, output)
