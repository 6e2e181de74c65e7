"""Declares the kernel to cffi, straight from its headers."""

import re
import runpy
from pathlib import Path

from cffi import FFI

RECIPE = runpy.run_path("csrc/recipe.py")
POLICY = "csrc/decide/policy.h"


def declarations(header: str) -> str:
    """The header without the directives that cffi cannot read: all but integer constants."""
    text = Path(header).read_text(encoding="utf-8")
    return re.sub(r"^#(?!define \w+ \d+\s).*$", "", text, flags=re.MULTILINE)


def numbers(header: str) -> str:
    """The header's constants, each as a double."""
    names = re.findall(r"^#define (\w+) [\d.]+\s", Path(header).read_text(encoding="utf-8"), re.MULTILINE)
    return "".join(f"static const double {name};" for name in names)


builder = FFI()
builder.cdef(numbers(POLICY))
builder.cdef("\n".join(declarations(header) for header in RECIPE["PYTHON_HEADERS"]))
builder.cdef('extern "Python" bool ter_python_watcher(void *, int64_t, int64_t);')
builder.set_source(
    "translit_er.kernel._native",
    "\n".join(f'#include "{header}"' for header in [*RECIPE["PYTHON_HEADERS"], POLICY]),
    sources=RECIPE["KERNEL"] + RECIPE["PYTHON"],
    include_dirs=["."],
    libraries=["m"],
    extra_compile_args=RECIPE["FLAGS"],
    extra_link_args=["-pthread"],
)
