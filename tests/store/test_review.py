import pyarrow as pa
import pytest

import translit_er as te
from tests.linkage.test_clustering import BUSHES, SEVEN
from tests.store.support import CONTENT, CURIE, EINSTEIN, GORBACHEV, groups, ids, names, sets


def doubts(store):
    return [(row["reason"], {row["left_name"], row["right_name"]}) for row in store.review().to_pylist()]


def filled_in(review, *verdicts):
    return review.set_column(0, "verdict", pa.array(verdicts, pa.string()))


@pytest.mark.parametrize("offset", [-1e-6, 1e-6])
def test_a_score_near_the_threshold_is_not_merged(db, offset):
    with te.PersonStore(db.location, threshold=te.sim(*CURIE) + offset) as store:
        store.ingest(names(CURIE[0]))
        run = store.ingest(names(CURIE[1]))
        assert groups(store) == sets(CURIE[:1], CURIE[1:])
        assert doubts(store) == [("near the threshold", set(CURIE))]
        assert (run.rows["outcome"].to_pylist(), run.summary["doubts_added"]) == (["new person, in doubt"], 1)


def test_without_a_margin_the_threshold_alone_decides(db):
    with te.PersonStore(db.location, threshold=te.sim(*CURIE)) as store:
        store.ingest(names(*CURIE), margin=0)
        assert groups(store) == sets(CURIE)


@pytest.mark.parametrize("nights", [[[0, 1, 2, 3]], [[0, 1], [2], [3]], [[2], [0, 1], [3]]])
def test_a_name_that_fits_two_namesakes_joins_neither(store, db, nights):
    batch = names(*["Marie Curie"] * 4, born=[1867, 1950, None, 1990])
    for rows in nights:
        store.ingest(batch.take(rows), must_agree="born")
    assert len(store.export()["person_id"].unique()) == 4
    assert (
        store.review().select(["reason", "left_values"]).to_pylist()
        == [{"reason": "fits two persons", "left_values": "{}"}] * 3
    )
    db.check()


def test_an_initial_that_fits_two_persons_joins_neither(store):
    everyone = ["Marco Bellandi", "Matteo Bellandi", "M. Bellandi"]
    store.ingest(names(*everyone[:2]))
    store.ingest(names(everyone[2]))
    assert groups(store) == sets(*([name] for name in everyone))
    assert sorted(store.review()["right_name"].to_pylist()) == everyone[:2]


def test_a_verdict_on_one_of_two_namesakes_closes_the_other_doubt(store, db):
    store.ingest(names(*["Marie Curie"] * 3, born=[1867, 1950, None]), must_agree="born")
    chosen = store.review().to_pylist()[1]
    store.decide(filled_in(store.review(), None, " Same "))
    assert (
        store.export()["person_id"]
        .to_pylist()
        .count(min(chosen["left_person_id"], chosen["right_person_id"]))
        == 2
    )
    assert doubts(store) == []
    db.check()


def test_same_outranks_the_score_and_lasts(store, db):
    store.ingest(names("Mark Twain", "Samuel Clemens"))
    run = store.decide("same", "Mark Twain", "Samuel Clemens")
    store.ingest(names("Марк Твен", "Сэмюэл Клеменс"))

    assert run.summary["persons_merged"] == 1
    assert len(groups(store)) == 1
    assert store.person(2)["by_verdict"].to_pylist().count(True) == 1
    assert not store.decide("same", "Samuel Clemens", "Mark Twain").summary["changed"]
    db.check()


def test_different_splits_a_person_and_no_later_name_joins_them_again(store, db):
    store.ingest(names(GORBACHEV[0], GORBACHEV[0].upper(), GORBACHEV[1], GORBACHEV[1].upper()))
    (old,) = set(ids(store).values())
    store.decide("different", *GORBACHEV[:2])
    assert groups(store) == sets(*([name, name.upper()] for name in GORBACHEV[:2]))
    assert ids(store)[GORBACHEV[0]] == old

    store.ingest(names(GORBACHEV[2], "Michail Gorbatschow", GORBACHEV[1].lower()))
    person = ids(store)
    assert person[GORBACHEV[0]] != person[GORBACHEV[1]] == person[GORBACHEV[1].lower()]
    db.check()


def test_a_split_gives_a_merged_id_back_to_its_own_person(store, db):
    store.ingest(names(*CURIE, *EINSTEIN))
    before = ids(store)
    store.decide("same", CURIE[1], EINSTEIN[1])
    store.decide("different", CURIE[1], EINSTEIN[1])
    assert ids(store) == before
    db.check()


