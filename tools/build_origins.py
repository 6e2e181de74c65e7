"""Builds the shipped origin model from the training data. `make origins` runs it."""

import logging
from pathlib import Path

import click
import pyarrow as pa
import pyarrow.compute as pc

from translit_er.io.read import read_table
from translit_er.kernel.model import shipped_model
from translit_er.origins.file import SHIPPED_ORIGINS, save_classifier
from translit_er.origins.grams import script_names
from translit_er.origins.learn.persons import TEST_TENTH, Persons, read_persons
from translit_er.origins.learn.pipeline import learn_origins


def training_persons(data: Path) -> Persons:
    """Aliases are left out, since nicknames and pen names need not share a name's origin."""
    names, pairs = (read_table(data / "train" / f"{file}.csv.gz") for file in ("names", "pairs"))
    languages = pc.add(pc.count_substring(names["langs"], " "), 1).cast(pa.int64())
    parts = [names.select(["person", "name", "country"]).append_column("uses", languages)]
    # A prefix that sorts last lets a person of both files keep the id of the first.
    ids = pc.binary_join_element_wise("~", pairs["latin"], "")
    for side in ("latin", "name"):
        columns = [ids, pairs[side], pa.repeat("", len(pairs)), pa.repeat(0, len(pairs))]
        parts.append(pa.table(columns, parts[0].column_names))
    scripts = [script_names().index(script) for script in shipped_model().scripts]
    return read_persons(pa.concat_tables(parts), scripts)


@click.command(help=__doc__)
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("-o", "--output", type=click.Path(path_type=Path), default=SHIPPED_ORIGINS)
def main(data: Path, output: Path) -> None:
    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(message)s", datefmt="%X")
    persons = training_persons(data)
    save_classifier(learn_origins(persons.only(persons.tenth != TEST_TENTH), logging.info), output)


if __name__ == "__main__":
    main()
