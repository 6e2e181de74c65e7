"""The record of its build that each shipped model carries. `python -m tools.records FILE` prints one."""

import gzip
import hashlib
import json
import platform
import re
import subprocess
import unicodedata
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeAlias

import click
from translit_er.kernel._native import lib

from tools.data import Sources
from translit_er.kernel import batch, container

Record: TypeAlias = dict[str, Any]

ROOT = Path(__file__).parent.parent
FEATURES = {"version": lib.TER_FEATURES_VERSION, "count": batch.FEATURE_COUNT}

_GZIP = b"\x1f\x8b"
_LINES_OF_TRIGRAMS = 3


def digests(paths: Iterable[Path], folder: Path) -> dict[str, str]:
    """SHA-256, by the path from the folder."""
    return {
        path.relative_to(folder).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest()
        for path in sorted(paths)
    }


def commit(outputs: Iterable[Path]) -> str:
    """With "-modified" if any file but the outputs differs from it, or "unknown" outside a clone."""

    def git(*arguments: str) -> str:
        return subprocess.run(
            ["git", *arguments], cwd=ROOT, capture_output=True, text=True, check=True
        ).stdout

    try:
        changes = git("status", "--porcelain", "--", ".", *(f":!{path}" for path in outputs))
        return git("rev-parse", "HEAD").strip() + ("-modified" if changes else "")
    except (FileNotFoundError, subprocess.CalledProcessError):
        return "unknown"


def setting(sources: Sources) -> Record:
    """All but the commit and the files that decides what a build gives."""
    scripts = sources.unicode / "Scripts.txt"
    heading = re.match(r"# Scripts-([\d.]+)\.txt", scripts.read_text("utf-8")) if scripts.exists() else None
    if not heading:
        raise click.ClickException(f"{sources.unicode} does not hold the Unicode Character Database")
    libraries = {name: version(name) for name in ("confusable-homoglyphs", "duckdb", "numpy", "pyarrow")}
    return {
        "seed": sources.seed,
        "features": FEATURES,
        "unicode": {"tables": heading[1], "python": unicodedata.unidata_version},
        "versions": {"python": platform.python_version(), **libraries},
    }


def with_record(file: bytes, record: Record) -> bytes:
    content = json.dumps(record).encode()
    if file.startswith(_GZIP):
        lines = gzip.decompress(file).split(b"\n")[:_LINES_OF_TRIGRAMS]
        return gzip.compress(b"\n".join([*lines, content]), mtime=0)
    return container.pack(
        container.unpack(file) | {container.BUILD_RECORD: content}, container.format_of(file)
    )


def record_of(file: bytes) -> Record:
    """Empty if the file has none."""
    if file.startswith(_GZIP):
        content = b"".join(gzip.decompress(file).split(b"\n")[_LINES_OF_TRIGRAMS:])
    else:
        content = container.unpack(file).get(container.BUILD_RECORD, b"")
    return dict(json.loads(content or "{}"))


@click.command(help="Prints what a shipped model was built from.")
@click.argument("model", type=click.Path(exists=True, dir_okay=False, path_type=Path))
def main(model: Path) -> None:
    if not (record := record_of(model.read_bytes())):
        raise click.ClickException(f"{model} has no record. Only `make models` writes one.")
    print(json.dumps(record, indent=2))


if __name__ == "__main__":
    main()
