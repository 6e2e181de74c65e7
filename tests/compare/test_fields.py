"""Name fields as people fill them. The names are invented."""

import unicodedata

import pyarrow as pa
import pytest

import translit_er as te
from tests.compare.cases import cases
from translit_er.kernel import batch, container, layout
from translit_er.kernel.model import shipped_model, with_sections

SAME = {
    "aliases": [
        ("Dorian Vexley a.k.a. Marcus Thorne", "Marcus Thorne"),
        ("Dorian Vexley AKA Marcus Thorne", "Dorian Vexley"),
        ("DORIAN VEXLEY AKA MARCUS THORNE", "Thorne, Marcus"),
        ("Vexley, Dorian, f/k/a Thorne, Marcus", "Marcus Thorne"),
        ("Dorian Vexley (formerly known as Marcus Thorne)", "Marcus Thorne"),
        ("Dorian Vexley; Marcus Thorne; Ivo Brandeis", "Ivo Brandeis"),
        ("Dorian Vexley / Marcus Thorne", "Marcus Thorne"),
        ("Глеб Вершинин, он же Пётр Полянский", "Pyotr Polyansky"),
        ("Rosli Hamid @ Zulkifli Osman", "Zulkifli Osman"),
        ("Robert aka Skip Pemberton", "Skip Pemberton"),
        ("Ramiro Quintana Solís alias El Zurdo", "Ramiro Quintana Solis"),
        ("Odile Marchand épouse Tessier", "Odile Tessier"),
        ("王建明 (又名 李国强)", "李国强"),
    ],
    "nicknames and other spellings": [
        ('Walter James "Buzz" Pemberton', "Buzz Pemberton"),
        ("Walter “Buzz” Pemberton", "Walter J. Pemberton"),
        ("Walter 'Buzz' Pemberton", "Buzz Pemberton"),
        ("Pemberton, Walter (Buzz)", "Buzz Pemberton"),
        ("Walter Pemberton (Buzz)", "Buzz Pemberton"),
        ("Anatolii (Tolya) Hryhorenko (Grigorenko)", "Tolya Grigorenko"),
        ("Hanna/Anna Kowalczyk", "Anna Kowalczyk"),
        ("Hanna Kowalczyk/Schreiber", "Hanna Schreiber"),
        ("Pemberton, W. J. (Walter James)", "Walter James Pemberton"),
        ("Вершинина (Полянская) Мария Ивановна", "Мария Ивановна Полянская"),
        ("PEMBERTON/WALTER MR", "Walter Pemberton"),
    ],
    "maiden names": [
        ("Harriet Pemberton née Oakshott", "Harriet Oakshott"),
        ("Pemberton, Harriet (nee Oakshott)", "Harriet Oakshott"),
        ("Harriet (Oakshott) Pemberton", "Harriet Pemberton"),
        ("Harriet (Miller) Pemberton", "Harriet Miller"),
        ("Lindner geb. Vosskamp, Gisela", "Gisela Vosskamp"),
        ("Gisela Lindner, geb. Vosskamp", "Gisela Lindner geb. Voßkamp"),
        ("Gisela Lindner geb. Meier", "Gisela Lindner geb. Meyer"),
        ("Mme TESSIER née MARCHAND Odile", "Odile Marchand"),
        ("Mme TESSIER née MARCHAND Odile", "Odile Tessier"),
        ("Zofia Wrona z domu Kaczmarek", "Zofia Kaczmarek"),
        ("Вершинина Мария Ивановна (урожд. Полянская)", "Полянская Мария Ивановна"),
    ],
    "degrees and honorifics": [
        ("Drs. H. Bambang Wicaksono, S.E., M.Si.", "Bambang Wicaksono"),
        ("Ir. Sutarjo, MM", "Sutarjo"),
        ("SUTARJO, SE., MM.", "Sutarjo"),
        ("Bambang Wicaksono SH MH", "Bambang Wicaksono, S.Kel."),
        ("Dewi Anggraini, S.Tr.Keb., M.K.M.", "Dewi Anggraini"),
        ("Hj. Nurhasanah", "Nurhasanah"),
        ("Tan Sri Dato' Seri Dr. Ong Boon Huat", "Ong Boon Huat"),
        ("Datuk Haji Rosli bin Haji Hamid", "Rosli bin Hamid"),
        ("U Tin Maung Oo", "Tin Maung Oo"),
        ("Univ.-Prof. Dr. rer. soz. oec. Gisela Lindner", "Gisela Lindner"),
        ("Dipl.-Ing. (FH) Uwe Lindner", "Uwe Lindner"),
        ("doc. MUDr. Zdeněk Vondráček, CSc.", "Zdenek Vondracek"),
        ("Dott.ssa Ilaria Benvenuti", "Avv. Ilaria Benvenuti"),
        ("Deshpande, Dr. (Smt.) Anjali", "Anjali Deshpande"),
        ("Lt. Col. Vikram Rathore (Retd.)", "Vikram Rathore"),
        ("Harriet Pemberton, M.D., FRCPath", "Harriet Pemberton"),
        ("Pemberton, Harriet, RN, BSN", "Harriet Pemberton"),
        ("Pemberton, Jr., Walter", "Walter Pemberton Jr."),
        ("Sr. Ramiro Quintana", "Ramiro Quintana"),
        ("นายสมชาย ใจดี", "สมชาย ใจดี"),
        ("王建明先生", "王建明"),
        ("김재호씨", "김재호"),
        ("García López, M.A.", "M. A. García López"),
    ],
    "dates and notes": [
        ("Walter Pemberton (1902–1977)", "Walter Pemberton"),
        ("Pemberton, Walter, b. 1902", "Pemberton, Walter, d. 1977"),
        ("Pemberton, Walter, 1902-1977, editor", "Walter Pemberton"),
        ("Walter Pemberton DOB 12/03/1950", "Walter Pemberton"),
        ("Walter Pemberton - DECEASED", "Estate of Walter Pemberton"),
        ("Walter Pemberton (ice hockey)", "Walter Pemberton (politician)"),
        ("Walter Pemberton c/o Harriet Oakshott", "Walter Pemberton"),
        ("Walter Pemberton <walter@example.org>", "Walter Pemberton"),
        ("Pemberton, Walter (NMI)", "Walter Pemberton"),
        ("Rahmatullah LNU", "FNU Rahmatullah"),
        ("Suparman Suparman", "Suparman"),
    ],
    "names that look like something else": [
        (name, name.upper())
        for name in ["Na", "Null", "Li Na", "Christopher Null", "Jerome Newborn", "Baby Thomas", "Nil Demir"]
    ]
    + [
        ("Jean Aka Kouassi", "Kouassi, Jean Aka"),
        ("Patrick Nee", "Nee Patrick"),
        ("Pedro Neto", "Pedro Neto Jr."),
    ],
    "initials run together": [
        ("Pemberton WJ", "W. J. Pemberton"),
        ("WJ Pemberton", "Pemberton, W.J."),
        ("PEMBERTON WJ", "Walter J. Pemberton"),
        ("Pemberton JRR", "J. R. R. Pemberton"),
        ("Pemberton AL", "A. L. Pemberton"),
        ("Pemberton MD", "M. D. Pemberton"),
        ("Вершинин ГБ", "Г. Б. Вершинин"),
        ("Jianming LI", "Li Jianming"),
    ],
    "a passport's line": [
        ("P<UTOPEMBERTON<<HARRIET<LOUISE<<<<<<<<<<<<<<", "Harriet Louise Pemberton"),
        ("P<D<<LINDNER<<GISELA<<<<<<<<<<<<<<<<<<<<<<<<", "Gisela Lindner"),
        ("VAN<DER<MEER<<PIETER<<<<", "Pieter van der Meer"),
    ],
    "parents and spouses": [
        ("Salmah bte Idris", "Salmah binti Idris"),
        ("Salmah bt. Idris", "Salmah Idris"),
        ("Vimala a/p Krishnan", "Vimala D/O Krishnan"),
        ("Mahesh Kumar S/O Dinesh Kumar", "Mahesh Kumar"),
        ("Geeta Devi w/o Mahesh Yadav", "Geeta Devi"),
        ("Aliyev Rashad Tofig oglu", "Rashad Aliyev"),
        ("Aliyeva Leyla Tofig qizi", "Aliyeva Leyla Tofig kyzy"),
        ("Muhammad Anwar al-Zahrani", "Anwar al-Zahrani"),
        ("Trần Thị Bích Ngọc", "Ngoc Thi Bich Tran"),
        ("Trần Thị Bích Ngọc", "Bich Ngoc Thi Tran"),
        ("Aurélio Prates Filho", "PRATES FILHO, Aurelio"),
    ],
    "damage": [
        ("Zdeněk Vondráček".encode().decode("latin-1"), "Zdenek Vondracek"),
        ("Siobhán O’Rourke".encode().decode("cp1252"), "Siobhan O'Rourke"),
        ("Günther Weiß".encode().decode("cp1252").encode().decode("cp1252"), "Günther Weiß"),
        ("Глеб Вершинин".encode().decode("latin-1"), "Gleb Vershinin"),
        ("Сергей Полянский".encode().decode("cp1252", "replace"), "Сергей Полянский"),
        ("Trần Thị Ngọc".encode().decode("latin-1"), "Trần Thị Ngọc"),
        ("王建明".encode().decode("latin-1"), "王建明"),
        ("Ram?n Mu?oz", "Ramón Muñoz"),
        ("Jos? Ib??ez", "Jose Ibanez"),
        ("\ufffdmile Lef\ufffdvre", "Émile Lefèvre"),
        ("G??nther Lindner", "Günther Lindner"),
        ("Walter Pemberton?", "Walter Pemberton"),
        ("G&uuml;nther Wei&szlig;", "Günther Weiß"),
        ("Ram&amp;oacute;n Mu&#xF1;oz", "Ramón Muñoz"),
        (r"Zden\v{e}k Vondr\'a\v cek", "Zdeněk Vondráček"),
        (r"Bj\o rn {\AA}str\"{o}m", "Bjørn Åström"),
        (r"Mart\'{\i}n \textsc{Mu\~noz}", "Martín Muñoz"),
        (r"Siobh\u00e1n O\'Rourke", "Siobhán O'Rourke"),
        ("Wa1ter Pembert0n", "Walter Pemberton"),
        ("W1LL1AM J0HN5ON", "William Johnson"),
        ("0liver Campbe11", "Oliver Campbell"),
    ],
    "marks that tell nothing": [
        ("Trần Thị Thuỷ", "Trần Thị Thủy"),
        ("Trần Thị Thủy", "Tran Thi Thuy"),
        ("Nguyễn Van Hùng", "Nguyễn Văn Hùng"),
        ("Nguyễn Thi Hoà", "Nguyễn Thị Hòa"),
        ("Ngô Dinh Diêm", "Ngô Đình Diệm"),
        ("José Muñoz", "Josè Munoz"),
        ("Günther Müller", "Gúnther Muller"),
    ],
}

