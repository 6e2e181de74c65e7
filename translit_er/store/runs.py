"""A run: one change to a store, all or nothing, with its entry in the table of runs."""

import json
from dataclasses import dataclass, replace
from typing import Any

import pyarrow as pa

from translit_er.errors import InputError
from translit_er.kernel.identity import identity
from translit_er.store import placeholders, schema, signatures
from translit_er.store.excerpt import Excerpt
from translit_er.store.rows import Settings
from translit_er.store.sheet import JOURNAL

_OF_PERSONS = ["persons_added", "persons_merged"]
_COUNTS = {
    "ingest": [
        *("rows_read", "rows_added", "rows_changed", "rows_known", "rows_erased", "rows_without_name"),
        *("names_added", "names_removed", *_OF_PERSONS, "persons_removed", "doubts_added"),
    ],
    "decide": ["verdicts_added", "verdicts_known", *_OF_PERSONS],
    "erase": ["rows_erased", "names_removed", "persons_removed"],
    "undo": ["undone_run_id"],
    "rename": [],
    "reindex": [],
}
_JOURNALLED = "must_agree", "evidence", "document"
_COLUMNS = {"run_id": int, "kind": str, "model": str, "threshold": float, "summary": str}


@dataclass(frozen=True)
class Run:
    """What a change to a `PersonStore` did. `summary` is fit for JSON; `rows` has the details, if any."""

    summary: dict[str, Any]
    rows: pa.Table | None = None


class OpenRun:
    """Starts by moving the store to the excerpt's model. `summary` is complete after `finish`."""

    def __init__(self, excerpt: Excerpt, kind: str, dry_run: bool) -> None:
        self.excerpt, self._kind, self._dry_run = excerpt, kind, dry_run
        self.summary: dict[str, Any] = {}
        self._settings_before = replace(excerpt.settings)
        if excerpt.settings.model != identity(excerpt.matcher.model):
            schema.write_model(excerpt.transaction, excerpt.settings, excerpt.matcher.model)
            signatures.rebuild(excerpt.transaction, excerpt.matcher)

    def undo_the_latest(self) -> None:
        if not (run_id := self.excerpt.settings.undoable_run_id):
            raise InputError(
                "there is no run to undo."
                " Only the latest ingest, decide or rename can be, once, and not after an erase."
            )
        for (content,) in self.excerpt.transaction.lookup(
            "journal", ["content"], "table_name", [Settings.table]
        ):
            # Format 1 journalled only the must-agree columns, as their list.
            earlier = json.loads(content)
            for setting, value in ({"must_agree": content} if isinstance(earlier, list) else earlier).items():
                setattr(self.excerpt.settings, setting, value)
        self.excerpt.restore(run_id)
        self.excerpt.transaction.run(f"UPDATE runs SET undone = true WHERE run_id = {run_id:d}")
        self.excerpt.counts["undone_run_id"] = run_id

    def finish(self) -> None:
        """Writes the excerpt. A run that changes nothing leaves no trace."""
        excerpt, settings = self.excerpt, self.excerpt.settings
        before = {each: getattr(self._settings_before, each) for each in _JOURNALLED}
        earlier = {each: value for each, value in before.items() if value != getattr(settings, each)}
        is_edited = excerpt.is_changed() or bool(earlier.keys() - {"must_agree"} and self._kind != "undo")
        changed = is_edited or settings != self._settings_before
        run_id = settings.last_run_id + 1 if changed and not self._dry_run else None
        self.summary = {
            "kind": self._kind,
            "run_id": run_id,
            "changed": changed,
            "dry_run": self._dry_run,
            "reindexed": self._settings_before.model not in (schema.NO_MODEL, settings.model),
            **{count: excerpt.counts[count] for count in _COUNTS[self._kind]},
        }
        if excerpt.new_placeholders:
            self.summary[placeholders.SUMMARY_KEY] = excerpt.new_placeholders
        if not run_id:
            return
        settings.last_run_id = run_id
        if is_edited:
            excerpt.save(run_id, undoable=self._kind != "erase")
            if earlier:
                excerpt.transaction.insert("journal", JOURNAL, [(Settings.table, json.dumps(earlier), 0)])
        entry = run_id, self._kind, settings.model, float(excerpt.matcher.threshold), json.dumps(self.summary)
        excerpt.transaction.insert("runs", _COLUMNS, [entry])
        schema.write_settings(excerpt.transaction, settings)
