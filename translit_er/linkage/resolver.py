"""`Resolver`: links two tables, or merges one table's rows into persons."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyarrow as pa

from translit_er.columns.arrow import as_table, warn_of_cut_names, warn_of_long_names, warn_of_placeholders
from translit_er.columns.headings import Headings, check_free
from translit_er.columns.names import names_of
from translit_er.files import StrPath
from translit_er.kernel.columns import thread_count
from translit_er.kernel.model import ModelChoice, chosen_model
from translit_er.kernel.scalar import DEFAULT_THRESHOLD
from translit_er.linkage.blocking import candidates_for_link
from translit_er.linkage.cluster import Clustering
from translit_er.linkage.deduplication import Persons, find_persons
from translit_er.linkage.link import best_rows, by_own_rarity
from translit_er.linkage.matches import Found, Matcher, Progress, check_limit, checked_threshold
from translit_er.linkage.names import NO_NAME, DistinctNames, distinct_names
from translit_er.linkage.nodes import Nodes, nodes_of
from translit_er.linkage.records.kinds import Evidence
from translit_er.linkage.records.request import Request
from translit_er.linkage.records.resolution import RecordPersons, dedupe_records, link_records
from translit_er.linkage.records.table import records_of
from translit_er.linkage.records.weights import Weights
from translit_er.linkage.scripts import count_lacking, warn_of_scripts
from translit_er.linkage.values import Side, normalised_columns, sides_of_link, values_of

PERSON_COLUMNS = ["person_id", "canonical_name", "score"]


@dataclass(frozen=True)
class Deduplication:
    """What `dedupe` returns, and how it came about."""

    table: pa.Table
    names: pa.Array
    values: dict[str, pa.Array]
    nodes: Nodes
    clustering: Clustering


def _with_persons(table: pa.Table, persons: Persons | RecordPersons) -> pa.Table:
    added = pa.array(persons.ids), persons.canonical_names, persons.scores
    for heading, cells in zip(PERSON_COLUMNS, added, strict=True):
        table = table.append_column(heading, cells)
    return table


def _warn_of_cut(found: Found, names: DistinctNames, where: str) -> None:
    rows = np.flatnonzero(np.isin(names.name_of_row, found.cut))
    warn_of_cut_names(len(found.cut), rows, where, stacklevel=3)


class Resolver:
    """Matches the names in Arrow tables. Results do not depend on row order or threads.

    `model` is a `Model` or the path of one, `threads` defaults to all cores, and `progress` is called
    now and then with the number of names compared and their total.
    """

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
        weights: StrPath | None = None,
        save_weights: StrPath | None = None,
    ) -> pa.Table:
        """Up to `limit` right rows for each left row, best first. A row with no match is left out.

        Returns left_row, right_row, left_name, right_name and score. `right_name`, `right_evidence` and
        `right_date_order` are for a right table that differs. The other arguments are those of `dedupe`.
        """
        check_limit(limit)
        left, right = as_table(left), as_table(right)
        sides = sides_of_link("table", date_order, right_date_order)
        left_column = names_of(left, name, sides[0].role)
        right_column = names_of(right, right_name or name, sides[1].role)
        tables = {sides[0]: left, sides[1]: right}
        asked = Request.of(tables, evidence, right_evidence, weights, save_weights)
        columns = normalised_columns(tables, must_agree)
        queries, directory = (
            self._distinct(left_column, "left row"),
            self._distinct(right_column, "right row"),
        )
        names_of_rows = queries.name_of_row, directory.name_of_row
        values = by_own_rarity(values_of(columns, names_of_rows), np.concatenate(names_of_rows) != NO_NAME)
        limit = min(limit, len(right))
        if asked.columns:
            both = pa.concat_arrays([each.cast(pa.large_string()) for each in (left_column, right_column)])
            names = distinct_names(self._matcher.model, both, self._matcher.threads)
            records = records_of(self._matcher, tables, names, asked.columns, values)
            best, learned = link_records(self._matcher, records, limit, asked.weights)
            best = replace(best, right=best.right - len(left))
            self._learned(learned, asked)
        else:
            left_nodes = nodes_of(queries.name_of_row, values.take(slice(len(left))))
            right_nodes = nodes_of(directory.name_of_row, values.take(slice(len(left), None)))
            candidates = candidates_for_link(len(directory.texts))
            matches = self._matcher.between(queries.texts, directory.texts, candidates, widen=True)
            _warn_of_cut(matches, queries, "left row")
            best = best_rows(matches, left_nodes, right_nodes, limit)
        return pa.table(
            {
                "left_row": best.left,
                "right_row": best.right,
                "left_name": left_column.take(best.left),
                "right_name": right_column.take(best.right),
                "score": best.scores,
            }
        )

    def dedupe(
        self,
        table: Any,
        name: Headings = "name",
        must_agree: Headings | None = None,
        *,
        date_order: str | None = None,
        evidence: Evidence | None = None,
        weights: StrPath | None = None,
        save_weights: StrPath | None = None,
    ) -> pa.Table:
        """The table's rows and columns, with person_id, canonical_name and score added.

        `name` is a column, or a list of those with a name's parts. Two rows stay apart where both have a
        value in a `must_agree` column and the values differ. `date_order`, "dmy", "mdy" or "ymd", tells how
        to read a date such as 02/03/1931. A row that fits two namesakes equally scores under the threshold.

        `evidence` lists more columns to weigh, or maps each to its kind: "date", "id", "category" or "text".
        `score` is then a probability. The weights are learned from the table and written to the file
        `save_weights`, or are read from the file `weights`.
        """
        table = as_table(table)
        side = Side("the table", date_order)
        column = names_of(table, name, side.role)
        check_free(table.column_names, PERSON_COLUMNS, "dedupe")
        asked = Request.of({side: table}, evidence, None, weights, save_weights)
        columns = normalised_columns({side: table}, must_agree)
        names = self._distinct(column, "row")
        agreeing = values_of(columns, [names.name_of_row])
        if asked.columns:
            records = records_of(self._matcher, {side: table}, names, asked.columns, agreeing)
            found = dedupe_records(self._matcher, records, column, asked.weights)
            self._learned(found.weights, asked)
            return _with_persons(table, found)

        nodes = nodes_of(names.name_of_row, agreeing)
        parsed = self._matcher.parsed(names.texts)
        matches = self._matches_within(parsed)
        _warn_of_cut(matches, names, "row")
        persons = find_persons(self._matcher, column, parsed, nodes, matches)
        table = _with_persons(table, persons)
        values = {heading: by_side[side] for heading, by_side in columns.items()}
        self._observe(Deduplication(table, column, values, nodes, persons.clustering))
        return table

    def _learned(self, weights: Weights, asked: Request) -> None:
        asked.save(weights)
        self._observe_weights(weights)

    def _observe_weights(self, weights: Weights) -> None:
        """For a subclass that reports on the evidence."""

    def _matches_within(self, names: pa.Array) -> Found:
        return self._matcher.within(names)

    def _observe(self, work: Deduplication) -> None:
        """For a subclass that reports on the work."""
