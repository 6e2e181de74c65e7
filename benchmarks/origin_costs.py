"""Would a joint table for each origin tell true word pairs from near misses better than one table does?

It learns small tables of its own on the training persons, and scores held-out persons' words in the kernel.
"""

import math
import zlib
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

import click
import numpy as np
import pyarrow as pa
from numpy.typing import NDArray
from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from benchmarks.data import data_argument
from tools.build_origins import training_persons
from translit_er.graph import Integers
from translit_er.kernel import batch, container, layout
from translit_er.kernel.layout import COST_SCALE, CostTable
from translit_er.kernel.model import shipped_model, with_sections
from translit_er.origins.file import shipped_classifier
from translit_er.origins.grams import script_names
from translit_er.origins.learn.persons import TEST_TENTH, Persons
from translit_er.origins.learn.transliteration import WordPair, word_pairs
from translit_er.training.joint import as_costs, learn_joint_table
from translit_er.training.pipeline import blank_like

Floats: TypeAlias = NDArray[np.float64]
# A method, and each trial's evidence and log P(word | Latin word).
Result: TypeAlias = tuple[str, Floats, Floats]

_ORIGINS = 10  # the largest clusters have a table each, and the others share the last
_OWN_SHARE = 0.5  # of an origin's table; the rest is the general one
_NEAR_MISSES = 5
_MOST_TRUE_PAIRS = 4000
_NO_LINK = -5.0  # just under the weakest evidence that the kernel reports
_MISSES_PASSED = 0.05  # sets the threshold for recall
_RESAMPLES = 200


@dataclass(frozen=True)
class Trials:
    """Rows of a word with its true Latin word and then its near misses, each with a bearer's name row."""

    words: list[str]
    latin: list[str]
    latin_rows: list[int]
    is_new: NDArray[np.bool_]


def _shuffled(text: str) -> int:
    return zlib.crc32(text.encode())


def _trials(learned: Sequence[WordPair], held_out: Sequence[WordPair]) -> Trials:
    """Near misses are the closest Latin words of held-out persons that nobody pairs with the word."""
    true: dict[str, set[str]] = {}
    for pair in [*learned, *held_out]:
        true.setdefault(pair.word, set()).add(pair.hub_word)
    known = {(pair.hub_word, pair.word) for pair in learned}
    bearer = {pair.hub_word: pair.hub_row for pair in held_out}
    rows = {(pair.hub_word, pair.word): pair.hub_row for pair in held_out}
    drawn = sorted(rows, key=lambda pair: (_shuffled(" ".join(pair)), pair))[:_MOST_TRUE_PAIRS]
    choices = sorted(bearer, key=lambda word: (_shuffled(word), word))
    nearness = process.cdist([latin for latin, _ in drawn], choices, scorer=Levenshtein.normalized_distance)
    trials = Trials([], [], [], np.array([pair not in known for pair in drawn]))
    for (latin, word), row in zip(drawn, nearness, strict=True):
        nearest = np.argsort(row, kind="stable")[: _NEAR_MISSES + len(true[word])]
        misses = [choices[each] for each in nearest if choices[each] not in true[word]][:_NEAR_MISSES]
        trials.words.extend([word] * (_NEAR_MISSES + 1))
        trials.latin.extend([latin, *misses])
        trials.latin_rows.extend([rows[latin, word], *(bearer[miss] for miss in misses)])
    return trials


def _table(pairs: Sequence[WordPair]) -> CostTable:
    counts = Counter((pair.hub_word, pair.word) for pair in pairs)
    return learn_joint_table({pair: 1 + math.log(count) / 2 for pair, count in counts.items()}) or CostTable()


def _blended(general: CostTable, tables: Sequence[CostTable], shares: Sequence[float]) -> CostTable:
    probabilities: dict[tuple[str, str], float] = {}
    for table, share in zip([general, *tables], [1 - sum(shares), *shares], strict=True):
        for unit, cost in table.units.items():
            probabilities[unit] = probabilities.get(unit, 0) + share * math.exp(-cost)
    return as_costs(probabilities, general.log_examples)


