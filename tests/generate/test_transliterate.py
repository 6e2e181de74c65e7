"""The shipped generator."""

import unicodedata

import pandas as pd
import pytest

import translit_er as te
from tests.generate.support import texts
from tools import more_scripts
from translit_er.generate.generator import SHIPPED_GENERATOR, contents_of
from translit_er.generate.text import scripts_in


@pytest.mark.parametrize(
    ("name", "to", "expected"),
    [
        ("Mikhail Gorbachev", "ru", "Михаил Горбачёв"),
        ("ANDREI VON BERG", "ru", "Андрей фон Берг"),
        ("Berg, Anna-Maria", "ru", "Берг, Анна-Мария"),
        ("Ludwig van Berg", "ru", "Людвиг ван Берг"),
        ("たかはし", "latin", "Takahashi"),
        ("Ivan IV", "ru", "Иван IV"),
        ("Martin Kaufman", "he", "מרטין קאופמן"),
        ("Thomas Miller", "ko", "토머스 밀러"),
        ("Park Min-su", "ko", "박민수"),
        ("David Miller", "zh", "大卫·米勒"),
        ("Лев Николаевич Тарасов", "latin", "Lev Nikolayevich Tarasov"),
        ("Джон Маккарти", "latin", "John McCarthy"),
        ("约翰·米勒", "en", "John Miller"),
        ("陈国伟", "latin", "Chen Guowei"),
        ("陳國偉", "latin", "Chen Guowei"),
        ("松田直樹", "latin", "Naoki Matsuda"),
        ("Иван Петров", "ko", "이반 페트로프"),
    ],
)
def test_a_whole_name_is_spelled_cased_and_spaced(name, to, expected):
    assert expected in texts(name, to)


@pytest.mark.parametrize(
    ("name", "to", "expected"),
    [
        ("山田たろう", "latin", "Yamada Taro"),
        ("宇多田ヒカル", "latin", "Utada Hikaru"),
        ("Иванова-Smith, Anna", "latin", "Ivanova-Smith, Anna"),
        ("Иван Иванович Petrov", "ru", "Иван Иванович Петров"),
        ("ИванSmith", "latin", "Ivan Smith"),
        ("Иван Miller", "zh", "伊万·米勒"),
        ("Iv\u0430n", "latin", "Ivan"),
        ("Иван IV", "ko", "이반 IV"),
    ],
)
def test_a_name_in_two_scripts_is_spelled_whole(name, to, expected):
    assert expected in texts(name, to)


@pytest.mark.parametrize(("name", "kept"), [("Ivжn", "ж"), ("Иван ⰰⰱⰲ", "ⰰⰱⰲ"), ("Anna Maria ⰰⰱⰲ", "ⰰⰱⰲ")])
def test_what_stays_in_another_script_is_warned_of(name, kept):
    with pytest.warns(te.UnknownCharacterWarning, match=f"copied .*{kept[0]}"):
        assert kept in texts(name, "latin")[0]


def test_a_snap_never_takes_out_a_letter_that_the_model_lacks():
    with pytest.warns(te.UnknownCharacterWarning, match="copied .*ⰱ"):
        assert all("ⰱ" in text for text in texts("Ivaⰱn", "ru", n=10, lexicon=["Иван"]))


def test_a_spelling_has_a_public_type():
    assert isinstance(te.transliterate("Ivan", "ru")[0], te.Spelling)
    assert isinstance(te.origin("Ivan")[0], te.Origin)


def test_the_arabic_article_joins_its_word_and_a_given_name_does_not():
    assert texts("Anwar al-Sadat", "ar")[0] == "أنور السادات"
    assert texts("Al-Maliki", "ar")[0] == "المالكي"
    assert len(texts("Al Gore", "ar")[0].split()) == 2


def test_a_language_has_its_own_gaps():
    assert texts("Jean-Paul Martin", "ja")[0].startswith("ジャン＝ポール・")


def test_spellings_are_distinct_ranked_and_well_formed():
    spellings = te.transliterate("Brzhezinskaya Quthbertsson", "ko", n=40)
    scores = [each.score for each in spellings]
    assert len({each.text for each in spellings}) == 40
    assert scores == sorted(scores, reverse=True) and scores[-1] > 0 and sum(scores) <= 1
    assert all(
        unicodedata.name(letter).startswith("HANGUL SYLLABLE")
        for each in spellings
        for letter in each.text.replace(" ", "")
    )


def test_a_name_that_was_never_seen_matches_its_spelling():
    for to in ("ru", "he", "ko", "zh"):
        assert te.sim("Dorimel Vantaskor", texts("Dorimel Vantaskor", to)[0]) >= 0.8


def test_the_origin_changes_the_spelling():
    assert texts("Michael", "ru", origin="DE")[0] == "Михаэль"
    assert texts("Michael", "ru", origin="us-gb")[0] == "Майкл"
    assert texts("Chaverot", "ru", origin="FR")[0].startswith("Ш")


