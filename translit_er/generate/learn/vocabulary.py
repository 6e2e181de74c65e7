"""The distinct word pairs that a language is learned from, with their bearers by origin."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from translit_er.generate.language import LATIN, NATIVE, KnownWord, Sides
from translit_er.generate.learn.pairs import PairedName
from translit_er.generate.text import letters_of
from translit_er.kernel.lattice import LONGEST_WORD

Vocabulary: TypeAlias = dict[Sides[str], Counter[str]]


def vocabulary_of(names: Sequence[PairedName], listed: Iterable[KnownWord]) -> Vocabulary:
    """A word that is a whole name has no bearers. A list may count the same persons as the names do."""
    persons: dict[Sides[str], dict[str, str]] = defaultdict(dict)
    vocabulary: Vocabulary = defaultdict(Counter)
    for name in names:
        for latin, native in name.words:
            pair = Sides(letters_of(latin, LATIN), letters_of(native, NATIVE))
            vocabulary[pair][name.pair.origin] += 0
            if len(name.parts.latin.words) > 1 and (name.was_unspaced or len(name.parts.native.words) > 1):
                persons[pair].setdefault(name.pair.latin, name.pair.origin)
    for pair, origins in persons.items():
        vocabulary[pair].update(origins.values())
    for word in sorted(listed):
        bearers = vocabulary[Sides(letters_of(word.latin, LATIN), letters_of(word.native, NATIVE))]
        if word.bearers > bearers.total() or not bearers:
            bearers[word.origin] += word.bearers - bearers.total()
    fitting = (pair for pair in sorted(vocabulary) if all(0 < len(word) <= LONGEST_WORD for word in pair))
    return {pair: vocabulary[pair] for pair in fitting}
