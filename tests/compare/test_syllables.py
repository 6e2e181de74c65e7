"""Chinese, Korean and Vietnamese names. Invented and model-labelled."""

import gc
import random

import pyarrow as pa
import pytest

import translit_er as te
from translit_er.kernel.model import SHIPPED_MODEL

from .cases import cases

ONE_NAME = {
    "pinyin": [
        ("郝砚秋", "Hao Yanqiu"),
        ("郝砚秋", "Yanqiu Hao"),
        ("郝砚秋", "HAO YAN QIU"),
        ("郝砚秋", "HAO, Yan-qiu"),
        ("郝硯秋", "Hǎo Yànqiū"),
        ("郝润柔", "Dr. HAO RUN ROU"),
        ("Hao Runrou", "HAO RUN ROU"),
        ("郝西安", "Hao Xi'an"),
    ],
    "ü": [("吕砚秋", each) for each in ("Lü Yanqiu", "Lv Yanqiu", "Lyu Yanqiu", "Lu Yanqiu")],
    "a family name's own reading": [
        ("单砚秋", "Shan Yanqiu"),
        ("曾砚秋", "Zeng Yanqiu"),
        ("仇砚秋", "Qiu Yanqiu"),
    ],
    "a family name of two syllables": [("司马砚", "Sima Yan"), ("欧阳砚秋", "Yanqiu Ouyang")],
    "a family name in dialect": [("林砚秋", "Lim Yanqiu"), ("Wong Xiaoqiu", "Wang Xiaoqiu")],
    "Wade-Giles": [
        ("謝建雄", "Hsieh Chien-hsiung"),
        ("蔡學強", "Ts'ai Hsüeh-ch'iang"),
        ("Hsieh Chien-hsiung", "Xie Jianxiong"),
    ],
    "Hong Kong": [
        ("郭詠雪", "Kwok Wing Suet"),
        ("葉志強", "Yip Chi-keung"),
        ("Ip Chi Keung", "Yip Chi Keung"),
        ("郭詠雪", "KWOK Wing-suet, Bonnie"),
        ("葉志強", "Raymond Yip Chi-keung"),
    ],
    "Korean": [
        ("탁현석", "Tak Hyun-suk"),
        ("Tak Hyeonseok", "Hyun-suk Tak"),
        ("崔賢淑", "Choi Hyun-sook"),
        ("崔賢淑", "최현숙"),
        ("Ri Hyon-suk", "이현숙"),
        ("Ri Hyon-suk", "Lee Hyun-sook"),
    ],
    "Vietnamese": [("Tran Thi Bich Lien", "Trần Thị Bích Liên"), ("Ly Van Khai", "Li Van Khai")],
    "Western names that look like syllables": [
        ("Anna Wang", "Ana Wang"),
        ("Sara Kim", "Sarah Kim"),
        ("Jon Lee", "John Lee"),
    ],
    "Western and Japanese names in Han": [("马丁·霍夫曼", "Martin Hoffmann"), ("浅田優", "Yu Asada")],
    "a slip that is no syllable": [("Hao Jianping", "Hao Jianpnig")],
}
TWO_NAMES = {
    "pinyin": [
        ("Jiankang Li", "Jianqing Li"),
        ("Li Yanqiu", "Liu Yanqiu"),
        ("Hao Yanqiu", "Hao Qiuyan"),
        ("Hao Yanqiu", "Hao Yan"),
        ("HAO RUN ROU", "Hao Ruinian"),
        ("Li Na", "Li Nan"),
    ],
    "Han": [
        ("郝砚秋", "Hao Yanqu"),
        ("郝砚秋", "Hao Yan"),
        ("郝砚", "Hao Yanqiu"),
        ("郭平正", "Guoping Zheng"),
        ("吕砚秋", "Li Yanqiu"),
        ("彭陈福", "CHEN FU PENG"),
    ],
    "Hong Kong": [("Yip Chi Keung", "Yip Chi Kin"), ("Raymond Yip Chi-keung", "Raymond Yip Ka-fai")],
    "two Western given names": [("Raymond Yip Chi-keung", "Dennis Yip Chi-keung")],
    "Korean": [("Tak Hyun-suk", "Tak Hyun-sik"), ("최현숙", "Choi Hyun-joo"), ("崔賢淑", "최현수")],
    "Vietnamese without marks": [("Tran Van Hung", "Tran Van Hoang"), ("Pham Thi Lan", "Pham Thi Loan")],
}
UNKNOWN = ["\ue000", "\uf0a1", "\U000f0001", "\U0002ebf0", "\U000323b0"]


