"""Compares a customer's name with a listed one word by word, and forgives more than `sim` does.

`sim` asks whether two texts spell one name. Here a part of a name counts too, and so does a damaged one.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from translit_er.screening import policy
from translit_er.screening.vocabulary import SAME, Lookup, shortenings
from translit_er.screening.words import Name, Word

JOINED, CUT, INITIAL = "spaced otherwise", "cut off", "an initial"

# Pairing takes quadratic time, and no person's name is longer.
MOST_WORDS = 24


class Side(NamedTuple):
    name: Name
    words: list[Word]

    def bits(self, places: Sequence[int]) -> float:
        return sum(self.words[at].bits for at in places)

    def count_full(self, places: Sequence[int]) -> int:
        return sum([self.words[at].is_full for at in places])

    def text(self, places: Sequence[int]) -> str:
        return " ".join(self.name.words[at] for at in places)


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


def _altered(x: int, y: int, how: str, ours: Word, theirs: Word, cost: float) -> Pair:
    """A word that few bear is likely the listed one, altered. A common one is likely itself."""
    bits = min(ours.bits, theirs.bits)
    least = policy.ALTERED_NAME if ours.is_known and theirs.is_known else policy.ALTERED_WORD
    return Pair((x,), (y,), how, bits, min(max(bits - ours.bits + cost, least), bits))


class Customer:
    """A name, prepared to be compared with many. `width` is the length of its text."""

    def __init__(self, name: Name, lookups: list[Lookup], width: int) -> None:
        self.side, self.lookups = Side(name, [each.word for each in lookups]), lookups
        last = lookups[name.last_written].word
        narrowest = policy.NARROWEST_FIELD if last.is_known else policy.NARROWEST_FIELD_WITH_A_STUMP
        # The place of the word that the field's width may have cut off.
        self.stump = name.last_written if width >= narrowest else None

    @cached_property
    def _near(self) -> dict[str, list[tuple[int, str, float]]]:
        found: dict[str, list[tuple[int, str, float]]] = {}
        for at, lookup in enumerate(self.lookups):
            for text, likeness in lookup.near.items():
                found.setdefault(text, []).append((at, *likeness))
        return found

    @cached_property
    def _by_first_letter(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for at, text in enumerate(self.side.name.words):
            found.setdefault(text[:1], []).append(at)
        return found

    def single_pairs(self, listed: Side) -> Iterator[Pair]:
        words, near, by_first_letter = self.side.words, self._near, self._by_first_letter
        for y, theirs in enumerate(listed.words):
            for x, how, cost in near.get(theirs.text, ()):
                yield (
                    Pair((x,), (y,), how, theirs.bits, 0)
                    if how == SAME
                    else _altered(x, y, how, words[x], theirs, cost)
                )
            for x in by_first_letter.get(theirs.text[:1], ()):
                ours = words[x]
                if x == self.stump and theirs.text.startswith(ours.text) and ours.text != theirs.text:
                    bits = min(ours.bits, theirs.bits, policy.INITIAL * len(ours.text))
                    yield Pair(
                        (x,),
                        (y,),
                        CUT,
                        bits,
                        policy.CUT if ours.is_known and ours.is_full else policy.ALTERED_WORD,
                    )
                elif (ours.is_initial and theirs.is_name) or (ours.is_name and theirs.is_initial):
                    yield Pair((x,), (y,), INITIAL, policy.INITIAL, policy.ALTERED_WORD)

    @cached_property
    def glued(self) -> list[tuple[str, Sequence[int]]]:
        """Each word as several that lost their spaces. In an unknown one, a letter may stand for a space."""
        return [
            (text, (at,))
            for at, word in enumerate(self.side.words)
            for text in (
                [word.text]
                if word.is_known
                else sorted({word.text, *shortenings(word.text)}, key=len, reverse=True)
            )
        ]

    @cached_property
    def joins(self) -> list[tuple[str, Sequence[int]]]:
        return list(self.side.name.joins())

    def joined_pairs(self, listed: Side) -> Iterator[Pair]:
        """Words with the same letters and other spaces, and no more of them than it takes."""
        ours, joins = self.side, dict(listed.name.joins())
        words = {word: (at,) for at, word in enumerate(listed.name.words)}
        for text, x in (*self.glued, *self.joins):
            y = joins.get(text) or (words.get(text) if len(x) > 1 else None)
            if y and all(ours.name.words[x[end]] != listed.name.words[y[end]] for end in (0, -1)):
                is_a_word = len(x) == 1 and ours.words[x[0]].is_known
                bits = min(ours.bits(x), listed.bits(y)) if is_a_word else listed.bits(y)
                yield Pair(x, y, JOINED, bits, policy.ALTERED_WORD)


def _chosen(options: list[Pair]) -> list[Pair]:
    """Each word once, the most telling pairs first, and of equal ones those that keep their place."""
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
    return sorted(pairs, key=lambda pair: pair.ours[0])


def _cost_of_missing(listed: Side, missing: list[int], lacking: list[int]) -> float:
    """A person keeps the first given name and a family name, and may well drop the rest.

    `lacking` are those of the `missing` words that are surely names.
    """
    words, marked = listed.words, listed.name.family
    names = [
        at
        for at, word in enumerate(words)
        if at in lacking or (at not in missing and (word.is_full or word.is_initial))
    ]
    if marked:
        family = [at for at in names if at in marked]
    else:
        family = names[-1:] + [at for at in names[1:-1] if words[at].is_full and not words[at].is_given_name]
    cost = policy.NO_OTHER_WORD * len(lacking)
    if next((at for at in names if at not in marked), None) in lacking:
        cost += policy.NO_GIVEN_NAME
    if family and family[0] in lacking:
        cost += policy.NO_FAMILY_NAME if set(family) <= set(lacking) else policy.NO_MAIN_FAMILY_NAME
    return cost


def _lost_to_the_cut(pairs: list[Pair], customer: Customer, listed: Side) -> list[int]:
    """The listed words that would have followed, where the customer's name is the start of the listed one."""
    last = next((pair for pair in pairs if customer.stump in pair.ours), None)
    if not last or len(pairs) < (2 if last.how == CUT else 3):
        return []
    places = list(range(len(listed.words)))
    turn = (
        listed.name.family[0]
        if listed.name.family and pairs[0] is not min(pairs, key=lambda pair: pair.theirs[0])
        else 0
    )
    turn = listed.name.turn if customer.side.name.turn else turn
    written = places[turn:] + places[:turn]
    return written[written.index(last.theirs[-1]) + 1 :]


