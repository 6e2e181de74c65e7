"""The numbers of csrc/decide/policy.h that Python applies. That file says what each means."""

from translit_er.kernel._native import lib

TIE: float = lib.TER_TIE
MOST_CHOICES = int(lib.TER_MOST_CHOICES)