@pytest.mark.xfail(strict=True, reason="the shipped generator ranks the English spelling second")
def test_an_origin_outweighs_the_look_of_a_word():
    assert texts("Chaverot", "ru", origin="GB")[0].startswith("Ч")


def test_the_classifier_chooses_the_origin_from_the_whole_name():
    assert texts("Michael Schneidemann", "ru")[0].startswith("Михаэль ")
    assert texts("Michael Wetherby", "ru")[0].startswith("Майкл ")


def test_the_source_language_is_told_by_its_letters_or_given():
    assert te.transliterate("Гліб", "latin") == te.transliterate("Гліб", "latin", source="uk")
    assert te.transliterate("Галушко", "latin") == te.transliterate("Галушко", "latin", source="ru")
    assert texts("Галушко", "latin", source="uk") != texts("Галушко", "latin", source="ru")


def test_a_column_gives_what_each_name_gives():
    names = ["Anna Berg", None, "", "1234", "Иван", "Anna Berg", "Ivan Petrov"]
    singly = [None if name is None else list(map(vars, te.transliterate(name, "ru"))) for name in names]
    assert te.transliterate(pd.Series(names), "ru").to_pylist() == singly
    assert singly[1:5] == [None, [], [], [{"text": "Иван", "score": 1.0}]]


def test_a_letter_that_the_model_lacks_is_copied_with_a_warning():
    with pytest.warns(te.UnknownCharacterWarning, match=r"copied .* ⰱ \(U\+2C31\)"):
        assert all("ⰱ" in text for text in texts("Annaⰱella Berg", "ru"))


def test_a_mark_that_the_model_lacks_is_left_out_with_a_warning():
    with pytest.warns(te.UnknownCharacterWarning, match=r"left out .*U\+0359"):
        assert texts("An\u0359na", "ru") == texts("Anna", "ru")


def test_vowel_points_do_not_become_letters():
    with pytest.warns(te.UnknownCharacterWarning, match="left out marks"):
        assert texts("עָמוֹס", "latin")[0] == "Amos"


def test_variant_forms_and_digits_need_no_warning():
    assert texts("Ａｎｎａ\u200e Berg (1921)", "ru")[0] == "Анна Берг (1921)"


def test_an_unknown_script_is_an_error_alone_and_a_warning_in_a_column():
    with pytest.raises(te.InputError, match="no language in the Glagolitic script"):
        te.transliterate("ⰰⰱⰲ", "latin")
    with pytest.warns(te.UnknownCharacterWarning, match="Glagolitic"):
        assert te.transliterate(["ⰰⰱⰲ"], "ru").to_pylist() == [[]]


def test_the_longest_name_is_spelled_and_a_longer_one_refused():
    assert len(texts("ab" * 256, "ru")[0]) > 400
    with pytest.raises(te.InputError, match="512"):
        te.transliterate("a" * 513, "ru")
    with pytest.warns(te.LongNameWarning):
        assert te.transliterate(["a" * 513], "ru").to_pylist() == [None]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"to": "xx"}, "unknown language 'xx'. The model has: latin, ar, "),
        ({"to": None}, "unknown language None"),
        ({"source": "klingon"}, "unknown language 'klingon'"),
        ({"origin": "Atlantis"}, "unknown origin 'Atlantis'.*US-GB"),
        ({"n": 0}, "n must be"),
        ({"n": 1.5}, "n must be"),
        ({"lexicon": []}, "the lexicon is empty"),
        ({"lexicon": ["", None, "12"]}, "the lexicon is empty"),
        ({"lexicon": "Иван"}, "list or column"),
        ({"lexicon": ["Ivan"]}, "are in Latin, not in Cyrillic"),
        ({"model": 3}, "must be a Generator"),
    ],
)
def test_a_bad_option_is_named(options, message):
    with pytest.raises(te.InputError, match=message):
        te.transliterate("Ivan", **{"to": "ru"} | options)


def test_a_spelling_snaps_to_a_known_name_that_sounds_alike():
    assert texts("Dorimelt", "ru")[0] != "Дорымельт"
    assert texts("Dorimelt", "ru", lexicon=["Пётр Дорымельт", "Дорикельт"])[0] == "Дорымельт"


def test_a_known_name_that_sounds_different_is_left_alone():
    assert texts("Ivan Petrov", "ru", lexicon=["Иван", "Ветров"])[0] == "Иван Петров"


@pytest.mark.parametrize(
    "added",
    [
        more_scripts.NEW,
        pytest.param(
            [], marks=pytest.mark.xfail(strict=True, reason="nine scripts have too few names to write")
        ),
    ],
)
def test_the_shipped_file_is_small_and_has_a_language_for_every_script(added):
    assert SHIPPED_GENERATOR.stat().st_size < 20_000_000
    summaries = contents_of(None).summaries.values()
    scripts = {script for each in summaries for script in each.scripts}.union(added)
    assert scripts | scripts_in("a") == set(te.Model.load(SHIPPED_GENERATOR.with_name("names.model")).scripts)
