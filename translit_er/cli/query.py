"""The command sql."""

import os
import re
from fnmatch import fnmatchcase
from pathlib import Path

import click

import translit_er as te
from translit_er.cli import options
from translit_er.cli.display import progress_bar
from translit_er.cli.outputs import table_output

_STRING = re.compile(r"""'(?:[^']|'')*'|"(?:[^"]|"")*\"""")
# Elsewhere, a string such as '/' or '.' is no folder.
_SOURCE = re.compile(
    r"""(?i)(?:\b(?:from|join)(?!\s*'[./]*')|(?:read_\w+|_scan)\s*\(\s*\[?)\s*['"]([^'"]+)"""
)
_WORD = re.compile(r"""[^\s'"(),;]+""")


def _path(text: str) -> Path:
    return Path.home() / text[2:] if text.startswith("~/") else Path(text)


def _files_named(query: str, output: Path | None) -> list[Path]:
    """Each word and string of the query that is a path, and the output if it fits a string as a pattern."""
    strings = [text[1:-1].replace(text[0] * 2, text[0]) for text in _STRING.findall(query)]
    paths = list(map(_path, strings))
    if output and output.is_file():
        patterns = (os.path.normpath(Path.cwd() / path).replace("**/", "*") for path in paths)
        if any(fnmatchcase(os.path.normpath(output.absolute()), pattern) for pattern in patterns):
            return [output]
    named = [path for path in (*paths, *map(Path, _WORD.findall(query))) if os.access(path, os.F_OK)]
    sources = list(map(_path, _SOURCE.findall(query)))
    return [path for path in named if path in sources or not path.is_dir()]


@click.command()
@click.argument("query")
@options.output
@click.option("--db", type=options.FILE, help="A DuckDB file.  [default: in memory]")
@options.model
def sql(query: str, output: Path | None, db: Path | None, model: Path | None) -> None:
    """Run QUERY in DuckDB, with the translit_ functions."""
    import duckdb
    import pyarrow as pa

    from translit_er.columns.query_rows import query_rows

    write = table_output(output, [db, model, *_files_named(query, output)])
    read_only = db is not None and db.exists() and not os.access(db, os.W_OK)
    try:
        query.encode()
        with te.duckdb.connect(db or ":memory:", read_only=read_only, model=model) as connection:
            with progress_bar("running"):
                rows = query_rows(connection, query)
            if rows is not None:
                write(rows)
    except UnicodeEncodeError:
        raise te.InputError("the query is not valid UTF-8") from None
    except (duckdb.Error, pa.ArrowException) as error:
        # After a blank line, DuckDB repeats the query or adds a stack.
        raise te.InputError(str(error).partition("\n\n")[0]) from error