def test_same_takes_a_name_away_from_one_that_is_different(store, db):
    store.ingest(names(*CURIE, EINSTEIN[0]))
    store.decide("different", CURIE[0], EINSTEIN[0])
    store.decide("same", CURIE[1], EINSTEIN[0])
    assert groups(store) == sets(CURIE[:1], [CURIE[1], EINSTEIN[0]])
    db.check()


def test_verdicts_that_contradict_are_refused_whole(store, db):
    store.ingest(names(*GORBACHEV))
    store.decide("same", *GORBACHEV[:2])
    store.decide("same", *GORBACHEV[1:])
    before = db.contents()
    with pytest.raises(te.InputError, match="contradict"):
        store.decide("different", GORBACHEV[0], GORBACHEV[2])
    assert db.contents() == before


def test_a_decision_can_be_undone(store, db):
    store.ingest(names(*GORBACHEV))
    before = db.contents(CONTENT)
    store.decide("different", *GORBACHEV[:2])
    store.undo()
    assert db.contents(CONTENT) == before


def test_unclear_verdicts_are_refused(store):
    store.ingest(
        names("Marie Curie", "Marie Curie", "Marie Curie", EINSTEIN[0], born=[1, 2, None, 3]),
        must_agree="born",
    )
    review = store.review()
    for arguments, message in [
        (("maybe", 1, 2), '"same" or "different", not "maybe"'),
        (("same", 1, 99), "no name with the name_id 99"),
        (("same", 1, "9" * 30), "no name with the name_id 999"),
        (("same", 1, "Nobody Known"), 'no name "Nobody Known"'),
        (("same", 1, "Marie Curie"), "3 times. Give the name_id of one: .*born 1"),
        (("same", 1, EINSTEIN[0]), "needs two names"),
        ((filled_in(review, "same", "yes"),), "row 1: a verdict is"),
        ((filled_in(review.take([0, 0]), "same", "different"),), "as both"),
        ((filled_in(review, "same", "").set_column(1, "left_name", [["X", "X"]]),), "another store"),
        ((review.drop_columns(["left_id", "left_name"]),), 'no column "left_name"'),
    ]:
        with pytest.raises(te.InputError, match=message):
            store.decide(*arguments)
    assert store.review() == review


def without_ids(left_name, left_values, right_name):
    cells = {"left_name": left_name, "left_values": left_values, "right_name": right_name}
    cells |= {"verdict": "same", "left_id": "", "right_id": ""}
    return pa.table({heading: [cell] for heading, cell in cells.items()})


def test_without_ids_a_name_is_found_by_its_text_and_a_namesake_by_its_values(store):
    texts = "George Bush", "George Bush", "=Dubya", "'Ali", "Ali", "Haydar"
    store.ingest(names(*texts, born=["1924", "1946", None, None, None, None]), must_agree="born")
    for values, message in [
        ("{}", "2 times"),
        ('{"born":"1999"}', "no name .George Bush., born 1999"),
        ("1946", "row 0: left_values must be JSON"),
    ]:
        with pytest.raises(te.InputError, match=message):
            store.decide(without_ids("George Bush", values, "'=Dubya"))
    store.decide(without_ids("George Bush", '{"born":"1946","city":"New Haven"}', "'=Dubya"))
    store.decide(without_ids("'Ali", "", "Haydar"))
    elder, younger, dubya, *_ = store.export()["person_id"].to_pylist()
    assert elder != younger == dubya
    assert {"'Ali", "Haydar"} in [{pair["a"], pair["b"]} for pair in store.training_pairs().to_pylist()]


def test_verdicts_are_exported_as_training_pairs(store):
    store.ingest(names(*CURIE, *EINSTEIN))
    store.decide("same", *CURIE)
    store.decide("different", *EINSTEIN)
    assert store.training_pairs().to_pylist() == [
        {"a": EINSTEIN[0], "b": EINSTEIN[1], "expect": "differ"},
        {"a": CURIE[0], "b": CURIE[1], "expect": "match"},
    ]


def test_different_holds_between_two_persons_whom_no_new_name_matches(store, db):
    store.ingest(names(CURIE[0], CURIE[0].upper(), "Mark Twain"))
    store.decide("different", CURIE[0], CURIE[0].upper())
    store.ingest(names(CURIE[1]))
    store.decide("same", CURIE[1], "Mark Twain")
    store.ingest(names("Марк Твен"))

    assert len({ids(store)[name] for name in (*CURIE, CURIE[0].upper())}) == 3
    db.check()