def _log_probabilities(words: Sequence[str], costs: dict[str, float], unknown_letter: float) -> Floats:
    """Of each word on its own, by its cheapest cutting into n-grams, as in the kernel."""
    longest, logs = max(map(len, costs)), {}
    for word in set(words):
        text, best = f" {word} ", [0.0]
        for end in range(1, len(text) + 1):
            starts = range(max(end - longest, 0), end - 1)
            longer = (best[start] + costs.get(text[start:end], math.inf) for start in starts)
            best.append(min([best[-1] + costs.get(text[end - 1], unknown_letter), *longer]))
        logs[word] = -best[-1]
    return np.array([logs[word] for word in words])


def _scored(table: CostTable, script: int, trials: Trials) -> tuple[Floats, int]:
    """Rows of the evidence, log P(Latin word) and log P(word); and the table's size in bytes."""
    section = layout.cost_table(table)
    key = container.joint_table(script_names().index("Latin"), script)
    model = with_sections(blank_like(shipped_model()), {key: section})
    links = batch.word_pairs(model, pa.array(trials.latin), pa.array(trials.words), threads=1)
    first = links.values[links.offsets[:-1]]
    evidence = np.where((first["words"] > 0).all(axis=1), first["evidence"] / COST_SCALE, _NO_LINK)
    sides = zip((trials.latin, trials.words), table.backgrounds, strict=True)
    alone = [_log_probabilities(words, costs, table.unknown_letter) for words, costs in sides]
    return np.array([evidence, *alone]), len(section)


def _mixed(logs: Floats, shares: Floats) -> Floats:
    """`logs` has a row for each table, and `shares` a row for each trial or one for all."""
    return np.asarray(np.logaddexp.reduce(logs.T + np.log(shares + 1e-12), axis=1))


def _mixture(scores: Floats, shares: Floats) -> tuple[Floats, Floats]:
    """The evidence and log P(word | Latin word) under a mixture of tables."""
    evidence, latin, other = scores.transpose(1, 0, 2)
    given_latin = _mixed(evidence + latin + other, shares) - _mixed(latin, shares)
    # Pairs that no table links stay tied, as they are under one table.
    is_linked = ((evidence.T > _NO_LINK) & (shares > 0)).any(axis=1)
    return np.where(
        is_linked, np.maximum(given_latin - _mixed(other, shares), _NO_LINK), _NO_LINK
    ), given_latin


def _is_recalled(evidence: Floats) -> NDArray[np.bool_]:
    return np.asarray(evidence[:, 0] > np.quantile(evidence[:, 1:], 1 - _MISSES_PASSED))


def _measures(evidence: Floats) -> Floats:
    """How often the true word is first, the area under the ROC curve, and the recall."""
    true, misses = evidence[:, 0], np.sort(evidence[:, 1:], axis=None)
    area = (np.searchsorted(misses, true) + np.searchsorted(misses, true, "right")).mean() / 2 / len(misses)
    first = (true > evidence[:, 1:].max(axis=1)).mean()
    return np.array([first, area, _is_recalled(evidence).mean()])


def _print_results(results: Sequence[Result], is_new: NDArray[np.bool_], cluster: Integers) -> None:
    """An error is the standard error of the difference from the first method."""
    evidences = [evidence.reshape(len(is_new), -1) for _, evidence, _ in results]
    samples = np.random.default_rng(0).integers(len(is_new), size=(_RESAMPLES, len(is_new)))
    resampled = np.array([[_measures(evidence[rows]) for rows in samples] for evidence in evidences])
    print(f"{'':30}log P(b | a)  {'first':14}{'ROC area':14}{'recall':14}of new pairs")
    for (method, _, likelihood), evidence, each in zip(results, evidences, resampled, strict=True):
        figures = zip(_measures(evidence), (each - resampled[0]).std(axis=0), strict=True)
        cells = "".join(f"  {value:.3f} ±{error:.3f}" for value, error in figures)
        true_likelihood = likelihood[:: _NEAR_MISSES + 1].mean()
        print(f"{method:32}{true_likelihood:10.2f}{cells}{_is_recalled(evidence)[is_new].mean():7.3f}")

    largest = np.argsort(-np.bincount(cluster), kind="stable")[:_ORIGINS]
    print(
        f"{'recall by origin':32}"
        + "".join(f"{shipped_classifier().clusters[each].label:>9}" for each in largest)
    )
    print(f"{'pairs':32}" + "".join(f"{(cluster == each).sum():9}" for each in largest))
    for (method, _, _), evidence in zip(results, evidences, strict=True):
        print(
            f"{method:32}"
            + "".join(f"{_is_recalled(evidence)[cluster == each].mean():9.3f}" for each in largest)
        )


