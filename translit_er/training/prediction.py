"""Spells a text by the cheapest units that cover it, by dynamic programming over its prefixes."""

from collections.abc import Mapping
from typing import TypeAlias

from translit_er.errors import InputError

Spellings: TypeAlias = list[tuple[float, str]]


class Predictor:
    """From the left sides of some units to their right sides. It never inserts, which only adds cost.

    It keeps the `most` cheapest spellings that cost at most `beam` more than the cheapest.
    """

    def __init__(self, costs: Mapping[tuple[str, str], float], most: int = 1, beam: float = 0) -> None:
        self._most, self._beam = most, beam
        options: dict[str, Spellings] = {}
        for (source, target), cost in costs.items():
            options.setdefault(source, []).append((cost, target))
        self._options = {source: self._best(each) for source, each in options.items()}
        self._longest = max(map(len, options), default=0)
        self._known: dict[str, Spellings] = {"": [(0.0, "")]}

    def _best(self, spellings: Spellings) -> Spellings:
        spellings.sort()
        costs: dict[str, float] = {}
        for cost, text in spellings:
            if len(costs) == self._most or cost > spellings[0][0] + self._beam:
                break
            costs.setdefault(text, cost)
        return [(cost, text) for text, cost in costs.items()]

    def spellings(self, text: str) -> Spellings:
        """Costs and spellings, cheapest first. There are none if no units cover the text."""
        if text not in self._known:
            self._known[text] = self._best(
                [
                    (head_cost + tail_cost, head + tail)
                    for cut in range(max(len(text) - self._longest, 0), len(text))
                    if (tails := self._options.get(text[cut:]))
                    for head_cost, head in self.spellings(text[:cut])
                    for tail_cost, tail in tails
                ]
            )
        return self._known[text]

    def predict(self, word: str) -> str:
        """The cheapest spelling of a folded word, under units in which a space is a word's edge."""
        if found := self.spellings(f" {word} "):
            return found[0][1].strip()
        lacking = ", ".join(sorted({repr(letter) for letter in word if letter not in self._options}))
        raise InputError(f"cannot spell {word!r}: the model has no spelling for {lacking or 'its edges'}")
