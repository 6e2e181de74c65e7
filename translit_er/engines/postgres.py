"""Builds the PostgreSQL extension and installs it in a server's folders. Not public: use the command."""

import filecmp
import os
import re
import shlex
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from translit_er.errors import Error
from translit_er.kernel.model import ModelChoice, chosen_model
from translit_er.sources import CSRC, SQL

OLDEST_VERSION = 15
_MAKEFILE = "../csrc/bindings/postgres/Makefile"


@dataclass(frozen=True)
class Installation:
    """One installed PostgreSQL, as its pg_config describes it."""

    pg_config: Path
    version: int
    compiler: str
    pgxs: Path
    headers: Path
    libraries: Path
    extensions: Path


def find(pg_config: Path | None = None) -> Installation:
    """Asks the given pg_config, or the one on the PATH."""
    program = shutil.which(pg_config or "pg_config") or (pg_config and shutil.which(pg_config.absolute()))
    if not program:
        raise Error(
            f"{pg_config} is not a program. Give --pg-config the path of your server's pg_config."
            if pg_config
            else "pg_config is not on the PATH. Install PostgreSQL's server development files,"
            " or name it with --pg-config."
        )
    questions = ["--version", "--cc", "--pgxs", "--includedir-server", "--pkglibdir", "--sharedir"]
    asked = _run([program, *questions])
    answers = asked.stdout.splitlines()
    version = re.match(r"PostgreSQL (\d+)", asked.stdout)
    if asked.returncode or not version or len(answers) != len(questions):
        said = f": {asked.stderr.strip().splitlines()[0]}" if asked.stderr.strip() else ""
        raise Error(f"{program} does not answer as pg_config does{said}")
    pgxs, headers, libraries, shared = map(Path, answers[2:])
    return Installation(
        Path(program).absolute(), int(version[1]), answers[1], pgxs, headers, libraries, shared / "extension"
    )


def install(target: Installation, model: ModelChoice = None) -> bool:
    """Installs the extension with this model. Returns whether it took the place of a different one."""
    chosen = chosen_model(model)
    # The compiler that built the server need not be on this machine.
    compiler = os.environ.get("CC") or (target.compiler if _is_program(target.compiler) else "cc")
    _check_ready(target, compiler)
    with TemporaryDirectory(prefix="translit_er-") as folder:
        # A copy, because make cannot cope with a space in the package's path.
        root = Path(folder)
        _copy_sources(root)
        chosen.save(new := root / "names.model")
        old = target.extensions / "translit_er.model"
        replaces = old.exists() and not filecmp.cmp(old, new, shallow=False)
        (build := root / "build").mkdir()
        settings = [f"PG_CONFIG={target.pg_config}", f"CC={compiler}", "MODEL=../names.model"]
        made = _run(
            [
                "make",
                f"-j{os.cpu_count() or 1}",
                "-f",
                _MAKEFILE,
                *settings,
                "install",
            ],
            build,
        )
    if made.returncode:
        raise Error(f"the extension could not be built and installed: {_first_fault(made.stderr)}")
    return replaces


def _run(command: list[str], folder: Path | None = None) -> subprocess.CompletedProcess[str]:
    # An outer make's variables would override ours, and its messages are read in English.
    inherited = {name: value for name, value in os.environ.items() if name not in ("MAKEFLAGS", "MFLAGS")}
    return subprocess.run(
        command,
        cwd=folder,
        env=inherited | {"LC_ALL": "C"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
    )


def _is_program(command: str) -> bool:
    return bool(shutil.which(shlex.split(command)[0]))


def _check_ready(target: Installation, compiler: str) -> None:
    if target.version < OLDEST_VERSION:
        raise Error(f"the extension needs PostgreSQL {OLDEST_VERSION} or later, and this is {target.version}")
    if not (target.pgxs.is_file() and (target.headers / "postgres.h").is_file()):
        raise Error(
            f"the server development files of PostgreSQL {target.version} are missing. Install"
            f" postgresql-server-dev-{target.version} (Debian, Ubuntu)"
            f" or postgresql{target.version}-devel (RPM)."
        )
    if not shutil.which("make"):
        raise Error("make is not on the PATH. Install GNU make.")
    if not _is_program(compiler):
        raise Error(f"the C compiler {compiler} is not on the PATH. Install it, or name another with CC.")
    for folder in (target.libraries, target.extensions):
        if not folder.is_dir():
            raise Error(f"{folder} is missing. Install the PostgreSQL {target.version} server.")
        if not os.access(folder, os.W_OK):
            raise Error(f"no permission to write to {folder}. Run this command as its owner, or with sudo.")


def _copy_sources(root: Path) -> None:
    # Not copytree, which would keep the modes of a package that is installed read-only.
    for folder in (CSRC, SQL):
        for source in filter(Path.is_file, folder.rglob("*")):
            copy = root / source.relative_to(folder.parent)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, copy)


def _first_fault(messages: str) -> str:
    lines = messages.strip().splitlines() or ["make failed"]
    return next((line for line in lines if re.search(r"error:|cannot |\*\*\*", line)), lines[-1])
