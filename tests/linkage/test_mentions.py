import random

import pyarrow as pa
import pytest

import translit_er as te
from tests.news import VOLLANS, canonical, many, mentions, persons
from tools.build_endings import learn_endings


def resolved(**documents):
    return te.Resolver().dedupe(mentions(**documents), document="document")


def test_one_spelling_means_whom_its_document_names():
    found = resolved(**VOLLANS, d=["Ingrid Vollan", "Henrik Vollan", "Vollan", "Ingrid", "H. Vollan"])
    assert [canonical(found)[each] for each in ("a1", "b0", "c0", "d2", "d3", "d4")] == [
        *("Ingrid Vollan", "Henrik Vollan", "Vollan", "Vollan", "Ingrid Vollan", "Henrik Vollan")
    ]
    assert persons(found)["c0"] != persons(found)["d2"]
    assert [row["id"] for row in found.to_pylist() if row["score"] < 0.8] == ["c0", "d2"]
    assert sorted(set(persons(found).values())) == [1, 2, 3, 4]


@pytest.mark.parametrize(
    ("full", "part"),
    [
        ("Donald Trump", "Trump's"),
        ("Donald Trump", "President Trump"),
        ("Donald Trump", "Трампа"),
        ("Дональда Трампа", "Трампу"),
        ("Тони Блэра", "Блэр"),
        ("Тони Блэра", "Блэру"),
        ("Nigel Farage", "Farage’owi"),
        ("Boris Johnson", "Johnsonovým"),
        ("Jean-Claude Juncker", "Junckerjevo"),
        ("Jean-Claude Juncker", "Jean-Claude"),
        ("Theresa May", "Mayovou"),
        ("Ursula von der Leyen", "von der Leyen"),
        ("TRUMP, Donald", "D.Trump"),
        ("Angela Merkel", "Chancellor Merkel"),
        ("Boris Johnson", "Prime Minister Johnson"),
        ("Charles de Gaulle", "De Gaulle"),
        ("Владимир Зеленский", "Зеленского"),
    ],
)
def test_a_part_joins_in_any_case_or_script(full, part):
    assert len(set(persons(resolved(a=[full, part, "Ada Berg"])).values())) == 2


@pytest.mark.parametrize(
    ("full", "other"),
    [
        ("Donald Trump", "M. Trump"),
        ("Donald Trump", "Trump Jr."),
        ("John Bercow", "Johnson"),
        ("Donald Trump", "Mrs. Trump"),
        ("Алексей Навальный", "Навальная"),
        ("Юлия Навальная", "Навальный"),
        ("Jarosław Kaczyński", "Kaczyńska"),
        ("Andrej Babiš", "Babišová"),
        ("习近平", "李克强"),
    ],
)
def test_other_names_stay_apart(full, other):
    assert len(set(persons(resolved(a=[full, other])).values())) == 2


@pytest.mark.parametrize(
    ("base", "inflected"),
    [
        ("Tony Blair", "Tonyho Blaira"),
        ("Tony Blair", "Tony’ego Blaira"),
        ("Тони Блэр", "Тони Блэра"),
        ("Theresa May", "Theresy Mayové"),
        ("Theresa May", "Thereso May"),
        ("Владимир Путин", "Владимира Путина"),
        ("Мария Иванова", "Марии Ивановой"),
        ("Андрій Коваль", "Андрія Коваля"),
        ("Barack Obama", "Barack Obama's"),
    ],
)
def test_the_base_form_is_canonical_however_rare(base, inflected):
    assert set(canonical(resolved(a=[base], **many("b", 3, inflected))).values()) == {base}


@pytest.mark.parametrize(
    ("inflected", "base"),
    [
        ("Theresy May", "Theresa May"),
        ("Борисом Джонсоном", "Борис Джонсон"),
        ("Ingrid Vollan", "Ingrid Vollan"),
    ],
)
def test_a_base_form_need_not_be_in_the_table(inflected, base):
    assert canonical(resolved(a=[inflected])) == {"a0": base}


@pytest.mark.parametrize(
    "couple",
    [
        ("Александр Иванов", "Александра Иванова"),
        ("Иван Иванов", "Мария Иванова"),
        ("Daniel Kovac", "Daniela Kovac"),
        ("Angelo Bellandi", "Angela Bellandi"),
        ("Robert Adams", "Roberta Adams"),
        ("Michael Jordan", "Michaela Jordan"),
        ("Саша Петров", "Саша Петрова"),
    ],
)
def test_a_couple_stays_two(couple):
    assert len(set(persons(resolved(a=couple)).values())) == 2


def test_a_case_that_is_also_a_name_follows_the_other_cases():
    found = resolved(a=["Theresa May", "Theresy May"], **many("b", 3, "Therese May"))
    assert set(canonical(found).values()) == {"Theresa May"}


