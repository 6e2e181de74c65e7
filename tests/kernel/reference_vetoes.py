"""What rules a match out, under a model that reads no fields."""

from itertools import product

from . import reference_constants as constants
from .reference_model import PlainModel
from .reference_pairing import Pairing, WordPair, Words, gap_of
from .reference_text import Name, starts_syllable


def is_of_few_syllables(name: Name) -> bool:
    """As a Korean name, with a family name of one."""
    counts = [sum(map(starts_syllable, word.text)) for word in name.words]
    return (
        sum(counts) in (2, 3) and (len(counts) == 1 or counts[0] == 1) and len(name.words[0].text) > counts[0]
    )


def syllables_differ(a: Name, b: Name) -> bool:
    """Only the first letter has two spellings."""
    first, second = (name.text.replace(" ", "")[1:] for name in (a, b))
    are_korean = a.script == b.script and is_of_few_syllables(a) and is_of_few_syllables(b)
    return are_korean and a.comma == b.comma and first != second


def characters_differ(a: Name, b: Name) -> bool:
    if syllables_differ(a, b):
        return True
    first, second = (name.text.replace(" ", "") for name in (a, b))
    is_short = max(len(first), len(second)) <= constants.LONGEST_NATIVE_NAME
    is_native = all(map(starts_syllable, first + second)) and is_short and a.script == b.script
    return is_native and (len(first) != len(second) or first not in second + second)


def is_own_name(words: Words, at: int) -> bool:
    return words[at].script != 0 and not any(word.hyphenated for word in words[at : at + 2])


def is_inner(words: Words, at: int) -> bool:
    return 0 < at < len(words) - 1


def is_false_middle_pair(model: PlainModel, pairing: Pairing, pair: WordPair) -> bool:
    places = [(words, span.start) for words, span in zip(pairing.words, pair.places, strict=True)]
    is_explained = pair.usage or pair.listings or pair.shortening or pair.is_respelled or pair.slip
    if max(map(len, pair.places)) > 1 or is_explained or pair.is_identical:
        return False
    is_flawed = (
        all(end.text in model.words for end in pair.ends)
        and pair.spelled.flaw > constants.FLAW_IN_KNOWN_WORDS
    )
    is_flawed &= 2 * pair.spelled.evidence < min(pair.spelled.backgrounds)
    is_middle = all(is_own_name(*place) for place in places) and any(is_inner(*place) for place in places)
    return is_middle and (is_flawed or pair.evidence < constants.WEAKEST_MIDDLE_WORD_PAIR)


def are_beside_one_pair(pairing: Pairing, x: int, y: int) -> list[bool]:
    """Before the two words, and after them."""
    gaps = zip(gap_of(pairing, 0, x), gap_of(pairing, 1, y), strict=True)
    return [pair is not None and pair is other for pair, other in gaps]


def are_rivals(pairing: Pairing, x: int, y: int) -> bool:
    a, b = pairing.words
    shorter, longer = sorted((len(a[x].text), len(b[y].text)))
    if (
        (a[x].is_initial or b[y].is_initial)
        and a[x].script != b[y].script
        and shorter < longer <= constants.LONGEST_LETTER_NAME
    ):
        return False
    before, after = are_beside_one_pair(pairing, x, y)
    has_initial, has_middle = a[x].is_initial or b[y].is_initial, is_inner(a, x) or is_inner(b, y)
    return (
        is_own_name(a, x)
        and is_own_name(b, y)
        and ((has_middle and before) or (has_initial and (before or after)))
    )


def middle_names_conflict(model: PlainModel, pairing: Pairing) -> bool:
    return min(map(len, pairing.words)) > 2 and (
        any(is_false_middle_pair(model, pairing, pair) for pair in pairing.pairs)
        or any(are_rivals(pairing, x, y) for x, y in product(pairing.unpaired(0), pairing.unpaired(1)))
    )


def have_other_parts(pairing: Pairing) -> bool:
    """Each name has a part that the other lacks. Between scripts, the two have to be words in one place."""
    a, b = pairing.words
    return any(
        a[x].script == b[y].script
        or (any(are_beside_one_pair(pairing, x, y)) and not (a[x].is_initial or b[y].is_initial))
        for x, y in product(pairing.unpaired(0), pairing.unpaired(1))
        if a[x].script != 0 and b[y].script != 0
    )


def is_vetoed(model: PlainModel, a: Name, b: Name, pairing: Pairing) -> bool:
    first, second = ({word.text for word in name.words if word.script == 0} for name in (a, b))
    return (
        bool(first - second and second - first)
        or min(len(a.words), len(b.words)) > constants.MOST_MATCHING_WORDS
        or characters_differ(*pairing.names)
        or pairing.is_thin
        or middle_names_conflict(model, pairing)
        or have_other_parts(pairing)
    )
