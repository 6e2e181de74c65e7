"""The option --report. The report's code is imported only where it is given."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from translit_er.cli import options

if TYPE_CHECKING:
    from translit_er.report.report import Report

report_option = click.option(
    "--report",
    type=options.FILE,
    metavar="FILE",
    help="An .html page with the scores, the persons and the doubtful pairs.",
)


def report_to(path: Path | None, source: Path | None, other_files: Sequence[Path | None]) -> Report | None:
    """Checks the destination now. It must be neither the `source` of the names nor one of the others."""
    if path is None:
        return None
    from translit_er.report.report import Report

    return Report(path, source, [each for each in other_files if each])
