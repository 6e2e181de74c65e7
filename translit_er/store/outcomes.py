"""What became of each row of an ingest."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import pyarrow as pa

from translit_er.columns.aliases import own_names
from translit_er.store.excerpt import Excerpt
from translit_er.store.rows import Link, Name, Record

_OUTCOMES = pa.schema(
    [
        ("row", pa.int64()),
        ("name", pa.string()),
        ("outcome", pa.string()),
        ("person_id", pa.int64()),
        ("canonical_name", pa.string()),
        ("matched_name", pa.string()),
        ("score", pa.float64()),
    ]
)


@dataclass(frozen=True)
class Outcomes:
    """`incoming` has the new and changed rows, and `cut` the spellings whose candidates a bound cut."""

    excerpt: Excerpt
    incoming: Collection[int]
    cut: Collection[int]
    first_new_name: int
    first_new_person: int
    by_evidence: bool

    def _best_links(self) -> dict[int, tuple[str | None, float]]:
        """What each name matched, a stored name rather than a new one."""

        def rank(link: Link) -> tuple[bool, float]:
            return link.matched_id < self.first_new_name, link.score

        return {
            name_id: (self.excerpt.names[other].name, link.score)
            for link in sorted(self.excerpt.links.added(), key=rank)
            for name_id, other in ((link.name_id, link.matched_id), (link.matched_id, link.name_id))
            if name_id >= self.first_new_name
        }

    def _outcome(self, row: int, name: Name, in_doubt: set[int]) -> str:
        if row not in self.incoming:
            return "known row"
        if not name.spelling_id and not (self.by_evidence and name.person_id < self.first_new_person):
            return "no name"
        if name.name_id < self.first_new_name:
            return "known name"
        if name.person_id < self.first_new_person:
            return "known person"
        return (
            "new person, in doubt"
            if name.person_id in in_doubt or name.spelling_id in self.cut
            else "new person"
        )

    def of(self, names: pa.Array, records: Sequence[Record | None]) -> pa.Table:
        """An erased row has no record."""
        excerpt, links = self.excerpt, self._best_links()
        in_doubt = {person for doubt in excerpt.doubts for person in excerpt.persons_of(doubt)}
        rows: list[tuple[object, ...]] = []
        for row, record in enumerate(records):
            if record:
                name = excerpt.names[record.name_id]
                person = name.person_id, excerpt.persons[name.person_id].canonical_name
                rows.append(
                    (self._outcome(row, name, in_doubt), *person, *links.get(name.name_id, (None, None)))
                )
            else:
                rows.append(("erased", None, None, None, None))
        columns = [[row[at] for row in rows] for at in range(len(_OUTCOMES) - 2)]
        return pa.table(
            [
                pa.array(range(len(rows)), pa.int64()),
                own_names(names).cast(pa.string()),
                *columns,
            ],
            _OUTCOMES,
        )