def _likeliest_clusters(folded: pa.Array) -> Integers:
    return np.asarray(shipped_classifier().classify(folded)[0].argmax(axis=1))


def _chances(folded: pa.Array, origin_of_cluster: Integers) -> Floats:
    return shipped_classifier().classify(folded)[0] @ np.eye(_ORIGINS)[origin_of_cluster]


def _methods(persons: Persons, learned: Sequence[WordPair], trials: Trials, script: int) -> Iterator[Result]:
    cluster = _likeliest_clusters(persons.folded.take([pair.hub_row for pair in learned]))
    sizes = np.bincount(cluster, minlength=len(shipped_classifier().clusters))
    origin_of_cluster = np.minimum(np.argsort(np.argsort(-sizes, kind="stable")), _ORIGINS - 1)
    origin = origin_of_cluster[cluster]
    shares = np.bincount(origin) / len(origin)

    general = _table(learned)
    scores, size = _scored(general, script, trials)
    yield f"general, {size // 1000} kB", scores[0], scores[0] + scores[2]

    # The control has the same number and sizes of tables, so it shows what averaging alone gains.
    control = np.random.default_rng(0).permutation(origin)
    for kind, parts in (("origins", origin), ("random parts", control)):
        own = [
            _table([learned[row] for row in np.flatnonzero(parts == each).tolist()])
            for each in range(_ORIGINS)
        ]
        scored = [_scored(_blended(general, [table], [_OWN_SHARE]), script, trials) for table in own]
        scores, size = np.array([each for each, _ in scored]), sum(size for _, size in scored)
        yield f"{kind}, mixed, {size // 1000} kB", *_mixture(scores, shares)
        merged, size = _scored(_blended(general, own, (_OWN_SHARE * shares).tolist()), script, trials)
        yield f"{kind}, in one, {size // 1000} kB", merged[0], merged[0] + merged[2]
        if parts is control:
            break
        for by, texts in (("word", pa.array(trials.latin)), ("name", persons.folded.take(trials.latin_rows))):
            chances = _chances(texts, origin_of_cluster)
            yield f"chosen by the Latin {by}", *_mixture(scores, np.eye(_ORIGINS)[chances.argmax(axis=1)])
            yield f"weighted by the Latin {by}", *_mixture(scores, chances)


@click.command(help=__doc__)
@data_argument
@click.argument("scripts", nargs=-1, required=True, type=click.Choice(shipped_model().scripts))
def main(data: Path, scripts: tuple[str, ...]) -> None:
    persons = training_persons(data)
    is_held_out = (persons.tenth == TEST_TENTH)[persons.person]
    pairs = list(word_pairs(persons, least_evidence=-math.inf))
    for name in scripts:
        script = script_names().index(name)
        learned = [pair for pair in pairs if pair.script == script and not is_held_out[pair.hub_row]]
        trials = _trials(
            learned, [pair for pair in pairs if pair.script == script and is_held_out[pair.hub_row]]
        )
        print(f"\n{name}: {len(learned):,} pairs learned, {len(trials.is_new):,} held out")
        cluster = _likeliest_clusters(persons.folded.take(trials.latin_rows[:: _NEAR_MISSES + 1]))
        _print_results(list(_methods(persons, learned, trials, script)), trials.is_new, cluster)


if __name__ == "__main__":
    main()
