"""Invented persons, spelled in Latin and in a script that the shipped model lacks."""

import random

# Glagolitic letters stand for Latin n-grams by rules that a learner has to find.
SPELLING = {
    "tsch": "ⱍ", "sh": "ⱎ", "oi": "ⱆⰰ", "x": "ⰽⱄ", "a": "ⰰ", "e": "ⰵ", "i": "ⰹ", "o": "ⱁ",
    "u": "ⱆ", "b": "ⰱ", "d": "ⰴ", "g": "ⰳ", "k": "ⰽ", "l": "ⰾ", "m": "ⰿ", "n": "ⱀ", "p": "ⱂ",
    "r": "ⱃ", "s": "ⱄ", "t": "ⱅ", "v": "ⰲ",
}  # fmt: skip
CONSONANTS = [*"bdgklmnprstv" * 2, "sh", "tsch", "x"]
VOWELS = [*"aeiou" * 3, "oi"]
# One Yi syllable for each consonant and vowel.
SYLLABLES = {
    (consonant, vowel): chr(0xA020 + 8 * row + column)
    for row, consonant in enumerate(SPELLING)
    for column, vowel in enumerate(dict.fromkeys(VOWELS))
}


def word(generator, syllables):
    return [(generator.choice(CONSONANTS), generator.choice(VOWELS)) for _ in range(syllables)]


def latin(words):
    return " ".join("".join(map("".join, each)).title() for each in words)


def glagolitic(words):
    return " ".join("".join(SPELLING[sound] for syllable in each for sound in syllable) for each in words)


def syllabic(words):
    return " ".join("".join(SYLLABLES[syllable] for syllable in each) for each in words)


def persons(count, seed):
    """Each is a list of words, to be spelled by `latin`, `glagolitic` or `syllabic`."""
    generator = random.Random(seed)
    return [[word(generator, generator.randint(2, 3)), word(generator, 4)] for _ in range(count)]


def look_alikes(count):
    """Names with the same consonants: they share signatures, and chains of matches connect them."""
    generator = random.Random(0)
    found = {
        " ".join("".join(each + generator.choice("aeiou") for each in word) for word in ("Brdn", "Klms"))
        for _ in range(2 * count)
    }
    return generator.sample(sorted(found), count)
