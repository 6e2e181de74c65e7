"""Compares a customer's name with a listed one word by word, and forgives more than `sim` does.

`sim` asks whether two texts spell one name. Here a part of a name counts too, and so does a damaged one.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from translit_er.screening import policy
from translit_er.screening.vocabulary import SAME, Lookup
from translit_er.screening.words import Name, Role, Word

JOINED, CUT, INITIAL = "spaced otherwise", "cut off", "an initial"

_FULL = Role.NAME, Role.TITLE_OR_NAME
# Pairing takes quadratic time, and no person's name is longer.
MOST_WORDS = 24


class Side(NamedTuple):
    name: Name
    words: list[Word]

    def bits(self, places: Sequence[int]) -> float:
        return sum(self.words[at].bits for at in places)

    def count_full(self, places: Sequence[int]) -> int:
        return sum(self.words[at].role in _FULL for at in places)

    def text(self, places: Sequence[int]) -> str:
        return " ".join(self.name.words[at] for at in places)


class Customer(NamedTuple):
    """`stump` is the place of the word that the field's width may have cut off."""

    side: Side
    lookups: list[Lookup]
    stump: int | None


class Pair(NamedTuple):
    """The places of words that stand for each other. Equal, they would tell `bits`; they tell `loss` less."""

    ours: Sequence[int]
    theirs: Sequence[int]
    how: str
    bits: float
    loss: float


class Comparison(NamedTuple):
    """`pairs` have the customer's words, the listed ones, and how they agree."""

    bits: float
    pairs: list[tuple[str, str, str]]
    only_ours: list[str]
    only_theirs: list[str]


def _altered(ours: Word, theirs: Word, cost: float) -> float:
    """The loss. A word that few bear is likely the listed one, altered. A common one is likely itself."""
    return min(max(theirs.bits - (ours.bits - cost), policy.LEAST_LOSS), theirs.bits)


def _single_pairs(customer: Customer, listed: Side) -> Iterator[Pair]:
    for x, (ours, near) in enumerate(customer.lookups):
        for y, theirs in enumerate(listed.words):
            if likeness := near.get(theirs.text):
                loss = 0 if likeness.how == SAME else _altered(ours, theirs, likeness.cost)
                yield Pair((x,), (y,), likeness.how, theirs.bits, loss)
            if ours.text == theirs.text or ours.text[0] != theirs.text[0]:
                continue
            if x == customer.stump and theirs.text.startswith(ours.text):
                most = policy.INITIAL * len(ours.text)
                loss = max(_altered(ours, theirs, policy.CUT), theirs.bits - most)
                yield Pair((x,), (y,), CUT, theirs.bits, loss)
            elif {ours.role, theirs.role} == {Role.INITIAL, Role.NAME}:
                yield Pair((x,), (y,), INITIAL, policy.INITIAL, policy.LEAST_LOSS)


def _units(name: Name) -> Iterator[tuple[str, Sequence[int]]]:
    yield from ((word, (at,)) for at, word in enumerate(name.words))
    yield from name.joins()
    yield from name.joins_at_the_comma()


def _joined_pairs(ours: Side, theirs: Side) -> Iterator[Pair]:
    listed = dict(_units(theirs.name))
    for text, x in _units(ours.name):
        if (y := listed.get(text)) and ours.text(x) != theirs.text(y):
            is_a_word = len(x) == 1 and ours.words[x[0]].is_known
            bits = min(ours.bits(x), theirs.bits(y)) if is_a_word else theirs.bits(y)
            yield Pair(x, y, JOINED, bits, policy.JOINED)


