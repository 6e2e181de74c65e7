"""Other columns as evidence. All persons are invented."""

import json

import numpy as np
import pyarrow as pa
import pytest

import translit_er as te
from tests import invented
from tests.records import EVIDENCE, f1, groups, population, table_of
from translit_er.linkage.records import weighing
from translit_er.linkage.records.candidates import candidates
from translit_er.linkage.records.slips import FAR, Spellings

OTHERS = [("Ingrid Vollan", "1912-11-30"), ("Kwame Asante", "2001-08-17"), ("Paolo Brancato", "1987-01-23")]


def probability(a, b, kind=None):
    left, right = table_of([a], "value"), table_of([b, *OTHERS] if kind == "date" else [b], "value")
    scores = te.Resolver(1e-9).link(left, right, limit=9, evidence={"value": kind}).to_pylist()
    return next((each["score"] for each in scores if each["right_row"] == 0), 0)


@pytest.fixture(scope="module")
def crowd():
    table, truth = population(1200, seed=0)
    return table, truth, te.Resolver().dedupe(table, evidence=EVIDENCE)


def test_the_defaults_serve_a_few_rows():
    rows = [
        ("John Smith", "1950-03-02", "P123456"),
        ("Jon Smith", None, "P123456"),
        ("John Smith", "1980-07-21", "X998877"),
        ("Mikhail Gorbunov", "1931-03-02", None),
        ("Михаил Горбунов", "1931-02-03", None),
        ("Anna Berg", "1990-05-05", "A1112223"),
        ("Lena Berg", "1990-05-05", "A7654321"),
        ("Mary Jones", "1970-01-15", "M555123"),
        ("Mary Miller", "1970-01-15", "m 555-123"),
        ("Ottoline Thistlethwaite", "1944-04-04", None),
        ("Ottoline Thistlethwaite", "1974-11-23", None),
        ("Peter Ozols", "1944-04-04", None),
    ]
    persons = te.Resolver().dedupe(table_of(rows, "born", "passport"), evidence=["born", "passport"])
    assert groups(persons) == [[0, 1], [2], [3, 4], [5], [6], [7, 8], [9], [10], [11]]
    assert all(0.8 <= score <= 1 for score in persons["score"].to_pylist())


def test_a_row_that_fits_two_namesakes_joins_neither():
    rows = [("Harriet Pemberton", born) for born in ("1950-03-02", "1980-07-21", None)]
    assert groups(te.Resolver().dedupe(table_of(rows, "born"), evidence="born")) == [[0], [1], [2]]
    assert groups(te.Resolver().dedupe(table_of(rows[1:], "born"), evidence="born")) == [[0, 1]]


def test_vetoes_hold_against_any_evidence():
    rows = [
        ("Tom Berg Jr.", "1966-06-06", "a"),
        ("Tom Berg Sr.", "1966-06-06", "a"),
        ("Ada Holm", "1971-02-17", "a"),
        ("Ada Holm", "1971-02-17", "b"),
        ("Ada Holm", "1971-02-17", "b"),
    ]
    persons = te.Resolver().dedupe(table_of(rows, "born", "file"), must_agree="file", evidence="born")
    assert groups(persons) == [[0], [1], [2], [3, 4]]


def test_a_row_without_a_name_can_join_by_its_values_and_takes_the_name():
    rows = [(None, "1971-02-17", "K7733912"), ("Ada Holm", "1971-02-17", "K7733912"), (None, None, None)]
    persons = te.Resolver().dedupe(table_of(rows, "born", "card"), evidence=["born", "card"])
    assert persons["canonical_name"].to_pylist() == ["Ada Holm", "Ada Holm", None]
    assert persons["score"].to_pylist()[2] is None


def test_dates_agree_by_degrees():
    def of(born):
        return probability(("Ada Holm", "1971-02-11"), ("Ada Holm", born), "date")

    equal, missing, different = of("11 February 1971"), of(None), of("1948-09-30")
    for near in ("1971-02-17", "1971-11-02", "1971-92-11", "1971", "circa 1970", "1968 or 1971-02-11"):
        assert equal >= of(near) > missing, near
    assert missing > of("1971-09-30") > different
    assert of("1900-01-01") == of("unknown") == missing


