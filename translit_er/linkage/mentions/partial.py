"""Finds whom a partial mention means: a person of its own document, or one who dominates that name."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum

import pyarrow as pa

from translit_er.kernel import policy
from translit_er.kernel.scalar import DEFAULT_THRESHOLD
from translit_er.linkage.blocking import CANDIDATES
from translit_er.linkage.extension import Reason
from translit_er.linkage.matches import Matcher
from translit_er.linkage.mentions.endings import bare
from translit_er.linkage.mentions.sexes import Sex, differ, looks_feminine, sex_of_form
from translit_er.linkage.mentions.words import Vocabulary

IN_ITS_DOCUMENT = 0.99
_CLEAR_SHARE = 0.85
# Mentions of bearers whom the table lacks: for any name, and more for each bit of a name's fame.
_UNSEEN, _UNSEEN_BY_FAME = 0.1, 0.06
_FEWEST_SHARED_DOCUMENTS = 2
_COMPANY_SHARE = 0.8
_BASES_TRIED = 2


class Fit(IntEnum):
    NEAR_GIVEN_NAME = 1
    NEAR_FAMILY_NAME = 2
    GIVEN_NAME = 3
    FAMILY_NAME = 4


@dataclass(frozen=True)
class Bearer:
    """A person's full name as it is written, and its base form."""

    person: int
    text: str
    base: str


@dataclass(frozen=True)
class Part:
    text: str
    document: Hashable


@dataclass
class Meaning:
    """Whom a part means, if that is clear. Otherwise `choices` has those whom it fits, with their shares.

    A part that fits nobody has a `stem`, which it shares with its other cases.
    """

    bearer: Bearer | None = None
    score: float = 0
    choices: list[tuple[Bearer, float]] = field(default_factory=list)
    stem: str | None = None

    @property
    def reason(self) -> Reason:
        return Reason.FITS_TWO if len(self.choices) > 1 else Reason.ONLY_A_PART


@dataclass(frozen=True)
class Context:
    """`mentions` counts each person's rows, and `called` the rows of a partial text that have a person."""

    in_document: Mapping[Hashable, Collection[Bearer]]
    bearers: Collection[Bearer]
    mentions: Mapping[int, int]
    called: Mapping[tuple[str, int], int]
    documents_of: Callable[[int], Collection[Hashable]]
    allows: Callable[[int, int], bool]


