"""Names to resolve, and comparisons with the local resolver."""

from pathlib import Path

import pyarrow as pa

import translit_er as te
from tests import invented
from translit_er.io.read import read_table

ROOT = Path(__file__).parents[3]
FIGURES = read_table(ROOT / "examples" / "public_figures.csv")["name"].to_pylist()
NAMELESS = [None, "", " - ", "1234", None]
TOO_LONG = "a" * 513


def misspelled(count):
    """Three spellings of each of that many persons."""
    names = list(map(invented.latin, invented.persons(count, seed=1)))
    return [*names, *(name.upper() for name in names), *(name.replace("k", "c") + "h" for name in names)]


def with_ids(columns):
    return pa.table({"id": range(len(next(iter(columns.values())))), **columns})


def frame_of(spark, table):
    """In the table's order."""
    plain = table.rename_columns([f"column{place}" for place in range(table.num_columns)])
    return spark.createDataFrame(plain).toDF(*table.column_names)


def same_persons(spark, table, *, threshold=0.8, model=None, **options):
    """The result, once it has proved equal to the local resolver's in every cell."""
    expected = te.Resolver(threshold, model=model).dedupe(table, **options)
    found = te.spark.dedupe(frame_of(spark, table), threshold=threshold, model=model, **options).toArrow()
    assert found.column_names == expected.column_names
    assert found.sort_by("id").to_pydict() == expected.to_pydict()
    return expected


def same_links(spark, left, right, *, threshold=0.8, model=None, **options):
    links = te.Resolver(threshold, model=model).link(left, right, **options)
    frames = frame_of(spark, left), frame_of(spark, right)
    found = te.spark.link(*frames, threshold=threshold, model=model, **options).toArrow()
    expected = {
        f"{side}_{heading}": table[heading].take(links[f"{side}_row"])
        for side, table in {"left": left, "right": right}.items()
        for heading in table.column_names
    }
    expected = pa.table(expected | {"score": links["score"]})
    order = [("left_id", "ascending"), ("right_id", "ascending")]
    assert found.column_names == expected.column_names
    assert found.sort_by(order).to_pydict() == expected.sort_by(order).to_pydict()
    return links
