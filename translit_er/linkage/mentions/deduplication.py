"""`dedupe` of mentions: full names are merged by their base forms, and then the partial ones join them."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence, Sized
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from translit_er.columns.aliases import own_name
from translit_er.columns.arrow import column_of, nulled
from translit_er.columns.texts import column_as_text
from translit_er.errors import InputError
from translit_er.kernel.forest import Pools, Values
from translit_er.kernel.model import Model
from translit_er.linkage.cluster import Mask
from translit_er.linkage.deduplication import Persons
from translit_er.linkage.extension import Reason
from translit_er.linkage.matches import Matcher
from translit_er.linkage.mentions.base_forms import base_forms, field_of
from translit_er.linkage.mentions.endings import SHORTEST_STEM, shipped_rules
from translit_er.linkage.mentions.partial import Bearer, Context, Meaning, Part, meanings
from translit_er.linkage.mentions.words import Vocabulary

_FEWEST_DECLINED, _LEAST_SHARE_DECLINED = 5, 0.002


def check_one_of(document: str | None, evidence: Sized) -> None:
    if document is not None and len(evidence):
        raise InputError(
            "a column of documents does not go with evidence. Must-agree columns go with either."
        )


def documents_of(table: pa.Table, heading: str, source: str) -> list[str | None]:
    """As text. A blank one is none."""
    texts = column_as_text(column_of(table, heading, source), heading).to_pylist()
    return [(text or "").strip().replace("\0", "") or None for text in texts]


def shows_inflection(names: pa.Array) -> bool:
    """Whether several of the distinct names are others with one long case ending on both their words."""
    endings = "|".join(
        sorted(re.escape(ending) for ending, base in shipped_rules() if len(ending) > 1 and not base)
    )
    stem = rf"\pL{{{SHORTEST_STEM},}}?"
    found = pc.extract_regex(
        names, rf"^(?P<a>{stem})(?P<x>{endings}) (?P<b>{stem})(?P<y>{endings})$"
    ).drop_null()
    found = found.filter(pc.equal(found.field("x"), found.field("y")))
    bases = pc.binary_join_element_wise(found.field("a"), found.field("b"), pa.scalar(" ", names.type))
    count = pc.sum(pc.is_in(bases.unique(), names)).as_py() or 0
    return bool(count >= max(_FEWEST_DECLINED, _LEAST_SHARE_DECLINED * len(names)))


class Mentions:
    """A table's names. `fields` has each with its base form, and none for a partial one in a document."""

    def __init__(
        self, model: Model, names: pa.Array, are_names: Mask, documents: Sequence[str | None]
    ) -> None:
        self._model, self._documents = model, documents
        self._texts: list[str | None] = nulled(~are_names, names).to_pylist()
        counts = Counter(own_name(text) for text in self._texts if text)
        vocabulary = Vocabulary(model, counts)
        self._bases = base_forms(vocabulary, counts)
        self._partial_rows = [
            row
            for row, (text, document) in enumerate(zip(self._texts, documents, strict=True))
            if document and text and text == own_name(text) and vocabulary.mentions[text].is_partial
        ]
        fields = [
            field_of(vocabulary, text, self._bases[own_name(text)]) if text else other
            for text, other in zip(self._texts, names.to_pylist(), strict=True)
        ]
        for row in self._partial_rows:
            fields[row] = None
        # Each part in doubt by its row, with a row of one of its choices, the score, and the reason.
        self.doubts: list[tuple[int, int, float, Reason]] = []
        self.fields = pa.array(fields, names.type)

    def _meanings(
        self, matcher: Matcher, ids: Sequence[int], rows: Sequence[int], values: Values
    ) -> list[Meaning]:
        named = [(row, own_name(text)) for row in rows if (text := self._texts[row])]
        counts = Counter(text for _, text in named) + Counter(
            self._texts[row] or "" for row in self._partial_rows
        )
        vocabulary = Vocabulary(self._model, dict.fromkeys(self._bases.values(), 1) | counts)
        in_document: dict[Hashable, set[Bearer]] = defaultdict(set)
        documents: dict[int, set[Hashable]] = defaultdict(set)
        pools, pool_of = Pools(values), dict[int, int]()
        for row, text in named:
            if vocabulary.mentions[text].spans and not vocabulary.mentions[text].is_partial:
                in_document[self._documents[row]].add(Bearer(ids[row], text, self._bases[text]))
                documents[ids[row]] |= {self._documents[row]} - {None}
            if pool_of.setdefault(ids[row], row) != row:
                pools.add(pool_of[ids[row]], row)

        def allows(place: int, person: int) -> bool:
            return pools.agree(pool_of[person], self._partial_rows[place])

        bearers = set[Bearer]().union(*in_document.values())
        mentions = Counter(ids[row] for row, _ in named)
        context = Context(in_document, bearers, mentions, {}, documents.__getitem__, allows)
        parts = [Part(self._texts[row] or "", self._documents[row]) for row in self._partial_rows]
        found = meanings(matcher, vocabulary, parts, context)
        # Two parts may each agree with a person, and not with each other.
        for place in sorted(range(len(parts)), key=lambda at: values.codes[self._partial_rows[at]].tolist()):
            if (bearer := found[place].bearer) and allows(place, bearer.person):
                pools.add(pool_of[bearer.person], self._partial_rows[place])
            elif bearer:
                found[place] = Meaning(choices=[(bearer, found[place].score)])
        return found

    def with_parts(self, matcher: Matcher, persons: Persons, values: Values) -> Persons:
        """`persons` are those of the `fields`. A part in doubt stays alone, under the threshold."""
        if not self._partial_rows:
            return persons
        ids, scores = persons.ids.tolist(), persons.scores.to_pylist()
        rows = [row for row, score in enumerate(scores) if score is not None]
        found = self._meanings(matcher, ids, rows, values)
        names = dict(zip(ids, persons.canonical_names.to_pylist(), strict=True))
        apart: dict[tuple[str, str, str], list[int]] = defaultdict(list)
        row_of = {(ids[row], own_name(self._texts[row] or "")): row for row in rows}
        for row, meaning in zip(self._partial_rows, found, strict=True):
            if meaning.bearer:
                ids[row], scores[row] = meaning.bearer.person, meaning.score
            else:
                base, document = self._bases[self._texts[row] or ""], self._documents[row] or ""
                self.doubts += [
                    (row, row_of[each.person, each.text], share * matcher.threshold, meaning.reason)
                    for each, share in meaning.choices
                ]
                stem = meaning.stem or base.casefold()
                apart[stem, "" if meaning.stem else document, str(values.codes[row])].append(row)
                scores[row] = 1 if meaning.stem else meaning.choices[0][1] * matcher.threshold
        last_named = max((ids[row] for row in rows), default=0)
        for place, (_, members) in enumerate(sorted(apart.items()), 1):
            person, spellings = (
                last_named + place / (len(apart) + 1),
                Counter(self._bases[self._texts[row] or ""] for row in members),
            )
            names[person] = min(spellings, key=lambda text: (len(text), -spellings[text], text))
            for row in members:
                ids[row] = person
        canonical = pa.array([names[each] for each in ids], persons.canonical_names.type)
        numbers = np.unique(ids, return_inverse=True)[1] + 1
        return replace(persons, ids=numbers, canonical_names=canonical, scores=pa.array(scores, pa.float64()))
