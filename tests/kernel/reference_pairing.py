"""Which words of two names stand for each other."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate, product

from translit_er.training.listings import Listing

from . import reference_constants as constants
from .reference_alignment import Spelling, slip, spelling
from .reference_letters import could_abbreviate, difference
from .reference_model import KnownPair, PlainModel
from .reference_sketch import are_strangers, are_unlike
from .reference_text import Name, Word

Words = tuple[Word, ...]
# An origin or None, and whether the second name is on the table's left.
Costs = tuple[int | None, bool]


@dataclass(frozen=True)
class WordPair:
    """Tuples are by name. An end is one word, or several run together."""

    places: tuple[range, range]
    ends: tuple[Word, Word]
    spelled: Spelling
    by_origin: bool
    known: KnownPair | None
    listings: Listing
    slip: str | None
    shortening: str | None
    is_lone: bool  # each end is all of its name, in one script: they pair however unlike
    prospects: tuple[set[Costs], set[Costs]]  # under which an end could go on with its next word

    @property
    def usage(self) -> int:
        return self.known.usage * constants.USAGE_UNIT if self.known else 0

    @property
    def is_identical(self) -> bool:
        return self.ends[0].text == self.ends[1].text

    @property
    def has_initial(self) -> bool:
        return any(end.is_initial for end in self.ends)

    @property
    def is_one_edit(self) -> bool:
        a, b = (end.text for end in self.ends)
        is_long = max(len(a), len(b)) >= constants.SHORTEST_EDITED
        return are_single_in_one_script(self.places, self.ends) and is_long and bool(difference(a, b).edit)

    @property
    def is_respelled(self) -> bool:
        """The reference knows no marks, which leaves the apostrophe."""
        found = difference(*(end.text for end in self.ends))
        return self.is_one_edit and (found.edit, found.letters) == ("insertion", "'")

    @property
    def evidence(self) -> int:
        plainer, spaces_lost = min(self.spelled.backgrounds), sum(len(places) - 1 for places in self.places)
        grounds = [
            (True, self.spelled.evidence),
            (self.usage, self.usage),
            (self.slip, plainer // constants.SLIP_SHARE),
            (self.listings or self.shortening or self.is_respelled, plainer // constants.LISTED_SHARE),
            (self.is_one_edit, constants.WEAKEST_WORD_PAIR),
        ]
        return max(evidence for holds, evidence in grounds if holds) - spaces_lost * constants.JOINING_COST

    @property
    def is_strong_enough(self) -> bool:
        initials = sum(end.is_initial for end in self.ends)
        if initials and not self.is_identical and max(map(len, self.places)) == 1:
            return self.evidence >= initials * constants.WORD_EDGE + constants.WEAKEST_INITIAL
        return self.is_lone or self.evidence >= constants.WEAKEST_WORD_PAIR

    @property
    def is_firm(self) -> bool:
        found = self.spelled
        return (
            not self.has_initial
            and 100 * found.evidence >= constants.FIRM_PERCENT * max(found.backgrounds)
            and found.opening >= constants.FIRM_OPENING
            and found.closing >= constants.FIRM_CLOSING
            and found.flaw <= constants.FIRM_FLAW
        )

    @property
    def rank(self) -> tuple[int, ...]:
        """Of equally strong pairs, the one that moves its words least comes first."""
        a, b = self.places
        return -self.evidence, abs(a.start - b.start), a.start, b.start, len(a), len(b)


@dataclass(frozen=True)
class Pairing:
    names: tuple[Name, Name]
    words: tuple[Words, Words]  # a name's own, or the halves of an unspaced name
    pairs: list[WordPair]  # strongest first

    @property
    def evidence(self) -> int:
        return sum(pair.evidence for pair in self.pairs)

    @property
    def is_thin(self) -> bool:
        """Two names of several words need two pairs."""
        return len(self.pairs) < (2 if min(map(len, self.words)) > 1 else 1)

    def pair_of(self, side: int, place: int) -> WordPair | None:
        return next((pair for pair in self.pairs if place in pair.places[side]), None)

    def unpaired(self, side: int) -> list[int]:
        return [place for place in range(len(self.words[side])) if not self.pair_of(side, place)]


def gap_of(pairing: Pairing, side: int, place: int) -> tuple[WordPair | None, WordPair | None]:
    """The nearest pair on either side of a word."""
    pairs = [pairing.pair_of(side, at) for at in range(len(pairing.words[side]))]
    return next(filter(None, pairs[place::-1]), None), next(filter(None, pairs[place:]), None)


def run_together(words: Words, span: range) -> Word:
    return replace(words[span.start], text="".join(words[at].text for at in span))


def hints_at(model: PlainModel, name: Name, origin: int) -> bool:
    return any(model.facts(word.text).origins >> origin & 1 for word in name.words)


def are_single_in_one_script(places: tuple[range, range], ends: tuple[Word, Word]) -> bool:
    return max(map(len, places)) == 1 and ends[0].script == ends[1].script != 0


def are_lone_words(names: tuple[Name, Name]) -> bool:
    return names[0].script == names[1].script and all(
        len(name.words) == 1 and not name.words[0].is_initial and len(name.text) <= constants.LONGEST_SPAN
        for name in names
    )


def could_be_cut_off(model: PlainModel, name: Name, place: int) -> bool:
    """The last word written of a long name, unless many bear it."""
    if len(name.text) < constants.NARROWEST_FIELD or len(name.words) < 2:
        return False
    word, stops = name.words[place], list(accumulate(len(word.text) + 1 for word in name.words))
    return (
        stops[place] == (name.comma or stops[-1])
        and len(word.text) >= constants.SHORTEST_CUT_OFF
        and not word.syllabic
        and model.facts(word.text).bearers < constants.FEW_BEARERS
        and model.counted(word.text).bearers < constants.FEW_IN_CENSUS
    )


def shortening(
    model: PlainModel, names: tuple[Name, Name], places: tuple[range, range], ends: tuple[Word, Word]
) -> str | None:
    side = int(len(ends[1].text) < len(ends[0].text))
    part, whole = ends[side].text, ends[1 - side].text
    if not are_single_in_one_script(places, ends) or not 2 <= len(part) < len(whole):
        return None
    is_short = len(part) <= min(len(whole) - 2, constants.LONGEST_ABBREVIATION)
    if ends[side].dotted and is_short and could_abbreviate(part, whole):
        return "abbreviated"
    is_start = names[0].script == names[1].script and whole.startswith(part)
    return "cut off" if is_start and could_be_cut_off(model, names[side], places[side].start) else None


def candidate(
    model: PlainModel,
    names: tuple[Name, Name],
    words: tuple[Words, Words],
    places: tuple[range, range],
    allowed: set[Costs] | None = None,
) -> WordPair:
    """By the general costs, or better ones of an origin that a name hints at."""
    ends = a, b = tuple(map(run_together, words, places))
    joined, costs = max(map(len, places)) > 1, [(None, b.script < a.script)]
    for (origin, (scripts, _)), left in product(enumerate(model.origins), (0, 1)):
        hinting = [names[1 - left]] if scripts[0] == scripts[1] else names
        fits = (ends[left].script, ends[1 - left].script) == scripts and a.text != b.text
        if fits and any(hints_at(model, name, origin) for name in hinting):
            costs.append((origin, left == 1))
    found = {
        each: spelling(model, a, b, joined, *each) for each in costs if allowed is None or each in allowed
    }
    general = found.get(costs[0], Spelling(constants.NO_EVIDENCE, (0, 0)))
    spelled, origin = max(
        [(general, None), *((each, origin) for (origin, _), each in found.items())],
        key=lambda each: each[0].evidence,
    )
    return WordPair(
        places,
        (a, b),
        spelled,
        origin is not None,
        model.known_pair(a.text, b.text) if costs[0] in found else None,
        model.listings(a.text, b.text) if costs[0] in found else Listing(0),
        None if joined else slip(model, a, b),
        shortening(model, names, places, (a, b)),
        are_lone_words(names),
        tuple({each for each in found if found[each].could_go_on[side]} for side in (0, 1)),
    )


def trusts_sketches(model: PlainModel, pairing: Pairing) -> bool:
    """Never where the names hint at an origin with costs between their two scripts."""
    scripts = tuple(name.script for name in pairing.names)
    hinted = [
        each
        for at, (each, _) in enumerate(model.origins)
        if any(hints_at(model, name, at) for name in pairing.names)
    ]
    return scripts[0] == scripts[1] or scripts not in hinted


def are_passed_over(model: PlainModel, pairing: Pairing, first: Words, second: Words) -> bool:
    return trusts_sketches(model, pairing) and are_strangers(model, first, second)


def facing(side: int, own: range, other: int) -> tuple[range, range]:
    return (own, range(other, other + 1))[:: -1 if side else 1]


def is_hyphenated(words: tuple[Words, Words], places: tuple[range, range]) -> bool:
    return any(
        word.hyphenated
        for side, at in zip(words, places, strict=True)
        for word in side[at.start : at.stop + 1]
    )


def candidates_of_words(model: PlainModel, pairing: Pairing) -> dict[tuple[range, range], WordPair]:
    """The shorter name's words go in turn, its last one first. A firm pair joins the pairing at once."""
    words, candidates = pairing.words, {}
    side = int(len(words[1]) < len(words[0]))
    last = len(words[side]) - 1
    for at in sorted(range(last + 1), key=lambda at: at != last):
        for other in pairing.unpaired(1 - side)[:: -1 if at == last > 0 else 1]:
            a, b = words[side][at], words[1 - side][other]
            is_always_tried = (
                any(word.is_initial or word.dotted for word in (a, b))
                or model.vouches_for(a.text, b.text)
                or are_lone_words(pairing.names)
            )
            if not is_always_tried and are_passed_over(model, pairing, (a,), (b,)):
                continue
            places = facing(side, range(at, at + 1), other)
            candidates[places] = pair = candidate(model, pairing.names, words, places)
            if (
                pair.is_strong_enough
                and pair.is_firm
                and (a.text == b.text or not is_hyphenated(words, places))
            ):
                pairing.pairs.append(pair)
                break
    return candidates