@pytest.mark.parametrize(
    ("kind", "a", "b", "other"),
    [
        ("id", "+44 20 7946 0958", "020 7946 0958", "+44 16 3296 0111"),
        ("id", "Ada.Holm@example.org", "ada.holm@example.org", "tberg@example.com"),
        ("id", "0012345", "12345", "99887"),
        ("category", "DE", "Germany", "France"),
        ("category", "DEU", "Германия", "FR"),
        ("category", "F", "female", "male"),
        ("text", "Novosibirsk", "Новосибирск", "Владивосток"),
        ("text", "São Paulo", "SAO PAULO", "Recife"),
    ],
)
def test_one_value_in_two_spellings_speaks_for_a_pair(kind, a, b, other):
    same, missing, different = (
        probability(("Ada Holm", a), ("Ada Holm", each), kind) for each in (b, None, other)
    )
    assert same > missing > different


def test_a_common_value_weighs_less_than_a_rare_one():
    names = [invented.latin(each) for each in invented.persons(100, seed=0)]
    left = table_of([("A. Holm", "Oslo"), ("A. Berg", "Vardø")], "town")
    right = table_of(
        [("Ada Holm", "Oslo"), ("Ada Berg", "Vardø"), *((name, "Oslo") for name in names)], "town"
    )
    common, rare = te.Resolver(1e-6).link(left, right, evidence={"town": "text"})["score"].to_pylist()
    assert common < rare


def test_evidence_tells_apart_what_names_cannot(crowd):
    table, truth, persons = crowd
    assert f1(persons, truth) > 0.97 > 0.7 > f1(te.Resolver().dedupe(table), truth)


def test_the_order_of_the_rows_and_the_threads_change_nothing(crowd):
    table, _, persons = crowd
    order = np.random.default_rng(0).permutation(len(table))
    again = te.Resolver(threads=1).dedupe(table.take(order), evidence=EVIDENCE)
    assert again.take(np.argsort(order)) == persons


def test_a_column_of_noise_costs_next_to_nothing(crowd):
    table, truth, persons = crowd
    noisy = table.append_column("noise", pa.array(np.random.default_rng(0).integers(20, size=len(table))))
    assert f1(te.Resolver().dedupe(noisy, evidence=[*EVIDENCE, "noise"]), truth) > f1(persons, truth) - 0.005


def test_link_finds_each_rows_own_person_among_namesakes(crowd):
    table, truth, _ = crowd
    is_first = np.diff(truth, prepend=-1) != 0
    left, right = (
        table.filter(~is_first),
        table.filter(is_first).rename_columns(["name", "dob", "id", "place"]),
    )
    links = te.Resolver().link(left, right, evidence=EVIDENCE, right_evidence=["dob", "id", "place"])
    is_right = np.array(truth)[~is_first][links["left_row"]] == links["right_row"].to_numpy()
    assert is_right.mean() > 0.99
    assert len(links) > 0.97 * len(left)


def test_saved_weights_show_the_kinds_and_give_the_same_persons(crowd, tmp_path):
    table, _, persons = crowd
    te.Resolver().dedupe(table, evidence=EVIDENCE, save_weights=(path := tmp_path / "weights.json"))
    saved = json.loads(path.read_text())
    assert [each["kind"] for each in saved["fields"]] == ["name", "date", "id", "text"]
    levels = saved["fields"][1]["levels"]
    assert (
        levels["equal"]["usual_bits"] > levels["a slip"]["usual_bits"] > 0 > levels["different"]["usual_bits"]
    )
    assert te.Resolver().dedupe(table, evidence=EVIDENCE, weights=path) == persons

    path.write_text(json.dumps(saved | {"prior_odds": 1e-29}))
    assert len(groups(te.Resolver().dedupe(table, evidence=EVIDENCE, weights=path))) == len(table)
    with pytest.raises(te.InputError, match='no text column "card"'):
        te.Resolver().dedupe(table, evidence={"card": "text"}, weights=path)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "No such file"),
        ("[]", "another kind of file"),
        ("{", "Expecting"),
        ('{"format": "translit_er weights", "version": 2}', "newer"),
        ('{"format": "translit_er weights", "version": 1, "fields": [{"levels": {}}]}', "equal"),
    ],
)
def test_a_bad_file_of_weights_is_refused(content, cause, tmp_path):
    if content:
        (tmp_path / "w.json").write_text(content)
    with pytest.raises(te.InputError, match=cause):
        te.Resolver().dedupe(table_of(OTHERS, "born"), evidence="born", weights=tmp_path / "w.json")


