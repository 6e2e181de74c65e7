"""The content of a screening's page: its alerts, and the decisions that the run took."""

from typing import Any

import pyarrow as pa

from translit_er.columns.formulas import LIKE_A_FORMULA
from translit_er.screening.decisions import Decision, Decisions
from translit_er.screening.summary import description_of

MOST_ALERTS = 10_000


def content_of_screening(
    alerts: pa.Table, summary: dict[str, Any], decisions: Decisions, source: str | None
) -> dict[str, Any]:
    return {
        "source": source,
        "summary": summary,
        "lists": [
            {"description": description_of(each), "digests": list(each["sha256"].items())}
            for each in summary["lists"]
        ],
        "alerts": alerts.sort_by([("score", "descending")])[:MOST_ALERTS].to_pylist(),
        "decisionColumns": Decision._fields,
        "decisions": decisions.all,
        "likeAFormula": LIKE_A_FORMULA,
    }
