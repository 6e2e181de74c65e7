"""Each kind of difference between two names, in several scripts. Invented and model-labelled."""

import pytest

import translit_er as te
from tests.compare.cases import cases

SAME = {
    "order": [
        ("ВЕРШИНИН Глеб Борисович", "Gleb Borisovich Vershinin"),
        ("Μαυρογιάννης Σπύρος", "Spyros Mavrogiannis"),
        ("הרשקוביץ, תמר", "Tamar Hershkovitz"),
        ("Kurosaki Haruto", "ハルト・クロサキ"),
    ],
    "a missing middle name": [
        ("Вершинин, Глеб Борисович", "Gleb Werschinin"),
        ("Harriet Louise Pemberton", "ハリエット・ペンバートン"),
        ("ياسر محمد الزهراني", "Yasser al-Zahrani"),
    ],
    "initials": [
        ("Глеб Б. Вершинин", "Gleb Borisovich Vershinin"),
        ("ハリエット・L・ペンバートン", "Harriet Louise Pemberton"),
        ("हैरियट एल. पेम्बर्टन", "Harriet L. Pemberton"),
        ("هارييت إل. بيمبرتون", "Harriet L. Pemberton"),
    ],
    "titles and honours": [
        ("Prof. Dr. Harriet Pemberton, OBE", "Гарриет Пембертон"),
        ("الدكتور ياسر الزهراني", "Mr Yasser al-Zahrani"),
        ("Sheikh Yasser Zahrani", "ياسر زهراني"),
        ("डॉ. अनिल देशपांडे", "Anil Deshpande"),
        ("王建明 先生", "Wang Jianming"),
        ("Pemberton, Dr. Harriet", "Harriet Pemberton"),
    ],
    "generations": [
        ("Walter Pemberton, Jr.", "Уолтер Пембертон-младший"),
        ("Walter Pemberton Jr.", "Walter Pemberton II"),
        ("Pemberton, Walter, III", "Walter Pemberton"),
    ],
    "particles, glued and split words": [
        ("Yasser bin Fahd al-Zahrani", "ياسر فهد الزهراني"),
        ("Абдуррахман Юсупов", "Abd al-Rahman Yusupov"),
        ("Πίτερ βαν ντερ Μέερ", "Pieter Vandermeer"),
        ("Han Ji Won", "한지원"),
    ],
    "nicknames": [
        ("Bill Pemberton", "William Pemberton"),
        ("Bob Pemberton", "Роберт Пембертон"),
    ],
    "inflected forms": [
        ("Владимиру Вершинину", "Vladimir Vershinin"),
        ("Сергея Полянского", "Sergei Polyansky"),
        ("Robertem Pembertonem", "Robert Pemberton"),
        ("Volters Pembertons", "Walter Pemberton"),
    ],
    "typing slips": [
        ("Harriet Pembetron", "Harriet Pemberton"),
        ("Harriet Pembberton", "Harriet Pemberton"),
        ("Hariret Pemberton", "Harriet Pemberton"),
        ("Глеб Вершниин", "Глеб Вершинин"),
        ("Σπύρος Μαυρογάινης", "Σπύρος Μαυρογιάνης"),
    ],
    "readings of Han": [
        ("金建明", "Jin Jianming"),
        ("金在浩", "Kim Jae-ho"),
        ("朴成民", "Park Sung-min"),
        ("金田正夫", "Masao Kaneda"),
        ("馬丁·路德·金", "Martin Luther King"),
        ("張國華", "张国华"),
        ("宮沢健一", "宮澤健一"),
        ("曾建明", "Zeng Jianming"),
        ("김재호", "金在浩"),
    ],
    "look-alike letters": [
        ("Глeб BEPШИHИH", "Gleb Vershinin"),
        ("Hаrriеt Pеmbеrtоn", "Гарриет Пембертон"),
        ("ΣΠYPOΣ MAYPOΓIANNHΣ", "Spyros Mavrogiannis"),
    ],
    "two scripts in one field": [
        ("Глеб Вершинин (Gleb Vershinin)", "Gleb Werschinin"),
        ("王建明 Wang Jianming", "Ван Цзяньмин"),
        ("Yasser al-Zahrani / ياسر الزهراني", "ياسر الزهراني"),
    ],
}