@pytest.mark.parametrize(
    ("his", "hers"),
    [
        (["Алексей Навальный", "Навального"], ["Юлия Навальная", "Навальной"]),
        (["Jarosław Kaczyński", "Kaczyński"], ["Marta Kaczyńska", "Kaczyńskiej"]),
        (["Сергей Иванов", "Ивановым"], ["Мария Иванова", "Ивановой"]),
        (["Евгений Навальный", "Евгения Навального"], ["Евгения Навальная"]),
        (["Jan Novák", "Jana Nováka"], ["Jana Nováková"]),
    ],
)
def test_each_of_a_couple_keeps_their_own_cases(his, hers):
    found = resolved(a=[*his, *hers])["canonical_name"].to_pylist()
    assert found == [his[0]] * len(his) + [hers[0]] * len(hers)


def test_a_feminine_family_name_is_hers_where_she_is_named():
    found = resolved(a=["Иван Иванов", "Мария Иванова", "Иванова", "Иванов"], b=["Пётр Смирнов", "Смирнова"])
    assert [canonical(found)[each] for each in ("a2", "a3", "b1")] == [
        "Мария Иванова",
        "Иван Иванов",
        "Пётр Смирнов",
    ]


def test_without_a_fit_only_a_dominant_person_takes_a_part():
    found = resolved(
        **many("x", 12, "Ingrid Vollan", "John Brown"),
        b=["Henrik Vollan", "Ann Smith"],
        c=["Vollan", "Smith", "John"],
    )
    assert [canonical(found)[f"c{place}"] for place in range(3)] == ["Ingrid Vollan", "Smith", "John"]


def test_company_settles_a_tie():
    documents = many("x", 3, "Ingrid Vollan", "Ada Berg") | many("y", 3, "Henrik Vollan", "Kwame Asante")
    found = resolved(**documents, c=["Vollan", "Ada Berg"], d=["Vollan", "Kwame Asante"], e=["Vollan"])
    assert [canonical(found)[each] for each in ("c0", "d0", "e0")] == [
        "Ingrid Vollan",
        "Henrik Vollan",
        "Vollan",
    ]


def test_parts_that_nobody_bears_are_one_person_in_their_base_form():
    found = resolved(a=["Zorbalem"], b=["Zorbal"], c=["Zorbalovi"])
    assert set(zip(persons(found).values(), canonical(found).values(), strict=True)) == {(1, "Zorbal")}


def test_rows_without_a_document_are_matched_as_ever():
    names = ["Ingrid Vollan", "Ingrid Vollan", "Vollan", "Vollan", None, "Unknown", "Ingrid"]
    table = pa.table({"name": names, "document": [None, "", " ", None, "a", "a", None]})
    with pytest.warns(te.InputWarning, match="placeholder"):
        assert te.Resolver().dedupe(table, document="document") == te.Resolver().dedupe(table)


def test_must_agree_holds_for_parts():
    table = mentions(a=["Ingrid Vollan", "Vollan", "Vollan", "Ada Berg", "Berg"])
    table = table.append_column("born", pa.array([None, 1950, 1960, 1970, 1980]))
    found = te.Resolver().dedupe(table, must_agree="born", document="document")
    assert found["person_id"].to_pylist() == [2, 2, 4, 1, 3]


def test_the_order_of_the_rows_does_not_matter():
    table = mentions(**VOLLANS, d=["Ingridy Vollanové", "Vollanovou", "Zorbal", "Zorbalem"], e=["Ingrid"])
    order = random.Random(0).sample(range(len(table)), len(table))
    first, second = (te.Resolver().dedupe(each, document="document") for each in (table, table.take(order)))
    assert first.take(order) == second


def test_a_table_that_shows_inflection_needs_no_documents():
    men = ["Борис Джонсон", "Дональд Туск", "Филип Хаммонд", "Дэвид Кэмерон", "Доминик Рааб", "Марк Карвер"]
    names = [
        form for man in men for form in (man, man.replace(" ", "ом ") + "ом", man.replace(" ", "у ") + "у")
    ]
    found = te.Resolver().dedupe({"name": [*names, "Туск", "Туском"]})["canonical_name"].to_pylist()
    assert found == [*(man for man in men for _ in range(3)), "Туск", "Туск"]


def test_documents_do_not_go_with_evidence():
    with pytest.raises(te.InputError, match="does not go with evidence"):
        te.Resolver().dedupe(mentions(**VOLLANS), document="document", evidence="id")


def test_endings_are_learned_from_two_words_and_no_name_is_kept():
    found = learn_endings(
        ["Karlem Zorbalem", "Ingridy Berg", "Gennadij Berg"], ["Karl Zorbal", "Ingrida Berg", "Gen Berg"]
    )
    assert found == [("em", "", 2)]
