"""HiGHS under a deadline that holds.

HiGHS can overrun its own time limit by minutes, and hears no interrupt while it presolves or solves the
root. On a badly scaled program it can loop for ever, even on a tiny one. So all but tiny, well scaled
programs run in a child process, which is killed when the caller has had enough.
"""

import math
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from .highs_program import HighsFailure, HighsProgram, HighsReport, Settings

MAX_ENTRIES_IN_PROCESS = 2500
_POLL_SECONDS = 0.05

_Inbox = queue.SimpleQueue[HighsReport | HighsFailure | None]


def solve(program: HighsProgram, settings: Settings, listen: Callable[[HighsReport], None]) -> HighsReport:
    """Solve `program`, and return the last report. It is `final` unless time ran out.

    `listen` gets each incumbent and bound as it is found, and empty reports in between. It stops the run
    by raising, and then nothing is left running.
    """
    if settings.badly_scaled or len(program.values) > MAX_ENTRIES_IN_PROCESS:
        return _solve_in_child(program, settings, listen)
    from .highs_session import run

    return run(program, replace(settings, threads=1), listen)


def _solve_in_child(
    program: HighsProgram, settings: Settings, listen: Callable[[HighsReport], None]
) -> HighsReport:
    inbox: _Inbox = queue.SimpleQueue()
    child = _start_child()
    courier = threading.Thread(target=_relay, args=(child, program, settings, inbox), name="firstmover-highs")
    courier.start()
    bound = -math.inf
    try:
        while (message := _next(inbox)) is not None:
            if isinstance(message, HighsFailure):
                raise message
            if message.final:
                return message
            bound = max(bound, message.bound)
            listen(message)
        if code := child.wait():
            killed = f"was killed by signal {-code}, perhaps for lack of memory"
            raise HighsFailure("its process " + (killed if code < 0 else f"failed with exit status {code}"))
        return HighsReport(bound)
    finally:
        child.kill()
        courier.join()
        with suppress(OSError), child:  # closes the pipes, of which one may be broken
            child.wait()


def _start_child() -> subprocess.Popen[bytes]:
    """A fresh interpreter that finds the same packages, and never imports the caller's main module."""
    paths = os.pathsep.join(str(path) for path in sys.path if path)
    try:
        return subprocess.Popen(
            [sys.executable, "-P", "-m", f"{__package__}.highs_session"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "PYTHONPATH": paths, "OPENBLAS_NUM_THREADS": "1"},
        )
    except OSError as error:
        raise HighsFailure(f"its process could not start ({error.strerror})") from None


def _relay(child: subprocess.Popen[bytes], program: HighsProgram, settings: Settings, inbox: _Inbox) -> None:
    """Send the program, then queue the child's messages, and None after the last."""
    assert child.stdin and child.stdout
    try:
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            pickle.dump((program, settings), child.stdin)
            child.stdin.flush()
            while True:
                inbox.put(pickle.load(child.stdout))
    finally:
        inbox.put(None)


def _next(inbox: _Inbox) -> HighsReport | HighsFailure | None:
    try:
        return inbox.get(timeout=_POLL_SECONDS)
    except queue.Empty:
        return HighsReport()
