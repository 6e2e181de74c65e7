"""Merges the spellings in public_figures.csv into persons, and prints them."""

from pathlib import Path

import pyarrow.csv

import translit_er as te

table = pyarrow.csv.read_csv(Path(__file__).with_name("public_figures.csv"))
rows = te.Resolver().dedupe(table, must_agree=["born"])

persons = rows.sort_by("person_id").group_by(["person_id", "canonical_name"], use_threads=False)
for person in persons.aggregate([("name", "list"), ("born", "max")]).to_pylist():
    print(f"{person['canonical_name']} ({person['born_max']})")
    for name in person["name_list"]:
        print(f"    {name}")
print(f"{len(rows)} names, {len(rows['person_id'].unique())} persons")
