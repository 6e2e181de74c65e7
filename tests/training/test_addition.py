from pathlib import Path

import numpy as np
import pyarrow as pa
import pytest

import translit_er as te
from tests.invented import glagolitic, latin, persons, syllabic
from tests.training.test_training import UNSEEN, pair_table, share_linked
from translit_er.io.read import read_table
from translit_er.io.write import write_table
from translit_er.kernel import batch, container, editing, layout
from translit_er.kernel.layout import CostTable
from translit_er.kernel.model import model_bytes, sections_of, shipped_model

EXAMPLES = Path(__file__).parents[2] / "examples" / "public_figures.csv"
# Given names recur, so that the model has words to keep.
TAUGHT = [[UNSEEN[row % 60][0], person[1]] for row, person in enumerate(persons(400, seed=4))]
TO_COPTIC = {ord("ⰰ") + place: ord("ⲁ") + 2 * place for place in range(31)}


def coptic(words):
    return glagolitic(words).translate(TO_COPTIC)


def assert_same_results(base, model, names):
    a, b = pa.array(names * len(names)), pa.array([name for name in names for _ in names])
    for measure in (batch.sim, batch.distance):
        assert (measure(base, a, b).values == measure(model, a, b).values).all()
    assert batch.keys(base, a).as_lists() == batch.keys(model, a).as_lists()


@pytest.fixture(scope="module")
def with_yi(own_model):
    """An apostrophe stands for a letter in some names, and the base has never seen one."""
    rows = pair_table(syllabic, TAUGHT).to_pylist()
    rows += [{"a": f"{latin(each)}t", "b": f"{syllabic(each)}'"} for each in TAUGHT[:30]]
    return te.train(pa.Table.from_pylist(rows), base=own_model)


def test_a_new_script_matches_every_script_of_the_base(own_model, with_yi):
    assert with_yi.scripts == ["Latin", "Yi", "Glagolitic"]
    with pytest.warns(te.InputWarning, match="100 names in Yi"):
        assert share_linked(own_model, syllabic) == 0
    assert share_linked(with_yi, syllabic) >= 0.9
    assert share_linked(with_yi, syllabic, glagolitic) >= 0.9


@pytest.mark.parametrize("other", [latin, glagolitic])
def test_a_new_script_has_distance_costs_and_shares_signatures(with_yi, other):
    names, spelled = (pa.array(map(spell, UNSEEN), pa.string()) for spell in (syllabic, other))
    own, others = (batch.distance(with_yi, names, each).values.sum() for each in (spelled, spelled[::-1]))
    assert own < others / 3
    keys = (batch.keys(with_yi, each).as_lists().to_pylist() for each in (names, spelled))
    assert np.mean([bool({*a} & {*b}) for a, b in zip(*keys, strict=True)]) >= 0.95


def test_the_base_scripts_keep_their_scores_distances_and_signatures(own_model, with_yi):
    names = [spell(each) + end for each in TAUGHT[:10] for spell in (latin, glagolitic) for end in ("", "'")]
    assert_same_results(own_model, with_yi, names)


def test_only_the_new_scripts_words_are_added(own_model, with_yi):
    hashes = layout.word_hashes(
        [syllabic(TAUGHT[0][:1]), latin(TAUGHT[0][:1]).lower(), syllabic(TAUGHT[50][1:])]
    )
    assert (editing.look_up(sections_of(with_yi)[container.WORDS], hashes) > 0).tolist() == [
        True,
        False,
        False,
    ]


def test_a_letter_that_the_examples_lack_counts_against_a_match(with_yi):
    name, spelled, unknown = latin(UNSEEN[0]), syllabic(UNSEEN[0]), chr(0xA400)
    assert te.sim(name, spelled + unknown, model=with_yi) < te.sim(name, spelled, model=with_yi)
    assert (
        te.distance(name, spelled + unknown, model=with_yi) == te.distance(name, spelled, model=with_yi) + 1
    )
    assert unknown in str(te.explain(name, spelled + unknown, model=with_yi))