@pytest.mark.parametrize(("a", "b"), cases(ONE_NAME))
def test_the_same_sounds_are_one_name(a, b):
    assert te.sim(a, b) == te.sim(b, a) >= 0.8
    assert te.weight(a, b) == te.weight(b, a) > 5


@pytest.mark.parametrize(("a", "b"), cases(TWO_NAMES))
def test_another_syllable_is_another_name(a, b):
    assert te.sim(a, b) == te.sim(b, a) == 0


@pytest.mark.parametrize(
    ("a", "b"), [("张 英胜", "张英胜"), ("張\u3000英勝", "张 英 胜"), ("탁 현석", "탁현석")]
)
def test_spaces_between_characters_change_nothing(a, b):
    assert te.sim(a, b) == te.sim(b, a) == 1


@pytest.mark.parametrize("character", UNKNOWN, ids=ascii)
def test_an_unknown_character_equals_only_itself(character):
    name = f"郝{character}秋"
    assert te.sim(name, name) == 1
    for other in (f"郝{chr(ord(character) + 1)}秋", "郝秋", "郝砚秋", "Hao Qiu", "Hao Yanqiu"):
        assert te.sim(name, other) == 0


def test_a_symbol_fonts_bullet_is_no_letter_of_a_western_name():
    assert te.sim("\uf0b7Harriet Pemberton", "Harriet Pemberton") == 1


def test_a_characters_usual_reading_scores_higher_than_a_rare_one():
    assert te.sim("郝美强", "Hao Meiqiang") > te.sim("郝美强", "Hao Meijiang")


def test_a_model_that_is_opened_again_does_not_read_the_closed_one():
    first, second = te.Model.load(SHIPPED_MODEL), te.Model.load(SHIPPED_MODEL)
    score = te.sim("郝砚冬", "Hao Yandong", model=first)
    del first
    gc.collect()
    assert te.sim("郝砚冬", "Hao Yandong", model=second) == score >= 0.8


def test_rare_syllables_weigh_more():
    assert te.weight("郝砚秋", "Hao Yanqiu") > te.weight("王伟", "Wang Wei") + 5


def test_explain_names_the_system_or_the_veto():
    assert any("Hong Kong" in note for note in te.explain("郭詠雪", "Kwok Wing Suet").notes)
    assert "syllable" in te.explain("Jiankang Li", "Jianqing Li").veto


def test_link_finds_each_name_in_a_crowd_of_near_ones_and_no_stranger():
    families = dict(zip("王李张刘陈杨", ["Wang", "Li", "Zhang", "Liu", "Chen", "Yang"], strict=True))
    sounds = ["jian", "jin", "jing", "xiao", "xin", "xing", "ming", "min", "ping", "hua", "hong", "yong"]
    sounds += ["ying", "yan", "wen", "wei", "feng", "fang", "qing", "qiang"]
    given = dict(zip("建金静晓新兴明敏平华红勇英燕文伟峰芳清强", sounds, strict=True))
    names = [
        (a + b + c, f"{given[b]}{given[c]} {families[a]}") for a in families for b in given for c in given
    ]
    random.Random(0).shuffle(names)
    listed, asked = names[200:], names[:400]
    links = te.Resolver().link(
        *(pa.table({"name": [each[side] for each in part]}) for side, part in ((1, asked), (0, listed)))
    )
    found = zip(links["left_row"].to_pylist(), links["right_row"].to_pylist(), strict=True)
    assert list(found) == [(row, row - 200) for row in range(200, 400)]
