"""translit-er install postgres"""

from pathlib import Path

import click

from translit_er.cli import options
from translit_er.cli.display import say


@click.command()
@click.option(
    "--pg-config", type=options.FILE, help="The pg_config of your server.  [default: the one on the PATH]"
)
@options.model
def postgres(pg_config: Path | None, model: Path | None) -> None:
    """Build the PostgreSQL extension and install it in the server's folders."""
    from translit_er.engines.postgres import find, install

    target = find(pg_config)
    replaced_model = install(target, model)
    say(f"Installed translit_er for PostgreSQL {target.version} in {target.extensions}.")
    say(
        "In each database that has an older version, run in a new connection:"
        " ALTER EXTENSION translit_er UPDATE;"
    )
    if replaced_model:
        say("The model has changed. In each database with the extension, run: SELECT translit_adopt_model();")
    else:
        say("In each database that needs it, run: CREATE EXTENSION translit_er;")
