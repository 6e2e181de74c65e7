import pyarrow as pa
import pytest

import translit_er as te
from tests.records import groups

NAMES = ["Samuel Clemens", "Марк Твен", "Ingrid Vollan", "Josh Pemberton"]


@pytest.mark.parametrize(
    "aliases",
    [
        ["Mark Twain; Josh Pemberton", None, "", None],
        ["Josh Pemberton|Mark Twain|", " ", "Ingrid Vollan", None],
        [["Mark Twain", None, "Josh Pemberton"], None, [], None],
        pa.array([None, ["Mark Twain; Josh Pemberton"], None, None, None], pa.large_list(pa.string()))[1:],
    ],
)
@pytest.mark.parametrize("evidence", [None, "born"])
def test_aliases_belong_to_their_rows_person(aliases, evidence):
    table = pa.table({"name": NAMES, "also": aliases, "born": ["1835-11-30", "1835-11-30", "1912", "1835"]})
    persons = te.Resolver().dedupe(table, aliases="also", evidence=evidence)
    assert groups(persons) == [[0, 1, 3], [2]]
    assert persons["canonical_name"][0].as_py() in NAMES
    assert persons.select(table.column_names) == table


@pytest.mark.parametrize(
    ("name", "alias"),
    [
        ("CLEMENS, Samuel", "TWAIN, Mark"),
        ("Edson Arantes do Nascimento", "Pelé"),
        ("Pelé", "Edson Arantes do Nascimento"),
        ("Dr. Ingrid Vollan (deceased)", "李小龍"),
        (None, "Mark Twain"),
    ],
)
def test_a_link_finds_either_name_and_shows_the_rows_own(name, alias):
    listed, asked = {"name": [name], "also": [alias]}, {"name": [alias, name, "Ada Berg"]}
    links = te.Resolver().link(asked, listed, right_aliases="also")
    assert links["right_name"].to_pylist() == [name] * (2 if name else 1)
    assert te.Resolver().link(listed, asked, aliases="also", limit=3).num_rows == links.num_rows


def test_aliases_that_are_not_compared_are_counted():
    words = ["Ada", "Bruno", "Chidi", "Dagny", "Emeka", "Farid", "Gulnara", "Hiroshi"]
    aliases = [f"{word} {other}son" for word, other in zip(words, words[::-1], strict=True)]
    with pytest.warns(te.InputWarning, match="1 row has more aliases than are compared.*right row 0"):
        links = te.Resolver().link(
            {"name": aliases}, {"name": NAMES[:1], "also": [aliases]}, right_aliases="also"
        )
    assert links["left_row"].to_pylist() == list(range(7))


def test_aliases_must_be_text():
    with pytest.raises(te.InputError, match='the column "also" of the table holds int64, not text'):
        te.Resolver().dedupe({"name": NAMES[:1], "also": [[1]]}, aliases="also")


@pytest.mark.parametrize("erased", ["Samuel Clemens", "Mark Twain"])
def test_a_store_finds_and_erases_a_row_by_any_of_its_names(tmp_path, erased):
    with te.PersonStore(tmp_path / "persons.duckdb") as store:
        run = store.ingest({"name": NAMES[:1], "also": ["Mark Twain"]}, aliases="also")
        assert run.rows["name"].to_pylist() == run.rows["canonical_name"].to_pylist() == NAMES[:1]
        assert store.search("Марк Твен")["canonical_name"].to_pylist() == NAMES[:1]
        store.erase(erased)
        assert len(store.export()) == 0


def test_a_link_can_keep_both_tables_columns():
    left = pa.table({"name": NAMES[2:], "row": [7, 8]})
    right = pa.table(
        {"who": NAMES[::-1], "name": list("abcd"), "town": pa.array(list("wxyz")).dictionary_encode()}
    )
    links = te.Resolver().link(left, right, right_name="who", keep_columns=True)
    assert links.drop_columns("score").to_pylist()[0] == {
        **{"left_row": 0, "right_row": 1, "left_name": NAMES[2], "right_name": NAMES[2], "left_row_": 7},
        **{"right_who": NAMES[2], "right_name_": "b", "right_town": "x"},
    }
