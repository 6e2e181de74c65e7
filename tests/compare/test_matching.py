"""What the shipped model must get right."""

import dataclasses
import itertools
import math
import random
import unicodedata
from pathlib import Path

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import translit_er as te
from tests.invented import latin, word
from translit_er.compare.explanation import Step
from translit_er.kernel import batch
from translit_er.kernel.model import SHIPPED_MODEL, shipped_model

THRESHOLD = 0.8

MANDELA = {
    "Latin": "Nelson Mandela",
    "Cyrillic": "Нельсон Мандела",
    "Greek": "Νέλσον Μαντέλα",
    "Arabic": "نيلسون مانديلا",
    "Hebrew": "נלסון מנדלה",
    "Armenian": "Նելսոն Մանդելա",
    "Georgian": "ნელსონ მანდელა",
    "Devanagari": "नेल्सन मंडेला",
    "Bengali": "নেলসন ম্যান্ডেলা",
    "Tamil": "நெல்சன் மண்டேலா",
    "Thai": "เนลสัน แมนเดลา",
    "Katakana": "ネルソン・マンデラ",
    "Hangul": "넬슨 만델라",
    "Han": "纳尔逊·曼德拉",
    "Gurmukhi": "ਨੈਲਸਨ ਮੰਡੇਲਾ",
    "Gujarati": "નેલ્સન મંડેલા",
    "Telugu": "నెల్సన్ మండేలా",
    "Kannada": "ನೆಲ್ಸನ್ ಮಂಡೇಲಾ",
    "Malayalam": "നെൽസൺ മണ്ടേല",
    "Sinhala": "නෙල්සන් මැන්ඩෙලා",
    "Myanmar": "နယ်လ်ဆင် မန်ဒဲလား",
    "Ethiopic": "ኔልሰን ማንዴላ",
    "Khmer": "ណិលសុន ម៉ាន់ដេឡា",
}
EINSTEIN = {
    "Latin": "Albert Einstein",
    "Cyrillic": "Альберт Эйнштейн",
    "Greek": "Άλμπερτ Αϊνστάιν",
    "Arabic": "ألبرت أينشتاين",
    "Hebrew": "אלברט איינשטיין",
    "Armenian": "Ալբերտ Այնշտայն",
    "Georgian": "ალბერტ აინშტაინი",
    "Devanagari": "अल्बर्ट आइंस्टीन",
    "Bengali": "আলবার্ট আইনস্টাইন",
    "Tamil": "ஆல்பர்ட் ஐன்ஸ்டைன்",
    "Thai": "อัลเบิร์ต ไอน์สไตน์",
    "Katakana": "アルベルト・アインシュタイン",
    "Hangul": "알베르트 아인슈타인",
    "Han": "阿尔伯特·爱因斯坦",
    "Gurmukhi": "ਅਲਬਰਟ ਆਈਨਸਟਾਈਨ",
    "Gujarati": "આલ્બર્ટ આઇન્સ્ટાઇન",
    "Telugu": "ఆల్బర్ట్ ఐన్\u200cస్టీన్",
    "Kannada": "ಆಲ್ಬರ್ಟ್ ಐನ್\u200cಸ್ಟೈನ್",
    "Malayalam": "ആൽബർട്ട് ഐൻസ്റ്റൈൻ",
    "Sinhala": "ඇල්බට් අයින්ස්ටයින්",
    "Myanmar": "အဲလ်ဘတ် အိုင်းစတိုင်း",
    "Ethiopic": "አልበርት አይንስታይን",
    "Khmer": "អាល់បឺត អែងស្តែង",
}


def test_the_shipped_model_has_its_scripts_in_40_megabytes():
    assert sorted(te.Model.load(SHIPPED_MODEL).scripts) == sorted(MANDELA)
    assert SHIPPED_MODEL.stat().st_size <= 40_000_000


# For a script with few names, those against which its costs miss one of the two persons.
MISSED = {
    "Sinhala": ["Latin", "Hebrew", "Armenian", "Georgian", "Thai", "Hangul", "Han"],
    "Myanmar": ["Latin", "Tamil", "Thai", "Katakana", "Han", "Gurmukhi", "Telugu", "Kannada", "Malayalam"],
    "Malayalam": ["Cyrillic", "Katakana", "Hangul", "Han"],
    "Khmer": ["Devanagari", "Katakana", "Han", "Malayalam", "Sinhala"],
    "Gurmukhi": ["Thai", "Han"],
    "Gujarati": ["Thai", "Han"],
    "Ethiopic": ["Thai", "Malayalam"],
    "Telugu": ["Hangul", "Han"],
    "Kannada": ["Han"],
}
SCRIPT_PAIRS = list(itertools.combinations_with_replacement(MANDELA, 2))
MISSES_ONE = pytest.mark.xfail(strict=True, reason="the costs are too weak for one of the names")


