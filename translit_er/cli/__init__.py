"""The command line: arguments and display only."""

import gc
import os
import signal
import sys
import warnings
from typing import NoReturn

import click

from translit_er.cli import generation, install, learning, matching, mining, origin, query, screening, store
from translit_er.cli.display import say
from translit_er.errors import Error, InputWarning, StoreBusyError, StoreError

_FAILED = 1
_STORE_FAILED = 3
_STORE_BUSY = 4
_INTERRUPTED = 130
_PIPE_CLOSED = 141
_TERMINATED = 143
_OBJECTS_BETWEEN_COLLECTIONS = 200_000


@click.group(
    commands=[
        matching.sim,
        matching.link,
        matching.dedupe,
        screening.screen,
        *store.COMMANDS,
        origin.origin,
        *generation.COMMANDS,
        learning.train,
        learning.evaluate,
        mining.mine,
        query.sql,
        install.install,
    ],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(package_name="translit_er")
def cli() -> None:
    """Match and deduplicate person names across scripts."""


class _WithoutPandas:
    """pyarrow and DuckDB import pandas wherever it is installed, which takes longer than a small run."""

    def find_spec(self, name: str, path: object, target: object = None) -> None:
        if name == "pandas":
            raise ModuleNotFoundError("the command line does without pandas", name=name)


def _fail(message: str, status: int = _FAILED) -> NoReturn:
    say(f"error: {message}")
    sys.exit(status)


def main() -> None:
    """Runs a command. Whatever a user can get wrong ends in one line on standard error."""
    # A run makes many rows and hardly a cycle.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    sys.meta_path.insert(0, _WithoutPandas())
    warnings.simplefilter("always", InputWarning)
    warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
    # A scheduler's time-out must leave no half-written file behind.
    signal.signal(signal.SIGTERM, lambda *_: _fail("terminated", _TERMINATED))
    if sys.stdout is None:
        _fail("standard output is closed")
    try:
        with cli.make_context("translit-er", sys.argv[1:]) as context:
            cli.invoke(context)
        sys.stdout.flush()
    except click.exceptions.Exit as stop:
        sys.exit(stop.exit_code)
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        sys.exit(error.exit_code)
    except click.ClickException as error:
        _fail(error.format_message(), error.exit_code)
    except StoreError as error:
        _fail(str(error), _STORE_BUSY if isinstance(error, StoreBusyError) else _STORE_FAILED)
    except Error as error:
        _fail(str(error))
    except MemoryError:
        _fail("out of memory")
    except KeyboardInterrupt:
        _fail("interrupted", _INTERRUPTED)
    except OSError as error:
        # Python would try to flush the rest on exit, and complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            sys.exit(_PIPE_CLOSED)
        _fail(f"{error.filename or 'the output'}: {error.strerror or error}")