DIFFERENT = {
    "a shared remark or nickname": [
        ("Walter Pemberton (London)", "Walter Oakshott (London)"),
        ("Margaret (Peggy) Pemberton", "Margaret (Peggy) Oakshott"),
        ('Ramiro Quintana "Zurdo"', 'Ramiro Salgado "Zurdo"'),
        ("PEMBERTON/WALTER", "PEMBERTON/HARRIET"),
        ("Pemberton, J. (John)", "James Pemberton"),
        ("Dorian Vexley a.k.a. Marcus Thorne", "Dorian Thorne"),
    ],
    "maiden names": [
        ("Gisela Lindner geb. Vosskamp", "Gisela Lindner geb. Reuter"),
        ("Мария Вершинина (урожд. Полянская)", "Maria Vershinina née Sokolova"),
    ],
    "shared degrees and honorifics": [
        ("Drs. H. Bambang Wicaksono, S.E., M.Si.", "Drs. H. Slamet Riyanto, S.E., M.Si."),
        ("Sutarjo, S.Pd., M.Pd.", "Wagiman, S.Pd., M.Pd."),
        ("Tan Sri Dato' Ong Boon Huat", "Tan Sri Dato' Lim Kok Seng"),
        ("García López, M.A.", "García López, M.D."),
        ("Pak Ji Sung", "Kim Ji Sung"),
        ("ဦးအောင်ဆန်း", "ဦးအောင်ဝင်း"),
    ],
    "dates and numbers": [
        ("Walter Pemberton (1902-1977)", "Walter Pemberton (1931-1990)"),
        ("Pemberton, Walter, b. 1902", "Pemberton, Walter, 1931-"),
        ("Customer 1001", "Customer 1002"),
        ("Patient1 Pemberton", "Patient2 Pemberton"),
    ],
    "initials": [
        ("Pemberton WJ", "Pemberton WK"),
        ("Pemberton WJ", "Pemberton JW"),
        ("Pemberton WJ", "James Walter Pemberton"),
        ("LI NA", "Li Ning An"),
        ("WANG YI", "Yolanda Irene Wang"),
    ],
    "parents and spouses": [
        ("Idris bin Rosli", "Rosli bin Idris"),
        ("Salmah binti Idris Hamid", "Idris Hamid"),
        ("Nur bin Idris", "Nur binti Idris"),
        ("فهد بن سالم الزهراني", "Salem bin Fahd al-Zahrani"),
        ("Fahd Salem Nasser al-Zahrani", "Salem Nasser al-Zahrani"),
        ("فهد سالم الزهراني", "سالم الزهراني"),
        ("Mahesh Kumar s/o Dinesh Kumar", "Dinesh Kumar"),
        ("Mahesh Kumar s/o Dinesh Kumar", "Mahesh Kumar s/o Prakash Kumar"),
        ("Geeta w/o Mahesh Yadav", "Mahesh Yadav"),
        ("Aliyev Rashad Tofig oglu", "Aliyev Tofig"),
        ("Aliyev Rashad Tofig oglu", "Aliyev Tofig Rashad oglu"),
        ("Szabó Lászlóné", "Szabó László"),
        ("Laszlone Szabo", "Laszlo Szabo"),
        ("Aurélio Prates Filho", "Aurélio Prates Neto"),
        ("Aurélio Prates Filho", "Aurélio Prates"),
        ("Aurélio Prates Sobrinho", "Aurélio Prates Júnior"),
    ],
    "a man's and a woman's title": [
        ("Mr Walter Pemberton", "Mrs Walter Pemberton"),
        ("Herr Uwe Lindner", "Frau Uwe Lindner"),
        ("Sr. R. Quintana", "Sra. R. Quintana"),
        ("U Tin Win", "Daw Tin Win"),
        ("ဦးတင်ဝင်း", "ဒေါ်တင်ဝင်း"),
        ("Shri K. Deshpande", "Smt. K. Deshpande"),
    ],
    "swapped parts": [
        ("Ramiro Quintana Salgado", "Ramiro Salgado Quintana"),
        ("Ramiro Quintana Salgado", "Salgado Quintana, Ramiro"),
        ("Juan Carlos Quintana Salgado", "Juan Carlos Salgado Quintana"),
        ("Trần Thanh Hải", "Trần Hải Thanh"),
        ("Han Min-ji", "Han Ji-min"),
        ("Chen Xiaoming", "Chen Mingxiao"),
    ],
    "marks": [
        ("Trần Văn Hùng", "Trần Văn Hưng"),
        ("Lê Thúy", "Lê Thùy"),
        ("Nguyễn Thị Lan", "Nguyễn Thị Lân"),
        ("Nguyễn Văn Thanh", "Nguyễn Văn Thành"),
        ("Phạm Thị Hương", "Phạm Thị Hường"),
        (unicodedata.normalize("NFD", "Trần Thị Thúy"), "Trần Thị Thủy"),
    ],
    "unknown letters": [
        ("李\U0002ee00华", "李\U0002ee01华"),
        ("李\ue100华", "李\ue101华"),
        ("李\ue100华", "李华"),
    ],
}

