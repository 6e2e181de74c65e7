"""Builds the shipped model from the training data and Unicode's tables. `make model` runs it."""

import logging
from pathlib import Path

import click
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from translit_er.kernel import batch
from translit_er.kernel.model import SHIPPED_MODEL, Model
from translit_er.learn import unicode
from translit_er.learn.combiner import plain_combiner
from translit_er.learn.examples import WORD_LIST, Examples, read_names, read_word_list
from translit_er.learn.folding import Folder
from translit_er.learn.pipeline import blank_model, learn_model

# The data has a few names in other scripts, too few to learn them well.
SCRIPTS = [
    *("Latin", "Cyrillic", "Greek", "Arabic", "Hebrew", "Armenian", "Georgian"),
    *("Devanagari", "Bengali", "Tamil", "Thai", "Katakana", "Hangul", "Han"),
]
READING_WEIGHTS = {"kMandarin": 1.0, "kHangul": 0.6, "kJapaneseKun": 0.3, "kJapaneseOn": 0.3}
MOST_READINGS = 3


def read_csv(path: Path, *columns: str) -> list[pa.Array]:
    options = pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(columns, pa.large_string()))
    table = pyarrow.csv.read_csv(path, convert_options=options)
    return [table[column].combine_chunks() for column in columns]


def persons_and_names(data: Path) -> tuple[pa.Array, pa.Array]:
    parts = [read_csv(data / "train" / f"{file}.csv.gz", "person", "name") for file in ("names", "aliases")]
    latin, other = read_csv(data / "train" / "pairs.csv.gz", "latin", "name")
    persons, names = zip(*parts, (latin, latin), (latin, other), strict=True)
    return pa.concat_arrays(persons), pa.concat_arrays(names)


def listed_words(data: Path) -> pa.Table:
    files = [read_csv(path, "latin", "word", "count") for path in sorted(data.glob("words/*.train.csv.gz"))]
    latin, word, count = (pa.concat_arrays(column) for column in zip(*files, strict=True))
    return pa.table([latin, word, count.cast(pa.int64()), pa.repeat(1.0, len(word))], schema=WORD_LIST)


def han_readings(folder: Path, names: pa.Array) -> pa.Table:
    """Unihan's readings of the characters that are in common use or in the names."""
    fields = unicode.unihan(folder, "Unihan_Readings.txt")
    standards = unicode.unihan(folder, "Unihan_OtherMappings.txt")
    wanted = {*"".join(names.to_pylist())}.union(*(standards[each] for each in ("kGB0", "kJis0", "kKSC0")))
    rows = [
        {"a": reading.partition(":")[0], "b": han, "bearers": 0, "weight": weight}
        for field, weight in READING_WEIGHTS.items()
        for han, readings in fields[field].items()
        for reading in readings[:MOST_READINGS]
        if han in wanted
    ]
    return pa.Table.from_pylist(rows, WORD_LIST)


def read_examples(data: Path, unicode_data: Path, blank: Model, scripts: list[int]) -> Examples:
    persons, names = persons_and_names(data)
    wanted = pc.is_in(batch.script(blank, names).as_numbers(), pa.array(scripts, pa.uint8()))
    words = pa.concat_tables([listed_words(data), han_readings(unicode_data, names)])
    # The other files may give one of these persons a second id.
    (sure_ids,) = read_csv(data / "train" / "names.csv.gz", "person")
    named = read_names(blank, persons.filter(wanted), names.filter(wanted), sure_ids)
    return Examples(named, read_word_list(blank, words))


@click.command(help=__doc__)
@click.argument("data", type=click.Path(exists=True, path_type=Path))
@click.option("--unicode", "unicode_data", type=click.Path(exists=True, path_type=Path), required=True)
@click.option("-o", "--output", type=click.Path(path_type=Path), default=SHIPPED_MODEL)
@click.option("--seed", default=0)
def main(data: Path, unicode_data: Path, output: Path, seed: int) -> None:
    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(message)s", datefmt="%X")
    folder = Folder(unicode_data)
    blank = blank_model(folder.section(), folder.scripts, plain_combiner())
    examples = read_examples(data, unicode_data, blank, [folder.scripts.index(script) for script in SCRIPTS])
    learn_model(examples, blank, seed, logging.info).save(output)


if __name__ == "__main__":
    main()