def test_a_spelling_that_folds_like_two_different_persons_joins_neither(store, db):
    store.ingest(names("Marie Curie", "MARIE CURIE"))
    store.decide("different", 1, 2)
    store.ingest(names("marie curie", "Marie CURIE"))

    assert groups(store) == sets(["Marie Curie"], ["MARIE CURIE"], ["marie curie", "Marie CURIE"])
    assert [reason for reason, _ in doubts(store)] == ["fits two persons"] * 2
    db.check()


def test_a_person_whom_a_verdict_gave_two_birth_dates_takes_names_with_either(store, db):
    store.ingest(names(*[GORBACHEV[0]] * 2, born=[1930, 1931]), must_agree="born")
    store.decide("same", 1, 2)
    store.ingest(names(*[GORBACHEV[1]] * 3, born=[1930, 1931, 1970]))

    assert store.export()["person_id"].to_pylist() == [1, 1, 1, 1, 3]
    db.check()


def test_one_persons_two_birth_dates_do_not_join_others_who_have_them(store):
    store.ingest(names(*[CURIE[0]] * 2, *[CURIE[0].upper()] * 2, born=[1, 2, 1, 2]), must_agree="born")
    store.decide(
        pa.table({"left_id": [1, 1, 2], "right_id": [2, 3, 4], "verdict": ["same", *["different"] * 2]})
    )
    store.ingest(names(*[CURIE[1]] * 3, born=[1, 2, None]))
    assert len(store.export()["person_id"][:4].unique()) == 3


def test_a_name_without_rows_keeps_its_verdict_through_runs_on_other_persons(store, db):
    store.ingest(names(CURIE[0], "Mark Twain", "Samuel Clemens", key=[1, 2, 3]), id="key")
    store.decide("same", "Mark Twain", "Samuel Clemens")
    store.decide("different", CURIE[0], "Mark Twain")
    store.ingest(names("Mark Twain", key=[3]), id="key")
    store.ingest(names(CURIE[1], key=[4]), id="key")

    assert len(store.training_pairs()) == 2
    db.check()


def test_variants_that_arrive_together_and_fit_two_namesakes_join_neither(store, db):
    store.ingest(names(*[CURIE[0]] * 2, born=[1, 1], city=["Paris", "Warsaw"]), must_agree=["born", "city"])
    run = store.ingest(names("Mari Curie", "Mari Curie", CURIE[1], born=[None, 1, None], city=[None] * 3))

    assert set(run.rows["outcome"].to_pylist()) == {"new person, in doubt"}
    db.check()


@pytest.mark.parametrize("nights", [[range(7)], [range(6), [6]]])
def test_a_name_without_a_value_joins_the_namesake_with_far_more_rows(store, nights):
    batch = names(*["Marie Curie"] * 7, born=SEVEN, key=range(7))
    for rows in nights:
        store.ingest(batch.take(list(rows)), must_agree="born")
    first, *_, other, last = store.export()["person_id"].to_pylist()
    assert first == last != other
    assert doubts(store) == []


def test_a_name_among_many_namesakes_raises_one_doubt_with_its_best_choices(store, db):
    days = [f"19{year}-03-{day:02}" for year in (31, 32) for day in range(1, 21)]
    born = [*days, days[-1], "1931", "1932-03", None]
    run = store.ingest(names(*["Marie Curie"] * len(born), born=born), must_agree="born")

    choices = store.review().group_by("left_values").aggregate([("right_values", "list")])
    choices = dict(zip(*choices.to_pydict().values(), strict=True))
    assert {asked: len(each) for asked, each in choices.items()} == dict.fromkeys(
        ['{"born":"1931"}', '{"born":"1932-03"}', "{}"], 3
    )
    assert '{"born":"1932-03-20"}' in choices["{}"]
    assert run.summary["doubts_added"] == 3
    db.check()


@pytest.mark.parametrize("nights", [[range(8)], [[0, 2, 3, 4, 5, 6, 7], [1]]])
def test_a_veto_holds_in_a_large_person(store, nights):
    for rows in nights:
        store.ingest(names(*BUSHES).take(list(rows)), margin=0)
    assert ids(store)[BUSHES[0]] != ids(store)[BUSHES[1]]
