"""Compares a customer's name with a listed one word by word, and forgives more than `sim` does.

`sim` asks whether two texts spell one name. Here a part of a name counts too, and so does a damaged one.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

from translit_er.screening import policy
from translit_er.screening.sides import Customer, Listed
from translit_er.screening.vocabulary import CUT, SAME, SPELLING
from translit_er.screening.words import Word

JOINED, INITIAL = "spaced otherwise", "an initial"

# Pairing takes quadratic time, and no person's name is longer.
MOST_WORDS = 24


class Pair(NamedTuple):
    """The places of words that stand for each other. Equal, they would tell `bits`; they tell `loss` less."""

    ours: Sequence[int]
    theirs: Sequence[int]
    how: str
    bits: float
    loss: float


class Comparison(NamedTuple):
    """`extra` and `missing` are the places of the customer's and the listed words that are left over."""

    bits: float
    customer: Customer
    listed: Listed
    pairs: list[Pair]
    extra: list[int]
    missing: list[int]


def _altered(x: int, y: int, how: str, ours: Word, theirs: Word, cost: float) -> Pair:
    """A word that few bear is likely the listed one, mistyped. A common one is likely itself."""
    bits = min(ours.bits, theirs.bits)
    least = policy.ALTERED_NAME if ours.is_known and theirs.is_known else policy.ALTERED_WORD
    loss = cost if how == SPELLING else cost - (ours.bits - bits)
    return Pair((x,), (y,), how, bits, min(max(loss, least), bits))


def _cut(x: int, y: int, ours: Word, theirs: Word) -> Pair:
    bits = min(ours.bits, theirs.bits, policy.INITIAL * len(ours.text))
    return Pair((x,), (y,), CUT, bits, policy.CUT if ours.is_known and ours.is_full else policy.ALTERED_WORD)


def _single_pairs(customer: Customer, listed: Listed) -> Iterator[Pair]:
    for y, theirs in enumerate(listed.words):
        for x, near in enumerate(customer.reach if theirs.text in customer.near else ()):
            if not (likeness := near.get(theirs.text)):
                continue
            if likeness.how == SAME:
                yield Pair((x,), (y,), SAME, theirs.bits, 0)
                continue
            if x == customer.stump and theirs.text.startswith(customer.words[x].text):
                yield _cut(x, y, customer.words[x], theirs)
            if likeness.how != CUT:
                yield _altered(x, y, likeness.how, customer.words[x], theirs, likeness.cost)


def _short_pairs(customer: Customer, listed: Listed) -> Iterator[Pair]:
    """Initials, and stumps that are too short to be looked up."""
    for (x, ours), (y, theirs) in product(enumerate(customer.words), enumerate(listed.words)):
        if ours.text[:1] != theirs.text[:1] or ours.text == theirs.text:
            continue
        if x == customer.stump and customer.has_short_stump and theirs.text.startswith(ours.text):
            yield _cut(x, y, ours, theirs)
        elif (ours.is_initial and theirs.is_full) or (ours.is_full and theirs.is_initial):
            yield Pair((x,), (y,), INITIAL, policy.INITIAL, policy.ALTERED_WORD)


def _joined_pairs(customer: Customer, listed: Listed) -> Iterator[Pair]:
    """Words with the same letters and other spaces, and no more of them than it takes."""
    joins, words = dict(listed.name.joins()), {word: (at,) for at, word in enumerate(listed.name.words)}
    for text, x in (*customer.glued, *customer.joins):
        y = joins.get(text) or (words.get(text) if len(x) > 1 else None)
        if y and all(customer.name.words[x[end]] != listed.name.words[y[end]] for end in (0, -1)):
            is_a_word = len(x) == 1 and customer.words[x[0]].is_known
            bits = min(customer.bits(x), listed.bits(y)) if is_a_word else listed.bits(y)
            yield Pair(x, y, JOINED, bits, policy.ALTERED_WORD)


def _chosen(options: list[Pair]) -> tuple[list[Pair], set[int], set[int]]:
    """Each word once, the most telling pairs first. With them come the paired places of either side."""
    options.sort(
        key=lambda pair: (
            pair.loss - pair.bits - 2 * len(pair.ours) * len(pair.theirs),
            pair.ours[0],
            pair.theirs[0],
        )
    )
    pairs: list[Pair] = []
    ours: set[int] = set()
    theirs: set[int] = set()
    for pair in options:
        if ours.isdisjoint(pair.ours) and theirs.isdisjoint(pair.theirs):
            pairs.append(pair)
            ours.update(pair.ours)
            theirs.update(pair.theirs)
    return sorted(pairs, key=lambda pair: pair.ours[0]), ours, theirs


def _cost_of_missing(listed: Listed, missing: list[int], is_replaced: bool) -> float:
    """Of the main given and family name. Another may serve, unless the customer has one in its stead."""
    cost = 0.0
    for places, of_all, of_the_main in (
        (listed.given, policy.NO_GIVEN_NAME, policy.NO_FIRST_GIVEN_NAME),
        (listed.family, policy.NO_FAMILY_NAME, policy.NO_MAIN_FAMILY_NAME),
    ):
        if places and places[0] in missing and listed.words[places[0]].is_name:
            cost += of_all if is_replaced or set(places).issubset(missing) else of_the_main
    return cost


