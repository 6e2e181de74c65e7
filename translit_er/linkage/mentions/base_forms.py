"""Finds the base form of an inflected mention, by the other mentions and the names that the model knows."""

from collections.abc import Callable, Collection, Mapping
from itertools import islice, product

from translit_er.columns.aliases import with_base_form
from translit_er.linkage.mentions.endings import bare
from translit_er.linkage.mentions.sexes import Sex, looks_feminine, sex_of_form
from translit_er.linkage.mentions.words import Mention, Vocabulary

_FAR_RARER = 4  # bits: such a given name is the other one inflected, as Владимира is
_MOST_CHOICES = 4
_MOST_WORDS = 5
_VOWELS = "aeiouyаеєиіоуыэюя"

Words = tuple[str, ...]


class _BaseForms:
    def __init__(self, vocabulary: Vocabulary, counts: Mapping[str, int]) -> None:
        self._vocabulary, self.attested = vocabulary, dict[Words, int]()
        for text, mention in vocabulary.mentions.items():
            keys = vocabulary.keys_of(mention.words)
            self.attested[keys] = self.attested.get(keys, 0) + counts[text]

    def _standing(self, words: Words) -> tuple[float, int, int]:
        """A base form is better known than its cases, or else shorter, or else commoner."""
        keys, facts = self._vocabulary.keys_of(words), [self._vocabulary[word] for word in words]
        fame = sum(each.fame for each in facts)
        if len(words) > 1 and facts[0].is_female and sex_of_form(words[-1]) == Sex.MALE:
            return 0, 0, 0
        # Therese and Angelo are names too, but as cases they come from Theresa and Angela.
        # But Michela comes from Michel.
        is_hers = len(words) > 1 and facts[0].is_female and keys[0][-1] in "aая"
        return (
            fame + _FAR_RARER * (is_hers and not self._vocabulary[words[0][:-1]].is_male),
            -len("".join(keys)),
            self.attested.get(keys, 0),
        )

    def _known_bases(self, word: str) -> list[str]:
        """Those that the model or the table has, the best known first."""
        of = self._vocabulary
        bases = [each for each in of.bases[word] if of[each].fame or of.uses[of[each].key]]
        return sorted(bases, key=lambda each: (-of[each].fame, len(each)))[:_MOST_CHOICES]

    def choices(self, mention: Mention) -> list[Words]:
        """Its readings, but for the mention as it stands."""
        if len(words := mention.words) > _MOST_WORDS:
            return []
        return list(islice(product(*([word, *self._known_bases(word)] for word in words)), 1, None))

    def _is_a_name_itself(self, given: str, base: str) -> bool:
        ours, theirs = self._vocabulary[given], self._vocabulary[base]
        return ours.key != theirs.key and ours.fame > max(theirs.fame - _FAR_RARER, 0)

    def _may_be_a_couple(self, mention: Mention, base: Words, is_declined: bool) -> bool:
        """Александра Иванова may be a woman. `is_declined` tells that he occurs in other cases too."""
        words, family = mention.words, mention.family_place
        is_feminine = looks_feminine(words[family]) and not looks_feminine(base[family])
        if mention.is_partial or len(words) == 1:
            return is_feminine or (bool(self._vocabulary[words[0]].fame) and words[0] != base[0])
        given = 0 if family == len(words) - 1 else family + 1
        if words[given] == base[given]:
            facts = self._vocabulary[words[given]]
            # Theresa Mayová is Theresa May, but Саша Петрова need not be Саша Петров.
            is_hers_too = facts.is_female and len(words[family]) > len(base[family]) + 1
            return is_feminine and not is_hers_too and (not facts.is_male or facts.key[-1] in "aаяe")
        stays, facts = words[family] == base[family], self._vocabulary[words[given]]
        becomes_his = facts.is_female and not self._vocabulary[base[given]].is_female
        if becomes_his and sex_of_form(words[family]) == Sex.FEMALE:
            return True
        # Robert Adams would be Roberta Adamsa.
        if becomes_his and stays and bare(words[family])[-1] not in _VOWELS:
            return True
        return self._is_a_name_itself(words[given], base[given]) and (
            is_feminine or (stays and not is_declined)
        )

    def by_the_table(
        self, mention: Mention, declined: Collection[Words], cases: Collection[Words] = ()
    ) -> Words | None:
        own, keys_of = self._standing(tuple(mention.words)), self._vocabulary.keys_of
        found = [
            each
            for each in self.choices(mention)
            if keys_of(each) in self.attested
            and keys_of(each) not in cases
            and self._standing(each) > own
            and not self._may_be_a_couple(mention, each, keys_of(each) in declined)
        ]
        return max(found, key=self._standing, default=None)

    def _after_a_given_name(self, word: str, ending: str, of_a_woman: bool) -> str:
        """The family name declines with the given name, which has lost this ending."""
        of, known = self._vocabulary, self._known_bases(word)
        if of_a_woman:
            hers = [each for each in (*known, *of.bases[word]) if bare(each)[-1] in "aая" and len(each) > 5]
            is_due = hers and not of[word].fame and (looks_feminine(hers[0]) or hers[0] in known)
            return hers[0] if is_due else word
        if known and (of[known[0]].fame > of[word].fame or not of[word].fame or looks_feminine(word)):
            return known[0]
        stem = word[: len(word) - len(ending)]
        return (
            stem
            if not of[word].fame and ending and stem in of.bases[word] and bare(word).endswith(ending)
            else word
        )

    def by_the_model(self, mention: Mention) -> Words | None:
        """For a full name whose base form the table lacks."""
        of, (given, *rest) = self._vocabulary, mention.words
        if mention.is_partial or not rest or mention.family_place != len(rest):
            return None
        least = of[given].fame + _FAR_RARER if of[given].fame else 1
        bases = [
            each for each in self._known_bases(given) if of[each].fame > least and not of[each].is_family_name
        ]
        bases.sort(key=lambda each: each not in of.endings.direct_bases(given))
        if not bases:
            used = [each for each in self._known_bases(rest[-1]) if of.uses[of[each].key]]
            is_due = (
                used
                and (of[given].is_male or not looks_feminine(rest[-1]))
                and self._standing((used[0],)) > self._standing((rest[-1],))
            )
            return (given, *rest[:-1], used[0]) if is_due and not of[rest[-1]].fame else None
        if not of[bases[0]].is_female and sex_of_form(rest[-1]) == Sex.FEMALE:
            return None
        ending = bare(given).removeprefix(bare(bases[0])) if given.startswith(bases[0]) else ""
        others = [self._after_a_given_name(word, ending, of[bases[0]].is_female) for word in rest]
        # Alone, that ending may be an unknown woman's name.
        return None if others == rest and bare(given)[-1] in "aаe" else (bases[0], *others)


