"""A language's units as the choices of one direction."""

import math
from collections.abc import Sequence

import numpy as np

from translit_er.generate.language import FIRST_UNIT, NATIVE, Language, Run, Windows
from translit_er.kernel.generation import Choice, Choices, Grams


class Direction:
    """`to` is the side that is written. `outputs` are the runs that have a row in the network.

    A written letter earns back `credit` of its cost on its own, or short spellings would always win.
    """

    def __init__(self, language: Language, to: int, outputs: Sequence[Run], credit: float) -> None:
        self._language, self._to = language, to
        self._outputs = {run: row for row, run in enumerate(outputs, 1)}
        self._units = sorted(range(len(language.units)), key=lambda unit: language.units[unit][1 - to])
        self._symbols = np.arange(FIRST_UNIT + len(self._units), dtype=np.uint32)
        self._symbols[FIRST_UNIT + np.array(self._units)] = self._symbols[FIRST_UNIT:].copy()
        self._symbol_of: list[int] = self._symbols[FIRST_UNIT:].tolist()

        counts = language.letter_counts(to)
        total = sum(counts.values())
        self._credits = {letter: credit * math.log(total / count) for letter, count in counts.items()}
        self._usual_credit = sum(self._credits[letter] * count for letter, count in counts.items()) / total
        runs = [(unit,) for unit in range(len(self._units))] if to == NATIVE else language.runs
        self.choices = Choices(self.choice(run, language.text_of(run, to)) for run in runs)

    def joint_model(self, windows: Windows) -> Grams:
        return Grams(self._symbols[windows.rows], windows.counts)

    def choice(self, run: Run, target: str, odds: float = 1, is_phrase: bool = False) -> Choice:
        source, lead = self._language.text_of(run, 1 - self._to), self._language.units[run[0]][1 - self._to]
        symbols = tuple([self._symbol_of[unit] for unit in run])
        factor = odds * math.exp(sum([self._credits.get(letter, self._usual_credit) for letter in target]))
        return Choice(source, lead, symbols, target, factor, is_phrase, self._outputs.get(run, 0))

    def run_of(self, choice: Choice) -> Run:
        return tuple(self._units[symbol - FIRST_UNIT] for symbol in choice.symbols)
