"""What a release stored opens whole in this version. `freeze.py` wrote each folder."""

import gzip
import json
from pathlib import Path

import pyarrow as pa
import pytest
from translit_er.kernel._native import lib

import translit_er as te
from tests.released import thaw
from translit_er.kernel import container
from translit_er.store.schema import FORMAT

HERE = Path(__file__).parent


@pytest.fixture(params=sorted(path.parent.name for path in HERE.glob("*/expected.json")))
def folder(request):
    return request.param


@pytest.fixture
def frozen(folder, tmp_path):
    """Unpacks a folder's models, and gives what its files held."""
    for packed in (HERE / folder).glob("*.model.gz"):
        (tmp_path / packed.stem).write_bytes(gzip.decompress(packed.read_bytes()))
    return json.loads((HERE / folder / "expected.json").read_text(encoding="utf-8"))


@pytest.fixture(params=["duckdb", "postgres"])
def location(request, folder, tmp_path):
    if request.param == "duckdb":
        return thaw.duckdb_store(folder, tmp_path / "store.duckdb")
    server = request.getfixturevalue("plain_server")
    return thaw.postgres_store(folder, server, server.url(server.create_database()))


@pytest.fixture(params=["person_store", "with_own_model"])
def opened(request, location, frozen):
    with te.PersonStore(location, schema=request.param) as store:
        yield store, frozen["stores"][request.param]


def assert_holds(table, rows):
    """A later version may add columns."""
    assert table.select(list(rows[0])).to_pylist() == rows


def test_todays_store_format_is_frozen():
    assert (HERE / f"format{FORMAT}" / "expected.json").exists()


# Each store holds a name in a script that only the other one's model has.
@pytest.mark.filterwarnings("ignore:.*a script that the model lacks")
def test_a_store_gives_all_that_it_held_and_takes_more(opened):
    store, held = opened
    for view in ("export", "review", "training_pairs"):
        assert_holds(getattr(store, view)(), held[view])
    for person_id, names in held["persons"].items():
        assert_holds(store.person(int(person_id)), names)
    for row in held["export"]:
        assert row["name"] is None or row["person_id"] in store.search(row["name"])["person_id"].to_pylist()

    store.undo()
    assert_holds(store.export(), held["before_the_last_run"])
    again = store.ingest(pa.Table.from_pylist(held["first"]), id="id", source="archive").summary
    assert (again["rows_known"], again["rows_erased"]) == (len(held["first"]) - 1, 1)

    new = store.ingest(
        pa.table({"name": ["GORBACHEV, Mikhail", "Nelson Mandela"], "born": ["2 March 1931", None]})
    )
    gorbachev, stranger = new.rows["person_id"].to_pylist()
    assert gorbachev == held["export"][0]["person_id"]
    assert stranger > max(map(int, held["persons"]))


def test_a_store_still_matches_by_its_own_model(location, folder, frozen):
    """A model of an older format takes today's reading of names, so its store is indexed anew, once."""
    is_older = container.format_of(thaw.unpacked(folder, "own.model")).version < lib.TER_FORMAT_VERSION
    for names, reindexed in zip(frozen["matches"], [is_older, False], strict=False):
        with te.PersonStore(location, schema="with_own_model") as store:
            run = store.ingest(pa.table({"name": names, "born": [1900, 1900]}))
        assert (run.summary["persons_added"], run.summary["reindexed"]) == (1, reindexed)


def test_a_model_still_tells_matches_from_strangers(frozen, tmp_path):
    model = te.Model.load(tmp_path / "own.model")
    assert list(model.scripts) == frozen["scripts"]
    for a, partner in frozen["matches"]:
        assert [b for _, b in frozen["matches"] if te.sim(a, b, model=model) >= 0.8] == [partner]


def test_a_generator_still_gives_its_spellings(frozen, tmp_path):
    generator = te.Generator.load(tmp_path / "generator.model")
    for name, spelling in frozen["spellings"].items():
        assert te.transliterate(name, "cu", model=generator)[0].text == spelling
