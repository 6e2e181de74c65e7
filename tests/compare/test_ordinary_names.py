"""The names of ordinary people: being common sinks no match, and shared text makes up for no other name."""

import csv
import math
from collections import defaultdict
from pathlib import Path

import pytest

import translit_er as te
from tests.compare.cases import cases

SAME = {
    "what a new user types first": [
        ("Mohammed", "Muhammad"),
        ("Thomas Schäfer", "Thomas Schaefer"),
        ("Jon Smith", "John Smith"),
        ("Nicolas Maduro", "MADURO MOROS, Nicolas"),
    ],
    "common names in two accepted spellings": [
        ("Steven Brown", "Stephen Brown"),
        ("Sarah Johnson", "Sara Johnson"),
        ("Catherine Davis", "Katherine Davis"),
        ("Ahmed Hussein", "Ahmad Husain"),
        ("Dmitry Ivanov", "Dmitri Ivanoff"),
        ("Наталья Смирнова", "Наталия Смирнова"),
        ("Джон Смит", "John Smith"),
        ("محمد علي", "Mohamed Ali"),
        ("דוד כהן", "David Cohen"),
        ("राहुल शर्मा", "Rahul Sharma"),
        ("김민수", "Kim Min-su"),
        ("李明", "Li Ming"),
    ],
    "lone words": [("Schmidt", "Schmitt"), ("Aleksey", "Alexei"), ("Fatima", "فاطمة"), ("Νίκος", "Nikos")],
    "a woman's name": [
        ("Daniela Marchetti", "Даниэла Маркетти"),
        ("Валентина Тропинина", "Valentina Tropinina"),
        ("جميلة الحوراني", "Jamila al-Hourani"),
    ],
    "slips": [
        ("Michael Brown", "Micheal Brown"),
        ("David Williams", "David Wiliams"),
        ("Robert Anderson", "Robert Andersno"),
        ("Jennifer Martinez", "Jennifer Martimez"),
        ("Александр Кузнецов", "Алексадр Кузнецов"),
        ("Γιώργος Παπαδόπουλος", "Γιώργος Παπαδόπολος"),
        ("إبراهيم الحوراني", "إبراهمي الحوراني"),
    ],
    "abbreviations": [
        ("Wm. Ashdown", "William Ashdown"),
        ("Geo. Ashdown", "George Ashdown"),
        ("Margt. Ashdown", "Margaret Ashdown"),
        ("Fco. Olmedo Barrios", "Francisco Olmedo Barrios"),
        ("Mohd Faizal Rahim", "Mohammad Faizal Rahim"),
        ("Влад. Тропинин", "Владимир Тропинин"),
        ("Κων. Βλαχάκης", "Κωνσταντίνος Βλαχάκης"),
    ],
    "a last word that is cut off": [
        ("MAXIMILIAN HOLLINGSWO", "Maximilian Hollingsworth"),
        ("HOLLINGSWORTH, MAXIMI", "Maximilian Hollingsworth"),
        ("Константин Преображен", "Константин Преображенский"),
        ("Κωνσταντίνος Παπαγεωρ", "Κωνσταντίνος Παπαγεωργίου"),
    ],
    "the first of two Spanish family names": [
        ("Ignacio Olmedo", "OLMEDO BARRIOS, Ignacio"),
        ("Lucía Paredes", "PAREDES GARCIA, Lucia Isabel"),
        ("Ignacio Olmedo", "Ignacio Olmedo Fernández"),
        ("Игнасио Ольмедо", "OLMEDO BARRIOS, Ignacio"),
    ],
}

DIFFERENT = {
    "what a new user types first": [
        ("Md. Rafiqul Islam", "Md. Shafiqul Islam"),
        ("Khalid bin Nasser Al-Dosari", "Nasser bin Khalid Al-Dosari"),
        ("Michel Delcourt", "Michèle Delcourt"),
        ("Phạm Minh Quang", "Phạm Mạnh Cường"),
    ],
    "one different part beside a long shared one": [
        ("Harold Featherstonehaugh Cholmondeley", "Gerald Featherstonehaugh Cholmondeley"),
        ("Maximilian Bartholomew Hall", "Maximilian Bartholomew Hill"),
        ("Ramesh Venkatanarasimhan", "Rajesh Venkatanarasimhan"),
        ("Марина Константиновна Преображенская", "Карина Константиновна Преображенская"),
        ("Игорь Константинович Преображенский", "Oleg Konstantinovich Preobrazhensky"),
        ("Νίκος Χατζηκωνσταντίνου", "Μάρκος Χατζηκωνσταντίνου"),
        ("سالم عبد الرحمن الطرابلسي", "سامي عبد الرحمن الطرابلسي"),
        ("सुरेश वेंकटरमन", "महेश वेंकटरमन"),
        ("남궁민수", "남궁진호"),
    ],
    "lone words": [("Harris", "Morris"), ("Волков", "Белков"), ("Karim", "حليم"), ("Νίκος", "Markos")],
    "the other sex": [
        ("Daniel Marchetti", "Daniela Marchetti"),
        ("Mario Olmedo Barrios", "Maria Olmedo Barrios"),
        ("Jean Delaroche", "Jeanne Delaroche"),
        ("Валентин Тропинин", "Валентина Тропинина"),
        ("Valentin Tropinin", "Валентина Тропинина"),
        ("Αλέξανδρος Βλαχάκης", "Αλεξάνδρα Βλαχάκη"),
        ("جميل الحوراني", "جميلة الحوراني"),
    ],
    "another name that is one key away": [
        ("Jason Ashdown", "Mason Ashdown"),
        ("Larry Ashdown", "Harry Ashdown"),
        ("Peter Walker", "Peter Walter"),
        ("Дарья Тропинина", "Марья Тропинина"),
    ],
    "an abbreviation of another name": [
        ("Geo. Ashdown", "Gerald Ashdown"),
        ("Fco. Olmedo Barrios", "Fernando Olmedo Barrios"),
        ("Влад. Тропинин", "Валерий Тропинин"),
    ],
    "a last word that is not cut off": [
        ("MAXIMILIAN HOLLINGSWO", "Maximilian Hollingbery"),
        ("Christopher Roberts", "Christopher Robertson"),
        ("Ann Holl", "Ann Hollingsworth"),
    ],
    "the second of two Spanish family names": [
        ("Ignacio Olmedo Barrios", "Ignacio Olmedo Paredes"),
        ("Ignacio Olmedo", "OLMEDO BARRIOS, Gonzalo"),
        ("Olmedo Barrios", "Ignacio Olmedo Barrios"),
    ],
}


