"""Declares the kernel to cffi, straight from its headers."""

import re
import runpy
from pathlib import Path

from cffi import FFI

RECIPE = runpy.run_path("csrc/recipe.py")


def declarations(header: str) -> str:
    """The header without the directives that cffi cannot read: all but integer constants."""
    text = Path(header).read_text(encoding="utf-8")
    return re.sub(r"^#(?!define \w+ \d+\s).*$", "", text, flags=re.MULTILINE)


builder = FFI()
builder.cdef("\n".join(declarations(header) for header in RECIPE["PYTHON_HEADERS"]))
builder.set_source(
    "translit_er.kernel._native",
    "\n".join(f'#include "{header}"' for header in RECIPE["PYTHON_HEADERS"]),
    sources=RECIPE["KERNEL"] + RECIPE["PYTHON"],
    include_dirs=["."],
    libraries=["m"],
    extra_compile_args=RECIPE["FLAGS"],
)
