"""A verdict on a partial mention moves that mention, and leaves its person as it is."""

from collections.abc import Sequence

from translit_er.errors import InputError
from translit_er.store.digests import canonical_id
from translit_er.store.excerpt import Excerpt
from translit_er.store.parts import ANY_DOCUMENT, in_document, split_off
from translit_er.store.references import Reference
from translit_er.store.rows import Name, Verdict

_A_ROW = "row:"


def as_name(excerpt: Excerpt, reference: Reference) -> Reference:
    """row:ID stands for that row's name. A partial mention gets a name of its own for that."""
    if not isinstance(reference, str) or not reference.startswith(_A_ROW):
        return reference
    row_id, heading = canonical_id(reference.removeprefix(_A_ROW)), excerpt.settings.document
    records = excerpt.records.load("row_id", [row_id.replace("\0", "")])
    if len(records) != 1:
        several = "several rows, of different sources," if records else "no row"
        raise InputError(f'the store has {several} with the id "{row_id}"')
    (record,) = records
    excerpt.names.load("name_id", [record.name_id])
    name = excerpt.names[record.name_id]
    if excerpt.is_partial(name):
        name = split_off(excerpt, record) if name.record_count > 1 else name
        values = in_document(name.agree_values, heading, record.document or ANY_DOCUMENT)
        # So that no later mention takes this name, and its verdict.
        name.agree_values = in_document(values, f"{heading} row", row_id)
    return name.name_id


def _detach(excerpt: Excerpt, name: Name, stays: Name, given: Sequence[Verdict]) -> None:
    for link in excerpt.links:
        if name.name_id in (link.name_id, link.matched_id):
            excerpt.links.drop(link)
    for verdict in excerpt.verdicts:
        if verdict.same and name.name_id in (verdict.left_id, verdict.right_id) and verdict not in given:
            excerpt.verdicts.drop(verdict)
    for each in excerpt.person_ids:
        if each.name_id == name.name_id:
            each.name_id = stays.name_id


def detach_parts(excerpt: Excerpt, given: Sequence[Verdict]) -> None:
    """Takes each judged part out of a person whom the verdict says, or implies, that it does not mean."""
    members, alone = excerpt.members(), set[int]()
    for verdict in given:
        ends = excerpt.names[verdict.right_id], excerpt.names[verdict.left_id]
        if (ends[0].person_id == ends[1].person_id) == verdict.same:
            continue
        for name in filter(excerpt.is_partial, ends):
            others = sorted(
                (each for each in members[name.person_id] if each is not name), key=excerpt.is_partial
            )
            if others:
                _detach(excerpt, name, others[0], given)
                alone.add(name.name_id)
                break
    if alone:
        excerpt.regroup(lambda name: -name.name_id if name.name_id in alone else name.person_id)
