"""Installs the extension. DuckDB's own INSTALL does the copying, as only it knows its folder."""

import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb

from translit_er.engines.duckdb import extension
from translit_er.errors import InputError
from translit_er.kernel.model import Model

_DONE = "installed for DuckDB "


def _run_in_shell(shell: str, script: str) -> str:
    command = [shell, "-unsigned", "-batch", "-bail", "-noheader", "-list", "-c", script]
    try:
        run = subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", errors="replace"
        )
    except OSError as error:
        raise InputError(f"cannot run the DuckDB shell {shell}: {error.strerror}") from error
    if run.returncode != 0 or _DONE not in run.stdout:
        cause = run.stderr.strip().partition("\n\n")[0] or "it does not answer like a DuckDB shell"
        raise InputError(f"{shell} did not install the extension: {cause}")
    return run.stdout


def _run_in_python(script: str) -> str:
    try:
        with duckdb.connect(config={"allow_unsigned_extensions": True}) as connection:
            return str(connection.execute(script).fetchall()[0][0])
    except duckdb.Error as error:
        raise InputError(f"DuckDB did not install the extension: {error}") from error


def install(model: Model, shell: str | None) -> str:
    """Installs for the shell's version of DuckDB, or else for Python's, and returns that version."""
    with TemporaryDirectory() as folder:
        file = Path(folder, extension.FILE.name)
        file.write_bytes(extension.packed(model))
        source = extension.literal(file)
        # Loading it first keeps a file that this DuckDB cannot use from replacing one that it can.
        script = f"LOAD {source}; FORCE INSTALL {source}; SELECT '{_DONE}' || version() AS done"
        output = _run_in_shell(shell, script) if shell else _run_in_python(script)
    # A start-up file may have printed something, or chosen a boxed layout.
    return output.rpartition(_DONE)[2].split()[0]
