"""A batch says when it meets a script that the model lacks."""

import subprocess
import sys

import pyarrow as pa
import pytest

import translit_er as te

NAMES = pa.table(
    {"name": ["Tamara Velikanova", "ທາມາຣາ ເວລິການໍວາ", None, "བསྟན་འཛིན", "ສົມໃຈ ວົງສາ", "తమారా వెలికనోవా", "٤٧"]}
)
KNOWN = pa.table({"name": ["Тамара Великанова"]})


def counted(warned):
    return [str(each.message).partition(", a script that the model lacks")[0] for each in warned]


def test_dedupe_counts_the_names_of_each_script():
    with pytest.warns(te.InputWarning) as warned:
        te.Resolver().dedupe(NAMES)
    assert counted(warned) == ["the table has 2 names in Lao", "the table has 1 name in Tibetan"]
    assert {each.filename for each in warned} == {__file__}


def test_link_names_the_table():
    with pytest.warns(te.InputWarning) as warned:
        te.Resolver().link(KNOWN, NAMES.slice(0, 2))
    assert counted(warned) == ["the right table has 1 name in Lao"]


def test_a_store_warns_of_the_rows_that_it_is_given():
    with te.PersonStore(":memory:") as store:
        with pytest.warns(te.InputWarning) as warned:
            store.ingest(NAMES)
        store.ingest(KNOWN)
    assert counted(warned) == ["the input has 2 names in Lao", "the input has 1 name in Tibetan"]


def test_a_model_of_ones_own_lacks_the_shipped_scripts(own_model):
    with pytest.warns(te.InputWarning, match="1 name in Cyrillic"):
        te.Resolver(model=own_model).dedupe(KNOWN)


def test_the_command_line_prints_the_warning(tmp_path):
    (tmp_path / "people.csv").write_text("name\nສົມໃຈ ວົງສາ\nAda Berg\n", encoding="utf-8")
    command = [sys.executable, "-m", "translit_er", "dedupe", tmp_path / "people.csv"]
    assert "1 name in Lao" in subprocess.run(command, capture_output=True, text=True, check=True).stderr
