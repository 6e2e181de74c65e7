"""`adapt`: Cohen and Elhadad's way to learn an origin's spellings from two lists that are not paired."""

import math
import zlib
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from translit_er.errors import InputError
from translit_er.generate.alphabet import Alphabet, Unknown
from translit_er.generate.codes import LATIN_CODE, LanguageGuesser, language_code, scripts_of_language
from translit_er.generate.generator import Contents, Generator, GeneratorChoice, contents_of, generator_of
from translit_er.generate.language import (
    LATIN,
    NATIVE,
    NO_ORIGIN,
    Language,
    OriginModel,
    Run,
    Sides,
    Transition,
)
from translit_er.generate.learn.windows import count_letters
from translit_er.generate.lexicon import Lexicon
from translit_er.generate.lists import listed_names, names_in
from translit_er.generate.speller import ADAPTED, OriginParts, Speller
from translit_er.generate.text import parts_of
from translit_er.kernel.generation import Choice, Choices, Grams, best_paths

_ORDER = 3
_FEWEST_VOTES = 3
_FEWEST_WORDS = 20
_MOST_WORDS = 3000
_MOST_TRIALS = 50
_LEAST_ODDS = 0.01
_LARGEST_ODDS = 10.0
# In nats a letter, summed over the words. Less is a word or two that changed by accident.
_LEAST_GAIN = 0.25


class Trial(NamedTuple):
    """`source` might be written `target` instead of `usual`, as `votes` words suggest."""

    source: str
    usual: str
    target: str
    votes: int
    gain: float

    @property
    def is_kept(self) -> bool:
        return self.gain > _LEAST_GAIN


class _Proposal(NamedTuple):
    votes: int
    choice: Choice
    transition: Transition


def _mends(path: Sequence[Choice], known: str) -> Iterator[tuple[Choice, str]]:
    """The ways to reach a known word by writing something else for one choice."""
    for place, choice in enumerate(path):
        before, after = ("".join(each.target for each in part) for part in (path[:place], path[place + 1 :]))
        if len(before) + len(after) <= len(known) and known.startswith(before) and known.endswith(after):
            yield choice, known[len(before) : len(known) - len(after)]


class _Learner:
    def __init__(self, language: Language, to: int, words: list[str], lexicon: Lexicon) -> None:
        self._speller, self._words, self._lexicon = Speller(language, to, ADAPTED), words, lexicon
        self.letters = count_letters(list(lexicon.forms), _ORDER)
        self._letter_model = Grams(*self.letters)
        self.transitions: list[Transition] = []
        self._fits = self._fit(words, [])

    def _parts(self, transitions: list[Transition]) -> OriginParts:
        choices = Choices(self._speller.direction.choice(*each) for each in transitions)
        return OriginParts(choices, None, self._letter_model, 0)

    def _fit(self, words: list[str], transitions: list[Transition]) -> dict[str, float]:
        """The log-probability per letter of each word's best spelling, under the target list's model."""
        spelled = self._speller.spell(words, self._parts(transitions), 1)
        texts = [ranked[0][0] if ranked else "" for ranked in spelled]
        logs = (math.log(self._letter_model.probability(map(ord, text))) / (len(text) + 1) for text in texts)
        return dict(zip(words, logs, strict=True))

    def _whole_paths(self) -> list[list[Choice]]:
        """A path that took a transition has a hole, and is left out."""
        paths = best_paths(self._speller.search(self._parts(self.transitions), 1), self._words)
        pairs = zip(paths, self._words, strict=True)
        return [path for path, word in pairs if "".join(each.source for each in path) == word]

    def proposals(self) -> list[_Proposal]:
        """A word that misses the list votes for each change that gives its nearest known word.

        A change's odds are its share of the votes, raised where the old choice's words miss unusually often.
        """
        paths = self._whole_paths()
        votes: Counter[tuple[Choice, str]] = Counter()
        uses: Counter[Choice] = Counter()
        hits: Counter[Choice] = Counter()
        texts = ["".join(choice.target for choice in path) for path in paths]
        for path, text, near in zip(paths, texts, self._lexicon.near(texts), strict=True):
            uses.update(set(path))
            if text in self._lexicon.forms:
                hits.update(set(path))
            elif near:
                votes.update(set(_mends(path, min(near, key=lambda each: each[1])[0])))
        proposals = []
        for (choice, target), count in sorted(votes.items(), key=lambda item: (-item[1], item[0])):
            usual_hits = uses[choice] * hits.total() / uses.total()
            odds = count / uses[choice] * (usual_hits + 1) / (hits[choice] + 1)
            if count >= _FEWEST_VOTES and odds >= _LEAST_ODDS:
                run = self._speller.direction.run_of(choice)
                proposals.append(
                    _Proposal(count, choice, Transition(run, target, round(min(odds, _LARGEST_ODDS), 4)))
                )
        return proposals

    def attempt(self, votes: int, choice: Choice, transition: Transition) -> Trial:
        """Keeps the transition if the letter model then fits the spellings better."""
        fits = self._fit(
            [word for word in self._words if choice.source in word], [*self.transitions, transition]
        )
        gain = sum(fit - self._fits[word] for word, fit in fits.items())
        trial = Trial(choice.source, choice.target, transition.target, votes, gain)
        if trial.is_kept:
            self.transitions.append(transition)
            self._fits |= fits
        return trial

    def trials(self) -> Iterator[Trial]:
        """The most wanted first, and then those that the new table suggests, until nothing is new."""
        tried: set[tuple[Run, str]] = set()
        while fresh := [each for each in self.proposals() if each.transition[:2] not in tried][
            : _MOST_TRIALS - len(tried)
        ]:
            for votes, choice, transition in fresh:
                tried.add(transition[:2])
                yield self.attempt(votes, choice, transition)


