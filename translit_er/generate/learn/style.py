"""Learns how names are capitalised and spaced."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence

from translit_er.generate.language import NATIVE, NO_ORIGIN, Style, Unspaced
from translit_er.generate.learn.pairs import PairedName
from translit_er.generate.style import cased, particle_before
from translit_er.generate.text import is_hyphen, is_space
from translit_er.training import FEWEST_BEARERS

_LONGEST_PREFIX = 3
_FEWEST_UNSPACED = 20


def _commonest(counts: Counter[str], default: str) -> str:
    return min(counts, key=lambda each: (-counts[each], each), default=default)


def _usual_gap(names: Sequence[PairedName], side: int, is_kind: Callable[[str], bool], default: str) -> str:
    """What this side writes where the Latin name has a gap of this kind."""
    gaps: Counter[str] = Counter()
    for name in names:
        if len(name.parts.latin.words) == len(name.parts.native.words):
            inner = zip(name.parts.latin.gaps[1:-1], name.parts[side].gaps[1:-1], strict=True)
            gaps.update(gap for latin, gap in inner if is_kind(latin) and (is_space(gap) or is_hyphen(gap)))
    return _commonest(gaps, default)


def _prefixes(words: set[str]) -> list[str]:
    """Starts of words after which a capital is the rule, longest first."""
    totals: Counter[str] = Counter()
    before_capitals: dict[str, Counter[str]] = defaultdict(Counter)
    for word in words:
        for length in range(1, min(_LONGEST_PREFIX + 1, len(word) - 1)):
            totals[word[:length].lower()] += 1
            if word[length].isupper() and word[length + 1].islower():
                before_capitals[word[:length].lower()][word[:length]] += 1
    usual = [
        _commonest(forms, prefix)
        for prefix, forms in before_capitals.items()
        if forms.total() >= FEWEST_BEARERS and 2 * forms.total() > totals[prefix]
    ]
    return sorted(usual, key=lambda prefix: (-len(prefix), prefix))


def _joined(names: Sequence[PairedName]) -> dict[str, str]:
    """The Latin particles that mostly have no word of their own, and what the next word then starts with.

    That start shows where the same Latin word is also written without it.
    """
    pairs = {(latin.lower(), native.lower()) for name in names for latin, native in name.words}
    uses: Counter[str] = Counter()
    following: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for name in names:
        partners, words = dict(name.words), name.parts.latin.words
        for place, word in enumerate(words):
            if word in partners and (particle := particle_before(name.parts.latin, place)):
                uses[particle] += 1
                if words[place - 1] not in partners:
                    following[particle].append((word.lower(), partners[word].lower()))
    joined = {}
    for particle, after in sorted(following.items()):
        starts = Counter(
            native[:cut]
            for latin, native in set(after)
            for cut in range(1, _LONGEST_PREFIX + 1)
            if (latin, native[cut:]) in pairs
        )
        start = _commonest(starts, "")
        is_usual = 2 * sum(native.startswith(start) for _, native in after) > uses[particle]
        if starts[start] >= FEWEST_BEARERS and is_usual:
            joined[particle] = start
    return joined


def learn_style(names: Sequence[PairedName], side: int) -> Style:
    """A name's first word, a word after a hyphen and a name all in one case tell nothing of capitals."""
    forms: dict[str, Counter[str]] = defaultdict(Counter)
    for text, (words, gaps) in {name.pair[side]: name.parts[side] for name in names}.items():
        if not text.islower() and not text.isupper():
            for word, gap in zip(words[1:], gaps[1:], strict=False):
                forms[word.lower()][word] += not is_hyphen(gap)
    plain = Style(prefixes=_prefixes({form for each in forms.values() for form in each}))
    exceptions = {}
    for word, seen in sorted(forms.items()):
        form = _commonest(seen, word)
        if seen[form] >= FEWEST_BEARERS and not form.isupper() and form != cased(word, plain, is_first=False):
            exceptions[word] = form
    space, hyphen = _usual_gap(names, side, is_space, " "), _usual_gap(names, side, is_hyphen, "-")
    return Style(space, hyphen, exceptions, plain.prefixes, _joined(names) if side == NATIVE else {})


def learn_unspaced(names: Sequence[PairedName]) -> dict[str, Unspaced]:
    """The origins most of whose names, of those that could be paired, are written without a space."""
    by_origin: dict[str, list[PairedName]] = defaultdict(list)
    for name in {each.pair.latin: each for each in names}.values():
        if len(name.words) > 1 and name.pair.origin != NO_ORIGIN:
            by_origin[name.pair.origin].append(name)
    habits = {}
    for origin, all_names in sorted(by_origin.items()):
        unspaced = [name for name in all_names if name.was_unspaced]
        if len(unspaced) >= _FEWEST_UNSPACED and 2 * len(unspaced) > len(all_names):
            families = Counter(name.words[0].native for name in unspaced)
            lengths = Counter(map(len, families.elements()))
            family_first = sum(name.pair.latin.startswith(name.words[0].latin) for name in unspaced)
            habits[origin] = Unspaced(
                max(sorted(lengths), key=lengths.__getitem__),
                sorted(family for family, bearers in families.items() if bearers >= FEWEST_BEARERS),
                2 * family_first > len(unspaced),
            )
    return habits
