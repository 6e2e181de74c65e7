"""Every processor's code gives the same bits. Where there is no AVX-512, its code runs emulated."""

import os
import platform
import runpy
import subprocess
from functools import cache
from itertools import pairwise, product
from pathlib import Path
from random import Random

import numpy as np
import pytest

from tests import needs
from translit_er.kernel import batch, layout
from translit_er.kernel.model import (
    Model,
    handle_of,
    model_bytes,
    model_from_bytes,
    shipped_model,
    with_sections,
)

from .random_models import NETWORKS, random_model, random_pair
from .support import NAMES, column, ffi, lib

CPUS = ["portable", "avx2", "avx512"]
ROOT = Path(__file__).parents[2]


def cpu_of(model: Model) -> str:
    return ffi.string(lib.ter_model_cpu(handle_of(model))).decode()


def limited(model: Model, cpu: str) -> Model:
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TRANSLIT_ER_CPU", cpu)
        return model_from_bytes(model_bytes(model))


@cache
def widest() -> str:
    if platform.machine() != "x86_64":
        return "portable"
    flags = set(Path("/proc/cpuinfo").read_text().split())
    return CPUS[({"avx2", "bmi1", "bmi2"} <= flags) + ({"avx512f", "avx512bw"} <= flags)]


def with_layers(*widths: int) -> Model:
    numbers, networks = np.random.default_rng(0), {}
    for key, inputs in NETWORKS.items():
        shapes = pairwise([inputs, *widths, 1])
        layers = [numbers.normal(0, a**-0.5, (a + 1, b)).astype(np.float32) for a, b in shapes]
        networks[key] = layout.combiner(layers)
    return with_sections(random_model(0).compiled, networks)


def invented_pairs() -> list[tuple[str, str]]:
    """Also glued and repeated, to fill every number of lanes and to exceed them."""
    random = Random(0)
    pairs = [random_pair(random) for _ in range(600)]
    return pairs + [
        tuple(name.replace(" ", "") * times for name in pair) for pair in pairs[:100] for times in (1, 2, 4)
    ]


def real_pairs() -> list[tuple[str, str]]:
    glued = [name.replace(" ", "") * times for name in NAMES for times in (1, 2)]
    return list(product([*NAMES, *glued, "𠮷田 Ada"], repeat=2))


CASES = {
    "shipped": (shipped_model, real_pairs),
    **{
        f"random {seed}": (lambda seed=seed: random_model(seed).compiled, invented_pairs) for seed in range(2)
    },
    "wide layers": (lambda: with_layers(128, 90, 33), invented_pairs),
    "odd layers": (lambda: with_layers(47, 17, 9), invented_pairs),
}


def results(model: Model, pairs: list[tuple[str, str]]) -> list[str]:
    # A memory that other code has filled would answer in this code's place.
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("translit_er.kernel.scratch._idle", [])
        columns = [column(side) for side in zip(*pairs, strict=True)]
        numbers = [
            each(model, *columns, threads=1).values for each in (batch.sim, batch.weight, batch.distance)
        ]
    return [
        " ".join(f"{bits:x}" for bits in row) for row in np.column_stack(numbers).view(np.uint64).tolist()
    ]


@pytest.mark.parametrize("cpu", CPUS)
def test_the_widest_code_within_the_limit_is_chosen(cpu):
    assert cpu_of(limited(random_model(0).compiled, cpu)) == min(cpu, widest(), key=CPUS.index)


@pytest.mark.parametrize("cpu", CPUS[1:])
@pytest.mark.parametrize(("model", "pairs"), CASES.values(), ids=CASES)
def test_vector_code_gives_the_bits_of_portable_code(cpu, model, pairs):
    if CPUS.index(cpu) > CPUS.index(widest()):
        pytest.skip(f"this processor has no {cpu}")
    assert results(limited(model(), cpu), pairs()) == results(limited(model(), "portable"), pairs())


@pytest.fixture(scope="module")
def emulated_scorer(tmp_path_factory):
    if widest() == "portable":
        pytest.skip("the emulation needs AVX2")
    if not Path("/usr/include/simde").is_dir():
        needs.missing("the emulation needs SIMDe, which is Debian's libsimde-dev")
    program, here = tmp_path_factory.mktemp("emulated") / "score", Path(__file__).parent
    recipe = runpy.run_path(str(ROOT / "csrc/recipe.py"))
    flags = [*recipe["FLAGS"], "-Og", "-Werror", "-Wno-psabi", f'-DTER_EMULATION="{here}/emulated_avx512.h"']
    compiler = [os.environ.get("CC", "cc"), *flags, here / "score_lines.c", *recipe["KERNEL"], "-o", program]
    subprocess.run(compiler, check=True, cwd=ROOT, env={"PATH": os.environ["PATH"]})
    return program


@pytest.mark.parametrize(("model", "pairs"), CASES.values(), ids=CASES)
def test_emulated_avx512_gives_the_bits_of_portable_code(emulated_scorer, tmp_path, model, pairs):
    model().save(path := tmp_path / "names.model")
    lines = "".join(f"{a}\n{b}\n" for a, b in pairs())
    printed = subprocess.check_output([emulated_scorer, path], input=lines, encoding="utf-8", env={})
    assert printed.splitlines() == ["avx512", *results(limited(model(), "portable"), pairs())]
