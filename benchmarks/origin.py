"""Measures `origin` on the tenth of the training persons that the shipped origin model has not seen."""

from dataclasses import replace
from pathlib import Path

import click
import numpy as np

from benchmarks.data import data_argument
from tools.build_origins import training_persons
from translit_er.origins.classifier import Classifier
from translit_er.origins.file import shipped_classifier
from translit_er.origins.grams import script_names
from translit_er.origins.learn.characters import CharacterLearner
from translit_er.origins.learn.persons import NO_LABEL, TEST_TENTH, Persons
from translit_er.origins.learn.pipeline import fit_classifier

_SCORE_EDGES = [0.5, 0.8, 0.95]


def _print_accuracy(classifier: Classifier, persons: Persons) -> None:
    truth = persons.labels([cluster.countries for cluster in classifier.clusters])[persons.person]
    chances, _ = classifier.classify(persons.folded)
    ranked = np.argsort(-chances, axis=1, kind="stable")
    right, among_three = ranked[:, 0] == truth, (ranked[:, :3] == truth[:, None]).any(axis=1)
    groups = {"all": np.ones(len(truth), np.bool_)}
    groups |= {script_names()[script]: persons.script == script for script in np.unique(persons.script)}
    print(f"{'':12} names  first  in three  mean recall  commonest cluster")
    for group, rows in groups.items():
        recall = np.mean([right[rows & (truth == cluster)].mean() for cluster in np.unique(truth[rows])])
        print(
            f"{group:12}{rows.sum():6}{right[rows].mean():7.3f}{among_three[rows].mean():10.3f}"
            f"{recall:13.3f}{np.bincount(truth[rows]).max() / rows.sum():19.3f}"
        )
    bands = np.digitize(chances.max(axis=1), _SCORE_EDGES)
    for band, least in enumerate([0, *_SCORE_EDGES]):
        rows = bands == band
        print(f"score from {least:.2f}: {rows.mean():.3f} of the names, {right[rows].mean():.3f} right")
    for number, cluster in enumerate(classifier.clusters):
        rows = truth == number
        print(
            f"{cluster.label:10} prior {cluster.prior:.3f}  right {right[rows].sum():4} of {rows.sum():4}"
            f"  {' '.join(cluster.countries)}"
        )


@click.command(help=__doc__)
@data_argument
def main(data: Path) -> None:
    persons, shipped = training_persons(data), shipped_classifier()
    partition = [cluster.countries for cluster in shipped.clusters]
    labels, is_held_out = persons.labels(partition), persons.tenth == TEST_TENTH
    held_out = persons.only(is_held_out & (labels != NO_LABEL))
    with_country = (is_held_out & (persons.country != "")).sum()
    print(f"{held_out.is_present.sum():,} of {with_country:,} held-out persons' countries are in a cluster")
    _print_accuracy(shipped, held_out)

    print("\nThe same clusters, learned only from persons whose country is given")
    labelled = persons.only(~is_held_out & (labels != NO_LABEL))
    unextended = fit_classifier(CharacterLearner(labelled), labelled.labels(partition), partition)
    _print_accuracy(replace(unextended, temperature=shipped.temperature), held_out)


if __name__ == "__main__":
    main()
