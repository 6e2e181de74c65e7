"""Groups countries whose models predict each other's names, and chooses how many groups to keep."""

from typing import TypeAlias

import numpy as np
import pyarrow.compute as pc
from numpy.typing import NDArray

from translit_er.errors import InputError
from translit_er.graph import Integers, ranks_in_runs
from translit_er.origins.classifier import weigh_names
from translit_er.origins.learn.characters import CharacterLearner
from translit_er.origins.learn.persons import NO_LABEL, Persons
from translit_er.origins.learn.transliteration import transliteration_gains

Partition: TypeAlias = list[list[str]]

# Countries are compared on samples, so that the largest do not seem close to everyone.
_SAMPLE_SIZE = 400


def _turns(labels: Integers) -> Integers:
    """Each person's place in a fixed shuffle of those with the same label."""
    order = np.lexsort((np.arange(len(labels)) * 0x9E3779B1 % 2**32, labels))
    turns = np.zeros(len(labels), np.int64)
    turns[order] = ranks_in_runs(labels[order])
    return turns


def distances(persons: Persons, countries: list[str]) -> NDArray[np.float64]:
    """The log perplexity per letter of each country's names under the other's models, summed both ways.

    It is relative to models of all countries, so that names in scripts with many letters do not seem far.
    Half of a country's sample teaches its models, and the other half is predicted.
    """
    labels, count = persons.labels([[country] for country in countries]), len(countries)
    turns = _turns(labels)
    is_drawn, teaches = (labels != NO_LABEL) & (turns < _SAMPLE_SIZE), turns % 2 == 0
    teachers, predicted = persons.only(is_drawn & teaches), persons.only(is_drawn & ~teaches)
    models = CharacterLearner(teachers).learn([labels == number for number in range(count)])
    gains = transliteration_gains(persons.only(is_drawn), labels, teaches)
    evidence, _ = weigh_names(models, predicted.words, len(predicted.person))
    np.add.at(gains, labels[predicted.person], evidence)
    letters = np.bincount(labels[predicted.person], np.asarray(pc.utf8_length(predicted.folded)))
    costs = -gains / letters[:, None]
    return np.asarray(costs + costs.T)


def agglomerate(countries: list[str], distance: NDArray[np.float64]) -> list[Partition]:
    """Group-average clustering: every partition from single countries to one cluster."""
    clusters, sums = [[number] for number in range(len(countries))], distance.copy()
    partitions = [[[country] for country in countries]]
    while len(clusters) > 1:
        sizes = np.array([len(cluster) for cluster in clusters])
        averages = np.where(np.tri(len(sizes), dtype=np.bool_), np.inf, sums / np.outer(sizes, sizes))
        first, second = divmod(int(averages.argmin()), len(sizes))
        clusters[first] = sorted(clusters[first] + clusters.pop(second))
        sums[first] += sums[second]
        sums[:, first] += sums[:, second]
        sums = np.delete(np.delete(sums, second, axis=0), second, axis=1)
        partitions.append([[countries[number] for number in cluster] for cluster in clusters])
    return partitions


def held_out_gains(partitions: list[Partition], seen: Persons, held_out: Persons) -> list[float]:
    """The mean log-likelihood of name pairs, each under its likeliest cluster, over that of their letters.

    The highest has the lowest perplexity.
    """
    clusters = sorted({tuple(cluster) for partition in partitions for cluster in partition})
    members = [np.isin(seen.country, cluster) & seen.is_present for cluster in clusters]
    sizes = np.array([each.sum() for each in members])
    evidence, _ = weigh_names(CharacterLearner(seen).learn(members), held_out.words, len(held_out.person))
    first, second = held_out.name_pairs()
    if not len(first):
        raise InputError("there is too little to learn from: no held-out person has names in two scripts")
    logs = evidence[first] + evidence[second] + np.log(sizes / sizes.max())
    columns = ([clusters.index(tuple(cluster)) for cluster in partition] for partition in partitions)
    return [float(logs[:, each].max(axis=1).mean()) for each in columns]
