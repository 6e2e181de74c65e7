"""Takes a store from one format to the next: by the scripts in sql/store/, and then by what SQL cannot do."""

import json
from collections.abc import Callable, Mapping
from typing import Any

import pyarrow as pa

from translit_er.columns.texts import duration_text
from translit_er.kernel.columns import ranges
from translit_er.sources import SQL
from translit_er.store.backend import Transaction, listed
from translit_er.store.digests import canonical_id, row_digest
from translit_er.store.records import to_json, type_of

_RECORDS_AT_ONCE = 100_000

# As they are in format 2, whatever later formats add.
_RECORDS = {
    "record_id": int,
    "name_id": int,
    "source": str,
    "row_id": str,
    "data": str,
    "digest": str,
    "run_id": int,
}
_JOURNAL = {"table_name": str, "content": str, "place": int}


def script(dialect: str, to_format: int) -> str:
    files = [f"{to_format}.sql", f"{to_format}.{dialect}.sql"]
    return "".join((SQL / "store" / name).read_text(encoding="utf-8") for name in files)


def _without_units(record: dict[str, Any], duration_units: Mapping[str, str]) -> dict[str, Any]:
    cells, row_id = json.loads(record["data"]), record["row_id"]
    for heading in cells.keys() & duration_units.keys():
        cells[heading] = duration_text(int(cells[heading]), duration_units[heading])
    digest = row_digest(record["source"], cells)
    return record | {"row_id": row_id and canonical_id(row_id), "data": to_json(cells), "digest": digest}


def _free_digests_of_units(transaction: Transaction) -> None:
    """Each row keeps its run_id, by which `undo` knows it."""
    stamps = transaction.fetch("SELECT heading, arrow_type FROM record_columns WHERE arrow_type <> ''")
    units = {heading: kind.unit for heading, stamp in stamps if pa.types.is_duration(kind := type_of(stamp))}
    concerned = "true" if units else "data::text LIKE '%__:__:__%'"
    ((last_id,),) = transaction.fetch("SELECT last_record_id FROM translit_er_store")
    for first, stop in ranges(last_id + 1, _RECORDS_AT_ONCE):
        rows = transaction.fetch(
            f"SELECT {listed(_RECORDS)} FROM records"
            f" WHERE record_id >= {first:d} AND record_id < {stop:d} AND {concerned}"
        )
        mended = (
            tuple(_without_units(dict(zip(_RECORDS, row, strict=True)), units).values()) for row in rows
        )
        changed = [new for old, new in zip(rows, mended, strict=True) if new != old]
        transaction.delete("records", {"record_id": int}, [row[:1] for row in changed])
        transaction.insert("records", _RECORDS, changed)

    entries = [
        (table, json.dumps(_without_units(json.loads(content), units)), place)
        for table, content, place in transaction.lookup("journal", _JOURNAL, "table_name", ["records"])
    ]
    transaction.delete("journal", {"table_name": str}, [("records",)])
    transaction.insert("journal", _JOURNAL, entries)


_AFTER_THE_SCRIPT: dict[int, Callable[[Transaction], None]] = {2: _free_digests_of_units}


def migrate(transaction: Transaction, from_format: int, to_format: int) -> None:
    for step in range(from_format + 1, to_format + 1):
        transaction.run(script(transaction.dialect, step))
        if step in _AFTER_THE_SCRIPT:
            _AFTER_THE_SCRIPT[step](transaction)
    transaction.run(f"UPDATE translit_er_store SET format = {to_format:d}")
