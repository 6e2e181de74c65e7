"""The command sql."""

import os
import re
from pathlib import Path

import click

import translit_er as te
from translit_er.cli import options
from translit_er.cli.display import table_output


@click.command()
@click.argument("query")
@options.output
@click.option("--db", type=options.FILE, help="A DuckDB file.  [default: in memory]")
@options.model
def sql(query: str, output: Path | None, db: Path | None, model: Path | None) -> None:
    """Run QUERY in DuckDB, with the translit_ functions."""
    import duckdb
    import pyarrow as pa

    named_files = [
        Path(text) for text in re.findall(r"""[^\s'"(),;]+""", query) if len(os.fsencode(text)) < 250
    ]
    write = table_output(output, [db, model, *named_files])
    read_only = db is not None and db.exists() and not os.access(db, os.W_OK)
    try:
        query.encode()
        with te.duckdb.connect(db or ":memory:", read_only=read_only, model=model) as connection:
            result = connection.sql(query)
            if result is not None:
                write(pa.table(result))
    except UnicodeEncodeError:
        raise te.InputError("the query is not valid UTF-8") from None
    except (duckdb.Error, pa.ArrowException) as error:
        # After a blank line, DuckDB repeats the query or adds a stack.
        raise te.InputError(str(error).partition("\n\n")[0]) from error
