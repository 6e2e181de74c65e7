"""How two words of one script differ, letter by letter."""

from typing import NamedTuple

EDITS = ["swap", "doubling", "replacement", "insertion"]


class Difference(NamedTuple):
    prefix: int  # the letters that the words share at either end; they do not overlap
    suffix: int
    edit: str | None  # where one makes all the difference
    letters: str  # the longer word's, between the prefix and the suffix


def shared_start(a: str, b: str) -> int:
    return max(size for size in range(min(len(a), len(b)) + 1) if a[:size] == b[:size])


def difference(a: str, b: str) -> Difference:
    longer, shorter = sorted((a, b), key=len, reverse=True)
    prefix = shared_start(a, b)
    suffix = shared_start(a[prefix:][::-1], b[prefix:][::-1])
    own, other = (word[prefix : len(word) - suffix] for word in (longer, shorter))
    edit = None
    if len(own) == 2 and own == other[::-1]:
        edit = "swap"
    elif len(own) == 1:
        edit = "replacement" if other else "doubling" if longer[:prefix].endswith(own) else "insertion"
    return Difference(prefix, suffix, edit, own)


def levenshtein(a: str, b: str) -> int:
    row = list(range(len(b) + 1))
    for down, left in enumerate(a, 1):
        above, row = row, [down]
        for across, right in enumerate(b):
            row.append(min(above[across] + (left != right), above[across + 1] + 1, row[-1] + 1))
    return row[-1]


def could_abbreviate(part: str, whole: str) -> bool:
    """It has the word's first letter, and some more of its letters in their order."""
    rest = iter(whole)
    return part[0] == whole[0] and all(letter in rest for letter in part)