def _lost_to_the_cut(pairs: list[Pair], customer: Customer, listed: Listed) -> list[int]:
    """The listed words that would have followed, where the customer's name is the start of the listed one."""
    last = next((pair for pair in pairs if customer.stump in pair.ours), None)
    if not last or len(pairs) < (2 if last.how in (CUT, SAME) else 3):
        return []
    first = min(pairs, key=lambda pair: (pair.ours[0] - customer.name.turn) % len(customer.words)).theirs[0]
    written = [*range(first, len(listed.words)), *range(first)]
    return written[written.index(last.theirs[-1]) + 1 :]


def _cost_of_rest(
    pairs: list[Pair], customer: Customer, listed: Listed, extra: list[int], missing: list[int]
) -> float:
    cut = _lost_to_the_cut(pairs, customer, listed) if missing and not extra else []
    ours, theirs = [customer.words[at] for at in extra], [listed.words[at] for at in missing]
    cost = _cost_of_missing(
        listed, [at for at in missing if at not in cut], any(word.is_name for word in ours)
    )
    if ours and all(any(word.is_name or word.is_initial for word in words) for words in (ours, theirs)):
        cost += policy.CONFLICT if cost else policy.CONFLICT_IN_THE_MIDDLE
    cost += sum([policy.EXTRA_WORD * word.is_name + policy.EXTRA_INITIAL * word.is_initial for word in ours])
    cost += policy.NO_OTHER_WORD * (lacking := sum([word.is_name for word in theirs]))
    is_turned = any(a.theirs[0] > b.theirs[0] for a, b in pairwise(pairs))
    if is_turned and (extra or lacking or sum(pair.how != SAME for pair in pairs) > 1):
        cost += policy.OTHER_ORDER
    return cost


def _count_shared(pairs: list[Pair], customer: Customer, listed: Listed) -> int:
    """Of full words. Abdulrahman is one however the list writes it, and JoseGarcia is two."""
    count = 0
    for pair in pairs:
        if pair.how == JOINED:
            is_a_word = len(pair.ours) == 1 and customer.words[pair.ours[0]].is_known
            count += min(listed.count_full(pair.theirs), 1 if is_a_word else 2)
        elif pair.how != INITIAL:
            count += listed.words[pair.theirs[0]].is_full
    return count


def _has_short_words(customer: Customer, listed: Listed) -> bool:
    return customer.has_initials or listed.has_initials or customer.has_short_stump


def most_bits_of_one_word(customer: Customer) -> float:
    """A bound for a customer of several names, and a listed name without initials that has one of them."""
    if customer.has_initials or customer.has_short_stump:
        return math.inf
    shared = max(word.bits for word in customer.words) + sum(
        word.bits for word in customer.words if not word.is_full
    )
    return shared - policy.ONE_OF_SEVERAL_WORDS - policy.EXTRA_WORD * (customer.name_count - 1)


def most_bits(customer: Customer, listed: Listed) -> float:
    """A quick bound on what `compare` gives without joins. Most candidates lack a word of the customer's."""
    near = customer.near
    shared = [word.bits for word in listed.words if word.text in near]
    if (extra := customer.name_count - len(shared)) <= 0 or _has_short_words(customer, listed):
        return math.inf
    bits = max(sum(shared), policy.COMMON_NAME) if shared[1:] else sum(shared) - policy.ONE_OF_SEVERAL_WORDS
    cost = _cost_of_missing(
        listed, [at for at, text in enumerate(listed.name.words) if text not in near], True
    )
    return bits - policy.EXTRA_WORD * extra - (cost and cost + policy.CONFLICT)


def compare(customer: Customer, listed: Listed, least: float, may_be_joined: bool) -> Comparison | None:
    """None where it has fewer bits than `least`."""
    options = list(_single_pairs(customer, listed))
    options += _short_pairs(customer, listed) if _has_short_words(customer, listed) else ()
    options += _joined_pairs(customer, listed) if may_be_joined else ()
    pairs, ours, theirs = _chosen(options)
    extra = [at for at in range(len(customer.words)) if at not in ours]
    missing = [at for at in range(len(listed.words)) if at not in theirs]
    bits = sum([pair.bits for pair in pairs])
    if _count_shared(pairs, customer, listed) > 1:
        bits = max(bits, policy.COMMON_NAME)
    elif customer.count_full(extra):
        bits -= policy.ONE_OF_SEVERAL_WORDS
    elif not listed.count_full(missing):
        bits += policy.LONE_WORD
    elif len(pairs) == 1 and theirs.intersection(listed.family[:1]):
        bits += policy.LONE_WORD + _cost_of_missing(listed, missing, False)
    bits -= sum([pair.loss for pair in pairs])
    if bits < least or (bits := bits - _cost_of_rest(pairs, customer, listed, extra, missing)) < least:
        return None
    return Comparison(bits, customer, listed, pairs, extra, missing)
