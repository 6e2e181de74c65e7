"""The command sql."""

import os
import re
from fnmatch import fnmatchcase
from pathlib import Path

import click

import translit_er as te
from translit_er.cli import options
from translit_er.cli.display import progress_bar
from translit_er.cli.writing import table_output

_STRING = re.compile(r"""'(?:[^']|'')*'|"(?:[^"]|"")*\"""")
_WORD = re.compile(r"""[^\s'"(),;]+""")


def _files_named(query: str, output: Path | None) -> list[Path]:
    """Each word and string of the query, and the output if it fits a string as a pattern."""
    strings = [text[1:-1].replace(text[0] * 2, text[0]) for text in _STRING.findall(query)]
    paths = [Path.home() / text[2:] if text.startswith("~/") else Path(text) for text in strings]
    if output and output.is_file():
        patterns = (os.path.normpath(Path.cwd() / path).replace("**/", "*") for path in paths)
        if any(fnmatchcase(os.path.normpath(output.absolute()), pattern) for pattern in patterns):
            return [output]
    return [path for path in (*paths, *map(Path, _WORD.findall(query))) if os.access(path, os.F_OK)]


@click.command()
@click.argument("query")
@options.output
@click.option("--db", type=options.FILE, help="A DuckDB file.  [default: in memory]")
@options.model
def sql(query: str, output: Path | None, db: Path | None, model: Path | None) -> None:
    """Run QUERY in DuckDB, with the translit_ functions."""
    import duckdb
    import pyarrow as pa

    write = table_output(output, [db, model, *_files_named(query, output)])
    read_only = db is not None and db.exists() and not os.access(db, os.W_OK)
    try:
        query.encode()
        with te.duckdb.connect(db or ":memory:", read_only=read_only, model=model) as connection:
            with progress_bar("running"):
                result = connection.sql(query)
                rows = None if result is None else pa.table(result)
            if rows is not None:
                write(rows)
    except UnicodeEncodeError:
        raise te.InputError("the query is not valid UTF-8") from None
    except (duckdb.Error, pa.ArrowException) as error:
        # After a blank line, DuckDB repeats the query or adds a stack.
        raise te.InputError(str(error).partition("\n\n")[0]) from error
