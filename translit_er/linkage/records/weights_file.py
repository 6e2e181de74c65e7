"""Saves learned weights as JSON that a person can read and edit. See docs/internals/records.md."""

import json
import math
import os
from pathlib import Path
from typing import Any

import numpy as np

from translit_er.errors import InputError
from translit_er.files import StrPath, replacing
from translit_er.linkage.records.fields import Field
from translit_er.linkage.records.kinds import KINDS
from translit_er.linkage.records.name_field import NameField
from translit_er.linkage.records.weights import FieldWeights, Weights

_FORMAT, _VERSION = "translit_er weights", 1
SHARE, _SPREAD, _CEILING = "share_of_matches", "spread", "most_odds_alone"
USUAL_BITS = "usual_bits"
_LARGEST = 1e30


def _described(field: FieldWeights, kind: type[Field]) -> dict[str, object]:
    levels = {}
    for at, level in enumerate(kind.levels):
        usual = math.nan if field.usual_bits is None else round(field.usual_bits[at], 1)
        values = {
            USUAL_BITS: usual,
            SHARE: field.shares[at],
            _SPREAD: field.spreads[at],
            _CEILING: field.ceilings[at],
        }
        levels[level.label] = {key: float(value) for key, value in values.items() if math.isfinite(value)}
    return {"column": field.heading, "kind": field.kind, "levels": levels}


def described(weights: Weights) -> dict[str, Any]:
    name, *others = weights.fields
    return {
        "format": _FORMAT,
        "version": _VERSION,
        "prior_odds": weights.prior,
        "fields": [_described(name, NameField), *(_described(each, KINDS[each.kind]) for each in others)],
    }


def save_weights(weights: Weights, path: StrPath) -> None:
    with replacing(path) as file:
        file.write(json.dumps(described(weights), indent=2, ensure_ascii=False).encode() + b"\n")


def _positive(value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not 1 / _LARGEST < value < _LARGEST:
        raise ValueError(f"{value!r} is no positive number")
    return float(value)


def _field(found: Any, kind: type[Field]) -> FieldWeights:
    rows = [
        [
            _positive((own := found["levels"][level.label])[SHARE]),
            _positive(own[_SPREAD]),
            math.inf if math.isinf(level.ceiling) else _positive(own[_CEILING]),
            float(own.get(USUAL_BITS, math.nan)),
        ]
        for level in kind.levels
    ]
    return FieldWeights(str(found["column"]), kind.kind, *np.array(rows).T)


def from_description(content: Any) -> Weights:
    name, *others = content["fields"]
    fields = _field(name, NameField), *(_field(each, KINDS[each["kind"]]) for each in others)
    return Weights(_positive(content["prior_odds"]), fields)


def load_weights(path: StrPath) -> Weights:
    try:
        content = json.loads(Path(path).read_bytes())
        if not isinstance(content, dict) or content.get("format") != _FORMAT:
            raise ValueError("it is another kind of file")
        if content["version"] != _VERSION:
            raise ValueError("its format is newer than this release of translit_er")
        return from_description(content)
    except OSError as error:
        cause = error.strerror
    except KeyError as error:
        cause = f"it lacks, or has no use for, {error}"
    except (ValueError, TypeError, RecursionError) as error:
        cause = str(error)
    raise InputError(f"cannot read the weights in {os.fspath(path)}: {cause}")
