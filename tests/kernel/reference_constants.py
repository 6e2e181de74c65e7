"""Every tunable number that the reference shares with the kernel. Costs are in thousandths."""

SCALE = 1000

# csrc/text.h
MOST_WORDS = 32
MOST_CUTS = 5

# csrc/pairing.h
MOST_JOINED = 3
LONGEST_SPAN = 62
NO_EVIDENCE = -12 * SCALE

# csrc/pairing.c
BEAM_OVER_CHANCE = 3500
BEAM_OVER_BEST = 11 * SCALE
MOST_LOPSIDED = 2
JOINING_COST = SCALE
WEAKEST_LINK = -4 * SCALE
LONGEST_INITIAL = 4
USAGE_UNIT = SCALE // 8

# csrc/score.c
MOST_LOG_ODDS = 30
BARRED_SHARE = 0.5
MOST_MATCHING_WORDS = 12
