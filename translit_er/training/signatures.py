"""Learns the class strings that blocking signatures are made of.

1. The hub script's letters are sorted into classes.
2. Each script learns what its letters, in context, add to the class string of a word's hub spelling.
3. All spellings of a hub word vote on its class string, which tells a silent letter from a spoken
   one. Every script, the hub too, then learns the winners.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import TypeAlias

import numpy as np
import pyarrow as pa

from translit_er.kernel import batch, container, layout
from translit_er.kernel.columns import in_parallel
from translit_er.kernel.lattice import LONGEST_WORD, Lattices
from translit_er.kernel.layout import CLASS_BITS, LONGEST_SKELETON, SOUND_CONTEXTS
from translit_er.kernel.model import Model, with_sections
from translit_er.training.classes import CLASS_NAMES, class_string, learn_classes
from translit_er.training.joint import learn_small_units
from translit_er.training.words import ScriptPair, WeightedPairs, heaviest

Contexts: TypeAlias = dict[int, list[tuple[int, float]]]

_MOST_WORDS = 120_000
_MOST_CLASSES_PER_LETTER = 3
_FEWEST_USES = 6
_SMOOTHING = 3.0
_FAINTEST = 0.03
_LEAST_GAIN = 2.0
_OWN_VOTE = 0.2


def _letter_classes(lattices: Lattices) -> tuple[np.ndarray, np.ndarray]:
    """The places of the aligned left letters, and the packed classes that each one adds."""
    lengths = lattices.spread().astype(np.int64)
    pair = np.repeat(np.arange(len(lattices.weights)), np.diff(lattices.offsets[0]))
    before = np.cumsum(lengths) - lengths
    starts = lattices.offsets[1][pair] + before - before[lattices.offsets[0][:-1]][pair]
    places = np.flatnonzero((lengths >= 0) & (lattices.letters[0] != ord(" ")))
    numbers = np.zeros(128, np.int64)
    numbers[[ord(name) for name in CLASS_NAMES]] = range(1, len(CLASS_NAMES) + 1)
    packed = np.zeros(len(places), np.int64)
    for rank in range(_MOST_CLASSES_PER_LETTER):
        has = lengths[places] > rank
        packed[has] |= numbers[lattices.letters[1][starts[places][has] + rank]] << CLASS_BITS * rank
    return places, packed


def context_hashes(letters: np.ndarray, places: np.ndarray, kind: int) -> np.ndarray:
    # Words are parted by two spaces, so a context never reaches into the next word.
    letters = np.pad(letters, 1, constant_values=ord(" "))
    before, after = SOUND_CONTEXTS[kind]
    hashes = layout.hash_add(layout.hash_start(len(places)), kind)
    for shift in range(-before, after + 1):
        hashes = layout.hash_add(hashes, letters[places + 1 + shift])
    return hashes


def _likeliest(chances: Mapping[int, float]) -> list[tuple[int, float]]:
    ranked = sorted(chances.items(), key=lambda option: (-option[1], option[0]))
    kept = ranked[:1] + [option for option in ranked[1:] if option[1] >= _FAINTEST]
    total = sum(chance for _, chance in kept)
    return [(classes, round(chance / total, 2)) for classes, chance in kept]


def learn_contexts(weights: WeightedPairs) -> Contexts:
    """From words and their class strings. A context is kept where it says more than a shorter one."""
    pairs = sorted(pair for pair in weights if max(map(len, pair)) <= LONGEST_WORD)
    if not pairs:
        return {}
    lattices = Lattices(pairs, np.array([weights[pair] for pair in pairs]))
    learn_small_units(lattices, (1, _MOST_CLASSES_PER_LETTER), least_count=0.1, insertions=False)
    places, packed = _letter_classes(lattices)
    uses = np.repeat(lattices.weights, np.diff(lattices.offsets[0]))[places].tolist()

    contexts: Contexts = {}
    guesses: list[dict[int, float]] = [{}] * len(places)
    for kind in reversed(range(len(SOUND_CONTEXTS))):
        hashes = context_hashes(lattices.letters[0], places, kind).tolist()
        seen: dict[int, dict[int, float]] = {}
        for context, classes, weight in zip(hashes, packed.tolist(), uses, strict=True):
            counts = seen.setdefault(context, {})
            counts[classes] = counts.get(classes, 0) + weight
        chosen = {
            context: _refined(seen[context], guess)
            for context, guess in dict(zip(hashes, guesses, strict=True)).items()
        }
        contexts |= {context: _likeliest(chances) for context, chances in chosen.items() if chances}
        guesses = [chosen[context] or guess for context, guess in zip(hashes, guesses, strict=True)]
    return contexts


def _refined(counts: Mapping[int, float], guess: Mapping[int, float]) -> dict[int, float] | None:
    """The chances in a longer context, or None if the shorter context's guess will do."""
    total = sum(counts.values())
    if not guess:
        return {classes: count / total for classes, count in counts.items()}
    if total < _FEWEST_USES:
        return None
    chances = {
        classes: (counts.get(classes, 0) + _SMOOTHING * guess.get(classes, 0)) / (total + _SMOOTHING)
        for classes in {**guess, **counts}
    }
    gain = sum(
        count * np.log(chances[classes] / guess.get(classes, 1e-3)) for classes, count in counts.items()
    )
    return chances if gain > _LEAST_GAIN else None