class Fits:
    """Which of the bearers each of some partial texts fits, and how well."""

    def __init__(
        self, matcher: Matcher, vocabulary: Vocabulary, texts: Collection[str], bearers: Collection[Bearer]
    ) -> None:
        self._vocabulary = of = vocabulary
        self._places: dict[str, list[tuple[Bearer, int]]] = defaultdict(list)
        for bearer in sorted(bearers, key=lambda each: (each.person, each.text, each.base)):
            for place, key in enumerate(of.keys_of(of.mentions[bearer.base].words)):
                self._places[key].append((bearer, place))
            # A name that is only ever inflected may not have found its base form.
            for place, word in enumerate(of.mentions[bearer.text].words):
                if not looks_feminine(word):
                    for key in of.keys_of(
                        [word] if of[word].fame else [word, *of.endings.direct_bases(word)]
                    ):
                        self._places[key].append((bearer, place))
        self._near = self._near_keys(
            matcher, sorted({each for text in texts for each in of.mentions[text].words})
        )
        self._of_text = {text: self._fits(text) for text in texts}

    def __getitem__(self, text: str) -> Mapping[Bearer, Fit]:
        return self._of_text[text]

    def keys_of(self, word: str) -> list[str]:
        return list(self._vocabulary.keys_of([word, *self._vocabulary.bases[word]]))

    def _near_keys(self, matcher: Matcher, words: Sequence[str]) -> dict[str, set[str]]:
        """For each word, the bearers' words that are another spelling of it, in any script."""
        of, near = self._vocabulary, defaultdict[str, set[str]](set)
        asked = [
            (word, key)
            for word in words
            for at, key in enumerate(self.keys_of(word))
            if at <= _BASES_TRIED or of.uses[key]
        ]
        keys = sorted(self._places)
        if asked and keys:
            queries, directory = pa.array([key for _, key in asked]), pa.array(keys)
            local = Matcher(matcher.model, DEFAULT_THRESHOLD, matcher.threads, None)
            for left, right in local.between(queries, directory, CANDIDATES, widen=False).ends.tolist():
                near[asked[left][0]].add(keys[right])
        return near

    def _of_word(self, word: str) -> dict[Bearer, Fit]:
        found: dict[Bearer, Fit] = {}
        for key in {*self.keys_of(word), *self._near[word]}:
            is_near = key not in self.keys_of(word)
            for bearer, place in self._places.get(key, ()):
                mention = self._vocabulary.mentions[bearer.base]
                is_family = place == mention.family_place or (0 < place < mention.family_place - 1)
                fit = Fit((Fit.FAMILY_NAME if is_family else Fit.GIVEN_NAME) - 2 * is_near)
                found[bearer] = max(fit, found.get(bearer, fit))
        return found

    def _has_initials(self, bearer: Bearer, initials: Sequence[str]) -> bool:
        mention = self._vocabulary.mentions[bearer.base]
        others = [bare(word[0]) for at, word in enumerate(mention.words) if at != mention.family_place]
        letters = {*others, *mention.initials}
        # Between scripts, letters cannot tell.
        return (
            not initials
            or initials[0] in letters
            or {each.isascii() for each in letters} != {initials[0].isascii()}
        )

    def _is_of_the_other_sex(self, text: str, bearer: Bearer) -> bool:
        of = self._vocabulary
        part, full = of.mentions[text], of.mentions[bearer.base]
        family, given = full.words[full.family_place], of[full.words[-1 if full.family_place == 0 else 0]]
        by_given = Sex.FEMALE if given.is_female else Sex.MALE if given.is_male else None
        if differ(part.sex_of_title, by_given):
            return True
        word = part.words[-1]
        if of[word].key in of.keys_of([*full.words, *of.mentions[bearer.text].words]):
            return False
        by_family = sex_of_form(family) or (
            Sex.FEMALE if looks_feminine(family) and given.is_female else None
        )
        # A woman may have a foreign name that looks like a man's, so only her own name's form speaks for her.
        return differ(sex_of_form(word), by_family or (Sex.MALE if given.is_male else None))

    def _fits(self, text: str) -> dict[Bearer, Fit]:
        mention = self._vocabulary.mentions[text]
        first, *rest = map(self._of_word, mention.words)
        least = Fit.NEAR_FAMILY_NAME if mention.initials else Fit.NEAR_GIVEN_NAME
        return {
            bearer: max([fit, *(each[bearer] for each in rest)])
            for bearer, fit in first.items()
            if all(bearer in each for each in rest)
            and self._has_initials(bearer, mention.initials)
            and (fit != Fit.GIVEN_NAME or least == Fit.NEAR_GIVEN_NAME)
            and fit >= least
            and not self._is_of_the_other_sex(text, bearer)
        }

    def is_her_own(self, text: str, bearer: Bearer) -> bool:
        """Whether the text is this woman's family name as it stands, and not a man's genitive."""
        of = self._vocabulary
        word, mention = of.mentions[text].words[-1], of.mentions[bearer.base]
        return looks_feminine(word) and of[word].key == of[mention.words[mention.family_place]].key

    def stem_of(self, text: str) -> str:
        """The shortest form of it that the table has."""
        of, mention = self._vocabulary, self._vocabulary.mentions[text]
        stems = (
            min(
                (
                    key
                    for key in self.keys_of(word)
                    if of.uses[key] and not (looks_feminine(word) and key != of[word].key)
                ),
                key=lambda key: (len(key), key),
            )
            for word in mention.words
        )
        return " ".join([*mention.initials, *stems])


