"""The Indic scripts, whose blocks of Unicode have the same letter at the same place.

Sinhala's block is in another order, but the code charts give its letters the names of the others' too.
"""

import unicodedata
from collections.abc import Sequence
from pathlib import Path

from translit_er.training import unicode
from translit_er.training.words import WeightedPairs

_BLOCK = 128
# The rest of a block has digits, and whatever its script alone needs.
_PARALLEL_PLACES = 0x64


def _plain_name(name: str, script: str) -> str:
    return name.removeprefix(f"{script.upper()} ").removeprefix("SIGN ")


def _decomposed(text: str) -> str:
    return unicodedata.normalize("NFD", text)


class Parallels:
    """The first script lends its letters to the tables that the others share."""

    def __init__(self, folder: Path, scripts: Sequence[str]) -> None:
        self.scripts = scripts
        letters: dict[str, list[str]] = {script: [] for script in scripts}
        for code, script, category in unicode.property_values(folder, "Scripts.txt"):
            if script in letters and category[0] in "LM":
                letters[script].append(chr(code))
        aliases, place_of_name = unicode.aliases(folder), dict[str, int]()
        self._letters: dict[str, dict[int, str]] = {}
        for script in scripts:
            own = [
                each for each in letters[script] if ord(each) // _BLOCK == ord(letters[script][0]) // _BLOCK
            ]
            names = {each: _plain_name(unicodedata.name(each, ""), script) for each in own}
            if "LETTER KA" in names.values():
                places = {each: ord(each) % _BLOCK for each in own}
                # North and south differ on which E is the plain one. The script before has the last word.
                place_of_name |= {names[each]: place for each, place in places.items()}
            else:
                names = {each: _plain_name(aliases.get(each, ""), script) for each in own}
                places = {each: place_of_name[name] for each, name in names.items() if name in place_of_name}
            self._letters[script] = {
                place: each for each, place in places.items() if place < _PARALLEL_PLACES
            }

    def _counterparts(self, source: str, target: str) -> dict[str, str]:
        theirs = self._letters[target]
        return {each: theirs[place] for place, each in self._letters[source].items() if place in theirs}

    def stand_ins(self, scripts: Sequence[str]) -> dict[str, str]:
        """For the folded letters of these scripts, those of the first."""
        return {
            letter: other
            for script in scripts
            for letter, other in self._counterparts(script, self.scripts[0]).items()
            if _decomposed(letter + other) == letter + other
        }

    def carried_over(self, pairs: WeightedPairs, source: str, target: str) -> WeightedPairs:
        """With each second word written in the target script. Words that it lacks a letter for are lost."""
        letters, carried = self._counterparts(source, target), WeightedPairs()
        for (hub, word), weight in pairs.items():
            composed = unicodedata.normalize("NFC", word)
            if all(each in letters for each in composed):
                carried[hub, _decomposed("".join(letters[each] for each in composed))] = weight
        return carried
