"""Runs Python as a whole process, for its time and memory."""

import json
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

# A small parent starts the work, since a child inherits the peak.
_PROBE = """
import json, resource, subprocess, sys, time
start = time.perf_counter()
output = subprocess.run(sys.argv[1:], check=True, capture_output=True, text=True).stdout
seconds = time.perf_counter() - start
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(json.dumps([seconds, usage.ru_maxrss / 1024, output, usage.ru_utime + usage.ru_stime]))
"""


class Process(NamedTuple):
    seconds: float
    megabytes: float
    output: str
    processor_seconds: float


def python(*arguments: str | Path) -> Process:
    return Process(
        *json.loads(subprocess.check_output([sys.executable, "-c", _PROBE, sys.executable, *arguments]))
    )


def command(*arguments: str | Path) -> Process:
    return python("-m", "translit_er", *arguments)
