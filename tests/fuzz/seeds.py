"""Writes the fuzzers' models, first inputs and dictionary into a folder."""

import csv
import sys
from collections.abc import Iterable, Iterator
from itertools import cycle, pairwise
from pathlib import Path
from random import Random

from tests.compare.test_fields import DIFFERENT, PLACEHOLDERS, SAME
from tests.kernel import small_model
from tests.kernel.random_models import (
    CYRILLIC,
    LATIN,
    NETWORKS,
    distance_table,
    joint_table,
    random_layers,
    random_model,
    random_pair,
)
from tests.kernel.support import LONGEST, NAMES, NO_LETTERS
from translit_er.kernel import container, layout
from translit_er.kernel.layout import CostTable
from translit_er.kernel.model import SHIPPED_MODEL, shipped_model

ROOT = Path(__file__).parents[2]
NAMES_SECTION = (b"NAME", 0)
ROOM_FOR_NAMES = 256
SCRIPTS = LATIN, CYRILLIC

# Pairs that reach the rules about titles, generations, case endings, slips, short forms and middle names.
STRUCTURED = [
    ("Dr. John Smith, Jr.", "Smith, John III"),
    ("Sheikh Ahmad al-Hasan PhD", "Ahmed Alhasan"),
    ("Владимира Путина", "Vladimir Putin (Владимир Путин)"),
    ("Иван Петрович Сидоров", "Ivan Pavlovich Sidorov"),
    ("George W. Bush", "George H. Bush"),
    ("John L. Smith", "जॉन एल स्मिथ"),
    ("Henry 8 Tudor", "Henry V 7"),
    ("Alexander Ivanov", "Alexnader Ivannov"),
    ("Maria 'Mia' Gаrcia", "Mario Garci\u0301a"),
    ("Smith, John", "Smith John"),
    ("Thos. O'Donnell", "Tom ODonnell"),
    ("Alexandra Papadimitrio", "Alexander Papadimitriou"),
    ("Mohammed", "Muhammad"),
    ("Zhang Jianping", "Zhang Jianming"),
    ("김영호", "김용호"),
    ("黒沢明", "黑泽明"),
    ("沢田", "泽天"),
    ("王伟", "王薇"),
    ("黒沢明", "Akira Kurosawa"),
    ("𠮷田 茂", "吉田茂先生"),
    # Their code points differ only above the low 16 bits.
    ("\U00010445\U00010430\U0001043d", "\u0445\u0430\u043d"),
]
BROKEN_UTF8 = [
    b"\xc0\xaf",
    b"\xe0\x9f\xbf",
    b"\xed\xa0\x80",
    b"\xf0\x8f\xbf\xbf",
    b"\xf4\x90\x80\x80",
    b"\xf0\x9f",
]


def real_pairs() -> list[tuple[str, str]]:
    with (ROOT / "examples/public_figures.csv").open(encoding="utf-8") as file:
        figures = [row["name"] for row in csv.DictReader(file)]
    fields = [pair for kinds in (SAME, DIFFERENT) for pairs in kinds.values() for pair in pairs]
    return [*pairwise(NAMES + figures), *STRUCTURED, *fields, *pairwise(PLACEHOLDERS)]


def texts() -> list[bytes]:
    names = {name for pair in real_pairs() for name in pair} | {*NO_LETTERS, *LONGEST.values()}
    return [name.encode() for name in sorted(names)] + [b"Anna" + each for each in BROKEN_UTF8]


def scored_pairs() -> Iterator[bytes]:
    random = Random(0)
    long_pairs = [(name[:130], name[1:140]) for name in LONGEST.values()]
    for a, b in real_pairs() + long_pairs:
        yield f"0\n{a}\n{b}".encode()
    for model in (1, 2) * 30:
        yield "\n".join([str(model), *random_pair(random)]).encode()


def varied_joint_table(random: Random) -> CostTable:
    """The kernel has other loops for longer n-grams, and for costs that outgrow 16 bits."""
    table, scale = joint_table(random, SCRIPTS), random.choice([1, 1, 3, 8])
    table.units["shchaka"[: random.randint(3, 7)], "щака"[: random.randint(2, 4)]] = 2
    for costs in table.units, *table.backgrounds:
        costs.update({gram: scale * cost for gram, cost in costs.items()})
    return table


