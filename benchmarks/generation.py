"""Generation beside Phonetisaurus, from Latin, with both trained on words/LANGUAGE.train alone.

Each is timed as a whole process that loads its model and gives three spellings of each test word.
"""

import platform
import resource
import subprocess
import sys
import tempfile
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from importlib import import_module
from pathlib import Path

import click

from benchmarks.data import data_argument
from tools.build_generator import listed_words, rows_of
from translit_er.generate.generator import generator_of
from translit_er.generate.learn.pipeline import learn_language

LANGUAGES = ["ar", "he", "ja", "ko", "ru"]


def same_text(a: str, b: str) -> bool:
    return unicodedata.normalize("NFC", a.lower()) == unicodedata.normalize("NFC", b.lower())


def accuracy(truth: Sequence[Sequence[str]], found: Mapping[str, Sequence[str]], top: int) -> float:
    """The share of the pairs whose second word is among the first spellings of their first."""
    hits = sum(any(same_text(word, text) for text in found.get(source, [])[:top]) for source, word in truth)
    return hits / len(truth)


def _grouped(rows: Iterable[Sequence[str]]) -> dict[str, list[str]]:
    found = defaultdict(list)
    for word, spelling in rows:
        found[word].append(spelling)
    return found


def _timed(command: Sequence[str | Path], environment: Mapping[str, str] | None = None) -> tuple[str, float]:
    """Its output, and its seconds of CPU time."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = subprocess.run(command, env=environment, check=True, capture_output=True).stdout
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return output.decode(), after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def _ours(train: Path, test: Path, code: str, folder: Path) -> tuple[dict[str, list[str]], float]:
    model, result = folder / f"{code}.model", folder / f"{code}.csv"
    if not model.exists():
        generator_of({code: learn_language([], listed_words(train))}).save(model)
    options: list[str | Path] = ["--name", "latin", "--to", code, "-n", "3", "--model", model, "-o", result]
    _, seconds = _timed([sys.executable, "-m", "translit_er", "transliterate", test, *options])
    return _grouped(rows_of(result, "latin", "spelling")), seconds


def _phonetisaurus(train: Path, test: Path, code: str, folder: Path) -> tuple[dict[str, list[str]], float]:
    """Its decoder is called directly, with the settings of its own wrapper."""
    peer, model, words = import_module("phonetisaurus"), folder / f"{code}.fst", folder / f"{code}.txt"
    if not model.exists():
        peer.train({latin: [list(word)] for latin, word in rows_of(train, "latin", "word")}, model)
    words.write_text("".join(f"{latin}\n" for (latin,) in rows_of(test, "latin")), encoding="utf-8")
    options = [f"--model={model}", f"--wordlist={words}", "--nbest=3", "--beam=10000", "--thresh=99.0"]
    output, seconds = _timed(["phonetisaurus-g2pfst", *options], peer.guess_environment(platform.machine()))
    lines = (line.split("\t") for line in output.split("\n") if line)
    return _grouped((word, letters.replace(" ", "")) for word, _, letters in lines), seconds


@click.command(help=__doc__)
@data_argument
@click.option("--language", "codes", multiple=True, default=LANGUAGES, show_default=True)
@click.option("--split", type=click.Choice(["dev", "test"]), default="test", show_default=True)
@click.option("--peer/--no-peer", default=True, help="Phonetisaurus takes minutes to train on a language.")
@click.option(
    "--models", type=click.Path(path_type=Path), help="A folder that keeps the models between runs."
)
def main(data: Path, codes: tuple[str, ...], split: str, peer: bool, models: Path | None) -> None:
    systems = {"translit_er": _ours} | ({"Phonetisaurus": _phonetisaurus} if peer else {})
    print("| Language | System | Top 1 | Top 3 | CPU seconds | Times ours |\n|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        (folder := models or Path(scratch)).mkdir(exist_ok=True)
        for code in codes:
            train, test = (data / "words" / f"{code}.{each}.csv.gz" for each in ("train", split))
            truth, times = list(rows_of(test, "latin", "word")), []
            for system, run in systems.items():
                found, seconds = run(train, test, code, folder.resolve())
                times.append(seconds)
                figures = f"{accuracy(truth, found, 1):.3f} | {accuracy(truth, found, 3):.3f}"
                print(
                    f"| {code} | {system} | {figures} | {seconds:.1f} | {seconds / times[0]:.1f} |",
                    flush=True,
                )


if __name__ == "__main__":
    main()
