"""`Report`: watches one dedupe, link, ingest or screening, and writes its page."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pyarrow as pa

from translit_er.errors import Error, InputError
from translit_er.files import replacing
from translit_er.io.destination import check_destination
from translit_er.io.layout import label_of
from translit_er.report.content import content_of
from translit_er.report.findings import Findings
from translit_er.report.of_ingest import ReportingStore
from translit_er.report.of_screening import content_of_screening
from translit_er.report.page import page_of
from translit_er.report.resolver import ReportingResolver
from translit_er.screening.decisions import Decisions

_SUFFIXES = (".html", ".htm")


class Report:
    """Do the work with a `resolver` or with what `store` returns, and then write the page."""

    resolver = ReportingResolver

    def __init__(self, path: Path, source: Path | None, other_files: Sequence[Path]) -> None:
        check_destination(path, [source])
        # The output and a new store do not exist yet.
        if path.resolve() in [other.resolve() for other in other_files]:
            raise InputError(f"cannot write the report to {path}: the command uses that file too")
        if path.suffix.lower() not in _SUFFIXES:
            raise InputError(f"cannot write the report to {path}: its suffix must be .html")
        self._path, self._source = path, Path(label_of(source)).name if source else None

    def store(self, *arguments: Any, **options: Any) -> ReportingStore:
        self._store = ReportingStore(*arguments, **options)
        return self._store

    def _save(self, page: bytes) -> None:
        with replacing(self._path) as file:
            file.write(page)

    def _write(self, findings: Findings, summary: dict[str, Any]) -> None:
        content = content_of(findings, self._source, summary)
        self._save(page_of("persons", content, [pair["cells"] for pair in content["pairs"]]))

    def write_of_screening(self, alerts: pa.Table, summary: dict[str, Any], decisions: Decisions) -> None:
        content = content_of_screening(alerts, summary, decisions, self._source)
        self._save(page_of("alerts", content, [alert["fingerprint"] for alert in content["alerts"]]))

    def write_of(self, resolver: ReportingResolver) -> None:
        self._write(resolver.findings(), resolver.summary())

    def write_of_ingest(self, summary: dict[str, Any]) -> None:
        try:
            self._write(self._store.findings, summary)
        except OSError as error:
            if not summary["run_id"]:
                raise
            raise Error(
                f"run {summary['run_id']} is in the store, but its report could not be written to"
                f" {self._path}: {error.strerror or error}. `review` lists its doubts."
            ) from error