def crowded_distance_table(random: Random) -> CostTable:
    """A run of one letter can fit more of its units than the quick distance has room for."""
    table, sizes = distance_table(random, SCRIPTS), range(1, random.choice([2, 3, 7]))
    table.units |= {("a" * left, "а" * right): 0.25 for left in sizes for right in sizes}
    return table


def models() -> Iterator[bytes]:
    """Each section comes last in some, where a read past its end leaves the file."""
    random = Random(0)
    pairs = [*zip(small_model.LEFT, small_model.RIGHT, strict=True), ("a" * 50, "а" * 50)]
    for key, pair in zip(small_model.READ * 3, cycle(pairs)):
        ending = random.randrange(12)
        lines = [*pair, "kami shchaka" + "ma" * ending, "ками щака" + "ма" * ending]
        sections = small_model.sound_sections() | {
            container.joint_table(*SCRIPTS): layout.cost_table(varied_joint_table(random)),
            container.distance_table(*SCRIPTS): layout.cost_table(crowded_distance_table(random)),
            **{network: layout.combiner(random_layers(random, network)) for network in NETWORKS},
            NAMES_SECTION: "\n".join(lines).encode().ljust(ROOM_FOR_NAMES),
        }
        yield small_model.with_last(key, sections[key], sections)


def tables() -> Iterator[bytes]:
    random = Random(0)
    names = ["Tom Berg", "Tom Berg Jr.", "Tom Berg Sr.", "T. Berg", "Том Берг", "Unknown", ""]
    values = [
        *(
            "",
            "1950",
            "1950-01-02",
            "02/01/1950",
            "2 января 1950 г.",
            "1950年1月2日",
            "19500102",
            "9999-12-31",
        ),
        *("1950-01-02T23:30:00.50-05:30", "circa 1950 to 1952", "dd/mm/195x", "--01-02; 2 Jan", "bef. 1950s"),
        *("01.02.1950 or 1951/52", "-1.95e+3", "#REF!", "ﬃ\u0301\u0323 ١٩", "999-99-9999"),
    ]
    for choice in range(120):
        rows = (
            f"{random.choice(names)}\n{random.choice(values)}\n" for _ in range(random.choice([1, 4, 40]))
        )
        yield ("-" * (choice % 4 if choice < 60 else choice * 2) + "\n" + "".join(rows)).encode()


def dictionary() -> str:
    """Listed words, case endings and letters that are folded in their own ways, as libFuzzer reads them."""
    lists = [
        (SHIPPED_MODEL.parent / name).read_text("utf-8") for name in ("name_parts.txt", "letter_forms.txt")
    ]
    lines = [line for text in lists for line in text.splitlines() if not line.startswith("#")]
    words = {f" {word} " for line in lines for word in line.split()} | {
        *"\u0301\u0306\u3099\u200dﬃⅷ⒜ﷲаοー・，"
    }
    entries = sorted(word.encode() for word in words) + BROKEN_UTF8
    return "".join('"' + "".join(f"\\x{byte:02x}" for byte in entry) + '"\n' for entry in entries)


def write_inputs(folder: Path, inputs: Iterable[bytes]) -> None:
    """With a list of them, since the order in a folder differs between file systems."""
    folder.mkdir(exist_ok=True)
    paths = []
    for number, content in enumerate(inputs):
        paths.append(folder / str(number))
        paths[-1].write_bytes(content)
    folder.with_suffix(".list").write_text(",".join(map(str, paths)))


def main(folder: Path) -> None:
    shipped_model().save(folder / "shipped.model")
    for seed in range(2):
        random_model(seed).compiled.save(folder / f"random{seed}.model")
    (folder / "dictionary").write_text(dictionary())
    seeds = {"text": texts(), "score": scored_pairs(), "model": models(), "table": tables()}
    for target, inputs in seeds.items():
        write_inputs(folder / f"{target}_seeds", inputs)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
