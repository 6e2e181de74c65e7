"""Huang's phrases: neighbouring characters that go together by the likelihood-ratio test."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from translit_er.generate.language import Run
from translit_er.training import FEWEST_BEARERS

# Of -2 log lambda, which follows chi-squared: a chance of 1 in 1,000.
_SIGNIFICANT = 10.83


def _log_likelihood(hits: int, trials: int, chance: float) -> float:
    return sum(
        count * math.log(share) for count, share in [(hits, chance), (trials - hits, 1 - chance)] if count
    )


def likelihood_ratio(first: int, second: int, both: int, total: int) -> float:
    """-2 log lambda for two characters with these counts, or 0 if they are together less than by chance."""
    if both * total <= first * second:
        return 0
    outcomes = [(both, first), (second - both, total - first)]
    dependent = sum(_log_likelihood(hits, trials, hits / trials) for hits, trials in outcomes if trials)
    return 2 * (dependent - sum(_log_likelihood(hits, trials, second / total) for hits, trials in outcomes))


def _collocations(words: Mapping[Run, int], natives: Sequence[str]) -> set[tuple[str, str]]:
    firsts: Counter[str] = Counter()
    seconds: Counter[str] = Counter()
    both: Counter[tuple[str, str]] = Counter()
    for word, bearers in words.items():
        for a, b in pairwise(natives[unit] for unit in word):
            firsts[a] += bearers
            seconds[b] += bearers
            both[a, b] += bearers
    total = both.total()
    return {
        (a, b)
        for (a, b), count in both.items()
        if likelihood_ratio(firsts[a], seconds[b], count, total) > _SIGNIFICANT
    }


def _segments(word: Run, natives: Sequence[str], collocations: set[tuple[str, str]]) -> Iterator[Run]:
    """Collocations that overlap make one phrase."""
    start = 0
    for place in range(1, len(word) + 1):
        if place == len(word) or (natives[word[place - 1]], natives[word[place]]) not in collocations:
            yield word[start:place]
            start = place


def learn_phrases(words: Mapping[Run, int], natives: Sequence[str]) -> dict[Run, float]:
    """From words with their bearers, and each unit's native side, the phrases with their probabilities."""
    collocations = _collocations(words, natives)
    counts: Counter[Run] = Counter()
    for word, bearers in words.items():
        for segment in _segments(word, natives, collocations):
            counts[segment] += bearers
    total = counts.total()
    return {
        run: float(f"{count / total:.3g}")
        for run, count in counts.items()
        if len(run) > 1 and count >= FEWEST_BEARERS
    }
