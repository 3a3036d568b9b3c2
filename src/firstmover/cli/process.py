"""The life of the process: errors become exit statuses, and no abandoned search delays the end."""

import io
import os
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from typing import NoReturn

from ..model.errors import GameError

CHECK_FAILED, BAD_INPUT, UNKNOWN, INTERRUPTED = 1, 2, 3, 130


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
    return 0


def main() -> NoReturn:
    """Run the command named on the command line, and end the process."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    status = run()
    if threading.active_count() > 1:
        for stream in (sys.stdout, sys.stderr):
            with suppress(OSError):
                stream.flush()
        os._exit(status)
    sys.exit(status)
