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
FIRM_PERCENT = 45
FIRM_OPENING = 2 * SCALE
FIRM_CLOSING = SCALE
FIRM_FLAW = 1500

# csrc/score/pair.c
JOINING_COST = SCALE
SLIP_SHARE = 3
WORD_EDGE = 1500
WEAKEST_INITIAL = 500
USAGE_UNIT = SCALE // 8

# csrc/score/vetoes.c
MOST_MATCHING_WORDS = 12
FLAW_IN_KNOWN_WORDS = 5 * SCALE
WEAKEST_MIDDLE_WORD_PAIR = -2 * SCALE
LONGEST_LETTER_NAME = 3
COMMON_NAME = 35
FALSE_ENDING = -SCALE
LONGEST_NATIVE_NAME = 4

# csrc/score/score.c
MOST_LOG_ODDS = 30
ALL_BUT_EQUAL = 0.9999