def labelled(expect):
    """The files hold invented and model-labelled pairs, by kind."""
    kinds = defaultdict(list)
    for name in ("everyday_pairs.csv", "hard_pairs.csv"):
        with Path(__file__).with_name(name).open(encoding="utf-8") as file:
            for row in csv.DictReader(file):
                if row["expect"] == expect:
                    kinds[row["kind"]].append((row["a"], row["b"]))
    return kinds


@pytest.mark.parametrize(("a", "b"), cases(SAME) + cases(labelled("match")))
def test_one_name_matches_and_weighs_for_one_person(a, b):
    assert te.sim(a, b) == te.sim(b, a) >= 0.8
    assert te.weight(a, b) == te.weight(b, a) > 0


@pytest.mark.parametrize(("a", "b"), cases(DIFFERENT) + cases(labelled("differ")))
def test_two_names_do_not_match(a, b):
    assert te.sim(a, b) == te.sim(b, a) < 0.8


@pytest.mark.parametrize(
    "family", ["Smith", "Thistlethwaite", "Featherstonehaugh Cholmondeley Thistlethwaite"]
)
def test_no_shared_part_lifts_the_score_over_the_sameness_of_the_part_that_differs(family):
    explanation = te.explain(f"Mark {family}", f"Mary {family}")
    assert explanation.score <= min(pair.sameness for pair in explanation.pairs) < 0.8


@pytest.mark.parametrize("family", ["Smith", "Li", "Garcia", "Thistlethwaite"])
def test_no_common_part_sinks_the_score_under_the_sameness_of_the_other(family):
    explanation = te.explain(f"Steven {family}", f"Stephen {family}")
    assert explanation.score >= min(pair.sameness for pair in explanation.pairs) >= 0.8


@pytest.mark.parametrize(
    ("a", "b", "note"),
    [
        ("Mark Ashdown", "Mary Ashdown", "mark and mary seem to be different names"),
        ("Ashdown, Mary", "Mark Ashdown", "mary and mark seem to be different names"),
        ("Валентин Тропинин", "Валентина Тропинин", "валентин and валентина seem to be different names"),
        ("Francesca Moretti", "Франческо Моретти", "francesca and франческо seem to be different names"),
        ("Thomas Schäfer", "Thomas Schaefer", "every part is the same name"),
        ("Anton Chekhov", "Антон Чехов", "every part is the same name"),
        (
            "Ashdown",
            "Margaret Ashdown",
            "the paired words are too little to make up for the initials or the missing parts",
        ),
    ],
)
def test_explain_names_the_part_that_decided(a, b, note):
    explanation = te.explain(a, b)
    assert explanation.notes[-1] == note
    assert note in str(explanation)


@pytest.mark.parametrize(
    ("a", "b", "veto"),
    [
        ("Ignacio Olmedo Barrios", "Gonzalo Ignacio Olmedo", "each name has a part that the other lacks"),
        ("김영호", "김용호", "the characters differ, however they sound"),
    ],
)
def test_explain_names_the_veto_that_decided(a, b, veto):
    assert te.explain(a, b).veto == veto


@pytest.mark.parametrize(
    ("a", "b", "note"),
    [
        ("Thomas Schäfer", "Thomas Schaefer", "the same but for how its marks are written"),
        ("Margt. Ashdown", "Margaret Ashdown", "an abbreviation"),
        ("MAXIMILIAN HOLLINGSWO", "Maximilian Hollingsworth", "cut off by the field's width"),
        ("Becky Ashdown", "Rebecca Ashdown", "a short form"),
        ("Steven Ashdown", "Stephen Ashdown", "listed as spellings of one name"),
        ("Daniel Marchetti", "Daniela Marchetti", "a woman's name and a man's"),
        ("Jason Ashdown", "Mason Ashdown", "two known names that are not known as a pair"),
    ],
)
def test_explain_tells_why_two_words_are_one_name_or_two(a, b, note):
    [differing] = [pair for pair in te.explain(a, b).pairs if pair.a != pair.b]
    assert note in differing.notes


@pytest.mark.parametrize(
    ("a", "b"), [("Jon Smith", "John Smith"), ("Mark Ashdown", "Mary Ashdown"), ("Mohammed", "Muhammad")]
)
def test_the_points_add_up_to_the_score_where_sameness_sets_it(a, b):
    points = sum(pair.points for pair in te.explain(a, b).pairs)
    assert 1 / (1 + math.exp(-points)) == pytest.approx(te.sim(a, b), abs=1e-5)
