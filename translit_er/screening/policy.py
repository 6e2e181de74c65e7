"""What each finding is worth, in bits. An alert's bits are those of its names plus those of its evidence.

Shared words count by how rare they are. Each way in which the names differ costs about log2 of how seldom it
befalls one person's name.
"""

import math

from translit_er.kernel.scalar import DEFAULT_THRESHOLD

# The bits that give the default threshold, and how many more multiply the score's odds by e.
ALERT = 23.0
_STEP = 5.0

# However common they are, two shared words count for this much, so a listed John Smith is found.
COMMON_NAME = ALERT + 3.5
# The model counts no word as rarer than one in a million. One that it has never met is rarer still.
UNKNOWN_WORD = 5.0
# A customer's only word tells so much more if it is the whole listed name, or its family name.
LONE_WORD = 5.0
INITIAL = 4.0
PARTICLE = 2.0

# A word that was altered. `sim` judges a spelling, which costs more for each halving of that score.
SLIP, TWO_SLIPS = 9.0, 15.0
SPELLING, DOUBTFUL_SPELLING = 2.0, 2.0
# A name that is the start of the listed word. Any other stump is just an altered word.
CUT = 4.0
# The least that a word loses by any change, and what it loses if both spellings are known names.
ALTERED_WORD = 0.25
ALTERED_NAME = 3.0

# A listed word that the customer lacks. The main family name is the first, where the list marks them.
NO_GIVEN_NAME = 7.0
NO_FIRST_GIVEN_NAME = 3.5
NO_FAMILY_NAME = 12.0
NO_MAIN_FAMILY_NAME = 2.0
NO_OTHER_WORD = 0.5
# A word that only the customer has, and what it costs more if the list has another in its stead.
EXTRA_WORD = 3.5
EXTRA_INITIAL = 1.5
CONFLICT = 7.0
CONFLICT_IN_THE_MIDDLE = 2.0
# It counts only where the names differ in other ways too.
OTHER_ORDER = 2.5
# A customer's name that shares just one of its words, and a name that its publisher calls weak.
ONE_OF_SEVERAL_WORDS = 8.0
WEAK_ALIAS = 6.0

# The least `sim` at which two words, or two whole names, are still weighed.
LEAST_WORD_SIM = 0.2
LEAST_NAME_SIM = 0.2
# A transcription can be far from its name, so between scripts a lower `sim` of several words is an alert.
SIM_ACROSS_SCRIPTS = 0.5
# A shorter field was hardly cut off by its width, unless it ends in what is no known name.
NARROWEST_FIELD = 18
NARROWEST_FIELD_WITH_A_STUMP = 12

# By the kind of a column of evidence and the level that two values reach. A date's bits are for a whole day.
EVIDENCE = {
    "date": {
        "equal": 10.0,
        "one allows the other": 8.0,
        "day and month swapped": 3.0,
        "a slip": 0.0,
        "two slips": 0.0,
        "the same year": 0.0,
        "different": -10.0,
    },
    "id": {"equal": 12.0, "a slip": 3.0, "two slips": 0.0, "the same start": 0.0, "different": -1.0},
    "category": {"equal": 1.0, "different": -2.0},
    "text": {"equal": 2.0, "another spelling": 2.0, "a shared word": 0.0, "different": 0.0},
}
# Lists often have a year that is a little off.
NEAR_YEARS = 2


def _log_odds(chance: float) -> float:
    return math.log(chance / (1 - chance)) if chance < 1 else math.inf


def score_of(bits: float) -> float:
    """In four decimals, so that a score in a file compares with a threshold as it did here."""
    return round(1 / (1 + math.exp(min((ALERT - bits) / _STEP - _log_odds(DEFAULT_THRESHOLD), 50))), 4)


def least_bits(threshold: float) -> float:
    """Fewer cannot reach the threshold."""
    return ALERT + _STEP * (
        _log_odds(threshold * 0.9999 - min(threshold / 2, 1e-4)) - _log_odds(DEFAULT_THRESHOLD)
    )


def bits_of_sim(sim: float, is_transcribed: bool) -> float:
    """For whole names, so that a match by `sim` is an alert however common they are."""
    match = SIM_ACROSS_SCRIPTS if is_transcribed else DEFAULT_THRESHOLD
    return min(ALERT + 2 * (_log_odds(sim) - _log_odds(match)), COMMON_NAME)


def cost_of_spelling(sim: float) -> float:
    return SPELLING - DOUBTFUL_SPELLING * math.log2(sim)
