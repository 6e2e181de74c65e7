"""Says in words why a customer got an alert."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import pyarrow as pa

from translit_er.compare.explanation import WordPair, explanation_from_json
from translit_er.kernel import batch
from translit_er.kernel.model import Model
from translit_er.screening import comparison, evidence, vocabulary
from translit_er.screening.comparison import Comparison
from translit_er.screening.directory import Match
from translit_er.screening.evidence import Finding
from translit_er.screening.listing import MAIN
from translit_er.screening.words import folded

_BETWEEN_WORDS = re.compile(r'[\s,.;:/()\[\]"“”«»·・<‐–-]+')
_SET_ASIDE = re.compile(r"^(\S+) is set aside")
_MOST_VALUES = 6

_HOW = {
    vocabulary.SAME: "The same",
    vocabulary.SPELLING: "Spelled otherwise",
    vocabulary.SLIP: "One letter off",
    vocabulary.TWO_SLIPS: "Two letters off",
    comparison.JOINED: "Spaced otherwise",
    vocabulary.CUT: "Cut off",
    comparison.INITIAL: "An initial",
}
_LEVELS = {
    "equal": "equals the list's {}",
    "one allows the other": "fits the list's {}",
    "day and month swapped": "is the list's {} with day and month swapped",
    "a slip": "is one character off the list's {}",
    "two slips": "is two characters off the list's {}",
    "the same year": "is in the same year as the list's {}",
    evidence.NEAR: "is within two years of the list's {}",
    evidence.DOUBTFUL: "differs from the list's {}, but one of them may be no true date",
    "the same start": "starts like the list's {}",
    "another spelling": "is another spelling of the list's {}",
}


class _Pairing(NamedTuple):
    """In folded words. `pairs` have the customer's, the listed ones, and how they agree."""

    pairs: list[tuple[str, str, str]]
    only_ours: list[str]
    only_theirs: list[str]
    is_inflected: bool = False


def _pairing_of(found: Comparison) -> _Pairing:
    _, ours, theirs, pairs, extra, missing = found
    return _Pairing(
        [(ours.text(pair.ours), theirs.text(pair.theirs), pair.how) for pair in pairs],
        [ours.name.words[at] for at in extra],
        [theirs.name.words[at] for at in missing],
    )


def _how(pair: WordPair) -> str:
    if pair.a == pair.b:
        return vocabulary.SAME
    if "an initial" in pair.notes:
        return comparison.INITIAL
    if re.sub("[ ,-]", "", pair.a) == re.sub("[ ,-]", "", pair.b):
        return comparison.JOINED
    return vocabulary.CUT if any(note.startswith("cut off") for note in pair.notes) else vocabulary.SPELLING


def _words(text: str) -> list[str]:
    return [word for word in _BETWEEN_WORDS.split(text) if word]


def _explained(model: Model, left: Sequence[str], right: Sequence[str]) -> Iterator[_Pairing]:
    """How the score of whole names paired their words. Those that it set aside are left over too."""
    texts = batch.explain(
        model, pa.array(left, pa.large_string()), pa.array(right, pa.large_string()), threads=1
    )
    for found in map(explanation_from_json, texts.as_texts().to_pylist()):
        pairs = [(pair.a, pair.b, _how(pair)) for pair in found.pairs]
        if not pairs and not found.unpaired_a:
            pairs = [(found.a, found.b, vocabulary.SAME if found.a == found.b else vocabulary.SPELLING)]
        aside = {word for note in found.notes for word in _SET_ASIDE.findall(note)}
        ours, theirs = (
            [
                word
                for word in _words(name)
                if word in aside and word not in _words(" ".join(pair[side] for pair in pairs))
            ]
            + [each.word for each in unpaired]
            for side, (name, unpaired) in enumerate(
                [(found.a, found.unpaired_a), (found.b, found.unpaired_b)]
            )
        )
        yield _Pairing(pairs, ours, theirs, any("case endings" in note for note in found.notes))


def _spellings(model: Model, names: Sequence[str]) -> list[dict[str, str]]:
    """For each name, how it writes its folded words."""
    words = list(map(_words, names))
    keys = iter(folded(model, [word for some in words for word in some]))
    return [{next(keys): word for word in some} for some in words]


def _written(words: str, spelling: Mapping[str, str]) -> str:
    return " ".join(spelling.get(word) or unicodedata.normalize("NFC", word) for word in _words(words))


def _of_match(match: Match, found: _Pairing, written: Sequence[Mapping[str, str]]) -> Iterator[str]:
    """`written` has the spellings of the two names."""
    text, (_, person, listed) = match.text, match.bearer
    main = next((each.text for each in person.names if each.kind == MAIN), listed.text)
    if listed.kind == MAIN or main == listed.text:
        yield f'The name "{text}" matches the listed name "{listed.text}".'
    else:
        yield f'The name "{text}" matches the {listed.kind} "{listed.text}" of "{main}".'
    by_how = defaultdict(list)
    for ours, theirs, how in found.pairs:
        a, b = _written(ours, written[0]), _written(theirs, written[1])
        by_how[how].append(a if how == vocabulary.SAME else f"{a} for {b}")
    yield from (f"{lead}: {', '.join(by_how[how])}." for how, lead in _HOW.items() if how in by_how)
    for lead, words, spelling in zip(
        ("Only in the customer's name", "Only in the listed name"),
        (found.only_ours, found.only_theirs),
        written,
        strict=True,
    ):
        if words:
            yield f"{lead}: {', '.join(_written(word, spelling) for word in words)}."
    if found.is_inflected:
        yield "One name was read without its case endings."


def of_names(model: Model, matches: Sequence[Match]) -> Iterator[list[str]]:
    """The sentences for each match."""
    whole = [each for each in matches if not each.comparison]
    explained = _explained(model, [each.text for each in whole], [each.bearer.name.text for each in whole])
    written = _spellings(model, [text for each in matches for text in (each.text, each.bearer.name.text)])
    for at, match in enumerate(matches):
        pairing = _pairing_of(match.comparison) if match.comparison else next(explained)
        yield list(_of_match(match, pairing, written[2 * at : 2 * at + 2]))


def _listed(values: Sequence[str]) -> str:
    more = f" and {len(values) - _MOST_VALUES} more" if len(values) > _MOST_VALUES else ""
    return " or ".join(values[:_MOST_VALUES]) + more


def of_values(heading: str, finding: Finding) -> str:
    ours, theirs = finding.ours, finding.theirs
    if not ours or not theirs:
        if theirs:
            return f"{heading}: the customer has no value, and the list has {_listed(theirs)}."
        return f"{heading}: {'the list has no value' if ours else 'neither has a value'}."
    if finding.level is None:
        return f"{heading}: {_listed(ours)} could not be compared with the list's {_listed(theirs)}."
    effect = (
        ", which raises the score" if finding.bits > 0 else ", which lowers the score" if finding.bits else ""
    )
    if finding.level in _LEVELS:
        return f"{heading}: {finding.best[0]} {_LEVELS[finding.level].format(finding.best[1])}{effect}."
    return f"{heading}: {_listed(ours)} differs from the list's {_listed(theirs)}{effect}."
