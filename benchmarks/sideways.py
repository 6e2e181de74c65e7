"""Arabic names from Latin to Hebrew: top-2 accuracy of a base model, with a lexicon, and adapted.

The Latin list is the words of the persons of Arab countries in train/names, less the test words. The
Hebrew list is the given names of Israel's Muslims, Druze and Arab Christians. No pairing is seen.
The test is the pairs of words/he whose Latin word is mostly borne by persons of those countries.
"""

import warnings
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import click

import translit_er as te
from benchmarks.data import data_argument
from benchmarks.generation import accuracy
from tools.build_generator import listed_words, rows_of
from translit_er.generate.generator import Generator, contents_of, generator_of
from translit_er.generate.language import OriginModel
from translit_er.generate.learn.pipeline import learn_language
from translit_er.generate.learn.sideways import Trial, adapt_to_lists
from translit_er.generate.origins import classified, clusters_by_country
from translit_er.generate.text import LATIN_SCRIPT, parts_of, scripts_of

ARAB_COUNTRIES = {
    *[
        "AE",
        "BH",
        "DZ",
        "EG",
        "IQ",
        "JO",
        "KW",
        "LB",
        "LY",
        "MA",
        "OM",
        "PS",
        "QA",
        "SA",
        "SD",
        "SY",
        "TN",
        "YE",
    ]
}
ARAB_SECTORS = {"Muslim", "Druze", "Christian-Arab"}


def arabic_words(data: Path) -> list[str]:
    """A person without a country counts as of an Arab one if the name's origin cluster has such a country."""
    clusters = {cluster for country, cluster in clusters_by_country().items() if country in ARAB_COUNTRIES}
    rows = [*rows_of(data / "train" / "names.csv.gz", "name", "country")]
    rows += [(name, "") for (name,) in rows_of(data / "train" / "pairs.csv.gz", "latin")]
    scripts = scripts_of([name for name, _ in rows])
    countries = {
        name: country
        for (name, country), script in zip(reversed(rows), reversed(scripts), strict=True)
        if script == LATIN_SCRIPT
    }
    lead: Counter[str] = Counter()
    for (name, country), origin in zip(countries.items(), classified(list(countries)), strict=True):
        is_arab = bool(ARAB_COUNTRIES.intersection(country.split("|"))) if country else origin in clusters
        for word in parts_of(name.lower()).words:
            lead[word] += 1 if is_arab else -1
    return sorted(word for word, count in lead.items() if count > 0)


def hebrew_names(data: Path) -> list[str]:
    rows = rows_of(data / "monolingual" / "hebrew_given_names.csv.gz", "name", "sector")
    return sorted({name for name, sector in rows if sector in ARAB_SECTORS})


def base_models(data: Path, arabic: set[str]) -> Iterator[tuple[str, Generator]]:
    """The paper's base model is made for English names. The product's has seen all origins."""
    words = listed_words(data / "words" / "he.train.csv.gz")
    origins, english = classified([word.latin for word in words]), clusters_by_country()["GB"]
    chosen = [word for word, origin in zip(words, origins, strict=True) if origin == english]
    yield (
        "English names",
        generator_of({"he": learn_language([], [word for word in chosen if word.latin not in arabic])}),
    )
    yield "All of `he.train`", generator_of({"he": learn_language([], words)})


def without_transitions(adapted: Generator) -> Generator:
    language = contents_of(adapted).language("he")
    letters_only = {name: OriginModel(letters=origin.letters) for name, origin in language.origins.items()}
    return generator_of({"he": replace(language, origins=letters_only)})


def top_two(
    test: list[tuple[str, ...]], listed: set[str], model: Generator, lexicon: list[str] | None
) -> str:
    """For the pairs whose Hebrew word is on the list, and for all."""
    words = [latin for latin, _ in test]
    spelled = te.transliterate(words, "he", n=2, lexicon=lexicon, model=model).to_pylist()
    found = {word: [each["text"] for each in ranked] for word, ranked in zip(words, spelled, strict=True)}
    on_list = [pair for pair in test if pair[1] in listed]
    return f"{100 * accuracy(on_list, found, 2):.1f} | {100 * accuracy(test, found, 2):.1f}"


@click.command(help=__doc__)
@data_argument
@click.option("--split", type=click.Choice(["dev", "test"]), default="test", show_default=True)
def main(data: Path, split: str) -> None:
    warnings.simplefilter("ignore", te.UnknownCharacterWarning)
    arabic, hebrew = set(arabic_words(data)), hebrew_names(data)
    test = [
        row for row in rows_of(data / "words" / f"he.{split}.csv.gz", "latin", "word") if row[0] in arabic
    ]
    latin, listed = sorted(arabic - {word for word, _ in test}), set(hebrew)
    print(f"Lists of {len(latin):,} and {len(hebrew):,} words.", end=" ")
    print(f"{len(test)} test pairs, {sum(word in listed for _, word in test)} of them on the Hebrew list.\n")
    print("| Base | Step | On the list, % | All, % |\n|---|---|---|---|")
    for name, base in base_models(data, arabic):
        trials: list[Trial] = []
        adapted = adapt_to_lists(latin, hebrew, "he", None, base, trials.append)
        kept = f"{sum(trial.is_kept for trial in trials)} of {len(trials)} transitions kept"
        for step, model, lexicon in [
            ("Base", base, None),
            ("Lexicon", base, hebrew),
            ("Letter model alone", without_transitions(adapted), None),
            (f"Adapted: {kept}", adapted, None),
            ("Adapted, lexicon", adapted, hebrew),
        ]:
            print(f"| {name} | {step} | {top_two(test, listed, model, lexicon)} |", flush=True)


if __name__ == "__main__":
    main()
