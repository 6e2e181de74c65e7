"""One pass over any number of customers, some at a time."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pyarrow as pa

from translit_er.columns.arrow import counted_cut_names
from translit_er.columns.headings import find_heading, loose, shortened
from translit_er.columns.names import names_of, usual_name
from translit_er.errors import InputError, warn
from translit_er.io.places import Places
from translit_er.kernel.columns import ranges
from translit_er.kernel.scalar import MAX_CHARACTERS
from translit_er.linkage.alternatives import is_a_date
from translit_er.linkage.records.date_field import DateField
from translit_er.linkage.scripts import count_lacking, warn_of_scripts
from translit_er.screening.alerts import State, table_of
from translit_er.screening.cells import aliases_of, values_of
from translit_er.screening.screener import Customers, Screener

_ROWS_AT_ONCE = 16_384
_DATES_LOOKED_AT = 500
_HEADINGS_OF_IDS = "id", "customerid", "clientid"
_COUNTS = (
    *("customers", "customers_without_name", "customers_crowded", "customers_alerted"),
    *("alerts", "alerts_cleared", "alerts_confirmed", "alerts_reopened"),
)


@dataclass(frozen=True)
class CustomerColumns:
    """What the user says of the customers' columns. `evidence` has one for each of the list's."""

    name: Sequence[str] = ()
    id: str | None = None
    aliases: Sequence[str] = ()
    evidence: Sequence[str] = ()
    date_order: str | None = None
    # How to name an argument in a message.
    option: str = "{}="


class ScreeningRun:
    """Give it the customers with `add`, in as many tables as you like, and then call `finish`."""

    def __init__(
        self, screener: Screener, columns: CustomerColumns, source: str = "the customers' table"
    ) -> None:
        if columns.evidence and len(columns.evidence) != len(screener.columns):
            raise InputError(
                "evidence needs one column for each that the watchlist weighs, in the same order"
            )
        self._screener, self._columns, self._source = screener, columns, source
        self._counts, self._scripts = Counter[str](), Counter[str]()
        self._alerts = [table_of([])]
        self._first: dict[str, str] = {}
        self._unchecked = {at for at, each in enumerate(screener.columns) if each.kind == DateField.kind}

    def _heading(self, table: pa.Table, wanted: str, argument: str) -> str:
        remedy = f" Choose one with {self._columns.option.format(argument)}."
        return find_heading(table.column_names, wanted, self._source, remedy)

    def _ids(self, table: pa.Table) -> pa.ChunkedArray | None:
        usual = (each for key in _HEADINGS_OF_IDS for each in table.column_names if loose(each) == key)
        if heading := self._columns.id or next(usual, None):
            return table[self._heading(table, heading, "id")]
        if self._screener.decisions.all:
            raise InputError(
                f'decisions hold for a customer\'s id, and {self._source} has no column "id".'
                f" Choose one with {self._columns.option.format('id')}."
            )
        return None

    def _customers(self, table: pa.Table) -> Customers:
        name = [
            self._heading(table, each, "name")
            for each in self._columns.name or usual_name(table.column_names)
        ]
        wanted = self._columns.evidence or [each.heading for each in self._screener.columns]
        evidence = [(heading := self._heading(table, each, "evidence"), table[heading]) for each in wanted]
        aliases = aliases_of(
            table, [self._heading(table, each, "aliases") for each in self._columns.aliases], self._source
        )
        names = names_of(table, name, self._source)
        self._scripts.update(
            count_lacking(self._screener.matcher.model, names, self._screener.matcher.threads)
        )
        both = [
            [text, *more] if text else more for text, more in zip(names.to_pylist(), aliases, strict=True)
        ]
        return Customers(both, self._ids(table), evidence, self._columns.date_order)

    def _check_dates(self, customers: Customers) -> None:
        """By the first values of each column, since only those of a match are read later."""
        for at in sorted(self._unchecked):
            heading, cells = customers.evidence[at]
            texts = [
                text for each in values_of(cells[:_DATES_LOOKED_AT], heading, self._source) for text in each
            ]
            meanings = self._screener.columns[at].meanings(set(texts), customers.date_order)
            column = f'the column "{heading}" of {self._source}'
            if unread := [shortened(text) for text in texts if not all(map(is_a_date, meanings[text]))]:
                if len(unread) > max(len(texts) / 2, 1):
                    raise InputError(f'{column} should hold dates, but most are none, such as "{unread[0]}"')
                warn(f'{column} has values that are no dates, such as "{unread[0]}". They lower no score.')
            if unclear := [text for text in texts if len(meanings[text]) > 1]:
                warn(
                    f'{column} has dates such as "{unclear[0]}", which were read in each order.'
                    " Say which holds with --date-order (date_order in Python)."
                )
            if texts:
                self._unchecked.remove(at)

    def _add(self, table: pa.Table, places: Places | None, offset: int) -> None:
        customers, first = self._customers(table), self._counts["customers"]
        self._check_dates(customers)
        alerts, nameless, cut = self._screener.screen(customers)
        for key, rows in {"nameless": nameless, "cut": cut}.items():
            if rows and key not in self._first:
                self._first[key] = places.of([offset + min(rows)]) if places else f"row {first + min(rows)}"
        if len(shown := table_of([each._replace(left_row=first + each.left_row) for each in alerts])):
            self._alerts.append(shown)
        self._counts.update(f"alerts_{each.state}" for each in alerts)
        self._counts.update(
            customers=len(table),
            customers_without_name=len(nameless),
            customers_crowded=len(cut),
            customers_alerted=len({each.left_row for each in alerts if each.state != State.CLEARED}),
            alerts=len(shown),
        )

    def add(self, table: pa.Table, places: Places | None = None) -> None:
        """`places` tell where its rows stand in their file."""
        for first, stop in ranges(len(table), _ROWS_AT_ONCE):
            self._add(table[first:stop], places, first)

    def finish(self) -> pa.Table:
        """The alerts that are not cleared, by customer and then by score."""
        if nameless := self._counts["customers_without_name"]:
            if nameless == self._counts["customers"]:
                raise InputError(f"no row of {self._source} has a name that can be screened")
            counted = "1 customer was" if nameless == 1 else f"{nameless:,} customers were"
            warn(
                f'{counted} not screened, for a name that is empty, a placeholder such as "Unknown", or over'
                f" {MAX_CHARACTERS} characters. The first is {self._first['nameless']}."
            )
        if crowded := self._counts["customers_crowded"]:
            warn(f"{counted_cut_names(crowded)}. The first is {self._first['cut']}.")
        warn_of_scripts(self._scripts, self._source, stacklevel=2)
        return pa.concat_tables(self._alerts)

    @property
    def summary(self) -> dict[str, Any]:
        return {key: self._counts[key] for key in _COUNTS} | self._screener.settings
