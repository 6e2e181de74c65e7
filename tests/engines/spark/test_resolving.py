"""`dedupe` and `link` give what the local resolver gives. A run takes seconds, so each holds many cases."""

import itertools
import random
import re
from contextlib import contextmanager
from unittest import mock

import numpy as np
import pyarrow as pa
import pytest
from pyspark.sql.classic.dataframe import DataFrame

import translit_er as te
from tests import invented, news, records
from tests.engines.spark.support import (
    FIGURES,
    NAMELESS,
    TOO_LONG,
    misspelled,
    same_links,
    same_persons,
    with_ids,
)
from tests.invented import look_alikes
from tests.linkage.test_clustering import BUSHES, SEVEN
from tests.linkage.test_vague_values import register
from translit_er.engines.spark import dedupe
from translit_er.engines.spark.components import lowest_nodes
from translit_er.graph import components
from translit_er.kernel.index import POSTINGS_READ, postings_of
from translit_er.kernel.model import shipped_model
from translit_er.linkage.blocking import CANDIDATES


def items(sequence):
    """Of a Scala sequence."""
    return [sequence.apply(place) for place in range(sequence.size())]


@contextmanager
def only_counts_on_the_driver(spark, monkeypatch):
    """Apart from a few examples of values, and the result, which the test itself fetches last."""
    fetched, store = [], spark._jsparkSession.sharedState().statusStore()
    for method in ("collect", "toArrow", "toPandas", "toLocalIterator"):

        def spy(frame, original=getattr(DataFrame, method)):  # noqa: B008
            fetched.append(frame)
            return original(frame)

        monkeypatch.setattr(DataFrame, method, spy)
    before = store.executionsCount()
    yield
    for frame in fetched[:-1]:
        is_of_counts = frame.columns in (["group", "size"], ["lacking", "count"]) or all(
            "count(" in each for each in frame.columns
        )
        assert is_of_counts or (frame.columns in (["example"], ["example", "size"]) and frame.count() < 20)
    spark.sparkContext._jsc.sc().listenerBus().waitUntilEmpty()
    plans = "\n".join(each.physicalPlanDescription() for each in items(store.executionsList())[before:])
    # Spark itself fetches rows to broadcast them, and samples them to cut ranges.
    broadcast = re.findall(r"\) BroadcastExchange\nInput \[\d+\]: \[(.*)\]", plans)
    assert set(re.findall(r"(\w+)#", " ".join(broadcast))) == {"group", "start"}
    assert "rangepartitioning" not in plans


def test_dedupe_of_a_hot_signature_a_giant_component_and_dirty_rows(spark, as_if_large, monkeypatch):
    alike, generator = look_alikes(8400), random.Random(0)
    keys = postings_of(shipped_model(), pa.array(alike), 1).entries >> np.uint64(32)
    assert np.unique(keys, return_counts=True)[1].max() > POSTINGS_READ
    monkeypatch.setattr(dedupe, "lowest_nodes", spy := mock.Mock(wraps=lowest_nodes))

    names = [*alike, *FIGURES * 3, *misspelled(200), *NAMELESS, TOO_LONG, *["Angela Merkel"] * 100_000]
    generator.shuffle(names)
    columns = {
        "full.name": names,
        "`born` in": [
            generator.choice([None, None, "1931", "02/03/1931", "2 Mar 1931", "1954"]) for _ in names
        ],
        "row": [generator.choice([None, " ", "x", " x", "X"]) for _ in names],
    }
    # One row, in one partition, tells day from month.
    columns["`born` in"][names.index(FIGURES[1])] = "14/03/1931"
    columns["title"] = [
        generator.choice([None] * 50 + ["Dr."]) if name in FIGURES else None for name in names
    ]
    with only_counts_on_the_driver(spark, monkeypatch), pytest.warns(te.InputWarning) as warned:
        same_persons(spark, with_ids(columns), name=["title", "full.name"], must_agree=["`born` in", "row"])
    edges = spy.call_args.args[0].toArrow()
    ends = (np.asarray(edges[side]) for side in ("left", "right"))
    assert np.bincount(components(len(names), *ends)).max() > len(alike) / 2
    _, warning = (each for each in warned if each.category is te.LongNameWarning)
    assert str(warning.message) == "left 1 name of over 512 characters unmatched in the frame"
    assert warning.filename.endswith("support.py")
    local, on_spark = (str(each.message) for each in warned if "too many similar names" in str(each.message))
    assert local.partition(":")[0] == on_spark
    executors = items(spark.sparkContext._jsc.sc().statusStore().executorList(True))
    assert sum(each.completedTasks() > 0 for each in executors if each.id() != "driver") == 2