def _class_strings(model: Model, words: Sequence[str]) -> Iterator[tuple[str, float]]:
    """Each word's likeliest class string and its chance."""
    for classes, chance in batch.skeleton(model, pa.array(words, pa.string())).values.tolist():
        yield f"{classes:x}"[::-1].strip("0"), chance / 2**16


def _learn_scripts(spokes: Sequence[WeightedPairs], targets: Mapping[str, str]) -> list[Contexts]:
    """Teaches each script's words the class strings of their hub words."""

    def learn(pairs: WeightedPairs) -> Contexts:
        # A class string of the greatest length may have been cut short.
        usable = ((word, targets[hub], weight) for (hub, word), weight in pairs.items())
        return learn_contexts(
            {(word, target): weight for word, target, weight in usable if len(target) < LONGEST_SKELETON}
        )

    return list(in_parallel(learn, spokes, None))


def learn_contexts_like(base: Model, pairs: WeightedPairs) -> Contexts:
    """Teaches each pair's second word the class string that the base model gives its first."""
    known = sorted({word for word, _ in pairs})
    targets = {word: target for word, (target, _) in zip(known, _class_strings(base, known), strict=True)}
    return _learn_scripts([heaviest(pairs, _MOST_WORDS)], targets)[0]


def learn_signatures(tables: Mapping[ScriptPair, WeightedPairs], hub: int, blank: Model) -> bytes:
    spokes = [heaviest(pairs, _MOST_WORDS) for (left, right), pairs in tables.items() if left == hub != right]
    words = sorted({word for pairs in [*spokes, tables.get((hub, hub), {})] for word, _ in pairs})
    classes = learn_classes(tables, hub, words, blank)
    targets = {word: class_string(word, classes) for word in words}

    votes = {word: {target: _OWN_VOTE} for word, target in targets.items()}
    for pairs, contexts in zip(spokes, _learn_scripts(spokes, targets), strict=True):
        model = with_sections(blank, {container.SOUNDS: layout.sounds(contexts)})
        decoded = _class_strings(model, [other for _, other in pairs])
        for (word, _), (target, chance) in zip(pairs, decoded, strict=True):
            votes[word][target] = votes[word].get(target, 0) + chance
    targets = {word: max(options, key=options.__getitem__) for word, options in votes.items()}

    itself = heaviest(
        {(word, word): min(sum(options.values()), 2) for word, options in votes.items()}, _MOST_WORDS
    )
    learned = _learn_scripts([*spokes, itself], targets)
    return layout.sounds({context: options for contexts in learned for context, options in contexts.items()})
