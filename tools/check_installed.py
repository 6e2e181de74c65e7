"""Runs the main job on the installed package, in an empty folder, and prints a digest of its results.

Every build must print the same. One process does it all, since Python starts slowly under emulation.
"""

import csv
import hashlib
import io
import sys
import warnings
from contextlib import redirect_stderr, redirect_stdout
from importlib.resources import files
from pathlib import Path

import pyarrow.parquet as pq

import translit_er as te
from translit_er.cli import cli

EXAMPLE = Path(__file__).parent.parent / "examples" / "public_figures.csv"

# Glued and repeated names fill every number of vector lanes. Stray characters try the sign of `char`.
PAIRS = """
    WITH names AS (
        SELECT unnest([name, replace(name, ' ', ''), repeat(name, 3), 'Lady ' || name || ' ÿ€😀']) AS name
        FROM 'people.csv'
    )
    SELECT a.name, b.name, translit_sim(a.name, b.name), translit_distance(a.name, b.name),
           translit_explain(a.name, b.name), translit_keys(a.name)
    FROM names a, names b ORDER BY 1, 2
"""


def expect(is_true: object, what: str) -> None:
    if not is_true:
        sys.exit(f"error: expected {what}")


def command(line: str) -> str:
    printed = io.TextIOWrapper(io.BytesIO(), encoding="utf-8")
    with redirect_stdout(printed), redirect_stderr(io.TextIOWrapper(io.BytesIO(), encoding="utf-8")):
        cli.main(line.split(), standalone_mode=False)
    printed.seek(0)
    return printed.read()


def dedupe_and_link() -> object:
    command("dedupe people.csv --must-agree born -o persons.parquet --report report.html")
    persons = pq.read_table("persons.parquet").to_pydict()
    expect(len(set(persons["person_id"])) == 10, "10 persons")
    expect("Save verdicts" in Path("report.html").read_text(encoding="utf-8"), "a report")

    command("dedupe people.csv --must-agree born -o persons.xlsx")
    Path("wanted.csv").write_text("name\nИван Петров\nНельсон Мандела\nЮрий Щербаков\n", encoding="cp1251")
    links = command("link wanted.csv persons.xlsx")
    linked = {row["left_name"] for row in csv.DictReader(io.StringIO(links))}
    expect(linked == {"Нельсон Мандела"}, f"a link for Mandela, not {links}")
    return persons, links


def store() -> object:
    command("ingest people.csv --db persons.duckdb")
    found = command("search Горбачёв,Михаил --db persons.duckdb")
    expect("Gorba" in found, "Gorbachev in the store")
    return found


def native_extension() -> object:
    with te.duckdb.connect() as connection:
        loaded = connection.execute("SELECT extension_name FROM duckdb_extensions() WHERE loaded").fetchall()
        expect(("translit_er",) in loaded, "DuckDB to load the native extension")
        rows = connection.execute(PAIRS).fetchall()
    expect(all(te.sim(a, b) == score for a, b, score, *_ in rows[::7]), "Python's scores in DuckDB")
    return rows


def jobs() -> object:
    with te.duckdb.connect() as connection:
        connection.execute("CREATE VIEW v AS SELECT name, 'ок. ' || born AS born FROM 'people.csv'")
        persons = connection.execute("FROM translit_dedupe('v', must_agree := ['born'])").fetchall()
    alerts = command("screen wanted.csv people.csv")
    expect(len(persons) > 30 and "Mandela" in alerts, "persons in SQL, and an alert for Mandela")
    return persons, alerts


def other_models() -> None:
    expect(len(command("origin people.csv").splitlines()) > 30, "an origin for each name")
    expect("Горбач" in command("transliterate Gorbachev --to ru"), "a Russian spelling")


def main() -> None:
    expect(not Path(te.__file__).is_relative_to(EXAMPLE.parents[1]), "a package outside the checkout")
    expect(files(te).joinpath("py.typed").is_file(), "py.typed")
    warnings.simplefilter("ignore", te.InputWarning)
    Path("people.csv").write_bytes(EXAMPLE.read_bytes())
    for part in (dedupe_and_link, store, native_extension, jobs):
        print(part.__name__, hashlib.sha256(repr(part()).encode()).hexdigest())
    other_models()


if __name__ == "__main__":
    main()