PLACEHOLDERS = [
    *("Unknown", "UNKNOWN, Unknown", "N/A", "n.a.", "No Name", "FNU LNU", "Unknown Male 12", "Mr. Unknown"),
    *("(deceased)", "Unbekannt", "Sin nombre", "Неизвестно", "غير معروف", "不详", "성명불상"),
    *("Baby Boy Pemberton", "PEMBERTON, BABY GIRL", "B/O Geeta Devi", "Newborn Pemberton"),
]


def persons(names):
    return te.Resolver().dedupe({"name": names})["person_id"].to_pylist()


@pytest.mark.parametrize(("a", "b"), cases(SAME))
def test_one_person_matches_and_meets_in_blocking(a, b):
    assert te.sim(a, b) == te.sim(b, a) >= 0.8
    assert len(te.Resolver().link({"name": [a]}, {"name": [b]})) == 1


@pytest.mark.parametrize(("a", "b"), cases(DIFFERENT))
def test_two_persons_do_not_match(a, b):
    assert te.sim(a, b) == te.sim(b, a) < 0.8
    assert len(set(persons([a, b]))) == 2


@pytest.mark.parametrize(
    "name", ["JOSÉ\u00a0GARCÍA", "RENÉ’S", "Úžas Tomášš", "ÚŠTĚK", "Åsa Öberg", "JOÃO SÃO"]
)
def test_true_letters_are_not_taken_for_mojibake(name):
    bare = "".join(each for each in unicodedata.normalize("NFD", name) if not unicodedata.combining(each))
    assert te.sim(name, bare) == 1


