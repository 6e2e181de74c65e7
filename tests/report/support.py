import csv
import json
import re
import warnings
from itertools import chain, product
from pathlib import Path
from string import ascii_lowercase

import translit_er as te
from translit_er.cli import cli


def misspelled(name):
    """With one letter of the family name changed or left out."""
    changes = product(range(name.rindex(" ") + 2, len(name)), ["", *ascii_lowercase])
    return (name[:at] + letter + name[at + 1 :] for at, letter in changes)


def scoring(low, high, name, other):
    """The pair, with up to two letters changed if it would not score in this range."""
    spellings = chain([name], misspelled(name), chain.from_iterable(map(misspelled, misspelled(name))))
    return next([each, other] for each in spellings if low < te.sim(each, other) < high)


# Far under the threshold, just under it, just over it, a little more, and far over it.
FAR = scoring(0.56, 0.69, "Mikhail Gorbachev", "ميخائيل غورباتشوف")
NEAR = scoring(0.755, 0.795, "François Mitterrand", "فرانسوا ميتران")
WEAKEST = scoring(0.805, 0.86, "François Hollande", "فرانسوا هولاند")
WEAK = scoring(0.86, 0.899, "Arthur Rimbaud", "آرثر رامبو")
SURE = ["Lech Wałęsa", "Лех Валенса"]
# The first matches both others, who cannot be one person.
GENERATIONS = ["Martin Luther King", "Martin Luther King Jr.", "Martin Luther King Sr."]
NAMESAKES = [("George Bush", "1924"), ("George Bush", "1946"), ("Джордж Буш", "")]


def command(*arguments):
    """In this process, which is much quicker than the fixture `run`."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "a spreadsheet would run")
        cli.main(list(map(str, arguments)), standalone_mode=False)


def write_names(rows, path="names.csv"):
    """A row is a name, or a name and a year of birth."""
    with Path(path).open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(
            [("name", "born"), *((row, "") if isinstance(row, str) else row for row in rows)]
        )
    return path


def content(path="report.html"):
    page = Path(path).read_text(encoding="utf-8")
    return json.loads(re.search(r'type="application/json">(.*?)</script>', page, re.DOTALL)[1])


def dedupe(rows, *options):
    command("dedupe", write_names(rows), "-o", "persons.csv", "--report", "report.html", *options)
    return content()


def ingest(rows, *options):
    command("ingest", write_names(rows), "--db", "store.duckdb", "--report", "report.html", *options)
    return content()
