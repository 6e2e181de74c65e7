"""Partial mentions in a store.

Such a name has its document among its values. Once it is clear whom it means, the document is left empty, and
the name stands for all such mentions of that person. So a person's names do not grow with the documents.
"""

import json
from collections.abc import Collection, Iterable
from dataclasses import replace

from translit_er.columns.aliases import own_name, written_name
from translit_er.linkage.mentions.partial import Bearer
from translit_er.linkage.mentions.words import Mention, Vocabulary
from translit_er.store import signatures
from translit_er.store.excerpt import Excerpt
from translit_er.store.records import to_json
from translit_er.store.rows import Name, Record, columns_of

ANY_DOCUMENT = ""
_BASES_ASKED = 3


def in_document(values: str, heading: str, document: str) -> str:
    return to_json(dict(sorted((json.loads(values) | {heading: document}).items())))


def split_off(excerpt: Excerpt, record: Record) -> Name:
    """Gives the record a copy of its name."""
    name = excerpt.names[record.name_id]
    name.record_count -= 1
    record.name_id = excerpt.new_name_id()
    return excerpt.names.put(replace(name, name_id=record.name_id, record_count=1))


def bearer_of(name: Name) -> Bearer:
    return Bearer(name.person_id, written_name(name.name or ""), own_name(name.name or ""))


def is_full(name: Name) -> bool:
    mention = Mention.of(own_name(name.name or ""))
    return bool(name.spelling_id and mention.spans) and not mention.is_partial


def vocabulary_of(excerpt: Excerpt, texts: Iterable[str], names: Iterable[Name] = ()) -> Vocabulary:
    of_names = (text for each in map(bearer_of, names) for text in (each.text, each.base))
    return Vocabulary(excerpt.matcher.model, dict.fromkeys([*texts, *of_names], 1))


def names_with_words(excerpt: Excerpt, words: Collection[str], candidates: int) -> list[Name]:
    """Stored names that may have one of the words, in any case or script. They stay out of the excerpt."""
    of = vocabulary_of(excerpt, words)
    forms = {
        form
        for text in words
        for word in of.mentions[text].words
        for form in (word, *sorted(of.bases[word], key=lambda each: -of[each].fame)[:_BASES_ASKED])
    }
    lenient = replace(excerpt.matcher, threshold=0, progress=None)
    found = signatures.look_up(excerpt.transaction, excerpt.settings, lenient, sorted(forms), candidates)
    rows = excerpt.transaction.lookup("names", columns_of(Name), "spelling_id", found.right.tolist())
    return [Name(*row) for row in sorted(rows)]
