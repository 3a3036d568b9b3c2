"""The live line of a long run."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..model.numbers import rounded
from ..model.result import Progress
from ..model.summary import gap_text
from .terminal import tell, write

_QUIET_SECONDS = 1.0
_LOG_SECONDS = 5.0


@contextmanager
def live_line() -> Iterator[Callable[[Progress], None]]:
    """Yield an `on_progress` that redraws one line in a terminal, and adds a line now and then to a log."""
    in_terminal = sys.stderr is not None and sys.stderr.isatty()
    due, drawn = _QUIET_SECONDS, 0

    def show(progress: Progress) -> None:
        nonlocal due, drawn
        if progress.seconds < due:
            return
        if in_terminal:
            width = (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1
            line = _text(progress).ljust(drawn)[:width]
            drawn = len(line)
            write(sys.stderr, f"\r{line}")
        else:
            due = progress.seconds + max(_LOG_SECONDS, progress.seconds / 10)
            tell(_text(progress))

    try:
        yield show
    finally:
        if drawn:
            write(sys.stderr, "\r" + " " * (drawn + len("^C")) + "\r")


def _text(progress: Progress) -> str:
    seconds, lower, upper = progress
    if upper is None:
        return f"{seconds:6.1f} s   no incumbent yet   bound {rounded(lower)}"
    gap = gap_text(lower, upper)
    return f"{seconds:6.1f} s   incumbent {rounded(upper)}   bound {rounded(lower)}   gap {gap}"