DIFFERENT = {
    "a conflicting middle name": [
        ("Вершинин Глеб Борисович", "Gleb Nikolaevich Vershinin"),
        ("Глеб Сергеевич Вершинин", "Глеб Викторович Вершинин"),
        ("Harriet Louise Pemberton", "ハリエット・マーガレット・ペンバートン"),
        ("ياسر محمد الزهراني", "Yasser Khalid al-Zahrani"),
        ("Σπύρος Νικόλαος Μαυρογιάννης", "Spyros Dimitrios Mavrogiannis"),
    ],
    "a conflicting initial": [
        ("Глеб Н. Вершинин", "Gleb Borisovich Vershinin"),
        ("Harriet L. Pemberton", "Harriet M. Pemberton"),
        ("T. Louise Pemberton", "Гарриет Луиза Пембертон"),
    ],
    "generations": [
        ("Walter Pemberton Jr.", "Walter Pemberton, Sr."),
        ("Уолтер Пембертон-старший", "Walter Pemberton III"),
        ("Walter Pemberton IV", "ウォルター・ペンバートン3世"),
        ("Карл Густав XV", "Carl Gustaf X"),
        ("Ludwig II", "Ludwig III"),
    ],
    "a lone word": [
        ("Глеб", "Gleb Vershinin"),
        ("Kim", "김재호"),
        ("Dr. Smith", "Dr. John Smith"),
        ("محمد", "Mohammed Zahrani"),
    ],
    "a shared title": [
        ("Prof. Dr. Harriet Pemberton", "Prof. Dr. Harriet Okonkwo"),
        ("Шейх Ясир", "Sheikh Khalid"),
    ],
    "a word used twice": [("Thomas Thomas", "Томас Пембертон"), ("علي علي", "Ali Zahrani")],
    "near names": [
        ("Gleb Ivanov", "Gleb Ivankov"),
        ("Francesco Moretti", "Francesca Moretti"),
        ("Франческо Моретти", "Francesca Moretti"),
        ("Hassan Mansour", "Hussein Mansour"),
        ("حسن منصور", "حسين منصور"),
        ("Александра Иванова", "Aleksandr Ivanov"),
    ],
    "homophones": [
        ("王建明", "王健明"),
        ("张伟", "章伟"),
        ("李明 Li Ming", "黎明 Li Ming"),
        ("伊藤 誠", "伊東 誠"),
    ],
    "two scripts in one field": [("Глеб Вершинин (Gleb Vershinin)", "Gleb Polyansky")],
}


@pytest.mark.parametrize(("a", "b"), cases(SAME))
def test_one_person_matches_and_meets_in_blocking(a, b):
    assert te.sim(a, b) == te.sim(b, a) >= 0.8
    assert len(te.Resolver().link({"name": [a]}, {"name": [b]})) == 1


@pytest.mark.parametrize(("a", "b"), cases(DIFFERENT))
def test_two_persons_do_not_match(a, b):
    assert te.sim(a, b) == te.sim(b, a) < 0.8


@pytest.mark.parametrize("threshold", [0.01, 0.3, 0.5])
def test_a_veto_holds_at_every_threshold(threshold):
    names = ["Tom Berg Jr.", "Tom Berg Sr."]
    assert te.sim(*names) == 0
    assert te.Resolver(threshold).dedupe({"name": names})["person_id"].to_pylist() == [1, 2]
    assert len(te.Resolver(threshold).link({"name": names[:1]}, {"name": names[1:]})) == 0


def test_a_rare_name_is_more_evidence_than_a_common_one_and_no_more_alike():
    rare, common = ("John Thistlethwaite", "Thistlethwaite John"), ("John Smith", "Smith John")
    assert te.weight(*rare) > te.weight(*common)
    assert te.sim(*rare) == pytest.approx(te.sim(*common), abs=1e-3)


def test_a_missing_middle_name_costs_less_than_a_missing_family_name():
    full = "Harriet Louise Pemberton"
    assert te.sim(full, "Гарриет Пембертон") > te.sim(full, "Гарриет Луиза")


@pytest.mark.parametrize("ends", [("Jr.", "Sr."), ("II", "III")])
def test_a_name_without_a_generation_does_not_join_two(ends):
    names = ["Walter Pemberton", "Уолтер Пембертон", *(f"Walter Pemberton {end}" for end in ends)]
    ids = te.Resolver().dedupe({"name": names})["person_id"].to_pylist()
    assert ids[2] != ids[3]


@pytest.mark.parametrize(
    ("a", "b", "words"),
    [
        ("Dr. Harriet Pemberton", "Harriet Pemberton", "dr is set aside as a title"),
        ("Harriet Pemberton OBE", "Harriet Pemberton", "obe is set aside as an honour"),
        ("Walter Pemberton Jr.", "Walter Pemberton Sr.", "veto: the generations or ordinals differ"),
        ("Walter Pemberton Jr.", "Walter Pemberton", "only one name has a generation"),
        (
            "Harriet L. Pemberton",
            "Harriet M. Pemberton",
            "veto: the middle names, initials or patronymics conflict",
        ),
        ("Harriet L. Pemberton", "Harriet Louise Pemberton", "an initial"),
        ("Harriet Pembetron", "Harriet Pemberton", "perhaps a typing slip"),
        ("Bill Pemberton", "William Pemberton", "known to stand for each other"),
        ("Pemberton Harriet", "Harriet Pemberton", "in another order"),
        ("Pemberton, Harriet", "Harriet Pemberton", "the first name is turned at its comma"),
        ("Abd al-Karim Zahrani", "Abdulkarim Zahrani", "written as one word"),
        ("Gleb Vershinin", "Глeб Вершинин", "the second name had look-alike letters"),
        ("Владимиру Вершинину", "Vladimir Vershinin", "read without its case endings"),
        ("王建明 Wang Jianming", "Wang Jianming", "the name is there in two scripts"),
        ("朴贊浩", "Park Chan-ho", "by the costs for Korean names"),
        ("金在浩", "Kim Jae-ho", "the first name is split in two"),
        ("王建明", "王健明", "the characters differ"),
    ],
)
def test_explain_tells_each_decision_in_words(a, b, words):
    assert words in str(te.explain(a, b))
