"""From persons to the classifier: extend the few known countries, cluster them, and fit the models."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from translit_er.errors import InputError
from translit_er.graph import Integers
from translit_er.origins.classifier import Classifier, Cluster, weigh_names
from translit_er.origins.learn import clustering
from translit_er.origins.learn.characters import CharacterLearner
from translit_er.origins.learn.clustering import Partition
from translit_er.origins.learn.persons import NO_LABEL, TUNING_TENTH, Persons
from translit_er.training.pipeline import Report

_FEWEST_LABELLED = 12
_FEWEST_EXTENDED = 80
_EXTENSION_ROUNDS = 3
_EXTENSION_TEMPERATURE = 2.0
_SURE_CHANCE = 0.5
_TEMPERATURES = np.arange(1, 8, 0.25).tolist()
_LEADING_SHARE = 0.1
_MOST_LEADING = 3


def _common_countries(persons: Persons, fewest: int) -> list[str]:
    """The largest first."""
    sizes = Counter(persons.country[persons.is_present].tolist())
    countries = [country for country, size in sizes.items() if country and size >= fewest]
    if len(countries) < 2:
        raise InputError(f"there is too little to learn from: no two countries have {fewest} persons")
    return sorted(countries, key=lambda country: (-sizes[country], country))


def fit_classifier(learner: CharacterLearner, labels: Integers, partition: Partition) -> Classifier:
    members = [labels == number for number in range(len(partition))]
    sizes = [int(each.sum()) for each in members]
    clusters = [
        Cluster(countries[0], countries, size / sum(sizes))
        for countries, size in zip(partition, sizes, strict=True)
    ]
    return Classifier(clusters, learner.learn(members), _EXTENSION_TEMPERATURE)


def _extended_labels(classifier: Classifier, persons: Persons) -> Integers:
    """The clusters of the persons' countries, or else the classifier's where it is sure enough."""
    labels = persons.labels([cluster.countries for cluster in classifier.clusters])
    unlabelled = persons.only(labels == NO_LABEL)
    numbers, starts, counts = np.unique(unlabelled.person, return_index=True, return_counts=True)
    evidence, _ = weigh_names(classifier.scripts, unlabelled.words, len(unlabelled.person))
    # A person's names in several scripts mostly repeat each other.
    chances = classifier.chances(np.add.reduceat(evidence, starts) / np.sqrt(counts)[:, None])
    labels[numbers] = np.where(chances.max(axis=1) > _SURE_CHANCE, chances.argmax(axis=1), NO_LABEL)
    return labels


def _with_extended_countries(persons: Persons, learner: CharacterLearner) -> Persons:
    countries = _common_countries(persons, _FEWEST_LABELLED)
    singles = [[country] for country in countries]
    labels = persons.labels(singles)
    for _ in range(_EXTENSION_ROUNDS):
        labels = _extended_labels(fit_classifier(learner, labels, singles), persons)
    return replace(persons, country=np.where(labels == NO_LABEL, "", np.array(countries)[labels]))


def _best_partition(seen: Persons, held_out: Persons, report: Report) -> Partition:
    report("clustering")
    countries = _common_countries(seen, _FEWEST_EXTENDED)
    partitions = clustering.agglomerate(countries, clustering.distances(seen, countries))
    gains = dict(
        zip(map(len, partitions), clustering.held_out_gains(partitions, seen, held_out), strict=True)
    )
    report("held-out gain by clusters: " + ", ".join(f"{size}: {gain:.2f}" for size, gain in gains.items()))
    return max(reversed(partitions), key=lambda partition: gains[len(partition)])


def _best_temperature(classifier: Classifier, held_out: Persons) -> float:
    labels = held_out.labels([cluster.countries for cluster in classifier.clusters])
    labelled = held_out.only(labels != NO_LABEL)
    evidence, _ = weigh_names(classifier.scripts, labelled.words, len(labelled.person))
    truth = np.arange(len(evidence)), labels[labelled.person]

    def log_likelihood(temperature: float) -> float:
        chances = replace(classifier, temperature=temperature).chances(evidence)[truth]
        return float(np.log(chances + np.finfo(np.float64).tiny).sum())

    return float(max(_TEMPERATURES, key=log_likelihood))


def _named(cluster: Cluster, sizes: Counter[str]) -> Cluster:
    least = _LEADING_SHARE * sum(sizes[country] for country in cluster.countries)
    first, *others = cluster.countries[:_MOST_LEADING]
    return replace(cluster, label="-".join([first, *(each for each in others if sizes[each] >= least)]))


def learn_origins(
    persons: Persons, report: Report, given: Mapping[str, list[str]] | None = None
) -> Classifier:
    """The tuning tenth chooses the number of clusters and the temperature, and is then learned too.

    With the clusters `given`, as countries by label, the persons' model only has to fold names.
    """
    seen, held_out = persons.only(persons.tenth != TUNING_TENTH), persons.only(persons.tenth == TUNING_TENTH)
    report("extending the countries")
    learner = CharacterLearner(seen)
    extended = _with_extended_countries(seen, learner)
    partition = list(given.values()) if given else _best_partition(extended, held_out, report)
    report(f"fitting {len(partition)} clusters")
    rough = fit_classifier(learner, extended.labels(partition), partition)
    labels = _extended_labels(rough, persons)
    report(f"{(labels != NO_LABEL).sum():,} of {persons.is_present.sum():,} persons have a cluster")
    final = fit_classifier(CharacterLearner(persons), labels, partition)
    sizes = Counter(extended.country[extended.is_present].tolist())
    clusters = [_named(cluster, sizes) for cluster in final.clusters]
    if given:
        clusters = [replace(cluster, label=label) for cluster, label in zip(clusters, given, strict=True)]
    return Classifier(clusters, final.scripts, _best_temperature(rough, held_out))