def base_forms(
    vocabulary: Vocabulary,
    counts: Mapping[str, int],
    stored: Callable[[Collection[str]], Collection[str]] | None = None,
) -> dict[str, str]:
    """Each mention's base form, mostly the mention itself. `stored` tells which of some names a store has."""
    finder, mentions = _BaseForms(vocabulary, counts), vocabulary.mentions
    if stored:
        asked = {
            each.with_words(words): words for each in mentions.values() for words in finder.choices(each)
        }
        for text in stored(asked):
            finder.attested.setdefault(vocabulary.keys_of(asked[text]), 1)
    plain = (finder.by_the_table(mention, ()) for mention in mentions.values())
    declined = {vocabulary.keys_of(words) for words in plain if words}
    found = {text: finder.by_the_table(mention, declined) for text, mention in mentions.items()}
    # Jana Nováka is a case of Jan Novák, and so no base of Jana Nováková.
    cases = {vocabulary.keys_of(mentions[text].words) for text, words in found.items() if words}
    forms = {}
    for text, mention in mentions.items():
        words = found[text]
        if words and vocabulary.keys_of(words) in cases:
            words = finder.by_the_table(mention, declined, cases)
        words = words or (finder.by_the_model(mention) if mention.spans else None)
        forms[text] = mention.with_words(words) if words else text
    return forms


def field_of(vocabulary: Vocabulary, field: str, base: str) -> str:
    """The base form, with the written one as an alias. But Jana Nováka could match a woman."""
    if (mention := vocabulary.mentions.get(field)) and base != field and not mention.is_partial:
        given, his = vocabulary[mention.words[0]], vocabulary[Mention.of(base).words[0]]
        if given.is_female and not his.is_female:
            return base
    return with_base_form(field, base)