@pytest.mark.parametrize(
    ("values", "message"),
    [
        (["x"] * 60, "one value in every row"),
        ([None] * 60, "is empty"),
        (range(1001, 1061), "a row's own id"),
    ],
)
def test_a_column_that_tells_nothing_is_named_and_left_out(values, message):
    names = [invented.latin(each) for each in invented.persons(30, seed=0)] * 2
    with pytest.warns(te.InputWarning, match=f'"odd".*{message}'):
        persons = te.Resolver().dedupe(pa.table({"name": names, "odd": list(values)}), evidence="odd")
    assert groups(persons) == [[row, row + 30] for row in range(30)]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"evidence": "birth"}, 'no column "birth"'),
        ({"evidence": {"born": "year"}}, "one of date, id, category, text"),
        ({"evidence": {"name": "date"}}, "most values are none"),
        ({"evidence": ["born", "Born"]}, "twice"),
        ({"evidence": 3}, "evidence takes"),
        ({"save_weights": "w.json"}, "no column is given as evidence"),
    ],
)
def test_a_wrong_argument_is_refused(options, message):
    with pytest.raises(te.InputError, match=message):
        te.Resolver().dedupe(table_of(OTHERS, "born"), **options)


@pytest.mark.filterwarnings("ignore::translit_er.InputWarning")
@pytest.mark.parametrize("rows", [[], [(None, None)], [("Ada Holm", None)], [(None, "1971-02-11")]])
@pytest.mark.parametrize("kind", [None, "date", "id", "category", "text"])
def test_tables_with_next_to_nothing_work(rows, kind):
    table = table_of([*rows, OTHERS[0]], "born")[: len(rows)]
    assert len(te.Resolver().dedupe(table, evidence={"born": kind})) == len(rows)
    assert len(te.Resolver().link(table, table[:0], evidence={"born": kind})) == 0


def test_namesakes_do_not_make_the_pairs_quadratic(monkeypatch):
    def counted(*arguments):
        sizes.append(len(found := candidates(*arguments)))
        return found

    sizes, days = [], np.random.default_rng(0).integers(30_000, size=5000).astype("datetime64[D]")
    monkeypatch.setattr(weighing, "candidates", counted)
    te.Resolver().dedupe(pa.table({"name": ["John Smith"] * len(days), "born": days}), evidence="born")
    assert 0 < sizes[0] < 40 * len(days)


@pytest.mark.parametrize(
    ("a", "b", "slips"),
    [
        *(("12345", each, 1) for each in ("12346", "2345", "123456", "13245", "1245")),
        *(("123456", each, 2) for each in ("923457", "129956", "23457", "1234")),
        *(("123456", each, FAR) for each in ("654321", "123", "999456")),
        ("1" * 50 + "2", "1" * 50 + "345", FAR),
    ],
)
def test_slips_are_counted(a, b, slips):
    found = Spellings([a, b]).nearness(np.array([0, 1]), np.array([1, 0]))
    assert found.slips.tolist() == [slips, slips]


def test_one_pair_does_not_vouch_for_its_own_level():
    assert probability(("John Smith", "1950-03-02"), ("John Smith", "1950-08-19"), "date") < 0.8


def test_a_shared_town_does_not_join_names_with_other_syllables():
    rows = [("Li Jiankang", "Beijing"), ("李健康", "北京"), ("Li Jianqing", "Beijing"), ("Ada Berg", "Oslo")]
    assert groups(te.Resolver().dedupe(table_of(rows, "town"), evidence={"town": "text"})) == [
        [0, 1],
        [2],
        [3],
    ]
