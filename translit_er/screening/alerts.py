"""An alert, and the table of them."""

from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

import pyarrow as pa


class State(StrEnum):
    """What the reviewers' decisions say of an alert."""

    OPEN = "open"
    CLEARED = "cleared"
    CONFIRMED = "confirmed"
    REOPENED = "reopened"


class Alert(NamedTuple):
    """Its fields are the columns of the result, but for the last."""

    left_row: int
    left_id: str | None
    left_name: str
    right_list: str
    right_row: int
    right_id: str
    right_name: str
    score: float
    reasons: str
    fingerprint: str
    state: State


_TYPES = {"left_row": pa.int64(), "right_row": pa.int64(), "score": pa.float64()}
_SCHEMA = pa.schema([(heading, _TYPES.get(heading, pa.string())) for heading in Alert._fields[:-1]])
_NO_ALERTS = _SCHEMA.empty_table()


def table_of(alerts: Sequence[Alert]) -> pa.Table:
    """Without those that are cleared."""
    shown = [each[:-1] for each in alerts if each.state != State.CLEARED]
    return pa.table(list(zip(*shown, strict=True)), schema=_SCHEMA) if shown else _NO_ALERTS
