"""What a store keeps about its evidence: the columns, and the weights that it has learned."""

import json
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import pyarrow as pa

from translit_er.linkage.records.request import EvidenceColumn, Request
from translit_er.linkage.records.weights import Weights
from translit_er.linkage.records.weights_file import described, from_description
from translit_er.linkage.values import Side
from translit_er.store import records
from translit_er.store.excerpt import Excerpt
from translit_er.store.rows import Name, Record, Settings
from translit_er.store.values import values_of_rows

_GROWTH_TO_LEARN_AGAIN = 2


@dataclass
class StoredEvidence:
    """`kinds` has None for one that is guessed. `learned_from` counts rows, and is None for given weights."""

    kinds: dict[str, str | None]
    weights: Weights | None = None
    learned_from: int | None = None

    @staticmethod
    def of(settings: Settings) -> "StoredEvidence":
        found = json.loads(settings.evidence)
        weights = found.get("weights") and from_description(found["weights"])
        return StoredEvidence(found.get("columns", {}), weights, found.get("learned_from"))

    def keep_in(self, settings: Settings) -> None:
        weights = self.weights and described(self.weights)
        content = {"columns": self.kinds, "weights": weights, "learned_from": self.learned_from}
        settings.evidence = json.dumps(content, sort_keys=True)

    def take(self, asked: Request) -> list[str]:
        """Columns add up from run to run, since each feed may have its own. Returns the new ones."""
        new = [each.heading for each in asked.columns if each.heading not in self.kinds]
        kinds = self.kinds | {
            each.heading: each.kind or self.kinds.get(each.heading) for each in asked.columns
        }
        self.kinds = dict(sorted(kinds.items()))
        if not self.kinds:
            asked.check_needs_none()
        if asked.weights:
            self.weights, self.learned_from = asked.weights, None
        return new

    def weights_for(self, rows: int) -> Weights | None:
        """None if it is time to learn them."""
        is_outgrown = self.learned_from is not None and rows >= _GROWTH_TO_LEARN_AGAIN * self.learned_from
        return None if is_outgrown else self.weights


def add_stored_values(excerpt: Excerpt, headings: Sequence[str], side: Side) -> None:
    """Gives the stored names their rows' values in these columns. Persons stay as they are.

    Where a name's rows differ, the first keeps the name_id, and the others get new names of the same person.
    """
    columns = [each for each in excerpt.columns.load_all() if each.heading in headings]
    if not columns:
        return
    rows, side = excerpt.records.load_all(), replace(side, role="the store", hand="stored")
    table = pa.table(records.decoded([record.data for record in rows], columns))
    normalised = {
        each: EvidenceColumn([each], None).normalised({side: table})[side] for each in table.column_names
    }
    by_name: dict[int, dict[str, list[Record]]] = defaultdict(lambda: defaultdict(list))
    for record, cells in zip(rows, values_of_rows(normalised, len(rows)), strict=True):
        by_name[record.name_id][cells].append(record)

    for name in excerpt.names.load_all():
        former = json.loads(name.agree_values)
        for place, (cells, bearers) in enumerate(by_name[name.name_id].items()):
            own = _new_name_of(excerpt, name) if place else name
            own.agree_values = records.to_json(dict(sorted((json.loads(cells) | former).items())))
            own.record_count = len(bearers)
            for record in bearers:
                record.name_id = own.name_id


def _new_name_of(excerpt: Excerpt, name: Name) -> Name:
    new = excerpt.names.put(replace(name, name_id=excerpt.new_name_id()))
    excerpt.link(new.name_id, name.name_id, 1.0)
    excerpt.counts["names_added"] += 1
    return new
