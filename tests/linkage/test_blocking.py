"""What blocking must not lose, in the resolver and in a store. All persons are invented."""

import random

import pyarrow as pa
import pytest

import translit_er as te
from tests import invented
from translit_er.kernel import batch
from translit_er.kernel.model import shipped_model

NAMES = ["Ramzan Kadyrov", "Ingrid Vollan", "Ana Paz", "Oluwaseun Adeyemi Bankole", "Дмитрий Воронцов"]
HAN = {"Qiu Mingzhu": "邱明珠", "Li Jiankang": "李健康", "Lü Xiaoqiu": "吕晓秋"}


def slips(name):
    """Each letter replaced, left out, doubled and swapped with the next."""
    other = "x" if name.isascii() else "ж"
    for at, letter in enumerate(name):
        for change in (other, "", 2 * letter):
            yield name[:at] + change + name[at + 1 :]
        yield name[:at] + name[at + 1 : at + 2] + letter + name[at + 2 :]


def table(names):
    return pa.table({"name": pa.array(names, pa.string())})


@pytest.fixture(scope="module")
def crowd():
    """It has each word of the names many times over."""
    chance, words = random.Random(0), [word for name in NAMES for word in name.split()]
    others = [invented.latin(each) for each in invented.persons(6000, seed=7)]
    return others + [f"{chance.choice(words)} {each.split()[-1]}" for each in others]


@pytest.fixture(scope="module")
def matching_slips():
    found = [(each, name) for name in NAMES for each in sorted({*slips(name)}) if te.sim(each, name) >= 0.8]
    assert len(found) > 150
    return found


def test_two_tables_of_one_row_need_no_shared_key():
    assert len(te.Resolver().link(table(["Ramzan Ladyrov"]), table(["Ramzan Kadyrov"]))) == 1


def test_a_link_survives_one_slip_anywhere_in_a_crowd(crowd, matching_slips):
    links = te.Resolver().link(table([each for each, _ in matching_slips]), table(crowd + NAMES), limit=20)
    found = set(zip(links["left_name"].to_pylist(), links["right_name"].to_pylist(), strict=True))
    assert set(matching_slips) - found == set()


def test_the_keys_of_sql_survive_one_slip_anywhere(matching_slips):
    ours, theirs = (
        batch.keys(shipped_model(), pa.array(each)).as_lists().to_pylist()
        for each in zip(*matching_slips, strict=True)
    )
    assert [pair for pair, a, b in zip(matching_slips, ours, theirs, strict=True) if not {*a} & {*b}] == []


def test_a_store_finds_slips_and_romanised_names_in_a_crowd(crowd, matching_slips, tmp_path):
    chance = random.Random(0)
    han = ["".join(chance.choices("李吕邱王明珠健康晓秋建国强华丽红军平", k=3)) for _ in range(3000)]
    with te.PersonStore(tmp_path / "persons.duckdb") as store:
        store.ingest(table([*crowd[5000:7000], *han, *NAMES, *HAN.values()]))
        for asked, wanted in [*matching_slips[::10], *HAN.items()]:
            assert wanted in store.search(asked, limit=50)["name"].to_pylist() or te.sim(asked, wanted) == 1
        run = store.ingest(table(["Ramzan Ladyrov", "Qiu Mingzhu"]))
        assert run.rows["outcome"].to_pylist() == ["known person"] * 2


def test_the_limit_changes_only_how_many_links_are_given(crowd):
    asked, listed = table([each.replace("k", "c") for each in crowd[::40]]), table(crowd)
    best, many = (te.Resolver().link(asked, listed, limit=limit).to_pylist() for limit in (1, 500))
    assert best == list({each["left_row"]: each for each in many[::-1]}.values())[::-1]


def test_names_that_a_bound_cuts_are_counted(tmp_path):
    alike = invented.look_alikes(12_000)
    with pytest.warns(te.InputWarning, match="1 name has too many similar names.*left row 1"):
        te.Resolver().link(table(["Ingrid Vollan", "Brdn Klms"]), table(alike))
    with pytest.warns(te.InputWarning, match="names have too many similar names"):
        te.Resolver().dedupe(table(alike))
    with te.PersonStore(tmp_path / "persons.duckdb", threshold=1) as store:
        with pytest.warns(te.InputWarning, match="too many similar names"):
            store.ingest(table(alike[1:]))
        with pytest.warns(te.InputWarning, match="1 name has too many similar names.*row 0"):
            run = store.ingest(table([alike[0], "Ingrid Vollan"]))
        assert run.rows["outcome"].to_pylist() == ["new person, in doubt", "new person"]
        assert "too many similar names" in store.review()["reason"].to_pylist()
