"""Screens with OpenSanctions' logic-v2, on the eight best candidates by one of RapidFuzz's scorers.

Its arguments are CUSTOMERS LIST ALERTS SCORER. It runs in an environment of its own, since nomenklatura
needs an older DuckDB.
"""

import csv
import sys
from pathlib import Path
from typing import Any

import numpy as np
from anyascii import anyascii
from followthemoney import ValueEntity
from nomenklatura.matching import LogicV2
from rapidfuzz import fuzz, process, utils

CANDIDATES, THRESHOLD = 8, 0.7
_ROWS_AT_ONCE = 1000


def _read(path: str) -> list[dict[str, str]]:
    with Path(path).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _keys(rows: list[dict[str, str]]) -> list[str]:
    """Romanised and with sorted words, once for each name, so that the quick `ratio` takes any order."""
    return [" ".join(sorted(utils.default_process(anyascii(row["name"])).split())) for row in rows]


def _entity(key: str, row: dict[str, str]) -> Any:
    """Each name has its own id, because logic-v2 caches names by it."""
    born = [each.strip() for each in row["born"].split(";") if each.strip()]
    return ValueEntity.from_dict(
        {"id": key, "schema": "Person", "properties": {"name": [row["name"]], "birthDate": born}}
    )


def main(customers_path: str, list_path: str, alerts_path: str, scorer: str) -> None:
    customers, listed, config = _read(customers_path), _read(list_path), LogicV2.default_config()
    ours, theirs = _keys(customers), _keys(listed)
    entities = [_entity(f"listed-{at}", row) for at, row in enumerate(listed)]
    with Path(alerts_path).open("w", newline="") as file:
        (writer := csv.writer(file)).writerow(["left_row", "right_row"])
        for first in range(0, len(ours), _ROWS_AT_ONCE):
            scores = process.cdist(
                ours[first : first + _ROWS_AT_ONCE], theirs, scorer=getattr(fuzz, scorer), dtype=np.uint8
            )
            for left, rows in enumerate(
                np.argpartition(scores, -CANDIDATES)[:, -CANDIDATES:].tolist(), first
            ):
                query = _entity(f"customer-{left}", customers[left])
                writer.writerows(
                    (left, right)
                    for right in rows
                    if LogicV2.compare(query, entities[right], config).score >= THRESHOLD
                )


if __name__ == "__main__":
    main(*sys.argv[1:])
