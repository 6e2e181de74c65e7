"""`Watchlist`: the listed persons, indexed once and asked many times."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import pyarrow as pa

from translit_er.columns.arrow import as_table, counted_cut_names
from translit_er.columns.headings import Headings, as_headings, listing, shortened
from translit_er.errors import InputError, warn
from translit_er.io.layout import Layout
from translit_er.io.names import seeking_names
from translit_er.io.places import Places
from translit_er.io.read import read_placed
from translit_er.io.stream import read_pieces
from translit_er.kernel.columns import thread_count
from translit_er.kernel.model import ModelChoice, chosen_model
from translit_er.kernel.scalar import DEFAULT_THRESHOLD, encoded
from translit_er.linkage.matches import Matcher, checked_threshold
from translit_er.linkage.records.kinds import Evidence, stated_kinds
from translit_er.linkage.values import Side
from translit_er.screening.alerts import table_of
from translit_er.screening.decisions import Decision, Decisions, decisions_in
from translit_er.screening.listing import ListColumns, plain_listing
from translit_er.screening.lists.read import read_lists
from translit_er.screening.run import CustomerColumns, ScreeningRun
from translit_er.screening.screener import Customers, Screener


def _paths(given: Any) -> list[Path]:
    several = given if isinstance(given, list | tuple) else [given]
    return list(map(Path, several)) if all(isinstance(each, str | os.PathLike) for each in several) else []


def read_decisions(paths: Sequence[Path]) -> Decisions:
    layout = Layout(wanted=Decision._fields)
    return Decisions(each for path in paths for each in decisions_in(*read_placed(path, layout)))


def _decisions(given: Any) -> Decisions:
    if given is None or (paths := _paths(given)):
        return read_decisions([] if given is None else paths)
    table = as_table(given)
    return Decisions(decisions_in(table, Places("the decisions", numbers=range(len(table)))))


def _pieces(customers: Any, name: Sequence[str]) -> Iterator[tuple[pa.Table, Places | None]]:
    """A stream of batches is never held whole."""
    if isinstance(customers, str | os.PathLike):
        yield from read_pieces(Path(customers), seeking_names(Layout(), name))
    elif isinstance(customers, pa.RecordBatchReader):
        yield customers.schema.empty_table(), None
        yield from ((as_table(each), None) for each in customers)
    else:
        yield as_table(customers), None


def _cell(value: Any, heading: str) -> pa.ChunkedArray:
    try:
        return pa.chunked_array([pa.array([value], from_pandas=True)])
    except (pa.ArrowException, OverflowError, UnicodeError) as error:
        raise InputError(f"cannot read the value of {heading}: {error}") from error


class Watchlist:
    """Screens customers against listed persons. It is safe to use from many threads.

    `source` is a table, a path, or a list of paths. A published list is known by its content. In any other,
    the rows with one `id` are the names of one person, and `name` and `aliases` are its columns of names.
    `evidence` lists more columns to weigh, such as birth dates, or maps each to its kind. `decisions` is a
    table or the path of a file with reviewers' verdicts. `date_order` is that of the list's dates.
    """

    def __init__(
        self,
        source: Any,
        *,
        id: str | None = None,
        name: Headings | None = None,
        aliases: Headings | None = None,
        evidence: Evidence | None = None,
        date_order: str | None = None,
        decisions: Any = None,
        threshold: float = DEFAULT_THRESHOLD,
        model: ModelChoice = None,
        threads: int | None = None,
    ) -> None:
        matcher = Matcher(chosen_model(model), checked_threshold(threshold), thread_count(threads), None)
        side, kinds = Side("the list", date_order), stated_kinds(evidence)
        columns = ListColumns(as_headings(name, "name"), id, as_headings(aliases, "aliases"), kinds)
        if paths := _paths(source):
            listings = read_lists(paths, columns, Layout())
        else:
            listings = [plain_listing(as_table(source), columns, side.role)]
        self._screener = Screener(matcher, listings, kinds, date_order, _decisions(decisions))

    @property
    def summary(self) -> dict[str, Any]:
        """What it takes to repeat a run: the release, the model, the threshold and each list's digests."""
        return self._screener.settings

    def screen(
        self,
        customers: Any,
        name: Headings | None = None,
        *,
        id: str | None = None,
        aliases: Headings | None = None,
        evidence: Headings | None = None,
        date_order: str | None = None,
    ) -> pa.Table:
        """One row for each alert: a customer and a listed person, with a score and the reasons in words.

        `customers` is a table, a `pyarrow.RecordBatchReader` or a path. `name`, `id`, `aliases` and
        `evidence` are its columns, where they are not the usual ones or those of the list.
        """
        order = Side("the customers", date_order).date_order
        columns = CustomerColumns(
            as_headings(name, "name"),
            id,
            as_headings(aliases, "aliases"),
            as_headings(evidence, "evidence"),
            order,
        )
        run = ScreeningRun(self._screener, columns)
        for table, places in _pieces(customers, columns.name):
            run.add(table, places)
        return run.finish()

    def check(self, name: str, /, *, id: object = None, **evidence: Any) -> pa.Table:
        """The alerts for one customer, as `screen` gives them. With an `id`, the decisions on it apply."""
        headings = [each.heading for each in self._screener.columns]
        if unknown := evidence.keys() - headings:
            raise InputError(
                f'the watchlist does not weigh "{min(unknown)}". Its evidence: {listing(headings) or "none"}.'
            )
        if not isinstance(name, str):
            raise InputError(f"expected a name as text, not {type(name).__name__}")
        encoded(name)  # refuses what the kernel cannot take
        cells = [(heading, _cell(evidence.get(heading), heading)) for heading in headings]
        screened = self._screener.screen(Customers([[name]], None if id is None else _cell(id, "id"), cells))
        if screened.nameless:
            raise InputError(f'"{shortened(name)}" is no name, so it cannot be screened')
        if screened.cut:
            warn(counted_cut_names(1))
        return table_of(screened.alerts)
