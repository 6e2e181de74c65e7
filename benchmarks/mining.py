"""Precision of each hundred of the 500 best mined pairs, beside those of romanised Levenshtein.

The judgments are model-labelled. They are kept as hashes of the folded pairs.
"""

import hashlib
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

import click
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from anyascii import anyascii
from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import cdist

import translit_er as te
from benchmarks.data import data_argument
from translit_er.io.read import read_table
from translit_er.kernel import batch
from translit_er.kernel.model import shipped_model
from translit_er.mining.bootstrap import Found, one_to_one
from translit_er.mining.candidates import find_candidates

JUDGMENTS = Path(__file__).with_name("mining_judgments.txt")
SEEDS = 14
TOP = 500
Pair = tuple[str, str]


def bitext(data: Path, language: str) -> pa.Table:
    files = (read_table(data / "bitext" / f"{name}.csv.gz") for name in ("ntrex", "pud"))
    return pa.concat_tables(table.select(["en", language]) for table in files)


def documents(data: Path, language: str) -> pa.Table:
    """NTREX's news stories, without the alignment of their sentences."""
    table = read_table(data / "bitext" / "ntrex.csv.gz")
    stories = table.group_by("doc_id", use_threads=False).aggregate([("en", "list"), (language, "list")])
    return pa.table({each: pc.binary_join(stories[f"{each}_list"], " ") for each in ("en", language)})


def seeds(data: Path, language: str) -> pa.Table:
    """The commonest word pairs of the training list."""
    words = read_table(data / "words" / f"{language}.train.csv.gz")
    words = words.set_column(2, "count", words["count"].cast(pa.int64()))
    return words.sort_by([("count", "descending"), ("latin", "ascending")]).select(["latin", "word"])[:SEEDS]


def mined(text: pa.Table, taught: pa.Table) -> list[Pair]:
    pairs = te.mine(text, taught)
    sides = (batch.fold(shipped_model(), side.combine_chunks()).as_texts() for side in pairs.columns[:2])
    return list(zip(*(side.to_pylist() for side in sides), strict=True))


def by_levenshtein(text: pa.Table, taught: pa.Table) -> list[Pair]:
    """The same candidates and the same one-to-one rules. Of equal scores, the longer pair comes first."""
    model = shipped_model()
    scripts = (int(batch.script(model, side.combine_chunks()).values[0]) for side in taught.columns)
    left, right = (
        find_candidates(side.to_pylist(), script, model)
        for side, script in zip(text.columns, scripts, strict=True)
    )
    found = set()
    for lefts, rights in zip(left.passages, right.passages, strict=True):
        if not lefts or not rights:
            continue
        romanised = [anyascii(right.written[word]).lower() for word in rights]
        scores = cdist(lefts, romanised, scorer=Levenshtein.normalized_similarity)
        for row, column in enumerate(scores.argmax(axis=1)):
            if scores[:, column].argmax() == row:
                score = float(scores[row, column]) + len(lefts[row]) * 1e-5
                found.add(Found(lefts[row], rights[column], score, 1))
    return [(pair.left, pair.right) for pair in one_to_one(found)]


def fingerprint(pair: Pair) -> str:
    return hashlib.sha256("\t".join(pair).encode()).hexdigest()[:8]


def read_judgments() -> dict[str, str]:
    lines = (line.split() for line in JUDGMENTS.read_text(encoding="ascii").splitlines())
    return {each: line[0] for line in lines if line and line[0] != "#" for each in line[1:]}


def rankings(data: Path) -> Iterator[tuple[str, Sequence[Pair], float]]:
    for language in ("ar", "ru"):
        taught = seeds(data, language)
        for unit, text in ("sentences", bitext(data, language)), ("documents", documents(data, language)):
            for method in (mined, by_levenshtein):
                start = time.process_time()
                pairs = method(text, taught)
                yield f"{language} {unit} {method.__name__}", pairs, time.process_time() - start


@click.command(help=__doc__)
@data_argument
@click.option("--unjudged", is_flag=True, help="List the pairs that have no judgment, and their hashes.")
def main(data: Path, unjudged: bool) -> None:
    judgments, lacking = read_judgments(), set()
    for label, pairs, seconds in rankings(data):
        verdicts = np.array([judgments.get(fingerprint(pair), "unjudged") for pair in pairs[:TOP]])
        lacking |= {pair for pair in pairs[:TOP] if fingerprint(pair) not in judgments}
        hundreds = [
            (verdicts[start : start + 100] == "right").mean() for start in range(0, len(verdicts), 100)
        ]
        counts = ", ".join(f"{count} {verdict}" for verdict, count in sorted(Counter(verdicts).items()))
        print(
            f"{label:28}",
            *(f"{each:.2f}" for each in hundreds),
            f" {counts}; {len(pairs)} in {seconds:.1f} s",
        )
    for pair in sorted(lacking) if unjudged else []:
        print(fingerprint(pair), *pair)


if __name__ == "__main__":
    main()
