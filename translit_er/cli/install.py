"""The commands that install the database extensions."""

import shutil
from pathlib import Path

import click

from translit_er.cli import options
from translit_er.cli.display import say
from translit_er.cli.install_postgres import postgres
from translit_er.kernel.model import chosen_model


@click.command()
@options.model
@click.option("--shell", metavar="PATH", help="The DuckDB shell.  [default: duckdb, if it is on PATH]")
def duckdb(model: Path | None, shell: str | None) -> None:
    """Let the DuckDB shell LOAD translit_er, with no Python."""
    from translit_er.engines.duckdb import install

    shell = shell or shutil.which("duckdb")
    version = install.install(chosen_model(model), shell)
    if shell:
        say(f"Installed for DuckDB {version}. Start `{shell} -unsigned`, and run: LOAD translit_er;")
        say("For translit_dedupe and translit_link, also run: SET search_path = 'main,translit_jobs';")
    else:
        say(f"Installed for DuckDB {version}, as in Python. No shell is on PATH: name one with --shell.")


@click.group(commands=[duckdb, postgres])
def install() -> None:
    """Install the extension for a database."""
