"""Huang's Table 6: whole names from Chinese to Latin, with a general model, cluster models and phrases.

It tests on the tenth of the training persons that the origin classifier has not seen, and learns from
the others' names and Unihan's readings. The word lists are left out, since they hold those persons' words.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import click
import numpy as np
from rapidfuzz.distance import Levenshtein

from benchmarks.data import data_argument
from benchmarks.generation import same_text
from tools.build_generator import chinese_examples, name_pairs
from tools.build_origins import training_persons
from translit_er.generate.alphabet import Unknown
from translit_er.generate.language import LATIN, Language
from translit_er.generate.learn.pairs import NamePair
from translit_er.generate.learn.pipeline import SYLLABIC, Recipe, learn_language
from translit_er.generate.origins import classified
from translit_er.generate.speller import Weights
from translit_er.generate.text import folded
from translit_er.generate.writer import Writer
from translit_er.origins.learn.persons import TEST_TENTH

# As in the paper: units without context, and the letter model in full.
WITHOUT_CONTEXT = Recipe(*(orders._replace(joint=1) for orders in SYLLABIC))
PAPERS_WEIGHTS = Weights(letters=1, letter_credit=0.5, origin_share=0.9)


def split(data: Path) -> tuple[list[NamePair], list[NamePair]]:
    persons, pairs = training_persons(data), sorted(set(name_pairs(data)["zh"]))
    held_out = set(persons.only(persons.tenth == TEST_TENTH).folded.to_pylist())
    is_test = [name in held_out for name in folded([pair.latin for pair in pairs]).to_pylist()]
    train = [pair for pair, test in zip(pairs, is_test, strict=True) if not test]
    return train, [pair for pair, test in zip(pairs, is_test, strict=True) if test]


def variants(language: Language) -> Iterator[tuple[str, Language]]:
    """All of them split an unspaced name by its origin."""
    plain = {name: replace(origin, phrases={}) for name, origin in language.origins.items()}
    yield "General", replace(language, origins={}, known_words=[])
    yield "Clusters", replace(language, origins=plain, known_words=[])
    yield "Clusters, phrases", replace(language, known_words=[])
    yield "Clusters, phrases, known words", language


def measure(writer: Writer, test: list[NamePair]) -> str:
    by_origin = defaultdict(list)
    for pair, origin in zip(test, classified([pair.native for pair in test], writer), strict=True):
        by_origin[origin].append(pair)
    rows = []
    for origin, pairs in by_origin.items():
        spelled = writer.write([pair.native for pair in pairs], origin, 5, None, Unknown())
        for pair, ranked in zip(pairs, spelled, strict=True):
            hits = [same_text(pair.latin, text) for text, _ in ranked]
            errors = Levenshtein.distance(pair.latin.lower(), ranked[0][0].lower())
            rows.append((hits[0], any(hits), errors, len(pair.latin)))
    first, among_five, errors, letters = np.mean(rows, axis=0)
    return f"{100 * first:.1f} | {100 * among_five:.1f} | {100 * errors / letters:.1f}"


@click.command(help=__doc__)
@data_argument
@click.option("--unicode", "unicode_data", type=click.Path(exists=True, path_type=Path), required=True)
def main(data: Path, unicode_data: Path) -> None:
    train, test = split(data)
    examples = chinese_examples(train, [], unicode_data)
    print(f"{len(train):,} pairs to learn from, {len(test):,} to test\n")
    print("| Units | Model | Top 1, % | Top 5, % | CER, % |\n|---|---|---|---|---|")
    for units, recipe, weights in [
        ("Without context", WITHOUT_CONTEXT, PAPERS_WEIGHTS),
        ("In context", SYLLABIC, None),
    ]:
        for model, language in variants(learn_language(*examples, recipe)):
            print(f"| {units} | {model} | {measure(Writer(language, LATIN, weights), test)} |", flush=True)


if __name__ == "__main__":
    main()
