"""Takes a batch into the store: its rows as records, its new names into persons."""

import json
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa

from translit_er.columns.aliases import own_name, without_own_name
from translit_er.columns.headings import find_heading
from translit_er.errors import AboutRows, InputError, warn
from translit_er.kernel import scalar
from translit_er.linkage.blocking import CANDIDATES
from translit_er.linkage.matches import Matches
from translit_er.linkage.mentions.deduplication import check_one_of, documents_of
from translit_er.linkage.mentions.words import Mention
from translit_er.linkage.records.request import EvidenceColumn, Request
from translit_er.linkage.values import BySide, Side, normalised_columns, warn_of_column
from translit_er.store import records, signatures
from translit_er.store.batch import INPUT, Batch, Spellings, with_headings
from translit_er.store.evidence import StoredEvidence, add_stored_values
from translit_er.store.excerpt import NOBODY, Excerpt, spellings_in
from translit_er.store.linking import doubt_crowded_persons, link_new_names, open_ties
from translit_er.store.mentions import Attachment, document_column, with_base_forms
from translit_er.store.outcomes import Outcomes
from translit_er.store.parts import in_document
from translit_er.store.recognition import erased_rows, stored_records
from translit_er.store.rows import Name, Record, RecordColumn
from translit_er.store.signatures import Search
from translit_er.store.values import NO_VALUES, fullest, values_of_rows, warn_of_odd_new_values
from translit_er.store.weighing import StoreWeighing


def _must_agree(excerpt: Excerpt, wanted: Sequence[str]) -> list[str]:
    """Stored names are told apart by these columns, so they are fixed once the store has any."""
    stored: list[str] = json.loads(excerpt.settings.must_agree)
    if not wanted or set(wanted) == set(stored):
        return stored
    if excerpt.transaction.fetch("SELECT 1 FROM names LIMIT 1"):
        fixed = ", ".join(f'"{heading}"' for heading in stored) or "none"
        raise InputError(
            f"the first ingest fixed this store's must-agree columns: {fixed}."
            " Leave them out to use those, or start a new store."
        )
    excerpt.settings.must_agree = json.dumps(sorted(set(wanted)))
    return sorted(set(wanted))


def _known_headings(excerpt: Excerpt) -> list[str]:
    used = [
        *json.loads(excerpt.settings.must_agree),
        *StoredEvidence.of(excerpt.settings).kinds,
        *filter(None, [excerpt.settings.document]),
    ]
    return [*used, *(each.heading for each in excerpt.columns.load_all())]


def _present(table: pa.Table, headings: Collection[str], consequence: str) -> list[str]:
    """A feed may lack a column, but so does a file in which it has been renamed."""
    for heading in headings:
        if heading not in table.column_names:
            warn(f'{INPUT} has no column "{heading}", which {consequence}')
    return [heading for heading in headings if heading in table.column_names]


def _note_columns(excerpt: Excerpt, table: pa.Table) -> None:
    stored = {column.heading: column for column in excerpt.columns.load_all()}
    for heading, values in zip(table.column_names, table.columns, strict=True):
        stamp = records.type_stamp(values)
        if heading not in stored:
            stored[heading] = excerpt.columns.put(RecordColumn(len(stored), heading, stamp))
        stored[heading].arrow_type = records.common_stamp(stored[heading].arrow_type, stamp)


