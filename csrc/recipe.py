"""What each library is built from, as sources.mk lists it. Paths are from the project's root.

For shell scripts, `python csrc/recipe.py FLAGS KERNEL` prints the lists of those names.
"""

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LIST = "csrc/sources.mk"

_SETTINGS = dict(re.findall(r"^(\w+) = (.*)$", (ROOT / LIST).read_text(encoding="utf-8"), re.MULTILINE))


def _matching(pattern: str) -> list[str]:
    return sorted(path.relative_to(ROOT).as_posix() for path in ROOT.glob(pattern))


def _listed(name: str) -> list[str]:
    files = []
    for pattern in _SETTINGS[name].split():
        if not (found := _matching(f"csrc/{pattern}")):
            raise FileNotFoundError(f"{LIST} lists {pattern}, and there is no such file")
        files += found
    return files


KERNEL = _listed("KERNEL_SOURCES")
PYTHON = _listed("PYTHON_SOURCES")
DUCKDB = _listed("DUCKDB_SOURCES")
POSTGRES = _listed("POSTGRES_SOURCES")
PYTHON_HEADERS = _listed("PYTHON_HEADERS")
HEADERS = _matching("csrc/**/*.h")

FLAGS = ["-std=c11", *_SETTINGS["COMMON_FLAGS"].split(), "-fvisibility=hidden", "-Icsrc"]

if __name__ == "__main__":
    print(*(word for name in sys.argv[1:] for word in globals()[name]))
