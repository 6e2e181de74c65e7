"""What the three networks share: the scale of their inputs, and the way from those to a number."""

from collections.abc import Sequence

import numpy as np

Features = dict[str, float]


def scaled(value: float, cap: float) -> float:
    return 2 * min(value, cap) / cap


def in_order(names: Sequence[str], features: Features) -> Features:
    """One that is not given is 0."""
    assert features.keys() <= set(names)
    return {name: float(features.get(name, 0)) for name in names}


def output(layers: list[np.ndarray], features: Features) -> float:
    values = np.array(list(features.values()))
    for layer in layers[:-1]:
        values = np.maximum(layer[0] + values @ layer[1:], 0)
    return (layers[-1][0] + values @ layers[-1][1:]).item()