class _Choosing:
    def __init__(self, fits: Fits, vocabulary: Vocabulary, context: Context) -> None:
        self._fits, self._vocabulary, self._context = fits, vocabulary, context
        self.mentions = Counter(context.mentions)
        self._called: dict[str, Counter[int]] = defaultdict(Counter)
        for (text, person), count in context.called.items():
            self.count(text, person, count)

    def count(self, text: str, person: int, rows: int) -> None:
        self._called[self._fits.stem_of(text)][person] += rows

    def best(self, place: int, part: Part, among: Iterable[Bearer]) -> dict[int, Bearer]:
        """A name of each person whom it fits best."""
        fits = self._fits[part.text]
        found = [each for each in among if each in fits and self._context.allows(place, each.person)]
        best = max((fits[each] for each in found), default=None)
        found = sorted(
            (each for each in found if fits[each] == best), key=lambda each: (each.text, each.base)
        )
        return {each.person: each for each in found[::-1]}

    def in_its_document(self, place: int, part: Part) -> dict[int, Bearer]:
        found = self.best(place, part, self._context.in_document.get(part.document, ()))
        hers = {person: each for person, each in found.items() if self._fits.is_her_own(part.text, each)}
        if found and not hers:
            # She may be meant, though only he is named in full.
            women = [each for each in self._fits[part.text] if self._fits.is_her_own(part.text, each)]
            return found | self.best(place, part, women)
        return hers or found

    def _by_company(self, part: Part, choices: Mapping[int, Bearer]) -> tuple[int, float] | None:
        """The one who is named with this document's other persons elsewhere."""
        context = self._context
        others = {each.person for each in context.in_document.get(part.document, ())} - choices.keys()
        theirs = {document for person in others for document in context.documents_of(person)} - {
            part.document
        }
        shared = {
            person: len(theirs.intersection(context.documents_of(person))) for person in choices if theirs
        }
        best = max(sorted(shared), key=shared.__getitem__, default=None)
        if best is None or shared[best] < _FEWEST_SHARED_DOCUMENTS:
            return None
        share = shared[best] / sum(shared.values())
        return (best, min(share, _CLEAR_SHARE)) if share >= _COMPANY_SHARE else None

    def by_dominance(self, place: int, part: Part, tied: Mapping[int, Bearer]) -> Meaning:
        fits, stem = self._fits[part.text], self._fits.stem_of(part.text)
        choices = dict(tied) or self.best(place, part, fits)
        if not choices:
            return Meaning(stem=stem)
        # A given name stands for a person only as far as the person is called by it.
        weights = {
            person: self._called[stem][person] + self.mentions[person] * (fits[each] % 2 == 0)
            for person, each in choices.items()
        }
        fame = self._vocabulary[self._vocabulary.mentions[part.text].words[-1]].fame
        total = sum(weights.values()) + _UNSEEN + _UNSEEN_BY_FAME * fame * (not tied)
        ranked = sorted(choices, key=lambda person: (-weights[person], choices[person].text))
        shares = [(choices[person], weights[person] / total) for person in ranked[: policy.MOST_CHOICES]]
        if len(choices) > 1 and (found := self._by_company(part, choices)):
            return Meaning(choices[found[0]], found[1])
        if shares[0][1] >= _CLEAR_SHARE:
            return Meaning(shares[0][0], min(shares[0][1], IN_ITS_DOCUMENT))
        return Meaning(choices=shares)


def meanings(
    matcher: Matcher, vocabulary: Vocabulary, parts: Sequence[Part], context: Context
) -> list[Meaning]:
    """`context.allows` takes a part's place and a person."""
    texts = {part.text for part in parts} | {text for text, _ in context.called}
    choosing = _Choosing(Fits(matcher, vocabulary, texts, context.bearers), vocabulary, context)
    found = [choosing.in_its_document(place, part) for place, part in enumerate(parts)]
    for part, persons in zip(parts, found, strict=True):
        if len(persons) == 1:
            choosing.count(part.text, min(persons), 1)
    return [
        Meaning(persons[min(persons)], IN_ITS_DOCUMENT)
        if len(persons) == 1
        else choosing.by_dominance(place, part, persons)
        for place, (part, persons) in enumerate(zip(parts, found, strict=True))
    ]
