"""Options that mean the same in every command."""

from pathlib import Path

import click

from translit_er.kernel.scalar import DEFAULT_THRESHOLD

# The readers and writers word their own errors.
FILE = click.Path(path_type=Path, readable=False)

name = click.option(
    "--name", default="name", show_default=True, metavar="COLUMN", help="The column of names."
)
model = click.option("--model", type=FILE, help="A model of your own, from `train`.")
threads = click.option("--threads", type=int, help="How many threads to use.  [default: all cores]")
threshold = click.option(
    "--threshold", default=DEFAULT_THRESHOLD, show_default=True, help="The lowest score that is a match."
)
must_agree = click.option(
    "--must-agree",
    multiple=True,
    metavar="COLUMN",
    help="Keep two rows apart where both have a value in this column and the values differ. Repeatable.",
)
output = click.option(
    "-o", "--output", type=FILE, help="A .csv, .tsv or .parquet file.  [default: CSV on standard output]"
)
person = click.option(
    "--person", metavar="COLUMN", help="The column of person ids.  [default: person, person_id or id]"
)
pair = click.option(
    "--pair",
    nargs=2,
    metavar="COLUMN COLUMN",
    help="Two columns of names.  [default: the first two, without person ids]",
)