class Ingest:
    """Works in the excerpt, and writes nothing until `save_signatures`.

    `compared` has the pairs of spelling ids that the run weighed, and any others from `lowest_score` up.
    With evidence they are name_ids, and `weighing` tells what each field weighed.
    `cut` has the ids of the spellings that may have more matches, since a bound cut their candidates.
    """

    def __init__(self, excerpt: Excerpt, batch: Batch, spellings: Spellings, lowest_score: float) -> None:
        batch = with_headings(batch, _known_headings(excerpt))
        self._excerpt, self._batch, self._spellings = excerpt, batch, spellings.to_match()
        self._written = spellings.texts
        self._lowest_score = lowest_score
        self.compared = Matches.none()
        self.evidence = StoredEvidence.of(excerpt.settings)
        self.weighing: StoreWeighing | None = None
        self.cut: set[int] = set()
        self._records = stored_records(excerpt, batch)
        self._first_new_name = excerpt.settings.last_name_id + 1
        self._first_new_person = excerpt.settings.last_person_id + 1
        self._first_new_spelling = excerpt.settings.last_spelling_id + 1
        self._incoming: set[int] = set()
        self._successors: dict[int, list[Name]] = defaultdict(list)
        self._search: Search | None = None
        self._documents: Sequence[str | None] = [None] * len(batch.table)
        self._spellings_of_parts: dict[int, str] = {}

    def _choose_rows(self) -> list[int]:
        """The rows that are new or changed, save those that were erased."""
        batch, counts = self._batch, self._excerpt.counts
        rows = []
        for row, record in enumerate(self._records):
            if record and record.digest == batch.digests[row]:
                record.row_id = batch.row_ids[row] or record.row_id
                counts["rows_known"] += 1
            else:
                rows.append(row)
        erased = erased_rows(self._excerpt, batch, self._written, rows)
        for row in erased:
            self._records[row] = None
            counts["rows_erased"] += 1
        return [row for row in rows if row not in erased]

    def _add_name(self, text: str | None, values: str, spelling_id: int | None) -> Name:
        self._excerpt.counts["names_added"] += 1
        return self._excerpt.names.put(
            Name(self._excerpt.new_name_id(), text, values, spelling_id, NOBODY, 0)
        )

    def _names(self, rows: list[int], values: list[str]) -> dict[tuple[str | None, str], Name]:
        """New names are numbered in sorted order, so that the order of the rows does not matter."""
        settings = self._excerpt.settings
        wanted = sorted({(text, values[row]) for row in rows if (text := self._spellings[row])})
        texts = {text for text, _ in wanted}
        self._excerpt.names.load("name", texts)
        stored = sorted(
            (name for name in self._excerpt.names if name.spelling_id and name.name in texts),
            key=lambda name: name.name_id,
        )
        names = {(name.name, name.agree_values): name for name in stored}
        spelling_ids = {name.name: name.spelling_id for name in stored}
        for text, cells in wanted:
            if text not in spelling_ids:
                settings.last_spelling_id += 1
                spelling_ids[text] = settings.last_spelling_id
            if (text, cells) not in names:
                names[text, cells] = self._add_name(text, cells, spelling_ids[text])
        return names

    def _check_name_column(self) -> None:
        """Known rows are skipped, so names from another of their columns would be lost."""
        for row, (record, text) in enumerate(zip(self._records, self._written, strict=True)):
            if record and text and self._spellings[row] and row not in self._incoming:
                stored = self._excerpt.names[record.name_id].name
                if stored and text != stored:
                    fault = (
                        f' under the name "{stored}", from another column.'
                        " To add this column's names too, give them a source's label of their own."
                    )
                    if own_name(stored) == own_name(text):
                        fault = f' under the name "{stored}". Give the same columns of aliases as before.'
                    raise InputError(AboutRows([row], before="the store has ", after=fault))

    def _kept_names(self, rows: list[int], values: list[str]) -> dict[int, Name]:
        """The names that changed rows keep, with their persons and verdicts, as their spellings are the same.

        That is a mention in the same document, or with evidence a judged name that has only this row.
        """
        excerpt, kept = self._excerpt, {}
        if not excerpt.settings.document and not self.evidence.kinds:
            return {}
        olds = {row: old for row in rows if (old := self._records[row])}
        name_ids = [old.name_id for old in olds.values()]
        judged = {
            getattr(each, end)
            for end in ("left_id", "right_id")
            for each in excerpt.verdicts.load(end, name_ids)
        }
        for row, old in olds.items():
            name = excerpt.names[old.name_id]
            ours, theirs = json.loads(values[row]), json.loads(name.agree_values)
            if (
                name.spelling_id
                and self._written[row] in (name.name, without_own_name(name.name or ""))
                and old.document == self._documents[row]
                and all(
                    ours.get(each) == theirs.get(each) for each in json.loads(excerpt.settings.must_agree)
                )
            ):
                if excerpt.settings.document:
                    kept[row] = name
                elif name.name_id in judged and name.record_count == 1:
                    kept[row], name.agree_values = name, values[row]
        return kept

    def _put_records(self, rows: list[int], values: list[str]) -> None:
        excerpt, batch = self._excerpt, self._batch
        excerpt.names.load("name_id", (record.name_id for record in self._records if record))
        # With documents, a name may be stored as its base form alone.
        if not excerpt.settings.document:
            self._check_name_column()
        kept = self._kept_names(rows, values)
        names = self._names([row for row in rows if row not in kept], values)
        for row in rows:
            name, old = kept.get(row) or names.get((self._spellings[row], values[row])), self._records[row]
            # Evidence can do without a name.
            cells = values[row] if self.evidence.kinds else NO_VALUES
            if old:
                former = excerpt.names[old.name_id]
                former.record_count -= 1
                if name:
                    self._successors[former.name_id].append(name)
                if not former.spelling_id and (former.name, former.agree_values) == (
                    self._written[row],
                    cells,
                ):
                    name = name or former
            else:
                excerpt.settings.last_record_id += 1
            # A placeholder keeps its text, by which it can be erased.
            name = name or self._add_name(self._written[row], cells, None)
            name.record_count += 1
            record_id = old.record_id if old else excerpt.settings.last_record_id
            record = Record(
                record_id,
                name.name_id,
                batch.source,
                batch.row_ids[row],
                batch.data[row],
                batch.digests[row],
                self._documents[row],
            )
            self._records[row] = excerpt.records.put(record)
            excerpt.counts["rows_changed" if old else "rows_added"] += 1

    def _heir(self, name: Name) -> Name | None:
        """The new name that the rows of this one have now, if the two match."""
        matcher = self._excerpt.matcher
        new = {each.name_id: each for each in self._successors[name.name_id] if each.person_id == NOBODY}
        for _, heir in sorted(new.items()):
            if scalar.sim(matcher.model, name.name or "", heir.name or "") >= matcher.threshold:
                return heir
        return None

    def _corrected(self, outgoing: set[int]) -> dict[int, str]:
        """The values for outgoing names to be matched by: their heirs', as far as each person allows.

        So a row with a corrected birth date keeps its person, and no namesake takes that over.
        """
        if not outgoing:
            return {}
        excerpt, corrected = self._excerpt, {}
        members, values = excerpt.members(), excerpt.person_values(list(excerpt.names))
        for person_id in {excerpt.names[name_id].person_id for name_id in outgoing}:
            held = [name for name in members[person_id] if name.name_id not in outgoing]
            pool = values.pooled(held)
            for name in members[person_id]:
                if name.name_id in outgoing:
                    wanted = self._heir(name) or name
                    if values.allows(pool, wanted):
                        corrected[name.name_id] = wanted.agree_values
                        held.append(wanted)
                        values.add(pool, wanted)
                    else:
                        corrected[name.name_id] = fullest(held, excerpt.placeholders)
        return corrected

    def _new_search(self, threshold: float) -> Search:
        """For the spellings of the names that have no person yet."""
        spellings = spellings_in(name for name in self._excerpt.names if name.person_id == NOBODY)
        new = {each: text for each, text in spellings.items() if each >= self._first_new_spelling}
        known = {each: text for each, text in spellings.items() if each < self._first_new_spelling}
        matcher = replace(self._excerpt.matcher, threshold=threshold)
        self._search = Search(self._excerpt.transaction, self._excerpt.settings, matcher, new, known)
        return self._search

    def _outgoing(self) -> set[int]:
        """Loads the excerpt's persons whole, and gives their names that neither a row nor a verdict holds."""
        excerpt = self._excerpt
        concerned = {name.person_id for name in excerpt.names}
        excerpt.load_persons(concerned)
        # An open tie is weighed again, so the verdicts on its far end count too.
        tied = {excerpt.names[tie.right_id].person_id for tie in open_ties(excerpt, concerned)}
        excerpt.load_persons(tied - concerned)
        judged = excerpt.judged_names()
        # Of the other persons in the excerpt, not every verdict is known.
        unused = (name for name in excerpt.names if not name.record_count and name.person_id in concerned)
        return {name.name_id for name in unused} - judged

    def _resolve_by_names(self, margin: float) -> None:
        excerpt, threshold = self._excerpt, self._excerpt.matcher.threshold
        search = self._new_search(min(threshold - margin, self._lowest_score))
        self.compared = found = search.matches(CANDIDATES)
        self.cut = set(found.cut.tolist())
        matches = found.at_least(threshold - margin)
        best_of_cut = search.best_stored(found.cut, CANDIDATES)

        partners = np.append(matches.right, best_of_cut.right)
        excerpt.names.load("spelling_id", set(partners[partners < self._first_new_spelling].tolist()))
        stored = (name for name in excerpt.names if name.person_id != NOBODY)
        warn_of_odd_new_values(
            excerpt.names.added(), stored, json.loads(excerpt.settings.must_agree), excerpt.placeholders
        )
        outgoing = self._outgoing()
        link_new_names(excerpt, matches, self._corrected(outgoing), threshold + margin)
        excerpt.remove_names(outgoing)
        doubt_crowded_persons(excerpt, best_of_cut, self._first_new_person)

    def _resolve_by_evidence(self, given: dict[str, BySide], asked: Request, margin: float) -> None:
        search, outgoing = self._new_search(scalar.DEFAULT_THRESHOLD), self._outgoing()
        self.weighing = StoreWeighing(self._excerpt, self.evidence, self._corrected(outgoing), given)
        if asked.weights:
            asked.weights.of(self.weighing.records.fields)
        self.cut = self.weighing.weigh(lambda: search.matches(CANDIDATES))
        self.compared = self.weighing.link(margin)
        self._excerpt.remove_names(outgoing)

    def _partial_rows(self, rows: list[int], wanted: str | None) -> list[int]:
        """Reads the rows as mentions, if the store has documents."""
        excerpt, table = self._excerpt, self._batch.table
        heading = document_column(
            excerpt, None if wanted is None else find_heading(table.column_names, wanted, INPUT)
        )
        check_one_of(heading or None, self.evidence.kinds)
        if not heading:
            return []
        if _present(table, [heading], "holds this store's documents"):
            self._documents = documents_of(table, heading, INPUT)
        written, self._spellings = self._spellings, with_base_forms(excerpt, self._spellings)
        is_partial = {
            text: text == own_name(text) and Mention.of(text).is_partial for text in set(written) if text
        }
        return [row for row in rows if self._documents[row] and is_partial.get(written[row] or "")]

    def _attach(self, rows: list[int], values: list[str]) -> None:
        """After the full names have their persons."""
        excerpt, first_spelling = self._excerpt, self._excerpt.settings.last_spelling_id + 1
        for row in rows:
            values[row] = in_document(values[row], excerpt.settings.document, self._documents[row] or "")
        self._put_records(rows, values)
        new = [name for name in excerpt.names.added() if name.spelling_id]
        self._spellings_of_parts = {
            each: text for each, text in spellings_in(new).items() if each >= first_spelling
        }
        Attachment(excerpt, set(filter(None, (self._documents[row] for row in self._incoming))), new).run()
        excerpt.remove_names(self._outgoing())

    def run(
        self,
        must_agree: Sequence[str],
        document: str | None,
        request: Callable[[pa.Table], Request],
        side: Side,
        margin: float,
    ) -> Request:
        """`request` reads the arguments about evidence, for the rows under the store's own headings."""
        excerpt, table = self._excerpt, self._batch.table
        columns = _must_agree(excerpt, [find_heading(table.column_names, each, INPUT) for each in must_agree])
        former_kinds, asked = self.evidence.kinds, request(table)
        add_stored_values(excerpt, self.evidence.take(asked), side)
        self._first_new_name = excerpt.settings.last_name_id + 1
        rows = self._choose_rows()
        excerpt.counts["rows_read"] = len(table)
        excerpt.counts["rows_without_name"] = self._spellings.count(None)
        self._incoming = set(rows)
        agreeing = normalised_columns(
            {side: table}, _present(table, columns, "must agree in this store. Its rows fit any value.")
        )
        weighed = {
            each: EvidenceColumn([each], None).normalised({side: table})
            for each in _present(table, self.evidence.kinds, "is evidence in this store")
        }
        values = {heading: by_side[side] for heading, by_side in (agreeing | weighed).items()}
        cells, parts = values_of_rows(values, len(table)), self._partial_rows(rows, document)
        self._put_records(sorted(set(rows) - set(parts)), cells)
        excerpt.notice_placeholders()
        for heading, by_side in agreeing.items():
            warn_of_column(heading, by_side, excerpt.placeholders.get(heading, []))
        if rows:
            _note_columns(excerpt, table)
        # Near either end of the scale the margin shrinks, so that some scores stay on each side of it.
        margin = min(margin, excerpt.matcher.threshold / 2, (1 - excerpt.matcher.threshold) / 2)
        if self.evidence.kinds and (rows or self.evidence.kinds != former_kinds or asked.weights):
            self._resolve_by_evidence(weighed, asked, margin)
            self.evidence.keep_in(excerpt.settings)
            excerpt.settle()
        elif rows:
            self._resolve_by_names(margin)
            if excerpt.settings.document:
                self._attach(parts, cells)
            excerpt.settle()
        else:
            excerpt.persons.load("person_id", (name.person_id for name in excerpt.names))
        return asked

    def touched_persons(self) -> set[int]:
        """The persons of the new and changed rows."""
        incoming = (self._records[row] for row in self._incoming)
        return {self._excerpt.names[record.name_id].person_id for record in incoming if record}

    def cut_rows(self) -> list[int]:
        names = ((row, self._excerpt.names[each.name_id]) for row, each in enumerate(self._records) if each)
        return [row for row, name in names if name.spelling_id in self.cut]

    def save_signatures(self) -> None:
        if self._search:
            self._search.save()
        if self._spellings_of_parts:
            signatures.add(self._excerpt.transaction, self._excerpt.matcher, self._spellings_of_parts)

    def outcomes(self) -> pa.Table:
        firsts = self._first_new_name, self._first_new_person
        outcomes = Outcomes(self._excerpt, self._incoming, self.cut, *firsts, by_evidence=bool(self.weighing))
        return outcomes.of(self._batch.names, self._records)