@pytest.mark.parametrize("name", ["Тарьей Бё", "Βίκτορ Ες", "NANG NDONG Paul", "Trần Văn Độ", "Jianming LI"])
def test_a_short_name_is_not_taken_for_initials_or_a_degree(name):
    assert te.explain(name, name).notes == ()


@pytest.mark.parametrize("text", PLACEHOLDERS, ids=ascii)
def test_a_placeholder_matches_nothing(text):
    assert te.sim(text, text) == te.sim(text, "Walter Pemberton") == te.explain(text, text).score == 0


def test_a_batch_counts_its_placeholders_in_one_warning(tmp_path):
    table = pa.table({"name": ["Unknown", "Li Na", "Unknown", "N/A", "LI NA"], "id": range(5)})
    message = 'left 3 placeholders such as "Unknown" unmatched: (left )?rows 0, 2 and 3'
    with pytest.warns(te.InputWarning, match=message) as caught:
        assert te.Resolver().dedupe(table)["person_id"].to_pylist() == [2, 1, 3, 4, 1]
    with pytest.warns(te.InputWarning, match=message) as in_link:
        assert te.Resolver().link(table, {"name": ["Li Na"]})["left_row"].to_pylist() == [1, 4]
    with (
        te.PersonStore(tmp_path / "s.duckdb") as store,
        pytest.warns(te.InputWarning, match=message) as in_store,
    ):
        assert len(set(store.ingest(table).rows["person_id"].to_pylist())) == 4
    assert len(caught) == len(in_link) == len(in_store) == 1


