"""The findings of a link. A left row with its matches takes the place of a person."""

from functools import cache

import numpy as np
import pyarrow as pa

from translit_er.kernel.model import Model
from translit_er.linkage.matches import Matches
from translit_er.linkage.resolver import Linking
from translit_er.report import scores
from translit_er.report.findings import Findings, Pair, Person, Reason, Variant, most_doubtful
from translit_er.report.ranking import ranked
from translit_er.store.batch import storable
from translit_er.store.values import values_of_rows


class _Rows:
    def __init__(self, work: Linking) -> None:
        self._work = work

    def variant(self, side: int, row: int, score: float | None) -> Variant:
        cells: dict[str, pa.Array] = {
            heading: list(by_side.values())[side][row : row + 1]
            for heading, by_side in self._work.values.items()
        }
        name = storable(self._work.names[side][row].as_py() or "")
        return Variant(name, values_of_rows(cells, 1)[0], 1, score, name_id=row)

    def person(self, row: int) -> Person:
        links = self._work.links
        own = links.take(np.arange(*np.searchsorted(links.left, [row, row + 1])))
        matches = [
            self.variant(1, *each) for each in zip(own.right.tolist(), own.scores.tolist(), strict=True)
        ]
        left = self.variant(0, row, None)
        return Person(row, left.name, [left, *matches], min(own.scores.tolist(), default=None))

    def pair(self, reason: Reason, left: int, right: int, score: float) -> Pair:
        person, is_linked = self.person(left), reason == Reason.WEAK_LINK
        variants = person.variants[0], self.variant(1, right, score)
        other = person if is_linked else Person(-1, variants[1].name, [variants[1]], None)
        fields = []
        if weighing := self._work.weighing:
            nodes = weighing.records.nodes.node_of_row
            fields = weighing.by_field(nodes[left], nodes[len(self._work.names[0]) + right])
        return Pair(variants, (person, other), score, reason, fields=fields)


def findings_of_link(work: Linking, model: Model, threshold: float) -> Findings:
    links, rows = work.links, _Rows(work)
    ids, sizes = np.unique(links.left, return_counts=True)
    more = work.again(scores.lowest_counted(threshold), int(sizes.max(initial=0)) + 1)
    found, linked = (each.left.astype(np.int64) << 32 | each.right for each in (more, links))
    others = more.take(~np.isin(found, linked))
    weakest = np.full(len(work.names[0]), np.inf)
    np.minimum.at(weakest, links.left, links.scores)
    is_near = np.isinf(weakest[others.left]) & (others.scores >= scores.lowest_near(threshold))
    doubts = {
        Reason.WEAK_LINK: links.take(links.scores < scores.lowest_strong(threshold)),
        Reason.FITS_TWO: others.take(others.scores >= threshold),
        Reason.NEAR_THRESHOLD: others.take(is_near),
    }
    pairs = [rows.pair(*each) for each in most_doubtful(doubts)]
    both = Matches.joined([links, others])
    return Findings(
        model,
        threshold,
        scores.histogram_of(both.scores, np.arange(len(both.scores)) < len(links.scores), threshold),
        pairs,
        {reason: len(found.scores) for reason, found in doubts.items()},
        ranked(ids, sizes + 1, weakest[ids], pairs),
        cache(rows.person),
        len(ids) + len(links.scores),
        work.weighing.weights if work.weighing else None,
    )
