"""Every tunable number that the reference shares with the kernel. Costs are in thousandths."""

SCALE = 1000

# csrc/text/name.h
MOST_WORDS = 32
MOST_CUTS = 5

# csrc/text/sketch.h
LONGEST_SKETCHED = 20

# csrc/align/prepared.h and beam.h; the beam is in ticks
LONGEST_SPAN = 62
LONGEST_GAP = 3
TICK = 64
UNDER_CHANCE = 55
UNDER_BEST = 172

# csrc/score/word_alignment.h
NO_EVIDENCE = -12 * SCALE
WEAKEST_WORD_PAIR = -4 * SCALE

# csrc/score/word_alignment.c
MOST_LOPSIDED = 2
LONGEST_INITIAL = 4
OPENING = 3
CLOSING = 2
SHORTEST_SLIPPED = 5
SUFFIX = 3

# csrc/score/pairing.h and pairing.c
MOST_JOINED = 3
MOST_JOINED_FOR_A_WHOLE_NAME = 4
FIRM_PERCENT = 45
FIRM_OPENING = 2 * SCALE
FIRM_CLOSING = SCALE
FIRM_FLAW = 1500
NARROWEST_FIELD = 18
SHORTEST_CUT_OFF = 3
FEW_BEARERS = 27
FEW_IN_CENSUS = 96

# csrc/score/word_pair.c
JOINING_COST = SCALE
SLIP_SHARE = 3
WORD_EDGE = 1500
WEAKEST_INITIAL = 500
LISTED_SHARE = 3
SHORTEST_EDITED = 4
LONGEST_ABBREVIATION = 5
USAGE_UNIT = SCALE // 8

# csrc/score/vetoes.c
MOST_MATCHING_WORDS = 12
FLAW_IN_KNOWN_WORDS = 5 * SCALE
WEAKEST_MIDDLE_WORD_PAIR = -2 * SCALE
LONGEST_LETTER_NAME = 3
LONGEST_NATIVE_NAME = 4

# csrc/model/census.h
ENDING_SIZES = (4, 3, 2)

# csrc/score/sameness.h and sameness.c
MOST_SAMENESS = 12
OTHER_SEX = 0.4
SAMENESS_IF_SHORTENED = 4
SAMENESS_IF_OTHER = -2
MOST_OF_A_SHORT_FORM = 3
NEITHER_SEX = 8
LONGEST_SYLLABLE = 6
LONGEST_SUFFIX = 3

# csrc/score/comparison.c
SURE_SAMENESS = 6
OFTEN_COUNTED = 88
CENSUS_BITS = 30
RAREST_WORD = 22

# csrc/model/logistic.h
MOST_LOG_ODDS = 30

# csrc/decide/policy.c
EQUAL_FORMS = 0.9999
BLURRED = 2
TRANSCRIBED = 11

# csrc/api/weight.c
MOST_DOUBT = 12
MOST_ASSURANCE = 6
