"""`PersonStore`: persons that last from run to run."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any, Self

import numpy as np
import pyarrow as pa

from translit_er.columns.arrow import (
    as_table,
    column_of,
    warn_of_cut_names,
    warn_of_long_names,
    warn_of_placeholders,
)
from translit_er.columns.headings import Headings, as_headings
from translit_er.errors import InputError, StoreBusyError, StoreError
from translit_er.files import StrPath
from translit_er.kernel.columns import thread_count
from translit_er.kernel.identity import identity
from translit_er.kernel.model import Model, ModelChoice, chosen_model, shipped_model
from translit_er.kernel.scalar import DEFAULT_THRESHOLD
from translit_er.linkage.matches import Matcher, Progress, check_limit, checked_threshold
from translit_er.linkage.records.kinds import Evidence
from translit_er.linkage.records.request import Request
from translit_er.linkage.scripts import count_lacking, warn_of_scripts
from translit_er.linkage.values import Side
from translit_er.store import erasure, queries, schema, search, verdicts
from translit_er.store.backend import Backend, Transaction
from translit_er.store.batch import INPUT, read_batch, spellings_of
from translit_er.store.defaults import MARGIN, SCHEMA, SEARCH_LIMIT, WAIT
from translit_er.store.excerpt import Excerpt
from translit_er.store.ingest import Ingest
from translit_er.store.location import backend_for
from translit_er.store.references import Reference, checked_text
from translit_er.store.rows import Settings
from translit_er.store.runs import OpenRun, Run
from translit_er.store.sources import source_rows

_BYTES_STAY = "bytes stay in the file until a later run can rewrite it"


class PersonStore:
    """A store in a DuckDB file or at a postgresql:// URL. The first `ingest` creates it.

    Without `model`, it uses the one that the store last used. `wait` is how many seconds to wait for
    another run before raising `StoreBusyError`. The other arguments are those of `Resolver`.
    """

    def __init__(
        self,
        location: StrPath,
        threshold: float = DEFAULT_THRESHOLD,
        *,
        schema: str = SCHEMA,
        wait: float = WAIT,
        model: ModelChoice = None,
        threads: int | None = None,
        progress: Progress | None = None,
    ) -> None:
        if not wait >= 0:
            raise InputError(f"the time to wait must be 0 seconds or more, not {wait}")
        self._threshold, self._threads = checked_threshold(threshold), thread_count(threads)
        self._model = None if model is None else chosen_model(model)
        self._schema, self._wait, self._progress = schema, wait, progress
        self._stores_model: Model | None = None
        self._open_backend: Backend | None = backend_for(location, schema)
        try:
            self._check_format()
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        """Gives up the connection. A `with` block does this at its end."""
        if self._open_backend:
            self._open_backend.close()
            self._open_backend = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def _backend(self) -> Backend:
        if not self._open_backend:
            raise StoreError("the store is closed")
        return self._open_backend

    def _check_format(self) -> None:
        """Early, and before anything opens the store for writing. Each operation checks again."""
        if self._backend.exists():
            with suppress(StoreBusyError), self._backend.reading(wait=0) as transaction:
                schema.read_settings(transaction, self._backend.place)

    def _excerpt(self, transaction: Transaction, create: bool = False, model: Model | None = None) -> Excerpt:
        place = self._backend.place
        settings = schema.read_settings(transaction, place) or (create and schema.create(transaction, place))
        if not settings:
            raise StoreError(
                f'{place} has no store in the schema "{self._schema}". The first ingest creates one.'
            )
        model = model or self._model or self._model_of(transaction, settings)
        return Excerpt(transaction, settings, Matcher(model, self._threshold, self._threads, self._progress))

    def _model_of(self, transaction: Transaction, settings: Settings) -> Model:
        if not self._stores_model or identity(self._stores_model) != settings.model:
            self._stores_model = schema.read_model(transaction)
        return self._stores_model

    @contextmanager
    def _reading(self) -> Iterator[Excerpt]:
        with self._backend.reading(self._wait) as transaction:
            yield self._excerpt(transaction)

    @contextmanager
    def _running(self, kind: str, dry_run: bool = False, model: Model | None = None) -> Iterator[OpenRun]:
        create = kind == "ingest"
        with self._backend.writing(self._wait, create, commit=not dry_run) as transaction:
            former_format = schema.upgrade(transaction, self._backend.place)
            run = OpenRun(self._excerpt(transaction, create, model), kind, dry_run)
            yield run
            run.finish()
        if former_format:
            run.summary["upgraded_from_format"] = former_format
        if run.excerpt.settings.holds_erased_bytes and not dry_run:
            failure = self._scrub(run.excerpt)
            if failure and kind == "erase":
                raise StoreError(f"the name is erased, but its {_BYTES_STAY}: {failure}") from failure

    def _scrub(self, excerpt: Excerpt) -> Exception | None:
        """Returns why it failed, if it did. Then, or if it is cut short, the next run tries again."""
        done = f"UPDATE {Settings.table} SET holds_erased_bytes = false"
        try:
            self._backend.scrub(self._wait, excerpt.matcher.model, then=done)
        except (StoreError, OSError) as error:
            return error
        return None

    def _scrub_after_refusal(self, refusal: InputError) -> None:
        """The name that `erase` did not find may be gone from the tables, and yet be in the file."""
        with self._reading() as excerpt:
            is_due = excerpt.settings.holds_erased_bytes
            if not is_due and not erasure.may_hold_removed_bytes(excerpt):
                return
        said, failure = str(refusal).rstrip("."), self._scrub(excerpt)
        if is_due and failure:
            raise StoreError(f"{said}. An earlier erase is not finished, and its {_BYTES_STAY}: {failure}")
        if is_due:
            raise InputError(f"{said}. An earlier erase had been cut short, and is now finished.")
        if failure:
            raise InputError(f"{said}. Rows that were replaced or undone may still be in the file: {failure}")

    def ingest(
        self,
        rows: Any = None,
        name: Headings = "name",
        must_agree: Headings | None = None,
        *,
        date_order: str | None = None,
        evidence: Evidence | None = None,
        aliases: Headings | None = None,
        document: str | None = None,
        weights: StrPath | None = None,
        save_weights: StrPath | None = None,
        table: str | None = None,
        query: str | None = None,
        id: str | None = None,
        source: str = "",
        margin: float = MARGIN,
        dry_run: bool = False,
    ) -> Run:
        """Adds the rows of an Arrow table, or of a `table` or `query` of the store's database.

        A row that the store has already changes nothing. With `id`, the column of the rows' own ids, a
        row replaces the one with its id and `source`. The first ingest fixes `must_agree`. A score
        within `margin` of the threshold raises a doubt. With evidence, only one under the threshold does.

        The store remembers the columns of `document` and `evidence`, and keeps the weights. It learns them
        again only when it has doubled, and never those of the file `weights`.
        """
        if not 0 <= margin <= 1:
            raise InputError(f"the margin must be from 0 to 1, not {margin}")
        batch = read_batch(
            source_rows(self._backend, rows, table, query, self._wait), name, aliases, id, source, rows
        )
        columns, side = as_headings(must_agree, "must_agree"), Side(INPUT, date_order)
        for heading in columns:
            column_of(batch.table, heading, INPUT)

        def request(table: pa.Table) -> Request:
            return Request.of({side: table}, evidence, None, weights, save_weights)

        request(batch.table)
        with self._running("ingest", dry_run) as run:
            spellings = spellings_of(batch.names, run.excerpt.matcher)
            lacking = count_lacking(run.excerpt.matcher.model, batch.names, run.excerpt.matcher.threads)
            work = Ingest(run.excerpt, batch, spellings, self._lowest_score())
            asked = work.run(columns, document, request, side, margin)
            if work.evidence.weights:
                asked.save(work.evidence.weights)
            if not dry_run:
                work.save_signatures()
            outcomes, cut_rows = work.outcomes(), np.array(work.cut_rows(), np.intp)
            self._observe(work, run.excerpt)
        warn_of_long_names(spellings.too_long, "row", stacklevel=2)
        warn_of_placeholders(spellings.placeholders, "row", stacklevel=2)
        warn_of_scripts(lacking, INPUT, stacklevel=2)
        warn_of_cut_names(len(work.cut), cut_rows, "row", stacklevel=2)
        if work.evidence.weights:
            run.summary["evidence"] = work.evidence.weights.kinds
        return Run(run.summary, outcomes)

    def _lowest_score(self) -> float:
        return self._threshold

    def _observe(self, work: Ingest, excerpt: Excerpt) -> None:
        """For a subclass that reports on an ingest. A dry run's result exists nowhere else."""

    def search(
        self, name: str, limit: int = SEARCH_LIMIT, *, values: Mapping[str, object] | None = None
    ) -> pa.Table:
        """The persons who match, best first, each with their best name. One word also finds its bearers.

        `values` are those of the store's evidence or must-agree columns, by their headings.
        """
        check_limit(limit)
        with self._reading() as excerpt:
            return search.search(excerpt, checked_text(name), limit, values or {})

    def person(self, person_id: int) -> pa.Table:
        """A person's names, and why each is theirs. An id that was merged away leads to the survivor."""
        with self._reading() as excerpt:
            return queries.person(excerpt, person_id)

    def export(self) -> pa.Table:
        """Every ingested row, with person_id and canonical_name."""
        with self._reading() as excerpt:
            return queries.export(excerpt)

    def review(self) -> pa.Table:
        """The doubtful pairs, with an empty column of verdicts to fill in for `decide`."""
        with self._reading() as excerpt:
            return queries.review(excerpt)

    def training_pairs(self) -> pa.Table:
        """The verdicts, in the form that `train` and `evaluate` read."""
        with self._reading() as excerpt:
            return queries.training_pairs(excerpt)

    def decide(self, verdict: Any, /, *names: Reference, dry_run: bool = False) -> Run:
        """Takes "same" or "different" and two names or name_ids, or a filled-in table from `review`.

        "row:ID" stands for the name of the row with that id.
        """
        if len(names) == 2:
            rulings = [verdicts.Ruling((names[0], names[1]), verdicts.is_same(verdict))]
        elif names or isinstance(verdict, str):
            raise InputError('give "same" or "different" and two names, or a table of verdicts')
        else:
            rulings = verdicts.read_rulings(as_table(verdict))
        with self._running("decide", dry_run) as run:
            verdicts.decide(run.excerpt, rulings)
        return Run(run.summary)

    def rename(self, person_id: int, name: str | None, *, dry_run: bool = False) -> Run:
        """Sets a person's canonical name for good. With None, the store chooses it again."""
        if name is not None and not checked_text(name).strip():
            raise InputError("a canonical name cannot be blank")
        with self._running("rename", dry_run) as run:
            run.excerpt.load_persons([current := queries.current_id(run.excerpt, person_id)])
            run.excerpt.persons[current].chosen_name = name and checked_text(name)
            run.excerpt.settle()
        return Run(run.summary)

    def undo(self, *, dry_run: bool = False) -> Run:
        """Takes back the latest `ingest`, `decide` or `rename`. The ids that it gave are not given again."""
        with self._running("undo", dry_run) as run:
            run.undo_the_latest()
        return Run(run.summary)

    def erase(
        self, name: Reference | None = None, *, person_id: int | None = None, dry_run: bool = False
    ) -> Run:
        """Removes a name, or all names of a person, and their rows. This cannot be undone."""
        if (name is None) == (person_id is None):
            raise InputError("give either a name or a person's id to erase")
        try:
            with self._running("erase", dry_run) as run:
                names = erasure.erase(run.excerpt, name, person_id)
        except InputError as refusal:
            if not dry_run:
                self._scrub_after_refusal(refusal)
            raise
        return Run(run.summary, names)

    def reindex(self) -> Run:
        """Moves the store to `model`, or without one to the package's own. Persons and verdicts stay."""
        with self._running("reindex", model=self._model or shipped_model()) as run:
            pass
        return Run(run.summary)
