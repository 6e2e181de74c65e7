"""Word accuracy, NED and mean F-score of the MDL models' predictions, from 400 and 1,500 word pairs."""

import time
from collections.abc import Iterator, Mapping, Sequence
from math import log
from pathlib import Path

import click
import numpy as np
from rapidfuzz.distance import Levenshtein

import translit_er as te
from benchmarks.data import data_argument
from translit_er.io.read import read_table
from translit_er.kernel import batch
from translit_er.kernel.lattice import LONGEST_WORD
from translit_er.kernel.model import shipped_model
from translit_er.training import joint, mdl
from translit_er.training.mdl import Unit
from translit_er.training.prediction import Predictor

LANGUAGES = ["ru", "ar", "he", "ja", "ko", "zh"]
SIZES = [400, 1500]
SAMPLES = 3
TEST_PAIRS = 2000


def word_pairs(path: Path) -> list[Unit]:
    """Folded, as the models see them."""
    table = read_table(path)
    sides = (batch.fold(shipped_model(), table[side].combine_chunks()) for side in ("latin", "word"))
    pairs = set(zip(*(side.as_texts().to_pylist() for side in sides), strict=True))
    return sorted(
        pair
        for pair in pairs
        if all(0 < len(word) <= LONGEST_WORD and not {*word} & {*" ,-"} for word in pair)
    )


def sample(pairs: Sequence[Unit], size: int, seed: int) -> list[Unit]:
    return [pairs[row] for row in np.random.default_rng(seed).permutation(len(pairs))[:size]]


def models(pairs: Sequence[Unit]) -> Iterator[tuple[str, Mapping[Unit, float]]]:
    small, large = mdl.learn_codebooks(pairs)
    for label, chances in ("1x1", small.probabilities()), ("2x2", large.probabilities(small)):
        yield label, {unit: -log(chance) for unit, chance in chances.items()}
    table = joint.learn_joint_table(dict.fromkeys(pairs, 1.0))
    assert table
    yield "em", table.units


def measure(costs: Mapping[Unit, float], tests: Sequence[Unit]) -> list[float]:
    """The paper's equations 2 to 5, and the share of refused words, which count as empty answers."""
    predictor, answers, refused = Predictor(costs), [], 0
    for source, _ in tests:
        try:
            answers.append(predictor.predict(source))
        except te.InputError:
            answers.append("")
            refused += 1
    wanted = [target for _, target in tests]
    edits = np.array(list(map(Levenshtein.distance, wanted, answers)))
    lengths = np.array([list(map(len, words)) for words in (wanted, answers)])
    f_scores = 1 - edits / lengths.sum(axis=0)
    return [(edits == 0).mean(), edits.sum() / lengths[0].sum(), f_scores.mean(), refused / len(tests)]


@click.command(help=__doc__)
@data_argument
def main(data: Path) -> None:
    results: dict[tuple[int, str], dict[str, list[list[float]]]] = {}
    for language in LANGUAGES:
        taught = word_pairs(data / "words" / f"{language}.train.csv.gz")
        tests = sample(word_pairs(data / "words" / f"{language}.test.csv.gz"), TEST_PAIRS, 0)
        for size in SIZES:
            for seed in range(SAMPLES):
                for label, costs in models(sample(taught, size, seed)):
                    runs = results.setdefault((size, label), {})
                    runs.setdefault(f"to {language}", []).append(measure(costs, tests))
                    backwards = {(b, a): cost for (a, b), cost in costs.items()}
                    runs.setdefault(f"from {language}", []).append(
                        measure(backwards, [(b, a) for a, b in tests])
                    )
    print("pairs model direction  accuracy    NED  mean F  refused")
    for (size, label), runs in results.items():
        means = {direction: np.mean(each, axis=0) for direction, each in runs.items()}
        for direction, figures in (means | {"mean": np.mean(list(means.values()), axis=0)}).items():
            print(f"{size:5} {label:5} {direction:10}", *(f"{figure:8.3f}" for figure in figures))
    pairs, start = sample(word_pairs(data / "words" / "ru.train.csv.gz"), SIZES[-1], 0), time.process_time()
    mdl.learn_codebooks(pairs)
    print(f"both models of {len(pairs):,} Russian pairs: {time.process_time() - start:.2f} s of CPU")


if __name__ == "__main__":
    main()
