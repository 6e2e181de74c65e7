"""What can be read from a store, as Arrow tables."""

from collections.abc import Sequence

import pyarrow as pa

from translit_er.columns.arrow import counted_cut_names
from translit_er.errors import InputError, warn
from translit_er.kernel.identity import identity
from translit_er.linkage.blocking import CANDIDATES
from translit_er.store import records, signatures
from translit_er.store.backend import Values
from translit_er.store.batch import EXPORTED_COLUMNS
from translit_er.store.excerpt import Excerpt
from translit_er.store.references import as_id
from translit_er.store.rows import Link, Name

# One name is cheap to compare widely, and a miss in a search goes unnoticed.
_SEARCH_CANDIDATES = 10 * CANDIDATES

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
    if identity(excerpt.matcher.model) == excerpt.settings.model:
        search = signatures.Search(excerpt.transaction, excerpt.settings, excerpt.matcher, {}, {0: text})
        found = search.matches(candidates)
        ids = found.right.tolist()
    else:
        # The stored signatures are another model's, and a reader cannot replace them.
        spellings = dict(sorted(signatures.stored_spellings(excerpt.transaction).items()))
        directory, all_ids = pa.array(spellings.values(), pa.large_string()), list(spellings)
        found = excerpt.matcher.between(pa.array([text]), directory, candidates, widen=False)
        ids = [all_ids[at] for at in found.right.tolist()]
    if len(found.cut):
        warn(counted_cut_names(1))
    scores = dict(zip(ids, found.scores.tolist(), strict=True))
    matches = [(name, scores[name.spelling_id]) for name in excerpt.names.load("spelling_id", scores)]
    return sorted(matches, key=lambda match: (-match[1], match[0].name != text))


def search(excerpt: Excerpt, text: str, limit: int) -> pa.Table:
    best: dict[int, tuple[Name, float]] = {}
    for name, score in similar_names(excerpt, text, _SEARCH_CANDIDATES):
        if len(best) < limit:
            best.setdefault(name.person_id, (name, score))
    excerpt.persons.load("person_id", best)
    rows = [
        (
            person_id,
            excerpt.persons[person_id].canonical_name,
            name.name,
            score,
            name.name_id,
            name.agree_values,
        )
        for person_id, (name, score) in best.items()
    ]
    return _table(
        rows, person_id=_ID, canonical_name=_TEXT, name=_TEXT, score=_SCORE, name_id=_ID, agree_values=_TEXT
    )


def unknown_person(person_id: object) -> InputError:
    return InputError(f"the store has no person with the id {person_id}")


def _current_id(excerpt: Excerpt, person_id: object) -> int:
    if not (found := excerpt.person_ids.load("person_id", [as_id(person_id) or 0])):
        raise unknown_person(person_id)
    return found[0].current_id


def person(excerpt: Excerpt, person_id: int) -> pa.Table:
    """The person's names from the oldest outwards, each with the link that leads to it."""
    (found,) = excerpt.persons.load("person_id", [_current_id(excerpt, person_id)])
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


def review(excerpt: Excerpt) -> pa.Table:
    rows = excerpt.transaction.fetch(
        "SELECT '', a.name, b.name, score, reason, a.canonical_name, b.canonical_name, a.agree_values,"
        f" b.agree_values, a.person_id, b.person_id, left_id, right_id, run_id FROM doubts {_BOTH_NAMES}"
        " ORDER BY max(score) OVER (PARTITION BY left_id) DESC, left_id, score DESC, right_id"
    )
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
    )


def training_pairs(excerpt: Excerpt) -> pa.Table:
    rows = excerpt.transaction.fetch(
        "SELECT a.name, b.name, CASE WHEN same THEN 'match' ELSE 'differ' END"
        f" FROM verdicts {_BOTH_NAMES} ORDER BY left_id, right_id"
    )
    return _table(rows, a=_TEXT, b=_TEXT, expect=_TEXT)
