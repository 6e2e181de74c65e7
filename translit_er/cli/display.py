"""What goes to the terminal. Results go to standard output; progress and summaries go to standard error."""

from __future__ import annotations

import io
import re
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, NoReturn

if TYPE_CHECKING:
    from tqdm import tqdm

# With the marks that override the direction of what follows, and could make one name look like another.
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")

# A database URL in the wrong place on a command line comes back in a message, and as a path with one slash.
_PASSWORD = re.compile(r"(\w:/+[^\s:/]*:).*(?=@)|(password\s*=\s*)(?:'[^']*'|[^\s&]+)", re.IGNORECASE)

_SECONDS_A_TICK = 0.5
_ELAPSED_ONLY = "{desc}: {elapsed}"
_bars: list[tqdm[NoReturn]] = []


def harmless(text: str) -> str:
    return _CONTROL_CHARACTERS.sub(lambda found: ascii(found[0])[1:-1], text)


def say(message: str) -> None:
    """One line on standard error."""
    line = _PASSWORD.sub(
        lambda found: f"{found[1] or found[2]}***", re.sub(r"\s*\n\s*", " ", message.strip())
    )
    for bar in _bars:
        bar.clear()
    if sys.stderr:
        print(harmless(line), file=sys.stderr)


def on_a_terminal() -> bool:
    return bool(sys.stderr and sys.stderr.isatty())


def say_step(message: str) -> None:
    if on_a_terminal():
        say(message)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def use_utf8() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")


def show(text: str) -> None:
    use_utf8()
    print(harmless(text))


@contextmanager
def _ticking(tick: Callable[[], object]) -> Iterator[None]:
    is_over = threading.Event()

    def run() -> None:
        while not is_over.wait(_SECONDS_A_TICK):
            tick()

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    try:
        yield
    finally:
        is_over.set()
        thread.join()


@contextmanager
def progress_bar(doing: str = "comparing") -> Iterator[Callable[[int, int], None] | None]:
    """On a terminal, once the work has taken a moment: its time, and a bar while it counts names."""
    if not on_a_terminal():
        yield None
        return
    from tqdm import tqdm

    done, total = 0, 0

    def note(now_done: int, now_total: int) -> None:
        nonlocal done, total
        done, total = now_done, now_total

    def draw() -> None:
        bar.total, bar.bar_format = (total, None) if done < total else (None, _ELAPSED_ONLY)
        bar.set_description_str("finishing" if 0 < total <= done else harmless(doing), refresh=False)
        bar.update(done - bar.n)

    style = {
        "unit": " names",
        "unit_scale": True,
        "leave": False,
        "miniters": 0,
        "delay": _SECONDS_A_TICK / 2,
    }
    with tqdm(**style) as bar, _ticking(draw):  # type: ignore[call-overload]
        _bars.append(bar)
        try:
            yield note
        finally:
            _bars.remove(bar)