def _cost_of_rest(
    pairs: list[Pair], customer: Customer, listed: Side, extra: list[int], missing: list[int]
) -> float:
    ours, theirs = [customer.side.words[at] for at in extra], [listed.words[at] for at in missing]
    cut = [] if extra else _lost_to_the_cut(pairs, customer, listed)
    missing = [at for at in missing if at not in cut]
    lacking = [at for at in missing if listed.words[at].is_name]
    cost = (_cost_of_missing(listed, missing, lacking) if lacking else 0) + policy.ALTERED_WORD * len(cut)
    if all(any(word.is_name or word.is_initial for word in words) for words in (ours, theirs)):
        cost += policy.CONFLICT if cost >= policy.NO_MAIN_FAMILY_NAME else policy.CONFLICT_IN_THE_MIDDLE
    turns = sum(a.theirs[0] > b.theirs[0] for a, b in pairwise(pairs))
    if turns and (extra or lacking or sum(pair.how != SAME for pair in pairs) > 1):
        cost += policy.OTHER_ORDER
    return cost


def _count_shared(pairs: list[Pair], ours: Side, theirs: Side) -> int:
    """Of full words. Abdulrahman is one however the list writes it, and JoseGarcia is two."""
    count = 0
    for pair in pairs:
        if pair.how == JOINED:
            is_a_word = len(pair.ours) == 1 and ours.words[pair.ours[0]].is_known
            count += min(theirs.count_full(pair.theirs), 1 if is_a_word else 2)
        elif pair.how != INITIAL:
            count += theirs.words[pair.theirs[0]].is_full
    return count


def compare(customer: Customer, listed: Side, least: float, may_be_joined: bool) -> Comparison | None:
    """None where it has fewer bits than `least`."""
    ours, options = customer.side, list(customer.single_pairs(listed))
    pairs = _chosen([*options, *customer.joined_pairs(listed)] if may_be_joined else options)
    paired = [at for pair in pairs for at in pair.ours], [at for pair in pairs for at in pair.theirs]
    extra = [at for at in range(len(ours.words)) if at not in paired[0]]
    missing = [at for at in range(len(listed.words)) if at not in paired[1]]
    bits = sum([pair.bits for pair in pairs])
    if _count_shared(pairs, ours, listed) > 1:
        bits = max(bits, policy.COMMON_NAME)
    elif ours.count_full(extra):
        bits -= policy.ONE_OF_SEVERAL_WORDS
    elif not listed.count_full(missing):
        bits += policy.BOTH_LONE
    bits -= sum([pair.loss for pair in pairs])
    bits -= sum(
        [
            policy.EXTRA_WORD * ours.words[at].is_name + policy.EXTRA_INITIAL * ours.words[at].is_initial
            for at in extra
        ]
    )
    if bits < least or (bits := bits - _cost_of_rest(pairs, customer, listed, extra, missing)) < least:
        return None
    return Comparison(
        bits,
        [(ours.text(pair.ours), listed.text(pair.theirs), pair.how) for pair in pairs],
        [ours.name.words[at] for at in extra],
        [listed.name.words[at] for at in missing],
    )
