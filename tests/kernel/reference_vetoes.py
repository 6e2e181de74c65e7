"""What rules a match out."""

from itertools import product

from . import reference_constants as constants
from .reference_model import PlainModel
from .reference_pairing import Pairing, WordPair, Words, gap_of
from .reference_text import Name, starts_syllable


def characters_differ(a: Name, b: Name) -> bool:
    first, second = (sorted(name.text.replace(" ", "")) for name in (a, b))
    is_native = all(map(starts_syllable, first + second)) and len(first) <= constants.LONGEST_NATIVE_NAME
    return is_native and len(first) == len(second) and a.script == b.script and set(first) != set(second)


def is_own_name(words: Words, at: int) -> bool:
    return words[at].script != 0 and not any(word.hyphenated for word in words[at : at + 2])


def is_inner(words: Words, at: int) -> bool:
    return 0 < at < len(words) - 1


def is_false_middle_pair(model: PlainModel, pairing: Pairing, pair: WordPair) -> bool:
    places = [(words, span.start) for words, span in zip(pairing.words, pair.places, strict=True)]
    if max(map(len, pair.places)) > 1 or pair.usage or pair.slip or pair.ends[0].text == pair.ends[1].text:
        return False
    is_flawed = (
        all(end.text in model.words for end in pair.ends)
        and pair.spelled.flaw > constants.FLAW_IN_KNOWN_WORDS
    )
    is_flawed &= 2 * pair.spelled.evidence < min(pair.spelled.backgrounds)
    is_middle = all(is_own_name(*place) for place in places) and any(is_inner(*place) for place in places)
    return is_middle and (is_flawed or pair.evidence < constants.WEAKEST_MIDDLE_WORD_PAIR)


def are_rivals(pairing: Pairing, x: int, y: int) -> bool:
    a, b = pairing.words
    shorter, longer = sorted((len(a[x].text), len(b[y].text)))
    if (
        (a[x].is_initial or b[y].is_initial)
        and a[x].script != b[y].script
        and shorter < longer <= constants.LONGEST_LETTER_NAME
    ):
        return False
    before, after = (
        pair is not None and pair is other
        for pair, other in zip(gap_of(pairing, 0, x), gap_of(pairing, 1, y), strict=True)
    )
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


def pairs_different_names(model: PlainModel, pair: WordPair) -> bool:
    a, b = pair.ends
    are_common = all(
        model.facts(end.text).bearers >= constants.COMMON_NAME and not end.is_initial for end in pair.ends
    )
    is_plain = not pair.usage and a.text != b.text and max(map(len, pair.places)) == 1
    return are_common and is_plain and (a.script == b.script or pair.spelled.closing < constants.FALSE_ENDING)


def is_vetoed(model: PlainModel, a: Name, b: Name, pairing: Pairing) -> bool:
    first, second = ({word.text for word in name.words if word.script == 0} for name in (a, b))
    return (
        bool(first - second and second - first)
        or min(len(a.words), len(b.words)) > constants.MOST_MATCHING_WORDS
        or characters_differ(*pairing.names)
        or pairing.is_thin
        or middle_names_conflict(model, pairing)
        or any(pairs_different_names(model, pair) for pair in pairing.pairs)
    )
