"""Pairs of names as test cases, and those that the shipped model is known to get wrong."""

import pytest

KNOWN_MISSES = {
    ("Wong Xiaoqiu", "Wang Xiaoqiu"): "Wong and Wang are taken for two names",
    ("Budiyanto", "Sudiyanto"): "an unknown lone word is taken for a slip",
    ("Muammar Abu Minyar al-Qadhafi", "Муаммар аль-Каддафи"): "two missing words cost a little too much",
    ("Валентин Тропинин", "Валентина Тропинина"): "two feminine endings cost too little",
    ("남궁민수", "남궁진호"): "a family name of two syllables outweighs the given name",
    ("Jean Delaroche", "Jeanne Delaroche"): "the lists have Jean as a woman's name too",
    ("Γεώργιος Καραλής", "Georgia Karali"): "the feminine endings are taken for a transcription",
    ("Vladimir Zinovskiy", "Владимир Жириновский"): "the family names are taken for a transcription",
    ("Zaw Min Htun", "Zaw Min Tun"): "Htun and Tun are taken for two names",
    (
        "Сейітов Дәурен Маратұлы",
        "Seitov Dauren Maratovich",
    ): "the patronymic's two endings are not known as one",
    ("Юрий Хвощевский", "Jurij Chwoschtschewski"): "the family names are not paired",
}


def cases(kinds):
    """A known miss has to fail, so that its mending is noticed."""
    return [
        pytest.param(*pair, id=f"{kind}: {pair[0]}", marks=_marks(pair))
        for kind, pairs in kinds.items()
        for pair in pairs
    ]


def _marks(pair):
    return [pytest.mark.xfail(strict=True, reason=KNOWN_MISSES[pair])] if pair in KNOWN_MISSES else []
