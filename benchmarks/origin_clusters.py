"""Clusters the countries afresh, and prints them in the form of tools/origin_clusters.txt."""

from pathlib import Path

import click

from benchmarks.data import data_argument
from tools.build_origins import training_persons
from translit_er.origins.learn.persons import TEST_TENTH
from translit_er.origins.learn.pipeline import learn_origins


@click.command(help=__doc__)
@data_argument
def main(data: Path) -> None:
    persons = training_persons(data)
    learned = learn_origins(persons.only(persons.tenth != TEST_TENTH), lambda line: print("#", line))
    for cluster in learned.clusters:
        print(cluster.label, *cluster.countries)


if __name__ == "__main__":
    main()
