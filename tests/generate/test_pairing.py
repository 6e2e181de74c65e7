"""What is learned from whole names whose words do not pair one to one."""

from translit_er.generate.language import NATIVE, NO_ORIGIN
from translit_er.generate.learn.pairs import NamePair, pair_words
from translit_er.generate.learn.style import learn_style

FAMILIES = {"Hakim": "حكيم", "Karim": "كريم", "Rashid": "رشيد", "Mansur": "منصور", "Jamil": "جميل"}


def paired(pairs):
    return pair_words([NamePair(latin, native, NO_ORIGIN) for latin, native in pairs])


def test_a_particle_joins_the_next_word_only_where_the_examples_join_it():
    plain = [(f"Ahmad {latin}", f"أحمد {native}") for latin, native in FAMILIES.items()]
    joined = [(f"Ahmad al-{latin}", f"أحمد ال{native}") for latin, native in FAMILIES.items()]
    apart = [(f"Ahmad bin {latin}", f"أحمد بن {native}") for latin, native in FAMILIES.items()]
    assert learn_style(paired(plain + joined + apart), NATIVE).joined == {"al-": "ال"}


def test_a_word_is_not_paired_with_more_than_it_spells():
    exact, longer = paired([("Empress Elisabeth", "伊丽莎白"), ("Princess Alice of Albany", "爱丽丝公主")])
    assert exact.words == [("Elisabeth", "伊丽莎白")]
    assert longer.words == []


def test_a_family_name_is_not_paired_with_a_whole_unspaced_name():
    bearers = [("Zhang Guoli", "张国立"), ("Zhang Yimou", "张艺谋"), ("Zhang Xueliang", "张学良")]
    *split, whole = paired([*bearers, ("Peter Cheung", "张国柱")])
    assert [name.words[0] for name in split] == [("Zhang", "张")] * 3
    assert whole.words == []
