"""The life of the process: errors become exit statuses, and no abandoned search delays the end."""

import errno
import gc
import io
import os
import signal
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from contextvars import ContextVar
from typing import NoReturn

from ..model.errors import GameError
from .interrupt import Interrupt
from .terminal import escape_what_cannot_be_encoded, tell

CHECK_FAILED, BAD_INPUT, UNKNOWN, NONE_EXISTS, BUG, INTERRUPTED, TERMINATED = 1, 2, 3, 4, 70, 130, 143
_BEGAN: ContextVar[float] = ContextVar("began")


def began() -> float:
    """When the running command began, on `time.monotonic`'s clock."""
    return _BEGAN.get(time.monotonic())


def run(arguments: Sequence[str] | None = None, spent: float = 0) -> int:
    """Run one command, which has `spent` so many seconds already, and return its exit status."""
    _BEGAN.set(time.monotonic() - spent)
    with Interrupt() as interrupt:
        try:
            status = _status(arguments)
            interrupt.hold()
        except KeyboardInterrupt:
            status = INTERRUPTED
    return TERMINATED if status == INTERRUPTED and interrupt.received == signal.SIGTERM else status


def main() -> NoReturn:
    """Run the command named on the command line, and end the process."""
    streams = [stream for stream in (sys.stdout, sys.stderr) if isinstance(stream, io.TextIOWrapper)]
    for stream in streams:
        escape_what_cannot_be_encoded(stream)
    with Interrupt() as interrupt:
        status = run(spent=time.process_time())  # on starting Python and on imports
        interrupt.ignore_from_now_on()
    if _search_is_running():
        for stream in streams:
            with suppress(OSError):
                stream.flush()
        os._exit(status)
    gc.freeze()  # or Python searches every object for cycles as it exits
    sys.exit(status)


def system_failure(error: OSError) -> str:
    """The message for a failure of the machine, such as a full disk, that no reader or writer has worded."""
    place = f"{error.filename}: " if error.filename else ""
    cause = error.strerror or str(error)
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG) or "temporary directory" in cause:
        return (
            f"{place}A file cannot be written ({cause}). "
            "Make room on the disk, or set TMPDIR to a temporary folder that has some."
        )
    return f"{place}The system refused an operation ({cause}). Remove the cause, and repeat the command."


def _status(arguments: Sequence[str] | None) -> int:
    import typer

    from .commands import app

    try:
        return app(arguments, prog_name="firstmover", standalone_mode=False) or 0
    except typer.TyperException as error:
        tell(_usage_error(error))
        return error.exit_code
    except GameError as error:
        tell(str(error))
    except MemoryError:
        tell("The machine ran out of memory. Try a smaller game, another method or fewer workers.")
    except Exception as error:
        if not isinstance(error, OSError) or error.errno is None:
            return _bug(error.__cause__ if isinstance(error, typer.Abort) else error)  # Typer hides EOFError
        tell(system_failure(error))
    return BAD_INPUT


def _usage_error(error: Exception) -> str:
    text = io.StringIO()
    getattr(error, "show", lambda file: file.write(str(error)))(text)
    return text.getvalue().rstrip()


def _bug(error: BaseException | None) -> int:
    from traceback import format_exception

    tell(f"{''.join(format_exception(error))}\nThis is a bug in firstmover. Please report it with the game.")
    return BUG


def _search_is_running() -> bool:
    """A search inside a solver cannot always be stopped, and Python's usual ending would wait for it."""
    others = (thread for thread in threading.enumerate() if thread is not threading.current_thread())
    return any(not thread.daemon or thread.name.startswith("firstmover") for thread in others)