@pytest.mark.parametrize(
    ("a", "b"), [pytest.param(a, b, marks=[MISSES_ONE] * (a in MISSED.get(b, ()))) for a, b in SCRIPT_PAIRS]
)
def test_any_script_matches_any_other(a, b):
    assert te.sim(MANDELA[a], MANDELA[b]) >= THRESHOLD
    assert te.sim(EINSTEIN[a], EINSTEIN[b]) >= THRESHOLD


@pytest.mark.parametrize(("a", "b"), SCRIPT_PAIRS)
def test_any_script_tells_strangers_apart_in_any_other(a, b):
    assert te.sim(MANDELA[a], EINSTEIN[b]) < THRESHOLD
    assert te.distance(MANDELA[a], MANDELA[b]) < te.distance(MANDELA[a], EINSTEIN[b])


@pytest.mark.parametrize(("a", "b"), list(itertools.combinations(MANDELA, 2)))
def test_any_script_shares_a_blocking_key_with_any_other(a, b):
    keys = batch.keys(shipped_model(), pa.array([MANDELA[a], MANDELA[b]])).as_lists().to_pylist()
    assert {*keys[0]} & {*keys[1]}


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("Михаил Горбачёв", "Michail Gorbatschow"),
        ("Горбачёв, Михаил Сергеевич", "Michail Gorbatschow"),
        ("ミハイル・ゴルバチョフ", "Michail Gorbatschow"),
        ("Anouar el Sadate", "أنور السادات"),
        ("عبد الكريم الدملوجي", "Abdelkarim El Damluji"),
        ("عمران خان", "Imran Khan"),
        ("محمدرضا پهلوی", "Mohammad Reza Pahlavi"),
        ("金人庆", "Jin Renqing"),
        ("Ivan", "Иван"),
        ("Smith", "スミス"),
        ("欧阳砚秋", "Ouyang Yanqiu"),
        ("ALDENTHORNQUIST", "Alden Thornquist"),
        ("Arkady Lvovich Tregubenko", "Трегубенко, Аркадий"),
        ("Аркадий Л. Трегубенко", "Arkady Lvovich Tregubenko"),
        ("Дэвид Уоткинсон", "Дейвид Уоткинсън"),
        ("ნინო ქავთარაშვილი", "ნინო კავთარაშვილი"),
        ("ኃይሌ ገብረሥላሴ", "ገብረሥላሴ ኃይሌ"),
        ("ສົມໃຈ ວົງສາ", "ວົງສາ ສົມໃຈ"),
        ("నరేంద్ర మోదీ", "Narendra Modi"),
        ("Ramzan Ladyrov", "Ramzan Kadyrov"),
        ("ಬಿ. ಎಸ್. ಯಡಿಯೂರಪ್ಪ", "B. S. Yediyurappa"),
        ("ኃይሌ፡ገብረሥላሴ", "Haile Gebrselassie"),
        ("ខេម\u200bសុខា", "ខេម សុខា"),
        ("ခင်မောင်မောင်ဝင်း", "Khin Maung Maung Win"),
        ("ခင်မောင်မောင်ဝင်း", "ခင် မောင် မောင် ဝင်း"),
    ],
)
def test_spellings_of_one_name_match(a, b):
    assert te.sim(a, b) >= THRESHOLD


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("Aleksandr Ivankov", "Александр Иванов"),
        ("Александр Стин", "Alexander Vik"),
        ("طارق البرغوصي", "Walid al-Barghusi"),
        ("マルティン・ハルデンベルク", "Monika Hardenberg"),
        ("Rodion Kask", "Rodionov Makar Rodionovich"),
        ("Mohammed", "Mohammed al-Khatib"),
        ("于砚秋", "余砚秋"),
        ("Customer 1001", "Customer 1002"),
        ("Alden Thornquist 1950", "Олден Торнквист ١٩٥١"),
        ("ኃይሌ ገብረሥላሴ", "ቀነኒሳ በቀለ"),
        ("ສົມໃຈ ວົງສາ", "ບຸນມີ ແສງດາວ"),
        ("ಬಿ. ಎಸ್. ಯಡಿಯೂರಪ್ಪ", "K. M. Yediyurappa"),
        ("ဦးဝင်းစိန်", "ဦးဝင်းသိန်း"),
        ("በቀለ ግርማ", "በቀለች ግርማ"),
    ],
)
def test_names_of_different_persons_do_not_match(a, b):
    assert te.sim(a, b) < THRESHOLD


def test_a_chillu_equals_its_older_spelling():
    assert te.sim("അൻവർ", "അന്\u200dവര്\u200d") == 1


def test_long_texts_do_not_match_by_chance():
    generator = random.Random(0)
    texts = [" ".join(latin([word(generator, 2)]) for _ in range(40)) for _ in range(20)]
    assert max(te.sim(texts[:10], texts[10:]).to_pylist()) < THRESHOLD


