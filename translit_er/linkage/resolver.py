"""`Resolver`: links two tables, or merges one table's rows into persons."""

from dataclasses import dataclass
from typing import Any

import pyarrow as pa

from translit_er.columns.arrow import as_table, warn_of_long_names
from translit_er.columns.headings import Headings, check_free
from translit_er.columns.names import names_of
from translit_er.graph import Integers
from translit_er.kernel.columns import interruptibly, thread_count
from translit_er.kernel.forest import Forest
from translit_er.kernel.model import ModelChoice, chosen_model
from translit_er.kernel.scalar import DEFAULT_THRESHOLD
from translit_er.linkage import persons
from translit_er.linkage.agreement import EQUAL_PARTNERS, Nodes, agreeing, nodes_of
from translit_er.linkage.cluster import grow_forest
from translit_er.linkage.link import best_rows
from translit_er.linkage.matches import CANDIDATES, Matcher, Matches, Progress, check_limit, checked_threshold
from translit_er.linkage.names import DistinctNames, distinct_names
from translit_er.linkage.values import Side, sides_of_link, spelled_columns, value_codes

PERSON_COLUMNS = ["person_id", "canonical_name", "score"]


@dataclass(frozen=True)
class Deduplication:
    """What `dedupe` returns, and how it came about. `outcomes` are those of `grow_forest`."""

    table: pa.Table
    names: pa.Array
    values: dict[str, list[pa.Array]]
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
        name: Headings = "name",
        limit: int = 1,
        *,
        right_name: Headings | None = None,
        must_agree: Headings | None = None,
        date_order: str | None = None,
        right_date_order: str | None = None,
    ) -> pa.Table:
        """Up to `limit` right rows for each left row, best first. A row with no match is left out.

        Returns left_row, right_row, left_name, right_name and score. `right_name` and `right_date_order`
        are for a right table that differs. The other arguments are those of `dedupe`.
        """
        check_limit(limit)
        left, right = as_table(left), as_table(right)
        sides = sides_of_link("table", date_order, right_date_order)
        left_column = names_of(left, name, sides[0].role)
        right_column = names_of(right, right_name or name, sides[1].role)
        codes = value_codes(spelled_columns({sides[0]: left, sides[1]: right}, must_agree).values())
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
        self,
        table: Any,
        name: Headings = "name",
        must_agree: Headings | None = None,
        *,
        date_order: str | None = None,
    ) -> pa.Table:
        """The table's rows and columns, with person_id, canonical_name and score added.

        `name` is a column, or a list of those with a name's parts. Two rows stay apart where both have a
        value in a `must_agree` column and the values differ. `date_order`, "dmy", "mdy" or "ymd", tells how
        to read a date such as 02/03/1931.
        """
        table = as_table(table)
        side = Side("the table", date_order)
        column = names_of(table, name, side.role)
        check_free(table.column_names, PERSON_COLUMNS, "dedupe")
        values = spelled_columns({side: table}, must_agree)
        names = self._distinct(column, "row")
        nodes = nodes_of(names.name_of_row, value_codes(values.values()))

        of_names = self._matches_within(names.texts)
        matches = interruptibly(lambda: agreeing(of_names, nodes, nodes, EQUAL_PARTNERS).unordered())
        forest, outcomes = grow_forest(self._matcher, names.texts, nodes, matches)
        labels = forest.labels()

        ids = persons.person_ids(labels, nodes)
        canonical = interruptibly(lambda: persons.canonical_names(column, ids, labels, nodes, matches))
        added = pa.array(ids), canonical, persons.row_scores(labels, nodes, matches)
        for heading, cells in zip(PERSON_COLUMNS, added, strict=True):
            table = table.append_column(heading, cells)
        self._observe(Deduplication(table, column, values, nodes, matches, forest, outcomes))
        return table

    def _matches_within(self, names: pa.Array) -> Matches:
        return self._matcher.within(names)

    def _observe(self, work: Deduplication) -> None:
        """For a subclass that reports on the work."""
