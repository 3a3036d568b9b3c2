"""The life of the process: errors become exit statuses, and no abandoned search delays the end."""

import io
import os
import signal
import sys
import threading
import traceback
from collections.abc import Sequence
from contextlib import suppress
from typing import NoReturn

from ..model.errors import GameError

CHECK_FAILED, BAD_INPUT, UNKNOWN, BUG, INTERRUPTED = 1, 2, 3, 70, 130


def run(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    from .commands import app
    from .terminal import tell

    try:
        app(arguments, prog_name="firstmover")
    except SystemExit as end:
        return int(end.code or 0)
    except GameError as error:
        tell(str(error))
        return BAD_INPUT
    except MemoryError:
        tell("The machine ran out of memory. Try a smaller game, another method or fewer workers.")
        return BAD_INPUT
    except Exception:
        tell(f"{traceback.format_exc()}\nThis is a bug in firstmover. Please report it with the game.")
        return BUG
    return 0


def main() -> NoReturn:
    """Run the command named on the command line, and end the process."""
    streams = [stream for stream in (sys.stdout, sys.stderr) if isinstance(stream, io.TextIOWrapper)]
    try:
        for stream in streams:
            stream.reconfigure(errors="backslashreplace")
        status = run()
        signal.signal(signal.SIGINT, signal.SIG_IGN)
    except KeyboardInterrupt:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        status = INTERRUPTED
    if _search_is_running():
        for stream in streams:
            with suppress(OSError):
                stream.flush()
        os._exit(status)
    sys.exit(status)


def _search_is_running() -> bool:
    """A search inside a compiler or a solver cannot be stopped, and Python would wait for it."""
    others = (thread for thread in threading.enumerate() if thread is not threading.current_thread())
    return any(not thread.daemon or thread.name.startswith("firstmover") for thread in others)
