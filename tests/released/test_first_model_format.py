"""A model of format 1 keeps its costs under today's scorer. Its stores are tested in test_stored.py."""

import json
import pickle

import pyarrow as pa
import pytest
from translit_er.kernel._native import ffi, lib

import translit_er as te
from tests.released import thaw
from translit_er.kernel import batch, container
from translit_er.kernel.model import model_bytes, sections_of, shipped_model

MATCHES = json.loads((thaw.HERE / "format1/expected.json").read_text(encoding="utf-8"))["matches"]


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("format1") / "own.model"
    path.write_bytes(thaw.unpacked("format1", "own.model"))
    assert container.format_of(path.read_bytes()).version == 1
    return path


@pytest.fixture(scope="module")
def model(path):
    return te.Model.load(path)


@pytest.fixture(scope="module")
def bare(path):
    """As a program in C opens it."""
    handle = ffi.new("ter_model **")
    assert lib.ter_model_open(bytes(path), handle) == lib.TER_OK
    assert lib.ter_model_version(handle[0]) == 1
    return te.Model(handle[0])


def test_it_keeps_what_it_learned_and_takes_the_rest_from_the_shipped_model(path, model):
    shipped = sections_of(shipped_model())
    taken = {key: shipped[key] for key in (*container.PARSING, *container.WEIGHING)}
    assert path.read_bytes() == thaw.unpacked("format1", "own.model")
    assert sections_of(model) == container.unpack(path.read_bytes()) | taken


def test_it_tells_ordinary_names_by_todays_rules(model):
    assert "Latin" in model.scripts
    assert te.sim("Thomas Schäfer", "Thomas Schaefer", model=model) >= 0.8
    assert te.sim("Michel Delcourt", "Michèle Delcourt", model=model) < 0.8


def test_it_matches_two_listed_spellings(model):
    assert te.sim("Jon Smith", "John Smith", model=model) >= 0.8


@pytest.mark.parametrize("opened", ["model", "bare"])
def test_it_scores_weighs_and_explains_the_script_that_it_learned(opened, request):
    model = request.getfixturevalue(opened)
    for a, partner in MATCHES:
        assert [b for _, b in MATCHES if te.sim(a, b, model=model) >= 0.8] == [partner]
        assert [b for _, b in MATCHES if te.weight(a, b, model=model) > 0] == [partner]
        assert te.explain(a, partner, model=model).score == pytest.approx(
            te.sim(a, partner, model=model), abs=1e-5
        )


def test_its_keys_and_distances_are_the_same_in_python_and_in_the_bare_kernel(model, bare):
    for a, b in MATCHES:
        assert te.distance(a, b, model=model) == te.distance(a, b, model=bare)
        assert batch.keys(model, b).values.tolist() == batch.keys(bare, b).values.tolist()


def test_it_is_saved_and_pickled_in_todays_format(model, tmp_path):
    model.save(saved := tmp_path / "saved.model")
    assert container.format_of(saved.read_bytes()).version == lib.TER_FORMAT_VERSION
    assert model_bytes(te.Model.load(saved)) == model_bytes(pickle.loads(pickle.dumps(model)))


def test_duckdb_gives_what_python_gives(path, model):
    with te.duckdb.connect(model=path) as con:
        for pair in (MATCHES[0], ["Jon Smith", "John Smith"]):
            found = con.execute("SELECT translit_sim($1, $2), translit_weight($1, $2)", pair).fetchone()
            assert found == (te.sim(*pair, model=model), te.weight(*pair, model=model))


def test_a_store_that_holds_it_matches_by_todays_rules_each_time_it_is_opened(tmp_path):
    location = thaw.duckdb_store("format1", tmp_path / "store.duckdb")
    found = []
    for names in ([MATCHES[0][0], "Thomas Schäfer"], [MATCHES[0][1], "Thomas Schaefer"]):
        with te.PersonStore(location, schema="with_own_model") as store:
            run = store.ingest(pa.table({"name": names, "born": [1900, 1901]}))
        found.append(run.rows["person_id"].to_pylist())
    assert found[0] == found[1]
    assert len(set(found[0])) == 2
