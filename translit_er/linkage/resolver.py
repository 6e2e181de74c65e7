"""`Resolver`: links two tables, or merges one table's rows into persons."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa

from translit_er.columns.aliases import with_aliases
from translit_er.columns.arrow import as_table, warn_of_cut_names, warn_of_long_names, warn_of_placeholders
from translit_er.columns.headings import Headings, check_free
from translit_er.columns.names import names_of
from translit_er.files import StrPath
from translit_er.graph import Integers
from translit_er.kernel.columns import thread_count
from translit_er.kernel.model import ModelChoice, chosen_model
from translit_er.kernel.scalar import DEFAULT_THRESHOLD
from translit_er.kernel.values import Values, by_own_rarity
from translit_er.linkage.deduplication import Persons, find_persons
from translit_er.linkage.link import links_of_names, with_columns
from translit_er.linkage.matches import Found, Matcher, Matches, Progress, check_limit, checked_threshold
from translit_er.linkage.mentions.deduplication import Mentions, check_one_of, documents_of, shows_inflection
from translit_er.linkage.names import NO_NAME, DistinctNames, distinct_names
from translit_er.linkage.nodes import Nodes, nodes_of
from translit_er.linkage.records.kinds import Evidence
from translit_er.linkage.records.request import Request
from translit_er.linkage.records.resolution import RecordPersons, links_of_records, persons_of_records
from translit_er.linkage.records.table import read_columns, records_of
from translit_er.linkage.records.weighing import Weighing, weigh_between, weigh_within
from translit_er.linkage.scripts import count_lacking, warn_of_scripts
from translit_er.linkage.values import BySide, Side, normalised_columns, sides_of_link, values_of

PERSON_COLUMNS = ["person_id", "canonical_name", "score"]


@dataclass(frozen=True)
class Deduplication:
    """What `dedupe` returns, and how it came about. `values` are the normalised ones of each column used."""

    table: pa.Table
    names: pa.Array
    values: dict[str, pa.Array]
    nodes: Nodes
    persons: Persons | RecordPersons
    mentions: Mentions | None

    @property
    def weighing(self) -> Weighing | None:
        return self.persons.weighing if isinstance(self.persons, RecordPersons) else None


@dataclass(frozen=True)
class Linking:
    """The same for `link`. `again` gives the links for another threshold and limit."""

    links: Matches
    names: tuple[pa.Array, pa.Array]
    values: dict[str, BySide]
    weighing: Weighing | None
    again: Callable[[float, int], Matches]


def _warn_of_cut(cut: Integers, name_of_row: Integers, where: str) -> None:
    warn_of_cut_names(len(cut), np.flatnonzero(np.isin(name_of_row, cut)), where, stacklevel=3)


def _request(
    tables: Mapping[Side, pa.Table],
    evidence: Evidence | None,
    right_evidence: Headings | None,
    weights: StrPath | None,
    save_weights: StrPath | None,
) -> Request:
    if not (asked := Request.of(tables, evidence, right_evidence, weights, save_weights)).columns:
        asked.check_needs_none()
    return asked


class Resolver:
    """Matches the names in Arrow tables. Results do not depend on row order or threads.

    `model` is a `Model` or the path of one, `threads` defaults to all cores, and `progress` is called
    now and then with the number of names compared and their total.
    """

    _notices_inflection = True

    def __init__(
        self,
        threshold: float = DEFAULT_THRESHOLD,
        *,
        model: ModelChoice = None,
        threads: int | None = None,
        progress: Progress | None = None,
    ) -> None:
        self._matcher = Matcher(
            chosen_model(model), checked_threshold(threshold), thread_count(threads), progress
        )

    def _distinct(self, column: pa.Array, where: str) -> DistinctNames:
        names = distinct_names(self._matcher.model, column, self._matcher.threads)
        warn_of_long_names(names.too_long, where, stacklevel=3)
        warn_of_placeholders(names.placeholders, where, stacklevel=3)
        lacking = count_lacking(self._matcher.model, column, self._matcher.threads)
        warn_of_scripts(lacking, f"the {where.removesuffix('row')}table", stacklevel=3)
        return names

    def link(
        self,
        left: Any,
        right: Any,
        name: Headings = "name",
        limit: int = 1,
        *,
        right_name: Headings | None = None,
        must_agree: Headings | None = None,
        date_order: str | None = None,
        right_date_order: str | None = None,
        evidence: Evidence | None = None,
        right_evidence: Headings | None = None,
        aliases: Headings | None = None,
        right_aliases: Headings | None = None,
        keep_columns: bool = False,
        weights: StrPath | None = None,
        save_weights: StrPath | None = None,
    ) -> pa.Table:
        """Up to `limit` right rows for each left row, best first. A row with no match is left out.

        Returns left_row, right_row, left_name, right_name and score, and with `keep_columns` the columns of
        both tables. `right_name`, `right_evidence` and `right_date_order` are for a right table that
        differs. `aliases` are the left table's alone. The other arguments are those of `dedupe`.
        """
        check_limit(limit)
        left, right = as_table(left), as_table(right)
        sides = sides_of_link("table", date_order, right_date_order)
        tables = {sides[0]: left, sides[1]: right}
        names = names_of(left, name, sides[0].role), names_of(right, right_name or name, sides[1].role)
        fields = (
            with_aliases(names[0], left, aliases, sides[0].role, sides[0].hand),
            with_aliases(names[1], right, right_aliases, sides[1].role, sides[1].hand),
        )
        asked = _request(tables, evidence, right_evidence, weights, save_weights)
        columns = normalised_columns(tables, must_agree)
        queries, directory = self._distinct(fields[0], "left row"), self._distinct(fields[1], "right row")
        names_of_rows = queries.name_of_row, directory.name_of_row
        values = by_own_rarity(values_of(columns, names_of_rows), np.concatenate(names_of_rows))
        find: Callable[[float, int], Found]
        if asked.columns:
            both = pa.concat_arrays([each.cast(pa.large_string()) for each in fields])
            distinct = distinct_names(self._matcher.model, both, self._matcher.threads)
            weighing, weighed = self._weighing(tables, distinct, values, asked)
            columns, name_of_row = columns | weighed, distinct.name_of_row[: len(left)]
            find = partial(links_of_records, weighing)
        else:
            weighing, name_of_row = None, queries.name_of_row
            find = partial(links_of_names, self._matcher, queries, directory, values)
        best = find(self._matcher.threshold, min(limit, len(right)))
        _warn_of_cut(best.cut, name_of_row, "left row")
        self._observe(Linking(best, fields, columns, weighing, find))
        links = pa.table(
            {
                "left_row": best.left,
                "right_row": best.right,
                "left_name": names[0].take(best.left),
                "right_name": names[1].take(best.right),
                "score": best.scores,
            }
        )
        return with_columns(links, left, right) if keep_columns else links

    def dedupe(
        self,
        table: Any,
        name: Headings = "name",
        must_agree: Headings | None = None,
        *,
        date_order: str | None = None,
        evidence: Evidence | None = None,
        aliases: Headings | None = None,
        document: str | None = None,
        weights: StrPath | None = None,
        save_weights: StrPath | None = None,
    ) -> pa.Table:
        """The table's rows and columns, with person_id, canonical_name and score added.

        `name` is a column, or a list of those with a name's parts. Two rows stay apart where both have a
        value in a `must_agree` column and the values differ. `date_order`, "dmy", "mdy" or "ymd", tells how
        to read a date such as 02/03/1931. A row that fits two namesakes equally scores under the threshold.

        `aliases` are columns with more names of a row's person, as lists or with ";" or "|" between them.
        `document` is the column that tells in which text a name was found. A partial name, such as "Trump",
        then joins the fuller one of its text.
        `evidence` lists more columns to weigh, or maps each to its kind: "date", "id", "category" or "text".
        `score` is then a probability. The weights are learned from the table and written to the file
        `save_weights`, or are read from the file `weights`.
        """
        table = as_table(table)
        side = Side("the table", date_order)
        fields = with_aliases(names_of(table, name, side.role), table, aliases, side.role)
        check_free(table.column_names, PERSON_COLUMNS, "dedupe")
        asked = _request({side: table}, evidence, None, weights, save_weights)
        columns = normalised_columns({side: table}, must_agree)
        check_one_of(document, asked.columns)
        names, written, mentions = self._distinct(fields, "row"), fields, None
        agreeing = values_of(columns, [names.name_of_row])
        if document is not None or (
            self._notices_inflection and not asked.columns and shows_inflection(names.texts)
        ):
            documents = [None] * len(table) if document is None else documents_of(table, document, side.role)
            mentions = Mentions(self._matcher.model, fields, names.name_of_row != NO_NAME, documents)
            fields, names = (
                mentions.fields,
                distinct_names(self._matcher.model, mentions.fields, self._matcher.threads),
            )
        persons: Persons | RecordPersons
        if asked.columns:
            weighing, weighed = self._weighing({side: table}, names, agreeing, asked)
            columns, nodes, cut = columns | weighed, weighing.records.nodes, weighing.cut
            persons = persons_of_records(self._matcher, weighing, fields)
        else:
            nodes, parsed = nodes_of(names.name_of_row, agreeing), self._matcher.parsed(names.texts)
            matches = self._matches_within(names.texts, parsed)
            persons, cut = find_persons(self._matcher, fields, parsed, nodes, matches), matches.cut
            if mentions:
                persons = mentions.with_parts(self._matcher, persons, agreeing)
        _warn_of_cut(cut, names.name_of_row, "row")
        added = pa.array(persons.ids), persons.canonical_names, persons.scores
        for heading, cells in zip(PERSON_COLUMNS, added, strict=True):
            table = table.append_column(heading, cells)
        values = {heading: by_side[side] for heading, by_side in columns.items()}
        self._observe(Deduplication(table, written, values, nodes, persons, mentions))
        return table

    def _weighing(
        self, tables: Mapping[Side, pa.Table], names: DistinctNames, must_agree: Values, asked: Request
    ) -> tuple[Weighing, dict[str, BySide]]:
        """With the normalised values of the evidence."""
        values = {each.heading: each.normalised(tables) for each in asked.columns}
        columns = read_columns(self._matcher, values, asked.columns, names)
        for column in columns:
            column.warn(values[column.field.heading])
        records = records_of(self._matcher, names, columns, must_agree, list(map(len, tables.values())))
        weighing = (weigh_within if len(tables) == 1 else weigh_between)(
            self._matcher, records, asked.weights
        )
        asked.save(weighing.weights)
        return weighing, values

    def _matches_within(self, texts: pa.Array, parsed: pa.Array) -> Found:
        return self._matcher.within(parsed)

    def _observe(self, work: Deduplication | Linking) -> None:
        """For a subclass that reports on the work."""