def test_null_gives_null():
    assert (
        te.sim(math.nan, "Anna")
        is te.sim("Anna", pd.NA)
        is te.sim(pa.scalar(None), pa.scalar("Anna"))
        is None
    )
    assert te.sim(None, "Anna") is te.distance("Anna", None) is te.explain(None, None) is None
    assert te.sim(["Anna", None], None).to_pylist() == [None, None]


@pytest.mark.parametrize(
    "column",
    [
        list,
        pa.array,
        lambda names: pa.array(names, pa.string_view()),
        lambda names: pa.array(names).dictionary_encode(),
        lambda names: pa.chunked_array([names[:1], names[1:]], pa.string()),
        lambda names: pd.Series(names, dtype=object).fillna(math.nan),
        pd.Series,
        pl.Series,
        lambda names: pl.Series(names, dtype=pl.Categorical),
    ],
)
@pytest.mark.parametrize("measure", [te.sim, te.weight, te.distance])
def test_a_column_of_any_library_gives_the_numbers_of_its_strings(column, measure):
    names = ["Нельсон Мандела", None, "", "Albert Einstein"]
    expected = [measure(name, "Nelson Mandela") for name in names]
    assert measure(column(names), "Nelson Mandela").to_pylist() == expected
    assert measure("Nelson Mandela", column(names)).to_pylist() == expected
    assert measure(column(names), column(["Nelson Mandela"] * 4)).to_pylist() == expected


def test_a_long_name_is_an_error_alone_and_a_reported_null_in_a_column():
    with pytest.raises(te.InputError, match="512 characters"):
        te.sim("a" * 513, "Anna")
    with pytest.warns(te.LongNameWarning, match="row 1") as caught:
        assert te.sim(["Anna", "a" * 513], "Anna").to_pylist() == [1, None]
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("a", "b", "cause"),
    [
        (["a", "b"], ["a"], "differ in length"),
        ([1, 2], "a", "not text"),
        (7, "a", "as text"),
        ("\udcff", "a", "UTF-8"),
        (pa.array([b"ok", b"\xff"]).view(pa.string()), "a", "row 1.*UTF-8"),
    ],
)
def test_what_is_no_text_is_refused_with_its_cause(a, b, cause):
    with pytest.raises(te.InputError, match=cause):
        te.sim(a, b)


def test_explain_shows_the_words_and_points_behind_the_score():
    a, b = "Горбачёв, Михаил Сергеевич", "Michail Gorbatschow"
    explanation = te.explain(a, b)
    assert [(pair.a, pair.b) for pair in explanation.pairs] == [
        ("михаил", "michail"),
        ("горбачев", "gorbatschow"),
    ]
    assert [each.word for each in explanation.unpaired_a] == ["сергеевич"]
    points = sum(each.points for each in (*explanation.pairs, *explanation.unpaired_a))
    assert 1 / (1 + math.exp(-points)) == pytest.approx(te.sim(a, b), abs=1e-5)
    assert "сергеевич is only in the first name" in str(explanation)


def test_the_distance_has_learned_a_long_spelling_of_one_letter():
    assert ("ч", "tsch", 0) in [
        (step.a, step.b, step.cost) for step in te.explain("Горбачук", "Gorbatschuk").alignment
    ]


def test_the_docs_show_what_explain_prints():
    page = (Path(__file__).parents[2] / "docs/guide/comparing.md").read_text(encoding="utf-8")
    assert str(te.explain("Антон Чехов", "Anton Tschechow")) in page


def drawn(*steps):
    explanation = dataclasses.replace(te.explain("", ""), alignment=tuple(Step(*step) for step in steps))
    return [line[9:] for line in str(explanation).split("distance 0\n")[1].split("\n")]


def test_the_drawn_columns_allow_for_wide_letters_and_marks():
    assert drawn(("ゴルバ", "gorba", 0), (" ", "", 1), ("\u0947", "e", 0), ("न", "n", 0.25)) == [
        "ゴルバ  _     ◌े  न",
        "gorba   -     e  n",
        "0       1.00  0  0.25",
    ]


def test_a_hangul_syllable_is_drawn_whole():
    k, i, m, d, ae = unicodedata.normalize("NFD", "김대")
    assert drawn((k, "k", 0.25), ("", "h", 0.5), (i, "i", 0), (m, "m", 0), (d, "d", 0), (ae, "ae", 0)) == [
        "김    대",
        "khim  dae",
        "0.75  0",
    ]


def test_right_to_left_columns_are_held_in_their_order():
    assert drawn(("ש", "sh", 0), ("ר", "r", 0))[:2] == ["\u200eש\u200e   \u200eר\u200e", "sh  r"]


def test_a_long_alignment_is_wrapped_and_loses_nothing():
    lines = drawn(*[("ab", "c", 0.5)] * 30)
    assert 60 < max(map(len, lines)) <= 80 - 9
    assert [" ".join(lines[row::4]).split() for row in range(3)] == [["ab"] * 30, ["c"] * 30, ["0.50"] * 30]
