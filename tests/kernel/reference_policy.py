"""What a comparison is worth: the bounds on the name network's points, the score, and the match weight."""

import math
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import product

from . import reference_constants as constants
from .reference_constants import SCALE
from .reference_model import PlainModel
from .reference_networks import Features, output
from .reference_pairing import Pairing, WordPair, pair_words
from .reference_sameness import are_spelled_exactly, sameness
from .reference_score import feature_rows
from .reference_text import Name, starts_syllable
from .reference_vetoes import characters_differ, is_vetoed

# In the order of csrc/model/inputs.h.
WEIGHT_FEATURES = ["information", "doubt", "assurance"]


def unspaced(name: Name) -> str:
    return "".join(each if starts_syllable(each[0]) else f" {each}" for each in name.text.split(" "))


def is_equal(a: Name, b: Name) -> bool:
    are_characters = starts_syllable(a.text[0]) and not a.comma and not b.comma
    return a.text == b.text or a.written == b.written or (are_characters and unspaced(a) == unspaced(b))


def logistic(log_odds: float) -> float:
    most = constants.MOST_LOG_ODDS
    return 1 / (1 + math.exp(-min(log_odds, most))) if log_odds > -most else 0


@dataclass(frozen=True)
class Comparison:
    """Of one form of each name."""

    model: PlainModel
    pairing: Pairing
    is_vetoed: bool
    same_script: bool  # of the whole names

    @cached_property
    def samenesses(self) -> list[float]:
        return [sameness(self.model, self.pairing, pair) for pair in self.pairing.pairs]

    @property
    def joint_sameness(self) -> float:
        """Each further pair in doubt takes off half of what it lacks of being sure."""
        least, *others = sorted(self.samenesses)
        return least - sum(max(constants.SURE_SAMENESS - each, 0) / 2 for each in others)

    @property
    def are_all_paired(self) -> bool:
        """An initial vouches for nothing, and stands in the way unless the other name has it too."""
        pairing = self.pairing
        with_initials = [pair for pair in pairing.pairs if pair.has_initial]
        return (
            not (pairing.unpaired(0) or pairing.unpaired(1))
            and all(pair.is_identical for pair in with_initials)
            and (len(pairing.pairs) - len(with_initials) >= 2 or min(map(len, pairing.words)) == 1)
        )

    @property
    def are_lone_words(self) -> bool:
        return self.are_all_paired and max(map(len, self.pairing.words)) == 1

    @property
    def is_transcribed(self) -> bool:
        """Into another script, or with every word respelled. Two words that many bear are no respelling."""
        pairs = self.pairing.pairs
        if any(pair.ends[0].script != pair.ends[1].script for pair in pairs):
            return True
        shares_a_word = len(pairs) < 2 or any(pair.is_identical and not pair.has_initial for pair in pairs)
        weakest = pairs[self.samenesses.index(min(self.samenesses))]
        if are_spelled_exactly(self.model, weakest):
            return False
        return (not shares_a_word or any(pair.by_origin for pair in pairs)) and any(
            self.model.counted(end.text).bearers < constants.OFTEN_COUNTED for end in weakest.ends
        )

    @property
    def rows(self) -> list[Features]:
        """None where the points do not count."""
        return [] if self.is_vetoed or self.are_lone_words else feature_rows(self.model, self.pairing)

    @cached_property
    def verdict(self) -> tuple[float, str]:
        """The log-odds, and what sets them."""
        floor = self.joint_sameness - constants.BLURRED * (not self.same_script)
        ceiling = min(self.samenesses) + constants.TRANSCRIBED * self.is_transcribed
        if self.are_lone_words:
            return (floor + min(self.samenesses)) / 2, "lone words"
        points = sum(output(self.model.layers, row) for row in feature_rows(self.model, self.pairing))
        if self.are_all_paired and points < floor:
            return floor, "floor"
        if points > ceiling:
            return ceiling, "ceiling"
        return points, "points"

    @property
    def score(self) -> float:
        if self.is_vetoed:
            return 0
        return constants.EQUAL_FORMS if is_equal(*self.pairing.names) else logistic(self.verdict[0])


def prevailing(best: Comparison, other: Comparison) -> Comparison:
    """Different characters overrule any romanisation, but not another name in equal characters."""
    overruling = [each for each in (best, other) if characters_differ(*each.pairing.names)]
    if len(overruling) == 1:
        names = (other if overruling[0] is best else best).pairing.names
        if not (is_equal(*names) and names[0].words[0].syllabic):
            return overruling[0]
    return other if other.score > best.score else best


def compare(model: PlainModel, a: Name, b: Name) -> Comparison:
    """Both names have words."""
    pairings = (pair_words(model, *forms) for forms in product(a.forms(), b.forms()))
    found = (Comparison(model, each, is_vetoed(model, a, b, each), a.script == b.script) for each in pairings)
    return reduce(prevailing, found)


def sim(model: PlainModel, a: Name, b: Name) -> float:
    if not a.words or not b.words:
        return 0
    return 1 if is_equal(a, b) else compare(model, a, b).score


def shared_information(model: PlainModel, pair: WordPair) -> float:
    """In bits: the pair's evidence, but no more than either word is rare, wherever it is commonest."""
    bounds = [max(pair.evidence, 0) / SCALE / math.log(2)]
    for end, background in zip(pair.ends, pair.spelled.backgrounds, strict=True):
        counted = model.counted(end.text).bearers
        bounds.append(constants.CENSUS_BITS - counted / 8 if counted else constants.RAREST_WORD)
        nats = model.facts(end.text).rarity / 8 if end.text in model.words else background / SCALE
        bounds += [nats / math.log(2)] if nats else []
    return min(bounds)


def weight_features(model: PlainModel, a: Name, b: Name) -> Features:
    found = compare(model, a, b)
    if found.is_vetoed and not is_equal(a, b):
        return {"information": 0, "doubt": -constants.MOST_DOUBT, "assurance": 0}
    log_odds = math.inf if is_equal(*found.pairing.names) else found.verdict[0]
    return {
        "information": sum(shared_information(model, pair) for pair in found.pairing.pairs),
        "doubt": max(min(log_odds, 0), -constants.MOST_DOUBT),
        "assurance": min(max(log_odds, 0), constants.MOST_ASSURANCE),
    }


def weight(model: PlainModel, a: Name, b: Name) -> float:
    return output(model.weight_layers, weight_features(model, a, b)) if a.words and b.words else 0
