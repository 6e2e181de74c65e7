"""The classifier's file. See docs/reference/model-format.md."""

import json
import zlib
from dataclasses import asdict
from functools import cache
from pathlib import Path

import numpy as np

from translit_er.errors import ModelError
from translit_er.files import replacing
from translit_er.kernel import container
from translit_er.kernel.model import SHIPPED_MODEL
from translit_er.origins.classifier import Classifier, Cluster
from translit_er.origins.grams import GramWeights

SHIPPED_ORIGINS = SHIPPED_MODEL.with_name("origins.model")

_FORMAT = container.Format(b"TRORIGIN", 1)
_GRAMS = b"GRAM"
_WEIGHTS = b"WGHT"


def save_classifier(classifier: Classifier, path: Path) -> None:
    scripts = sorted(classifier.scripts)
    clusters = [asdict(cluster) for cluster in classifier.clusters]
    about = {"clusters": clusters, "scripts": scripts, "temperature": classifier.temperature}
    sections = {container.ABOUT: json.dumps(about).encode()}
    for number, script in enumerate(scripts):
        table = classifier.scripts[script]
        sections[_GRAMS, number] = zlib.compress("\n".join(table.grams).encode())
        sections[_WEIGHTS, number] = zlib.compress(table.weights.T.tobytes())
    with replacing(path) as file:
        file.write(container.pack(sections, _FORMAT))


def _from_sections(sections: container.Sections) -> Classifier:
    about = json.loads(sections[container.ABOUT])
    clusters = [Cluster(**cluster) for cluster in about["clusters"]]
    scripts = {}
    for number, script in enumerate(about["scripts"]):
        grams = zlib.decompress(sections[_GRAMS, number]).decode().split("\n")
        weights = np.frombuffer(zlib.decompress(sections[_WEIGHTS, number]), np.int8)
        scripts[script] = GramWeights(grams, weights.reshape(len(clusters), len(grams)).T)
    return Classifier(clusters, scripts, float(about["temperature"]))


def load_classifier(path: Path) -> Classifier:
    failure = f"cannot load the origin model {path}"
    try:
        file = path.read_bytes()
    except OSError as error:
        raise ModelError(f"{failure}: {error.strerror or error}") from error
    if fault := container.fault_of(file, _FORMAT):
        raise ModelError(f"{failure}: {fault}")
    try:
        return _from_sections(container.unpack(file))
    except (KeyError, TypeError, ValueError, zlib.error) as error:
        raise ModelError(f"{failure}: its sections do not fit together") from error


@cache
def shipped_classifier() -> Classifier:
    return load_classifier(SHIPPED_ORIGINS)