def test_any_script_of_the_base_can_be_the_bridge_and_so_can_an_added_one(own_model):
    first = [{"a": glagolitic(each), "b": coptic(each)} for each in TAUGHT[:200]]
    second = [{"a": coptic(each), "b": syllabic(each)} for each in TAUGHT[100:]]
    model = te.train(pa.Table.from_pylist(first + second), base=own_model, method="mdl")
    assert share_linked(model, coptic) >= 0.9
    assert share_linked(model, syllabic) >= 0.8


def test_adding_is_repeatable_in_any_row_order(own_model):
    models = [te.train(pair_table(coptic, rows), base=own_model) for rows in (TAUGHT[:60], TAUGHT[59::-1])]
    assert model_bytes(models[0]) == model_bytes(models[1])


def test_a_script_with_too_few_pairs_is_reported(own_model):
    table = pa.concat_tables([pair_table(coptic, TAUGHT[:60]), pair_table(syllabic, TAUGHT[:2])])
    with pytest.warns(te.InputWarning, match=r"nothing from the names in Yi \(2\)"):
        assert "Yi" not in te.train(table, base=own_model).scripts


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (pair_table(glagolitic), "no script that the base lacks. It has Latin, Glagolitic"),
        (pair_table(glagolitic)[:0], "nothing to learn"),
        (pair_table(syllabic, TAUGHT[:3]), "too little to learn Yi from"),
        ({"a": [*map(coptic, TAUGHT)], "b": [*map(syllabic, TAUGHT)]}, "paired with one script of the base"),
    ],
)
def test_examples_that_add_nothing_are_refused(own_model, table, cause):
    with pytest.raises(te.InputError, match=cause):
        te.train(table, base=own_model)


def test_a_script_added_to_the_shipped_model_serves_sim_dedupe_and_sql(run, tmp_path):
    write_table(pair_table(glagolitic, TAUGHT), tmp_path / "pairs.csv")
    result = run("train", "pairs.csv", "--base", "shipped", "--method", "mdl", "-o", "more.model")
    assert result.returncode == 0, result.stderr
    model, new = te.Model.load(tmp_path / "more.model"), "ⰱⱁⱃⰹⱄ ⱂⰰⱄⱅⰵⱃⱀⰰⰽ"
    known = ["Boris Pasternak", "Борис Пастернак", "بوريس باسترناك", "ボリス・パステルナーク", "Olga O'Neil"]
    assert [te.sim(new, name, model=model) >= 0.8 for name in known] == [True] * 4 + [False]
    assert_same_results(shipped_model(), model, known + read_table(EXAMPLES)["name"].to_pylist())

    people = te.Resolver(model=model).dedupe({"name": [new, known[1], known[4]]})["person_id"].to_pylist()
    assert people[0] == people[1] != people[2]
    query = "SELECT translit_sim($1, $2), list_has_any(translit_keys($1), translit_keys($2))"
    with te.duckdb.connect(model=tmp_path / "more.model") as database:
        assert database.execute(query, [new, known[1]]).fetchone() == (
            te.sim(new, known[1], model=model),
            True,
        )


def test_a_cost_table_is_read_back_as_it_was_written():
    units = {("a", ""): 0.5, ("", "ⰰ"): 1.25, ("sch", "ⱎ"): 0, (" s", " ⱄⱄ"): 7.001, ("sc", "ⱎ"): 2}
    table = CostTable(units, ({"a": 1.5, "sch": 3}, {"ⱎⱎ": 2}), 0.1, 4, 5, 6, 7.5, 0.25)
    assert editing.read_cost_table(layout.cost_table(table)) == table
    assert editing.letters_of(layout.cost_table(table)) == set("a schⰰⱎⱄ")


@pytest.mark.parametrize("sizes", [(0, 1, 50), (1000, 10, 10), (30, 500, 2000)])
def test_a_hash_map_keeps_its_entries_as_it_grows(sizes):
    hashes = np.random.default_rng(0).integers(2**64, size=sum(sizes) + 100, dtype=np.uint64)
    values, count = np.arange(1, len(hashes) + 1), sizes[0]
    section = layout.hash_map(hashes[:count], values[:count])
    for more in sizes[1:]:
        offered = np.where(values <= count, 1, values)
        count += more
        section = editing.extended_map(section, hashes[:count], offered[:count])
        assert (editing.look_up(section, hashes) == np.where(values <= count, values, 0)).all()
