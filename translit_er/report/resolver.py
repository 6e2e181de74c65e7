"""A resolver that keeps what a page needs."""

from dataclasses import replace

import numpy as np
import pyarrow as pa

from translit_er.linkage.matches import Found, Matches
from translit_er.linkage.resolver import Deduplication, Linking, Resolver
from translit_er.report import scores
from translit_er.report.findings import Findings
from translit_er.report.of_dedupe import findings_of_dedupe
from translit_er.report.of_link import findings_of_link


class ReportingResolver(Resolver):
    """It also keeps the scores under the threshold, and gives the same result."""

    _work: Deduplication | Linking
    _compared = Matches.none()

    def _matches_within(self, texts: pa.Array, parsed: pa.Array) -> Found:
        threshold = self._matcher.threshold
        self._compared = found = replace(self._matcher, threshold=scores.lowest_counted(threshold)).within(
            parsed
        )
        return Found.of([found.at_least(threshold)], [found.cut])

    def _observe(self, work: Deduplication | Linking) -> None:
        self._work = work

    def summary(self) -> dict[str, int | str]:
        if isinstance(work := self._work, Linking):
            return {
                "kind": "link",
                "left_rows": len(work.names[0]),
                "right_rows": len(work.names[1]),
                "rows_matched": len(np.unique(work.links.left)),
                "links": len(work.links.left),
            }
        return {
            "kind": "dedupe",
            "rows_read": len(work.table),
            "rows_without_name": work.table["score"].null_count,
            "persons": len(work.table["person_id"].unique()),
        }

    def findings(self) -> Findings:
        if isinstance(self._work, Linking):
            return findings_of_link(self._work, self._matcher.model, self._matcher.threshold)
        return findings_of_dedupe(self._work, self._matcher, self._compared)
