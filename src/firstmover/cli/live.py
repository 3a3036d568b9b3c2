"""The live line of a long run."""

import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..model.numbers import rounded
from ..model.result import Progress
from ..summaries.sentences import gap_text
from .terminal import tell, write

_QUIET_SECONDS = 1.0
_LOG_SECONDS = 5.0
_TICK_SECONDS = 0.2


@contextmanager
def live_line() -> Iterator[Callable[[Progress], None]]:
    """Yield an `on_progress` that shows the time, the incumbent and the bound."""
    with _line() as show:
        yield lambda progress: show(progress.seconds, lambda: _text(progress))


@contextmanager
def live_clock() -> Iterator[None]:
    """Show the time alone, for questions that may run several searches, each with bounds of its own."""
    began, ended = time.monotonic(), threading.Event()
    with _line() as show:

        def tick() -> None:
            while not ended.wait(_TICK_SECONDS):
                show(time.monotonic() - began, lambda: "searching; Ctrl-C stops with the best answer so far")

        clock = threading.Thread(target=tick, daemon=True)
        clock.start()
        try:
            yield
        finally:
            ended.set()
            clock.join()


@contextmanager
def _line() -> Iterator[Callable[[float, Callable[[], str]], None]]:
    """Yield a function that redraws one line in a terminal, and adds a line now and then to a log."""
    in_terminal = sys.stderr is not None and sys.stderr.isatty()
    due, drawn = _QUIET_SECONDS, 0

    def show(seconds: float, words: Callable[[], str]) -> None:
        nonlocal due, drawn
        if seconds < due:
            return
        text = f"{seconds:6.1f} s   {words()}"
        if in_terminal:
            width = (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1
            line = text.ljust(drawn)[:width]
            drawn = len(line)
            write(sys.stderr, f"\r{line}")
        else:
            due = seconds + max(_LOG_SECONDS, seconds / 10)
            tell(text)

    try:
        yield show
    finally:
        if drawn:
            write(sys.stderr, "\r" + " " * (drawn + len("^C")) + "\r")


def _text(progress: Progress) -> str:
    _, lower, upper = progress
    if upper is None:
        return f"no incumbent yet   bound {rounded(lower)}"
    gap = gap_text(lower, upper)
    return f"incumbent {rounded(upper)}   bound {rounded(lower)}   gap {gap}"
