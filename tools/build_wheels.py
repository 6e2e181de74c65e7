"""Builds a wheel for each platform from the project's sdist, and audits it. `make wheel` runs this on Linux.

The compiler is Zig's clang, which carries the headers of macOS and of old glibcs.
"""

import argparse
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile


@dataclass(frozen=True)
class Target:
    zig: str
    python: str
    duckdb: str
    compile_flags: str = ""
    link_flags: str = ""


GLIBC_MINOR = 17

# Otherwise clang turns a running maximum into branches, and the portable distance takes a quarter longer.
NO_BRANCHES = "-mllvm -x86-cmov-converter=false"

TARGETS = [
    Target(f"x86_64-linux-gnu.2.{GLIBC_MINOR}", "linux-x86_64", "linux_amd64", compile_flags=NO_BRANCHES),
    Target(f"aarch64-linux-gnu.2.{GLIBC_MINOR}", "linux-aarch64", "linux_arm64"),
    # The interpreter that loads the module supplies Python's symbols.
    Target("aarch64-macos.11.0", "macosx-11.0-arm64", "osx_arm64", link_flags="-undefined dynamic_lookup"),
]


def run(module: str, *arguments: str | Path, **variables: str) -> None:
    # auditwheel looks for patchelf on the path.
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    command = [sys.executable, "-m", module, *arguments]
    environment = os.environ | {"PATH": path} | variables
    done = subprocess.run(command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if done.returncode:
        sys.exit(f"{done.stdout.decode(errors='replace')}\nerror: {module} failed")


def copy_python_headers(folder: Path) -> Path:
    """This Python's headers serve every target: the stable ABI is the same on all of them."""
    headers = Path(sysconfig.get_path("include"))
    if not (headers / "Python.h").is_file():
        sys.exit(f"error: Python's headers are not in {headers}. They are Debian's python3-dev.")
    shutil.copytree(headers, folder)
    # Debian's pyconfig.h only points to one of the target's own, which is not on this machine.
    own = headers.parent / (sysconfig.get_config_var("MULTIARCH") or "") / headers.name / "pyconfig.h"
    if own.is_file():
        shutil.copyfile(own, folder / "pyconfig.h")
    return folder


def compile_wheel(sdist: Path, target: Target, folder: Path) -> Path:
    folder.mkdir()
    subprocess.run(["tar", "-xzf", sdist, "-C", folder], check=True)
    [source] = folder.iterdir()
    compiler = shlex.join([sys.executable, "-m", "ziglang", "cc", "-target", target.zig])
    variables = {
        "CC": f"{compiler} {target.compile_flags}",
        "CFLAGS": shlex.join(["-Werror", "-g0", f"-I{copy_python_headers(folder / 'include')}"]),
        # Stripping afterwards would cut off the extension's footer, and void a Mac's signature.
        "LDSHARED": f"{compiler} -shared -s {target.link_flags}",
        "CPPFLAGS": "",
        "LDFLAGS": "",
        "ARCHFLAGS": "",
        "_PYTHON_HOST_PLATFORM": target.python,
    }
    run("build", "--wheel", "--no-isolation", "--outdir", folder, source, **variables)
    [wheel] = folder.glob("*.whl")
    return wheel


def as_manylinux(wheel: Path, target: Target) -> Path:
    folder = wheel.parent / "repaired"
    # auditwheel takes no --plat for another processor. It names the oldest glibc that has our symbols.
    run("auditwheel", "repair", "--wheel-dir", folder, wheel)
    [wheel] = folder.iterdir()
    if min(map(int, re.findall(r"manylinux_2_(\d+)", wheel.name))) > GLIBC_MINOR:
        sys.exit(f"error: {wheel.name} needs a glibc later than 2.{GLIBC_MINOR}")
    # That may be older than the headers that we compiled against, which is more than we can promise.
    tag = target.python.replace("linux-", f"manylinux_2_{GLIBC_MINOR}_")
    run("wheel", "tags", "--remove", "--platform-tag", tag, wheel)
    [wheel] = folder.iterdir()
    return wheel


def audited(wheel: Path, target: Target) -> Path:
    if target.python.startswith("linux"):
        wheel = as_manylinux(wheel, target)
    run("abi3audit", "--strict", wheel)
    with ZipFile(wheel) as archive:
        footer = archive.read("translit_er/engines/duckdb/translit_er.duckdb_extension")[-512:]
    if target.duckdb.encode() not in footer.split(b"\0"):
        sys.exit(f"error: the DuckDB extension in {wheel.name} has no footer for {target.duckdb}")
    return wheel


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path, help="the project's folder")
    parser.add_argument("output", type=Path, help="the folder for the wheels")
    arguments = parser.parse_args()
    if sys.platform != "linux":
        sys.exit("error: these wheels are built on Linux. For this machine alone, run: pip wheel --no-deps .")
    arguments.output.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory() as work:
        run("build", "--sdist", "--no-isolation", "--outdir", work, arguments.source)
        [sdist] = Path(work).iterdir()
        for target in TARGETS:
            wheel = audited(compile_wheel(sdist, target, Path(work, target.python)), target)
            print(shutil.copy(wheel, arguments.output), flush=True)


if __name__ == "__main__":
    main()
