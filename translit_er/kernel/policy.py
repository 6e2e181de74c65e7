"""The numbers of csrc/decide/policy.h that Python applies. That file says what each means."""

from translit_er.kernel._native import lib

CONFIRMATION: float = lib.TER_CONFIRMATION
TIE: float = lib.TER_TIE
NAMESAKE_TIE: float = lib.TER_NAMESAKE_TIE
CLEAR_SHARE: float = lib.TER_CLEAR_SHARE
MOST_CHOICES = int(lib.TER_MOST_CHOICES)

CIRCA_YEARS = int(lib.TER_CIRCA_YEARS)
BITS_OF_A_WORD = int(lib.TER_BITS_OF_A_WORD)
BITS_OF_A_DIGIT = int(lib.TER_BITS_OF_A_DIGIT)
MOST_BITS = int(lib.TER_MOST_BITS)
PLACEHOLDER_NAMES = int(lib.TER_PLACEHOLDER_NAMES)
PLACEHOLDER_EXCESS = int(lib.TER_PLACEHOLDER_EXCESS)
