"""Digests of what each shipped model answers for some invented names.

A build records them, and a test computes them again. If they differ, the code no longer reads names as it
did when the model was learned.
"""

import hashlib
from itertools import combinations
from pathlib import Path

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

import translit_er as te
from translit_er.io.likelihood import load_trigrams
from translit_er.kernel import batch
from translit_er.kernel.model import Model
from translit_er.origins.file import load_classifier


def _listed(file: str) -> list[str]:
    lines = Path(__file__).with_name(file).read_text(encoding="utf-8").splitlines()
    return [line for line in lines if not line.startswith("#")]


NAMES = _listed("probe_names.txt")
_LEFT, _RIGHT = map(pa.array, zip(*combinations(NAMES + _listed("probe_variants.txt"), 2), strict=True))
# An alphabet, an abjad and a script without spaces.
_LANGUAGES = ["ru", "ar", "zh"]
_SPELLED = ["Tamara Velikanova", "William van der Brackel", "Abdul Rahim Tarmuzi", "Luo Qingwen"]


def _digest(values: object) -> str:
    return hashlib.sha256(repr(values).encode()).hexdigest()[:16]


def features(model: Model) -> NDArray[np.float32]:
    return batch.features(model, _LEFT, _RIGHT).values


def of_trigrams(path: Path) -> dict[str, str]:
    trigrams = load_trigrams(path)
    return {"costs": _digest([round(trigrams.cost(name), 2) for name in NAMES])}


def of_origins(path: Path, folding: Model) -> dict[str, str]:
    """Chances are rounded, since their last bits differ between processors."""
    chances, _ = load_classifier(path).classify(batch.fold(folding, pa.array(NAMES)).as_texts(), folding)
    return {"chances": _digest(chances.round(2).tolist())}


def of_names(path: Path) -> dict[str, str]:
    """The kernel gives the same bits everywhere, so nothing is rounded."""
    model, names = Model.load(path), pa.array(NAMES)
    return {
        "folding": _digest(batch.fold(model, names).as_texts().to_pylist()),
        "keys": _digest(batch.keys(model, names).values.tolist()),
        "features": _digest(features(model).tolist()),
        "scores": _digest(batch.sim(model, _LEFT, _RIGHT).values.tolist()),
        "sameness": _digest(batch.sameness_features(model, _LEFT, _RIGHT).values.tolist()),
        "weights": _digest(batch.weight(model, _LEFT, _RIGHT).values.tolist()),
        "distances": _digest(batch.distance(model, _LEFT, _RIGHT).values.tolist()),
    }


def of_spellings(path: Path) -> dict[str, str]:
    generator = te.Generator.load(path)
    return {
        code: _digest([te.transliterate(name, code, model=generator)[0].text for name in _SPELLED])
        for code in _LANGUAGES
    }
