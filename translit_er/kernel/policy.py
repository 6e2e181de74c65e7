"""The numbers of csrc/decide/policy.h that Python applies. That file says what each means."""

from translit_er.kernel._native import lib

CONFIRMATION: float = lib.TER_CONFIRMATION
TIE: float = lib.TER_TIE
NAMESAKE_TIE: float = lib.TER_NAMESAKE_TIE
CLEAR_SHARE: float = lib.TER_CLEAR_SHARE
MOST_CHOICES = int(lib.TER_MOST_CHOICES)
