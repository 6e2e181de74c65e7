"""Each shipped model says what it was built from, and still fits the code that reads it.

docs/internals/models.md tells what to do when it does not.
"""

import json
import re

import pytest

import translit_er as te
from tools import probes, records
from translit_er.generate.generator import SHIPPED_GENERATOR
from translit_er.io.likelihood import SHIPPED_TRIGRAMS
from translit_er.kernel import container, layout
from translit_er.kernel.batch import FEATURE_COUNT
from translit_er.kernel.model import SHIPPED_MODEL, model_bytes, shipped_model, with_sections
from translit_er.origins.file import SHIPPED_ORIGINS

# In the order of the builds.
FILES = {
    "trigrams": SHIPPED_TRIGRAMS,
    "origins": SHIPPED_ORIGINS,
    "names": SHIPPED_MODEL,
    "spellings": SHIPPED_GENERATOR,
}
PROBES = {
    "trigrams": probes.of_trigrams,
    "origins": lambda path: probes.of_origins(path, shipped_model()),
    "names": probes.of_names,
    "spellings": probes.of_spellings,
}


def record(name):
    return records.record_of(FILES[name].read_bytes())


def advice(name):
    return f"{FILES[name].name} is older than the code. Commit the code, and run: make models ONLY={name}"


@pytest.mark.parametrize("name", FILES)
def test_a_model_answers_as_it_did_when_it_was_built(name):
    assert PROBES[name](FILES[name]) == record(name)["probes"], advice(name)


def test_the_matching_model_was_fitted_to_the_kernels_features():
    assert record("names")["features"] == records.FEATURES, advice("names")


@pytest.mark.parametrize("name", ["origins", "names"])
def test_the_lists_that_went_into_a_model_are_unchanged(name):
    lists = record(name)["lists"]
    assert lists
    assert records.digests((records.ROOT / path for path in lists), records.ROOT) == lists, advice(name)


@pytest.fixture(scope="module")
def probed():
    return probes.features(shipped_model()).any(axis=0)


@pytest.mark.parametrize("feature", range(FEATURE_COUNT))
def test_the_probes_set_every_feature(probed, feature):
    assert probed[feature], "add names to tools/probe_variants.txt that set this feature"


def test_the_probes_notice_when_names_are_read_differently(tmp_path):
    without_titles = with_sections(shipped_model(), {container.NAME_PARTS: layout.name_parts({}, [])})
    without_titles.save(tmp_path / "names.model")
    found, recorded = probes.of_names(tmp_path / "names.model"), record("names")["probes"]
    assert found["features"] != recorded["features"] and found["scores"] != recorded["scores"]


@pytest.mark.parametrize("name", FILES)
def test_a_model_was_built_from_a_commit_and_from_earlier_models_only(name):
    found = record(name)
    assert re.fullmatch("[0-9a-f]{40}", found["commit"]), "build it from a commit with no changes"
    assert found["seed"] >= 0 and found["unicode"]["tables"] and "train/names.csv.gz" in found["data"]
    earlier = list(FILES.values())[: list(FILES).index(name)]
    assert found["models"].keys() <= {path.name for path in earlier}
    assert not re.search(r'"(/|\.\./|~)', json.dumps(found)), "it holds a path of the machine"


def test_a_changed_model_does_not_claim_the_shipped_ones_record():
    changed = with_sections(te.Model.load(SHIPPED_MODEL), {container.WORD_PAIRS: layout.hash_map()})
    assert records.record_of(model_bytes(changed)) == {}
