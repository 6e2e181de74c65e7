"""Turns findings into the JSON that the page's scripts read, as much of them as fits."""

import json
import math
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict
from typing import Any

import pyarrow as pa

from translit_er.columns.formulas import without_formulas
from translit_er.compare.explanation import WordPair, is_right_to_left, legible_steps
from translit_er.compare.functions import explain
from translit_er.kernel import batch
from translit_er.kernel.model import Model, about
from translit_er.kernel.scalar import MAX_CHARACTERS
from translit_er.linkage.records.weights import Weights
from translit_er.linkage.records.weights_file import SHARE, USUAL_BITS, described
from translit_er.report import scores
from translit_er.report.findings import Findings, Pair, Person, Reason, Variant
from translit_er.store.records import to_json
from translit_er.store.values import NO_VALUES

BYTES_OF_PERSONS = 4_000_000
_BYTES_PER_REASON = 800_000
_VARIANTS_PER_PERSON = 100
_OTHER_NAMES = 4

_VERDICT_COLUMNS = [
    *("verdict", "left_name", "right_name", "score", "reason"),
    *("left_values", "right_values", "left_id", "right_id"),
]


def _fitting(items: Iterable[Any], room: int) -> Iterator[Any]:
    for item in items:
        room -= len(to_json(item).encode()) + 1
        if room < 0:
            return
        yield item


def _composed(text: str) -> str:
    return unicodedata.normalize("NFC", text)


def _rounded(score: float | None) -> float | None:
    """Down, so that a score under the threshold never shows as the threshold."""
    return None if score is None else int(score * 1000 + 1e-9) / 1000


def _values(variant: Variant) -> str:
    return ", ".join(f"{heading} {text}" for heading, text in json.loads(variant.values).items() if text)


def _person(person: Person, script_of: Callable[[str], str]) -> list[Any]:
    """A list, since keys would take most of the room. The new and the weakest variants go first."""
    kept = sorted(person.variants, key=lambda each: (not each.is_new, each.score or 1))[:_VARIANTS_PER_PERSON]
    kept.sort(key=lambda each: each.name != person.name)
    variants = [
        [
            _composed(each.name),
            _rounded(each.score),
            each.rows,
            _values(each),
            int(each.is_new),
            script_of(each.name),
            each.runs,
        ]
        for each in kept
    ]
    name = None if kept[0].name == person.name else _composed(person.name)
    return [person.person_id, name, len(person.variants), _rounded(person.weakest_link), variants]


def _side(variant: Variant, person: Person, pair: Pair) -> dict[str, Any]:
    others = [each for each in person.variants if each not in pair.variants]
    # Values are what tells namesakes apart.
    others.sort(key=lambda each: (each.values == NO_VALUES, each.name != person.name, -each.rows))
    return {
        "name": _composed(variant.name),
        "values": _values(variant),
        "isNew": variant.is_new,
        "person": person.person_id,
        "id": variant.name_id,
        "others": [[_composed(each.name), _values(each)] for each in others[:_OTHER_NAMES]],
        "moreOthers": max(0, len(others) - _OTHER_NAMES),
    }


def _words(pair: WordPair) -> dict[str, Any]:
    """The page draws no edges of words."""
    steps = [[step.a.strip(), step.b.strip(), round(step.cost, 1)] for step in legible_steps(pair.alignment)]
    return {
        "words": [_composed(pair.a), _composed(pair.b)],
        "isRightToLeft": [is_right_to_left(pair.a), is_right_to_left(pair.b)],
        "points": round(pair.points, 1),
        "notes": pair.notes,
        "steps": [step for step in steps if step[0] or step[1]],
    }


def _verdict_cells(pair: Pair, with_ids: bool) -> list[str]:
    """The pair's row in the saved file, after the verdict."""
    a, b = pair.variants
    ids = [str(each.name_id) if with_ids else "" for each in pair.variants]
    cells = [a.name, b.name, f"{pair.score:.6f}", pair.reason.value, a.values, b.values, *ids]
    return list(without_formulas(pa.table({"cell": cells}))["cell"].to_pylist())


def _fields(pair: Pair) -> list[dict[str, Any]]:
    """The name comes first."""
    rows = [json.loads(each.values) for each in pair.variants]
    names = [_composed(each.name) for each in pair.variants]
    return [
        {
            "column": heading,
            "values": [row.get(heading) for row in rows] if place else names,
            "level": level,
            "bits": round(bits, 2),
        }
        for place, (heading, level, bits) in enumerate(pair.fields)
    ]


def _weights(weights: Weights) -> dict[str, Any]:
    fields = described(weights)["fields"]
    for field in fields:
        field["levels"] = [
            [label, round(level[SHARE], 4), level.get(USUAL_BITS)] for label, level in field["levels"].items()
        ]
    return {"priorBits": round(math.log2(weights.prior), 2), "fields": fields}


def _pair(pair: Pair, model: Model, with_ids: bool) -> dict[str, Any]:
    # Evidence can join a row whose name is too long.
    a, b = (each.name for each in pair.variants)
    explanation = explain(a[:MAX_CHARACTERS], b[:MAX_CHARACTERS], model=model)
    veto = explanation.veto and f"veto: {explanation.veto}"
    unpaired = explanation.unpaired_a, explanation.unpaired_b
    return {
        "reason": pair.reason,
        "score": _rounded(pair.score),
        "isFromEarlierRun": pair.is_from_earlier_run,
        "sides": [_side(*each, pair) for each in zip(pair.variants, pair.persons, strict=True)],
        "paired": list(map(_words, explanation.pairs)),
        "unpaired": [[[_composed(each.word), round(each.points, 1)] for each in words] for words in unpaired],
        "notes": list(dict.fromkeys(filter(None, [*explanation.notes, veto]))),
        "fields": _fields(pair),
        "cells": _verdict_cells(pair, with_ids),
    }


def content_of(findings: Findings, source: str | None, summary: dict[str, Any]) -> dict[str, Any]:
    """A run that is not in a store has no name_ids that `decide` could use."""
    with_ids = summary["kind"] == "ingest" and not summary["dry_run"]
    pairs: list[dict[str, Any]] = []
    for reason in Reason:
        drawn = (_pair(each, findings.model, with_ids) for each in findings.pairs if each.reason == reason)
        pairs += _fitting(drawn, _BYTES_PER_REASON)
    script_names = about(findings.model, "script_names")

    def script_of(name: str) -> str:
        number = int(batch.script(findings.model, pa.array([name[:MAX_CHARACTERS]]), threads=1).values[0])
        return script_names[number] if number else ""

    persons = (_person(findings.person(each), script_of) for each in findings.ranked_ids.tolist())
    return {
        "source": source,
        "summary": summary,
        "threshold": findings.threshold,
        "lowestStrong": scores.lowest_strong(findings.threshold),
        "weights": findings.weights and _weights(findings.weights),
        "histogram": asdict(findings.histogram),
        "pairCounts": {reason: count for reason in Reason if (count := findings.pair_counts.get(reason))},
        "pairs": pairs,
        "verdictColumns": _VERDICT_COLUMNS,
        "personCount": len(findings.ranked_ids),
        "nameCount": findings.name_count,
        "persons": list(_fitting(persons, BYTES_OF_PERSONS)),
    }