def test_link_of_crowded_names_equal_rows_and_values_of_two_types(spark, as_if_large, monkeypatch):
    given = map("".join, itertools.product(["Mo", "Mu"], "h", "ae", ["m", "mm"], "ae", ["d", "t"]))
    family = map("".join, itertools.product(["Ho", "Hu"], ["s", "ss"], ["ein", "ain", "eyn", "ayn"]))
    spellings = [" ".join(words) for words in itertools.product(given, family)]
    others, generator = [*FIGURES, *misspelled(100), *NAMELESS], random.Random(0)
    years = [generator.choice([None, 1931, 1954]) for _ in range(3 * len(others))]
    left = {"a b": ["محمد حسين"] * len(spellings) + others, "score": [*range(len(spellings)), *years[::3]]}
    right = {
        "a.b": spellings + others * 3,
        "score": [*map(str, range(len(spellings))), *(year and f"{year}.0" for year in years)],
    }
    with only_counts_on_the_driver(spark, monkeypatch):
        links = same_links(
            spark, with_ids(left), with_ids(right), name="a b", right_name="a.b", limit=2, must_agree="score"
        )
    assert links["left_name"].to_pylist().count("محمد حسين") > CANDIDATES


def test_vetoes_ties_vague_dates_placeholders_and_rare_values(spark, as_if_large):
    table = register(100, "1900-01-01").to_pydict()
    vague = ["circa 1975", "1975-02-20", "1976-02-20", "--02-20", "02/03/1931;1950"]
    table["name"] += [*BUSHES, *["Marie Curie"] * len(SEVEN), *["Anna Berg"] * len(vague), *["Tom Vik"] * 3]
    table["born"] += [*[None] * len(BUSHES), *SEVEN, *vague, *[None] * 3]
    count = len(table["name"]) - 3
    table["country"] = [*["FRANCE"] * count, "France", None, "France"]
    table["town"] = [*[None] * count, None, "Sceaux", "Sceaux"]
    whole = with_ids(table)
    with pytest.warns(te.InputWarning, match="placeholder") as warned:
        persons = same_persons(spark, whole, must_agree="born")
    assert sum(each.category is te.InputWarning for each in warned) == 2
    assert min(persons["score"].to_pylist()) < 0.8
    left = whole.take([*range(100, count), count + 2])
    right = whole.take([*range(100), *range(200, count + 2)])
    with pytest.warns(te.InputWarning, match="placeholder"):
        links = same_links(spark, left, right, must_agree=["born", "country", "town"])
    assert links["right_row"][-1].as_py() == len(right) - 1


def test_names_in_a_script_that_the_model_lacks_are_counted(spark):
    table = with_ids({"name": ["ສົມໃຈ ວົງສາ", "ວົງສາ ສົມໃຈ", "Ada Berg", None]})
    with pytest.warns(te.InputWarning, match="2 names in Lao") as warned:
        same_persons(spark, table)
    assert sum(each.category is te.InputWarning for each in warned) == 2


def test_a_model_file_need_not_be_on_the_executors(spark, own_model, tmp_path):
    own_model.save(path := tmp_path / "own.model")
    persons = invented.persons(50, seed=2)
    table = with_ids({"name": [*map(invented.latin, persons), *map(invented.glagolitic, persons)]})
    result = same_persons(spark, table, model=path, threshold=0.7)
    assert max(result["person_id"].to_pylist()) < 60


def test_frames_without_names_work(spark):
    empty = pa.table({"id": pa.array([], pa.int64()), "name": pa.array([], pa.string())})
    assert len(same_persons(spark, empty)) == 0
    assert len(same_links(spark, with_ids({"name": FIGURES}), with_ids({"name": pa.nulls(2)}))) == 0


def test_evidence_gives_the_resolvers_persons_links_and_weights(spark, tmp_path):
    table = with_ids(records.population(250, seed=3)[0].to_pydict())
    persons = same_persons(spark, table, evidence=records.EVIDENCE, save_weights=tmp_path / "weights.json")
    assert 240 < len(persons["person_id"].unique()) < 260
    right = table[1::2].rename_columns(["id", "name", "dob", "card", "town"])
    options = {"evidence": {"born": "date", "card": None}, "right_evidence": ["dob", "card"]}
    links = same_links(
        spark, table[::2], right, must_agree="town", weights=tmp_path / "weights.json", **options
    )
    assert len(links) > 50


def test_aliases_belong_to_their_rows_person(spark):
    names, more = ["Samuel Clemens", "Марк Твен", None], [["Mark Twain", None], None, ["Ada Berg"]]
    persons = same_persons(spark, with_ids({"name": names, "also": more}), aliases="also")
    assert persons["canonical_name"].to_pylist() == ["Samuel Clemens", "Samuel Clemens", "Ada Berg"]


def test_documents_give_the_resolvers_persons(spark):
    table = news.mentions(**news.VOLLANS, d=["Ingridy Vollanové", "Vollanovou"]).sort_by("id")
    assert len(same_persons(spark, table, document="document")["person_id"].unique()) == 3
