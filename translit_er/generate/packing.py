"""A language as bytes: JSON, and the arrays that it refers to. See docs/reference/model-format.md."""

import json
import lzma
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from translit_er.generate.language import (
    FIRST_UNIT,
    KnownWord,
    Language,
    Network,
    OriginModel,
    Run,
    Sides,
    Style,
    Transition,
    Unspaced,
    Windows,
)
from translit_er.kernel.generation import HIDDEN, LONGEST_WINDOW, input_rows

_FILTERS = [{"id": lzma.FILTER_LZMA2, "preset": 6, "lc": 4, "pb": 0}]


class _Packer:
    def __init__(self) -> None:
        self.arrays = bytearray()

    def array(self, values: NDArray[Any]) -> list[int]:
        """Numbers from 0, as their lowest bytes, then their second bytes, and so on."""
        start, planes = len(self.arrays), max((int(values.max(initial=0)).bit_length() + 7) // 8, 1)
        self.arrays += values.astype("<u4").reshape(-1, 1).view(np.uint8)[:, :planes].T.tobytes()
        return [start, values.size, planes]

    def windows(self, windows: Windows | None) -> dict[str, Any] | None:
        """The rows are sorted, so each leaves out what it shares with the one before."""
        if windows is None:
            return None
        rows = windows.rows
        shared = np.append(0, (rows[1:] != rows[:-1]).argmax(axis=1))
        rest = rows[np.arange(rows.shape[1]) >= shared[:, None]]
        symbols, places, uses = np.unique(rest, return_inverse=True, return_counts=True)
        by_use = np.argsort(-uses, kind="stable")
        arrays = {"symbols": symbols[by_use], "shared": shared, "rest": np.argsort(by_use)[places]}
        packed = {key: self.array(values) for key, values in (arrays | {"counts": windows.counts}).items()}
        return {"order": rows.shape[1], **packed}

    def network(self, network: Network | None) -> dict[str, Any] | None:
        if network is None:
            return None
        weights = {key: self.array(getattr(network, key).view(np.uint8)) for key in ("inputs", "outputs")}
        return vars(network) | weights

    def origin(self, origin: OriginModel) -> dict[str, Any]:
        return vars(origin) | {
            "joint": self.windows(origin.joint),
            "letters": list(map(self.windows, origin.letters)),
            "phrases": sorted(origin.phrases.items()),
        }


def pack_language(language: Language) -> bytes:
    packer = _Packer()
    fields = vars(language) | {
        "runs": sorted(language.runs.items()),
        "joint": packer.windows(language.joint),
        "letters": list(map(packer.windows, language.letters)),
        "networks": list(map(packer.network, language.networks)),
        "origins": {name: packer.origin(origin) for name, origin in sorted(language.origins.items())},
        "styles": list(map(vars, language.styles)),
    }
    text = json.dumps(fields, ensure_ascii=False, sort_keys=True, separators=(",", ":"))
    return lzma.compress(text.encode() + b"\n" + packer.arrays, filters=_FILTERS)


def _require(is_sound: object) -> None:
    if not is_sound:
        raise ValueError("the parts do not fit together")


class _Unpacker:
    """Checks whatever the kernel will use as a size or an index."""

    def __init__(self, arrays: bytes, units: int) -> None:
        self._arrays, self._units = arrays, units

    def array(self, place: list[int]) -> NDArray[np.uint32]:
        start, size, planes = place
        stored = np.frombuffer(self._arrays, np.uint8, size * planes, start).reshape(planes, size)
        values = np.zeros((size, 4), np.uint8)
        values[:, :planes] = stored.T
        return values.view("<u4").ravel()

    def run(self, units: Iterable[int]) -> Run:
        run = tuple(units)
        _require(run and min(run) >= 0 and max(run) < self._units)
        return run

    def windows(self, packed: dict[str, Any]) -> Windows:
        order, shared, counts = packed["order"], self.array(packed["shared"]), self.array(packed["counts"])
        _require(0 < order <= LONGEST_WINDOW and len(shared) == len(counts))
        is_stored = np.arange(order) >= shared[:, None]
        rows = np.zeros(is_stored.shape, np.uint32)
        rows[is_stored] = self.array(packed["symbols"])[self.array(packed["rest"])]
        for column, stored in zip(rows.T, is_stored.T, strict=True):
            column[:] = column[stored][np.cumsum(stored) - 1]
        return Windows(rows, counts)

    def joint(self, packed: dict[str, Any]) -> Windows:
        windows = self.windows(packed)
        _require(windows.rows.max() < FIRST_UNIT + self._units)
        return windows

    def network(self, packed: dict[str, Any]) -> Network:
        inputs, outputs = (
            self.array(packed[key]).astype(np.uint8).view(np.int8).reshape(-1, HIDDEN)
            for key in ("inputs", "outputs")
        )
        (source, target), origins, runs = packed["alphabets"], packed["origins"], packed["runs"]
        _require(origins and len(inputs) == input_rows((source, target), len(origins)))
        _require(len(outputs) == len(runs) + 1)
        return Network((source, target), list(map(self.run, runs)), origins, inputs, outputs, packed["scale"])

    def origin(self, packed: dict[str, Any]) -> OriginModel:
        transitions = (
            tuple(Transition(self.run(run), target, odds) for run, target, odds in side)
            for side in packed["transitions"]
        )
        return OriginModel(
            packed["joint"] and self.joint(packed["joint"]),
            Sides(*(each and self.windows(each) for each in packed["letters"])),
            {self.run(run): probability for run, probability in packed["phrases"]},
            Sides(*transitions),
        )


def unpack_language(content: bytes) -> Language:
    """Raises ValueError if the bytes are not those of a language."""
    try:
        text, _, arrays = lzma.decompress(content).partition(b"\n")
        fields = json.loads(text)
        unpacker = _Unpacker(arrays, len(fields["units"]))
        _require(len(fields["units"]) == len(fields["unit_counts"]))
        return Language(
            [Sides(*unit) for unit in fields["units"]],
            fields["unit_counts"],
            {unpacker.run(run): count for run, count in fields["runs"]},
            unpacker.joint(fields["joint"]),
            Sides(*map(unpacker.windows, fields["letters"])),
            Sides(*(each and unpacker.network(each) for each in fields["networks"])),
            {name: unpacker.origin(origin) for name, origin in fields["origins"].items()},
            [KnownWord(*word) for word in fields["known_words"]],
            Sides(*(Style(**style) for style in fields["styles"])),
            {origin: Unspaced(*habit) for origin, habit in fields["unspaced"].items()},
        )
    except (lzma.LZMAError, LookupError, TypeError, AttributeError) as error:
        raise ValueError(str(error)) from error
