"""Picks the words of a text that could be names."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import pyarrow as pa

from translit_er.kernel import batch
from translit_er.kernel.lattice import LONGEST_WORD
from translit_er.kernel.model import Model
from translit_er.kernel.scalar import MAX_CHARACTERS

_SHORTEST_WORD = 3
# With fewer capitalised words, a text does not mark its names by case.
_FEWEST_CAPITALISED = 0.02


@dataclass(frozen=True)
class Candidates:
    """Each passage's distinct folded words, how the text usually writes them, and the words left out as
    too long."""

    passages: list[list[str]]
    written: dict[str, str]
    too_long: list[str]


def _word_pattern(texts: Sequence[str], script: int, model: Model) -> re.Pattern[str] | None:
    """Letters of the script, and whatever the kernel keeps within a word. None without such letters."""
    characters = sorted(set().union(*texts))
    scripts = batch.script(model, pa.array(characters, pa.string())).values.tolist()
    letters = [
        each for each, its in zip(characters, scripts, strict=True) if its == script and each.isalpha()
    ]
    if not letters:
        return None
    others = [
        each for each, its in zip(characters, scripts, strict=True) if its == 0 and not each.isnumeric()
    ]
    between = pa.array([letters[0] + each + letters[0] for each in others], pa.string())
    folded = batch.fold(model, between).as_texts().to_pylist()
    inner = [each for each, word in zip(others, folded, strict=True) if not re.search("[ ,-]", word)]
    marks = [each for each in inner if unicodedata.category(each)[0] in "LM"]
    start, rest, joint = (
        f"[{re.escape(''.join(each))}]" for each in (letters, letters + marks, letters + inner)
    )
    # An apostrophe is part of O'Neil, but that of Neil's ends the word.
    return re.compile(f"{start}{rest}*(?:{joint}{rest}{{2,}})*")


def _names_by_case(spellings: Counter[tuple[str, str]]) -> set[str]:
    """Words that are mostly capitalised, which leaves out those that merely start a sentence."""
    capitalised, plain = Counter[str](), Counter[str]()
    for (word, written), count in spellings.items():
        (capitalised if written[0].istitle() else plain)[word] += count
    if capitalised.total() < _FEWEST_CAPITALISED * spellings.total():
        return {*capitalised, *plain}
    return {word for word, count in capitalised.items() if count > plain[word]}


def find_candidates(texts: Sequence[str], script: int, model: Model) -> Candidates:
    pattern = _word_pattern(texts, script, model)
    tokens = [pattern.findall(text) if pattern else [] for text in texts]
    uses = Counter(token for passage in tokens for token in passage)
    heads = pa.array([token[:MAX_CHARACTERS] for token in uses], pa.string())
    folded = dict(zip(uses, batch.fold(model, heads).as_texts().to_pylist(), strict=True))
    spellings = Counter({(folded[token], token): count for token, count in uses.items()})
    names = {word for word in _names_by_case(spellings) if len(word) >= _SHORTEST_WORD and " " not in word}
    written = {
        word: token
        for word, token in sorted(spellings, key=lambda each: (spellings[each], each))
        if word in names
    }
    fitting = {word for word in names if len(word) <= LONGEST_WORD}
    return Candidates(
        [sorted({folded[token] for token in passage} & fitting) for passage in tokens],
        written,
        sorted(written[word] for word in names - fitting),
    )