@pytest.mark.parametrize(
    "names",
    [
        ["Trần Thị Thúy", "Trần Thị Thủy", "Tran Thi Thuy"],
        ["Mr W. Pemberton", "Mrs W. Pemberton", "W. Pemberton"],
        ["Gisela Lindner geb. Vosskamp", "Gisela Lindner geb. Reuter", "Gisela Lindner"],
        ["Walter Pemberton (1902-1977)", "Walter Pemberton (1931-1990)", "Walter Pemberton"],
    ],
    ids=["marks", "titles", "maiden names", "dates"],
)
def test_a_barer_name_does_not_join_two_persons(names):
    first, second, bare = persons(names)
    assert first != second
    assert bare in (first, second)


def test_names_with_one_identity_get_the_same_scores():
    names = sorted(
        {name for kinds in (SAME, DIFFERENT) for pairs in kinds.values() for pair in pairs for name in pair}
    )
    changes = (
        str,
        str.upper,
        str.lower,
        str.title,
        lambda name: name.translate(dict.fromkeys(map(ord, '()".'), " ")),
    )
    for name in names:
        variants = [change(name) for change in changes]
        identities = batch.identities(shipped_model(), pa.array(variants)).as_texts().to_pylist()
        for variant, identity in zip(variants[1:], identities[1:], strict=True):
            if identity == identities[0]:
                assert te.sim(variant, names) == te.sim(name, names)