def _best_pairs(customer: Customer, listed: Side) -> list[Pair]:
    """Each word once, the most telling pairs first, and of equal ones those that keep their place."""
    options = [*_single_pairs(customer, listed), *_joined_pairs(customer.side, listed)]
    options.sort(
        key=lambda pair: (
            pair.loss - pair.bits - len(pair.ours) - len(pair.theirs),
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
    return sorted(pairs, key=lambda pair: pair.ours[0])


def _cost_of_missing(listed: Side, paired: set[int], missing: list[int]) -> float:
    """A person keeps the first given name and a family name, and may well drop the rest."""
    names = [
        at
        for at, word in enumerate(listed.words)
        if word.role == Role.NAME or (at in paired and word.role in _FULL)
    ]
    if not missing:
        return 0
    if listed.name.family:
        family = [at for at in names if at >= listed.name.family]
    else:
        family = [at for at in names[1:-1] if not listed.words[at].is_given_name] + names[-1:]
    cost = policy.NO_OTHER_WORD * len(missing)
    if names[0] in missing and not any(
        at < names[0] and listed.words[at].role == Role.INITIAL for at in paired
    ):
        cost += policy.NO_GIVEN_NAME
    if family and paired.isdisjoint(family):
        cost += policy.NO_FAMILY_NAME
    elif family and family[0 if listed.name.family else -1] in missing:
        cost += policy.NO_FIRST_FAMILY_NAME
    return cost


def _lost_to_the_cut(pairs: list[Pair], customer: Customer, listed: Side) -> set[int]:
    """The listed words that would have followed, where the customer's name is the start of the listed one."""
    if customer.stump is None or len(pairs) < 2:
        return set()
    last = next((pair for pair in pairs if customer.stump in pair.ours), None)
    if not last or (last.how != CUT and len(pairs) < 3):
        return set()
    places = list(range(len(listed.words)))
    family = listed.name.family
    written = places[family:] + places[:family] if customer.side.name.family else places
    return set(written[written.index(last.theirs[-1]) + 1 :])


def _cost_of_rest(
    pairs: list[Pair], customer: Customer, listed: Side, extra: list[int], missing: list[int]
) -> float:
    paired = {at for pair in pairs for at in pair.theirs}
    ours, theirs = [customer.side.words[at].role for at in extra], [listed.words[at].role for at in missing]
    cut = _lost_to_the_cut(pairs, customer, listed)
    lacking = [at for at in missing if listed.words[at].role == Role.NAME and at not in cut]
    cost = _cost_of_missing(listed, paired | cut, lacking)
    cost += policy.EXTRA_WORD * ours.count(Role.NAME) + policy.EXTRA_INITIAL * ours.count(Role.INITIAL)
    if all(Role.NAME in roles or Role.INITIAL in roles for roles in (ours, theirs)):
        cost += policy.CONFLICT
    if (extra or missing) and any(a.theirs[0] > b.theirs[0] for a, b in pairwise(pairs)):
        cost += policy.OTHER_ORDER
    return cost


def _count_shared(pairs: list[Pair], ours: Side, theirs: Side) -> int:
    """Of full words. Abdulrahman is one however the list writes it, and JoseGarcia is two."""
    count = 0
    for pair in pairs:
        is_a_word = len(pair.ours) == 1 and ours.words[pair.ours[0]].is_known
        if pair.how != INITIAL:
            count += min(theirs.count_full(pair.theirs), 1 if is_a_word else 2)
    return count


def compare(customer: Customer, listed: Side) -> Comparison:
    ours, pairs = customer.side, _best_pairs(customer, listed)
    extra = sorted(set(range(len(ours.words))).difference(*(pair.ours for pair in pairs)))
    missing = sorted(set(range(len(listed.words))).difference(*(pair.theirs for pair in pairs)))
    bits = sum(pair.bits for pair in pairs)
    if _count_shared(pairs, ours, listed) > 1:
        bits = max(bits, policy.COMMON_NAME)
    elif ours.count_full(extra):
        bits -= policy.WEAK_ALIAS
    elif not listed.count_full(missing):
        bits += policy.BOTH_LONE
    bits -= sum(pair.loss for pair in pairs) + _cost_of_rest(pairs, customer, listed, extra, missing)
    return Comparison(
        bits,
        [(ours.text(pair.ours), listed.text(pair.theirs), pair.how) for pair in pairs],
        [ours.name.words[at] for at in extra],
        [listed.name.words[at] for at in missing],
    )