def _source_words(names: list[str], alphabet: Alphabet) -> list[str]:
    """The commonest, with ties told apart by a hash. Warns of characters that the model lacks."""
    unknown = Unknown()
    counts = Counter(alphabet.read(word, unknown) for name in names for word in parts_of(name).words)
    unknown.skipped.update({letter for word in counts for letter in word} - alphabet.letters)
    unknown.warn(stacklevel=4)
    words = [word for word in counts if word and alphabet.letters.issuperset(word)]
    return sorted(words, key=lambda word: (-counts[word], zlib.crc32(word.encode()), word))[:_MOST_WORDS]


def _source_language(names: Any, to: str, contents: Contents) -> str:
    if to != LATIN_CODE:
        return LATIN_CODE
    guesser = LanguageGuesser(contents)
    guesses = Counter(guesser.guess(*each) for each in listed_names(names, "the source list"))
    codes = sorted(code for code in guesses if code and code != LATIN_CODE)
    if not codes:
        raise InputError("the source list has no name in a language that the model reads into Latin")
    return max(codes, key=guesses.__getitem__)


def adapt_to_lists(
    source_names: Any,
    target_names: Any,
    to: str,
    source: str | None,
    model: GeneratorChoice,
    report: Callable[[Trial], None],
) -> Generator:
    contents = contents_of(model)
    to = language_code(to, contents)
    source = (
        _source_language(source_names, to, contents) if source is None else language_code(source, contents)
    )
    if (source == LATIN_CODE) == (to == LATIN_CODE):
        raise InputError(f"exactly one of the two lists must be in Latin, but they are {source} and {to}")
    code, side = (source, LATIN) if to == LATIN_CODE else (to, NATIVE)
    sources = names_in(source_names, scripts_of_language(source, contents), "the source list")
    targets = names_in(target_names, scripts_of_language(to, contents), "the target list")

    language = contents.language(code)
    words = _source_words(sources, Alphabet(language.letter_counts(1 - side), 1 - side))
    lexicon = Lexicon(targets, language, side)
    for which, count in [("source", len(words)), ("target", len(lexicon.forms))]:
        if count < _FEWEST_WORDS:
            raise InputError(
                f"the {which} list has too few distinct words: {count}, of at least {_FEWEST_WORDS}"
            )

    learner = _Learner(language, side, words, lexicon)
    for trial in learner.trials():
        report(trial)
    # What an earlier adaptation learned for the other direction stays.
    earlier = language.origins.get(NO_ORIGIN, OriginModel())
    letters, transitions = list(earlier.letters), list(earlier.transitions)
    letters[side], transitions[side] = learner.letters, tuple(learner.transitions)
    origin = OriginModel(letters=Sides(*letters), transitions=Sides(*transitions))
    return generator_of({code: replace(language, origins={NO_ORIGIN: origin})})


def adapt(
    source_names: Any, target_names: Any, to: str, *, source: str | None = None, model: GeneratorChoice = None
) -> Generator:
    """A generator for names of one origin, from a list of them in each script. The lists need no pairing.

    `target_names` are written in the language `to`. One of the lists is in Latin.
    """
    return adapt_to_lists(source_names, target_names, to, source, model, lambda _: None)
