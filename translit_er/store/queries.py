"""What can be read from a store, as Arrow tables."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

import pyarrow as pa

from translit_er.columns.arrow import counted_cut_names
from translit_er.errors import InputError, warn
from translit_er.store import records, signatures
from translit_er.store.backend import Values
from translit_er.store.batch import EXPORTED_COLUMNS
from translit_er.store.excerpt import Excerpt
from translit_er.store.references import as_id
from translit_er.store.rows import Link, Name

_DOCUMENTS_SHOWN = 5
_ID, _TEXT, _SCORE = pa.int64(), pa.string(), pa.float64()


def _table(rows: Sequence[Values], **columns: pa.DataType) -> pa.Table:
    return pa.table(
        {
            heading: pa.array([row[at] for row in rows], kind)
            for at, (heading, kind) in enumerate(columns.items())
        }
    )


def similar_names(excerpt: Excerpt, text: str, candidates: int) -> list[tuple[Name, float]]:
    """The stored names that match the text, best first."""
    found = signatures.look_up(excerpt.transaction, excerpt.settings, excerpt.matcher, [text], candidates)
    if len(found.cut):
        warn(counted_cut_names(1))
    scores = dict(zip(found.right.tolist(), found.scores.tolist(), strict=True))
    matches = [(name, scores[name.spelling_id]) for name in excerpt.names.load("spelling_id", scores)]
    return sorted(matches, key=lambda match: (-match[1], match[0].name != text))


def mentions_of(excerpt: Excerpt, person_ids: Iterable[int]) -> Counter[int]:
    """Each person's number of rows."""
    mentions = Counter[int]()
    for person_id, rows in excerpt.transaction.lookup(
        "names", ["person_id", "record_count"], "person_id", person_ids
    ):
        mentions[person_id] += rows
    return mentions


def unknown_person(person_id: object) -> InputError:
    return InputError(f"the store has no person with the id {person_id}")


def current_id(excerpt: Excerpt, person_id: object) -> int:
    if not (found := excerpt.person_ids.load("person_id", [as_id(person_id) or 0])):
        raise unknown_person(person_id)
    return found[0].current_id


def person(excerpt: Excerpt, person_id: int) -> pa.Table:
    """The person's names from the oldest outwards, each with the link that leads to it."""
    (found,) = excerpt.persons.load("person_id", [current_id(excerpt, person_id)])
    names = excerpt.names.load("person_id", [found.person_id])
    links_of: dict[int, list[tuple[int, Link]]] = {name.name_id: [] for name in names}
    for link in excerpt.links.load("name_id", links_of):
        links_of[link.name_id].append((link.matched_id, link))
        links_of[link.matched_id].append((link.name_id, link))
    reasons: dict[int, Values] = {}
    for first in links_of:
        reached = [] if first in reasons else [first]
        reasons.setdefault(first, (None,) * 5)
        for name_id in reached:
            for other, link in links_of[name_id]:
                if other not in reasons:
                    run_id = excerpt.links.written_by(link)
                    reasons[other] = (
                        excerpt.names[name_id].name,
                        link.score,
                        link.by_verdict,
                        run_id,
                        link.model,
                    )
                    reached.append(other)
    rows = [
        (
            found.person_id,
            found.canonical_name,
            name.name,
            name.name_id,
            name.agree_values,
            name.record_count,
            *why,
        )
        for name, why in ((excerpt.names[name_id], why) for name_id, why in reasons.items())
    ]
    of_name = {"name": _TEXT, "name_id": _ID, "agree_values": _TEXT, "record_count": _ID}
    of_link = {
        "matched_name": _TEXT,
        "score": _SCORE,
        "by_verdict": pa.bool_(),
        "run_id": _ID,
        "model": _TEXT,
    }
    return _table(rows, person_id=_ID, canonical_name=_TEXT, **of_name, **of_link)


def export(excerpt: Excerpt) -> pa.Table:
    query = "SELECT data, person_id, canonical_name, source FROM record_to_person ORDER BY record_id"
    rows = excerpt.transaction.fetch(query)
    columns = records.decoded([row[0] for row in rows], excerpt.columns.load_all())
    added = _table([row[1:] for row in rows], **dict(zip(EXPORTED_COLUMNS, (_ID, _TEXT, _TEXT), strict=True)))
    if not any(row[3] for row in rows):
        added = added.drop_columns(EXPORTED_COLUMNS[-1])
    return pa.table(columns | dict(zip(added.column_names, added.columns, strict=True)))


_BOTH_NAMES = (
    "JOIN name_to_person AS a ON a.name_id = left_id JOIN name_to_person AS b ON b.name_id = right_id"
)


def _documents_of(excerpt: Excerpt, name_ids: Iterable[int]) -> dict[int, str]:
    """A few of each name's, the latest first."""
    found = defaultdict[int, dict[str, None]](dict)
    if excerpt.settings.document:
        rows = excerpt.transaction.lookup(
            "records", ["record_id", "name_id", "document"], "name_id", name_ids
        )
        for _, name_id, document in sorted(rows, reverse=True):
            if document and len(found[name_id]) < _DOCUMENTS_SHOWN:
                found[name_id][document] = None
    return {name_id: "; ".join(documents) for name_id, documents in found.items()}


def review(excerpt: Excerpt) -> pa.Table:
    rows = excerpt.transaction.fetch(
        "SELECT '', a.name, b.name, score, reason, a.canonical_name, b.canonical_name, a.agree_values,"
        f" b.agree_values, a.person_id, b.person_id, left_id, right_id, run_id FROM doubts {_BOTH_NAMES}"
        " ORDER BY max(score) OVER (PARTITION BY left_id) DESC, left_id, score DESC, right_id"
    )
    mentions = mentions_of(excerpt, (person for row in rows for person in row[9:11]))
    documents = _documents_of(excerpt, (name_id for row in rows for name_id in row[11:13]))
    moved = Counter[int]()
    for row in rows:
        moved[row[11]] = max(moved[row[11]], min(mentions[row[9]], mentions[row[10]]))
    # The smaller of two persons would move. A name's choices stay together.
    rows = [
        (*row, mentions[row[9]], mentions[row[10]], documents.get(row[11]), documents.get(row[12]))
        for row in sorted(rows, key=lambda row: -moved[row[11]])
    ]
    kinds = {"canonical_name": _TEXT, "values": _TEXT, "person_id": _ID, "id": _ID}
    details = {f"{side}_{field}": kind for field, kind in kinds.items() for side in ("left", "right")}
    return _table(
        rows,
        verdict=_TEXT,
        left_name=_TEXT,
        right_name=_TEXT,
        score=_SCORE,
        reason=_TEXT,
        **details,
        run_id=_ID,
        left_mentions=_ID,
        right_mentions=_ID,
        left_documents=_TEXT,
        right_documents=_TEXT,
    )


def training_pairs(excerpt: Excerpt) -> pa.Table:
    rows = excerpt.transaction.fetch(
        "SELECT a.name, b.name, CASE WHEN same THEN 'match' ELSE 'differ' END"
        f" FROM verdicts {_BOTH_NAMES} ORDER BY left_id, right_id"
    )
    return _table(rows, a=_TEXT, b=_TEXT, expect=_TEXT)