def test_a_stored_placeholder_is_erased_by_its_text(tmp_path):
    table = pa.table({"name": ["Baby Girl Pemberton", "Unknown"], "id": [1, 2]})
    with te.PersonStore(tmp_path / "s.duckdb") as store, pytest.warns(te.InputWarning):
        store.ingest(table, id="id")
        store.ingest(table.set_column(0, "name", [["Baby Girl Pemberton", "Li Na"]]), id="id")
        store.erase("BABY GIRL PEMBERTON")
        assert store.export()["canonical_name"].to_pylist() == ["Li Na"]


def test_a_store_that_took_placeholders_for_names_goes_on_and_can_erase_them(tmp_path):
    without_lists = with_sections(shipped_model(), {container.NAME_PARTS: layout.name_parts({}, [])})
    table = pa.table({"name": ["Baby Boy Pemberton", "BABY BOY PEMBERTON", "Trần Thị Thúy", "Trần Thị Thủy"]})
    with te.PersonStore(tmp_path / "s.duckdb", model=without_lists) as store:
        assert len(set(store.ingest(table).rows["person_id"].to_pylist())) == 2
    with te.PersonStore(tmp_path / "s.duckdb", model=shipped_model()) as store:
        with pytest.warns(te.InputWarning, match="2 placeholders"):
            assert store.ingest(table).summary["rows_known"] == 4
        store.erase("baby boy pemberton")
        store.erase("Trần Thị Thúy")
        assert len(store.export()) == 0


@pytest.mark.parametrize(
    ("a", "b", "words"),
    [
        ("Bambang Wicaksono, S.Pd.", "Bambang Wicaksono", "pd is set aside as a degree"),
        ("Walter Pemberton (1902-1977)", "Walter Pemberton", "1902 is set aside and compared as a life date"),
        ("Walter (Buzz) Pemberton", "Buzz Pemberton", "walter is set aside: another name in the field fits"),
        ("Pemberton WJ", "Walter J. Pemberton", "wj is read as initials"),
        ("Ram?n Mu?oz", "Ramón Muñoz", "the first name has lost letters"),
        ("Unknown", "Unknown", "a placeholder matches nothing"),
        ("Idris bin Rosli", "Rosli bin Idris", "one name is that of the other's parent or spouse"),
        ("Lê Thúy", "Lê Thùy", "the marks on a Vietnamese word differ"),
    ],
)
def test_explain_tells_how_a_field_was_read(a, b, words):
    assert words in str(te.explain(a, b))