def candidates_of_runs(model: PlainModel, pairing: Pairing, side: int, of_words: dict) -> Iterator[WordPair]:
    """Words of one script may run together. A name of two does so only to face a name of one."""
    words = pairing.words[side]
    if len(words) <= 2 and len(pairing.names[1 - side].words) > 1:
        return
    is_whole = len(pairing.names[1 - side].words) == 1
    most = constants.MOST_JOINED_FOR_A_WHOLE_NAME if is_whole else constants.MOST_JOINED
    for first, other in product(pairing.unpaired(side), pairing.unpaired(1 - side)):
        shorter = of_words.get(facing(side, range(first, first + 1), other))
        for last in range(first + 1, min(first + most, len(words))):
            if pairing.pair_of(side, last) or words[last].script != words[first].script:
                break
            if not are_passed_over(
                model, pairing, words[first : last + 1], (pairing.words[1 - side][other],)
            ):
                places = facing(side, range(first, last + 1), other)
                yield (
                    shorter := candidate(
                        model, pairing.names, pairing.words, places, shorter and shorter.prospects[side]
                    )
                )


def pair_greedily(model: PlainModel, names: tuple[Name, Name], words: tuple[Words, Words]) -> Pairing:
    pairing = Pairing(names, words, [])
    if trusts_sketches(model, pairing) and are_unlike(model, *words):
        return pairing
    of_words = candidates_of_words(model, pairing)
    runs = [pair for side in (0, 1) for pair in candidates_of_runs(model, pairing, side, of_words)]
    for pair in sorted([*of_words.values(), *runs], key=lambda pair: pair.rank):
        is_free = not any(pairing.pair_of(side, at) for side in (0, 1) for at in pair.places[side])
        if is_free and pair.is_strong_enough:
            pairing.pairs.append(pair)
    pairing.pairs.sort(key=lambda pair: pair.rank)
    return pairing


def pair_words(model: PlainModel, a: Name, b: Name) -> Pairing:
    """An unspaced name that faces several words gets the best split that is not thin, if it has one."""
    first, second = sorted((a, b), key=lambda name: name.rank)
    splits = [(first.words, second.words)]
    if len(second.words) > 1:
        splits += [(halves, second.words) for halves in first.halves()]
    if len(first.words) > 1:
        splits += [(first.words, halves) for halves in second.halves()]
    pairings = (pair_greedily(model, (first, second), words) for words in splits)
    return max(pairings, key=lambda pairing: (not pairing.is_thin, pairing.evidence))
