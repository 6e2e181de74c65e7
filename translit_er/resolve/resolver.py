"""`Resolver`: links two tables, or merges one table's rows into persons."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from translit_er.arrow import as_table, as_text, column_of, warn_of_long_names
from translit_er.errors import InputError
from translit_er.graph import Integers
from translit_er.kernel.columns import interruptibly, thread_count
from translit_er.kernel.forest import Forest
from translit_er.kernel.model import ModelChoice, chosen_model
from translit_er.kernel.scalar import DEFAULT_THRESHOLD
from translit_er.resolve import persons
from translit_er.resolve.agreement import EQUAL_PARTNERS, Nodes, agreeing, nodes_of, value_codes
from translit_er.resolve.cluster import grow_forest
from translit_er.resolve.link import best_rows
from translit_er.resolve.matches import CANDIDATES, Matcher, Matches, Progress, check_limit, checked_threshold
from translit_er.resolve.names import DistinctNames, distinct_names

PERSON_COLUMNS = ["person_id", "canonical_name", "score"]


def _codes(tables: dict[str, pa.Table], must_agree: str | Sequence[str] | None) -> list[NDArray[np.int32]]:
    """Codes for each must-agree column, over the rows of all tables."""
    columns = [must_agree] if isinstance(must_agree, str) else must_agree or []
    return [
        value_codes(each, [column_of(table, each, role) for role, table in tables.items()])
        for each in columns
    ]


def _name_column(table: pa.Table, name: str, role: str) -> pa.Array:
    return as_text(column_of(table, name, role), f'the column "{name}" of {role}')


@dataclass(frozen=True)
class Deduplication:
    """What `dedupe` returns, and how it came about. `outcomes` are those of `grow_forest`."""

    table: pa.Table
    nodes: Nodes
    matches: Matches
    forest: Forest
    outcomes: Integers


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
        return names

    def link(
        self,
        left: Any,
        right: Any,
        name: str = "name",
        limit: int = 1,
        *,
        right_name: str | None = None,
        must_agree: str | Sequence[str] | None = None,
    ) -> pa.Table:
        """Up to `limit` right rows for each left row, best first. A row with no match is left out.

        Returns left_row, right_row, left_name, right_name and score. `right_name` is the right
        table's name column, if that differs.
        """
        check_limit(limit)
        left, right = as_table(left), as_table(right)
        left_column = _name_column(left, name, "the left table")
        right_column = _name_column(right, right_name or name, "the right table")
        codes = _codes({"the left table": left, "the right table": right}, must_agree)
        queries, directory = (
            self._distinct(left_column, "left row"),
            self._distinct(right_column, "right row"),
        )
        left_nodes = nodes_of(queries.name_of_row, [each[: len(left)] for each in codes])
        right_nodes = nodes_of(directory.name_of_row, [each[len(left) :] for each in codes])

        limit = min(limit, len(right))
        matches = self._matcher.between(
            queries.texts, directory.texts, max(CANDIDATES, 2 * limit), widen=True
        )
        best = best_rows(agreeing(matches, left_nodes, right_nodes, limit), left_nodes, right_nodes, limit)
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
        self, table: Any, name: str = "name", must_agree: str | Sequence[str] | None = None
    ) -> pa.Table:
        """The table's rows and columns, with person_id, canonical_name and score added.

        Two rows stay apart where both have a value in a `must_agree` column and the values differ.
        """
        table = as_table(table)
        column = _name_column(table, name, "the table")
        if taken := [each for each in table.column_names if each.lower() in PERSON_COLUMNS]:
            raise InputError(f'the input already has a column "{taken[0]}", which dedupe adds. Rename it.')
        codes = _codes({"the table": table}, must_agree)
        names = self._distinct(column, "row")
        nodes = nodes_of(names.name_of_row, codes)

        of_names = self._matches_within(names.texts)
        matches = interruptibly(lambda: agreeing(of_names, nodes, nodes, EQUAL_PARTNERS).unordered())
        forest, outcomes = grow_forest(self._matcher, names.texts, nodes, matches)
        labels = forest.labels()

        ids = persons.person_ids(labels, nodes)
        canonical = interruptibly(lambda: persons.canonical_names(column, ids, labels, nodes, matches))
        added = pa.array(ids), canonical, persons.row_scores(labels, nodes, matches)
        for heading, values in zip(PERSON_COLUMNS, added, strict=True):
            table = table.append_column(heading, values)
        self._observe(Deduplication(table, nodes, matches, forest, outcomes))
        return table

    def _matches_within(self, names: pa.Array) -> Matches:
        return self._matcher.within(names)

    def _observe(self, work: Deduplication) -> None:
        """For a subclass that reports on the work."""
