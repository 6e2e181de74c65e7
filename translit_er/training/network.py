"""A small network whose outputs, added over the rows of an example, are its log-odds."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from translit_er.graph import Integers, places_in_runs

Floats: TypeAlias = NDArray[np.float32]

_BATCH = 512
_PEAK_RATE = 0.004
_DECAY = 0.02


@dataclass(frozen=True)
class Cases:
    """Labelled examples. Example i has the next `sizes[i]` rows.

    Where it is judged by another standard, its log-odds are `slopes[i]` times the sum, plus `offsets[i]`.
    """

    rows: NDArray[np.float16]
    sizes: Integers
    labels: NDArray[np.bool_]
    weights: NDArray[np.float64]
    slopes: NDArray[np.float64]
    offsets: NDArray[np.float64]


def random_layers(widths: Sequence[int], random: np.random.Generator) -> list[Floats]:
    """A layer is a row of biases above its weights."""
    return [
        np.vstack([np.zeros(outputs), random.normal(0, inputs**-0.5, (inputs, outputs))]).astype(np.float32)
        for inputs, outputs in pairwise(widths)
    ]


def _forward(layers: Sequence[Floats], rows: Floats) -> list[Floats]:
    values = [rows]
    for layer in layers:
        sums = values[-1] @ layer[1:] + layer[0]
        values.append(sums if layer is layers[-1] else np.maximum(sums, 0))
    return values


def _gradients(layers: Sequence[Floats], cases: Cases, chosen: Integers, starts: Integers) -> list[Floats]:
    """Of the weighted logistic loss."""
    sizes = cases.sizes[chosen]
    values = _forward(
        layers, cases.rows[np.repeat(starts[chosen], sizes) + places_in_runs(sizes)].astype(np.float32)
    )
    log_odds = np.add.reduceat(values[-1][:, 0], np.cumsum(sizes) - sizes)
    log_odds = cases.slopes[chosen] * log_odds + cases.offsets[chosen]
    errors = (0.5 + 0.5 * np.tanh(log_odds / 2) - cases.labels[chosen]) * cases.weights[chosen] / len(chosen)
    slopes, gradients = np.repeat(errors * cases.slopes[chosen], sizes)[:, None].astype(np.float32), []
    for layer, inputs in zip(layers[::-1], values[-2::-1], strict=True):
        gradients.append(np.vstack([slopes.sum(axis=0), inputs.T @ slopes]))
        if layer is not layers[0]:
            slopes = slopes @ layer[1:].T * (inputs > 0)
    return gradients[::-1]


def fit(layers: Sequence[Floats], cases: Cases, steps: int, random: np.random.Generator) -> None:
    """Trains the layers in place, by Adam with weight decay."""
    starts = np.cumsum(cases.sizes) - cases.sizes
    means, squares = ([np.zeros_like(layer) for layer in layers] for _ in range(2))
    for step in range(steps):
        rate = _PEAK_RATE * min((step + 1) / 500, 1 - step / steps)
        gradients = _gradients(layers, cases, random.integers(len(starts), size=_BATCH), starts)
        for layer, gradient, mean, square in zip(layers, gradients, means, squares, strict=True):
            mean += 0.1 * (gradient - mean)
            square += 0.005 * (gradient * gradient + 1e-16 - square)
            layer -= rate * (mean / np.sqrt(square) + _DECAY * layer)
            # Subnormal numbers would slow the training and the kernel many times over.
            for values in (layer, mean):
                values[np.abs(values) < 1e-12] = 0
